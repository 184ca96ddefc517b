//! What the readers of the file formats share.

use std::fmt::Display;

use image::{ColorType, ImageDecoder, ImageError};

use super::Rgba;
use crate::{AssetError, ErrorKind, Grid, Size, limits};

pub(super) fn cut_short(format: &str) -> AssetError {
    AssetError::damaged(format!("the {format} file is cut short"))
}

pub(super) fn damaged(format: &str, reason: impl Display) -> AssetError {
    let reason = reason.to_string();
    let reason = reason.trim().trim_end_matches('.');
    AssetError::damaged(format!("the {format} file is damaged: {reason}"))
}

pub(super) fn from_image_error(format: &str, error: ImageError) -> AssetError {
    match error {
        ImageError::IoError(_) => cut_short(format),
        ImageError::Unsupported(reason) => AssetError::new(
            ErrorKind::UnknownFormat,
            format!("kitc does not read this kind of {format} file: {reason}"),
            "save the picture as PNG",
        ),
        other => match std::error::Error::source(&other) {
            Some(reason) => damaged(format, reason),
            None => damaged(format, other),
        },
    }
}

pub(super) fn u16_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

pub(super) fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

/// Runs a decoder of the `image` crate.
pub(super) fn decode(
    format: &str,
    decoder: Result<impl ImageDecoder, ImageError>,
) -> Result<Grid<Rgba>, AssetError> {
    let decoder = decoder.map_err(|error| from_image_error(format, error))?;
    let (width, height) = decoder.dimensions();
    let channels = match decoder.color_type() {
        ColorType::L8 => 1,
        ColorType::La8 => 2,
        ColorType::Rgb8 => 3,
        ColorType::Rgba8 => 4,
        _ => return Err(damaged(format, "it has more than 8 bits per channel")),
    };
    read_channels(limits::check_size(width, height)?, channels, |buffer| {
        let result = decoder.read_image(buffer);
        result.map_err(|error| from_image_error(format, error))
    })
}

/// Has `fill` write grey, grey and alpha, RGB or RGBA: one to four bytes per pixel.
pub(super) fn read_channels(
    size: Size,
    channels: usize,
    fill: impl FnOnce(&mut [u8]) -> Result<(), AssetError>,
) -> Result<Grid<Rgba>, AssetError> {
    // The samples go to the end of the pixels' own memory, and spread from there.
    let mut pixels = Grid::filled(size, [0; 4]);
    let bytes = pixels.values_mut().as_flattened_mut();
    fill(&mut bytes[size.area() * (4 - channels)..])?;
    let grey = |level: u8, alpha: u8| {
        ((u32::from(level) * 0x01_0101) | u32::from(alpha) << 24).to_le_bytes()
    };
    match channels {
        1 => spread(bytes, |[level]| grey(level, 255)),
        2 => spread(bytes, |[level, alpha]| grey(level, alpha)),
        3 => spread(bytes, super::opaque),
        _ => {}
    }
    Ok(pixels)
}

/// Widens the samples of `N` bytes at the end of `bytes` to pixels that fill it.
fn spread<const N: usize>(bytes: &mut [u8], to_rgba: impl Fn([u8; N]) -> Rgba) {
    const BATCH: usize = 1024;
    let count = bytes.len() / 4;
    let mut batch = [[0; N]; BATCH];
    for start in (0..count).step_by(BATCH) {
        let samples = &mut batch[..BATCH.min(count - start)];
        let stored = &bytes[count * (4 - N) + start * N..][..samples.len() * N];
        samples.as_flattened_mut().copy_from_slice(stored);
        for (pixel, sample) in bytes[start * 4..].as_chunks_mut().0.iter_mut().zip(samples) {
            *pixel = to_rgba(*sample);
        }
    }
}
