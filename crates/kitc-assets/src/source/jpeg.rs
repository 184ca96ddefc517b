//! JPEG photographs, turned upright as their Exif data says.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::jpeg::JpegDecoder;
use image::metadata::Orientation;

use super::Source;
use super::generic::{cut_short, decode, from_image_error};
use crate::{AssetError, Grid, Size, limits};

const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xFF, 0xD8, 0xFF])
}

pub(super) fn size(bytes: &[u8]) -> Result<Size, AssetError> {
    let (decoder, turn) = open(bytes)?;
    let (width, height) = decoder.dimensions();
    Ok(turn.size(limits::check_size(width, height)?))
}

pub(super) fn read(bytes: &[u8]) -> Result<Source, AssetError> {
    let (decoder, turn) = open(bytes)?;
    let pixels = decode("JPEG", Ok(decoder))?;
    if turn == Turn::default() {
        return Ok(Source::TrueColour(pixels));
    }
    let Size { width, height } = pixels.size();
    let upright = Grid::from_fn(turn.size(pixels.size()), |x, y| {
        let (x, y) = if turn.swap_axes { (y, x) } else { (x, y) };
        let x = if turn.flip_x { width - 1 - x } else { x };
        let y = if turn.flip_y { height - 1 - y } else { y };
        pixels.get(x, y).unwrap_or_default()
    });
    Ok(Source::TrueColour(upright))
}

fn open(bytes: &[u8]) -> Result<(impl ImageDecoder, Turn), AssetError> {
    // The decoder would paint the missing part of a truncated file grey, and say nothing.
    if is_cut_short(bytes) {
        return Err(cut_short("JPEG"));
    }
    let mut decoder =
        JpegDecoder::new(Cursor::new(bytes)).map_err(|error| from_image_error("JPEG", error))?;
    let turn = decoder.orientation().map(Turn::from).unwrap_or_default();
    Ok((decoder, turn))
}

/// Steps over the header's segments, since a thumbnail in them has an end marker of its own.
fn is_cut_short(bytes: &[u8]) -> bool {
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        rest = match rest {
            [0xFF, 0xFF, ..] => &rest[1..],
            [0xFF, marker, high, low, ..] if *marker != START_OF_SCAN => {
                let length = usize::from(u16::from_be_bytes([*high, *low]));
                rest.get(2 + length..).unwrap_or_default()
            }
            _ => return !rest.windows(2).rev().any(|pair| pair == END_OF_IMAGE),
        }
    }
}

/// How to get from a place in the upright picture to the place in the stored one.
#[derive(Clone, Copy, Default, PartialEq)]
struct Turn {
    swap_axes: bool,
    flip_x: bool,
    flip_y: bool,
}

impl Turn {
    fn size(self, stored: Size) -> Size {
        if self.swap_axes {
            Size::new(stored.height, stored.width)
        } else {
            stored
        }
    }
}

impl From<Orientation> for Turn {
    fn from(orientation: Orientation) -> Self {
        let exif = orientation.to_exif();
        Self {
            swap_axes: exif >= 5,
            flip_x: matches!(exif, 2 | 3 | 7 | 8),
            flip_y: matches!(exif, 3 | 4 | 6 | 7),
        }
    }
}
