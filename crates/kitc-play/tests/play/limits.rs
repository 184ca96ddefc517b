//! What cannot be played is said once, and nothing reaches the display's memory.

use std::time::Duration;

use kitc_device::{Firmware, Kind, MacroKind, ObjectId};
use kitc_play::{Limit, Player};

use crate::pair::{Pair, compile, source};

/// What the power-on macro adds to the output of an empty project, and the limits that it meets.
fn played(device: &str, lines: &str) -> (Vec<u8>, Vec<Limit>) {
    let reset = Pair::new(&source(device, "")).sent;
    let mut pair = Pair::new(&source(device, lines));
    (
        pair.sent.strip_prefix(&reset[..]).unwrap().to_vec(),
        pair.limits(),
    )
}

#[test]
fn a_custom_font_is_named_once_and_replaced_by_one_that_fits() {
    let lines = "Font: 9 <own.fxt> / PowerOnMacro: / #ZF 9 / #AF 9 / Font: 10 <own.fxt> / Font: 11 <own.fxt> / Macro: 1 / #ZF 10";
    let custom = |number| Limit::CustomFont {
        font: ObjectId::new(Kind::Font, number),
        stand_in: 3,
    };
    assert_eq!(
        played("eDIP240-7", lines),
        (b"\x1bZF\x03\x1bAF\x03".into(), vec![custom(9), custom(10)])
    );
}

#[test]
fn a_standard_font_is_found_under_any_number_and_page() {
    let lines = "Font: 9 <CHICAG14.FXT> / Font: 9[1] <6x8.FXT> / PowerOnMacro: / #ZF 9 / #ZL 0,50,\"Text\" / #MK 1 / #ZL 0,90,\"Text\"";
    assert_eq!(
        Pair::new(&source("eDIPTFT43-A", lines)).agree().limits(),
        []
    );
}

#[test]
fn lines_and_bars_cannot_have_custom_tiles() {
    let lines = "Pattern: 50 <dots.png> / Border: 50 <frame.png> / PowerOnMacro: / #GM 50 / #BE 50 / Macro: 1 / #BR 1,0,0,9,9,0,9,4";
    let custom = |kind, stand_in| Limit::CustomTile {
        object: ObjectId::new(kind, 50),
        stand_in,
    };
    assert_eq!(
        played("eDIPTFT43-A", lines),
        (
            b"\x1bGM\x00\x1bBE\x01".into(),
            vec![custom(Kind::Pattern, 0), custom(Kind::Border, 1)]
        )
    );
}

#[test]
fn nothing_that_writes_the_memory_or_cuts_the_line_is_sent() {
    let persistent = |letters| Limit::Persistent { letters };
    for (device, line, limit) in [
        (
            "eDIP240-7",
            "RawBytes: 27,\"&E\",0,0,1,0,\"W\",9",
            Limit::RawBytes,
        ),
        ("eDIP240-7", "RawBytes: 27,\"&E\",0", Limit::RawBytes),
        ("eDIP240-7", "#@", persistent("@")),
        ("eDIP320-8", "#YH 250", persistent("YH")),
        ("eDIP320-8", "#PD 1", Limit::Disconnects { letters: "PD" }),
        ("eDIPTFT43-A", "#Y@", persistent("Y@")),
        ("eDIPTFT43-A", "#V@ 1,3000", persistent("V@")),
        ("eDIPTFT43-A", "#KA 3", Limit::Disconnects { letters: "KA" }),
        ("PLUGL128-6", "#+R 9600,7,1", persistent("+R")),
        (
            "eDIP240-7",
            "#UI 0,0,4",
            Limit::Missing(ObjectId::new(Kind::Picture, 4)),
        ),
    ] {
        assert_eq!(
            played(device, &format!("PowerOnMacro: / {line} / {line}")),
            (vec![], vec![limit])
        );
    }
}

#[test]
fn text_cannot_carry_a_command() {
    let lines =
        "String: 1 \"b\",13,27,\"&X\" / PowerOnMacro: / #ST 1 / #ZL 0,0,\"a\",1,1 / #ZT 1,1";
    assert_eq!(
        played("eDIPTFT43-A", lines).0,
        b"\x1bST\0\x1bZL\0\0\0\0ab\0b\r&X"
    );
}

#[test]
fn strings_cannot_multiply_without_bound() {
    let (string, names) = ("x".repeat(250), ",1".repeat(100));
    let lines = format!("String: 1 \"{string}\" / PowerOnMacro: / #TA / #ST 1 / #ZT 1{names}");
    let (sent, limits) = played("eDIPTFT43-A", &lines);
    let length = sent.iter().filter(|byte| **byte == b'x').count();
    assert_eq!((length, limits), (20_000, vec![Limit::LongText(20_000)]));
}

#[test]
fn old_firmware_gets_only_the_commands_that_it_has() {
    let program = compile(&source("eDIPTFT43-A", "PowerOnMacro: / #GS 1,1")).program;
    let mut player = Player::new(&program, Some(Firmware::new(1, 0)));
    let pieces = std::iter::repeat_with(|| player.commands(Duration::ZERO));
    let sent: Vec<u8> = pieces
        .take_while(|piece| !piece.is_empty())
        .flatten()
        .collect();
    for letters in [b"\x1bGS", b"\x1bST", b"\x1bID"] {
        assert!(!sent.windows(3).any(|bytes| bytes == letters));
    }
    let limits: Vec<_> = player
        .take_notices()
        .into_iter()
        .map(|notice| notice.limit)
        .collect();
    assert_eq!(
        limits,
        [Limit::TooNew {
            letters: "GS",
            since: Firmware::new(1, 5)
        }]
    );
}

#[test]
fn start_macros_that_never_run_are_named() {
    let start = ObjectId::system(MacroKind::PowerOn);
    assert_eq!(
        played("eDIP240-7", "ResetMacro: / #DS").1,
        [
            Limit::UnreportedEvent(MacroKind::Reset),
            Limit::NoStart(start)
        ]
    );
    assert_eq!(
        played("eDIP240-7", "ResetMacro: / #DS / PowerOnMacro: / #DS").1,
        []
    );
}

#[test]
fn an_empty_macro_is_not_missing() {
    let lines = "PowerOnMacro: / #MN 3 / #MK 1 / #MN 3 / #MN 4 / Macro: 3";
    let missing = Limit::Missing(ObjectId::new(Kind::Macro(MacroKind::Normal), 4));
    assert_eq!(played("eDIPTFT43-A", lines).1, [missing]);
}
