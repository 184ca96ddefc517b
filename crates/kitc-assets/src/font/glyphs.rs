//! A font in memory, whatever file it came from.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::{AssetError, Bitmap, Colours, Size};

/// The greatest width or height of a glyph, in dots: the long side of the largest display.
pub const MAX_GLYPH_SIZE: u16 = 800;

/// Glyphs by character code. There is at least one, none is empty, and all share their colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Font {
    /// A place for each of the 256 codes.
    glyphs: Vec<Option<Bitmap>>,
    pub(super) size: Size,
}

impl Font {
    /// Glyphs without a width or a height count as missing.
    pub fn from_glyphs(glyphs: impl IntoIterator<Item = (u8, Bitmap)>) -> Result<Self, AssetError> {
        let mut glyphs: BTreeMap<_, _> = glyphs
            .into_iter()
            .filter(|(_, glyph)| glyph.size().area() > 0)
            .collect();
        let Some(first) = glyphs.values().next() else {
            return Err(AssetError::unsuitable(
                "the font has no glyphs",
                "give it at least one",
            ));
        };
        for (&code, glyph) in &glyphs {
            check_glyph_size(code, glyph.size().width.into(), glyph.size().height.into())?;
            if glyph.colours != first.colours {
                return Err(AssetError::unsuitable(
                    format!("glyph {code} has other colours than the first glyph"),
                    "give all glyphs one palette",
                ));
            }
        }
        let size = Size::around(glyphs.values().map(Bitmap::size));
        let glyphs = (0..=u8::MAX).map(|code| glyphs.remove(&code)).collect();
        Ok(Self { glyphs, size })
    }

    pub fn height(&self) -> u16 {
        self.size.height
    }

    pub fn max_width(&self) -> u16 {
        self.size.width
    }

    pub fn glyph(&self, code: u8) -> Option<&Bitmap> {
        self.glyphs.get(usize::from(code))?.as_ref()
    }

    /// In the order of their codes.
    pub fn glyphs(&self) -> impl Iterator<Item = (u8, &Bitmap)> {
        (0..=u8::MAX).filter_map(|code| Some((code, self.glyph(code)?)))
    }

    /// From the first code to the last. Some between may be missing.
    pub fn codes(&self) -> RangeInclusive<u8> {
        let has = |code: &u8| self.glyph(*code).is_some();
        (0..=u8::MAX).find(has).unwrap_or(0)..=(0..=u8::MAX).rfind(has).unwrap_or(0)
    }

    /// Whether the glyphs bring their own colours, rather than take the text colour.
    pub fn is_colour(&self) -> bool {
        *self.colours() != Colours::Mono
    }

    pub fn is_monospaced(&self) -> bool {
        self.glyphs
            .iter()
            .flatten()
            .all(|glyph| glyph.size().width == self.size.width)
    }

    pub(super) fn colours(&self) -> &Colours {
        self.glyphs
            .iter()
            .flatten()
            .next()
            .map_or(&Colours::Mono, |glyph| &glyph.colours)
    }
}

pub(super) fn check_glyph_size(code: u8, width: usize, height: usize) -> Result<(), AssetError> {
    if width.max(height) <= MAX_GLYPH_SIZE.into() {
        return Ok(());
    }
    Err(AssetError::unsuitable(
        format!(
            "glyph {code} is {width}×{height} dots, and the limit is {MAX_GLYPH_SIZE} each way"
        ),
        "make the font smaller",
    ))
}

/// The size that a directive asks for, if a font can have it.
pub(super) fn checked_size(size: u32) -> Result<u16, AssetError> {
    u16::try_from(size)
        .ok()
        .filter(|size| (1..=MAX_GLYPH_SIZE).contains(size))
        .ok_or_else(|| {
            AssetError::unsuitable(
                format!("a font cannot be {size} dots high"),
                format!("give a size from 1 to {MAX_GLYPH_SIZE}"),
            )
        })
}
