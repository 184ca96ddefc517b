//! Characters whose stored code shows another character in the font.

use kitc_assets::font::cp437;
use kitc_syntax::windows_1252_byte;

use super::{Linter, Site};
use crate::encode::TextKind;
use crate::fonts::written_number;
use crate::objects::{ConvertedFont, FontOrigin};
use crate::text::{Piece, Text};
use crate::{Code, Diagnostic};

const UMLAUTS: &str = "äöüÄÖÜß";

/// Where code page 437 has a character that Windows-1252 has elsewhere.
fn dos_code(character: char) -> Option<u8> {
    let windows_code = windows_1252_byte(character).filter(|_| !character.is_ascii())?;
    (0x80..=0xFF).find(|&code| cp437(code) == character && code != windows_code)
}

impl Linter<'_> {
    pub(super) fn characters(&self, site: &Site, kind: TextKind) {
        let may_be_misread = |text: &&Text| !site.is_ascii && text.is_plain();
        let Some(text) = site.command.text.as_ref().filter(may_be_misread) else {
            return;
        };
        let font = kind
            .font(&site.settings, self.objects)
            .map(|(_, font)| font);
        let font_is_faulty = !self.has_all_fonts || site.settings.is_faulty(kind.font_setting());
        if self.objects.losses.code_table || (font.is_none() && font_is_faulty) {
            return;
        }
        let place = site.command.text_place();
        for piece in text.iter() {
            let Piece::Character { written, in_table } = piece else {
                continue;
            };
            match (font.and_then(|font| font.codes.as_ref()), in_table) {
                (Some(codes), Some(code))
                    if codes.get(&written).is_some_and(|&own| own != code) =>
                {
                    if let Some((shown, _)) = codes.iter().find(|&(_, &other)| other == code) {
                        let message = format!(
                            "the code table turns `{written}` into {code}, which is `{shown}` in this `WinFont`"
                        );
                        let hint = "or put `CodeTable: 0` above this text, if no standard font shows umlauts below it";
                        return self.report_misread(site, kind, message, hint);
                    }
                }
                (None, None)
                    if !written.is_ascii() && self.is_in_dos_order(written, site, kind, font) =>
                {
                    let message = format!(
                        "no code table converts `{written}`, so the font shows another character or none"
                    );
                    let hint = match dos_code(written).filter(|_| !UMLAUTS.contains(written)) {
                        Some(code) => format!(
                            "the font has it at code {code}: put `'{written}' = {code}` below `Include <default_constant.kmi>` or a `CodeTable` line"
                        ),
                        None => "put `Include <default_constant.kmi>` at the top: its table converts äöüÄÖÜß and €".to_owned(),
                    };
                    return self.context.warn(Code::NoCodeTable, place, message, hint);
                }
                _ => {}
            }
        }
    }

    /// Whether the font, or any that may be meant, has the character at its place in code page 437.
    pub(super) fn is_in_dos_order(
        &self,
        character: char,
        site: &Site,
        kind: TextKind,
        font: Option<&ConvertedFont>,
    ) -> bool {
        let Some((code, windows_code)) = dos_code(character).zip(windows_1252_byte(character))
        else {
            return false;
        };
        let in_dos_order =
            |own: &ConvertedFont| own.is_in_dos_order() && own.font.glyph(code).is_some();
        let stored = || {
            self.objects
                .stored()
                .filter_map(|definition| definition.font())
        };
        // The fonts that a display brings along have the umlauts.
        let is_umlaut = UMLAUTS.contains(character);
        match font {
            Some(font) => in_dos_order(font),
            None if site.settings.get(kind.font_setting()).is_some() => is_umlaut,
            None => {
                (is_umlaut || stored().any(in_dos_order))
                    && stored()
                        .all(|font| in_dos_order(font) || font.font.glyph(windows_code).is_none())
            }
        }
    }

    /// A string that the vendor's compiler can read is stored with its bytes, whatever the font.
    pub(super) fn characters_of_strings(&self, site: &Site, kind: TextKind) {
        let strings = site.strings();
        let font = (!strings.is_empty()).then(|| kind.font(&site.settings, self.objects));
        let Some((id, font)) = font.flatten() else {
            return;
        };
        let Some(codes) = font
            .codes
            .as_ref()
            .filter(|_| !self.objects.losses.code_table)
        else {
            return;
        };
        let misread = |piece: Piece| {
            let Piece::Character { written, .. } = piece else {
                return None;
            };
            let (stored, &own) = piece.byte().ok().zip(codes.get(&written))?;
            (!written.is_ascii() && stored != own).then_some((written, stored, own))
        };
        for key in strings
            .into_iter()
            .filter_map(|id| site.settings.resolve(id, self.objects))
        {
            let string = &self.objects[key];
            if let Some(text) = string.text()
                && text.is_plain()
                && let Some((written, stored, own)) = text.iter().find_map(misread)
            {
                let message = format!(
                    "{} stores `{written}` as {stored}, and {id} has it at {own}",
                    string.id
                );
                let hint =
                    format!("or put `'{written}' = {own}` in a `CodeTable` above the string");
                self.report_misread(site, kind, message, &hint);
            }
        }
    }

    /// The first hint mends all texts and strings of the project at once.
    fn report_misread(&self, site: &Site, kind: TextKind, message: String, second_hint: &str) {
        let Some((id, font)) = kind.font(&site.settings, self.objects) else {
            return;
        };
        let FontOrigin::WinFont { face, em, .. } = &font.origin else {
            return;
        };
        let number = written_number(id);
        let hint = format!(
            "to mend every text and string, replace the `WinFont` with `TextFont: {number}, {face}, {em}`, which follows the code table"
        );
        let diagnostic = Diagnostic::new(Code::MissingGlyph, site.command.text_place(), message);
        self.context.report(diagnostic.hint(hint).hint(second_hint));
    }
}
