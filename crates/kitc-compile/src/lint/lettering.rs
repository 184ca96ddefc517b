//! Text that the display would not show as it is written.

use std::borrow::Cow;
use std::sync::LazyLock;

use kitc_assets::font::{Font, TextLayout};
use kitc_device::{Action, Kind, NEW_LINE, ObjectId, PRESSED_LABEL, Page, Role};
use kitc_engine::{Rect, Scale, split_at_string_code};
use kitc_library::TerminalFont;
use smallvec::SmallVec;

use super::geometry::blank_margin;
use super::labels::loses_letter;
use super::{Linter, Site};
use crate::encode::{TextKind, with_strings};
use crate::flow::Setting;
use crate::objects::ConvertedFont;
use crate::text::{Piece, Text};
use crate::{Code, Diagnostic};

/// The codes shown on each line of a text. Most texts are one line, as they are stored.
pub(super) type Lines<'t> = SmallVec<[Cow<'t, [u8]>; 1]>;

/// Stands in for font 0 of the monochrome displays, which has the same cells.
static TERMINAL_FONT: LazyLock<ConvertedFont> = LazyLock::new(|| {
    ConvertedFont::new(
        kitc_library::terminal_font(TerminalFont::Size8x8),
        Vec::new(),
    )
});

impl<'a> Linter<'a> {
    pub(super) fn lettering(&self, site: &Site) {
        let call = &site.command.call;
        let (Some(kind), Some(bytes)) = (TextKind::of(call), call.data()) else {
            return;
        };
        if kind == TextKind::Label {
            self.lost_letter(site);
        }
        self.characters(site, kind);
        self.layout(site, kind, bytes);
    }

    /// A text with stored strings, once for each page on which it reads differently.
    pub(super) fn translated_lettering(&self, site: &Site, pages: &[Page]) {
        let call = &site.command.call;
        let (Some(kind), Some(bytes)) = (TextKind::of(call), call.data()) else {
            return;
        };
        let mut seen = Vec::new();
        for &page in pages {
            let site = Site {
                settings: site.settings.on_page(page),
                language: Some(page),
                ..*site
            };
            let text = self.with_strings(bytes, &site);
            if text.as_deref() != Some(bytes) && !seen.contains(&text) {
                seen.push(text);
                self.layout(&site, kind, bytes);
            }
        }
    }

    /// The format with which a display turns a reading into a number to show.
    pub(super) fn scale_format(&self, site: &Site) {
        let call = &site.command.call;
        let is_format = call
            .command
            .params
            .last()
            .is_some_and(|last| last.role == Role::Format);
        let format = call
            .data()
            .filter(|_| is_format)
            .and_then(|text| self.with_strings(text, site));
        if format.is_some_and(|format| Scale::parse(&format).is_none()) {
            self.context.warn(
                Code::MalformedFormat,
                site.command.text_place(),
                "this format is not two points of a scale",
                "write two different readings and the value to show for each, with `;` between them: \"0=0.0;100=12.5\"",
            );
        }
    }

    /// Whether the font has the glyphs, and the text has room.
    fn layout(&self, site: &Site, kind: TextKind, bytes: &[u8]) {
        self.characters_of_strings(site, kind);
        if kind == TextKind::Label {
            self.lost_letter_of_string(site, bytes);
        }
        let font = self.font_shown(site, kind);
        let text = bytes
            .get(kind.lead(bytes.first().copied())..)
            .and_then(|text| self.with_strings(text, site));
        let (Some((id, font)), Some(text)) = (font, text) else {
            return;
        };
        // A menu key's items are in the menu's font.
        let own = match kind {
            TextKind::MenuLabel => self.device.text_syntax().split(&text, NEW_LINE).0,
            _ => &text,
        };
        let faces = self.faces(own, kind);
        self.glyphs(site, id, font, &faces);
        match kind {
            TextKind::Label | TextKind::MenuLabel => self.label_width(site, id, &font.font, &faces),
            _ => {
                if let Some(covered) = self.text_rect(site, &font.font, &faces[0]) {
                    self.check_extent("this text", covered, site);
                }
            }
        }
    }

    /// The selected font, or the one that the display starts with.
    fn font_shown(&self, site: &Site, kind: TextKind) -> Option<(ObjectId, &'a ConvertedFont)> {
        // Text beyond Windows-1252 is meant for a `WinFont`, which a host must select then.
        let is_plain = || site.command.text.as_ref().is_some_and(Text::is_plain);
        let number = match site.settings.get(kind.font_setting()) {
            Some(number) => number,
            None if !is_plain() || !site.settings.is_untouched(kind.font_setting()) => return None,
            None if kind == TextKind::Drawn => self.device.default_font,
            None => self.device.default_label_font(),
        };
        let id = ObjectId::new(Kind::Font, number);
        if number == 0 && !self.device.can_store(id) {
            return Some((id, &TERMINAL_FONT));
        }
        let definition = &self.objects[site.settings.resolve(id, self.objects)?];
        Some((definition.id, definition.font()?))
    }

    /// None if stored strings take part and it is not certain which.
    fn with_strings<'t>(&self, text: &'t [u8], site: &Site) -> Option<Cow<'t, [u8]>> {
        let code = site
            .settings
            .get(Setting::StringCode)
            .or((!self.device.stores(Kind::String)).then_some(0))?;
        with_strings(text, code, |number| {
            let key = site
                .settings
                .resolve(ObjectId::new(Kind::String, number), self.objects)?;
            self.objects[key].bytes.strip_suffix(&[0])
        })
    }

    /// The lines shown. A colour display's label has a second face, for the pressed key, after `~`.
    fn faces<'t>(&self, text: &'t [u8], kind: TextKind) -> [Lines<'t>; 2] {
        let syntax = self.device.text_syntax();
        let (normal, pressed) = if kind.has_pressed_face(self.device) {
            syntax.split(text, PRESSED_LABEL)
        } else {
            (text, None)
        };
        let lines = |face: &'t [u8]| match syntax.is_plain(face) {
            true => Lines::from_buf([face.into()]),
            false => syntax.lines(face).into_iter().map(Cow::Owned).collect(),
        };
        [lines(normal), pressed.map(lines).unwrap_or_default()]
    }

    fn lost_letter(&self, site: &Site) {
        let is_written = |text: &&Text| matches!(text.iter().next(), Some(Piece::Character { .. }));
        let Some(text) = site.command.text.as_ref().filter(is_written) else {
            return;
        };
        // Most labels have a letter for their alignment, and then a capitalised word.
        if let Text::Short(short) = text
            && let [_, b'A'..=b'Z', b'a'..=b'z', ..] = short[..]
        {
            return;
        }
        let written = text.written();
        if loses_letter(first_word(&written)) {
            let message = shortened_label(&written);
            let hint = format!("write \"C{written}\" to centre it whole");
            self.context.warn(
                Code::LabelLosesLetter,
                site.command.text_place(),
                message,
                hint,
            );
        }
    }

    /// That a display puts the strings in before it reads the alignment is inferred.
    fn lost_letter_of_string(&self, site: &Site, label: &[u8]) -> Option<()> {
        let code = site.settings.get(Setting::StringCode)?;
        let ([], &[first, ..]) = split_at_string_code(label, code) else {
            return None;
        };
        let id = ObjectId::new(Kind::String, first);
        let written = self.objects[site.settings.resolve(id, self.objects)?]
            .text()?
            .written();
        loses_letter(first_word(&written)).then(|| {
            let message = format!("{}{}", shortened_label(&written), site.in_language());
            let hint = "put \"C\" in front of the string's code to centre it whole";
            let place = site.command.text_place();
            self.context
                .warn(Code::LabelLosesLetter, place, message, hint);
        })
    }

    fn glyphs(&self, site: &Site, id: ObjectId, font: &ConvertedFont, faces: &[Lines]) {
        // A space is expected to show nothing, and fonts of digits often lack it.
        let lacks = |code: &u8| *code != b' ' && font.font.glyph(*code).is_none();
        let mut lines = faces.iter().flatten();
        let lacking = lines.find_map(|line| line.iter().copied().find(lacks));
        let Some(code) = lacking.filter(|code| code.is_ascii() || !self.objects.losses.code_table)
        else {
            return;
        };
        let pieces = site.command.text.iter().flat_map(Text::iter);
        let character =
            pieces
                .filter(|piece| piece.byte() == Ok(code))
                .find_map(|piece| match piece {
                    Piece::Character { written, in_table } => Some((written, in_table)),
                    Piece::Byte(_) => None,
                });
        let name = match character {
            Some((written, None))
                if self.is_in_dos_order(written, site, TextKind::Drawn, Some(font)) =>
            {
                return;
            }
            Some((written, _)) => format!("`{}` (code {code})", written.escape_debug()),
            None => format!("code {code}"),
        };
        let text = site.command.call.data().unwrap_or_default();
        let is_string_code = character.is_none()
            && self.device.stores(Kind::String)
            && !split_at_string_code(text, code).1.is_empty();
        let hint = match (is_string_code && code < b' ', font.font.codes()) {
            (true, _) => format!("if it is to announce stored strings, send `#ST {code}` first"),
            (false, codes) => format!(
                "its codes run from {} to {}; select another font or add the glyph",
                codes.start(),
                codes.end()
            ),
        };
        self.context.warn(
            Code::MissingGlyph,
            site.command.text_place(),
            format!("{id} has no glyph for {name}{}", site.in_language()),
            hint,
        );
    }

    fn label_width(&self, site: &Site, id: ObjectId, font: &Font, faces: &[Lines]) {
        let settings = &site.settings;
        let (Some(0), Some(zoom_x), Some(extra_width), Some(room)) = (
            settings.get(Setting::LabelAngle),
            settings.get(Setting::LabelZoomX),
            settings.get(Setting::LabelPadX),
            self.key_width(site),
        ) else {
            return;
        };
        let layout = TextLayout {
            zoom_x,
            extra_width,
            ..TextLayout::default()
        };
        let widths = faces
            .iter()
            .flatten()
            .map(|line| font.line_width(line.trim_ascii(), &layout));
        let width = widths
            .max()
            .unwrap_or(0)
            .saturating_sub(blank_margin(&layout));
        if width > room {
            let message = format!(
                "the label is {width} pixels wide in {id}, and its key {room}{}",
                site.in_language()
            );
            let hint = "widen the key, break the label with `|`, or select a smaller font with #AF";
            let diagnostic =
                Diagnostic::new(Code::LabelTooWide, site.command.text_place(), message);
            self.report_excess(site, diagnostic.hint(hint));
        }
    }

    fn key_width(&self, site: &Site) -> Option<u32> {
        let clamped;
        let action = match site.is_in_range {
            true => site.action,
            false => {
                clamped = site.command.call.clamped(site.settings.orientation());
                clamped.action()
            }
        };
        let key = match action? {
            Action::Key(area, ..) | Action::Switch(area, ..) | Action::MenuKey(area, ..) => {
                Rect::from(area)
            }
            _ => self.picture_rect(site)?.1,
        };
        Some(key.width().unsigned_abs())
    }
}

fn first_word(label: &str) -> &str {
    label
        .split(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or_default()
}

fn shortened_label(label: &str) -> String {
    format!(
        "the key shows \"{}\": a label's first C, L or R sets its alignment",
        &label[1..]
    )
}
