//! Every kind of picture file, under a name that does not give it away.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, RgbaImage};
use kitc_assets::convert::{self, Notice};
use kitc_assets::{
    ColourDepth, Colours, Dithering, MakeTransparent, MaxSize, PictureFormat, RemoveBorder, Rgb565,
    Size,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::picture_files::*;
use crate::strategies::seeded;

const COLOURS: [Rgba; 4] = [RED, GREEN, BLUE, WHITE];

/// Two of the colours are alike, so only the indices can tell them apart.
const PALETTE: [Rgba; 4] = [BLUE, RED, GREEN, RED];

fn assert_keeps_palette(file: &[u8], indices: &[u16]) {
    let bitmap = to_bitmap(file, &defaults());
    let colours = [0x001F, 0xF800, 0x07E0, 0xF800].map(Rgb565).to_vec();
    assert_eq!(
        bitmap.colours,
        Colours::Palette {
            colours,
            transparent: None
        }
    );
    assert_eq!(bitmap.pixels.values(), indices);
}

fn tga(kind: u8, map: &[u8], bits: u8, descriptor: u8, data: &[u8]) -> Vec<u8> {
    let entries = (map.len() / 3) as u8;
    let header = [
        0,
        entries.min(1),
        kind,
        0,
        0,
        entries,
        0,
        24,
        0,
        0,
        0,
        0,
        2,
        0,
        2,
        0,
        bits,
        descriptor,
    ];
    [&header, map, data].concat()
}

#[test]
fn true_colour_files_give_16_bits() {
    for format in [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Tga] {
        let colours = [RED, GREEN, BLUE, CLEAR];
        let file = encode(format, 2, 2, |x, y| colours[(y * 2 + x) as usize]);
        let bitmap = to_bitmap(&file, &defaults());
        assert_eq!(bitmap.colours.depth(), ColourDepth::Sixteen, "{format:?}");
        assert_eq!(look(&bitmap), colours, "{format:?}");
    }
}

#[test]
fn bmp_of_24_bits_has_padded_rows_in_either_order() {
    let rows = [
        [0, 0, 255, 0, 255, 0, 9, 9],
        [255, 0, 0, 255, 255, 255, 9, 9],
    ];
    let read = |height| {
        let file = bmp([2, height], 24, 0, &[], rows.as_flattened());
        look(&to_bitmap(&file, &defaults()))
    };
    assert_eq!(read(2), [BLUE, WHITE, RED, GREEN]);
    assert_eq!(read(-2), COLOURS);
}

#[test]
fn bmp_keeps_its_palette() {
    assert_keeps_palette(
        &bmp([3, 1], 2, 0, &PALETTE, &[0b1101_1000, 0, 0, 0]),
        &[3, 1, 2],
    );
    assert_keeps_palette(
        &bmp([3, 1], 4, 0, &PALETTE, &[0x31, 0x20, 0, 0]),
        &[3, 1, 2],
    );
    let rows = [3, 0, 0, 0, 1, 0, 0, 0];
    assert_keeps_palette(&bmp([1, 2], 8, 0, &PALETTE, &rows), &[1, 3]);
    assert_keeps_palette(&bmp([1, -2], 8, 0, &PALETTE, &rows), &[3, 1]);
}

#[test]
fn compressed_bmp_keeps_its_palette() {
    assert_keeps_palette(
        &bmp([3, 1], 8, 1, &PALETTE, &[2, 3, 1, 1, 0, 1]),
        &[3, 3, 1],
    );
    assert_keeps_palette(&bmp([3, 1], 4, 2, &PALETTE, &[3, 0x31, 0, 1]), &[3, 1, 3]);
}

#[test]
fn bmp_in_rgb565_is_not_dithered() {
    let values: Vec<u16> = (0..64).map(|n| n * 1021).collect();
    let masks = [[0, 0xF8, 0, 0], [0, 0x07, 0xE0, 0], [0, 0, 0x1F, 0]];
    let data: Vec<_> = values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect();
    let file = bmp([64, 1], 16, 3, &masks, &data);
    assert_eq!(to_bitmap(&file, &defaults()).pixels.values(), values);
}

#[test]
fn an_unused_alpha_channel_hides_nothing() {
    let pixels = [[0, 0, 255, 0]; 4];
    let files = [
        bmp([2, 2], 32, 0, &[], pixels.as_flattened()),
        tga(2, &[], 32, 0, pixels.as_flattened()),
    ];
    for file in files {
        assert_eq!(look(&to_bitmap(&file, &defaults())), [RED; 4]);
    }
}

#[test]
fn tga_keeps_its_palette() {
    let map = [255, 0, 0, 0, 0, 255, 0, 255, 0, 0, 0, 255];
    assert_keeps_palette(&tga(1, &map, 8, 0, &[3, 1, 2, 0]), &[2, 0, 3, 1]);
    assert_keeps_palette(&tga(9, &map, 8, 0x20, &[0x82, 3, 0, 1]), &[3, 3, 3, 1]);
}

#[test]
fn tga_of_16_bits_is_read() {
    let words = [0x7C00_u16, 0x03E0, 0x001F, 0x7FFF].map(u16::to_le_bytes);
    let file = tga(2, &[], 16, 0x20, words.as_flattened());
    assert_eq!(look(&to_bitmap(&file, &defaults())), COLOURS);
}

#[test]
fn png_and_gif_keep_their_palette() {
    assert_keeps_palette(&indexed_png(3, &PALETTE, &[3, 1, 2]), &[3, 1, 2]);
    assert_keeps_palette(
        &gif(3, 1, &PALETTE, &[gif_frame(0, &[3, 1, 2])]),
        &[3, 1, 2],
    );
}

#[test]
fn a_gif_may_lack_its_last_byte() {
    let mut file = gif(3, 1, &PALETTE, &[gif_frame(0, &[3, 1, 2])]);
    assert_eq!(file.pop(), Some(b';'));
    assert_keeps_palette(&file, &[3, 1, 2]);
}

#[test]
fn several_transparent_entries_become_one() {
    let file = indexed_png(3, &[RED, CLEAR, [9, 9, 9, 20]], &[2, 0, 1]);
    let bitmap = to_bitmap(&file, &defaults());
    assert_eq!(bitmap.colours.transparent_value(), Some(1));
    assert_eq!(bitmap.pixels.values(), [1, 0, 1]);
}

#[test]
fn grey_png_of_every_depth_is_read() {
    for (bits, data) in [
        (1, &[0x40][..]),
        (2, &[0x30]),
        (4, &[0x0F]),
        (8, &[0, 255]),
        (16, &[0, 0, 255, 255]),
    ] {
        let file = |key: Option<Vec<u8>>| {
            png_with([2, 1], data, |encoder| {
                encoder.set_depth(png::BitDepth::from_u8(bits).unwrap());
                key.into_iter().for_each(|key| encoder.set_trns(key));
            })
        };
        assert_eq!(look(&to_bitmap(&file(None), &defaults())), [BLACK, WHITE]);
        assert_eq!(
            look(&to_bitmap(&file(Some(vec![0, 0])), &defaults())),
            [CLEAR, WHITE]
        );
    }
}

#[test]
fn jpeg_is_turned_upright() {
    let file = encode(ImageFormat::Jpeg, 32, 16, |x, y| {
        if x < 8 && y < 8 { BLACK } else { WHITE }
    });
    let corners = [
        (0, 0),
        (31, 0),
        (31, 15),
        (0, 15),
        (0, 0),
        (15, 0),
        (15, 31),
        (0, 31),
    ];
    for (orientation, (x, y)) in (1..).zip(corners) {
        let entry = [
            0x01,
            0x12,
            0,
            3,
            0,
            0,
            0,
            1,
            0,
            orientation,
            0,
            0,
            0,
            0,
            0,
            0,
        ];
        let exif = b"\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01";
        let turned = [&file[..2], exif, &entry, &file[2..]].concat();
        let bitmap = to_bitmap(&turned, &with(|o| o.max_colour_depth = ColourDepth::One));
        assert_eq!(bitmap.size().width, if orientation < 5 { 32 } else { 16 });
        assert!(bitmap.is_ink(x, y), "orientation {orientation}");
    }
}

#[test]
fn dark_is_ink_whatever_the_palette_order() {
    let files = [
        bmp([3, 1], 1, 0, &[BLACK, WHITE], &[0b0101_1111, 0, 0, 0]),
        bmp([3, 1], 1, 0, &[WHITE, BLACK], &[0b1011_1111, 0, 0, 0]),
        gif(3, 1, &[BLACK, WHITE], &[gif_frame(0, &[0, 1, 0])]),
        png_row(&[BLACK, WHITE, BLACK]),
        png_row(&[BLACK, CLEAR, BLACK]),
    ];
    for file in &files {
        let converted =
            convert::picture(&inputs(&[file]), PictureFormat::Blh, &defaults()).unwrap();
        assert_eq!(converted.bytes, [3, 1, 0b1010_0000]);
        assert_eq!(converted.notices, []);
    }
    for file in &files[..3] {
        let bitmap = to_bitmap(file, &defaults());
        assert_eq!(
            (bitmap.colours, bitmap.pixels.values()),
            (Colours::Mono, &[1, 0, 1][..])
        );
    }
}

#[test]
fn grey_is_dithered_or_cut_at_half_for_monochrome_displays() {
    let file = png(32, 32, |_, _| [64, 64, 64, 255]);
    let ink = |dithering| {
        let options = with(|o| o.dithering = dithering);
        let converted = convert::picture(&inputs(&[&file]), PictureFormat::Blv, &options).unwrap();
        assert_eq!(
            converted.notices,
            [Notice::ColoursReduced(ColourDepth::One)]
        );
        converted.bytes[2..]
            .iter()
            .map(|byte| byte.count_ones())
            .sum::<u32>()
    };
    assert_eq!(ink(Dithering::Off), 1024);
    assert!(ink(Dithering::TrueColour).abs_diff(768) < 20);
}

#[test]
fn a_monochrome_pair_is_stored_back_to_back() {
    let files = [png_row(&[BLACK]), png_row(&[WHITE, BLACK])];
    let converted = convert::picture(&inputs(&files), PictureFormat::Blh, &defaults()).unwrap();
    assert_eq!(converted.bytes, [1, 1, 0x80, 2, 1, 0x40]);
    assert_eq!((converted.size, converted.frames), (Size::new(2, 1), 2));
}

#[test]
fn blh_is_known_by_its_extension_unless_the_content_says_otherwise() {
    let convert = |name, bytes: &[u8], format| {
        convert::picture(&[named(name, bytes)], format, &defaults())
            .unwrap()
            .bytes
    };
    let with_padding = [2, 1, 0b0111_1111];
    assert_eq!(
        convert("a.BLH", &with_padding, PictureFormat::Blh),
        with_padding
    );
    assert_eq!(
        convert("a.blh", &with_padding, PictureFormat::Blv),
        [2, 1, 0, 1]
    );
    assert_eq!(
        convert("a.blh", &png_row(&[BLACK]), PictureFormat::Blh),
        [1, 1, 0x80]
    );
    let spells_bm = [&b"BM"[..], &[0; 9 * 77]].concat();
    assert_eq!(convert("a.blh", &spells_bm, PictureFormat::Blh), spells_bm);
}

#[test]
fn g16_passes_through_unless_an_option_asks_for_a_change() {
    let mut file = to_g16(&png_row(&COLOURS), &defaults()).unwrap().bytes;
    file[14] = 0x55; // The reserved byte, which encoding would clear.
    assert_eq!(to_g16(&file, &defaults()).unwrap().bytes, file);
    let bitmap = to_bitmap(&file, &with(|o| o.max_colour_depth = ColourDepth::Four));
    assert_eq!(
        (bitmap.colours.depth(), look(&bitmap)),
        (ColourDepth::Four, COLOURS.to_vec())
    );
}

#[test]
fn an_inline_picture_lacks_the_command() {
    let file = png_row(&COLOURS);
    let inline = convert::inline_picture(&named("a.png", &file), PictureFormat::G16, &defaults());
    assert_eq!(
        inline.unwrap().bytes,
        to_g16(&file, &defaults()).unwrap().bytes[7..]
    );
}

#[test]
fn the_looks_of_a_button_share_one_palette() {
    let files = [
        indexed_png(2, &[RED, GREEN], &[0, 1]),
        indexed_png(2, &[BLUE, CLEAR, RED], &[0, 1]),
    ];
    let images = bitmaps(&convert::button(&inputs(&files), &defaults()).unwrap());
    assert_eq!(images[0].colours.depth(), ColourDepth::Four);
    assert_eq!(
        [look(&images[0]), look(&images[1])],
        [[RED, GREEN], [BLUE, CLEAR]]
    );
}

#[test]
fn an_index_that_is_transparent_in_one_look_stays_opaque_in_the_other() {
    let files = [
        indexed_png(2, &[CLEAR, RED], &[0, 1]),
        indexed_png(2, &[BLACK, RED], &[0, 1]),
    ];
    let images = bitmaps(&convert::button(&inputs(&files), &defaults()).unwrap());
    assert_eq!(
        [look(&images[0]), look(&images[1])],
        [[CLEAR, RED], [BLACK, RED]]
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    /// BMP and PNG are reduced row by row where they can be; TGA never is.
    #[test]
    fn the_same_pixels_give_the_same_object_in_any_format(
        (width, height) in (1..23_u32, 1..7_u32),
        colours in vec(select(vec![0, 3, 7, 100, 200, 255_u8]), 23 * 7 * 3),
        last_alpha in select(vec![255, 255, 128, 127, 1]),
        choices in (0..4, select(vec![0, 0, 0, 1]), 0..5, select(vec![16, 16, 16, 8]), 15..40),
    ) {
        let (dithering, transparent, border, depth, max_width) = choices;
        let options = with(|options| {
            options.dithering = Dithering::new(dithering).unwrap();
            options.make_transparent = MakeTransparent::new(transparent).unwrap();
            options.remove_border = RemoveBorder::new(border).unwrap();
            options.max_colour_depth = ColourDepth::new(depth).unwrap();
            options.max_size = MaxSize::new(max_width, 7, 1).unwrap();
        });
        // A plain top row gives `RemoveBorder` something to cut.
        let colour = |x, y: u32, channel| colours[((y * width + x) * y.min(1) * 3 + channel) as usize];
        let rgba = RgbaImage::from_fn(width, height, |x, y| {
            let alpha = if (x + 1, y + 1) == (width, height) { last_alpha } else { 255 };
            [colour(x, y, 0), colour(x, y, 1), colour(x, y, 2), alpha].into()
        });
        let rgba = DynamicImage::from(rgba);
        for image in [rgba.to_rgb8().into(), rgba] {
            let [bmp, png, tga] = [ImageFormat::Bmp, ImageFormat::Png, ImageFormat::Tga].map(|format| {
                let mut file = Cursor::new(Vec::new());
                image.write_to(&mut file, format).unwrap();
                to_g16(file.get_ref(), &options).unwrap()
            });
            prop_assert_eq!(&bmp, &tga);
            prop_assert_eq!(&png, &tga);
        }
    }
}
