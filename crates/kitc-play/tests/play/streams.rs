//! Streams, sent to a new display as firmware would send them.

use kitc_device::{Kind, MacroKind};
use kitc_play::{Limit, Streams, streams};
use kitc_sim::Machine;

use crate::pair::{assert_same_screen, compile, source};

/// Sends the power-on stream, then those of these macros, and compares after each.
#[track_caller]
fn send(device: &str, lines: &str, numbers: &[u8]) -> Streams {
    let program = compile(&source(device, lines)).program;
    let flattened = streams(&program).unwrap();
    let (mut stored, mut blank) = (Machine::new(&program), Machine::blank(program.device));
    let find = |kind, number| {
        let mut all = flattened.streams.iter();
        all.find(|stream| (stream.id.kind, stream.id.number) == (Kind::Macro(kind), number))
            .unwrap()
    };
    blank.receive(&find(MacroKind::PowerOn, 0).bytes);
    assert_same_screen(&blank, &stored);
    for &number in numbers {
        stored.run_macro(MacroKind::Normal, number);
        blank.receive(&find(MacroKind::Normal, number).bytes);
        assert_same_screen(&blank, &stored);
    }
    assert_eq!(
        (blank.take_reports(), blank.take_sent()),
        (vec![], stored.take_sent())
    );
    flattened
}

fn limits(streams: Streams) -> Vec<Limit> {
    streams
        .notices
        .into_iter()
        .map(|notice| notice.limit)
        .collect()
}

#[test]
fn streams_build_on_the_power_on_macro_and_leave_its_settings() {
    let lines = "Picture: 1 <a.png> / Border: 50 <frame.png> / String: 1 \"one\" / Instrument: 1 <dial_?.png> \
        / PowerOnMacro: / #UZ 2,2 / #ST 1 / #RE 50,0 / Macro: 1 / #RR 0,100,50,150 / #SJ / #SB 1,2 / Macro: 2 / #UI 0,20,1 / #ZL 99,0,1,1 \
        / Macro: 3 / #IP 1,200,10,1,0,0,30 / #IX 1,300,10,\"0=0;30=30\" / Macro: 4 / #IA 1,10 / Macro: 5 / #IA 1,30";
    assert_eq!(limits(send("eDIPTFT43-A", lines, &[1, 2, 3, 5, 4])), []);
}

#[test]
fn a_stream_that_depends_on_another_macros_setting_is_named() {
    let lines = "Picture: 1 <a.png> / PowerOnMacro: / #DL / Macro: 1 / #UI 0,20,1 / Macro: 2 / #UZ 2,2 / #UV 1 / #UV 4";
    assert_eq!(
        limits(send("eDIP320-8", lines, &[1])),
        [Limit::Assumes("#UZ 1,1".to_owned())]
    );
}

#[test]
fn keys_keep_their_codes_and_what_needs_a_clock_is_named() {
    let lines = "Button: 1 <c1.png>,<c2.png> / Animation: 1 <c1.png>,<c2.png> / PowerOnMacro: / #AJ 0,50,7,0,\"On\" / #AP 7,1 \
        / Macro: 1 / #WD 1,100,0,1,2,5 / #MG 1,9 / #YD 1,0,1";
    let flattened = send("eDIPTFT43-A", lines, &[1]);
    let left_out: Vec<_> = flattened.streams[0]
        .left_out
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(left_out, ["#MG 1,9", "#YD 1,0,1"]);
    let mut blank = Machine::blank(&kitc_device::EDIPTFT43);
    blank.receive(&flattened.streams[1].bytes);
    assert_eq!(
        blank.touch_areas()[0].kind,
        kitc_sim::TouchKind::Switch {
            down: 7,
            up: 0,
            on: true
        }
    );
    assert_eq!(
        limits(flattened),
        [
            Limit::StillAnimation,
            Limit::Timed { letters: "MG" },
            Limit::Assigned { letters: "YD" },
            Limit::StillKeys
        ]
    );
}

#[test]
fn a_page_has_a_stream_only_where_it_differs() {
    let lines = "PowerOnMacro: / #DL / Macro: 1 / #MN 2 / Macro: 2 / #DS / Macro: 2[3] / #DI / Macro: 3 / #DL / Macro: 4[3] / #DL";
    let flattened = send("eDIP320-8", lines, &[1]);
    let ids: Vec<_> = flattened
        .streams
        .iter()
        .map(|stream| stream.id.to_string())
        .collect();
    assert_eq!(
        ids,
        [
            "macro 1",
            "macro 1[3]",
            "macro 2",
            "macro 2[3]",
            "macro 3",
            "macro 4[3]",
            "power-on macro"
        ]
    );
}
