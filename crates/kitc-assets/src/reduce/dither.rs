//! Mapping pixels to a set of colours, with or without dithering.

use super::truncated;
use crate::Grid;
use crate::source::{Rgba, is_opaque, opaque};

/// The colours that a picture can be stored in.
pub(super) trait Target {
    /// The value for a colour when there is no dithering.
    fn plain(&mut self, colour: Rgba) -> u16;
    /// Whether `plain` loses nothing of this colour.
    fn has(&mut self, colour: Rgba) -> bool;
    /// The closest value, and the colour that it shows.
    fn nearest(&mut self, colour: [u8; 3]) -> (u16, [u8; 3]);
}

/// Dithers by Floyd–Steinberg error diffusion.
pub(super) fn map_pixels(pixels: &Grid<Rgba>, target: &mut impl Target, dither: bool) -> Grid<u16> {
    if !dither {
        return pixels.map(|colour| target.plain(colour));
    }
    let mut out = Grid::filled(pixels.size(), 0);
    // The errors of the row above, with a spare column on each side.
    let mut above = vec![[0_i16; 3]; usize::from(pixels.size().width) + 2];
    let mut current = above.clone();
    for (values, colours) in out.rows_mut().zip(pixels.rows()) {
        let mut error = [0; 3];
        let errors = above.windows(3).zip(&mut current[1..]);
        for ((value, colour), (above, slot)) in values.iter_mut().zip(colours).zip(errors) {
            // A colour that the target has takes no error, so lines and flat areas stay clean.
            if !is_opaque(*colour) || target.has(*colour) {
                (*value, error) = (target.plain(*colour), [0; 3]);
            } else {
                let wanted = std::array::from_fn(|n| {
                    let sum = 7 * error[n] + above[0][n] + 5 * above[1][n] + 3 * above[2][n];
                    (i16::from(colour[n]) + ((sum + 8) >> 4)).clamp(0, 255) as u8
                });
                let (nearest, shown) = target.nearest(wanted);
                *value = nearest;
                error = std::array::from_fn(|n| i16::from(wanted[n]) - i16::from(shown[n]));
            }
            *slot = error;
        }
        std::mem::swap(&mut above, &mut current);
    }
    out
}

/// Ordered dithering to RGB565. Between steps this fine it looks as good as error diffusion, is
/// far faster, and does not shimmer in an animation.
pub(super) struct OrderedDither {
    /// What is added to the pixels of four rows.
    offset_rows: [Vec<u32>; 4],
}

impl OrderedDither {
    pub fn new(width: u16) -> Self {
        const BAYER: [[u32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
        let offset_rows = BAYER.map(|row| {
            let offsets = row.map(|level| (level >> 1) << 16 | (level >> 2) << 8 | level >> 1);
            offsets.repeat(usize::from(width).div_ceil(4))
        });
        Self { offset_rows }
    }

    pub fn row(&self, y: usize, colours: &[Rgba]) -> impl Iterator<Item = u16> {
        let offsets = &self.offset_rows[y % 4];
        colours.iter().zip(offsets).map(|(colour, offset)| {
            // Taking off the bits that `Rgb565::to_rgb` repeats puts an exact colour at the very
            // start of its step. So no offset moves it, and no channel overflows.
            let word = u32::from_le_bytes(*colour);
            let repeated = word >> 5 & 0x07_0007 | word >> 6 & 0x0300;
            truncated((word - repeated + offset).to_le_bytes()).0
        })
    }
}

pub(super) fn dither_to_rgb565(pixels: &Grid<Rgba>) -> Grid<u16> {
    let dither = OrderedDither::new(pixels.size().width);
    let mut out = Grid::filled(pixels.size(), 0);
    for (y, (values, colours)) in out.rows_mut().zip(pixels.rows()).enumerate() {
        for (value, dithered) in values.iter_mut().zip(dither.row(y, colours)) {
            *value = dithered;
        }
    }
    out
}

/// 1 for ink and 0 for paper, from pixels that went through [`InkAndPaper::grey`].
pub(super) struct InkAndPaper;

impl InkAndPaper {
    /// The brightness after ITU-R BT.601; transparent is white.
    pub fn grey(colour: Rgba) -> Rgba {
        let [red, green, blue, _] = colour.map(u16::from);
        let level = ((77 * red + 150 * green + 29 * blue + 128) >> 8) as u8;
        opaque([if is_opaque(colour) { level } else { 255 }; 3])
    }
}

impl Target for InkAndPaper {
    fn plain(&mut self, [level, ..]: Rgba) -> u16 {
        (level < 128).into()
    }

    fn has(&mut self, [level, ..]: Rgba) -> bool {
        matches!(level, 0 | 255)
    }

    fn nearest(&mut self, colour: [u8; 3]) -> (u16, [u8; 3]) {
        match self.plain(opaque(colour)) {
            0 => (0, [255; 3]),
            ink => (ink, [0; 3]),
        }
    }
}
