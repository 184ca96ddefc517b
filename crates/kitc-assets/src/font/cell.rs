//! Gives glyphs their cells. A display sets cells side by side, so no ink may hang out of one.

use std::ops::Range;

use super::glyphs::{Font, check_glyph_size};
use super::ink::{Bounds, PlacedGlyph, SOLID};
use crate::{AssetError, Bitmap, Colours, Grid, Size};

/// A smooth glyph's edge that is no darker than this does not widen its cell.
const FAINT: u8 = SOLID / 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pitch {
    /// A cell is as wide as its glyph's advance, or as its ink if that is wider.
    Proportional,
    /// Likewise, but nothing is cut off: for bitmaps, in which someone has placed each dot.
    ProportionalWhole,
    /// Equal advances stay equal: slight overhang is cut off, and more widens all cells alike.
    Fixed,
    /// Likewise, but only lines that overhang to meet their neighbours are cut off.
    FixedWhole,
}

/// How the glyphs of one font are set into cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cells {
    pitch: Pitch,
    /// What a fixed pitch grows by.
    widening: i32,
}

impl Cells {
    pub fn new<'a>(glyphs: impl IntoIterator<Item = &'a PlacedGlyph>, pitch: Pitch) -> Self {
        let cells = Self { pitch, widening: 0 };
        if matches!(pitch, Pitch::Proportional | Pitch::ProportionalWhole) {
            return cells;
        }
        let spacing = glyphs.into_iter().filter(|glyph| glyph.advance > 0);
        let widening = spacing.map(|glyph| cells.needed_room(glyph)).max();
        Self {
            widening: widening.unwrap_or(0),
            ..cells
        }
    }

    /// The dots that a glyph needs beyond its advance.
    fn needed_room(self, glyph: &PlacedGlyph) -> i32 {
        let overhang = self.ink_columns(glyph).len() as i32 - glyph.advance;
        let may_be_cut = match self.pitch {
            Pitch::Fixed if glyph.advance > 0 => (glyph.advance / 8).max(1),
            _ => 0,
        };
        if overhang > may_be_cut { overhang } else { 0 }
    }

    fn width(self, glyph: &PlacedGlyph) -> i32 {
        let widening = if glyph.advance > 0 { self.widening } else { 0 };
        glyph.advance + self.needed_room(glyph).max(widening)
    }

    /// Gives all these glyphs the width of the widest.
    pub fn even_out(self, mut glyphs: Vec<&mut PlacedGlyph>) {
        let widths = || glyphs.iter().map(|glyph| self.width(glyph));
        if let Some(widest) = widths().max()
            && widths().min() != Some(widest)
        {
            for glyph in &mut glyphs {
                glyph.advance = widest - self.widening;
            }
        }
    }

    /// The font whose cells have the rows of `line`. A palette has a colour for each shade.
    pub fn font<'a>(
        self,
        glyphs: impl IntoIterator<Item = (u8, &'a PlacedGlyph)>,
        line: Bounds,
        colours: &Colours,
    ) -> Result<Font, AssetError> {
        let darkest = if *colours == Colours::Mono { 1 } else { SOLID };
        let cells = glyphs.into_iter().map(|(code, glyph)| {
            let width = self.width(glyph);
            check_glyph_size(code, width as usize, line.height() as usize)?;
            let left = self.left_edge(glyph, width);
            let size = Size::new(width as u16, line.height() as u16);
            let pixels = Grid::from_fn(size, |x, y| {
                let (x, y) = (left + i32::from(x), line.top - 1 - i32::from(y));
                glyph.ink.level(x, y).min(darkest).into()
            });
            let colours = colours.clone();
            Ok((code, Bitmap { colours, pixels }))
        });
        Font::from_glyphs(cells.collect::<Result<Vec<_>, AssetError>>()?)
    }

    /// The columns that need showing. Lines such as `_` overhang only to meet their neighbours.
    fn ink_columns(self, glyph: &PlacedGlyph) -> Range<i32> {
        let bounds = glyph.ink.bounds();
        // A serif repeats its column too, but not for as long as a line does.
        let reach = match self.pitch {
            Pitch::FixedWhole => (glyph.advance / 3).max(2),
            _ => 2,
        };
        let repeats = |x: i32, inwards: i32| {
            (1..=reach).all(|n| column(glyph, x).eq(column(glyph, x + n * inwards)))
        };
        let is_needless = |x: i32, inwards: i32| match self.pitch {
            Pitch::ProportionalWhole => false,
            _ => repeats(x, inwards) || matches!(column(glyph, x).max(), Some(1..=FAINT)),
        };
        let (mut left, mut right) = (bounds.left, bounds.right);
        if glyph.advance > 0 && bounds.width() > glyph.advance {
            while left < 0 && left < right && is_needless(left, 1) {
                left += 1;
            }
            while right > glyph.advance && left < right && is_needless(right - 1, -1) {
                right -= 1;
            }
        }
        left..right
    }

    /// Where the cell starts: at the glyph's origin, or as near to it as shows the most ink.
    fn left_edge(self, glyph: &PlacedGlyph, width: i32) -> i32 {
        let Range { start, end } = self.ink_columns(glyph);
        if end - start <= width {
            return 0.clamp(end - width, start);
        }
        let ink = |columns: Range<i32>| -> u32 {
            columns.flat_map(|x| column(glyph, x)).map(u32::from).sum()
        };
        let lost = |left: i32| ink(start..left) + ink(left + width..end);
        (start..=end - width)
            .min_by_key(|&left| (lost(left), left.abs()))
            .unwrap_or(start)
    }
}

fn column(glyph: &PlacedGlyph, x: i32) -> impl Iterator<Item = u8> {
    let bounds = glyph.ink.bounds();
    (bounds.bottom..bounds.top).map(move |y| glyph.ink.level(x, y))
}
