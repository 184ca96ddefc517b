//! The two kinds of file that a `TextFont` takes its glyphs from.

use std::collections::BTreeMap;

use ttf_parser::GlyphId;

use super::TextFontRequest;
use crate::AssetError;
use crate::font::bdf::Bdf;
use crate::font::cell::Pitch;
use crate::font::charset::{is_icon, look_alike};
use crate::font::ink::{Bounds, PlacedGlyph};
use crate::font::truetype::{Rendering, Typeface};
use crate::font::{FontWarning, Style};

pub enum TextFontFile<'a> {
    /// A TrueType or OpenType file, and the [index](crate::font::Face::index) of a face in it.
    TrueType(&'a [u8], u32),
    /// Decoded, with LF or CR LF line ends.
    Bdf(&'a str),
}

pub(super) enum Source {
    TrueType {
        data: Vec<u8>,
        index: u32,
        style: Style,
        em: u16,
        rendering: Rendering,
    },
    Bdf(Bdf<char>),
}

/// A source, ready to draw.
pub(super) enum OpenFace<'a> {
    TrueType(Box<Typeface<'a>>, u16, Rendering),
    Bdf(&'a Bdf<char>),
}

impl Source {
    pub fn open(
        file: TextFontFile,
        em: u16,
        request: &TextFontRequest,
        warnings: &mut Vec<FontWarning>,
    ) -> Result<Self, AssetError> {
        let (style, is_smooth) = (request.style, request.smoothing.is_some());
        match file {
            TextFontFile::TrueType(data, index) => {
                let face = Typeface::open(data, index, style)?;
                Ok(Self::TrueType {
                    rendering: rendering(&face, em, is_smooth, warnings)?,
                    data: data.to_vec(),
                    index,
                    style,
                    em,
                })
            }
            TextFontFile::Bdf(text) => {
                let bdf = Bdf::by_character(text, warnings)?;
                let sizes = bdf.sizes();
                if let Some(own) = sizes.first().filter(|_| !sizes.contains(&em.into())) {
                    warnings.push(FontWarning::new(
                        format!("is a bitmap font of size {own}, and is not scaled to {em}"),
                        format!("give the size {own}; the zoom command enlarges text"),
                    ));
                }
                Ok(Self::Bdf(bdf))
            }
        }
    }

    pub fn face(&self) -> Result<OpenFace<'_>, AssetError> {
        Ok(match self {
            Self::TrueType {
                data,
                index,
                style,
                em,
                rendering,
            } => {
                let face = Typeface::open(data, *index, *style)?;
                OpenFace::TrueType(Box::new(face), *em, *rendering)
            }
            Self::Bdf(bdf) => OpenFace::Bdf(bdf),
        })
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::TrueType { data, .. } => data.len(),
            Self::Bdf(bdf) => bdf.bytes(),
        }
    }
}

fn rendering(
    face: &Typeface,
    em: u16,
    is_smooth: bool,
    warnings: &mut Vec<FontWarning>,
) -> Result<Rendering, AssetError> {
    let strikes = face.strike_sizes();
    if face.is_bitmaps_only && !strikes.contains(&em) {
        let sizes: Vec<_> = strikes.iter().map(u16::to_string).collect();
        return Err(AssetError::unsuitable(
            format!("the font has only bitmaps, and none of size {em}"),
            format!("give the size {}", sizes.join(" or ")),
        ));
    }
    match face.design_size() {
        Some(design) if em.is_multiple_of(design) => return Ok(Rendering::OnGrid),
        Some(design) if !strikes.contains(&em) => warnings.push(FontWarning::new(
            format!("is a pixel font of size {design}, and its dots come out uneven at {em}"),
            format!("give the size {design}, or a multiple of it"),
        )),
        _ => {}
    }
    Ok(if is_smooth {
        Rendering::Smooth
    } else {
        Rendering::Mono
    })
}

fn glyph_of(face: &Typeface, character: char) -> Option<GlyphId> {
    let glyph = face
        .glyph_of(character)
        .or_else(|| face.symbol_glyph(character.into()))
        .or_else(|| face.glyph_of(look_alike(character)?))?;
    Some(if character.is_ascii_digit() {
        face.tabular(glyph)
    } else {
        glyph
    })
}

fn bdf_glyph(bdf: &Bdf<char>, character: char) -> Option<char> {
    let candidates = [Some(character), look_alike(character)];
    candidates.into_iter().flatten().find(|c| bdf.has(c))
}

impl OpenFace<'_> {
    pub fn has(&self, character: char) -> bool {
        match self {
            Self::TrueType(face, ..) => glyph_of(face, character).is_some(),
            Self::Bdf(bdf) => bdf_glyph(bdf, character).is_some(),
        }
    }

    pub fn can_draw(&self, character: char) -> bool {
        match self {
            Self::TrueType(face, ..) => {
                glyph_of(face, character).is_some_and(|glyph| !face.is_only_in_colour(glyph))
            }
            Self::Bdf(_) => self.has(character),
        }
    }

    /// Gives `None` for a character that cannot be drawn.
    pub fn draw(
        &self,
        characters: impl IntoIterator<Item = char>,
    ) -> Result<BTreeMap<char, Option<PlacedGlyph>>, AssetError> {
        let mut characters = characters.into_iter().peekable();
        match self {
            // Setting up the hinting takes longer than drawing a few glyphs.
            _ if characters.peek().is_none() => Ok(BTreeMap::new()),
            Self::TrueType(face, em, rendering) => {
                let letters = face.rasteriser(*em, *rendering);
                // Icons are drawn on the grid of their em, and hinting would move their edges.
                let icons = face.unhinted_rasteriser(*em, *rendering);
                let draw = |character| {
                    let rasteriser = if is_icon(character) { &icons } else { &letters };
                    let glyph = glyph_of(face, character).filter(|&g| !face.is_only_in_colour(g));
                    let drawn = glyph.map(|glyph| rasteriser.draw(glyph)).transpose()?;
                    Ok((character, drawn))
                };
                characters.map(draw).collect()
            }
            Self::Bdf(bdf) => {
                let draw = |c| (c, bdf_glyph(bdf, c).and_then(|own| bdf.glyph(&own)));
                Ok(characters.map(draw).collect())
            }
        }
    }

    /// The rows that the designer gave a line of text.
    pub fn line(&self) -> Bounds {
        match self {
            Self::TrueType(face, em, _) => face.line(*em),
            Self::Bdf(bdf) => bdf.line(),
        }
    }

    pub fn pitch(&self) -> Pitch {
        match self {
            Self::TrueType(face, _, rendering) => {
                let is_drawn_in_dots = *rendering == Rendering::OnGrid || face.is_bitmaps_only;
                match (face.is_monospaced(), is_drawn_in_dots) {
                    (true, true) => Pitch::FixedWhole,
                    (true, false) => Pitch::Fixed,
                    (false, true) => Pitch::ProportionalWhole,
                    (false, false) => Pitch::Proportional,
                }
            }
            Self::Bdf(bdf) => bdf.pitch(),
        }
    }

    pub fn has_tabular_digits(&self) -> bool {
        match self {
            Self::TrueType(face, ..) => {
                !face.is_bitmaps_only
                    && face.have_one_width(('0'..='9').filter_map(|digit| glyph_of(face, digit)))
            }
            Self::Bdf(_) => false,
        }
    }
}
