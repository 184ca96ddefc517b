//! Patterns and borders.

use kitc_assets::convert;
use kitc_assets::stored::{Border, Pattern};
use kitc_assets::{ColourDepth, MakeTransparent};

use crate::picture_files::*;

/// Each tile is filled with its number, counted in reading order, modulo 4.
fn four_colour_border() -> Vec<u8> {
    let indices: Vec<_> = (0..576)
        .map(|n| ((n / 192 * 3 + n % 24 / 8) % 4) as u8)
        .collect();
    indexed_png(24, &[BLACK, BLUE, RED, GREEN], &indices)
}

#[test]
fn a_monochrome_pattern_has_the_palette_white_black() {
    let indices: Vec<_> = (0..64).map(|n| u8::from(n != 9)).collect();
    let mut expected = [&[2, 0, 0, 0xFF, 0xFF, 0, 0][..], &[0; 64]].concat();
    expected[7 + 9] = 1;
    let true_colour = png(8, 8, |x, y| if (x, y) == (1, 1) { BLACK } else { WHITE });
    for file in [indexed_png(8, &[BLACK, WHITE], &indices), true_colour] {
        assert_eq!(
            convert::pattern(&inputs(&[file]), &defaults())
                .unwrap()
                .bytes,
            expected
        );
    }
}

#[test]
fn a_four_colour_border_keeps_its_palette_whatever_the_options() {
    let mut expected = vec![1, 4, 0, 0, 0, 0, 0x1F, 0, 0, 0xF8, 0xE0, 0x07];
    expected.extend((0..9).flat_map(|tile| [tile % 4; 64]));
    let harsh = with(|o| {
        (o.max_colour_depth, o.make_transparent) = (ColourDepth::One, MakeTransparent::Center);
        o.max_size.size.width = 4;
    });
    for options in [defaults(), harsh] {
        let converted = convert::border(&inputs(&[four_colour_border()]), &options).unwrap();
        assert_eq!(converted.bytes, expected);
    }
    assert!(Border::decode(&expected).unwrap().is_recolourable());
}

#[test]
fn true_colour_pictures_are_not_recoloured_by_accident() {
    let colours = [RED, GREEN, BLUE, WHITE];
    let file = png(24, 24, |x, _| colours[x as usize % 4]);
    let stored = convert::border(&inputs(&[file]), &defaults())
        .unwrap()
        .bytes;
    let border = Border::decode(&stored).unwrap();
    assert!(!border.is_recolourable());
    assert_eq!(look(&border.bitmaps().next().unwrap()), colours.repeat(144));

    let file = png(8, 8, |x, _| colours[x as usize % 2]);
    let stored = convert::pattern(&inputs(&[file]), &defaults())
        .unwrap()
        .bytes;
    assert!(!Pattern::decode(&stored).unwrap().is_monochrome());
}

#[test]
fn a_border_of_many_colours_is_reduced_and_keeps_its_transparency() {
    let file = png(24, 24, |x, y| {
        [
            x as u8 * 10,
            y as u8 * 10,
            0,
            if x + y == 0 { 0 } else { 255 },
        ]
    });
    let converted = convert::border(&inputs(&[file]), &defaults()).unwrap();
    assert_eq!(
        converted.notices,
        [convert::Notice::ColoursReduced(ColourDepth::Eight)]
    );
    let shown = look(
        &Border::decode(&converted.bytes)
            .unwrap()
            .bitmaps()
            .next()
            .unwrap(),
    );
    assert_eq!(shown.iter().rposition(|colour| *colour == CLEAR), Some(0));
}

#[test]
fn the_size_must_be_exact() {
    let files = [four_colour_border(), png(24, 23, |_, _| RED)];
    let error = convert::border(&inputs(&files), &defaults()).unwrap_err();
    assert_eq!(
        error.cause,
        "the picture is 24×23, and a border must be 24×24"
    );
    assert_eq!(error.file, Some(1));
    assert!(convert::pattern(&inputs(&files[..1]), &defaults()).is_err());
}

#[test]
fn a_bin_file_is_validated() {
    let stored = convert::border(&inputs(&[four_colour_border()]), &defaults())
        .unwrap()
        .bytes;
    let from_bin =
        |bytes: &[u8]| convert::border(&[named("a.bin", bytes)], &defaults()).map(|c| c.bytes);
    assert_eq!(from_bin(&stored).unwrap(), stored);
    assert_eq!(from_bin(&four_colour_border()).unwrap(), stored);
    assert!(from_bin(&stored[..100]).is_err());
    assert!(from_bin(&[&stored[..], &[0]].concat()).is_err());
}

#[test]
fn a_pair_of_four_colour_borders_stays_recolourable_if_their_colours_differ() {
    let pressed = indexed_png(24, &[BLACK, BLUE, RED, WHITE], &[3; 576]);
    let stored = convert::border(&inputs(&[four_colour_border(), pressed]), &defaults());
    assert!(
        Border::decode(&stored.unwrap().bytes)
            .unwrap()
            .is_recolourable()
    );
}
