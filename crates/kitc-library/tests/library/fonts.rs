use kitc_assets::font::Font;
use kitc_device::{EDIP240, EDIPTFT43, KIT129};
use kitc_library::{TerminalFont, factory_fonts, font, font_in_file, terminal_font};

use crate::font_file;

fn font_files() -> impl Iterator<Item = (String, Font)> {
    let names = kitc_library::names().into_iter();
    names.filter(|name| name.ends_with(".FXT")).map(|name| {
        let font = font_file(&name);
        (name, font)
    })
}

#[test]
fn monospaced_fonts_have_the_cell_in_their_name() {
    for (width, height) in [(4, 6), (5, 6), (6, 8), (7, 12), (8, 8), (8, 16), (16, 32)] {
        let font = font_file(&format!("{width}x{height}.fxt"));
        assert!(font.is_monospaced());
        assert_eq!((font.max_width(), font.height()), (width, height));
    }
}

#[test]
fn the_short_cut_gives_what_the_file_holds() {
    for (name, font) in font_files() {
        assert_eq!(font_in_file(&name.to_lowercase()), Some(font), "{name}");
    }
}

#[test]
fn only_the_space_is_blank() {
    for (name, font) in font_files() {
        for (code, glyph) in font.glyphs() {
            assert_eq!(
                glyph.pixels.values().contains(&1),
                code != b' ',
                "{code} of {name}"
            );
        }
    }
}

#[test]
fn accents_survive_the_fitting() {
    // Each group is a letter and its accented forms.
    let groups: [&[u8]; 8] = [
        b"a\x83\x84\x85\x86\xA0",
        b"e\x82\x88\x89\x8A",
        b"i\x8B\x8C\x8D\xA1",
        b"o\x93\x94\x95\xA2",
        b"u\x81\x96\x97\xA3",
        b"A\x8E\x8F",
        b"O\x99",
        b"U\x9A",
    ];
    for (name, font) in font_files() {
        for group in groups {
            let glyphs: Vec<_> = group.iter().filter_map(|&code| font.glyph(code)).collect();
            for (index, glyph) in glyphs.iter().enumerate() {
                assert!(
                    !glyphs[..index].contains(glyph),
                    "{} of {name}",
                    group[index]
                );
            }
        }
    }
}

#[test]
fn the_euro_is_at_128() {
    let font = font_file("8x16.fxt");
    let terminal = terminal_font(TerminalFont::Size8x16);
    assert_eq!(font.glyph(129), terminal.glyph(129));
    // The terminal has Ç there, whose cedilla hangs below the baseline.
    let descends = |font: &Font| {
        font.glyph(128)
            .map(|glyph| (0..8).any(|x| glyph.is_ink(x, 13)))
    };
    assert_eq!(
        (descends(&font), descends(&terminal)),
        (Some(false), Some(true))
    );
}

#[test]
fn terminal_fonts_have_every_code() {
    for (size, height) in [(TerminalFont::Size8x8, 8), (TerminalFont::Size8x16, 16)] {
        let font = terminal_font(size);
        assert_eq!((font.glyphs().count(), font.height()), (256, height));
        let full_block = font.glyph(219).unwrap();
        assert!(!full_block.pixels.values().contains(&0));
    }
}

#[test]
fn the_kit_has_five_intern_fonts() {
    assert_eq!(font("intern5X6"), Some(font_file("5x6.fxt")));
    assert_eq!(font("INTERN7x12"), None);
}

#[test]
fn factory_fonts_follow_the_datasheets() {
    let heights = |device| -> Vec<_> {
        let fonts = factory_fonts(device).into_iter();
        fonts.map(|(_, font)| font.height()).collect()
    };
    assert_eq!(heights(&EDIP240), [6, 8, 12, 10, 14, 30, 57]);
    assert_eq!(heights(&EDIPTFT43), [6, 8, 12, 10, 14, 30, 50, 100]);
    assert_eq!(heights(&KIT129), [6, 6, 8, 8, 16]);
}

#[test]
fn a_v_has_no_stem_like_a_y() {
    for (name, font) in font_files() {
        let Some(glyph) = font.glyph(b'V') else {
            continue;
        };
        let rows: Vec<_> = glyph.pixels.rows().filter(|row| row.contains(&1)).collect();
        let stem = rows
            .iter()
            .rev()
            .take_while(|row| Some(*row) == rows.last());
        assert!(3 * stem.count() < rows.len(), "{name}");
    }
}

#[test]
fn letters_and_digits_can_be_told_apart() {
    let mut alike = Vec::new();
    for (name, font) in font_files() {
        let glyphs = font
            .glyphs()
            .filter(|(code, _)| code.is_ascii_alphanumeric());
        let glyphs: Vec<_> = glyphs.collect();
        for (index, (code, glyph)) in glyphs.iter().enumerate() {
            let twins = glyphs[..index].iter().filter(|(_, other)| other == glyph);
            alike.extend(
                twins.map(|(twin, _)| (name.clone(), char::from(*twin), char::from(*code))),
            );
        }
    }
    // These typefaces draw the two alike by design.
    let expected = [
        ("GENEVA10.FXT", '0', 'O'),
        ("GENEVA12.FXT", '0', 'O'),
        ("SWISS30B.FXT", 'I', 'l'),
    ];
    assert_eq!(
        alike,
        expected.map(|(name, one, other)| (name.to_owned(), one, other))
    );
}
