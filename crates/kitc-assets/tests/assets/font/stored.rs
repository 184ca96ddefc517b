//! FH7 and G16. The expected objects in `vectors` come from an independent model of the formats.

use std::path::PathBuf;

use kitc_assets::font::{Font, FontFile, FontFormat, import, is_binary, lossless_fxt};
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Rle, Size};

use super::{drawing, parse};

pub const VECTORS: [(&[u8], FontFormat, &[u8]); 3] = [
    (
        include_bytes!("vectors/mono.fxt"),
        FontFormat::Fh7,
        include_bytes!("vectors/mono.fh7"),
    ),
    (
        include_bytes!("vectors/prop.fxt"),
        FontFormat::Fh7,
        include_bytes!("vectors/prop.fh7"),
    ),
    (
        include_bytes!("vectors/wide.fxt"),
        FontFormat::G16,
        include_bytes!("vectors/wide.g16"),
    ),
];

fn store(file: &[u8], format: FontFormat) -> Vec<u8> {
    let text = encoding_rs::WINDOWS_1252.decode(file).0;
    let file = if is_binary(file) {
        FontFile::Binary(file)
    } else {
        FontFile::Text(&text)
    };
    import(file, format, Rle::Auto).unwrap().bytes
}

pub fn colour_font() -> Font {
    let colours = Colours::Palette {
        colours: vec![Rgb565(0x001F), Rgb565(0xF800)],
        transparent: Some(0),
    };
    let pixels = Grid::from_fn(Size::new(3, 2), |x, _| x % 2);
    Font::from_glyphs([(b'0', Bitmap { colours, pixels })]).unwrap()
}

fn solid_font(count: u8, size: Size) -> Font {
    Font::from_glyphs((0..count).map(|code| (code, Bitmap::mono(size, |_, _| true)))).unwrap()
}

#[test]
fn fxt_builds_to_the_expected_bytes() {
    for (source, format, expected) in VECTORS {
        assert_eq!(store(source, format), expected);
    }
}

#[test]
fn a_stored_font_converts_to_the_other_format() {
    let (source, _, g16) = VECTORS[2];
    let fh7 = store(g16, FontFormat::Fh7);
    assert_eq!(fh7, store(source, FontFormat::Fh7));
    assert_eq!(store(&fh7, FontFormat::G16), g16);
}

#[test]
fn glyphs_of_unequal_height_hang_from_the_top_in_fh7() {
    let bar = |height| Bitmap::mono(Size::new(1, height), |_, _| true);
    let font = Font::from_glyphs([(1, bar(1)), (2, bar(3))]).unwrap();
    let font = Font::decode(&font.encode(FontFormat::Fh7, Rle::Off).unwrap()).unwrap();
    assert_eq!([drawing(&font, 1), drawing(&font, 2)], ["# . .", "# # #"]);
}

#[test]
fn a_colour_font_passes_through_on_colour_displays_only() {
    let file = colour_font().encode(FontFormat::G16, Rle::On).unwrap();
    let stored = import(FontFile::Binary(&file), FontFormat::G16, Rle::Off).unwrap();
    assert_eq!((&stored.bytes, stored.font), (&file, colour_font()));
    assert_eq!(lossless_fxt(&file, Rle::On), None);
    let error = import(FontFile::Binary(&file), FontFormat::Fh7, Rle::Off).unwrap_err();
    assert_eq!(
        error.cause,
        "this is a colour font, and the display is monochrome"
    );
}

#[test]
fn fxt_is_offered_only_where_it_rebuilds_the_same_bytes() {
    let compressed = parse("65\n#\n")
        .unwrap()
        .encode(FontFormat::G16, Rle::On)
        .unwrap();
    assert!(lossless_fxt(&compressed, Rle::On).is_some());
    assert_eq!(lossless_fxt(&compressed, Rle::Auto), None);
}

#[test]
fn fh7_refuses_what_its_fields_cannot_hold() {
    let encode =
        |count, width| solid_font(count, Size::new(width, 255)).encode(FontFormat::Fh7, Rle::Off);
    assert!(encode(9, 255).is_ok());
    assert!(
        encode(10, 255)
            .unwrap_err()
            .cause
            .starts_with("the glyphs before code 9 already fill the 64 kB")
    );
    assert!(
        encode(1, 256)
            .unwrap_err()
            .cause
            .starts_with("the glyphs are up to 256×255 dots")
    );
}

#[test]
fn every_truncation_is_refused() {
    for (_, _, stored) in VECTORS {
        for length in 0..stored.len() {
            assert!(Font::decode(&stored[..length]).is_err(), "{length} bytes");
        }
    }
}

fn vendor_font(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(std::env::var_os("KITC_VENDOR_FILES").unwrap());
    std::fs::read(folder.join("samples/fonts").join(name)).unwrap()
}

#[test]
#[ignore = "needs the vendor's files"]
fn the_vendors_fonts_have_the_sizes_that_its_compiler_logs() {
    for (name, size) in [
        ("4X6.FXT", 1021),
        ("6X8.FXT", 2096),
        ("7x12.fxt", 2800),
        ("Geneva10.fxt", 2017),
        ("Chicag14.FXT", 2739),
        ("SWISS30B.FXT", 9457),
        ("BIGZIF57.FXT", 3598),
    ] {
        assert_eq!(
            store(&vendor_font(name), FontFormat::Fh7).len(),
            size,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the vendor's files"]
fn the_vendors_colour_fonts_pass_through() {
    for name in [
        "ZIF70color.G16",
        "ZIF70colorTransparent.G16",
        "Arial_Color_0-9.G16",
    ] {
        let file = vendor_font(name);
        assert_eq!(store(&file, FontFormat::G16), file, "{name}");
        let font = Font::decode(&file).unwrap();
        assert_eq!(
            (font.is_colour(), font.codes()),
            (true, b'0'..=b'9'),
            "{name}"
        );
    }
}
