use kitc_assets::font::FontFormat;
use kitc_decompile::compare;
use kitc_device::{EDIP128, EDIP240, Kind};
use kitc_link::{Object, Program};

use crate::{NORMAL, font, object, program};

/// The lines below the heading of the one difference.
fn change(old: Object, new: Object) -> Vec<String> {
    let differences = compare(&program(&EDIP240, [old]), &program(&EDIP240, [new]));
    assert_eq!(differences.len(), 1);
    let words = |line: &str| line.trim_start().to_owned();
    differences[0].lines().skip(1).map(words).collect()
}

#[test]
fn display_title_presence_and_order_all_count() {
    let [one, two, three, four] = [1, 2, 3, 4].map(|number| object(NORMAL, number, b"\x1BDL"));
    let a = program(&EDIP240, [one.clone(), two.clone(), three]);
    assert!(compare(&a, &a).is_empty());
    let b = Program {
        title: b"New".to_vec(),
        ..program(&EDIP128, [four, two, one])
    };
    assert_eq!(
        compare(&a, &b),
        [
            "~ display: eDIP240-7 -> eDIP128-6\n",
            "~ title: \"Test\" -> \"New\"\n",
            "- macro 3 (3 bytes): 1 command\n     1      - #DL\n",
            "+ macro 4 (3 bytes): 1 command\n          1 + #DL\n",
            "~ order: macro 1 is stored before macro 2 -> after it (the display shows the same)\n",
        ]
    );
}

#[test]
fn a_macro_shows_the_changed_commands_with_two_on_each_side() {
    let waits = |times: &[u8]| {
        object(
            NORMAL,
            1,
            &times
                .iter()
                .flat_map(|&time| [0x1B, b'X', time])
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(
        change(
            waits(&[1, 2, 3, 4, 5, 6, 7, 8]),
            waits(&[1, 2, 3, 40, 5, 6, 7, 8])
        ),
        [
            "2    2   #X 2",
            "3    3   #X 3",
            "4      - #X 4",
            "4 + #X 40",
            "5    5   #X 5",
            "6    6   #X 6"
        ]
    );
}

#[test]
fn a_huge_change_is_shown_as_replaced_whole() {
    let of = |command: &[u8]| {
        object(
            NORMAL,
            1,
            &[b"\x1BTA", &command.repeat(11_000)[..], b"\x1BTE"].concat(),
        )
    };
    let lines = change(of(b"\x1BDL"), of(b"\x1BDS"));
    assert_eq!([&lines[0], &lines[21_999]], ["2      - #DL", "11001 + #DS"]);
}

#[test]
fn inline_pictures_of_one_size_are_told_apart() {
    let with_row = |row| object(NORMAL, 1, &[0x1B, b'U', b'L', 0, 0, 8, 1, row]);
    let lines = change(with_row(1), with_row(2));
    assert!(
        lines[0].contains("- #UL") && lines[1].contains("+ #UL"),
        "{lines:?}"
    );
}

#[test]
fn a_picture_counts_its_changed_pixels() {
    let picture = |bytes| object(Kind::Picture, 1, bytes);
    assert_eq!(
        change(picture(&[4, 1, 0xF0]), picture(&[4, 1, 0x90])),
        ["2 pixels changed"]
    );
    assert_eq!(
        change(picture(&[4, 1, 0xF0]), picture(&[5, 1, 0xF0])),
        ["4x1 -> 5x1"]
    );
}

#[test]
fn a_font_names_its_changed_glyphs() {
    let font = |fxt| font(1, fxt, FontFormat::Fh7);
    assert_eq!(
        change(
            font("65\n#.\n66\n##\n67\n.#\n"),
            font("65\n#.\n66\n..\n68\n.#\n")
        ),
        [
            "2x1, 3 glyphs, codes 65-67 -> 2x1, 3 glyphs, codes 65-68",
            "1 glyph removed: 'C'",
            "1 glyph added: 'D'",
            "1 glyph changed: 'B'",
        ]
    );
}
