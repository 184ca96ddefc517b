//! Loads the font that a `WinFont` or a `TextFont` names.

use std::path::PathBuf;

use kitc_assets::font::{self, Face, Style};
use kitc_syntax::{ExprKind, Name, Span};

use super::FontConverter;
use crate::arguments::Arguments;
use crate::diagnostic::Checked;
use crate::evaluator::Evaluator;
use crate::{Code, Diagnostic};

const FONT_FILE_SIZE: usize = font::MAX_FILE_BYTES as usize;

/// The name of an installed font, or of a file.
pub(super) struct FaceName {
    pub text: String,
    pub is_path: bool,
    span: Span,
}

impl FaceName {
    pub fn read(arguments: &mut Arguments, evaluator: &mut Evaluator) -> Checked<Self> {
        let written = arguments.next()?;
        let (text, span) = match written.kind {
            ExprKind::File(path) => (path.text.to_owned(), path.span),
            _ if written.is_text() => (
                evaluator.text(std::slice::from_ref(written))?.written(),
                written.span,
            ),
            _ => {
                let message = "the font's name is due here";
                return Err(arguments.fault(Code::WrongValueType, written.span, message));
            }
        };
        let is_path = !written.is_text()
            || text.contains(['/', '\\'])
            || text.to_ascii_lowercase().ends_with(".bdf")
            || font::has_font_extension(text.as_ref());
        Ok(Self {
            text,
            is_path,
            span,
        })
    }
}

/// Takes "Bold" and "Italic" off the end of a name.
fn split_style(name: &str) -> (&str, Style) {
    fn without<'n>(name: &'n str, word: &str) -> (&'n str, bool) {
        let split = name.rsplit_once([' ', '-']);
        let split = split.filter(|(_, last)| last.eq_ignore_ascii_case(word));
        split.map_or((name, false), |(rest, _)| (rest, true))
    }
    let (name, italic) = without(name, "Italic");
    let (family, bold) = without(name, "Bold");
    (family, Style { bold, italic })
}

impl FontConverter<'_, '_> {
    /// A `TextFont` has no value for the style. So a name such as "Arial Bold" that no face has
    /// stands for the family in that style, which may be a stand-in or be synthesised.
    pub(super) fn family_and_style(&self, name: &FaceName) -> (FaceName, Style) {
        let (family, style) = split_style(&name.text);
        let is_found = |name, style| self.loader.world.find_font(name, style).is_ok();
        let is_meant = style != Style::default()
            && !name.is_path
            && !is_found(&name.text, Style::default())
            && is_found(family, style);
        let (text, style) = match is_meant {
            true => (family.to_owned(), style),
            false => (name.text.clone(), Style::default()),
        };
        (FaceName { text, ..*name }, style)
    }

    /// The content of the font's file, and the index of the face in it.
    pub(super) fn load_face(&mut self, name: &FaceName, style: Style) -> Checked<(Vec<u8>, u32)> {
        let (text, span) = (name.text.as_str(), name.span);
        if name.is_path {
            let data = self
                .loader
                .load_one(Name { text, span }, FONT_FILE_SIZE)?
                .bytes;
            let faces = Face::read_all(&mut std::io::Cursor::new(&data));
            let index = Face::best_for(&faces, style).map_or(0, |face| face.index);
            return Ok((data, index));
        }
        let (path, index) = self.installed_font(text, style, span)?;
        let place = self.context.place(span);
        Ok((self.loader.read(&path, FONT_FILE_SIZE, Some(place))?, index))
    }

    fn installed_font(&self, name: &str, style: Style, span: Span) -> Checked<(PathBuf, u32)> {
        let place = self.context.place(span);
        let found = self.loader.world.find_font(name, style);
        let found = found.map_err(|missing| {
            let mut diagnostic = Diagnostic::new(Code::FontNotFound, place, missing.to_string());
            diagnostic.hints = missing.hints();
            self.context.fail(diagnostic)
        })?;
        if let Some(twin) = found.stand_in {
            let message = format!(
                "\"{name}\" is not installed, so \"{twin}\", which has the same widths, stands in"
            );
            let hint = format!(
                "for the same bytes on every computer, name a font file or pass --font-map \"{name}={twin}\""
            );
            self.context
                .warn(Code::FontSubstituted, place, message, hint);
        }
        Ok((found.path, found.index))
    }
}
