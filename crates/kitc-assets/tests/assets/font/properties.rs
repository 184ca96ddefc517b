//! Round trips, and damaged input that must never panic.

use std::io::Cursor;

use kitc_assets::font::{Face, Font, FontFormat, WinFont, lossless_fxt};
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Rle, Size};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::parse;
use super::sources::BDF;
use super::stored::VECTORS;
use super::winfont::request;

/// Fonts whose pixel values are below `values`, with runs as well as noise.
fn fonts(colours: Colours, values: u16) -> impl Strategy<Value = Font> {
    let glyph = (1..40u16, vec(0..values, 1..9), 1..30usize);
    (1..12u16, btree_map(any::<u8>(), glyph, 1..8)).prop_map(move |(height, glyphs)| {
        let glyphs = glyphs.into_iter().map(|(code, (width, values, run))| {
            let value_at = |x, y| values[usize::from(y * width + x) / run % values.len()];
            let pixels = Grid::from_fn(Size::new(width, height), value_at);
            (
                code,
                Bitmap {
                    colours: colours.clone(),
                    pixels,
                },
            )
        });
        Font::from_glyphs(glyphs).unwrap()
    })
}

fn colour_fonts() -> impl Strategy<Value = Font> {
    let palette = |count| Colours::Palette {
        colours: (0..count).map(Rgb565).collect(),
        transparent: Some(1),
    };
    prop_oneof![
        fonts(palette(16), 16),
        fonts(palette(256), 256),
        fonts(Colours::Direct { transparent: None }, u16::MAX)
    ]
}

fn any_rle() -> impl Strategy<Value = Rle> {
    select(vec![Rle::Off, Rle::On, Rle::Auto])
}

fn to_bdf(font: &Font) -> String {
    let height = font.height();
    let mut text = format!("STARTFONT 2.1\nFONTBOUNDINGBOX 1 {height} 0 -2\n");
    for (code, glyph) in font.glyphs() {
        let width = glyph.size().width;
        text += &format!(
            "STARTCHAR g\nENCODING {code}\nDWIDTH {width} 0\nBBX {width} {height} 0 -2\nBITMAP\n"
        );
        for row in glyph.pixels.rows() {
            let bits = row.iter().fold(0, |bits, &dot| bits << 1 | u64::from(dot));
            text += &format!("{:016X}\n", bits << (64 - width));
        }
        text += "ENDCHAR\n";
    }
    text + "ENDFONT\n"
}

fn damaged(bytes: &[u8], changes: &[(Index, u8)], within: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (place, value) in changes {
        bytes[place.index(within)] = *value;
    }
    bytes
}

fn changes(count: usize) -> impl Strategy<Value = Vec<(Index, u8)>> {
    vec(any::<(Index, u8)>(), 1..count)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn one_bit_fonts_survive_both_stored_formats(font in fonts(Colours::Mono, 2), rle in any_rle()) {
        for format in [FontFormat::Fh7, FontFormat::G16] {
            let stored = font.encode(format, rle).unwrap();
            let followed = [&stored[..], &[0xFF; 9]].concat();
            prop_assert_eq!(&Font::decode(&followed).unwrap(), &font);
            prop_assert_eq!(format.measure(&followed), Ok(stored.len()));
            prop_assert_eq!(lossless_fxt(&stored, rle), font.to_fxt());
        }
    }

    #[test]
    fn colour_fonts_survive_g16(font in colour_fonts(), rle in any_rle()) {
        prop_assert_eq!(Font::decode(&font.encode(FontFormat::G16, rle).unwrap()), Ok(font));
    }

    #[test]
    fn fonts_survive_fxt_and_bdf(font in fonts(Colours::Mono, 2)) {
        prop_assert_eq!(&parse(&font.to_fxt().unwrap()).unwrap(), &font);
        prop_assert_eq!(parse(&to_bdf(&font)), Ok(font));
    }

    #[test]
    fn a_damaged_stored_font_is_refused_or_usable(vector in select(&VECTORS[..]), changes in changes(4)) {
        match Font::decode(&damaged(vector.2, &changes, 64)) {
            Ok(font) => prop_assert!(font.encode(FontFormat::G16, Rle::On).is_ok()),
            Err(error) => prop_assert!(!error.remedy.is_empty()),
        }
    }

    #[test]
    fn a_damaged_source_is_refused_or_usable(source in select(vec![BDF.as_bytes(), VECTORS[1].0]), changes in changes(4)) {
        match parse(&String::from_utf8_lossy(&damaged(source, &changes, source.len()))) {
            Ok(font) => prop_assert!(font.encode(FontFormat::G16, Rle::On).is_ok()),
            Err(error) => prop_assert!(!error.remedy.is_empty()),
        }
    }

    #[test]
    fn a_damaged_truetype_font_is_refused_or_usable(changes in changes(200), within in select(vec![4_000, 30_000, 300_000])) {
        let file = damaged(dejavu::sans_mono::regular(), &changes, within);
        prop_assert!(Face::read_all(&mut Cursor::new(&file)).len() <= 1);
        match WinFont::render(&file, 0, &request(0, 3, &[(35, 44)], 12)) {
            Ok(made) => prop_assert_eq!(made.font.height(), 12),
            Err(error) => prop_assert!(!error.remedy.is_empty()),
        }
    }
}
