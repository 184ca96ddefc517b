//! `WinFont`: a display font made from a TrueType or OpenType face.

mod drawback;
mod fit;
mod request;

use std::collections::BTreeMap;

use ttf_parser::GlyphId;

pub use self::drawback::Drawback;
use self::request::SelectedGlyph;
pub use self::request::{Script, WinFontRequest};
use super::cell::{Cells, Pitch};
use super::glyphs::checked_size;
use super::ink::Bounds;
use super::truetype::{Rendering, SYMBOL_PAGE, Typeface};
use super::warning::{code_points, colour_glyphs_error};
use super::{Font, FontWarning, Style};
use crate::{AssetError, Colours};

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
    pub warnings: Vec<FontWarning>,
    pub drawback: Option<Drawback>,
}

impl WinFont {
    /// Draws the glyphs of `request` from face `index` of a font file.
    pub fn render(data: &[u8], index: u32, request: &WinFontRequest) -> Result<Self, AssetError> {
        let height = checked_size(request.size)?;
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
        let by_character: BTreeMap<char, GlyphId> = codes
            .iter()
            .map(|(&character, code)| (character, present[code]))
            .collect();
        let in_colour: Vec<char> = by_character
            .iter()
            .filter_map(|(&c, &glyph)| face.is_only_in_colour(glyph).then_some(c))
            .collect();
        if ink.height() == 0 && (!in_colour.is_empty() || codes.keys().any(|c| c.is_alphanumeric()))
        {
            return Err(colour_glyphs_error());
        }
        let top = ink.top + (i32::from(height) - ink.height() + 1) / 2;

        let mut placed: BTreeMap<_, _> = present.into_keys().zip(drawn).collect();
        if placed.len() < selection.len() {
            let sign = face
                .rasteriser(em, Rendering::Windows)
                .draw(MISSING_GLYPH)?;
            for wanted in &selection {
                placed.entry(wanted.code).or_insert_with(|| sign.clone());
            }
        }
        let pitch = if face.is_monospaced() {
            Pitch::Fixed
        } else {
            Pitch::Proportional
        };
        let cells = Cells::new(placed.values(), pitch);
        let digits = by_character.range('0'..='9').map(|(_, &glyph)| glyph);
        if !face.is_bitmaps_only && face.have_one_width(digits) {
            let is_digit = |code| codes.range('0'..='9').any(|(_, own)| own == code);
            let digits = placed.iter_mut().filter(|(code, _)| is_digit(*code));
            cells.even_out(digits.map(|(_, glyph)| glyph).collect());
        }
        let line = Bounds::sized(0, top - i32::from(height), 0, height);
        let glyphs = placed.iter().map(|(&code, glyph)| (code, glyph));
        let warnings = [lacking(&missing), FontWarning::of_colour_glyphs(&in_colour)];
        Ok(Self {
            font: cells.font(glyphs, line, &Colours::Mono)?,
            warnings: warnings.into_iter().flatten().collect(),
            drawback: Drawback::of(&face, &by_character, em, height),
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
            .map(|glyph| face.rasteriser(em, Rendering::Windows).draw(glyph));
        Ok(drawn.transpose()?.map(|glyph| GlyphDots {
            advance: glyph.advance,
            dots: glyph.ink.dots().collect(),
        }))
    }
}

fn lacking(missing: &[char]) -> Option<FontWarning> {
    let count = match missing.len() {
        0 => return None,
        1 => "1 selected character".to_owned(),
        count => format!("{count} selected characters"),
    };
    Some(FontWarning::new(
        format!("lacks {count}, and has a box there"),
        format!(
            "leave them out of the regions, or choose another font: {}",
            code_points(missing.iter().copied())
        ),
    ))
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
