//! Text that the display would not show as it is written.

use std::sync::LazyLock;

use kitc_assets::font::{Font, TextLayout};
use kitc_device::{Device, Kind, NEW_LINE, ObjectId, Op, PRESSED_LABEL, Page, Value};
use kitc_library::TerminalFont;

use super::geometry::Extent;
use super::labels::loses_letter;
use super::{Linter, Site};
use crate::draft::DraftFont;
use crate::encode::{Usage, expand_strings, split_at_string_code};
use crate::flow::Setting;
use crate::text::Piece;
use crate::{Code, Diagnostic};

/// Stands in for font 0 of the monochrome displays, which has the same cells.
static TERMINAL_FONT: LazyLock<DraftFont> = LazyLock::new(|| DraftFont {
    font: kitc_library::terminal_font(TerminalFont::Size8x8),
    codes: None,
});

impl<'a> Linter<'a> {
    pub(super) fn lettering(&mut self, site: &Site) {
        let call = &site.command.call;
        let (Some(usage), Some(Value::Bytes(bytes))) = (Usage::of(call), call.values.last()) else {
            return;
        };
        if usage == Usage::Label {
            self.lost_letter(site);
        }
        let font = usage.font(&site.settings, self.draft);
        self.characters(site, usage, font.map(|(_, font)| font));
        self.layout(site, usage, bytes);
    }

    /// A text with stored strings, once for each page on which it reads differently.
    pub(super) fn translated_lettering(&mut self, site: &Site, pages: &[Page]) {
        let call = &site.command.call;
        let (Some(usage), Some(Value::Bytes(bytes))) = (Usage::of(call), call.values.last()) else {
            return;
        };
        let mut seen = vec![Some(bytes.clone())];
        for &page in pages {
            let site = Site {
                settings: site.settings.on_page(page),
                language: Some(page),
                ..*site
            };
            let text = self.with_strings(bytes, &site);
            if !seen.contains(&text) {
                seen.push(text);
                self.layout(&site, usage, bytes);
            }
        }
    }

    /// Whether the font has the glyphs, and the text has room.
    fn layout(&mut self, site: &Site, usage: Usage, bytes: &[u8]) {
        self.characters_of_strings(site, usage);
        let font = self.font_shown(site, usage);
        let text = bytes
            .get(usage.lead(bytes.first().copied())..)
            .and_then(|text| self.with_strings(text, site));
        let (Some((id, font)), Some(text)) = (font, text) else {
            return;
        };
        // A menu key's items are in the menu's font.
        let own = match usage {
            Usage::MenuLabel => self.device.text_syntax().split(&text, NEW_LINE).0,
            _ => &text,
        };
        let faces = self.faces(own, usage);
        self.glyphs(site, id, font, &faces);
        match usage {
            Usage::Label | Usage::MenuLabel => self.label_width(site, id, &font.font, &faces),
            _ => {
                if let Some(extent) = faces
                    .first()
                    .and_then(|lines| text_extent(site, &font.font, lines, self.device))
                {
                    self.check_extent("this text", &extent, site);
                }
            }
        }
    }

    /// The selected font, or the one that the display starts with.
    fn font_shown(&self, site: &Site, usage: Usage) -> Option<(ObjectId, &'a DraftFont)> {
        // Text beyond Windows-1252 is meant for a `WinFont`, which a host must select then.
        let is_plain = site
            .command
            .text
            .as_ref()
            .is_some_and(|text| text.bytes().is_ok());
        let number = match site.settings.get(usage.font_setting()) {
            Some(number) => number,
            None if !is_plain || !site.settings.is_untouched(usage.font_setting()) => return None,
            None if usage == Usage::Drawn => self.device.default_font,
            None => self.device.default_label_font(),
        };
        let id = ObjectId::new(Kind::Font, number);
        if number == 0 && !self.device.can_store(id) {
            return Some((id, &TERMINAL_FONT));
        }
        let definition = &self.draft[site.settings.resolve(id, self.draft)?];
        Some((definition.id, definition.font()?))
    }

    /// None if stored strings take part and it is not certain which.
    fn with_strings(&self, text: &[u8], site: &Site) -> Option<Vec<u8>> {
        let code = site
            .settings
            .get(Setting::StringCode)
            .or((!self.device.stores(Kind::String)).then_some(0))?;
        expand_strings(text, code, |number| {
            let key = site
                .settings
                .resolve(ObjectId::new(Kind::String, number), self.draft)?;
            Some(self.draft[key].bytes.strip_suffix(&[0])?.to_vec())
        })
    }

    /// The lines shown. A colour display's label has a second face, for the pressed key, after `~`.
    fn faces(&self, text: &[u8], usage: Usage) -> Vec<Vec<Vec<u8>>> {
        let syntax = self.device.text_syntax();
        let (normal, pressed) = if usage.has_pressed_face(self.device) {
            syntax.split(text, PRESSED_LABEL)
        } else {
            (text, None)
        };
        let faces = [normal].into_iter().chain(pressed);
        faces.map(|face| syntax.lines(face)).collect()
    }

    fn lost_letter(&mut self, site: &Site) {
        let Some(text) = site
            .command
            .text
            .as_ref()
            .filter(|text| matches!(text.0.first(), Some(Piece::Character { .. })))
        else {
            return;
        };
        let written = text.written();
        let word = written
            .split(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or_default();
        if loses_letter(word) {
            let message = format!(
                "the key shows \"{}\": a label's first C, L or R sets its alignment",
                &written[1..]
            );
            let hint = format!("write \"C{written}\" to centre it whole");
            self.diagnostics.push(
                Diagnostic::new(Code::LabelLosesLetter, site.command.text_place(), message)
                    .hint(hint),
            );
        }
    }

    fn glyphs(&mut self, site: &Site, id: ObjectId, font: &DraftFont, faces: &[Vec<Vec<u8>>]) {
        // A space is expected to show nothing, and fonts of digits often lack it.
        let lacks = |code: &u8| *code != b' ' && font.font.glyph(*code).is_none();
        let Some(code) = faces.iter().flatten().flatten().copied().find(lacks) else {
            return;
        };
        let pieces = site.command.text.iter().flat_map(|text| &text.0);
        let character = pieces
            .filter(|piece| piece.byte() == Ok(code))
            .find_map(|piece| match *piece {
                Piece::Character { written, in_table } => Some((written, in_table)),
                Piece::Byte(_) => None,
            });
        let name = match character {
            Some((written, None))
                if self.is_in_dos_order(written, site, Usage::Drawn, Some(font)) =>
            {
                return;
            }
            Some((written, _)) => format!("`{}` (code {code})", written.escape_debug()),
            None => format!("code {code}"),
        };
        let is_string_code = character.is_none()
            && self.device.stores(Kind::String)
            && matches!(site.command.call.values.last(), Some(Value::Bytes(text)) if !split_at_string_code(text, code).1.is_empty());
        let hint = match (is_string_code && code < b' ', font.font.codes()) {
            (true, _) => format!("if it is to announce stored strings, send `#ST {code}` first"),
            (false, codes) => format!(
                "its codes run from {} to {}; select another font or add the glyph",
                codes.start(),
                codes.end()
            ),
        };
        let diagnostic = Diagnostic::new(
            Code::MissingGlyph,
            site.command.text_place(),
            format!("{id} has no glyph for {name}{}", site.in_language()),
        );
        self.diagnostics.push(diagnostic.hint(hint));
    }

    fn label_width(&mut self, site: &Site, id: ObjectId, font: &Font, faces: &[Vec<Vec<u8>>]) {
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
            self.diagnostics.push(
                Diagnostic::new(Code::LabelTooWide, site.command.text_place(), message).hint(hint),
            );
        }
    }

    fn key_width(&self, site: &Site) -> Option<u32> {
        let settings = &site.settings;
        let call = site.command.call.clamped(settings.orientation());
        if let Some((x1, x2)) = call.number("x1").zip(call.number("x2")) {
            return Some(x1.abs_diff(x2) + 1);
        }
        let (id, zoom, angle) = match call.byte("picture") {
            Some(number) => (
                ObjectId::new(Kind::Picture, number),
                Setting::PictureZoomX,
                Setting::PictureAngle,
            ),
            None => (
                ObjectId::new(Kind::Button, settings.get(Setting::Button)?),
                Setting::ButtonZoomX,
                Setting::ButtonAngle,
            ),
        };
        let size = self.draft[settings.resolve(id, self.draft)?]
            .size()
            .filter(|_| settings.get(angle) == Some(0))?;
        Some(u32::from(size.width) * u32::from(settings.get(zoom)?))
    }
}

/// The last column of a glyph is the gap to the next, and padding is blank too.
fn blank_margin(layout: &TextLayout) -> u32 {
    u32::from(layout.zoom_x) + u32::from(layout.extra_width)
}

/// What text covers at the least: without outer spaces and the room for descenders. Only for the
/// colour displays does the vendor show where turned text goes.
fn text_extent(site: &Site, font: &Font, lines: &[Vec<u8>], device: &Device) -> Option<Extent> {
    let (call, settings) = (&site.command.call, &site.settings);
    let angle = settings
        .get(Setting::TextAngle)
        .filter(|&angle| angle == 0 || device.is_colour())?;
    let Op::Text(align) = call.op() else {
        return None;
    };
    let layout = TextLayout {
        zoom_x: settings.get(Setting::TextZoomX)?,
        zoom_y: settings.get(Setting::TextZoomY)?,
        extra_width: settings.get(Setting::TextPadX)?,
        extra_height: settings.get(Setting::TextPadY)?,
        space: settings.get(Setting::SpaceWidth)?.into(),
    };
    let (x, y) = (i64::from(call.number("x")?), i64::from(call.number("y")?));
    let width = |codes: &[u8]| i64::from(font.line_width(codes, &layout));
    let (mut left, mut right, mut rows) = (x, x, 0);
    for (row, line) in (1..)
        .zip(lines)
        .filter(|(_, line)| !line.trim_ascii().is_empty())
    {
        let length = i32::try_from(width(line)).ok()?;
        let start = x + i64::from(align.start_at(0, length));
        left = left.min(
            start + width(line) - width(line.trim_ascii_start()) + i64::from(layout.extra_width),
        );
        right = right.max(start + width(line.trim_ascii_end()) - i64::from(blank_margin(&layout)));
        rows = row;
    }
    let height = i64::from(font.line_height(&layout));
    let upright = Extent {
        across: left..right,
        down: y..y + rows * height - height / 4,
    };
    (rows > 0).then(|| (0..angle).fold(upright, |extent, _| extent.turned_about(x, y)))
}
