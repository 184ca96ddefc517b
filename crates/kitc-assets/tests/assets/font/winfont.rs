use dejavu::{sans, sans_mono, serif};
use kitc_assets::font::{Font, Script, Style, WinFont, WinFontRequest};

use super::sfnt::{Tables, collection};
use super::{drawing, width};

const ASCII: &[(u32, u32)] = &[(32, 126)];
/// The number of `A` among DejaVu's glyphs.
pub const GLYPH_A: u16 = 36;

pub fn request(script: i32, style: i32, regions: &[(u32, u32)], size: u32) -> WinFontRequest {
    WinFontRequest {
        script: script.try_into().unwrap(),
        style: style.try_into().unwrap(),
        regions: regions.iter().map(|&(from, to)| from..=to).collect(),
        size,
    }
}

fn render(data: &[u8], script: i32, style: i32, regions: &[(u32, u32)], size: u32) -> WinFont {
    WinFont::render(data, 0, &request(script, style, regions, size)).unwrap()
}

fn single(data: &[u8], character: char, style: i32, size: u32) -> Font {
    render(
        data,
        -65,
        style,
        &[(character.into(), character.into())],
        size,
    )
    .font
}

fn dot_count(font: &Font, code: u8) -> usize {
    drawing(font, code).matches('#').count()
}

#[test]
fn small_text_has_the_dots_that_freetype_gives() {
    let font = render(sans::regular(), 0, 0, &[(69, 69), (83, 83)], 7).font;
    assert_eq!(
        drawing(&font, b'E'),
        ".#####. .#..... .#..... .#####. .#..... .#..... .#####."
    );
    assert_eq!(
        drawing(&font, b'S'),
        "..###.. .#...#. .#..... ..###.. .....#. .#...#. ..###.."
    );
}

#[test]
fn the_em_is_the_largest_at_which_the_ink_fits() {
    let ink_height = |em| {
        let dots = ('0'..='9').flat_map(|c| {
            WinFont::glyph_dots(serif::regular(), em, c)
                .unwrap()
                .unwrap()
                .dots
        });
        let rows: Vec<i32> = dots.map(|(_, y)| y).collect();
        (rows.iter().max().unwrap() - rows.iter().min().unwrap() + 1) as u32
    };
    for size in [6, 8, 13, 20, 41] {
        let digits = render(serif::regular(), 0, 0, &[(48, 57)], size);
        assert_eq!(u32::from(digits.font.height()), size);
        assert!(ink_height(digits.em) <= size);
        assert!(
            (1..=4).all(|more| ink_height(digits.em + more) > size),
            "size {size}"
        );
    }
}

#[test]
fn a_selection_that_spans_the_em_is_set_no_larger_than_its_height() {
    assert_eq!(render(sans::regular(), 0, 0, &[(97, 122)], 64).em, 64);
}

#[test]
fn cells_are_as_wide_as_the_hinted_advance_and_lose_no_ink() {
    for (data, overhangs) in [(sans::regular(), false), (serif::italic(), true)] {
        let WinFont { font, em, .. } = render(data, 0, 0, &[(65, 90), (97, 122)], 16);
        let mut widened = false;
        for (code, _) in font.glyphs() {
            let glyph = WinFont::glyph_dots(data, em, code.into()).unwrap().unwrap();
            assert_eq!(dot_count(&font, code), glyph.dots.len(), "code {code}");
            assert!(i32::from(width(&font, code)) >= glyph.advance);
            widened |= i32::from(width(&font, code)) > glyph.advance;
        }
        assert_eq!(widened, overhangs);
    }
}

#[test]
fn a_monospaced_face_stays_so_in_every_style() {
    for style in 0..4 {
        assert!(
            render(sans_mono::regular(), 255, style, &[(32, 255)], 14)
                .font
                .is_monospaced(),
            "style {style}"
        );
    }
    let boxes = render(sans_mono::regular(), 255, 0, &[(32, 255)], 14);
    let advance = WinFont::glyph_dots(sans_mono::regular(), boxes.em, 'x')
        .unwrap()
        .unwrap()
        .advance;
    assert_eq!(i32::from(boxes.font.max_width()), advance);
    assert!(drawing(&boxes.font, boxes.codes[&'─']).contains(&"#".repeat(advance as usize)));
}

#[test]
fn a_character_set_keeps_its_codes() {
    for (script, character, code) in [
        (0, '€', 0x80),
        (204, 'П', 0xCF),
        (161, 'Ω', 0xD9),
        (238, 'ř', 0xF8),
        (255, 'ä', 0x84),
    ] {
        let made = render(sans::regular(), script, 0, &[(code, code)], 12);
        assert_eq!(Vec::from_iter(made.codes), [(character, code as u8)]);
        assert_eq!(
            drawing(&made.font, code as u8),
            drawing(&single(sans::regular(), character, 0, 12), 65)
        );
    }
}

#[test]
fn unicode_regions_get_consecutive_codes_in_the_order_written() {
    let made = render(
        sans::regular(),
        -52,
        0,
        &[
            (0x416, 0x417),
            (0x41, 0x41),
            (0x417, 0x417),
            (0x1F600, 0x1F600),
        ],
        12,
    );
    assert_eq!(
        ['Ж', 'З', 'A', '😀'].map(|c| made.codes[&c]),
        [52, 53, 54, 55]
    );
    assert_eq!(made.font.codes(), 52..=55);
}

#[test]
fn a_character_that_the_face_lacks_is_reported_and_keeps_its_place() {
    let made = render(
        sans::regular(),
        -32,
        0,
        &[(0x4E2D, 0x4E2D), (0x7F, 0x7F), (0x41, 0x41)],
        12,
    );
    assert_eq!(made.missing, ['中']);
    assert_eq!(Vec::from_iter(made.codes), [('A', 34)]);
    assert_eq!(drawing(&made.font, 32), drawing(&made.font, 33));
    assert!(dot_count(&made.font, 32) > 0);
}

#[test]
fn a_symbol_font_answers_to_codes_and_to_its_own_page() {
    let symbols = Tables::of(sans::regular())
        .with_map(3, 0, 0xF0E7, &[GLYPH_A])
        .file();
    let expected = drawing(&single(sans::regular(), 'A', 0, 12), 65);
    for (script, number) in [
        (0, 0xE7),
        (1, 0xE7),
        (2, 0xE7),
        (-231, 0xE7),
        (-231, 0xF0E7),
    ] {
        let made = render(&symbols, script, 0, &[(number, number)], 12);
        assert_eq!(drawing(&made.font, 0xE7), expected, "script {script}");
        assert_eq!(made.codes[&'\u{F0E7}'], 0xE7);
    }
}

#[test]
fn a_font_with_only_a_mac_character_map_works() {
    let mac = Tables::of(sans::regular())
        .with_map(1, 0, 0x8A, &[GLYPH_A])
        .file();
    assert_eq!(
        single(&mac, 'ä', 0, 12),
        single(sans::regular(), 'A', 0, 12)
    );
}

#[test]
fn a_style_is_synthesised_only_where_the_face_lacks_it() {
    let bar = |style| drawing(&single(sans::regular(), 'I', style, 7), 65);
    assert_eq!(bar(0), ".#. .#. .#. .#. .#. .#. .#.");
    assert_eq!(bar(1), ".##. .##. .##. .##. .##. .##. .##.");
    assert_eq!(bar(2), "..# ..# ..# ..# ..# .#. .#.");
    let own = |style| render(sans::bold_oblique(), 0, style, ASCII, 12).font;
    assert_eq!(own(3), own(0));
}

#[test]
fn a_collection_gives_the_face_asked_for() {
    let file = collection(&Tables::of(sans::regular()), &Tables::of(serif::regular()));
    let face =
        |index| WinFont::render(&file, index, &request(0, 0, ASCII, 12)).map(|made| made.font);
    assert_eq!(
        face(1).unwrap(),
        render(serif::regular(), 0, 0, ASCII, 12).font
    );
    assert!(face(2).is_err());
}

/// A strike image 3 dots wide and 7 high with an advance of 5, in rows of whole bytes and packed.
pub const STRIKES: [(u16, &[u8]); 2] = [
    (
        1,
        &[7, 3, 1, 7, 5, 0xA0, 0x40, 0xA0, 0x40, 0xA0, 0x40, 0xE0],
    ),
    (2, &[7, 3, 1, 7, 5, 0b1010_1010, 0b1010_1010, 0b1011_1000]),
];
const STRIKE_DRAWING: &str = ".#.#. ..#.. .#.#. ..#.. .#.#. ..#.. .###.";

#[test]
fn a_strike_replaces_the_outline_at_its_own_size_only() {
    let em = render(sans::regular(), 0, 0, &[(65, 66)], 7).em;
    for (format, image) in STRIKES {
        let file = Tables::of(sans::regular())
            .with_strike(em as u8, GLYPH_A, format, image)
            .file();
        let both = render(&file, 0, 0, &[(65, 66)], 7).font;
        assert_eq!(drawing(&both, b'A'), STRIKE_DRAWING);
        assert_eq!(
            drawing(&both, b'B'),
            drawing(&single(sans::regular(), 'B', 0, 7), 65)
        );
        assert_eq!(
            single(&file, 'A', 0, 12),
            single(sans::regular(), 'A', 0, 12)
        );
    }
}

#[test]
fn a_font_of_bitmaps_alone_needs_room_for_its_smallest_strike() {
    let (format, image) = STRIKES[0];
    let without_outlines = Tables::of(sans::regular())
        .without(b"glyf")
        .without(b"loca");
    let file = without_outlines
        .clone()
        .with_strike(9, GLYPH_A, format, image)
        .file();
    assert_eq!(
        drawing(&single(&file, 'A', 0, 8), 65),
        format!("..... {STRIKE_DRAWING}")
    );
    let refusal =
        |file: &[u8]| WinFont::render(file, 0, &request(0, 0, &[(65, 65)], 6)).unwrap_err();
    assert_eq!(refusal(&file).remedy, "give a size of 7 or more");
    assert!(
        refusal(&without_outlines.file())
            .cause
            .contains("neither outlines nor one-bit bitmaps")
    );
}

#[test]
fn impossible_requests_say_why() {
    let cause = |script, regions, size| {
        WinFont::render(sans::regular(), 0, &request(script, 0, regions, size))
            .unwrap_err()
            .cause
    };
    assert_eq!(cause(0, ASCII, 0), "a font cannot be 0 dots high");
    assert_eq!(cause(0, ASCII, 801), "a font cannot be 801 dots high");
    assert_eq!(cause(0, &[], 9), "no characters are selected");
    assert_eq!(cause(0, &[(66, 65)], 9), "the region 66-65 runs backwards");
    assert_eq!(
        cause(0, &[(32, u32::MAX)], 9),
        "the character set ANSI has no code 256: it ends at 255"
    );
    assert_eq!(
        cause(-32, &[(32, u32::MAX)], 9),
        "the regions hold more than the 224 characters that fit into codes 32 to 255"
    );
    assert_eq!(
        cause(-32, &[(0xD800, 0xD800)], 9),
        "$D800 is not a Unicode character"
    );
    assert_eq!(
        cause(-32, &[(0x4E2D, 0x4E2E)], 9),
        "the font has none of the selected characters"
    );
    assert!(cause(0, &[(87, 87)], 800).contains("more than 800 dots across"));
    for script in [3, 256, -256, i32::MIN] {
        assert_eq!(
            Script::try_from(script).unwrap_err().cause,
            format!("there is no script {script}")
        );
    }
    assert_eq!(Style::try_from(4).unwrap_err().cause, "there is no style 4");
    let not_a_font =
        WinFont::render(b"not a font at all", 0, &request(0, 0, ASCII, 9)).unwrap_err();
    assert!(
        not_a_font
            .cause
            .starts_with("this is not a usable TrueType or OpenType font")
    );
}

#[test]
fn the_smallest_sizes_and_a_lone_space_work() {
    for size in 2..6 {
        assert_eq!(
            u32::from(render(sans::regular(), 0, 0, ASCII, size).font.height()),
            size
        );
    }
    assert_eq!(dot_count(&single(sans::regular(), ' ', 0, 16), 65), 0);
}
