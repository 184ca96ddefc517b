//! Files that are damaged, too large or no pictures at all.
#![allow(clippy::unwrap_used)]

use image::ImageFormat;
use kitc_assets::stored::{Frame, G16};
use kitc_assets::{Colours, ErrorKind, Grid, PictureFormat, Rle, Size, convert};

use crate::picture_files::*;

fn samples() -> Vec<Vec<u8>> {
    let formats = [
        ImageFormat::Png,
        ImageFormat::Bmp,
        ImageFormat::Gif,
        ImageFormat::Jpeg,
        ImageFormat::Tga,
    ];
    let colour = |x, y| [x as u8 * 40, y as u8 * 40, 0, 255];
    let mut files = Vec::from(formats.map(|format| encode(format, 6, 5, colour)));
    files.push(indexed_png(2, &[RED, CLEAR, BLUE], &[0, 1, 2, 2]));
    files.push(bmp([3, 2], 8, 1, &[RED, BLUE], &[3, 1, 0, 0, 3, 0, 0, 1]));
    files.push(to_g16(&files[5], &with(|o| o.rle = Rle::On)).unwrap().bytes);
    files
}

#[test]
fn a_cut_file_is_refused_unless_all_its_pixels_are_there() {
    for file in samples() {
        let whole = to_g16(&file, &defaults()).unwrap();
        for length in 0..file.len() {
            match to_g16(&file[..length], &defaults()) {
                Ok(converted) => assert_eq!(converted, whole, "{length} bytes of {file:?}"),
                Err(error) => assert_eq!(error.file, Some(0)),
            }
        }
    }
}

#[test]
fn a_changed_header_gives_an_error_or_a_sound_object() {
    let options = with(|o| o.max_size.size = Size::new(8, 8));
    for file in samples() {
        for (offset, value) in (0..file.len().min(64)).flat_map(|n| [(n, 0), (n, 0x81)]) {
            let mut changed = file.clone();
            changed[offset] = value;
            if let Ok(converted) = to_g16(&changed, &options) {
                assert_eq!(
                    G16::decode(&converted.bytes).unwrap().size(),
                    converted.size
                );
            }
        }
    }
}

#[test]
fn other_formats_are_named() {
    let cause = |file: &[u8]| to_g16(file, &defaults()).unwrap_err().cause;
    assert_eq!(cause(b""), "the file is empty");
    assert_eq!(
        cause(b"II*\0\x08\0\0\0"),
        "the file is a TIFF picture, which kitc does not read"
    );
    assert_eq!(
        cause(b"BMW dashboard, second draft"),
        "the file is not a picture in a format that kitc reads"
    );
}

#[test]
fn an_index_past_the_palette_is_refused() {
    let files = [
        bmp([1, 1], 8, 0, &[RED, BLUE], &[2, 0, 0, 0]),
        indexed_png(1, &[RED, BLUE], &[2]),
    ];
    for file in files {
        assert_eq!(
            to_g16(&file, &defaults()).unwrap_err().kind,
            ErrorKind::Damaged
        );
    }
}

#[test]
fn a_huge_size_is_refused_from_the_header() {
    let mut huge_png = png_row(&[RED]);
    huge_png[16..24].fill(0x7F);
    let mut huge_tga = encode(ImageFormat::Tga, 1, 1, |_, _| RED);
    huge_tga[12..16].fill(0xFF);
    let mut huge_g16 = to_g16(&png_row(&[RED]), &defaults()).unwrap().bytes;
    huge_g16[22..26].fill(0xFF);
    let mut huge_jpeg = encode(ImageFormat::Jpeg, 1, 1, |_, _| RED);
    let frame_header = huge_jpeg
        .windows(2)
        .position(|pair| pair == [0xFF, 0xC0])
        .unwrap();
    huge_jpeg[frame_header + 5..][..4].fill(0x7F);
    let files = [
        huge_png,
        huge_tga,
        huge_g16,
        huge_jpeg,
        bmp([16_385, 1], 24, 0, &[], &[]),
        bmp([8001, -8000], 24, 0, &[], &[]),
        gif(60_000, 60_000, &[RED], &[gif_frame(0, &[0])]),
    ];
    for file in files {
        assert_eq!(
            to_g16(&file, &defaults()).unwrap_err().kind,
            ErrorKind::TooLarge
        );
    }
}

#[test]
fn frames_are_limited_in_number_and_in_pixels() {
    let animate = |side, count, max_side| {
        let file = gif(side, side, &[RED], &vec![gif_frame(0, &[0]); count]);
        let options = with(|o| o.max_size.size = Size::new(max_side, max_side));
        convert::animation(&inputs(&[file]), &options)
            .map(|c| c.frames)
            .map_err(|e| e.kind)
    };
    assert_eq!(animate(1, 255, 9), Ok(255));
    assert_eq!(animate(1, 256, 9), Err(ErrorKind::TooLarge));
    assert_eq!(animate(8000, 16, 9), Err(ErrorKind::TooLarge));
    assert_eq!(animate(8000, 2, 8000), Err(ErrorKind::TooLarge));

    let files = vec![png_row(&[RED]); 257];
    assert_eq!(
        convert::instrument(&inputs(&files[1..]), &defaults())
            .unwrap()
            .frames,
        256
    );
    assert_eq!(
        convert::instrument(&inputs(&files), &defaults())
            .unwrap_err()
            .kind,
        ErrorKind::TooLarge
    );
}

#[test]
fn a_run_past_the_end_of_its_row_is_refused() {
    let frame = Frame::new(Grid::filled(Size::new(16, 2), 1), Rle::On);
    let object = G16 {
        colours: Colours::Mono,
        first: 0,
        images: vec![Some(frame)],
    };
    let mut file = object.encode().unwrap();
    file[30] += 1;
    let error = to_g16(&file, &defaults()).unwrap_err();
    assert!(
        error
            .cause
            .contains("offset 31: a compressed row is longer"),
        "{error}"
    );
}

#[test]
fn the_number_of_files_must_suit_the_object() {
    let files = vec![png_row(&[RED]); 3];
    for count in [0, 3] {
        let result = convert::picture(&inputs(&files[..count]), PictureFormat::G16, &defaults());
        assert_eq!(result.unwrap_err().kind, ErrorKind::Unsuitable);
    }
}
