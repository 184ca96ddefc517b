//! From levels of alpha to a display's two: transparent and opaque.

use super::{Rgba, Source, is_opaque, opaque, rgb};
use crate::{AlphaThreshold, PictureOptions, Rgb};

impl Source {
    pub(super) fn apply_alpha_threshold(&mut self, threshold: AlphaThreshold) {
        apply_threshold(self.colours_mut(), threshold);
    }

    /// BMP and TGA writers often leave an unused alpha channel at zero.
    pub(super) fn ignore_empty_alpha(&mut self) {
        if !self.shows(is_opaque) {
            self.apply_alpha_threshold(AlphaThreshold(0));
        }
    }

    /// Blends what is partly transparent onto the `Matte`, if there is one. With
    /// `AlphaThreshold: 0`, what is fully transparent takes its colour too.
    pub fn apply_matte(&mut self, options: &PictureOptions) {
        let Some(matte) = options.matte else {
            return;
        };
        let fills = options.alpha_threshold == AlphaThreshold(0);
        for colour in self.colours_mut() {
            if colour[3] < 255 && (fills || is_opaque(*colour)) {
                *colour = blend(*colour, matte);
            }
        }
    }

    pub fn strongest_alpha(&self) -> u8 {
        let pixels = self.pixels();
        let alphas = pixels.values().iter().map(|[.., alpha]| *alpha);
        alphas.max().unwrap_or(0)
    }
}

pub(super) fn apply_threshold(colours: &mut [Rgba], AlphaThreshold(threshold): AlphaThreshold) {
    // As whole words, so that the compiler handles several pixels at once.
    for colour in colours {
        let word = u32::from_le_bytes(*colour);
        let alpha = if word >> 24 >= threshold.into() {
            255
        } else {
            0
        };
        *colour = (word & 0xFF_FFFF | alpha << 24).to_le_bytes();
    }
}

pub(crate) fn blend(colour: Rgba, under: Rgb) -> Rgba {
    opaque(Rgb(rgb(colour)).blend(under, colour[3]).0)
}

/// The colour of sums whose red, green and blue are weighted by alpha, out of a total `weight`.
pub(crate) fn weighted_mean([red, green, blue, alpha]: [u64; 4], weight: u64) -> Rgba {
    if alpha == 0 {
        return [0; 4];
    }
    let [red, green, blue] = [red, green, blue].map(|sum| ((sum + alpha / 2) / alpha) as u8);
    [red, green, blue, ((alpha + weight / 2) / weight) as u8]
}

/// What a pixel adds to the sums of [`weighted_mean`].
pub(crate) fn weighted([red, green, blue, alpha]: Rgba, weight: u32) -> [u32; 4] {
    [red, green, blue, 1].map(|level| u32::from(level) * u32::from(alpha) * weight)
}

/// One pixel seen through another.
pub(super) fn over(top: Rgba, under: Rgba) -> Rgba {
    match top[3] {
        0 => under,
        255 => top,
        alpha => {
            let (top, under) = (weighted(top, 255), weighted(under, (255 - alpha).into()));
            weighted_mean(std::array::from_fn(|n| (top[n] + under[n]).into()), 255)
        }
    }
}
