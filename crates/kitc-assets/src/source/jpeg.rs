//! JPEG photographs, for the screen and for print.

use std::io::Cursor;

use image::codecs::jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::channels::read_channels;
use super::generic::{cut_short, damaged, decode};
use super::orientation::Turn;
use super::{Source, profile};
use crate::{AssetError, Size, limits};

const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

type Decoder<'a> = zune_jpeg::JpegDecoder<Cursor<&'a [u8]>>;

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xFF, 0xD8, 0xFF])
}

/// The size as stored, and the way to turn it.
pub(super) fn scan(bytes: &[u8]) -> Result<(Size, Turn), AssetError> {
    // The decoder would paint the missing part of a truncated file grey, and say nothing.
    if is_cut_short(bytes) {
        return Err(cut_short("JPEG"));
    }
    let (decoder, size) = open(bytes, ColorSpace::RGB)?;
    Ok((
        size,
        Turn::stated(
            decoder.exif().map(Vec::as_slice),
            decoder.xmp().map(Vec::as_slice),
        ),
    ))
}

pub(super) fn icc(bytes: &[u8]) -> Option<Vec<u8>> {
    open(bytes, ColorSpace::RGB).ok()?.0.icc_profile()
}

pub(super) fn read(bytes: &[u8]) -> Result<Source, AssetError> {
    let (decoder, _) = open(bytes, ColorSpace::RGB)?;
    let has_four_channels = decoder.info().is_some_and(|info| info.components == 4);
    match decoder.input_colorspace() {
        Some(space @ (ColorSpace::CMYK | ColorSpace::YCCK)) if has_four_channels => {
            read_inks(bytes, space)
        }
        _ => decode("JPEG", JpegDecoder::new(Cursor::new(bytes))).map(Source::TrueColour),
    }
}

/// The file holds the inks inverted, and YCCK holds the first three as brightness and hue.
fn read_inks(bytes: &[u8], space: ColorSpace) -> Result<Source, AssetError> {
    let (mut decoder, size) = open(bytes, space)?;
    let mut pixels = read_channels(size, 4, |buffer| {
        decoder
            .decode_into(buffer)
            .map_err(|error| damaged("JPEG", error))
    })?;
    for pixel in pixels.values_mut() {
        let mut inks = pixel.map(|level| 255 - level);
        if space == ColorSpace::YCCK {
            inks[..3].copy_from_slice(&from_ycbcr(super::rgb(*pixel)));
        }
        *pixel = inks;
    }
    profile::from_cmyk(pixels.values_mut(), decoder.icc_profile().as_deref());
    Ok(Source::TrueColour(pixels))
}

/// The formula of JFIF, in thousandths.
fn from_ycbcr(levels: [u8; 3]) -> [u8; 3] {
    let [luma, blue, red] = levels.map(i32::from);
    let (blue, red) = (blue - 128, red - 128);
    [1402 * red, -344 * blue - 714 * red, 1772 * blue]
        .map(|offset| ((luma * 1000 + offset + 500) / 1000).clamp(0, 255) as u8)
}

fn open(bytes: &[u8], output: ColorSpace) -> Result<(Decoder<'_>, Size), AssetError> {
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(output);
    let mut decoder = Decoder::new_with_options(Cursor::new(bytes), options);
    decoder
        .decode_headers()
        .map_err(|error| damaged("JPEG", error))?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    Ok((decoder, limits::check_size(width as u32, height as u32)?))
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
