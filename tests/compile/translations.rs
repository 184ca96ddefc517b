//! `Translations`, from CSV files as spreadsheets save them.

use kitc_compile::{Options, Outcome};
use kitc_device::Kind;

use crate::project::{built, complaints, macro_bytes, run, world};
use crate::text_fonts::stored;

fn outcome(table: impl Into<Vec<u8>>, rest: &str) -> Outcome {
    let source =
        format!("eDIPTFT43-A\nTextFont: 1, \"DejaVu Sans\", 12\nTranslations: <t.csv>{rest}");
    run(world().with("t.csv", table), source, &Options::default())
}

/// Each error and warning as `file:line:column code`.
fn reports(table: &str, rest: &str) -> Vec<String> {
    let outcome = outcome(table, rest);
    let placed = outcome
        .diagnostics
        .iter()
        .filter_map(|one| Some((one.place?, one.code)));
    let report = |(place, code): (kitc_compile::Place, _)| {
        let column = outcome
            .sources
            .file(place.file)
            .line_column(place.span.start())
            .column;
        format!("{}:{column} {code}", outcome.sources.describe(place))
    };
    placed.map(report).collect()
}

#[test]
fn every_encoding_separator_and_line_end_gives_the_same_strings() {
    let table = "name,en,de\nDOOR,Door,Tür schließen\n\n,,\nTWO,\"a \"\"b\"\"\nc\",Größe ändern\n";
    let one_byte = |text: &str, letters: &[u8; 4]| -> Vec<u8> {
        let position = |c| "üßöä".chars().position(|letter| letter == c);
        text.chars()
            .map(|c| position(c).map_or(c as u8, |at| letters[at]))
            .collect()
    };
    let mut files = vec![
        format!("sep=|\n{}", table.replace(',', "|")).into_bytes(),
        table.trim_end().replace('ü', "u\u{308}").into_bytes(),
        one_byte(&table.replace('\n', "\r\n"), b"\x81\xE1\x94\x84"),
        one_byte(&table.replace('\n', "\r"), b"\x9F\xA7\x9A\x8A"),
    ];
    for separator in [",", ";", "\t", ", "] {
        for end in ["\n", "\r\n", "\r"] {
            let text = table.replace(',', separator).replace('\n', end);
            let marked = format!("\u{FEFF}{text}");
            files.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.extend([
                one_byte(&text, b"\xFC\xDF\xF6\xE4"),
                marked.into(),
                text.into(),
            ]);
        }
    }
    for file in files {
        let case = String::from_utf8_lossy(&file).into_owned();
        let outcome = outcome(file, "");
        assert_eq!(complaints(&outcome), [""; 0], "{case}");
        let compilation = built(outcome);
        let string = |(number, page)| stored(&compilation, Kind::String, number, page);
        let expected: [&[u8]; 4] = [
            b"Door\0",
            b"T\xFCr schlie\xDFen\0",
            b"a \"b\"|c\0",
            b"Gr\xF6\xDFe \xE4ndern\0",
        ];
        assert_eq!(
            [(1, 0), (1, 1), (2, 0), (2, 1)].map(string),
            expected,
            "{case}"
        );
    }
}

#[test]
fn another_code_page_is_guessed_with_a_note() {
    let guessed = outcome(
        &b"name;ru\r\nA;\xCD\xE0\xF1\xF2\xF0\xEE\xE9\xEA\xE8\r\n"[..],
        "",
    );
    let note = "t.csv is not Unicode, and is read as windows-1251";
    assert_eq!(guessed.diagnostics[0].message, note);
    assert_eq!(
        built(guessed).image.upload_file(),
        built(outcome("name;ru\nA;Настройки", ""))
            .image
            .upload_file()
    );
}

#[test]
fn names_get_free_numbers_and_columns_can_be_chosen() {
    let table = "name,note,en,de\nA,x,a,ä\n1,x,one,eins\nB,x,b\\~,b";
    let compilation = built(outcome(table, ", \"DE\", \"en\"\nMacro: 1\n#SB A, B"));
    assert!(macro_bytes(&compilation, 1).ends_with(&[2, 3]));
    assert_eq!(stored(&compilation, Kind::String, 1, 0), b"eins\0");
    assert_eq!(stored(&compilation, Kind::String, 3, 1), b"b\\\\\\~\0");
}

#[test]
fn a_missing_or_wide_translation_is_reported_at_its_cell() {
    let table = "name,en,de\nA,Go,Jetzt sofort starten\nB,Up,\nC,On,Eingeschaltet\nD,Go,Löschen";
    for selection in ["", "#MK 0"] {
        let rest = format!(
            "\nPowerOnMacro:\n{selection}\n#ST 1\n#ZF 1\n#AF 1\n#AE 0,0\n\
             #AT 0,0,59,30,1,0,\"C\",1,A\n#ZL 440,0,1,C\n#AT 0,40,99,70,2,0,1,D"
        );
        let expected = [
            "t.csv:2:6 label-too-wide",
            "t.csv:3:6 missing-translation",
            "t.csv:4:6 off-screen",
            "main.kmc:12:20 label-loses-letter",
        ];
        assert_eq!(reports(table, &rest), expected);
    }
}

#[test]
fn a_faulty_table_gets_one_error_at_its_cause() {
    for (table, expected) in [
        ("name,en\nA,\"open\nB,b", "t.csv:2:3 syntax"),
        ("name,en\nA,one, two", "t.csv:2:7 wrong-value-count"),
        ("name,en\nA,a\nmy text,b", "t.csv:3:1 syntax"),
        ("name,en\nA,a\n256,b", "t.csv:3:1 value-does-not-fit"),
        ("name,en\nA,a\u{7}", "t.csv:2:3 encoding"),
        ("name\nA", "t.csv:1:1 wrong-value-count"),
        ("name,en\nA,a\nA,b", "t.csv:3:3 duplicate-number"),
    ] {
        assert_eq!(reports(table, "\nMacro: 1\n#SB A"), [expected], "{table}");
    }
    assert_eq!(
        reports("name,en\nA,a", ", \"fr\""),
        ["main.kmc:3:24 value-does-not-fit"]
    );
    assert_eq!(reports("PK\u{3}\u{4}", ""), ["main.kmc:3:15 encoding"]);
}
