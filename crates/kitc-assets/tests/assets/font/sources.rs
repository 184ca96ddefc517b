//! FXT and BDF.

use kitc_assets::font::{FontFile, is_binary};

use super::{drawing, parse};

#[track_caller]
fn assert_refused(text: &str, line: usize, cause: &str) {
    let error = parse(text).unwrap_err();
    assert_eq!((error.line, error.cause.as_str()), (Some(line), cause));
}

#[test]
fn fxt_labels_and_comments_may_hold_anything() {
    let font = parse(
        "; height : 99\r\n35 $23 '#'\r\n#.\r\n.# ; note\r\n\r\n 10 '\n'\n.\n#\n59';'\0\n###\n...",
    )
    .unwrap();
    assert_eq!(
        font.glyphs().map(|(code, _)| code).collect::<Vec<_>>(),
        [10, 35, 59]
    );
    assert_eq!(
        [10, 35, 59].map(|code| drawing(&font, code)),
        [". #", "#. .#", "### ..."]
    );
}

#[test]
fn fxt_mistakes_are_named_with_their_line() {
    assert_refused(
        "65\n##\n#\n",
        3,
        "this row of glyph 65 is 1 dots wide, and its first row 2",
    );
    assert_refused("65\n#X\n", 2, "a row of glyph 65 holds 'X'");
    assert_refused(
        "65\n#\n66\n#\n#\n67\n#\n#\n",
        1,
        "glyph 65 has 1 rows, and the others have 2",
    );
    assert_refused(
        "65\n#\n66\n",
        3,
        "glyph 66 has 0 rows, and the others have 1",
    );
    assert_refused("65\n", 1, "glyph 65 has 0 rows");
    assert_refused(
        "65\n#\n65\n#\n",
        3,
        "code 65 already has a glyph, on line 1",
    );
    assert_refused("256 'x'\n#\n", 1, "`256` is not a character code");
    assert_refused("0x41\n#\n", 1, "`0x41` is not a character code");
    assert_refused(";\n##\n", 2, "expected a character code, found `##`");
    assert_eq!(
        parse("; nothing\n").unwrap_err().cause,
        "the file holds no glyphs"
    );
}

#[test]
fn fxt_glyphs_stop_at_the_limit() {
    assert_eq!(
        parse(&format!("1\n{}", "#".repeat(800)))
            .unwrap()
            .max_width(),
        800
    );
    assert_refused(
        &format!("1\n{}", "#".repeat(801)),
        2,
        "glyph 1 is 801×1 dots, and the limit is 800 each way",
    );
    assert_refused(
        &format!("1\n{}", "#\n".repeat(801)),
        802,
        "glyph 1 has more than the limit of 800 rows",
    );
}

pub const BDF: &str = "\
STARTFONT 2.1
COMMENT ENDFONT
SIZE 4 75 75
FONTBOUNDINGBOX 4 4 0 -1
STARTPROPERTIES 3
CHARSET_REGISTRY \"ISO10646\"
FONT_ASCENT 3
FONT_DESCENT 1
ENDPROPERTIES
CHARS 4
STARTCHAR j
ENCODING 106
DWIDTH 3 0
BBX 2 3 -1 -1
BITMAP
40
40
8000
ENDCHAR
STARTCHAR euro
ENCODING 8364
DWIDTH 4 0
BBX 2 1 1 2
BITMAP
c0
ENDCHAR
STARTCHAR space
ENCODING 32
DWIDTH 2 0
BBX 0 0 0 0
BITMAP
ENDCHAR
STARTCHAR alpha
ENCODING 945
DWIDTH 1 0
BBX 1 1 0 0
BITMAP
80
ENDCHAR
ENDFONT
";

#[test]
fn bdf_glyphs_share_a_baseline_and_overhang_moves_into_the_cell() {
    let font = parse(BDF).unwrap();
    assert_eq!(font.glyphs().count(), 3);
    assert_eq!(drawing(&font, b'j'), "... .#. .#. #..");
    assert_eq!(drawing(&font, 0x80), ".##. .... .... ....");
    assert_eq!(drawing(&font, b' '), ".. .. .. ..");
}

#[test]
fn bdf_codes_outside_unicode_stay_as_they_are() {
    let font = parse(&BDF.replace("ISO10646", "KOI8").replace("8364", "140")).unwrap();
    assert_eq!(font.codes(), 32..=140);
}

#[test]
fn bdf_ink_above_the_ascent_is_kept() {
    let font = parse(&BDF.replace("FONT_ASCENT 3", "FONT_ASCENT 1")).unwrap();
    assert_eq!(drawing(&font, 0x80), ".##. .... .... ....");
}

#[test]
fn bdf_mistakes_are_named_with_their_line() {
    let changed = |from, to| BDF.replacen(from, to, 1);
    assert_refused(
        &changed("8000", "G0"),
        18,
        "expected a row of 2 hexadecimal digits, found `G0`",
    );
    assert_refused(
        &changed("8000\n", ""),
        11,
        "this glyph has 2 rows, and its BBX announces 3",
    );
    assert_refused(
        &changed("8000", "80\n80"),
        19,
        "expected ENDCHAR after the 3 rows that BBX announces",
    );
    assert_refused(
        &changed("BBX 2 3 -1 -1", "BBX 2 3"),
        14,
        "BBX needs 4 whole numbers",
    );
    assert_refused(
        &changed("BBX 2 3", "BBX -2 3"),
        14,
        "BBX has a negative size",
    );
    assert_refused(
        &changed("BBX 2 3", "BBX 99999 3"),
        14,
        "BBX has a distance of 99999 dots, and the limit is 800",
    );
    assert_refused(
        &changed("75 75", "75 75 4"),
        3,
        "this BDF font has shades of grey",
    );
    assert_refused(
        &changed("ENDCHAR\nENDFONT", "ENDCHAR").replace("CHARS 4", "CHARS 5"),
        39,
        "the BDF font ends without ENDFONT",
    );
}

#[test]
fn harmless_faults_of_a_bdf_font_are_warnings() {
    let read = |text: &str| {
        let mut warnings = Vec::new();
        let font = FontFile::Text(text).read_with(&mut warnings).unwrap();
        let warnings: Vec<_> = warnings.into_iter().map(|w| (w.line, w.cause)).collect();
        (drawing(&font, b'j'), warnings)
    };
    let (j, none) = read(BDF);
    assert_eq!(none, []);
    assert_eq!(
        read(BDF.strip_suffix("ENDFONT\n").unwrap()),
        (j.clone(), vec![(Some(39), "ends without ENDFONT".into())])
    );
    let twice = "has a second glyph for code 106, and the first is used";
    assert_eq!(
        read(&BDF.replace("8364", "106")),
        (j.clone(), vec![(Some(20), twice.into())])
    );
    let repeated_box = BDF.replace(
        "ENDPROPERTIES",
        "FONTBOUNDINGBOX \"4 4 0 -1\"\nENDPROPERTIES",
    );
    assert_eq!(read(&repeated_box), (j, vec![]));
}

#[test]
fn a_bdf_glyph_loses_no_column_but_that_of_a_joining_line() {
    let glyph = |code, advance, rows: &str| {
        format!(
            "STARTCHAR g\nENCODING {code}\nDWIDTH {advance} 0\nBBX 13 2 -1 0\nBITMAP\n{rows}\nENDCHAR\n"
        )
    };
    let font = |glyphs: &[String]| {
        parse(&format!(
            "STARTFONT 2.1\nFONT_ASCENT 2\n{}ENDFONT",
            glyphs.concat()
        ))
        .unwrap()
    };
    let (line, serifs) = ("0000\nFFF8", "1040\nF078");
    let proportional = font(&[glyph(74, 12, line), glyph(75, 14, line)]);
    assert_eq!(drawing(&proportional, 74), "............. #############");
    assert_eq!(
        drawing(&font(&[glyph(95, 12, line)]), 95),
        "............ ############"
    );
    assert_eq!(
        drawing(&font(&[glyph(65, 12, serifs)]), 65),
        "...#.....#... ####.....####"
    );
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let truetype = dejavu::sans::regular();
    assert!(is_binary(truetype));
    let error = FontFile::Binary(truetype).read().unwrap_err();
    assert_eq!(error.cause, "the file is a TrueType font");
    assert!(error.remedy.contains("WinFont"));
    let error = FontFile::Binary(b"MZ\x90\0").read().unwrap_err();
    assert!(is_binary(b"MZ\x90\0") && error.cause.contains(".FON"));
    assert!(!is_binary(b"0 '\0'\n#\n"));
    assert!(!is_binary(b"\xFF\xFE;\0"));
}

#[test]
fn a_monospaced_bdf_font_loses_no_dot() {
    let font = parse(
        "STARTFONT 2.1\nFONTBOUNDINGBOX 9 1 0 0\nCHARS 1\n\
         STARTCHAR H\nENCODING 72\nDWIDTH 8 0\nBBX 9 1 0 0\nBITMAP\n8080\nENDCHAR\nENDFONT\n",
    );
    let dots = [1, 0, 0, 0, 0, 0, 0, 0, 1];
    assert_eq!(font.unwrap().glyph(b'H').unwrap().pixels.values(), dots);
}
