//! `TextFont`, and the kinds of face that it shares with `WinFont`.

use std::io::Cursor;

use dejavu::sans;
use kitc_assets::font::{
    Catalogue, Face, Font, Smoothing, Style, TextFont, TextFontFile, TextFontRequest, WinFont,
};
use kitc_assets::{AssetError, Colours, Rgb, Rgb565};

use super::sfnt::{Tables, words};
use super::sources::BDF;
use super::winfont::{GLYPH_A, STRIKES, request};
use super::{drawing, width};

fn open(file: TextFontFile, size: u32, characters: &str) -> Result<TextFont, AssetError> {
    let regions = characters.chars().map(|c| c.into()..=c.into()).collect();
    let smoothing = None;
    TextFont::new(
        file,
        &TextFontRequest {
            style: Style::default(),
            size,
            regions,
            smoothing,
        },
    )
}

/// The characters get the codes from 1 on.
fn draw(font: &TextFont, characters: &str) -> Font {
    font.font(&(1..).zip(characters.chars()).collect()).unwrap()
}

fn truetype(data: &[u8], size: u32, characters: &str) -> Font {
    draw(
        &open(TextFontFile::TrueType(data, 0), size, characters).unwrap(),
        characters,
    )
}

fn inked_rows(font: &Font, code: u8) -> Vec<String> {
    let rows = drawing(font, code);
    rows.split(' ')
        .filter(|row| row.contains('#'))
        .map(str::to_owned)
        .collect()
}

/// An L of 3 by 4 dots.
const L: &[(i16, i16)] = &[(0, 0), (0, 4), (1, 4), (1, 1), (3, 1), (3, 0)];

fn with_only_l(character: char) -> Vec<u8> {
    let tables = Tables::of(sans::regular()).with_polygons(&[L]);
    tables.with_map(3, 1, character as u16, &[1]).file()
}

#[test]
fn a_pixel_font_is_exact_at_its_size_and_warns_at_another() {
    let file = with_only_l('E');
    assert_eq!(
        inked_rows(&truetype(&file, 8, "E"), 1),
        ["#...", "#...", "#...", "###."]
    );
    assert_eq!(
        drawing(&truetype(&file, 16, "E"), 1).matches('#').count(),
        4 * 6
    );
    let warnings = |size| {
        open(TextFontFile::TrueType(&file, 0), size, "E")
            .unwrap()
            .warnings
    };
    assert_eq!(warnings(16), []);
    assert_eq!(
        warnings(9)[0].remedy,
        "give the size 8, or a multiple of it"
    );
}

#[test]
fn a_win_font_names_the_size_that_suits_a_pixel_or_icon_font() {
    let drawback = |character: char, size| {
        let request = request(-65, 0, &[(character.into(), character.into())], size);
        let font = WinFont::render(&with_only_l(character), 0, &request).unwrap();
        font.drawback.map(|drawback| drawback.size)
    };
    assert_eq!(drawback('E', 5), Some(8));
    assert_eq!(drawback('\u{E000}', 24), Some(24));
    let icon = truetype(&with_only_l('\u{E000}'), 24, "\u{E000}");
    assert_eq!((width(&icon, 1), inked_rows(&icon, 1).len()), (12, 12));
}

#[test]
fn an_icon_font_with_too_low_an_ascent_is_as_high_as_its_em() {
    let (y_min, y_max, ascent) = (38, 42, 4);
    let tables = Tables::of(&with_only_l('\u{E000}')).with_field(b"hhea", ascent, 512);
    let tables = tables
        .with_field(b"head", y_min, 0)
        .with_field(b"head", y_max, 1024);
    assert_eq!(truetype(&tables.file(), 24, "\u{E000}").height(), 24);
}

#[test]
fn tabular_digits_have_one_width_at_every_size() {
    for size in 8..=40 {
        let text_font = truetype(sans::bold_oblique(), size, "0123456789");
        let request = request(0, 0, &[(48, 57)], size);
        let win_font = WinFont::render(sans::bold_oblique(), 0, &request).unwrap();
        assert!(
            text_font.is_monospaced() && win_font.font.is_monospaced(),
            "{size}"
        );
    }
}

#[test]
fn digits_are_the_faces_tabular_figures() {
    // The feature `tnum` puts the glyph of the 0 in place of that of the 1.
    let (zero, one) = (19, 20);
    let substitutions = [
        &words(&[1, 0, 10, 12, 26, 0, 1])[..],
        b"tnum",
        &words(&[8, 0, 1, 0, 1, 4, 1, 0, 1, 8, 2, 8, 1, zero, 1, 1, one]),
    ];
    let file = Tables::of(sans::regular()).with(b"GSUB", substitutions.concat());
    let font = truetype(&file.file(), 12, "012");
    assert_eq!(drawing(&font, 1), drawing(&font, 2));
    assert_ne!(drawing(&font, 1), drawing(&font, 3));
}

#[test]
fn a_smooth_font_runs_from_the_matte_to_its_colour_in_sixteen_shades() {
    let (text, matte) = (Rgb([255, 128, 0]), Rgb([16, 24, 32]));
    let request = TextFontRequest {
        style: Style::default(),
        size: 12,
        regions: Vec::new(),
        smoothing: Some(Smoothing { text, matte }),
    };
    let file = with_only_l('L');
    let font = draw(
        &TextFont::new(TextFontFile::TrueType(&file, 0), &request).unwrap(),
        "L",
    );
    let glyph = font.glyph(1).unwrap();
    let Colours::Palette {
        colours,
        transparent: Some(0),
    } = &glyph.colours
    else {
        panic!("{:?}", glyph.colours);
    };
    let ends = [matte, text].map(|colour| Rgb565::from_rgb(colour.0));
    assert_eq!((colours.len(), [colours[0], colours[15]]), (16, ends));
    // The stem is a dot and a half wide.
    assert!(glyph.pixels.rows().any(|row| row[..3] == [15, 8, 0]));
}

#[test]
fn a_bdf_font_gives_any_character_in_its_own_set() {
    let alpha = |text: &str, character| {
        inked_rows(
            &draw(&open(TextFontFile::Bdf(text), 4, "").unwrap(), character),
            1,
        )
    };
    assert_eq!(alpha(BDF, "α"), ["#"]);
    let koi8 = BDF.replace("\"ISO10646\"", "\"KOI8\"\nCHARSET_ENCODING \"R\"");
    assert_eq!(alpha(&koi8.replace("945", "246"), "Ж"), ["#"]);
    let warnings = open(TextFontFile::Bdf(BDF), 9, "").unwrap().warnings;
    assert_eq!(
        warnings[0].cause,
        "is a bitmap font of size 4, and is not scaled to 9"
    );
}

#[test]
fn bitmaps_are_read_under_apples_tags() {
    let (format, image) = STRIKES[0];
    let bare = Tables::of(sans::regular())
        .without(b"glyf")
        .without(b"loca");
    let windows = bare.with_strike(9, GLYPH_A, format, image);
    let apple = windows
        .clone()
        .renamed(b"EBLC", b"bloc")
        .renamed(b"EBDT", b"bdat")
        .file();
    assert_eq!(inked_rows(&truetype(&apple, 9, "A"), 1).len(), 7);
    let win_font = |file| {
        WinFont::render(file, 0, &request(0, 0, &[(65, 65)], 8))
            .unwrap()
            .font
    };
    assert_eq!(win_font(&apple), win_font(&windows.file()));
    let refusal = open(TextFontFile::TrueType(&apple, 0), 12, "A")
        .err()
        .unwrap();
    assert_eq!(refusal.remedy, "give the size 9");
}

#[test]
fn emoji_that_exist_only_in_colour_are_refused() {
    let layers = words(&[0, 1, 0, 14, 0, 20, 1, GLYPH_A, 0, 1, GLYPH_A, 0]);
    let bare = Tables::of(sans::regular())
        .without(b"glyf")
        .without(b"loca");
    let file = bare
        .with_map(3, 1, 0x2705, &[GLYPH_A])
        .with(b"COLR", layers)
        .file();
    let errors = [
        open(TextFontFile::TrueType(&file, 0), 16, "✅").err(),
        WinFont::render(&file, 0, &request(-65, 0, &[(0x2705, 0x2705)], 16)).err(),
    ];
    for error in errors {
        assert!(
            error
                .unwrap()
                .remedy
                .starts_with("colour emoji fonts cannot be used")
        );
    }
}

#[test]
fn a_variable_fonts_instances_go_by_their_names() {
    let utf16 = |text: &str| words(&text.encode_utf16().collect::<Vec<_>>());
    let records = [0, 2, 30, 3, 1, 0x409, 1, 8, 0, 3, 1, 0x409, 256, 16, 8];
    let names = [words(&records), utf16("VarySemiBold")].concat();
    let variations = [
        &words(&[1, 0, 16, 2, 1, 20, 1, 8])[..],
        b"wght",
        &words(&[100, 0, 400, 0, 900, 0, 0, 256, 256, 0, 600, 0]),
    ];
    let tables = Tables::of(sans::regular()).with(b"name", names);
    let file = tables.with(b"fvar", variations.concat()).file();
    let mut catalogue = Catalogue::default();
    catalogue.add("vary.ttf".as_ref(), Face::read_all(&mut Cursor::new(&file)));
    let index = |name| Some(catalogue.find(name, Style::default())?.index);
    assert_eq!(
        ["Vary", "Vary Semi Bold", "Vary Black"].map(index),
        [Some(0), Some(1 << 16), None]
    );
    assert!(open(TextFontFile::TrueType(&file, 1 << 16), 12, "A").is_ok());
}
