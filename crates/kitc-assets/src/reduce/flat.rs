//! Areas of one colour, which dithering would turn into a pattern.

use std::collections::HashMap;

use super::dither::InkAndPaper;
use super::{is_rgb565, truncated};
use crate::source::{Rgba, Source, is_opaque, rgb};
use crate::{ColourDepth, Grid, Rgb};

/// Neighbours that differ by no more than this in any channel are steps of a gradient.
const GENTLE_STEP: u8 = 3;
/// A flat colour has so many pixels beside their like, and so many for each gentle step at its edge.
const LEAST_PIXELS: usize = 8;
const PIXELS_PER_STEP: usize = 12;

/// Moves flat areas and their edges to the colours that they get without dithering. Dithering then
/// leaves them alone, as it does every colour that the display has.
pub(crate) fn keep_flat(source: &mut Source, is_all_flat: bool, depth: ColourDepth) {
    let Source::TrueColour(pixels) = source else {
        return;
    };
    let flat = (!is_all_flat).then(|| flat_pixels(pixels));
    let Some(size) = Some(pixels.size()).filter(|size| size.area() > 0) else {
        return;
    };
    for (row, y) in pixels.rows_mut().zip(0..size.height) {
        for (pixel, x) in row.iter_mut().zip(0..size.width) {
            let around = [
                (x, y),
                (x.wrapping_sub(1), y),
                (x + 1, y),
                (x, y.wrapping_sub(1)),
                (x, y + 1),
            ];
            let touches =
                |flat: &Grid<bool>| around.iter().any(|&(x, y)| flat.get(x, y) == Some(true));
            if is_opaque(*pixel) && flat.as_ref().is_none_or(touches) {
                let colour = undithered(*pixel, depth);
                pixel[..3].copy_from_slice(&colour);
            }
        }
    }
}

fn undithered(colour: Rgba, depth: ColourDepth) -> [u8; 3] {
    match depth {
        ColourDepth::One if InkAndPaper::grey(colour)[0] < 128 => [0; 3],
        ColourDepth::One => [255; 3],
        _ => truncated(colour).to_rgb(),
    }
}

/// A band of a gradient is an area of one colour too, but a narrow one with gentle steps all along it.
/// What is transparent counts as flat, since the screen shows there.
fn flat_pixels(pixels: &Grid<Rgba>) -> Grid<bool> {
    let mut counts: HashMap<Rgba, usize> = HashMap::new();
    for run in pixels.rows().flat_map(|row| row.chunk_by(PartialEq::eq)) {
        if run.len() > 1 && is_opaque(run[0]) {
            *counts.entry(run[0]).or_default() += run.len();
        }
    }
    counts.retain(|_, count| *count >= LEAST_PIXELS);
    let across = pixels.rows().flat_map(|row| row.iter().zip(&row[1..]));
    let down = pixels
        .rows()
        .zip(pixels.rows().skip(1))
        .flat_map(|(above, below)| above.iter().zip(below));
    for (one, other) in across.chain(down).filter(|(one, other)| one != other) {
        if one
            .iter()
            .zip(other)
            .all(|(a, b)| a.abs_diff(*b) <= GENTLE_STEP)
        {
            for colour in [one, other] {
                if let Some(count) = counts.get_mut(colour) {
                    *count = count.saturating_sub(PIXELS_PER_STEP);
                }
            }
        }
    }
    let mut last = None;
    pixels.map(|colour| match last {
        Some((known, is_flat)) if known == colour => is_flat,
        _ => {
            last.insert((colour, !is_opaque(colour) || counts.get(&colour) > Some(&0)))
                .1
        }
    })
}

/// Looks for a colour that fills much of a picture and that RGB565 lacks. It reads only a few rows.
#[derive(Default)]
pub(super) struct FlatSurvey {
    rows_seen: usize,
    /// The colour of each stretch of the row last read, if the stretch has only one.
    above: Vec<Option<Rgba>>,
    blocks: usize,
    flat_blocks: HashMap<Rgba, usize>,
}

impl FlatSurvey {
    const BLOCK: usize = 8;
    /// The colour must fill one in so many blocks.
    const SHARE: usize = 8;

    pub fn of(source: &Source) -> Option<Rgb> {
        let mut survey = Self::default();
        source.pixels().rows().for_each(|row| survey.add_row(row));
        survey.widest_colour()
    }

    pub fn add_row(&mut self, row: &[Rgba]) {
        self.rows_seen += 1;
        if self.rows_seen % Self::BLOCK != 1 {
            return;
        }
        let (stretches, _) = row.as_chunks::<{ Self::BLOCK }>();
        self.blocks += self.above.len();
        self.above.resize(stretches.len(), None);
        for (stretch, above) in stretches.iter().zip(&mut self.above) {
            let first = stretch[0];
            let colour = (*stretch == [first; Self::BLOCK]).then_some(first);
            if colour.is_some() && colour == *above && is_opaque(first) && !is_rgb565(first) {
                *self.flat_blocks.entry(first).or_default() += 1;
            }
            *above = colour;
        }
    }

    pub fn widest_colour(self) -> Option<Rgb> {
        let (count, colour) = self
            .flat_blocks
            .into_iter()
            .map(|(colour, count)| (count, colour))
            .max()?;
        (count * Self::SHARE >= self.blocks).then_some(Rgb(rgb(colour)))
    }
}
