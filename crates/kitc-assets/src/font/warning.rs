//! What a user should know about a font that could be made all the same.

use crate::AssetError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontWarning {
    /// The line of a BDF file, counted from 1.
    pub line: Option<usize>,
    /// A clause that follows the font's name.
    pub cause: String,
    pub remedy: String,
}

impl FontWarning {
    pub(super) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
            remedy: remedy.into(),
        }
    }

    /// None if there are no such characters.
    pub(super) fn of_colour_glyphs(characters: &[char]) -> Option<Self> {
        let listed = code_points(characters.iter().copied());
        let cause = format!("has {listed} only in colour, which a stored font cannot show");
        (!characters.is_empty()).then(|| Self::new(cause, USE_OUTLINES))
    }

    pub(super) fn on_line(self, line: usize) -> Self {
        let line = Some(line);
        Self { line, ..self }
    }
}

/// The first few, as in `U+0416 U+0417`.
pub(super) fn code_points(characters: impl IntoIterator<Item = impl Into<u32>>) -> String {
    const MOST_SHOWN: usize = 8;
    let shown = characters.into_iter().take(MOST_SHOWN);
    let names: Vec<_> = shown.map(|c| format!("U+{:04X}", c.into())).collect();
    names.join(" ")
}

const USE_OUTLINES: &str = "colour emoji fonts cannot be used; choose one with outlines, such as Noto Emoji, or store the emoji as a `Picture`";

pub(super) fn colour_glyphs_error() -> AssetError {
    AssetError::unsuitable(
        "the font has neither outlines nor one-bit bitmaps for the selected characters",
        USE_OUTLINES,
    )
}
