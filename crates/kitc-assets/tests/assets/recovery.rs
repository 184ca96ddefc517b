//! Stored objects back to files, and those to the same bytes again.
#![allow(clippy::unwrap_used)]

use kitc_assets::convert::{self, Input};
use kitc_assets::recover::{self, Recovered};
use kitc_assets::stored::MonoFormat;
use kitc_assets::{Colours, MakeTransparent, PictureFormat, Rle};
use proptest::prelude::*;

use crate::picture_files::*;
use crate::strategies::{self, seeded};

fn files(recovered: &Recovered) -> Vec<Input<'_>> {
    recovered
        .files
        .iter()
        .map(|file| named(&file.suffix, &file.bytes))
        .collect()
}

fn suffixes(recovered: &Recovered) -> Vec<&str> {
    recovered.files.iter().map(|file| &*file.suffix).collect()
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn any_g16_comes_back(object in strategies::g16()) {
        let stored = object.encode()?;
        let button = recover::button(&stored, &defaults())?;
        prop_assert_eq!(&convert::button(&files(&button), &button.options)?.bytes, &stored);
        let animation = recover::animation(&stored, &defaults())?;
        prop_assert_eq!(convert::animation(&files(&animation), &animation.options)?.bytes, stored);
    }

    #[test]
    fn any_instrument_comes_back(object in strategies::instrument()) {
        let stored = object.encode()?;
        let recovered = recover::instrument(&stored, &defaults())?;
        prop_assert_eq!(convert::instrument(&files(&recovered), &recovered.options)?.bytes, stored);
    }

    #[test]
    fn patterns_and_borders_come_back_as_png(pattern in strategies::pattern(), border in strategies::border()) {
        let recovered = recover::pattern(&pattern.encode()?, &defaults())?;
        prop_assert_eq!(suffixes(&recovered), [".png"]);
        prop_assert_eq!(convert::pattern(&files(&recovered), &defaults())?.bytes, pattern.encode()?);
        let recovered = recover::border(&border.encode()?, &defaults())?;
        prop_assert_eq!(suffixes(&recovered)[0], ".png");
        prop_assert_eq!(convert::border(&files(&recovered), &defaults())?.bytes, border.encode()?);
    }

    #[test]
    fn monochrome_pairs_come_back_as_png(bitmap in strategies::bitmap(Just(Colours::Mono), strategies::size())) {
        let stored = MonoFormat::Blv.encode(&bitmap)?.repeat(2);
        let recovered = recover::picture(&stored, PictureFormat::Blv, &defaults())?;
        prop_assert_eq!(suffixes(&recovered), [".png", "_pressed.png"]);
    }

    #[test]
    fn exported_files_look_the_same_to_another_decoder(bitmap in strategies::bitmap(strategies::colours(), strategies::size())) {
        let expected = bitmap.to_rgba();
        let png = image::load_from_memory(&bitmap.to_png()?)?.to_rgba8();
        prop_assert_eq!(&png.into_raw()[..], expected.values().as_flattened());
        let bmp = image::load_from_memory(&bitmap.to_bmp()?)?.to_rgb8();
        prop_assert_eq!(bmp.into_raw(), rgb_table(expected.values()));
    }

    #[test]
    fn what_kitc_made_comes_back_as_png(bitmap in strategies::bitmap(strategies::colours(), strategies::size())) {
        let stored = to_g16(&bitmap.to_png()?, &defaults())?.bytes;
        prop_assert_eq!(look(&to_bitmap(&stored, &defaults())), look(&bitmap));
        let recovered = recover::picture(&stored, PictureFormat::G16, &defaults())?;
        prop_assert_eq!(suffixes(&recovered), [".png"]);
    }
}

#[test]
fn options_are_changed_only_where_the_picture_needs_it() {
    let options = with(|o| (o.max_size.size.width, o.rle) = (600, Rle::Off));
    let stored = to_g16(&png(600, 1, |_, _| RED), &options).unwrap().bytes;
    let in_force = with(|o| o.make_transparent = MakeTransparent::TopLeft);
    let recovered = recover::inline_picture(&stored[7..], PictureFormat::G16, &in_force).unwrap();
    assert_eq!(
        (suffixes(&recovered), recovered.options),
        (vec![".png"], options)
    );
}

#[test]
fn animations_come_back_as_gif_or_stills() {
    let frames = [0, 1].map(|index| gif::Frame {
        delay: 30,
        transparent: Some(3),
        ..gif_frame(0, &[index, 3])
    });
    let from_gif = vec![gif(2, 1, &[RED, GREEN, BLUE, WHITE], &frames)];
    let from_stills = vec![png_row(&[RED]), png_row(&[CLEAR])];
    for (sources, expected) in [
        (from_gif, &[".gif"][..]),
        (from_stills, &["_001.png", "_002.png"]),
    ] {
        let stored = convert::animation(&inputs(&sources), &defaults())
            .unwrap()
            .bytes;
        assert_eq!(
            suffixes(&recover::animation(&stored, &defaults()).unwrap()),
            expected
        );
    }
}

#[test]
fn an_instrument_comes_back_as_a_sequence() {
    let sources = [
        [BLUE, BLUE, CLEAR],
        [BLUE, RED, CLEAR],
        [CLEAR, CLEAR, RED],
        [CLEAR; 3],
    ];
    let stored = convert::instrument(&inputs(&sources.map(|row| png_row(&row))), &defaults())
        .unwrap()
        .bytes;
    let recovered = recover::instrument(&stored, &defaults()).unwrap();
    assert_eq!(recovered.sequence, Some("_???.png"));
    assert_eq!(
        suffixes(&recovered),
        ["_000.png", "_001.png", "_002.png", "_003.png"]
    );
}

#[test]
fn what_no_picture_can_say_comes_back_in_the_stored_format() {
    let with_padding = [2, 1, 0xFF];
    let recovered = recover::picture(&with_padding, PictureFormat::Blh, &defaults()).unwrap();
    assert_eq!(suffixes(&recovered), [".BLH"]);
    let black_then_white = [&[2, 0, 0, 0, 0, 0xFF, 0xFF][..], &[1; 64]].concat();
    assert_eq!(
        suffixes(&recover::pattern(&black_then_white, &defaults()).unwrap()),
        [".bin"]
    );
}
