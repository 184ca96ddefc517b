//! `WinFont`: a display font made from a TrueType or OpenType face.

mod catalogue;
mod dropout;
mod edges;
mod face;
mod fit;
mod outline;
mod request;
mod scan;
mod strike;
mod typeface;

use std::collections::BTreeMap;

use ttf_parser::GlyphId;

pub use self::catalogue::{
    Catalogue, FontMap, FontNotFound, FontRename, FoundFont, has_font_extension,
};
pub use self::face::{Face, name_key};
use self::request::SelectedGlyph;
pub use self::request::{Script, Style, WinFontRequest};
use self::typeface::{SYMBOL_PAGE, Typeface};
use super::Font;
use super::cell::{self, Pitch};
use super::ink::Bounds;
use crate::AssetError;

/// Every font's sign for a character that it lacks, usually a box.
const MISSING_GLYPH: GlyphId = GlyphId(0);

#[derive(Clone, Debug)]
pub struct WinFont {
    pub font: Font,
    /// The code under which each character is stored.
    pub codes: BTreeMap<char, u8>,
    /// Selected characters that the face lacks, control characters aside. Their codes hold the
    /// face's box, as code 127 does in the vendor's manual.
    pub missing: Vec<char>,
    /// The dots per em that the glyphs were drawn at.
    pub em: u16,
}

impl WinFont {
    /// Draws the glyphs of `request` from face `index` of a font file.
    pub fn render(data: &[u8], index: u32, request: &WinFontRequest) -> Result<Self, AssetError> {
        let height = request.height()?;
        let selection = request.glyphs()?;
        let face = Typeface::open(data, index, request.style)?;

        let mut present = BTreeMap::new();
        let mut codes = BTreeMap::new();
        let mut missing = Vec::new();
        for wanted in &selection {
            match look_up(&face, request.script, wanted) {
                Some((glyph, characters)) => {
                    present.insert(wanted.code, glyph);
                    codes.extend(characters.into_iter().flatten().map(|c| (c, wanted.code)));
                }
                None => missing.extend(wanted.character.filter(|c| !c.is_control())),
            }
        }
        if present.is_empty() {
            return Err(AssetError::unsuitable(
                "the font has none of the selected characters",
                "check the script and the regions, or choose a font that covers them",
            ));
        }

        let glyphs: Vec<GlyphId> = present.values().copied().collect();
        let (em, drawn) = fit::fit(&face, &glyphs, height)?;
        let ink = Bounds::around(&drawn);
        if ink.height() == 0 && codes.keys().any(|c| c.is_alphanumeric()) {
            return Err(AssetError::unsuitable(
                "the font has neither outlines nor one-bit bitmaps for the selected characters",
                "choose another font; colour emoji fonts cannot be used",
            ));
        }
        let top = ink.top + (i32::from(height) - ink.height() + 1) / 2;

        let mut placed: BTreeMap<_, _> = present.into_keys().zip(drawn).collect();
        if placed.len() < selection.len() {
            let sign = face.rasteriser(em).draw(MISSING_GLYPH)?;
            for wanted in &selection {
                placed.entry(wanted.code).or_insert_with(|| sign.clone());
            }
        }
        let pitch = if face.is_monospaced() {
            Pitch::Fixed
        } else {
            Pitch::Proportional
        };
        Ok(Self {
            font: cell::font_of(&placed, top, height, pitch)?,
            codes,
            missing,
            em,
        })
    }

    /// One glyph at `em` dots per em, for comparing rasterisers.
    pub fn glyph_dots(
        data: &[u8],
        em: u16,
        character: char,
    ) -> Result<Option<GlyphDots>, AssetError> {
        let face = Typeface::open(data, 0, Style::default())?;
        let drawn = face
            .glyph_of(character)
            .map(|glyph| face.rasteriser(em).draw(glyph));
        Ok(drawn.transpose()?.map(|glyph| GlyphDots {
            advance: glyph.advance,
            dots: glyph.ink.dots().collect(),
        }))
    }
}

/// A glyph's advance, and its dots as x and y from its origin, row by row from the bottom.
#[derive(Debug, PartialEq, Eq)]
pub struct GlyphDots {
    pub advance: i32,
    pub dots: Vec<(i32, i32)>,
}

/// The glyph for a selected code, and the characters that stand for it in a text.
fn look_up(
    face: &Typeface,
    script: Script,
    wanted: &SelectedGlyph,
) -> Option<(GlyphId, [Option<char>; 2])> {
    let in_symbol_page = (wanted.number <= 0xFF)
        .then(|| char::from_u32(SYMBOL_PAGE + wanted.number))
        .flatten();
    let asks_for_symbols = matches!(script, Script::Charset(charset) if charset.is_symbol());
    let symbol = face
        .symbol_glyph(wanted.number)
        .or_else(|| face.glyph_of(in_symbol_page.filter(|_| asks_for_symbols)?));
    match symbol {
        Some(glyph) => Some((glyph, [wanted.character, in_symbol_page])),
        None => Some((face.glyph_of(wanted.character?)?, [wanted.character, None])),
    }
}
