//! `TextFont`: which characters it holds, and at which codes.

use std::collections::BTreeMap;
use std::path::Path;

use kitc_assets::font::{Font, Style, TextFont, TextFontFile, TextFontRequest};
use kitc_compile::{AssetCache, Code, Compilation, Options, analyse, compile_command};
use kitc_device::{Kind, ObjectId, Page};

use crate::project::{build, built, complaints, macro_bytes, run, world};

const FONT: &str = "TextFont: 1, \"DejaVu Sans\", 12";

pub fn stored(compilation: &Compilation, kind: Kind, number: u8, page: u8) -> &[u8] {
    let id = ObjectId::new(kind, number).on(Page::new(page).unwrap());
    &compilation.program.get(id).unwrap().bytes
}

fn font(compilation: &Compilation, number: u8, page: u8) -> Font {
    Font::decode(stored(compilation, Kind::Font, number, page)).unwrap()
}

/// The codes in the font have the dots of `text` in DejaVu Sans at 12.
#[track_caller]
fn assert_shows(font: &Font, codes: &[u8], text: &str) {
    let request = TextFontRequest {
        style: Style::default(),
        size: 12,
        regions: Vec::new(),
        smoothing: None,
    };
    let face = TextFont::new(TextFontFile::TrueType(dejavu::sans::regular(), 0), &request);
    let characters: BTreeMap<_, _> = (0..=u8::MAX).zip(text.chars()).collect();
    let expected = face.unwrap().font(&characters).unwrap();
    let dots = |font: &Font, code| -> Vec<Vec<_>> {
        let rows = font.glyph(code).unwrap().pixels.rows();
        rows.filter(|row| row.contains(&1))
            .map(<[_]>::to_vec)
            .collect()
    };
    assert_eq!(codes.len(), characters.len());
    for (&code, (position, character)) in codes.iter().zip(characters) {
        assert_eq!(dots(font, code), dots(&expected, position), "{character}");
    }
}

/// The last `count` codes of macro 1.
fn last_codes(compilation: &Compilation, count: usize) -> &[u8] {
    let bytes = macro_bytes(compilation, 1).strip_suffix(&[0]).unwrap();
    &bytes[bytes.len() - count..]
}

#[test]
fn any_text_is_right_with_and_without_a_code_table() {
    let text = "Größe „Жук“ Łódź 5 μs €á";
    for device in ["eDIPTFT43-A", "eDIP240-7", "eDIP320-8"] {
        for table in ["", "Include <default_constant.kmi>"] {
            let source = format!("{device}\n{table}\n{FONT}\nMacro: 1\n#ZF 1\n#ZL 0,0,\"{text}\"");
            let compilation = build(&source);
            let codes = last_codes(&compilation, text.chars().count());
            assert_shows(&font(&compilation, 1, 0), codes, text);
            assert_eq!(codes[2], if table.is_empty() { 0xF6 } else { 0x94 });
        }
    }
}

#[test]
fn a_string_is_right_in_every_font_that_may_show_it() {
    let compilation = build(&format!(
        "eDIPTFT43-A\nInclude <default_constant.kmi>\nString: 1 \"Tür Жук\"\n{FONT}\n\
         TextFont: 2, <fonts/sans.ttf>, 12\nMacro: 1\n#ZF 2\n#ZL 0,0,\"αβγ\""
    ));
    let codes = stored(&compilation, Kind::String, 1, 0)
        .strip_suffix(&[0])
        .unwrap();
    for number in [1, 2] {
        assert_shows(&font(&compilation, number, 0), codes, "Tür Жук");
    }
    let counts = [1, 2].map(|number| font(&compilation, number, 0).glyphs().count());
    assert_eq!(counts, [95 + 4, 95 + 4 + 3]);
}

#[test]
fn regions_add_to_ascii_unless_they_name_a_part_of_it() {
    let count = |regions| {
        let source = format!("eDIPTFT43-A\n{FONT}, {regions}\nString: 1 \"éèê\"");
        font(&build(&source), 1, 0).glyphs().count()
    };
    assert_eq!(count("\"äö\" + $3B1-$3B3"), 95 + 2 + 3 + 3);
    assert_eq!(count("'0'-'9', \".°\""), 12);
}

#[test]
fn more_than_fits_is_an_error_whose_advice_works() {
    let latin: String = ('\u{100}'..'\u{150}').collect();
    let cyrillic: String = ('\u{400}'..'\u{450}').collect();
    let source = format!("eDIPTFT43-A\n{FONT}\nString: 1 \"{latin}\"\nString: 1[1] \"{cyrillic}\"");
    let outcome = run(world(), source.clone(), &Options::default());
    assert_eq!(complaints(&outcome), ["main.kmc:2 too-many-characters"]);
    assert!(outcome.diagnostics[0].hints[0].contains("`TextFont: 1[2], ...`"));

    let by_page = build(&format!("{source}\nTextFont: 1[1], \"DejaVu Sans\", 12"));
    for (page, text) in [(0, &latin), (1, &cyrillic)] {
        let codes = stored(&by_page, Kind::String, 1, page)
            .strip_suffix(&[0])
            .unwrap();
        assert_shows(&font(&by_page, 1, page), codes, text);
    }
    let by_text = build(&format!(
        "eDIP240-7\n{FONT}, 32-126\nTextFont: 2, \"DejaVu Sans\", 12, 32-126\n\
         Macro: 1\n#ZF 1\n#ZL 0,0,\"{latin}\"\n#ZF 2\n#ZL 0,0,\"{cyrillic}\""
    ));
    assert_shows(&font(&by_text, 2, 0), last_codes(&by_text, 80), &cyrillic);
}

#[test]
fn a_text_is_measured_before_the_font_is_complete() {
    let compilation = build(&format!(
        "eDIPTFT43-A\n{FONT}\nString: 1 \"Жук 12\"\nMacro: 1\n\
         #SB STRING_W(1, STRING_P(1,1,0,0,0,0), 1)\n#ZF 1\n#ZL 0,0,\"αβγ\""
    ));
    let font = font(&compilation, 1, 0);
    let glyphs = stored(&compilation, Kind::String, 1, 0)
        .iter()
        .filter_map(|&code| font.glyph(code));
    let width: u16 = glyphs.map(|glyph| glyph.size().width).sum();
    assert_eq!(u16::from(macro_bytes(&compilation, 1)[4]), width);
}

#[test]
fn smooth_text_holds_until_it_is_switched_off() {
    let compilation = build(&format!(
        "eDIPTFT43-A\nMatte: $101820\nSmoothText: $FFFFFF\n{FONT}\nSmoothText: -1\n\
         TextFont: 2, \"DejaVu Sans\", 12"
    ));
    let is_colour = [1, 2].map(|number| font(&compilation, number, 0).is_colour());
    assert_eq!(is_colour, [true, false]);
}

#[test]
fn a_style_that_no_face_is_named_after_is_taken_from_the_family() {
    let stored = |name| {
        let world = world().with("oblique.ttf", dejavu::sans::oblique());
        let source = format!("eDIPTFT43-A\nTextFont: 1, \"DejaVu Sans{name}\", 12");
        font(&built(run(world, source, &Options::default())), 1, 0)
    };
    assert_eq!(stored(" Italic"), stored(" Oblique"));
    let width = |name| stored(name).glyph(b'l').unwrap().size().width;
    assert_eq!(width(" Bold"), width("") + 1);
}

#[test]
fn a_hosts_command_finds_a_character_that_gave_up_its_code() {
    let source = format!("eDIPTFT43-A\nInclude <default_constant.kmi>\n{FONT}, \"ßá\"");
    let world = world().with("main.kmc", source);
    let (path, cache) = (Path::new("main.kmc"), AssetCache::disabled());
    let analysis = analyse(&world, path, &Options::default(), &cache);
    let device = analysis.device.unwrap();
    let sent = compile_command(Some(&analysis), device, &world, path, "#ZL 0,0,\"ßá\"");
    assert!(sent.value.unwrap().ends_with(&[0xE1, 0x80, 0]));
}

#[test]
fn the_new_words_still_name_constants() {
    let compilation = build(
        "eDIPTFT43-A\nTextFont = 1\nSmoothText = 2\nMatte = 3\nTranslations = 4\nMatte += 1\n\
         Macro: 1\n#SB TextFont, SmoothText, Matte, Translations",
    );
    assert!(macro_bytes(&compilation, 1).ends_with(&[1, 2, 4, 4]));
}

#[test]
fn a_win_font_takes_a_greek_mu_and_a_typed_region() {
    let compilation = build(
        "eDIPTFT43-A\nWinFont: 1, \"DejaVu Sans\", 0,0, 32-255, 10\n\
         WinFont: 2, \"DejaVu Sans\", -128,0, 'Ж', 10\nMacro: 1\n#ZF 2\n#ZL 0,0,\"Ж\"\n#ZF 1\n#ZL 0,0,\"μs\"",
    );
    assert_eq!(last_codes(&compilation, 2), b"\xB5s");
    assert_eq!(font(&compilation, 2, 0).codes(), 128..=128);
}

#[test]
fn the_fix_for_umlauts_in_a_win_font_mends_texts_and_strings() {
    let source = |font: &str| {
        format!(
            "eDIPTFT43-A\nInclude <default_constant.kmi>\n{font}\nString: 1 \"Tür\"\n\
             PowerOnMacro:\n#ST 1\n#ZF 9\n#ZL 0,0,\"Größe\"\n#ZL 0,0,1,1"
        )
    };
    let outcome = |font| run(world(), source(font), &Options::default());
    let before = outcome("WinFont: 9, \"DejaVu Sans\", 0,0, 32-255, 30");
    let misread = before
        .diagnostics
        .iter()
        .filter(|one| one.code == Code::MissingGlyph);
    let fixes: Vec<_> = misread
        .map(|one| one.hints[0].split('`').nth(3).unwrap())
        .collect();
    assert_eq!(fixes, ["TextFont: 9, \"DejaVu Sans\", 26"; 2]);
    let after = outcome(fixes[0]);
    assert_eq!(complaints(&after), [""; 0]);
    assert_eq!(stored(&built(after), Kind::String, 1, 0), b"T\x81r\0");
}

#[test]
fn an_error_in_an_east_asian_source_names_the_encoding() {
    let message = |line: &[u8]| {
        let source = [b"eDIP240-7\nCodeTable: 1\n", line].concat();
        run(world(), source, &Options::default())
            .diagnostics
            .remove(0)
            .message
    };
    assert_eq!(
        message(b"'\xA1\xE3' = 248"),
        "2 characters cannot take 1 code (the file looks like GBK, and is read as Windows-1252)"
    );
    assert_eq!(
        message(b"'\xE4\xF6' = 248 ; T\xFCr"),
        "2 characters cannot take 1 code"
    );
}
