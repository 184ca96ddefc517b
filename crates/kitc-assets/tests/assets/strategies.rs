//! Generators of stored objects.
#![allow(clippy::unwrap_used)]

use kitc_assets::stored::{Border, Frame, G16, Instrument, InstrumentImage, Pattern};
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Rle, Size};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(16),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn colour() -> impl Strategy<Value = Rgb565> {
    any::<u16>().prop_map(Rgb565)
}

fn palette() -> impl Strategy<Value = Colours> {
    let colours = prop_oneof![vec(colour(), 1..=17), vec(colour(), 255..=256)];
    (colours, any::<Option<u8>>()).prop_map(|(colours, index)| Colours::Palette {
        transparent: index.map(|index| (usize::from(index) % colours.len()) as u8),
        colours,
    })
}

pub fn colours() -> impl Strategy<Value = Colours> {
    let direct =
        proptest::option::of(colour()).prop_map(|transparent| Colours::Direct { transparent });
    prop_oneof![Just(Colours::Mono), palette(), direct]
}

/// Some are wide enough for runs and literals of more than 128.
pub fn size() -> impl Strategy<Value = Size> {
    (prop_oneof![1..20_u16, 250..=255_u16], 1..12_u16).prop_map(|(w, h)| Size::new(w, h))
}

/// Stretches of noise, of one value, and of the transparent value.
pub fn pixels(size: Size, colours: &Colours) -> impl Strategy<Value = Grid<u16>> + use<> {
    let count = colours.palette().map_or(1 << 16, <[_]>::len);
    let key = colours.transparent_value().unwrap_or(0);
    let length = prop_oneof![1..4_usize, 120..300_usize];
    vec((length, any::<u16>(), 0..3), 1..8).prop_map(move |stretches| {
        let values = stretches.iter().flat_map(|&(length, seed, kind)| {
            (0..length).map(move |n| match kind {
                0 => key,
                1 => (usize::from(seed) % count) as u16,
                _ => ((usize::from(seed) + n * n * 40_503 / 7) % count) as u16,
            })
        });
        Grid::new(size, values.cycle().take(size.area()).collect()).unwrap()
    })
}

pub fn bitmap(
    colours: impl Strategy<Value = Colours>,
    size: impl Strategy<Value = Size>,
) -> impl Strategy<Value = Bitmap> {
    (colours, size).prop_flat_map(|(colours, size)| {
        pixels(size, &colours).prop_map(move |pixels| Bitmap {
            colours: colours.clone(),
            pixels,
        })
    })
}

fn frame(size: impl Strategy<Value = Size>, colours: Colours) -> impl Strategy<Value = Frame> {
    let pixels = size.prop_flat_map(move |size| pixels(size, &colours));
    (
        pixels,
        0..=Frame::MAX_DELAY,
        prop_oneof![Just(Rle::On), Just(Rle::Off)],
    )
        .prop_map(|(pixels, delay, rle)| Frame { pixels, delay, rle })
}

pub fn g16() -> impl Strategy<Value = G16> {
    colours().prop_flat_map(|colours| {
        let images = vec(
            proptest::option::weighted(0.8, frame(size(), colours.clone())),
            1..4,
        );
        (images, 0..=253_u8).prop_map(move |(images, first)| G16 {
            colours: colours.clone(),
            first,
            images,
        })
    })
}

pub fn instrument() -> impl Strategy<Value = Instrument> {
    let image = (
        0..9_u16,
        0..9_u16,
        frame(size(), Colours::Direct { transparent: None }),
    )
        .prop_map(|(x, y, frame)| InstrumentImage { x, y, frame });
    (
        vec(image, 1..4),
        colour(),
        any::<(bool, [u16; 2], [i16; 2], [i16; 2])>(),
    )
        .prop_map(
            |(images, key, (transparent, center, angles, reach))| Instrument {
                size: images[0].frame.pixels.size(),
                key,
                transparent,
                center,
                angles,
                reach,
                images,
            },
        )
}

pub fn pattern() -> impl Strategy<Value = Pattern> {
    bitmap(palette(), Just(Pattern::SIZE)).prop_map(|bitmap| Pattern { bitmap })
}

pub fn border() -> impl Strategy<Value = Border> {
    palette().prop_flat_map(|colours| {
        let image = || pixels(Border::SIZE, &colours);
        (image(), proptest::option::of(image())).prop_map(move |(normal, pressed)| Border {
            colours: colours.clone(),
            normal,
            pressed,
        })
    })
}
