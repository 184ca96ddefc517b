//! `WinFont`, and text that finds its codes in it.

use kitc_assets::font::Font;
use kitc_compile::Options;
use kitc_device::{Kind, ObjectId};

use crate::project::{build, complaints, macro_bytes, run, world};

/// Macro 0's bytes from the last command's text on.
fn last_text(source: &str, numbers: usize) -> Vec<u8> {
    let compilation = build(&format!("eDIPTFT43-A\n{source}"));
    let bytes = macro_bytes(&compilation, 0);
    let start = bytes.iter().rposition(|&byte| byte == 27).unwrap() + 3 + numbers;
    bytes[start..bytes.len() - 1].to_vec()
}

const CYRILLIC: &str = "WinFont: 9, \"DejaVu Sans\",204,0, 32 + 192-255, 10\n";
/// Codes from 65: the space, then А (66) to я (129).
const UNICODE: &str = "WinFont: 8, <fonts\\sans.ttf>,-65,0, 32 + $410-$44F, 10\n";

#[test]
fn regions_have_three_spellings() {
    for (regions, codes) in [
        ("65-67", vec![65, 66, 67]),
        ("65,67", vec![65, 66, 67]),
        ("48 + (66-1)-66 + $5A", vec![48, 65, 66, 90]),
    ] {
        for device in ["eDIP240-7", "eDIPTFT43-A"] {
            let compilation = build(&format!(
                "{device}\nWinFont 1, \"fonts/sans.ttf\",0,0, {regions}, 12"
            ));
            let font = Font::decode(
                &compilation
                    .program
                    .get(ObjectId::new(Kind::Font, 1))
                    .unwrap()
                    .bytes,
            )
            .unwrap();
            assert_eq!(
                (font.glyphs().map(|(code, _)| code).collect(), font.height()),
                (codes.clone(), 12)
            );
        }
    }
}

#[test]
fn text_takes_the_codes_of_the_selected_font() {
    let both = format!("{CYRILLIC}{UNICODE}Macro: 0\n");
    assert_eq!(
        last_text(&format!("{both}#ZF 9\n#ZL 0,0,\"ПРИ\""), 4),
        [0xCF, 0xD0, 0xC8]
    );
    assert_eq!(
        last_text(&format!("{both}#ZF 8\n#ZL 0,0,\"А Б|В\""), 4),
        [66, 65, 67, b'|', 68]
    );
    assert_eq!(
        last_text(&format!("{both}#ZF 9\n#AF 8\n#AT 0,0,99,99,1,0,\"LА\""), 10),
        [b'L', 66]
    );
}

#[test]
fn a_font_counts_wherever_it_is_selected_or_defined() {
    let source = format!("Macro: 0\n#MN 1\n#ZL 0,0,\"А\"\nMacro: 1\n#ZF 8\n{CYRILLIC}{UNICODE}");
    assert_eq!(last_text(&source, 4), [66]);
    assert_eq!(
        last_text(&format!("{CYRILLIC}Macro: 0\n#ZL 0,0,\"А\""), 4),
        [0xC0]
    );
    let compilation = build(&format!("eDIPTFT43-A\nString: 1 \"А\"\n{CYRILLIC}"));
    assert_eq!(
        compilation
            .program
            .get(ObjectId::new(Kind::String, 1))
            .unwrap()
            .bytes,
        [0xC0, 0]
    );
}

#[test]
fn a_glyph_with_the_code_of_a_mark_stays_a_glyph() {
    assert_eq!(
        last_text(&format!("{UNICODE}Macro: 0\n#ZF 8\n#ZL 0,0,\"Ъъ\""), 4),
        b"\\\\\\|"
    );
    assert_eq!(
        last_text(
            &format!("{UNICODE}Macro: 0\n#AF 8\n#AT 0,0,99,99,1,0,\"Б\""),
            10
        ),
        b"CC"
    );
}

#[test]
fn text_that_the_vendor_compiles_keeps_its_codes() {
    assert_eq!(
        last_text(
            &format!("{UNICODE}Macro: 0\n#ZF 8\n#ZL 0,0,\"B \",{{43}}"),
            4
        ),
        b"B C"
    );
    assert_eq!(
        last_text(&format!("{CYRILLIC}Macro: 0\n#ZF 9\n#ZL 0,0,\"ÏÐÈ\""), 4),
        [0xCF, 0xD0, 0xC8]
    );
}

#[test]
fn text_that_cannot_be_mapped_is_reported() {
    for (lines, expected) in [
        ("#ZL 0,0,\"А\"", "main.kmc:5 unencodable-character"),
        ("#ZF 9\n#ZL 0,0,\"Ω\"", "main.kmc:6 unencodable-character"),
        (
            "CodeTable 1\n'Ж' = 200\n#ZF 9\n#ZL 0,0,\"Ж\"",
            "main.kmc:8 missing-glyph",
        ),
    ] {
        let outcome = run(
            world(),
            format!("eDIPTFT43-A\n{CYRILLIC}{UNICODE}Macro: 0\n{lines}"),
            &Options::default(),
        );
        assert_eq!(complaints(&outcome), [expected]);
    }
}

#[test]
fn an_exported_font_keeps_windows_order_and_needs_no_code_table() {
    let exporting =
        build("eDIP240-7\nExportWinFont: 1\nWinFont: 9, <fonts\\sans.ttf>,0,0, 32-255, 10");
    let world = world().with("windows.fxt", exporting.exports[0].bytes.clone());
    let source =
        "eDIP240-7\nFont: 9 <windows.fxt>\nPowerOnMacro:\n#ZF 9\n#ZL 0,0,\"Tür\"\n#ZL 0,0,\"25°C\"";
    assert_eq!(
        complaints(&run(world, source, &Options::default())),
        [""; 0]
    );
}

fn complaints_about(source: &str) -> Vec<String> {
    let source = format!("eDIPTFT43-A\n{source}");
    complaints(&run(world(), source, &Options::default()))
}

#[test]
fn a_character_left_out_of_the_font_does_not_become_another() {
    let source = format!("{UNICODE}Macro: 0\n#ZF 8\n#ZL 0,0,\"Да Z\"");
    assert_eq!(
        complaints_about(&source),
        ["main.kmc:5 unencodable-character"]
    );
}

#[test]
fn a_string_whose_bytes_miss_the_fonts_codes_is_reported() {
    let font = "WinFont: 8, <fonts\\sans.ttf>,-32,0, 32-126 + $F6, 10\n";
    let shown = "String: 1 \"schön\"\nMacro: 0\n#ZF 8\n#ST 1\n#ZL 0,0,1,1";
    let complaints = complaints_about(&format!("{font}{shown}"));
    assert!(!complaints.is_empty());
    assert!(
        complaints
            .iter()
            .all(|one| one == "main.kmc:7 missing-glyph")
    );
    let mended = format!("{font}CodeTable: 1\n'ö' = 127\n{shown}");
    assert_eq!(complaints_about(&mended), [""; 0]);
}

#[test]
fn only_a_display_with_an_escape_shows_a_glyph_at_the_code_of_a_mark() {
    let source = |device, text| format!("{device}\n{UNICODE}Macro: 0\n#ZF 8\n#ZL 0,0,\"{text}\"");
    // Ъ has the code of `\`, and ъ that of `|`.
    assert!(macro_bytes(&build(&source("eDIP240-7", "Ъ")), 0).ends_with(b"\0\0\\\0"));
    let outcome = run(world(), source("eDIP240-7", "ъ"), &Options::default());
    assert_eq!(complaints(&outcome), ["main.kmc:5 unencodable-character"]);
    assert!(outcome.diagnostics[0].hints[0].contains("code 124"));
}
