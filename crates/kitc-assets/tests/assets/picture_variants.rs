//! Less common ways in which ordinary programs write a picture.

use kitc_assets::convert;

use crate::picture_files::*;

fn seen(file: &[u8]) -> Vec<Rgba> {
    look(&to_bitmap(file, &defaults()))
}

#[test]
fn a_png_is_turned_upright_by_its_exif_or_xmp_data() {
    let exif =
        "\nexif\n      32\n4578696600004d4d002a00000008000101120003000000010003000000000000\n";
    for (keyword, text) in [
        ("Raw profile type exif", exif),
        ("XML:com.adobe.xmp", "<a tiff:Orientation=\"3\"/>"),
        (
            "XML:com.adobe.xmp",
            "<tiff:Orientation>3</tiff:Orientation>",
        ),
    ] {
        let file = png_with([2, 1], [RED, BLUE].as_flattened(), |encoder| {
            encoder.set_color(png::ColorType::Rgba);
            encoder.add_text_chunk(keyword.into(), text.into()).unwrap();
        });
        assert_eq!(seen(&file), [BLUE, RED], "{text}");
    }
}

#[test]
fn only_the_low_bits_of_a_grey_key_count() {
    let file = png_with([2, 1], &[0b0100_0000], |encoder| {
        encoder.set_depth(png::BitDepth::One);
        encoder.set_trns(vec![0, 255]);
    });
    assert_eq!(seen(&file), [BLACK, CLEAR]);
}

#[test]
fn the_still_of_an_animated_png_may_be_no_part_of_it() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(2, 0).unwrap();
    encoder.set_sep_def_img(true).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for colour in [RED, GREEN, BLUE] {
        writer.write_image_data(&colour).unwrap();
    }
    writer.finish().unwrap();
    let frames = bitmaps(&convert::animation(&inputs(&[&file]), &defaults()).unwrap());
    assert_eq!(Vec::from_iter(frames.iter().flat_map(look)), [GREEN, BLUE]);
    assert_eq!(seen(&file), [RED]);
}

#[test]
fn a_bmp_may_have_the_header_of_os2_version_2() {
    let windows = bmp([2, 1], 8, 0, &[RED, BLUE], &[1, 0, 0, 0]);
    let mut file = [&windows[..54], &[0; 24], &windows[54..]].concat();
    (file[10], file[14]) = (file[10] + 24, 64);
    assert_eq!(seen(&file), [BLUE, RED]);
}

#[test]
fn a_tga_may_say_that_its_fourth_channel_is_no_alpha() {
    let mut file = vec![0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 32, 0];
    file.extend([255, 0, 0, 255, 0, 0, 255, 0]);
    assert_eq!(seen(&file), [BLUE, CLEAR]);
    file.extend(
        [
            &[0; 495][..],
            &[26, 0, 0, 0, 0, 0, 0, 0],
            b"TRUEVISION-XFILE.\0",
        ]
        .concat(),
    );
    assert_eq!(seen(&file), [BLUE, RED]);
}

#[test]
fn an_unknown_extension_of_a_gif_is_skipped() {
    let mut file = gif(2, 1, &[RED, BLUE], &[gif_frame(0, &[1, 0])]);
    file.splice(19..19, *b"!*\x02ab\0");
    assert_eq!(seen(&file), [BLUE, RED]);
}

#[test]
fn an_icon_s_mask_makes_pixels_transparent() {
    let bitmap = bmp(
        [2, 2],
        8,
        0,
        &[RED, BLUE],
        &[1, 0, 0, 0, 0b0100_0000, 0, 0, 0],
    );
    let directory = [
        0, 0, 1, 0, 1, 0, 2, 1, 2, 0, 1, 0, 8, 0, 56, 0, 0, 0, 22, 0, 0, 0,
    ];
    assert_eq!(seen(&[&directory, &bitmap[14..]].concat()), [BLUE, CLEAR]);
}
