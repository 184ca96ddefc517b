//! Fonts: reading their sources, storing them as FH7 or G16, and measuring text.

mod bdf;
mod cell;
mod error;
mod export;
mod fh7;
mod fxt;
mod g16;
mod import;
mod ink;
mod measure;
mod overview;
mod winfont;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

pub use self::error::FontError;
pub use self::export::{export_stem, lossless_fxt, width_table};
pub use self::import::{FontFile, StoredFont, import, is_binary};
pub use self::measure::{SpaceWidth, TextLayout, TextSize};
pub use self::overview::overview;
pub use self::winfont::{
    Catalogue, Charset, Face, FontMap, FontNotFound, FontRename, FoundFont, GlyphDots, Script,
    Style, WinFont, WinFontRequest, cp437, has_font_extension, name_key,
};
use crate::stored::G16;
use crate::{Bitmap, Colors, Rle, Size};

/// The greatest width or height of a glyph, in dots: the long side of the largest display.
pub const MAX_GLYPH_SIZE: u16 = 800;

/// The largest font file to read. The largest East Asian collections have about 120 MB.
pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// How a display stores fonts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FontFormat {
    /// Monochrome displays.
    Fh7,
    /// Colour displays.
    G16,
}

/// Glyphs by character code. There is at least one, none is empty, and all share their colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Font {
    glyphs: BTreeMap<u8, Bitmap>,
    size: Size,
}

impl Font {
    /// Glyphs without a width or a height count as missing.
    pub fn from_glyphs(glyphs: impl IntoIterator<Item = (u8, Bitmap)>) -> Result<Self, FontError> {
        let glyphs: BTreeMap<_, _> = glyphs
            .into_iter()
            .filter(|(_, glyph)| glyph.size().area() > 0)
            .collect();
        let Some(first) = glyphs.values().next() else {
            return Err(FontError::new(
                "the font has no glyphs",
                "give it at least one",
            ));
        };
        for (&code, glyph) in &glyphs {
            check_glyph_size(code, glyph.size().width.into(), glyph.size().height.into())?;
            if glyph.colors != first.colors {
                return Err(FontError::new(
                    format!("glyph {code} has other colours than the first glyph"),
                    "give all glyphs one palette",
                ));
            }
        }
        let size = Size::around(glyphs.values().map(Bitmap::size));
        Ok(Self { glyphs, size })
    }

    /// Reads the FH7 or G16 font at the start of `stored`.
    pub fn decode(stored: &[u8]) -> Result<Self, FontError> {
        match FontFormat::of(stored)? {
            FontFormat::Fh7 => fh7::decode(stored),
            FontFormat::G16 => g16::decode(stored),
        }
    }

    /// `rle` matters to G16 only.
    pub fn encode(&self, format: FontFormat, rle: Rle) -> Result<Vec<u8>, FontError> {
        match format {
            FontFormat::Fh7 => fh7::encode(self),
            FontFormat::G16 => g16::encode(self, rle),
        }
    }

    /// The font as FXT text with CR LF line ends; `None` for a colour font.
    pub fn to_fxt(&self) -> Option<String> {
        (!self.is_colour()).then(|| fxt::write(self))
    }

    pub fn height(&self) -> u16 {
        self.size.height
    }

    pub fn max_width(&self) -> u16 {
        self.size.width
    }

    pub fn glyph(&self, code: u8) -> Option<&Bitmap> {
        self.glyphs.get(&code)
    }

    /// In the order of their codes.
    pub fn glyphs(&self) -> impl Iterator<Item = (u8, &Bitmap)> {
        self.glyphs.iter().map(|(&code, glyph)| (code, glyph))
    }

    /// From the first code to the last. Some between may be missing.
    pub fn codes(&self) -> RangeInclusive<u8> {
        let (first, last) = (self.glyphs.keys().next(), self.glyphs.keys().next_back());
        first.copied().unwrap_or(0)..=last.copied().unwrap_or(0)
    }

    /// Whether the glyphs bring their own colours, rather than take the text colour.
    pub fn is_colour(&self) -> bool {
        *self.colors() != Colors::Mono
    }

    pub fn is_monospaced(&self) -> bool {
        self.glyphs
            .values()
            .all(|glyph| glyph.size().width == self.size.width)
    }

    fn colors(&self) -> &Colors {
        self.glyphs
            .values()
            .next()
            .map_or(&Colors::Mono, |glyph| &glyph.colors)
    }
}

impl FontFormat {
    /// The format of a stored font, by its first bytes.
    pub fn of(stored: &[u8]) -> Result<Self, FontError> {
        if stored.starts_with(fh7::MAGIC) {
            Ok(Self::Fh7)
        } else if G16::matches(stored) {
            Ok(Self::G16)
        } else {
            Err(FontError::new(
                "the data starts like neither an FH7 nor a G16 font",
                "use an FXT, BDF, G16 or FH7 file",
            ))
        }
    }

    /// How many bytes the font at the start of `stored` takes.
    pub fn measure(self, stored: &[u8]) -> Result<usize, FontError> {
        match self {
            Self::Fh7 => fh7::measure(stored),
            Self::G16 => Ok(G16::measure(stored)?),
        }
    }
}

fn check_glyph_size(code: u8, width: usize, height: usize) -> Result<(), FontError> {
    if width.max(height) <= MAX_GLYPH_SIZE.into() {
        return Ok(());
    }
    Err(FontError::new(
        format!(
            "glyph {code} is {width}×{height} dots, and the limit is {MAX_GLYPH_SIZE} each way"
        ),
        "make the font smaller",
    ))
}
