//! Bitmaps that a font's designer drew for particular sizes. They beat any outline at that size.

use skrifa::FontRef;
use skrifa::bitmap::{BitmapFormat, BitmapStrike, BitmapStrikes};
use ttf_parser::{GlyphId, RasterImageFormat};

use crate::font::ink::{Bounds, Ink, PlacedGlyph};

fn strikes<'a>(font: &FontRef<'a>) -> impl Iterator<Item = BitmapStrike<'a>> {
    BitmapStrikes::with_format(font, BitmapFormat::Ebdt)
        .into_iter()
        .flat_map(|strikes| strikes.iter())
}

pub(super) fn sizes(font: &FontRef) -> Vec<u16> {
    let mut sizes: Vec<u16> = strikes(font).map(|strike| strike.ppem() as u16).collect();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// The one-bit image of `glyph` at exactly `em` dots per em, if the font has one.
pub(super) fn glyph(
    tables: &ttf_parser::Face,
    font: &FontRef,
    glyph: GlyphId,
    em: u16,
) -> Option<PlacedGlyph> {
    // ttf-parser skips the bitmap's own advance, and cannot tell an absent glyph from the next one.
    let advance = strikes(font)
        .filter(|strike| strike.ppem() == f32::from(em))
        .find_map(|strike| strike.get(glyph.0.into())?.advance)?;
    let image = tables
        .glyph_raster_image(glyph, em)
        .filter(|image| image.pixels_per_em == em)?;
    let bits_per_row = match image.format {
        RasterImageFormat::BitmapMono => usize::from(image.width).next_multiple_of(8),
        RasterImageFormat::BitmapMonoPacked => usize::from(image.width),
        _ => return None,
    };
    let bounds = Bounds::sized(image.x.into(), image.y.into(), image.width, image.height);
    Some(PlacedGlyph {
        ink: Ink::from_bits(bounds, image.data, bits_per_row),
        advance: advance as i32,
    })
}
