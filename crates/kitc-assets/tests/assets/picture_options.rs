//! What each compiler option does to a picture.

use kitc_assets::convert::Notice;
use kitc_assets::stored::G16;
use kitc_assets::{
    AlphaThreshold, Bitmap, ColourDepth, Dithering, ErrorKind, Gamma, MakeTransparent, MaxSize,
    RemoveBorder, Rgb565, Rle, Size,
};

use crate::picture_files::*;

fn rainbow() -> Vec<u8> {
    png(64, 64, |x, y| [x as u8 * 4, y as u8 * 4, 128, 255])
}

fn mean_red(bitmap: &Bitmap) -> f64 {
    let pixels = look(bitmap);
    pixels
        .iter()
        .map(|colour| f64::from(colour[0]))
        .sum::<f64>()
        / pixels.len() as f64
}

#[test]
fn the_defaults_are_the_manuals() {
    let spelt_out = with(|o| {
        o.max_size = MaxSize::new(480, 272, 1).unwrap();
        o.max_colour_depth = ColourDepth::new(16).unwrap();
        o.dithering = Dithering::new(1).unwrap();
        o.make_transparent = MakeTransparent::new(0).unwrap();
        o.remove_border = RemoveBorder::new(4).unwrap();
        o.alpha_threshold = AlphaThreshold::new(128).unwrap();
        o.gamma = Gamma::new(0).unwrap();
        o.rle = Rle::new(2).unwrap();
    });
    assert_eq!(spelt_out, defaults());
}

#[test]
fn a_wrong_value_is_answered_with_the_right_ones() {
    let error = Rle::new(3).unwrap_err();
    assert_eq!(
        (error.kind, &*error.cause),
        (ErrorKind::InvalidOption, "DoRLE cannot be 3")
    );
    assert!(
        error
            .remedy
            .starts_with("use one of 0 (never compress), 1 (")
    );
    assert!(ColourDepth::new(24).is_err() && AlphaThreshold::new(256).is_err());
    assert!(MaxSize::new(0, 9, 1).is_err() && MaxSize::new(9, 9, 2).is_err());
}

#[test]
fn changed_options_print_as_source_lines() {
    let changed = with(|o| (o.max_size.proportional, o.rle) = (false, Rle::Off));
    assert_eq!(
        changed.directives_from(&defaults()),
        ["MaxSize: 480,272,0", "DoRLE: 0"]
    );
}

#[test]
fn max_size_only_acts_on_larger_pictures() {
    let file = png(40, 20, |_, _| RED);
    let convert = |width, height, proportional| {
        let max_size = MaxSize::new(width, height, proportional).unwrap();
        to_g16(&file, &with(|o| o.max_size = max_size)).unwrap()
    };
    let (from, to) = (Size::new(40, 20), Size::new(10, 5));
    assert_eq!(convert(10, 10, 1).notices, [Notice::Scaled { from, to }]);
    assert_eq!(convert(99, 5, 1).size, to);
    assert_eq!(convert(1, 99, 1).size, Size::new(1, 1));
    assert_eq!(look(&bitmaps(&convert(10, 30, 0))[0]), [RED; 300]);
    assert_eq!(
        (convert(40, 99, 0).size, convert(40, 99, 0).notices),
        (from, vec![])
    );
}

#[test]
fn scaling_averages_and_keeps_hidden_colours_hidden() {
    let hidden = [0, 255, 0, 0];
    let file = png_row(&[BLACK, WHITE, hidden, hidden, hidden, RED]);
    let options = with(|o| (o.max_size.size.width, o.dithering) = (3, Dithering::Off));
    assert_eq!(
        look(&to_bitmap(&file, &options)),
        [[132, 130, 132, 255], CLEAR, RED]
    );
}

#[test]
fn scaling_keeps_a_palette() {
    let file = indexed_png(6, &[BLUE, CLEAR, RED], &[2, 2, 1, 1, 0, 0]);
    let bitmap = to_bitmap(&file, &with(|o| o.max_size.size.width = 3));
    assert_eq!(bitmap.colours, to_bitmap(&file, &defaults()).colours);
    assert_eq!(bitmap.pixels.values(), [2, 1, 0]);
}

#[test]
fn max_colour_depth_chooses_colours_close_to_the_picture() {
    let file = rainbow();
    let exact = look(&to_bitmap(&file, &with(|o| o.dithering = Dithering::Off)));
    // Even grids of 4×4 and 16×16 colours would be off by up to 32 and 8.
    for (depth, tolerance) in [(ColourDepth::Four, 40), (ColourDepth::Eight, 12)] {
        let options = with(|o| (o.max_colour_depth, o.dithering) = (depth, Dithering::Off));
        let converted = to_g16(&file, &options).unwrap();
        assert_eq!(converted.notices, [Notice::ColoursReduced(depth)]);
        assert_eq!(converted.bytes[10], depth as u8);
        let shown = look(&bitmaps(&converted)[0]);
        let pairs = shown.as_flattened().iter().zip(exact.as_flattened());
        let worst = pairs.map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(worst <= tolerance, "{depth:?} is off by {worst}");
    }
}

#[test]
fn a_long_palette_with_few_colours_in_use_loses_none() {
    let mut palette = [WHITE; 200];
    (palette[150], palette[199]) = (GREEN, RED);
    let file = indexed_png(2, &palette, &[199, 150]);
    assert_eq!(
        to_bitmap(&file, &defaults()).colours.depth(),
        ColourDepth::Eight
    );
    let bitmap = to_bitmap(&file, &with(|o| o.max_colour_depth = ColourDepth::Four));
    assert_eq!(
        (look(&bitmap), bitmap.pixels.values()),
        (vec![RED, GREEN], &[1, 0][..])
    );
}

#[test]
fn one_bit_cannot_be_transparent() {
    let options = with(|o| o.max_colour_depth = ColourDepth::One);
    let converted = to_g16(&png_row(&[BLACK, CLEAR]), &options).unwrap();
    assert_eq!(converted.notices, [Notice::TransparencyLost]);
    assert_eq!(look(&bitmaps(&converted)[0]), [BLACK, WHITE]);
}

#[test]
fn dithering_acts_on_the_kinds_of_source_that_it_names() {
    // RGB565 has the reds 99 and 107.
    let colour = [103, 0, 0, 255];
    let files = [
        png(32, 32, |_, _| colour),
        indexed_png(32, &[colour], &[0; 1024]),
    ];
    for (mode, dithered) in [
        (0, [false, false]),
        (1, [true, false]),
        (2, [false, true]),
        (3, [true, true]),
    ] {
        let options = with(|o| o.dithering = Dithering::new(mode).unwrap());
        for (file, dithered) in files.iter().zip(dithered) {
            let expected = if dithered { 103.0 } else { 99.0 };
            let mean = mean_red(&to_bitmap(file, &options));
            assert!((mean - expected).abs() < 0.5, "mode {mode} gives {mean}");
        }
    }
}

#[test]
fn dithering_leaves_exact_colours_alone() {
    let file = png(32, 32, |x, y| {
        if x % 2 == 0 {
            BLACK
        } else {
            [y as u8 * 7, 103, 45, 255]
        }
    });
    let pixels = look(&to_bitmap(&file, &defaults()));
    assert!(pixels.iter().step_by(2).all(|colour| *colour == BLACK));
}

#[test]
fn make_transparent_picks_from_nine_places() {
    let file = png(3, 3, |x, y| [x as u8 * 100, y as u8 * 100, 0, 255]);
    for place in 1..=9 {
        let options = with(|o| o.make_transparent = MakeTransparent::new(place).unwrap());
        let clear = look(&to_bitmap(&file, &options))
            .into_iter()
            .zip(1..)
            .filter(|(c, _)| *c == CLEAR);
        assert_eq!(Vec::from_iter(clear), [(CLEAR, place)]);
    }
}

#[test]
fn make_transparent_yields_to_the_files_own_transparency() {
    let options = with(|o| o.make_transparent = MakeTransparent::TopLeft);
    assert_eq!(
        look(&to_bitmap(&png_row(&[RED, CLEAR]), &options)),
        [RED, CLEAR]
    );
    let file = indexed_png(3, &[BLACK, WHITE], &[1, 0, 1]);
    assert_eq!(look(&to_bitmap(&file, &options)), [CLEAR, BLACK, CLEAR]);
}

#[test]
fn an_opaque_pixel_never_takes_the_key() {
    let almost_red = [250, 0, 0, 255];
    let files = [
        png_row(&[almost_red, RED]),
        indexed_png(2, &[almost_red, RED], &[0, 1]),
    ];
    for depth in [ColourDepth::Four, ColourDepth::Sixteen] {
        let options =
            with(|o| (o.max_colour_depth, o.make_transparent) = (depth, MakeTransparent::TopLeft));
        for file in &files {
            assert_eq!(look(&to_bitmap(file, &options)), [CLEAR, RED]);
        }
    }
}

#[test]
fn a_picture_of_all_65536_colours_still_gets_a_key() {
    let file = png(257, 256, |x, y| {
        let [red, green, blue] = Rgb565((y * 256 + x % 256) as u16).to_rgb();
        [red, green, blue, if x == 256 { 0 } else { 255 }]
    });
    let pixels = look(&to_bitmap(&file, &defaults()));
    assert_eq!(
        pixels.iter().filter(|colour| **colour == CLEAR).count(),
        256
    );
}

#[test]
fn remove_border_cuts_the_margin_that_it_names() {
    let framed = |margin| {
        png(10, 8, move |x, y| {
            if (2..6).contains(&x) && y == 3 {
                RED
            } else {
                margin
            }
        })
    };
    let size = |file: &[u8], mode, max_width| {
        let mode = RemoveBorder::new(mode).unwrap();
        let options = with(|o| (o.remove_border, o.max_size.size.width) = (mode, max_width));
        to_g16(file, &options).unwrap().size.width
    };
    let widths = |file: &[u8], max_width| [0, 1, 2, 3, 4].map(|mode| size(file, mode, max_width));
    assert_eq!(widths(&framed(BLUE), 10), [10, 4, 10, 10, 10]);
    assert_eq!(widths(&framed(BLUE), 5), [5, 4, 4, 5, 5]);
    assert_eq!(widths(&framed(CLEAR), 10), [10, 4, 10, 4, 10]);
    assert_eq!(widths(&framed(CLEAR), 5), [5, 4, 4, 4, 4]);
    assert_eq!(widths(&framed(RED), 10), [10; 5]);
}

#[test]
fn alpha_threshold_is_the_least_opaque_alpha() {
    let file = png_row(&[0, 127, 128, 255].map(|alpha| [255, 0, 0, alpha]));
    let at = |level| {
        look(&to_bitmap(
            &file,
            &with(|o| o.alpha_threshold = AlphaThreshold(level)),
        ))
    };
    assert_eq!(at(0), [RED; 4]);
    assert_eq!(at(128), [CLEAR, CLEAR, RED, RED]);
    assert_eq!(at(255), [CLEAR, CLEAR, CLEAR, RED]);
}

#[test]
fn gamma_is_applied_on_request() {
    let file = png_with([4, 4], &[66; 16], |encoder| {
        encoder.set_source_gamma(png::ScaledFloat::new(1.0))
    });
    let red = |gamma| mean_red(&to_bitmap(&file, &with(|o| o.gamma = gamma)));
    // 255 × (66 / 255) ^ (1 / 2.2) is 138.
    assert_eq!([red(Gamma::Ignore), red(Gamma::Apply)], [66.0, 138.0]);
}

#[test]
fn rle_is_off_on_or_automatic() {
    let (flat, busy) = (png_row(&[RED; 8]), png_row(&[RED, BLUE, RED, BLUE]));
    let stored = |file: &[u8], rle| {
        let bytes = to_g16(file, &with(|o| o.rle = rle)).unwrap().bytes;
        G16::decode(&bytes).unwrap().frame(0).unwrap().rle
    };
    assert_eq!(
        [stored(&flat, Rle::Off), stored(&flat, Rle::Auto)],
        [Rle::Off, Rle::On]
    );
    assert_eq!(
        [stored(&busy, Rle::On), stored(&busy, Rle::Auto)],
        [Rle::On, Rle::Off]
    );
}
