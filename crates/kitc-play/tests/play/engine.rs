//! Calls, time and events.

use std::time::Duration;

use kitc_device::{Kind, MacroKind, ObjectId};
use kitc_play::Limit;
use kitc_sim::{Machine, Point};

use crate::pair::{Pair, source};

/// Macros that each invert a line of their own.
fn markers(directive: &str, numbers: impl IntoIterator<Item = u8>) -> String {
    let marker = |number: u8| format!("{directive}: {number} / #RI {0},40,{0},49", number % 120);
    numbers
        .into_iter()
        .map(marker)
        .collect::<Vec<_>>()
        .join(" / ")
}

fn normal(number: u8) -> ObjectId {
    ObjectId::new(Kind::Macro(MacroKind::Normal), number)
}

#[test]
fn calls_stop_at_the_displays_depth() {
    let chain: String = (1..9)
        .map(|n| format!(" / Macro: {n} / #GP {n},20 / #MN {}", n + 1))
        .collect();
    let mut pair = Pair::new(&source(
        "eDIP240-7",
        &format!("PowerOnMacro: / #MN 1{chain}"),
    ));
    assert_eq!(pair.agree().limits(), [Limit::TooDeep(normal(7))]);
}

#[test]
fn a_loop_is_stopped_and_keys_still_work() {
    let lines = "PowerOnMacro: / #AT 0,0,30,20,5,0,\"\" / #MN 1 / Macro: 1 / #GP 50,50 / #MN 1";
    let mut pair = Pair::new(&source("eDIP240-7", lines));
    assert_eq!(pair.tap(5, 5).limits(), [Limit::Loop(normal(1))]);
    assert_eq!(pair.responses(), ["touch 5"]);
}

#[test]
fn pages_and_disabled_macros_route_calls() {
    let lines = format!(
        "Picture: 1 <a.png> / Picture: 1[2] <b.png> / PowerOnMacro: / #MW / #MK 2 / #MN 1 / #MN 2 / #UI 0,60,1 / #MR / #UI 50,60,1 \
         / #ML 'N',3,4 / #MN 3 / #MU 'A',4,4 / #MN 4 / Macro: 1[2] / #GD 0,100,50,120 / {}",
        markers("Macro", 1..=4)
    );
    assert_eq!(Pair::new(&source("eDIP320-8", &lines)).agree().limits(), []);
}

#[test]
fn timed_macros_keep_the_displays_time_and_stop_at_a_touch_macro() {
    for timed in ["#MG 2,3", "#ME 1,3,2", "#MA 3,1,1", "#MJ 1,3,1"] {
        let lines = format!(
            "PowerOnMacro: / #TC 0 / #AT 0,0,30,20,1,0,\"\" / #X 2 / #MD 1,3,5,7,2 / #MD 2,1,8,9,3 / {timed} \
             / TouchMacro: 1 / #MZ 1,1 / {}",
            markers("Macro", 1..=9)
        );
        let mut pair = Pair::new(&source("eDIP240-7", &lines));
        let first = pair.played.screen();
        assert!(pair.wait(9).played.screen() != first);
        pair.tap(5, 5).wait(5);
    }
}

#[test]
fn a_busy_macro_does_not_hold_the_host_up() {
    let calls = |next: u8| format!(" / #MN {next}").repeat(60);
    let chain: String = (1..6)
        .map(|n| format!(" / Macro: {n}{}", calls(n + 1)))
        .collect();
    let text = source(
        "eDIP320-8",
        &format!("PowerOnMacro: / #MN 1{chain} / Macro: 6 / #MW"),
    );
    let program = crate::pair::compile(&text).program;
    let mut player = kitc_play::Player::new(&program, None);
    while !player.commands(Duration::ZERO).is_empty() {}
    let error = kitc_play::streams(&program).unwrap_err();
    assert_eq!(
        error,
        kitc_play::StreamError::TooLong(program.device.power_on_macro())
    );
}

#[test]
fn menus_run_their_macros_or_reach_the_user() {
    let lines = format!(
        "PowerOnMacro: / #ND 100,0,2,\"a|b\" / #NM 10 / #ND 100,0,1,\"a|b\" / #NS / #AM 0,0,40,12,0,0,10,\"UCM|one|two|three\" / {}",
        markers("MenuMacro", [1, 10, 11])
    );
    let mut pair = Pair::new(&source("eDIP240-7", &lines));
    assert_eq!(pair.agree().responses(), ["menu 1"]);
    for item in [0, 2] {
        let Point { x, y } = pair.tap(5, 5).stored.touch_areas()[item].rect.centre();
        pair.tap(x, y);
    }
    assert_eq!(pair.responses(), ["menu 12"]);
}

#[test]
fn bars_and_free_areas_reach_the_user() {
    for device in ["eDIP240-7", "eDIP128-6"] {
        let lines =
            "PowerOnMacro: / #BR 3,0,0,100,10,0,100,0,1 / #AB 3 / #AH 0,20,100,60 / #UH 0,0,15,3";
        let mut pair = Pair::new(&source(device, lines));
        pair.tap(27, 5).tap(27, 30);
        assert_eq!(
            pair.responses(),
            [
                "hardcopy 10",
                "bar 3 27",
                "area down 27 30",
                "area up 27 30"
            ]
        );
    }
}

#[test]
fn inputs_run_bit_port_and_matrix_macros() {
    let lines = format!(
        "PowerOnMacro: / #YD 2,0,40 / #YM 2,2,1 / #YX 2,50 / #YR 1 / {} / {} / {}",
        markers("BitMacro", [1, 9, 40]),
        markers("PortMacro", [60]),
        markers("MatrixMacro", [21, 50]),
    );
    let mut pair = Pair::new(&source("eDIPTFT43-A", &lines));
    for levels in [0xFE, 0xFC, 0xFF, 0xF7] {
        pair.both(|machine| machine.set_inputs(levels));
    }
    for key in [2, 3] {
        pair.both(|machine| machine.press_matrix_key(key))
            .both(Machine::release_matrix_key);
    }
    assert_eq!(pair.responses(), ["answer Y 1 1", "port 55", "matrix 3"]);
}

#[test]
fn voltages_run_analog_macros() {
    let lines = format!(
        "PowerOnMacro: / #TC 0 / #VK 1,50,100,40 / #VA 1 / {}",
        markers("AnalogMacro", 0..20)
    );
    let mut pair = Pair::new(&source("PLUGL128-6", &lines));
    for voltages in [[1020, 0], [1500, 1600], [2500, 300], [1980, 300], [100, 0]] {
        let before = pair.played.screen();
        pair.played.set_analog_inputs(voltages);
        pair.stored.set_analog_inputs(voltages);
        assert!(pair.wait(1).played.screen() != before);
    }
    assert_eq!(pair.responses(), [""; 0]);
}

#[test]
fn the_kits_bare_answers_are_not_taken_for_keys() {
    let lines = format!(
        "Macro: 0 / #QC 0 / #TH 1,1,1,2,\"a\" / #TH 2,2,66,2,\"b\" / #YR 1 / #S 1 / #H 0,0,3,7 / #TW / {} / {}",
        markers("TouchMacro", [1]),
        markers("PortMacro", [1, 255]),
    );
    let mut pair = Pair::new(&source("KIT129-6", &lines));
    assert_eq!(
        pair.agree().responses(),
        ["answer Y 1 1", "bytes 1", "hardcopy 6", "answer W 0"]
    );
    pair.tap(5, 5).tap(35, 5);
    pair.played.set_inputs(1);
    pair.stored.set_inputs(1);
    assert_eq!(pair.wait(2).responses(), ["touch 66"]);
}

#[test]
fn a_kit_that_keeps_its_codes_still_runs_touch_macros() {
    let lines = format!("Macro: 0 / #TA 2 / {}", markers("TouchMacro", [0, 1]));
    let mut pair = Pair::new(&source("KIT129-6", &lines));
    pair.both(|machine| machine.tap(Point::new(5, 5)))
        .both(|machine| machine.tap(Point::new(35, 5)));
    let release = ObjectId::new(Kind::Macro(MacroKind::Touch), 0);
    assert_eq!(
        (pair.responses(), pair.limits()),
        (vec![], vec![Limit::UnreportedRelease(release)])
    );
}

#[test]
fn an_answer_that_never_comes_is_given_up() {
    let program = crate::pair::compile(&source("eDIP240-7", "PowerOnMacro: / #NM 1 / #DS")).program;
    let mut player = kitc_play::Player::new(&program, None);
    while !player.commands(Duration::ZERO).is_empty() {}
    assert_eq!(player.commands(Duration::from_secs(4)), []);
    player.commands(Duration::from_secs(6));
    assert_eq!(player.commands(Duration::from_secs(6)), b"\x1bDS");
    assert_eq!(
        player.take_notices()[0].limit,
        Limit::NoAnswer { letters: "NS" }
    );
}
