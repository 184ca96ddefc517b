//! Where the vendor's rules give a poor font. Its bytes stay, and a `TextFont` is the cure.

use std::collections::BTreeMap;

use ttf_parser::GlyphId;

use crate::font::charset::is_icon;
use crate::font::truetype::Typeface;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drawback {
    /// A clause that follows the font's name.
    pub cause: String,
    /// The size to give the `TextFont`.
    pub size: u16,
}

impl Drawback {
    /// Of these glyphs, drawn at `em` to fill `height`.
    pub(super) fn of(
        face: &Typeface,
        glyphs: &BTreeMap<char, GlyphId>,
        em: u16,
        height: u16,
    ) -> Option<Self> {
        if face.strike_sizes().contains(&em) {
            return None;
        }
        if let Some(design) = face.design_size().filter(|&size| !em.is_multiple_of(size)) {
            return Some(Self {
                cause: format!(
                    "is a pixel font of size {design}, and its dots come out uneven at the em of {em} that fills this height"
                ),
                size: design * ((em + design / 2) / design).max(1),
            });
        }
        let is_symbol = |c: char| face.symbol_glyph(c.into()).is_some();
        if em != height && glyphs.keys().all(|&c| is_icon(c) && !is_symbol(c)) {
            return Some(Self {
                cause: format!(
                    "is drawn at an em of {em}, not {height}, so that the selected icons fill the height"
                ),
                size: height,
            });
        }
        let digits = || glyphs.range('0'..='9').map(|(_, &glyph)| glyph);
        let tabular = digits().map(|glyph| face.tabular(glyph));
        (!face.have_one_width(digits()) && face.have_one_width(tabular)).then(|| Self {
            cause: "has digits of different widths here, so a reading shifts as it changes".into(),
            size: em,
        })
    }
}
