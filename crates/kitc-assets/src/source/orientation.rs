//! Turning a picture upright as its Exif or XMP data says.

use image::metadata::Orientation;

use super::Source;
use crate::{Grid, Size};

/// How to get from a place in the upright picture to the place in the stored one.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Turn {
    swap_axes: bool,
    flip_x: bool,
    flip_y: bool,
}

impl Turn {
    pub fn stated(exif: Option<&[u8]>, xmp: Option<&[u8]>) -> Self {
        // Some writers keep the mark of JPEG's Exif segment in other formats.
        let exif = exif.map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
        let orientation = exif.and_then(Orientation::from_exif_chunk);
        let number = orientation
            .or_else(|| from_xmp(xmp?))
            .map_or(1, Orientation::to_exif);
        Self {
            swap_axes: number >= 5,
            flip_x: matches!(number, 2 | 3 | 7 | 8),
            flip_y: matches!(number, 3 | 4 | 6 | 7),
        }
    }

    pub fn size(self, stored: Size) -> Size {
        if self.swap_axes {
            Size::new(stored.height, stored.width)
        } else {
            stored
        }
    }

    pub fn apply(self, source: &mut Source) {
        match source {
            _ if self == Self::default() => {}
            Source::Indexed { indices, .. } => *indices = self.upright(indices),
            Source::TrueColour(pixels) | Source::Mixed(pixels) => *pixels = self.upright(pixels),
        }
    }

    fn upright<T: Copy + Default>(self, stored: &Grid<T>) -> Grid<T> {
        let Size { width, height } = stored.size();
        Grid::from_fn(self.size(stored.size()), |x, y| {
            let (x, y) = if self.swap_axes { (y, x) } else { (x, y) };
            let x = if self.flip_x { width - 1 - x } else { x };
            let y = if self.flip_y { height - 1 - y } else { y };
            stored.get(x, y).unwrap_or_default()
        })
    }
}

/// The number is either an attribute or an element.
fn from_xmp(xmp: &[u8]) -> Option<Orientation> {
    const NAME: &[u8] = b"tiff:Orientation";
    let start = xmp.windows(NAME.len()).position(|word| word == NAME)?;
    match xmp[start + NAME.len()..] {
        [b'=', b'"' | b'\'', digit, ..] | [b'>', digit, ..] => {
            Orientation::from_exif(digit.wrapping_sub(b'0'))
        }
        _ => None,
    }
}
