//! Recognises pixel fonts: outlines around square dots, which are right at one size and its multiples.

use std::ops::RangeInclusive;

use super::Typeface;
use super::outline::{Outline, Segment};

/// An ordinary face has a curve or a diagonal in nearly all of these.
const SAMPLE: &str = "aegsRSE0238#";
const DESIGN_SIZES: RangeInclusive<u16> = 4..=64;
/// In dots. Editors round coordinates to font units, and some leave a hairline between dots.
const TOLERANCE: f32 = 0.1;

impl Typeface<'_> {
    /// The least em at which the face's dots are the display's, if it is a pixel font.
    pub fn design_size(&self) -> Option<u16> {
        let mut distances = Vec::new();
        for glyph in SAMPLE.chars().filter_map(|c| self.glyph_of(c)) {
            let outline = self.design(glyph)?;
            if !outline.contours().iter().flatten().all(is_upright_or_level) {
                return None;
            }
            distances.extend(from_corner(&outline));
        }
        let units = f32::from(self.tables.units_per_em());
        let is_on_grid = |&em: &u16| {
            let mut dots = distances.iter().map(|d| d * f32::from(em) / units);
            dots.all(|dots| (dots - dots.round()).abs() <= TOLERANCE)
        };
        { DESIGN_SIZES }
            .find(is_on_grid)
            .filter(|_| !distances.is_empty())
    }
}

fn is_upright_or_level(segment: &Segment<f32>) -> bool {
    let (start, points) = (segment.start(), segment.points());
    points.iter().all(|point| point.x == start.x) || points.iter().all(|point| point.y == start.y)
}

/// The coordinates of all edges, counted from the lower left corner. A point in the middle of an
/// edge says nothing of the grid.
fn from_corner(outline: &Outline) -> impl Iterator<Item = f32> {
    let (corner, _) = outline.extent().unwrap_or_default();
    outline.contours().iter().flatten().filter_map(move |edge| {
        let (start, end) = (edge.start(), edge.end());
        match (start.x == end.x, start.y == end.y) {
            (true, false) => Some(start.x - corner.x),
            (false, true) => Some(start.y - corner.y),
            _ => None,
        }
    })
}
