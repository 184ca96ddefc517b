use kitc_assets::font::{export_stem, overview, width_table};
use kitc_assets::{Bitmap, Pixel, Rgb565};

use super::parse;
use super::stored::colour_font;
use super::winfont::request;

const SOURCE: &str = "65\n#.\n.#\n66\n#\n#\n200\n...\n###\n";

#[test]
fn the_width_table_has_the_columns_asked_for() {
    let font = parse(SOURCE).unwrap();
    assert_eq!(
        width_table(&font, 2),
        "width:  65:'A'=  2   66:'B'=  1\n       200:'·'=  3\n"
    );
    assert_eq!(width_table(&font, 0), "");
}

#[test]
fn exported_fxt_has_a_true_header() {
    assert_eq!(
        parse("66\n#.\n200\n.#\n")
            .unwrap()
            .to_fxt()
            .unwrap()
            .replace("\r\n", "|"),
        "; First Nr    :  66|; Last  Nr    : 200|; Typ         : monospaced|; width       :   2|\
         ; height      :   1||66  $42  'B'|#.||200 $C8|.#|"
    );
}

#[test]
fn files_are_named_as_in_the_manual() {
    assert_eq!(
        request(0, 0, &[(32, 127)], 48).export_stem("9", "Arial"),
        "Font9_Arial_ANSI_N_32-127_48"
    );
    assert_eq!(
        request(204, 0, &[(32, 255)], 48).export_stem("9", "Arial"),
        "Font9_Arial_RUSSIAN_N_32-255_48"
    );
}

#[test]
fn file_names_never_hold_a_path() {
    let unicode = request(-32, 3, &[(0x410, 0x412), (65, 65)], 9);
    assert_eq!(
        unicode.export_stem("1", r"..\..\c:a?.ttf"),
        "Font1_c_a__ttf_UNICODE_BI_32-35_9"
    );
    assert_eq!(
        export_stem("2", "../fonts/4x6.FXT", &parse(SOURCE).unwrap()),
        "Font2_4x6_FXT_65-200"
    );
}

/// Where the sheet has this colour.
fn places(sheet: &Bitmap, colour: Rgb565) -> Vec<(u16, u16)> {
    let all = (0..sheet.size().height).flat_map(|y| (0..sheet.size().width).map(move |x| (x, y)));
    all.filter(|&(x, y)| sheet.pixel(x, y) == Some(Pixel::Opaque(colour)))
        .collect()
}

#[test]
fn the_overview_puts_each_glyph_in_its_row_and_column() {
    let ink = |source| places(&overview(&parse(source).unwrap()).unwrap(), Rgb565::BLACK);
    let blank = ink("65\n.\n66\n.\n200\n.\n");
    let mut added = ink("65\n#\n66\n#\n200\n#\n");
    added.retain(|place| !blank.contains(place));
    let [a, b, later] = added[..] else {
        panic!("three dots expected: {added:?}");
    };
    assert_eq!((b.1, later.0), (a.1, a.0 + 7 * (b.0 - a.0)));
    assert!(later.1 > a.1 && b.0 > a.0);
}

#[test]
fn the_overview_shows_colours_but_not_the_transparent_one() {
    let sheet = overview(&colour_font()).unwrap();
    assert_eq!(
        [0xF800, 0x001F].map(|colour| places(&sheet, Rgb565(colour)).len()),
        [2, 0]
    );
}
