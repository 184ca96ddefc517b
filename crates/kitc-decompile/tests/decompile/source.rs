use kitc_decompile::{Files, MAIN_FILE, called_macros, decompile, listing};
use kitc_device::{EDIP240, EDIPTFT43, Kind, MacroKind, ObjectId};

use crate::{NORMAL, object, program};

/// The main file with single spaces for its padding.
fn main_file(files: &Files) -> String {
    let main = files
        .files
        .iter()
        .find(|file| file.path == MAIN_FILE)
        .unwrap();
    let lines = str::from_utf8(&main.bytes).unwrap().lines();
    lines
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n")
        .collect()
}

fn sources(bytes: &[u8]) -> Vec<String> {
    listing(&EDIP240, bytes)
}

#[test]
fn colours_and_umlauts_are_spelt_out_and_defined() {
    let source = main_file(&decompile(
        &program(
            &EDIPTFT43,
            [object(
                NORMAL,
                1,
                b"\x1BFZ\x08\x00\x1BZL\x01\0\x02\0T\x81r \"1\"\0",
            )],
        ),
        &[],
    ));
    assert!(source.starts_with("eDIPTFT43-A \"Test\"\n"));
    assert!(source.contains("\nTRANSPARENT = 0\nWHITE = 8\n"));
    assert!(source.contains("\nCodeTable: 1\n'€äöüÄÖÜß' = $80,$84,$94,$81,$8E,$99,$9A,$E1\n"));
    assert!(source.contains("\n#FZ WHITE,TRANSPARENT ; "));
    assert!(source.contains("\n#ZL 1,2,\"Tür \",34,\"1\",34 ; "));
}

#[test]
fn text_in_another_script_stays_numbers() {
    assert_eq!(sources(b"\x1BZL\0\0\xE1\xE2\0"), ["#ZL 0,0,225,226"]);
}

#[test]
fn bytes_that_are_no_command_survive_between_those_that_are() {
    assert_eq!(
        sources(b"hi\x1BDL\x1B??\x01\x1BDS\x1BZL\x01"),
        [
            "RawBytes: \"hi\"",
            "#DL",
            "RawBytes: 27,\"??\",1",
            "#DS",
            "RawBytes: 27,\"ZL\",1"
        ]
    );
}

#[test]
fn a_macro_is_labelled_with_what_starts_it() {
    let touch = Kind::Macro(MacroKind::Touch);
    let objects = [
        object(NORMAL, 0, b"\x1BAT\0\0\x09\x09\x07\0CHeat\0"),
        object(touch, 7, b"\x1BMN\0"),
    ];
    let program = program(&EDIP240, objects);
    let source = main_file(&decompile(&program, &[]));
    assert!(source.contains("\nMacro: 0 ; From touch macro 7\n"));
    assert!(source.contains("\nTouchMacro: 7 ; From key \"Heat\"\n"));
    assert_eq!(
        Vec::from_iter(called_macros(&program)),
        [ObjectId::new(NORMAL, 0)]
    );
}

#[test]
fn a_menu_macro_is_labelled_with_its_item() {
    let menu = object(NORMAL, 0, b"\x1BAM\0\0\x09\x09\0\0\x14UCFile|Open|Save\0");
    let objects = [menu, object(Kind::Macro(MacroKind::Menu), 21, b"\x1BDL")];
    let source = main_file(&decompile(&program(&EDIP240, objects), &[]));
    assert!(source.contains("\nMenuMacro: 21 ; From item \"Save\"\n"));
}

#[test]
fn an_unreadable_object_is_kept_aside_and_reported() {
    let files = decompile(
        &program(&EDIPTFT43, [object(Kind::Border, 3, b"junk")]),
        &[],
    );
    assert_eq!(
        (files.losses.len(), &files.losses[0].path[..]),
        (1, "unreadable/border_3.bin")
    );
    assert_eq!(files.files[0].bytes, b"junk");
    assert!(main_file(&files).contains("\n; Border: 3, <unreadable/border_3.bin>"));
}

#[test]
fn an_object_that_the_display_cannot_have_is_kept_aside() {
    for (device, object) in [
        (&EDIP240, object(Kind::Macro(MacroKind::Bit), 1, b"\x1BDL")),
        (&EDIPTFT43, object(Kind::String, 0, b"a\0")),
    ] {
        let files = decompile(&program(device, [object.clone()]), &[]);
        assert_eq!(files.losses[0].id, object.id);
        assert_eq!(files.files[0].bytes, object.bytes);
    }
}
