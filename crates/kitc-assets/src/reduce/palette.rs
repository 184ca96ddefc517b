//! One palette for all images of an object.

use super::dither::{Target, map_pixels};
use super::{Reduced, first_transparent_colour, is_dithered, quantize, truncated};
use crate::source::{Rgba, Source, is_opaque, opaque, rgb};
use crate::{Colours, Dithering, Rgb565};

/// The sources' own palette, or else just the colours that they use, if `capacity` holds them.
pub(super) fn keep(sources: &[Source], capacity: usize) -> Option<Reduced> {
    shared(sources, capacity).or_else(|| {
        let histogram = Histogram::of(sources);
        (histogram.colours.len() <= histogram.room(capacity))
            .then(|| map_to(sources, &histogram.colours, histogram.key, Dithering::Off))
    })
}

/// A new palette for sources that have more colours than `capacity`.
pub(super) fn choose(sources: &[Source], capacity: usize, dithering: Dithering) -> Reduced {
    let histogram = Histogram::of(sources);
    let weighted = histogram
        .colours
        .iter()
        .map(|colour| (*colour, histogram.count(*colour)));
    let colours = quantize::best_colours(weighted, histogram.room(capacity));
    Reduced {
        lost_colours: true,
        ..map_to(sources, &colours, histogram.key, dithering)
    }
}

/// Keeps every index, if each source's palette is the start of the longest one.
fn shared(sources: &[Source], capacity: usize) -> Option<Reduced> {
    let palettes: Vec<_> = sources.iter().map(Source::palette).collect::<Option<_>>()?;
    let longest = palettes.iter().max_by_key(|palette| palette.len())?;
    let agrees = |palette: &&[Rgba]| {
        palette
            .iter()
            .zip(*longest)
            .all(|(a, b)| rgb(*a) == rgb(*b))
    };
    if longest.len() > capacity || !palettes.iter().all(agrees) {
        return None;
    }
    let transparent = palettes
        .iter()
        .find_map(|palette| palette.iter().position(|colour| !is_opaque(*colour)))
        .map(|index| index as u8);
    let mut images = Vec::new();
    for source in sources {
        let Source::Indexed { indices, palette } = source else {
            return None;
        };
        let is_shown = |index: u8| is_opaque(palette[usize::from(index)]);
        if transparent.is_some_and(|key| indices.values().contains(&key) && is_shown(key)) {
            return None;
        }
        images.push(indices.map(|index| match transparent {
            Some(key) if !is_shown(index) => key.into(),
            _ => index.into(),
        }));
    }
    Some(Reduced {
        colours: Colours::Palette {
            colours: longest.iter().copied().map(truncated).collect(),
            transparent,
        },
        images,
        lost_colours: false,
        dithered_flat: None,
    })
}

/// The colours that some pictures use.
struct Histogram {
    /// The opaque ones: in the order of the palettes, then as they appear.
    colours: Vec<Rgb565>,
    counts: Vec<u32>,
    key: Option<Rgb565>,
}

impl Histogram {
    fn of(sources: &[Source]) -> Self {
        let mut counts = vec![0; 1 << 16];
        let mut appearing = Vec::new();
        for source in sources {
            for colour in source.pixels().values().iter().filter(|c| is_opaque(**c)) {
                let colour = truncated(*colour);
                if counts[usize::from(colour.0)] == 0 {
                    appearing.push(colour);
                }
                counts[usize::from(colour.0)] += 1;
            }
        }
        let entries = sources.iter().filter_map(Source::palette).flatten();
        let mut unlisted: Vec<_> = counts.iter().map(|count| *count > 0).collect();
        let colours = entries
            .map(|colour| truncated(*colour))
            .chain(appearing)
            .filter(|colour| std::mem::take(&mut unlisted[usize::from(colour.0)]))
            .collect();
        Self {
            colours,
            counts,
            key: first_transparent_colour(sources),
        }
    }

    fn count(&self, colour: Rgb565) -> u32 {
        self.counts[usize::from(colour.0)]
    }

    /// How many opaque colours a palette holds.
    fn room(&self, capacity: usize) -> usize {
        capacity - usize::from(self.key.is_some())
    }
}

/// Transparent pixels get an entry of their own after `colours`.
fn map_to(
    sources: &[Source],
    colours: &[Rgb565],
    key: Option<Rgb565>,
    dithering: Dithering,
) -> Reduced {
    let entries = (0..=u8::MAX).zip(colours.iter().map(|colour| colour.to_rgb()));
    let mut target = PaletteTarget {
        nearest: Nearest::new(entries),
        transparent: colours.len() as u16,
    };
    let convert = |source: &Source| {
        let dither = is_dithered(source, dithering);
        map_pixels(&source.pixels(), &mut target, dither)
    };
    Reduced {
        images: sources.iter().map(convert).collect(),
        colours: Colours::Palette {
            colours: colours.iter().copied().chain(key).collect(),
            transparent: key.map(|_| colours.len() as u8),
        },
        lost_colours: false,
        dithered_flat: None,
    }
}

struct PaletteTarget {
    nearest: Nearest,
    transparent: u16,
}

impl Target for PaletteTarget {
    fn plain(&mut self, colour: Rgba) -> u16 {
        if is_opaque(colour) {
            self.nearest(rgb(colour)).0
        } else {
            self.transparent
        }
    }

    fn has(&mut self, colour: Rgba) -> bool {
        self.nearest(rgb(colour)).1 == truncated(colour).to_rgb()
    }

    fn nearest(&mut self, colour: [u8; 3]) -> (u16, [u8; 3]) {
        let (index, shown) = self.nearest.find(colour);
        (index.into(), shown)
    }
}

/// Finds the closest palette entry, searching once per RGB565 colour.
pub(crate) struct Nearest {
    entries: Vec<(u8, [u8; 3])>,
    /// By RGB565 colour: a position in `entries` plus 1, or 0.
    found: Vec<u16>,
}

impl Nearest {
    /// From palette indices with their colours.
    pub fn new(entries: impl Iterator<Item = (u8, [u8; 3])>) -> Self {
        Self {
            entries: entries.collect(),
            found: vec![0; 1 << 16],
        }
    }

    pub fn find(&mut self, colour: [u8; 3]) -> (u8, [u8; 3]) {
        let cell = truncated(opaque(colour));
        let found = &mut self.found[usize::from(cell.0)];
        if *found == 0 {
            let distances = self.entries.iter().map(|(_, entry)| {
                quantize::distance(Rgb565::from_rgb(*entry).to_rgb(), cell.to_rgb())
            });
            *found = distances.zip(1..).min().map_or(1, |(_, position)| position);
        }
        let entry = self.entries.get(usize::from(*found) - 1);
        entry.copied().unwrap_or_default()
    }
}
