use kitc_device::MacroKind::{Analog, Bit, Matrix, Normal, Port, PowerOn, Process, Reset, Touch};
use kitc_device::{EDIP240, EDIPTFT43, KIT129, Kind, Page};

use crate::support::{Display, Project};

fn counting() -> Project {
    Project::new(&EDIPTFT43)
        .with_signals(Normal, 1..=3)
        .with_signals(Process, 4..=6)
}

#[test]
fn power_on_and_reset() {
    let project = Project::new(&EDIP240)
        .with_macro(PowerOn, 0, "#TA #GP 0,0")
        .with_macro(Reset, 0, "#TA #GP 1,0");
    let mut display = project.run("#GV 2");
    display.shows("#.").0.reset();
    display.shows(".#").0.power_on();
    display.shows("#.");
    Project::new(&KIT129)
        .with_signals(Normal, [0])
        .run("")
        .has_sent(&[0]);
}

#[test]
fn each_kind_has_its_own_numbers() {
    let kinds = [Normal, Touch, Port, Bit, Matrix, Process, Analog];
    let add =
        |project: Project, (index, kind)| project.with_macro(kind, 1, &format!("#SB {index}"));
    let project = kinds
        .into_iter()
        .enumerate()
        .fold(Project::new(&EDIPTFT43), add);
    let mut display = project.run("#MN 1 #MT 1 #MP 1 #MB 1 #MX 1 #MC 1 #MV 1 #MT 2");
    display
        .has_sent(&[0, 1, 2, 3, 4, 5, 6])
        .reports(&["touch macro 2 is not stored"]);
}

#[test]
fn calls_go_seven_levels_deep() {
    let add =
        |project: Project, n| project.with_macro(Normal, n, &format!("#MN {} #SB {n}", n + 1));
    let project = (1..=7)
        .fold(Project::new(&EDIP240), add)
        .with_signals(Normal, [8]);
    project
        .run("#MN 2")
        .has_sent(&[8, 7, 6, 5, 4, 3, 2])
        .reports(&[]);
    let too_deep = "in macro 7: macro 8 was not run: calls go at most 7 levels deep";
    project
        .run("#MN 1")
        .has_sent(&[7, 6, 5, 4, 3, 2, 1])
        .reports(&[too_deep]);
}

const ENDLESS: &str = "macro 1 calls itself without end, so a real display would stop answering";

#[test]
fn an_endless_macro_is_stopped() {
    let project = Project::new(&EDIP240)
        .with_macro(Normal, 1, "#SB 1 #MN 2")
        .with_macro(Normal, 2, "#MN 1");
    project
        .run("#MN 1 #SB 9")
        .has_sent(&[1, 9])
        .reports(&[&format!("in macro 2: {ENDLESS}")]);
}

#[test]
fn an_endless_macro_with_waits_plays_until_there_is_input() {
    let mut display = Project::new(&EDIP240)
        .with_macro(Normal, 1, "#SB 1 #X 1 #MN 1")
        .run("#MN 1");
    display.0.finish();
    display
        .reports(&[ENDLESS])
        .has_sent(&[1, 1])
        .wait(1000)
        .has_sent(&[1; 10]);
    display.send("#SB 9").wait(1000).has_sent(&[9]);
}

#[test]
fn a_macro_that_disables_itself_is_not_endless() {
    let project = Project::new(&EDIPTFT43).with_macro(Normal, 1, "#SB 1 #ML 78,1,1 #MN 1 #SB 2");
    project.run("#MN 1").has_sent(&[1, 2]).reports(&[]);
}

#[test]
fn macros_that_multiply_are_stopped() {
    let add =
        |project: Project, n| project.with_macro(Normal, n, &format!("#MN {} ", n + 1).repeat(100));
    let project = (1..=6)
        .fold(Project::new(&EDIP240), add)
        .with_macro(Normal, 7, "#ZF 0");
    let mut display = project.run("#MN 1 #SB 9");
    assert_eq!(
        display.has_sent(&[9]).0.take_reports()[0].problem,
        kitc_sim::Problem::Overload
    );
}

#[test]
fn macros_that_wait_for_days_are_stopped() {
    let project = Project::new(&EDIP240)
        .with_macro(Normal, 1, &"#MN 2 ".repeat(100))
        .with_macro(Normal, 2, &"#X 255 ".repeat(100));
    let mut display = project.run("#MN 1 #SB 9");
    display.0.finish();
    let stopped =
        "in macro 2: the macros were stopped: they draw or wait far more than any screen needs";
    display.has_sent(&[9]).reports(&[stopped]);
}

#[test]
fn a_wait_holds_up_what_follows() {
    let mut display = counting()
        .with_macro(Normal, 9, "#SB 1 #X 5 #SB 2")
        .run("#MN 9 #SB 3");
    assert!(display.has_sent(&[1]).wait(499).has_sent(&[]).0.is_busy());
    assert!(!display.wait(1).has_sent(&[2, 3]).0.is_busy());
}

#[test]
fn pages_fall_back_on_page_0() {
    let mut display = counting()
        .with_macro(Normal, 1, "#SB 11")
        .on_page(2)
        .run("#MK 2 #MN 1 #MN 2");
    display
        .has_sent(&[11, 2])
        .send("#MW #MK 0 #MN 1 #MR #MN 1")
        .has_sent(&[1, 11]);
    display.0.select_page(Page::BASE);
    display.0.run_macro(Normal, 1);
    display.has_sent(&[1]);
}

#[track_caller]
fn sends_each_tenth(display: &mut Display, numbers: &[&[u8]]) {
    for sent in numbers {
        display.has_sent(sent).wait(100);
    }
}

#[test]
fn automatic_macros() {
    sends_each_tenth(&mut counting().run("#MG 2,2"), &[&[], &[], &[2], &[], &[]]);
    sends_each_tenth(
        &mut counting().run("#ME 1,2,2"),
        &[&[1], &[], &[2], &[], &[]],
    );
    counting()
        .run("#MA 1,3,1")
        .wait(400)
        .has_sent(&[1, 2, 3, 1, 2]);
    counting()
        .run("#MJ 1,3,1")
        .wait(600)
        .has_sent(&[1, 2, 3, 2, 1, 2, 3]);
    counting().run("#MJ 2,2,1").wait(200).has_sent(&[2, 2, 2]);
}

#[test]
fn input_ends_automatic_macros() {
    counting()
        .run("#MA 1,3,1")
        .wait(100)
        .send("#ZF 1")
        .wait(900)
        .has_sent(&[1, 2]);
    let mut display = counting()
        .with_signals(Touch, [9])
        .run(r#"#AE 0,0 #AT 0,0,9,9,9,0,"" #MA 1,3,1"#);
    display.tap(1, 1).wait(900).has_sent(&[1, 9]);
}

#[test]
fn an_automatic_macro_may_start_itself() {
    counting()
        .with_macro(Normal, 9, "#SB 9 #MA 9,9,1")
        .run("#MA 9,9,1")
        .wait(200)
        .has_sent(&[9; 3])
        .reports(&[]);
    counting()
        .with_macro(Normal, 9, "#SB 9 #MG 9,0")
        .run("#MG 9,0")
        .wait(20)
        .has_sent(&[9; 3])
        .reports(&[]);
}

#[test]
fn processes_outlast_input_and_run_by_priority() {
    let mut display = counting().run("#MD 2,2,4,5,1 #MD 1,1,6,6,2");
    display
        .wait(100)
        .send("#ZF 1")
        .wait(200)
        .has_sent(&[4, 6, 5, 4]);
    display
        .send("#MS 0")
        .wait(1000)
        .has_sent(&[])
        .send("#MS 1")
        .has_sent(&[5]);
    display
        .send("#MZ 2,5")
        .wait(1000)
        .has_sent(&[4, 5])
        .send("#MZ 2,0")
        .wait(1000)
        .has_sent(&[]);
    Project::new(&EDIP240)
        .with_signals(Normal, 1..=3)
        .run("#MD 1,3,1,3,1")
        .wait(400)
        .has_sent(&[1, 2, 3, 2]);
}

#[test]
fn damage_is_reported_and_the_rest_runs() {
    let project = Project::new(&EDIP240)
        .with(Kind::Picture, 1, vec![8, 8, 0])
        .with(Kind::Macro(Normal), 1, b"\x1bG?\x1bGP\0\0\x1bGD\x01".into());
    let mut display = project.run("#MN 1 #MN 1");
    display.reports(&[
        "in macro 1: the bytes $1B $47 $3F are no command of this display",
        "in macro 1: the bytes $1B $47 $44 $01 are no command of this display",
    ]);
    let reports = display.shows("#").send("#UI 0,0,1").0.take_reports();
    assert!(
        reports[0]
            .to_string()
            .starts_with("picture 1 cannot be read: "),
        "{reports:?}"
    );
    display.send("#ZV 9 #@").reports(&[
        "#ZV: `mode` is 9, outside the documented range 1..5",
        "calibrating the touch panel is not simulated",
    ]);
}
