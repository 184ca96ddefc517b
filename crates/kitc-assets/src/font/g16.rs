//! Fonts in the G16 container, one image per code. One-bit fonts are confirmed by the vendor's output.

use super::Font;
use crate::stored::{Frame, G16};
use crate::{AssetError, Bitmap, ErrorKind, Rle};

pub(super) fn encode(font: &Font, rle: Rle) -> Result<Vec<u8>, AssetError> {
    let frame = |code| Some(Frame::new(font.glyph(code)?.pixels.clone(), rle));
    let container = G16 {
        colours: font.colours().clone(),
        first: *font.codes().start(),
        images: font.codes().map(frame).collect(),
    };
    container.encode().map_err(as_bad_font)
}

pub(super) fn decode(stored: &[u8]) -> Result<Font, AssetError> {
    let G16 {
        colours,
        first,
        images,
    } = G16::decode(stored).map_err(as_bad_font)?;
    Font::from_glyphs((first..=u8::MAX).zip(images).filter_map(|(code, frame)| {
        let glyph = Bitmap {
            colours: colours.clone(),
            pixels: frame?.pixels,
        };
        Some((code, glyph))
    }))
}

/// Every fault of a font is reported as `bad-asset`, even a passed limit.
fn as_bad_font(error: AssetError) -> AssetError {
    let kind = ErrorKind::Unsuitable;
    AssetError { kind, ..error }
}
