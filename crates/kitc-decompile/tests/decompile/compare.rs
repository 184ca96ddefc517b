use kitc_assets::font::FontFormat;
use kitc_decompile::{Change, Difference, Edit, compare};
use kitc_device::{EDIP128, EDIP240, Kind};
use kitc_link::{Object, Program};

use crate::{NORMAL, font, object, program};

fn change(old: Object, new: Object) -> Change {
    match &compare(&program(&EDIP240, [old]), &program(&EDIP240, [new]))[..] {
        [Difference::Changed { change, .. }] => change.clone(),
        other => panic!("{other:?}"),
    }
}

fn described(sentences: &[&str]) -> Change {
    Change::Described(
        sentences
            .iter()
            .map(|&sentence| sentence.to_owned())
            .collect(),
    )
}

#[test]
fn display_title_presence_and_order_all_count() {
    let [one, two, three, four] = [1, 2, 3, 4].map(|number| object(NORMAL, number, b"\x1BDL"));
    let a = program(&EDIP240, [one.clone(), two.clone(), three.clone()]);
    assert_eq!(compare(&a, &a), []);
    let b = Program {
        title: b"New".to_vec(),
        ..program(&EDIP128, [four.clone(), two.clone(), one.clone()])
    };
    assert_eq!(
        compare(&a, &b),
        [
            Difference::Device(&EDIP240, &EDIP128),
            Difference::Title(b"Test".to_vec(), b"New".to_vec()),
            Difference::Removed(three),
            Difference::Added(four),
            Difference::Order(one.id, two.id),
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
    let Change::Commands(stretches) = change(
        waits(&[1, 2, 3, 4, 5, 6, 7, 8]),
        waits(&[1, 2, 3, 40, 5, 6, 7, 8]),
    ) else {
        panic!("not by command");
    };
    let lines: Vec<_> = stretches
        .iter()
        .flatten()
        .map(|line| {
            (
                line.edit,
                line.numbers[0].or(line.numbers[1]).unwrap(),
                &line.source[..],
            )
        })
        .collect();
    use Edit::*;
    assert_eq!(
        lines,
        [
            (Kept, 2, "#X 2"),
            (Kept, 3, "#X 3"),
            (Removed, 4, "#X 4"),
            (Added, 4, "#X 40"),
            (Kept, 5, "#X 5"),
            (Kept, 6, "#X 6")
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
    let Change::Commands(stretches) = change(of(b"\x1BDL"), of(b"\x1BDS")) else {
        panic!("not by command");
    };
    let (first, last) = (&stretches[0][0], &stretches[0][21_999]);
    assert_eq!((first.numbers, &first.source[..]), ([Some(2), None], "#DL"));
    assert_eq!(
        (last.numbers, &last.source[..]),
        ([None, Some(11_001)], "#DS")
    );
}

#[test]
fn inline_pictures_of_one_size_are_told_apart() {
    let with_row = |row| object(NORMAL, 1, &[0x1B, b'U', b'L', 0, 0, 8, 1, row]);
    assert!(matches!(
        change(with_row(1), with_row(2)),
        Change::Commands(_)
    ));
}

#[test]
fn a_picture_counts_its_changed_pixels() {
    let picture = |bytes| object(Kind::Picture, 1, bytes);
    assert_eq!(
        change(picture(&[4, 1, 0xF0]), picture(&[4, 1, 0x90])),
        described(&["2 pixels changed"])
    );
    assert_eq!(
        change(picture(&[4, 1, 0xF0]), picture(&[5, 1, 0xF0])),
        described(&["4x1 -> 5x1"])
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
        described(&[
            "2x1, 3 glyphs, codes 65-67 -> 2x1, 3 glyphs, codes 65-68",
            "1 glyph removed: 'C'",
            "1 glyph added: 'D'",
            "1 glyph changed: 'B'",
        ])
    );
}
