//! How much picture kitc takes on. Each limit is checked from headers, before any pixel is decoded.

use crate::{AssetError, Size};

/// The greatest width or height of a source picture.
pub const MAX_SIDE: u16 = 16_384;

/// The most pixels in one source picture.
pub const MAX_PIXELS: u64 = 64_000_000;

/// The most images in an animation: the format numbers them with one byte, from 1.
pub const MAX_ANIMATION_FRAMES: usize = 255;

/// The most images in an instrument, the dial included.
pub const MAX_INSTRUMENT_FRAMES: usize = 256;

/// The most pixels in all source pictures of one object. This bounds the time.
pub const MAX_SOURCE_PIXELS: u64 = 1_000_000_000;

/// The most pixels in one object after scaling: 256 screens of 800×480. This bounds the memory.
pub const MAX_STORED_PIXELS: u64 = 100_000_000;

/// The most elements, texts and comments in an SVG file.
pub const MAX_SVG_NODES: u32 = 50_000;

/// The most shapes and groups that are drawn for one SVG file, with all its repeats.
pub const MAX_SVG_SHAPES: usize = 200_000;

/// The most levels of groups, masks and patterns within each other.
pub const MAX_SVG_DEPTH: u32 = 64;

/// The most pictures within one SVG file. Together they may have [`MAX_PIXELS`].
pub const MAX_SVG_PICTURES: usize = 256;

/// The size that a file's header states, if it is within the limits.
pub(crate) fn check_size(width: u32, height: u32) -> Result<Size, AssetError> {
    let pixels = u64::from(width) * u64::from(height);
    if pixels == 0 {
        return Err(AssetError::damaged(format!(
            "the picture is {width}×{height} and so has no pixels"
        )));
    }
    if width.max(height) > MAX_SIDE.into() || pixels > MAX_PIXELS {
        return Err(AssetError::too_large(
            format!(
                "the picture is {width}×{height}, and the limit is {MAX_SIDE} pixels a side and {} megapixels",
                MAX_PIXELS / 1_000_000
            ),
            "scale it down in a picture editor",
        ));
    }
    Ok(Size::new(width as u16, height as u16))
}

pub(crate) fn check_total_pixels(pixels: u64, limit: u64) -> Result<(), AssetError> {
    if pixels <= limit {
        return Ok(());
    }
    Err(AssetError::too_large(
        format!(
            "the images come to more than {} megapixels, which is the limit for one object",
            limit / 1_000_000
        ),
        "use fewer or smaller images",
    ))
}

pub(crate) fn check_frame_count(kind: &str, count: usize, limit: usize) -> Result<(), AssetError> {
    if count <= limit {
        return Ok(());
    }
    Err(AssetError::too_large(
        format!("the {kind} has more than {limit} images, which is all that a display can number"),
        "leave images out, for instance every second one",
    ))
}
