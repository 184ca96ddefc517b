//! Chooses the em size for a font of a given height.
//!
//! Inferred from the two examples in the vendor's manual: it is the largest at which the ink of
//! the selected glyphs fits.

use ttf_parser::GlyphId;

use crate::AssetError;
use crate::font::MAX_GLYPH_SIZE;
use crate::font::ink::{Bounds, PlacedGlyph};
use crate::font::truetype::{Rendering, Typeface};

/// A selection whose design spans this much of the em is never set at more dots per em than the
/// font is high. Arial's ASCII at height 24 has 24 dots per em in the manual; Liberation Sans,
/// whose `$` is shorter, would fit at 25 and run wider than the font that it stands in for.
const FULL_HEIGHT: f64 = 0.95;
/// Hinting moves the top and the bottom of the ink by up to a dot each.
const HINTING_SLACK: f64 = 2.0;
/// Bounds the search when all glyphs are flat, as a lone hyphen is.
const MAX_EM: f64 = 2.0 * MAX_GLYPH_SIZE as f64;

/// The em size, and `glyphs` drawn at it.
pub(super) fn fit(
    face: &Typeface,
    glyphs: &[GlyphId],
    height: u16,
) -> Result<(u16, Vec<PlacedGlyph>), AssetError> {
    let extents = face.design_extents(glyphs);
    let designed = || extents.iter().copied();
    let lowest = designed().min_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
    let highest = designed().max_by(|(_, a), (_, b)| a.1.total_cmp(&b.1));
    let has_outlines = lowest.is_some();
    let strikes = face.strike_sizes();

    let (candidates, mut extremes) = match lowest.zip(highest) {
        Some(((low_glyph, (bottom, _)), (high_glyph, (_, top)))) => {
            let span = top - bottom;
            let mut largest = ((f64::from(height) + HINTING_SLACK) / span).min(MAX_EM) as u16;
            if span >= FULL_HEIGHT {
                largest = largest.min(height);
            }
            ((1..=largest).collect(), vec![low_glyph, high_glyph])
        }
        None if strikes.is_empty() => (vec![height], Vec::new()),
        None => (strikes, Vec::new()),
    };

    let mut least_height = None;
    for &em in candidates.iter().rev() {
        let rasteriser = face.rasteriser(em, Rendering::Windows);
        let draw = |glyphs: &[GlyphId]| {
            glyphs
                .iter()
                .map(|&glyph| rasteriser.draw(glyph))
                .collect::<Result<Vec<_>, _>>()
        };
        // Two glyphs rule out most sizes.
        if ink_height(&draw(&extremes)?) > height.into() {
            continue;
        }
        let drawn = draw(glyphs)?;
        if ink_height(&drawn) <= height.into() {
            return Ok((em, drawn));
        }
        let ink = Bounds::around(&drawn);
        if has_outlines {
            let reaching = |edge: fn(Bounds) -> i32| {
                drawn.iter().position(|g| edge(g.ink.bounds()) == edge(ink))
            };
            let found = [reaching(|b| b.bottom), reaching(|b| b.top)];
            extremes = found.into_iter().flatten().map(|i| glyphs[i]).collect();
        } else {
            least_height = Some(ink.height());
        }
    }
    Err(AssetError::unsuitable(
        format!("the font's glyphs do not fit into a height of {height}"),
        match least_height {
            Some(least) => format!("give a size of {least} or more"),
            None => "give a larger size".to_owned(),
        },
    ))
}

fn ink_height(glyphs: &[PlacedGlyph]) -> i32 {
    Bounds::around(glyphs).height()
}
