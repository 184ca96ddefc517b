//! A picture in the displays' own colours.

use crate::{AssetError, ColourDepth, Grid, Rgb565, Size};

/// What the pixel values of a picture mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Colours {
    /// 1 is ink, 0 is paper; the display chooses their colours.
    Mono,
    /// Values are indices into 1 to 256 colours.
    Palette {
        colours: Vec<Rgb565>,
        transparent: Option<u8>,
    },
    /// Values are RGB565 colours.
    Direct { transparent: Option<Rgb565> },
}

/// One pixel, looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pixel {
    Ink,
    Paper,
    Opaque(Rgb565),
    /// With the key colour, which a display shows when told to ignore transparency.
    Transparent(Rgb565),
}

impl Pixel {
    /// Ink is black and paper is white.
    pub fn to_rgba(self) -> [u8; 4] {
        let (colour, alpha) = match self {
            Self::Ink => (Rgb565::BLACK, 255),
            Self::Paper => (Rgb565::WHITE, 255),
            Self::Opaque(colour) => (colour, 255),
            Self::Transparent(colour) => (colour, 0),
        };
        let [red, green, blue] = colour.to_rgb();
        [red, green, blue, alpha]
    }
}

impl Colours {
    /// The fewest bits per pixel that G16 needs for these colours.
    pub fn depth(&self) -> ColourDepth {
        match self {
            Self::Mono => ColourDepth::One,
            Self::Palette { colours, .. } if colours.len() <= 16 => ColourDepth::Four,
            Self::Palette { .. } => ColourDepth::Eight,
            Self::Direct { .. } => ColourDepth::Sixteen,
        }
    }

    /// The colour of each index, where paper is white and ink is black; `None` for RGB565 pixels.
    pub fn palette(&self) -> Option<&[Rgb565]> {
        match self {
            Self::Mono => Some(&[Rgb565::WHITE, Rgb565::BLACK]),
            Self::Palette { colours, .. } => Some(colours),
            Self::Direct { .. } => None,
        }
    }

    /// The pixel value that stands for "transparent".
    pub fn transparent_value(&self) -> Option<u16> {
        match self {
            Self::Mono => None,
            Self::Palette { transparent, .. } => transparent.map(u16::from),
            Self::Direct { transparent } => transparent.map(|key| key.0),
        }
    }

    /// Looks a pixel value up. An index past the palette, which no decoder lets through, is black.
    pub fn pixel(&self, value: u16) -> Pixel {
        let colour = match self {
            Self::Mono if value == 0 => return Pixel::Paper,
            Self::Mono => return Pixel::Ink,
            Self::Palette { colours, .. } => {
                colours.get(usize::from(value)).copied().unwrap_or_default()
            }
            Self::Direct { .. } => Rgb565(value),
        };
        if self.transparent_value() == Some(value) {
            Pixel::Transparent(colour)
        } else {
            Pixel::Opaque(colour)
        }
    }

    /// Makes sure that every pixel value stands for a colour.
    pub(crate) fn check(&self, pixels: &Grid<u16>) -> Result<(), AssetError> {
        let Some(count) = self.palette().map(<[_]>::len) else {
            return Ok(());
        };
        let highest = usize::from(pixels.values().iter().copied().max().unwrap_or(0));
        if count > 256 {
            return Err(AssetError::too_large(
                format!("the palette has {count} colours"),
                "use at most 256",
            ));
        }
        if highest >= count {
            return Err(AssetError::index_past_palette(highest, count));
        }
        Ok(())
    }
}

/// Pixel values together with their meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bitmap {
    pub colours: Colours,
    pub pixels: Grid<u16>,
}

impl Bitmap {
    pub fn mono(size: Size, mut is_ink: impl FnMut(u16, u16) -> bool) -> Self {
        Self {
            colours: Colours::Mono,
            pixels: Grid::from_fn(size, |x, y| is_ink(x, y).into()),
        }
    }

    pub fn size(&self) -> Size {
        self.pixels.size()
    }

    /// `None` outside the picture.
    pub fn pixel(&self, x: u16, y: u16) -> Option<Pixel> {
        self.pixels.get(x, y).map(|value| self.colours.pixel(value))
    }

    pub fn is_ink(&self, x: u16, y: u16) -> bool {
        self.pixel(x, y) == Some(Pixel::Ink)
    }

    pub fn to_rgba(&self) -> Grid<[u8; 4]> {
        self.pixels.map(|value| self.colours.pixel(value).to_rgba())
    }
}
