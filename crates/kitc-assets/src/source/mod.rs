//! Picture files, decoded but still in their own colours.

mod alpha;
mod apng;
mod bmp;
mod channels;
mod file;
mod generic;
mod gif;
mod ico;
mod input;
mod jpeg;
#[cfg(not(feature = "svg"))]
mod no_svg;
mod orientation;
mod png;
mod profile;
#[cfg(feature = "svg")]
mod svg;
mod tga;
mod transform;
mod webp;
mod xml;

use std::borrow::Cow;

pub(crate) use alpha::{blend, weighted, weighted_mean};
pub(crate) use file::SourceFile;
pub use input::{Input, Link, Linked};
#[cfg(not(feature = "svg"))]
use no_svg as svg;
pub(crate) use svg::Drawing;
pub(crate) use transform::Scale;

use crate::{AssetError, Bitmap, Grid, Rgb565, Size};

/// Red, green, blue and alpha. Once the threshold or the matte is applied, alpha is 0 or 255.
pub(crate) type Rgba = [u8; 4];

pub(crate) fn is_opaque(colour: Rgba) -> bool {
    u32::from_le_bytes(colour) >> 24 != 0
}

pub(crate) fn rgb([red, green, blue, _]: Rgba) -> [u8; 3] {
    [red, green, blue]
}

pub(crate) fn opaque([red, green, blue]: [u8; 3]) -> Rgba {
    [red, green, blue, 255]
}

/// One image of a picture file.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// Every index is within the palette.
    Indexed {
        indices: Grid<u8>,
        palette: Vec<Rgba>,
    },
    TrueColour(Grid<Rgba>),
    /// Colours from a palette that no longer describes them, as in a GIF frame that shows several.
    Mixed(Grid<Rgba>),
}

impl Source {
    fn indexed(indices: Grid<u8>, mut palette: Vec<Rgba>) -> Result<Self, AssetError> {
        palette.truncate(256);
        let highest = indices.values().iter().copied().max().unwrap_or(0);
        if usize::from(highest) >= palette.len() {
            return Err(AssetError::index_past_palette(
                highest.into(),
                palette.len(),
            ));
        }
        Ok(Self::Indexed { indices, palette })
    }

    pub fn size(&self) -> Size {
        match self {
            Self::Indexed { indices, .. } => indices.size(),
            Self::TrueColour(pixels) | Self::Mixed(pixels) => pixels.size(),
        }
    }

    pub fn palette(&self) -> Option<&[Rgba]> {
        match self {
            Self::Indexed { palette, .. } => Some(palette),
            _ => None,
        }
    }

    pub fn pixels(&self) -> Cow<'_, Grid<Rgba>> {
        match self {
            Self::Indexed { indices, palette } => {
                Cow::Owned(indices.map(|index| palette[usize::from(index)]))
            }
            Self::TrueColour(pixels) | Self::Mixed(pixels) => Cow::Borrowed(pixels),
        }
    }

    pub fn is_true_colour(&self) -> bool {
        matches!(self, Self::TrueColour(_))
    }

    /// Whether the palette is black and white, in either order, and nothing else.
    pub fn is_monochrome(&self) -> bool {
        let (black, white) = (opaque([0; 3]), opaque([255; 3]));
        self.palette()
            .is_some_and(|palette| palette == [black, white] || palette == [white, black])
    }

    /// Whether any pixel has a colour that is `wanted`.
    pub fn shows(&self, wanted: impl Fn(Rgba) -> bool) -> bool {
        self.find(wanted).is_some()
    }

    /// Whether only alpha gives it a shape, as in most icons.
    pub fn has_one_colour(&self) -> bool {
        let first = self.find(is_opaque).map(rgb);
        !self.shows(|colour| is_opaque(colour) && Some(rgb(colour)) != first)
    }

    pub fn first_transparent_colour(&self) -> Option<Rgba> {
        self.find(|colour| !is_opaque(colour))
    }

    pub fn has_transparency(&self) -> bool {
        self.first_transparent_colour().is_some()
    }

    fn find(&self, wanted: impl Fn(Rgba) -> bool) -> Option<Rgba> {
        match self {
            Self::Indexed { indices, palette } => {
                let colour = |index| palette[usize::from(index)];
                indices.find(|index| wanted(colour(index))).map(colour)
            }
            Self::TrueColour(pixels) | Self::Mixed(pixels) => pixels.find(wanted),
        }
    }

    /// The palette if there is one, else the pixels.
    fn colours_mut(&mut self) -> &mut [Rgba] {
        match self {
            Self::Indexed { palette, .. } => palette,
            Self::TrueColour(pixels) | Self::Mixed(pixels) => pixels.values_mut(),
        }
    }

    /// For files of 16 bits per pixel: undoes the decoder's rounding, so that nothing is left to dither.
    fn snap_to_rgb565(&mut self) {
        for colour in self.colours_mut() {
            let snapped = Rgb565::from_rgb(rgb(*colour)).to_rgb();
            colour[..3].copy_from_slice(&snapped);
        }
    }
}

impl From<&Bitmap> for Source {
    fn from(bitmap: &Bitmap) -> Self {
        let Some(palette) = bitmap.colours.palette() else {
            return Self::TrueColour(bitmap.to_rgba());
        };
        let palette = (0..palette.len() as u16).map(|index| bitmap.colours.pixel(index).to_rgba());
        Self::indexed(bitmap.pixels.map(|index| index as u8), palette.collect())
            .unwrap_or_else(|_| Self::Mixed(bitmap.to_rgba()))
    }
}
