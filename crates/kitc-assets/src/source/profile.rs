//! Colour profiles and CMYK, converted to sRGB, which the panels are taken to show.

use std::sync::Arc;

use moxcms::{ColorProfile, DataColorSpace, Layout, Transform8BitExecutor, TransformOptions};

use super::{Rgba, Source, opaque};

/// The many sRGB profiles differ by up to this, and count as no profile.
const TOLERANCE: u8 = 3;

/// The look of each mix of full inks on coated paper. Bits 0 to 3 of the index are cyan, magenta,
/// yellow and black. Measured through the SWOP profile that Ghostscript uses by default.
const PRINTED: [[u8; 3]; 16] = [
    [255, 255, 255],
    [0, 175, 239],
    [236, 20, 141],
    [52, 55, 148],
    [255, 242, 0],
    [0, 167, 84],
    [237, 39, 45],
    [60, 60, 63],
    [43, 41, 42],
    [0, 30, 44],
    [43, 0, 15],
    [6, 0, 24],
    [37, 37, 3],
    [0, 33, 11],
    [43, 1, 0],
    [0, 0, 0],
];

/// A conversion to sRGB.
pub(super) struct Profile {
    transform: Arc<Transform8BitExecutor>,
    /// How many bytes of a pixel it reads.
    channels: usize,
}

impl Profile {
    /// `None` if the profile is sRGB or is unusable, in which case viewers take it for sRGB too.
    pub fn of_screen(icc: &[u8]) -> Option<Self> {
        let profile = ColorProfile::new_from_slice(icc).ok()?;
        let profile = match profile.color_space {
            DataColorSpace::Rgb => Self::new(&profile, Layout::Rgb)?,
            DataColorSpace::Gray => Self::new(&profile, Layout::Gray)?,
            _ => return None,
        };
        profile.changes_colours().then_some(profile)
    }

    fn of_print(icc: &[u8]) -> Option<Self> {
        let profile = ColorProfile::new_from_slice(icc).ok()?;
        // The crate has one layout for all pixels of four channels.
        (profile.color_space == DataColorSpace::Cmyk).then(|| Self::new(&profile, Layout::Rgba))?
    }

    fn new(profile: &ColorProfile, layout: Layout) -> Option<Self> {
        let (srgb, options) = (ColorProfile::new_srgb(), TransformOptions::default());
        let transform = profile.create_transform_8bit(layout, &srgb, Layout::Rgb, options);
        Some(Self {
            transform: transform.ok()?,
            channels: layout.channels(),
        })
    }

    fn changes_colours(&self) -> bool {
        let samples = match self.channels {
            1 => [[48; 3], [96; 3], [160; 3], [224; 3]],
            _ => [[96; 3], [208, 64, 64], [64, 208, 64], [64, 64, 208]],
        };
        let before = samples.map(opaque);
        let mut after = before;
        self.convert(&mut after);
        let mut levels = before.as_flattened().iter().zip(after.as_flattened());
        levels.any(|(old, new)| old.abs_diff(*new) > TOLERANCE)
    }

    pub fn apply(&self, source: &mut Source) {
        // Black and white stand for ink and paper, and a grey profile cannot describe colours.
        let is_coloured = |[red, green, blue, _]: Rgba| red != green || green != blue;
        if !(source.is_monochrome() || self.channels == 1 && source.shows(is_coloured)) {
            self.convert(source.colours_mut());
        }
    }

    /// Leaves the fourth byte of each pixel as it is.
    fn convert(&self, pixels: &mut [Rgba]) {
        for batch in pixels.chunks_mut(4096) {
            let samples = batch.iter().flat_map(|pixel| &pixel[..self.channels]);
            let samples: Vec<u8> = samples.copied().collect();
            let mut converted = vec![[0; 3]; batch.len()];
            if self
                .transform
                .transform(&samples, converted.as_flattened_mut())
                .is_ok()
            {
                for (pixel, colour) in batch.iter_mut().zip(converted) {
                    pixel[..3].copy_from_slice(&colour);
                }
            }
        }
    }
}

/// Turns amounts of cyan, magenta, yellow and black into opaque colours.
pub(super) fn from_cmyk(pixels: &mut [[u8; 4]], icc: Option<&[u8]>) {
    match icc.and_then(Profile::of_print) {
        Some(profile) => {
            profile.convert(pixels);
            pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
        }
        None => pixels.iter_mut().for_each(|pixel| *pixel = printed(*pixel)),
    }
}

/// Interpolates between the mixes of full inks, one ink after the other.
fn printed(inks: [u8; 4]) -> Rgba {
    let mut mixes = PRINTED.map(|colour| colour.map(|level| u32::from(level) << 8));
    for (ink, amount) in inks.map(u32::from).into_iter().enumerate() {
        for index in 0..8 >> ink {
            let (without, with) = (mixes[index * 2], mixes[index * 2 + 1]);
            mixes[index] =
                std::array::from_fn(|n| (without[n] * (255 - amount) + with[n] * amount) / 255);
        }
    }
    opaque(mixes[0].map(|level| ((level + 128) >> 8) as u8))
}
