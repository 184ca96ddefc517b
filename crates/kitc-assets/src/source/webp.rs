//! WebP: lossy, lossless and animated.

use std::io::Cursor;

use image_webp::{DecodingError, WebPDecoder};

use super::Source;
use super::channels::read_channels;
use super::generic::{cut_short, damaged, u32_at};
use crate::{AssetError, Size, limits};

const HEADER: usize = 12;
const FRAME_DURATION: usize = 12;

type Decoder<'a> = WebPDecoder<Cursor<&'a [u8]>>;

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(b"RIFF") && bytes.get(8..HEADER) == Some(b"WEBP")
}

/// The size, and the frames' delays in hundredths of a second. Counting stops past the limit.
pub(super) fn scan(bytes: &[u8]) -> Result<(Size, Vec<u16>), AssetError> {
    let (decoder, size) = open(bytes)?;
    let frames = chunks(bytes).filter(|(kind, _)| *kind == b"ANMF" && decoder.is_animated());
    let delay = |(_, data)| {
        let milliseconds = u32_at(data, FRAME_DURATION).unwrap_or(0) & 0xFF_FFFF;
        u16::try_from((milliseconds + 5) / 10).unwrap_or(u16::MAX)
    };
    let delays: Vec<_> = frames
        .map(delay)
        .take(limits::MAX_ANIMATION_FRAMES + 1)
        .collect();
    Ok((size, if delays.is_empty() { vec![0] } else { delays }))
}

/// The data of the first chunk of this kind.
pub(super) fn chunk<'a>(bytes: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    chunks(bytes).find_map(|(kind, data)| (kind == wanted).then_some(data))
}

fn chunks(bytes: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    let mut rest = bytes.get(HEADER..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (kind, length) = (rest.first_chunk()?, u32_at(rest, 4)? as usize);
        let (data, after) = rest[8..].split_at_checked(length)?;
        rest = after.get(length % 2..).unwrap_or_default();
        Some((kind, data))
    })
}

/// Hands the first `count` frames to `each`.
pub(super) fn read(
    bytes: &[u8],
    count: usize,
    mut each: impl FnMut(Source),
) -> Result<(), AssetError> {
    let (mut decoder, size) = open(bytes)?;
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    for _ in 0..count {
        let pixels = read_channels(size, channels, |buffer| {
            if decoder.is_animated() {
                decoder.read_frame(buffer).map(drop).map_err(error)
            } else {
                decoder.read_image(buffer).map_err(error)
            }
        })?;
        each(Source::TrueColour(pixels));
    }
    Ok(())
}

fn open(bytes: &[u8]) -> Result<(Decoder<'_>, Size), AssetError> {
    // The decoder would make up the missing part of a lossy picture, and say nothing.
    if u32_at(bytes, 4).is_none_or(|length| u64::from(length) + 7 > bytes.len() as u64) {
        return Err(cut_short("WebP"));
    }
    let decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(error)?;
    let (width, height) = decoder.dimensions();
    Ok((decoder, limits::check_size(width, height)?))
}

fn error(error: DecodingError) -> AssetError {
    match error {
        DecodingError::IoError(_) => cut_short("WebP"),
        other => damaged("WebP", other),
    }
}
