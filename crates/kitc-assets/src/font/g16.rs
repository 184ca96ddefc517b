//! Fonts in the G16 container, one image per code. One-bit fonts are confirmed by the vendor's output.

use super::{Font, FontError};
use crate::stored::{Frame, G16};
use crate::{Bitmap, Rle};

pub(super) fn encode(font: &Font, rle: Rle) -> Result<Vec<u8>, FontError> {
    let frame = |code| Some(Frame::new(font.glyph(code)?.pixels.clone(), rle));
    let container = G16 {
        colors: font.colors().clone(),
        first: *font.codes().start(),
        images: font.codes().map(frame).collect(),
    };
    Ok(container.encode()?)
}

pub(super) fn decode(stored: &[u8]) -> Result<Font, FontError> {
    let G16 {
        colors,
        first,
        images,
    } = G16::decode(stored)?;
    Font::from_glyphs((first..=u8::MAX).zip(images).filter_map(|(code, frame)| {
        let glyph = Bitmap {
            colors: colors.clone(),
            pixels: frame?.pixels,
        };
        Some((code, glyph))
    }))
}
