//! What the readers of the file formats share.

use std::fmt::Display;

use image::{ColorType, ImageDecoder, ImageError};

use super::Rgba;
use super::channels::read_channels;
use crate::{AssetError, ErrorKind, Grid, limits};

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
