//! How much picture kitc takes on. Each limit is checked from a header, before any pixel is decoded.

use crate::{AssetError, ErrorKind};

/// The greatest width or height of a source picture.
pub const MAX_SIDE: u16 = 16_384;

/// The most pixels in one source picture: a 64-megapixel photograph.
pub const MAX_PIXELS: usize = 64 << 20;

/// The most images in an animation or an instrument: the formats number them with one byte.
pub const MAX_FRAMES: usize = 256;

/// The most pixels in all images of one object: 256 full screens of the largest display, and more.
pub const MAX_TOTAL_PIXELS: usize = 128 << 20;

pub(crate) fn check_total_pixels(pixels: u64) -> Result<(), AssetError> {
    if pixels <= MAX_TOTAL_PIXELS as u64 {
        return Ok(());
    }
    Err(AssetError::new(
        ErrorKind::TooLarge,
        format!(
            "the images come to {pixels} pixels or more, and the limit is {MAX_TOTAL_PIXELS} in all"
        ),
        "use fewer or smaller images",
    ))
}
