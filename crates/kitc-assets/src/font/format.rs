//! The two formats that displays store fonts in.

use super::{Font, fh7, g16};
use crate::stored::G16;
use crate::{AssetError, Rle};

/// How a display stores fonts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FontFormat {
    /// Monochrome displays.
    Fh7,
    /// Colour displays.
    G16,
}

impl FontFormat {
    /// The format of a stored font, by its first bytes.
    pub fn of(stored: &[u8]) -> Result<Self, AssetError> {
        if stored.starts_with(fh7::MAGIC) {
            Ok(Self::Fh7)
        } else if G16::matches(stored) {
            Ok(Self::G16)
        } else {
            Err(AssetError::unsuitable(
                "the data starts like neither an FH7 nor a G16 font",
                "use an FXT, BDF, G16 or FH7 file",
            ))
        }
    }

    /// How many bytes the font at the start of `stored` takes.
    pub fn measure(self, stored: &[u8]) -> Result<usize, AssetError> {
        match self {
            Self::Fh7 => fh7::measure(stored),
            Self::G16 => G16::measure(stored),
        }
    }
}

impl Font {
    /// Reads the FH7 or G16 font at the start of `stored`.
    pub fn decode(stored: &[u8]) -> Result<Self, AssetError> {
        match FontFormat::of(stored)? {
            FontFormat::Fh7 => fh7::decode(stored),
            FontFormat::G16 => g16::decode(stored),
        }
    }

    /// `rle` matters to G16 only.
    pub fn encode(&self, format: FontFormat, rle: Rle) -> Result<Vec<u8>, AssetError> {
        match format {
            FontFormat::Fh7 => fh7::encode(self),
            FontFormat::G16 => g16::encode(self, rle),
        }
    }
}
