//! From a decoder's samples of one to four bytes to RGBA pixels.

use super::Rgba;
use crate::{AssetError, Grid, Size};

const OPAQUE: u32 = 0xFF << 24;

/// Has `fill` write grey, grey and alpha, RGB or RGBA: one to four bytes per pixel.
pub(super) fn read_channels(
    size: Size,
    channels: usize,
    fill: impl FnOnce(&mut [u8]) -> Result<(), AssetError>,
) -> Result<Grid<Rgba>, AssetError> {
    // The samples go to the end of the pixels' own memory, and spread from there.
    let mut pixels = Grid::filled(size, [0; 4]);
    fill(&mut pixels.values_mut().as_flattened_mut()[size.area() * (4 - channels)..])?;
    if channels < 4 {
        spread(pixels.values_mut(), channels);
    }
    Ok(pixels)
}

/// Widens the samples at the end of `pixels` to fill it.
fn spread(pixels: &mut [Rgba], channels: usize) {
    const BATCH: usize = 1024;
    let count = pixels.len();
    let mut batch = [0; BATCH * 4];
    for start in (0..count).step_by(BATCH) {
        let end = count.min(start + BATCH);
        let samples = &mut batch[..(end - start) * channels];
        let stored = &pixels.as_flattened()[count * (4 - channels) + start * channels..];
        samples.copy_from_slice(&stored[..samples.len()]);
        widen(samples, channels, &mut pixels[start..end]);
    }
}

/// Fills `pixels` from as many samples of grey, grey and alpha, RGB or RGBA.
pub(super) fn widen(samples: &[u8], channels: usize, pixels: &mut [Rgba]) {
    let grey = |level: u8, alpha: u8| (u32::from(level) * 0x01_0101) | u32::from(alpha) << 24;
    match channels {
        1 => widen_each(samples, pixels, |[level]| grey(level, 255)),
        2 => widen_each(samples, pixels, |[level, alpha]| grey(level, alpha)),
        3 => widen_triples(samples, pixels, |word| word | OPAQUE),
        _ => widen_each(samples, pixels, u32::from_le_bytes),
    }
}

pub(super) fn widen_bgr(samples: &[u8], pixels: &mut [Rgba]) {
    widen_triples(samples, pixels, |word| word.swap_bytes() >> 8 | OPAQUE);
}

fn widen_each<const N: usize>(samples: &[u8], pixels: &mut [Rgba], word: impl Fn([u8; N]) -> u32) {
    for (pixel, sample) in pixels.iter_mut().zip(samples.as_chunks().0) {
        *pixel = word(*sample).to_le_bytes();
    }
}

/// `to_rgba` gets each sample in the low three bytes of a word, since loading words is far quicker.
fn widen_triples(samples: &[u8], pixels: &mut [Rgba], to_rgba: impl Fn(u32) -> u32) {
    let Some((last, others)) = pixels.split_last_mut() else {
        return;
    };
    let word = |bytes: &[u8]| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
    for (pixel, bytes) in others.iter_mut().zip(samples.windows(4).step_by(3)) {
        *pixel = to_rgba(word(bytes)).to_le_bytes();
    }
    if let Some(&[first, second, third, ..]) = samples.get(others.len() * 3..) {
        *last = to_rgba(word(&[first, second, third, 0])).to_le_bytes();
    }
}
