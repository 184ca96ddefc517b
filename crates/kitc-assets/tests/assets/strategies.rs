//! Generators of stored objects.
#![allow(clippy::unwrap_used)]

use kitc_assets::stored::{Border, Frame, G16, Instrument, InstrumentImage, Pattern};
use kitc_assets::{Bitmap, Colors, Grid, Rgb565, Rle, Size};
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

fn color() -> impl Strategy<Value = Rgb565> {
    any::<u16>().prop_map(Rgb565)
}

fn palette() -> impl Strategy<Value = Colors> {
    let colors = prop_oneof![vec(color(), 1..=17), vec(color(), 255..=256)];
    (colors, any::<Option<u8>>()).prop_map(|(colors, index)| Colors::Palette {
        transparent: index.map(|index| (usize::from(index) % colors.len()) as u8),
        colors,
    })
}

pub fn colors() -> impl Strategy<Value = Colors> {
    let direct =
        proptest::option::of(color()).prop_map(|transparent| Colors::Direct { transparent });
    prop_oneof![Just(Colors::Mono), palette(), direct]
}

/// Some are wide enough for runs and literals of more than 128.
pub fn size() -> impl Strategy<Value = Size> {
    (prop_oneof![1..20_u16, 250..=255_u16], 1..12_u16).prop_map(|(w, h)| Size::new(w, h))
}

/// Stretches of noise, of one value, and of the transparent value.
pub fn pixels(size: Size, colors: &Colors) -> impl Strategy<Value = Grid<u16>> + use<> {
    let count = colors.palette().map_or(1 << 16, <[_]>::len);
    let key = colors.transparent_value().unwrap_or(0);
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
    colors: impl Strategy<Value = Colors>,
    size: impl Strategy<Value = Size>,
) -> impl Strategy<Value = Bitmap> {
    (colors, size).prop_flat_map(|(colors, size)| {
        pixels(size, &colors).prop_map(move |pixels| Bitmap {
            colors: colors.clone(),
            pixels,
        })
    })
}

fn frame(size: impl Strategy<Value = Size>, colors: Colors) -> impl Strategy<Value = Frame> {
    let pixels = size.prop_flat_map(move |size| pixels(size, &colors));
    (
        pixels,
        0..=Frame::MAX_DELAY,
        prop_oneof![Just(Rle::On), Just(Rle::Off)],
    )
        .prop_map(|(pixels, delay, rle)| Frame { pixels, delay, rle })
}

pub fn g16() -> impl Strategy<Value = G16> {
    colors().prop_flat_map(|colors| {
        let images = vec(
            proptest::option::weighted(0.8, frame(size(), colors.clone())),
            1..4,
        );
        (images, 0..=253_u8).prop_map(move |(images, first)| G16 {
            colors: colors.clone(),
            first,
            images,
        })
    })
}

pub fn instrument() -> impl Strategy<Value = Instrument> {
    let image = (
        0..9_u16,
        0..9_u16,
        frame(size(), Colors::Direct { transparent: None }),
    )
        .prop_map(|(x, y, frame)| InstrumentImage { x, y, frame });
    (
        vec(image, 1..4),
        color(),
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
    palette().prop_flat_map(|colors| {
        let image = || pixels(Border::SIZE, &colors);
        (image(), proptest::option::of(image())).prop_map(move |(normal, pressed)| Border {
            colors: colors.clone(),
            normal,
            pressed,
        })
    })
}
