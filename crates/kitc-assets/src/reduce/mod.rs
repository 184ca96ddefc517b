//! From the colours of source pictures to colours that a display has.
//!
//! The vendor's dithering and palette reduction are unknown; these are kitc's own.

mod dither;
mod flat;
mod palette;
mod quantize;
mod rows;

use dither::{InkAndPaper, dither_to_rgb565, map_pixels};
use flat::FlatSurvey;
pub(crate) use flat::keep_flat;
pub(crate) use palette::Nearest;
pub(crate) use rows::reduce_by_rows;

use crate::source::{Rgba, Source, is_opaque, rgb};
use crate::{ColourDepth, Colours, Dithering, Grid, Rgb, Rgb565};

/// The transparent colour that the vendor's compiler gives instruments.
pub(crate) const KEY: Rgb565 = Rgb565(0xAFCB);

/// Images that share their colours.
pub(crate) struct Reduced {
    pub colours: Colours,
    pub images: Vec<Grid<u16>>,
    /// Whether colours were given up that RGB565 could have shown.
    pub lost_colours: bool,
    /// A colour that filled much of the first image, and is now a pattern.
    pub dithered_flat: Option<Rgb>,
}

/// Keeps the sources' palette where `depth` allows it.
pub(crate) fn reduce(sources: &[Source], depth: ColourDepth, dithering: Dithering) -> Reduced {
    if depth == ColourDepth::One || sources.iter().all(Source::is_monochrome) {
        return to_mono(sources, dithering);
    }
    if depth != ColourDepth::Sixteen {
        let capacity = 1 << depth as u8;
        return palette::keep(sources, capacity)
            .unwrap_or_else(|| palette::choose(sources, capacity, dithering));
    }
    let needs_hicolour = |source: &Source| {
        source.is_true_colour()
            || is_dithered(source, dithering) && source.shows(|c| is_opaque(c) && !is_rgb565(c))
    };
    let kept = (!sources.iter().any(needs_hicolour)).then(|| palette::keep(sources, 256));
    kept.flatten()
        .unwrap_or_else(|| to_hicolour(sources, dithering))
}

/// Dark pixels are ink; light and transparent ones are paper.
fn to_mono(sources: &[Source], dithering: Dithering) -> Reduced {
    let convert = |source: &Source| {
        let greys = source.pixels().map(InkAndPaper::grey);
        map_pixels(&greys, &mut InkAndPaper, is_dithered(source, dithering))
    };
    Reduced {
        colours: Colours::Mono,
        images: sources.iter().map(convert).collect(),
        lost_colours: !sources.iter().all(is_black_and_white),
        dithered_flat: None,
    }
}

/// Whether one bit would leave no ink of this image, or a mere sprinkling.
pub(crate) fn is_paper(source: &Source, dithering: Dithering) -> bool {
    let lightest_ink = if is_dithered(source, dithering) {
        223
    } else {
        127
    };
    !source.shows(|colour| InkAndPaper::grey(colour)[0] <= lightest_ink)
}

pub(crate) fn is_black_and_white(source: &Source) -> bool {
    !source.shows(|colour| is_opaque(colour) && !matches!(rgb(colour), [0, 0, 0] | [255, 255, 255]))
}

fn to_hicolour(sources: &[Source], dithering: Dithering) -> Reduced {
    let convert = |source: &Source| {
        if is_dithered(source, dithering) {
            dither_to_rgb565(&source.pixels())
        } else {
            source.pixels().map(|colour| truncated(colour).0)
        }
    };
    let mut images: Vec<_> = sources.iter().map(convert).collect();
    let transparent = choose_key(sources, &images);
    if let Some(key) = transparent {
        for (image, source) in images.iter_mut().zip(sources) {
            for (value, colour) in image.values_mut().iter_mut().zip(source.pixels().values()) {
                *value = keyed(*value, is_opaque(*colour), key);
            }
        }
    }
    Reduced {
        colours: Colours::Direct { transparent },
        images,
        lost_colours: false,
        dithered_flat: sources
            .first()
            .filter(|first| is_dithered(first, dithering))
            .and_then(FlatSurvey::of),
    }
}

/// A colour for the transparent pixels that no opaque one has: their own if possible.
fn choose_key(sources: &[Source], images: &[Grid<u16>]) -> Option<Rgb565> {
    let own = first_transparent_colour(sources)?;
    let mut used = vec![false; 1 << 16];
    for (image, source) in images.iter().zip(sources) {
        for (value, colour) in image.values().iter().zip(source.pixels().values()) {
            used[usize::from(*value)] |= is_opaque(*colour);
        }
    }
    let mut candidates = [own.0, KEY.0].into_iter().chain(0..=u16::MAX);
    let free = candidates.find(|value| !used[usize::from(*value)]);
    Some(free.map_or(KEY, Rgb565))
}

fn first_transparent_colour(sources: &[Source]) -> Option<Rgb565> {
    let colour = sources.iter().find_map(Source::first_transparent_colour);
    colour.map(truncated)
}

/// The value to store under `key`. An opaque pixel of that colour moves by one step of blue.
pub(crate) fn keyed(value: u16, opaque: bool, key: Rgb565) -> u16 {
    if opaque {
        value ^ u16::from(value == key.0)
    } else {
        key.0
    }
}

pub(crate) fn truncated(colour: Rgba) -> Rgb565 {
    // As one word, so that the compiler handles several pixels at once.
    let word = u32::from_le_bytes(colour);
    Rgb565((word << 8 & 0xF800 | word >> 5 & 0x07E0 | word >> 19 & 0x001F) as u16)
}

fn is_rgb565(colour: Rgba) -> bool {
    truncated(colour).to_rgb() == rgb(colour)
}

fn is_dithered(source: &Source, dithering: Dithering) -> bool {
    dithers(dithering, source.is_true_colour())
}

fn dithers(dithering: Dithering, is_true_colour: bool) -> bool {
    match dithering {
        Dithering::Off => false,
        Dithering::TrueColour => is_true_colour,
        Dithering::Palette => !is_true_colour,
        Dithering::All => true,
    }
}
