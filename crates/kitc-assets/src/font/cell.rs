//! Gives glyphs their cells. A display sets cells side by side, so no ink may hang out of one.

use std::collections::BTreeMap;
use std::ops::Range;

use super::glyphs::{Font, check_glyph_size};
use super::ink::PlacedGlyph;
use crate::{AssetError, Bitmap, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pitch {
    /// A cell is as wide as its glyph's advance, or as its ink if that is wider.
    Proportional,
    /// Equal advances stay equal: slight overhang is cut off, and more widens all cells alike.
    Fixed,
    /// Likewise, but nothing is cut off: for bitmaps, in which someone has placed each dot.
    FixedWhole,
}

/// The font whose cells reach `height` rows down from `top`.
pub(super) fn font_of(
    glyphs: &BTreeMap<u8, PlacedGlyph>,
    top: i32,
    height: u16,
    pitch: Pitch,
) -> Result<Font, AssetError> {
    let overhang = |glyph: &PlacedGlyph| ink_columns(glyph).len() as i32 - glyph.advance;
    let may_be_cut = |glyph: &PlacedGlyph| match pitch {
        Pitch::FixedWhole => 0,
        _ => (glyph.advance / 8).max(1),
    };
    let widening = glyphs
        .values()
        .filter(|glyph| glyph.advance > 0 && overhang(glyph) > may_be_cut(glyph))
        .map(overhang)
        .max()
        .unwrap_or(0);

    let cells = glyphs.iter().map(|(&code, glyph)| {
        let width = match pitch {
            Pitch::Fixed | Pitch::FixedWhole if glyph.advance > 0 => glyph.advance + widening,
            _ => glyph.advance + overhang(glyph).max(0),
        };
        check_glyph_size(code, width as usize, height.into())?;
        let left = left_edge(glyph, width);
        let is_ink = |x, y| glyph.ink.get(left + i32::from(x), top - 1 - i32::from(y));
        Ok((code, Bitmap::mono(Size::new(width as u16, height), is_ink)))
    });
    Font::from_glyphs(cells.collect::<Result<Vec<_>, AssetError>>()?)
}

fn column(glyph: &PlacedGlyph, x: i32) -> impl Iterator<Item = bool> {
    let bounds = glyph.ink.bounds();
    (bounds.bottom..bounds.top).map(move |y| glyph.ink.get(x, y))
}

/// The columns that need showing. Lines such as `_` overhang only to meet their neighbours.
fn ink_columns(glyph: &PlacedGlyph) -> Range<i32> {
    let bounds = glyph.ink.bounds();
    let repeats =
        |x: i32, inwards: i32| (1..=2).all(|n| column(glyph, x).eq(column(glyph, x + n * inwards)));
    let (mut left, mut right) = (bounds.left, bounds.right);
    if glyph.advance > 0 && bounds.width() > glyph.advance {
        while left < 0 && left < right && repeats(left, 1) {
            left += 1;
        }
        while right > glyph.advance && left < right && repeats(right - 1, -1) {
            right -= 1;
        }
    }
    left..right
}

/// Where the cell starts: at the glyph's origin, or as near to it as shows the most ink.
fn left_edge(glyph: &PlacedGlyph, width: i32) -> i32 {
    let Range { start, end } = ink_columns(glyph);
    if end - start <= width {
        return 0.clamp(end - width, start);
    }
    let dots = |columns: Range<i32>| {
        columns
            .flat_map(|x| column(glyph, x))
            .filter(|&dot| dot)
            .count()
    };
    let lost = |left: i32| dots(start..left) + dots(left + width..end);
    (start..=end - width)
        .min_by_key(|&left| (lost(left), left.abs()))
        .unwrap_or(start)
}
