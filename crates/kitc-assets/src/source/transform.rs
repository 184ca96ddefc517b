//! `MakeTransparent`, `RemoveBorder` and `MaxSize`.

use super::alpha::{apply_threshold, weighted, weighted_mean};
use super::{Rgba, Source, is_opaque, rgb};
use crate::grid::Rect;
use crate::reduce::Nearest;
use crate::{AlphaThreshold, Grid, MakeTransparent, MaxSize, RemoveBorder, Size};

impl Source {
    fn pixel(&self, x: u16, y: u16) -> Option<Rgba> {
        match self {
            Self::Indexed { indices, palette } => Some(palette[usize::from(indices.get(x, y)?)]),
            Self::TrueColour(pixels) | Self::Mixed(pixels) => pixels.get(x, y),
        }
    }

    /// Turns the colour at one of nine places transparent, unless something is transparent already.
    pub fn make_transparent(&mut self, place: MakeTransparent) {
        if place == MakeTransparent::Off || self.has_transparency() {
            return;
        }
        let along = |length: u16, third| [0, length / 2, length.saturating_sub(1)][third];
        let (size, place) = (self.size(), place as usize - 1);
        let key = self.pixel(along(size.width, place % 3), along(size.height, place / 3));
        for colour in self.colours_mut() {
            if Some(*colour) == key {
                colour[3] = 0;
            }
        }
    }

    /// Cuts the margin that `mode` names. A picture that is all margin stays as it is.
    pub fn remove_border(&mut self, mode: RemoveBorder, max_size: MaxSize) {
        let too_large = !self.size().fits_in(max_size.size);
        let margin = match mode {
            RemoveBorder::Plain => self.pixel(0, 0),
            RemoveBorder::PlainIfTooLarge if too_large => self.pixel(0, 0),
            RemoveBorder::Transparent => Some([0; 4]),
            RemoveBorder::TransparentIfTooLarge if too_large => Some([0; 4]),
            _ => None,
        };
        let content = margin.and_then(|margin| {
            let differs = |colour| colour != margin && (is_opaque(colour) || is_opaque(margin));
            self.pixels().bounds(differs)
        });
        if let Some(content) = content.filter(|content| content.size != self.size()) {
            self.crop(content);
        }
    }

    fn crop(&mut self, rect: Rect) {
        match self {
            Self::Indexed { indices, .. } => *indices = indices.crop(rect),
            Self::TrueColour(pixels) | Self::Mixed(pixels) => *pixels = pixels.crop(rect),
        }
    }

    /// Scales the picture. One with a palette keeps it, unless it gets `soft_edges`. Without those,
    /// a pixel is transparent if under half of the area that it covers is opaque.
    pub fn scale(&mut self, scale: Scale, soft_edges: bool) {
        let size = scale.apply(self.size());
        if size == self.size() {
            return;
        }
        let mut scaled = average(&self.pixels(), size);
        if !soft_edges {
            apply_threshold(scaled.values_mut(), AlphaThreshold::default());
        }
        // Only transparent pixels have lost their colour, which is the key that the file chose.
        let key = self.first_transparent_colour();
        for colour in scaled.values_mut() {
            if !is_opaque(*colour) {
                *colour = key.unwrap_or_default();
            }
        }
        let has_soft_edges = soft_edges && self.shows(|[.., alpha]| alpha < 255);
        match self {
            Self::Indexed { .. } if has_soft_edges => *self = Self::Mixed(scaled),
            Self::Indexed { indices, palette } => {
                let clear = palette.iter().position(|colour| !is_opaque(*colour));
                let entries = palette.iter().zip(0..=u8::MAX);
                let entries = entries.filter(|(colour, _)| is_opaque(**colour));
                let mut nearest =
                    Nearest::new(entries.map(|(colour, index)| (index, rgb(*colour))));
                *indices = scaled.map(|colour| match clear {
                    Some(index) if !is_opaque(colour) => index as u8,
                    _ => nearest.find(rgb(colour)).0,
                });
            }
            Self::TrueColour(pixels) | Self::Mixed(pixels) => *pixels = scaled,
        }
    }
}

/// One ratio for all images of an object, so that they still match afterwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub from: Size,
    pub to: Size,
}

impl Scale {
    /// The scale that brings `from` within `max_size`.
    pub fn fitting(from: Size, max_size: MaxSize) -> Self {
        let Size { width, height } = max_size.size;
        let to = if from.fits_in(max_size.size) {
            from
        } else if !max_size.proportional {
            max_size.size
        } else if u32::from(from.width) * u32::from(height)
            > u32::from(from.height) * u32::from(width)
        {
            Size::new(width, scaled(from.height, width, from.width))
        } else {
            Size::new(scaled(from.width, height, from.height), height)
        };
        Self { from, to }
    }

    pub fn apply(self, size: Size) -> Size {
        Size::new(
            scaled(size.width, self.to.width, self.from.width),
            scaled(size.height, self.to.height, self.from.height),
        )
    }
}

/// `length * to / from`, rounded, and at least 1.
fn scaled(length: u16, to: u16, from: u16) -> u16 {
    let from = u32::from(from.max(1));
    let length = (u32::from(length) * u32::from(to) + from / 2) / from;
    length.clamp(1, u16::MAX.into()) as u16
}

/// Each new pixel is the mean of the area that it covers, in which a colour counts by its alpha.
// Whole numbers give the same bytes on every machine, and one row of sums is all the memory needed.
fn average(pixels: &Grid<Rgba>, size: Size) -> Grid<Rgba> {
    let from = pixels.size();
    let columns: Vec<Vec<_>> = (0..size.width)
        .map(|x| overlaps(x, size.width, from.width).collect())
        .collect();
    let mut out = Grid::filled(size, [0; 4]);
    let mut sums = vec![[0_u32; 4]; from.width.into()];
    for (row, y) in out.rows_mut().zip(0..size.height) {
        sums.fill([0; 4]);
        for (source_y, weight) in overlaps(y, size.height, from.height) {
            for (sum, colour) in sums
                .iter_mut()
                .zip(pixels.rows().nth(source_y).unwrap_or_default())
            {
                let added = weighted(*colour, weight);
                *sum = std::array::from_fn(|n| sum[n] + added[n]);
            }
        }
        for (colour, column) in row.iter_mut().zip(&columns) {
            let total = column.iter().fold([0_u64; 4], |total, (x, weight)| {
                std::array::from_fn(|n| total[n] + u64::from(sums[*x][n]) * u64::from(*weight))
            });
            *colour = weighted_mean(total, from.area() as u64);
        }
    }
    out
}

/// The old pixels under new pixel `position`, with weights that add up to `from`.
fn overlaps(position: u16, to: u16, from: u16) -> impl Iterator<Item = (usize, u32)> {
    let (to, from) = (u32::from(to), u32::from(from));
    let start = u32::from(position) * from;
    let end = start + from;
    (start / to..end.div_ceil(to))
        .map(move |old| (old as usize, end.min((old + 1) * to) - start.max(old * to)))
}
