//! Instruments from numbered sequences and from .I16 files.
#![allow(clippy::unwrap_used)]

use kitc_assets::convert;
use kitc_assets::stored::Instrument;
use kitc_assets::{ColourDepth, ErrorKind, Size};

use crate::picture_files::*;

fn build(files: &[Vec<u8>]) -> Vec<u8> {
    convert::instrument(&inputs(files), &defaults())
        .unwrap()
        .bytes
}

fn gauge() -> Vec<Vec<u8>> {
    vec![
        png_row(&[CLEAR, BLUE, BLUE, [103, 0, 0, 255]]),
        png_row(&[[9, 9, 9, 127], BLUE, RED, RED]),
    ]
}

#[test]
fn a_sequence_gives_the_vendors_layout() {
    let expected = [
        &b"\x1BUL\0\0\0\0I16"[..],
        &[16, 1, 0xCB, 0xAF, 0, 0, 0, 1],
        &[4, 0, 1, 0, 2, 0, 0, 0, 14, 1, 14, 1, 0, 0, 0, 0],
        &[4, 0, 1, 0, 58, 0, 0, 0x00, 0, 0, 0, 0],
        &[3, 0, 1, 0, 66, 0, 0, 0x80, 1, 0, 0, 0],
        &[0xCB, 0xAF, 0x1F, 0x00, 0x1F, 0x00, 0x00, 0x60],
        &[0x00, 0xCB, 0xAF, 0x81, 0x00, 0xF8],
    ];
    assert_eq!(build(&gauge()), expected.concat());
    let options = with(|o| o.max_colour_depth = ColourDepth::Four);
    assert_eq!(
        convert::instrument(&inputs(&gauge()), &options)
            .unwrap()
            .bytes,
        expected.concat()
    );
}

#[test]
fn opaque_pixels_in_the_key_colour_stay_visible() {
    let key = [173, 251, 90, 255];
    let files = [png_row(&[key, BLUE]), png_row(&[CLEAR, key])];
    let shown = Instrument::decode(&build(&files)).unwrap().compose(1);
    assert_eq!(look(&shown), [[173, 251, 82, 255]; 2]);
}

#[test]
fn an_empty_position_shows_the_dial() {
    let files = [png_row(&[RED, BLUE]), png_row(&[CLEAR; 2])];
    assert_eq!(
        look(&Instrument::decode(&build(&files)).unwrap().compose(1)),
        [RED, BLUE]
    );
}

#[test]
fn positions_keep_their_order_on_any_number_of_threads() {
    let needle = |n| png(64, 1, move |x, _| if x == n { RED } else { CLEAR });
    let files: Vec<_> = (0..64).map(needle).collect();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| build(&files))
    };
    assert_eq!(on(1), on(5));
    let images = Instrument::decode(&on(5)).unwrap().images;
    assert!(images.iter().map(|image| image.x).eq(0..64));
}

#[test]
fn a_large_instrument_is_scaled_whole() {
    let files = [
        png(8, 8, |_, _| BLUE),
        png(8, 8, |x, y| if x >= 6 && y >= 4 { RED } else { CLEAR }),
    ];
    let converted =
        convert::instrument(&inputs(&files), &with(|o| o.max_size.size.width = 4)).unwrap();
    let object = Instrument::decode(&converted.bytes).unwrap();
    assert_eq!((object.size, object.center), (Size::new(4, 4), [2, 2]));
    assert_eq!((object.images[1].x, object.images[1].y), (3, 2));
}

#[test]
fn an_i16_file_gives_its_object_without_the_editors_data() {
    let object = build(&gauge());
    let file = [&Instrument::file_of(&object)[..], b"editor settings"].concat();
    assert_eq!(build(std::slice::from_ref(&file)), object);
    assert_eq!(build(std::slice::from_ref(&object)), object);
    let error = convert::instrument(&inputs(&[&file[..40]]), &defaults()).unwrap_err();
    assert_eq!(
        error.cause,
        "the I16 file is cut short: it holds 36 of the instrument's 72 bytes"
    );
}

#[test]
fn the_first_picture_at_fault_is_named() {
    let fault = |files: &[Vec<u8>]| {
        let error = convert::instrument(&inputs(files), &defaults()).unwrap_err();
        (error.kind, error.file)
    };
    let good = png_row(&[RED]);
    let cut = good[..45].to_vec();
    assert_eq!(
        fault(&[good.clone(), good.clone(), cut.clone(), cut]),
        (ErrorKind::Damaged, Some(2))
    );
    assert_eq!(
        fault(&[good.clone(), png_row(&[RED; 2])]),
        (ErrorKind::Unsuitable, Some(1))
    );
    assert_eq!(fault(&[good]), (ErrorKind::Unsuitable, Some(0)));
}
