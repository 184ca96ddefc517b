//! The terminal's font is the library's, so most of these compare with the same glyphs as text.

use kitc_device::{EDIP128, EDIP240, EDIP320, EDIPTFT43, KIT129};
use kitc_sim::Machine;

use crate::support::{Display, Project, run};

fn typed(script: &str, text: &str) -> Display {
    let mut display = run(&EDIP128, script);
    display.0.receive(text.as_bytes());
    display
}

fn drawn(script: &str) -> Display {
    run(&EDIP128, script)
}

#[test]
fn carriage_return_line_feed_and_form_feed() {
    typed("", "ab\ncd\re").looks_like(&drawn(r#"#ZL 0,0,"ab|e cd""#));
    typed("", "ab\r\nc\x0cd").looks_like(&drawn(r#"#ZL 0,0,"d""#));
    run(&EDIP128, r#"#ZT "ab""#).looks_like(&drawn(r#"#ZL 0,0,"ab""#));
}

#[test]
fn wraps_and_scrolls() {
    typed("#TP 16,7", "ab").looks_like(&drawn(r#"#ZL 120,48,"a" #ZL 0,56,"b""#));
    typed("#TP 16,8", "ab").looks_like(&drawn(r#"#ZL 120,48,"a" #ZL 0,56,"b""#));
}

#[test]
fn cursor_is_saved_and_restored() {
    typed(r#"#TP 3,2 #TS #TP 1,1 #ZT "a" #TR"#, "b").looks_like(&drawn(r#"#ZL 0,0,"a|  b""#));
}

#[test]
fn cursor_blinks_from_power_on() {
    let mut display = Display(Machine::blank(&EDIP240));
    let stamp = display.0.screen_stamp();
    display.shows(&"######## ".repeat(8)).wait(599);
    assert_eq!(display.0.screen_stamp(), stamp);
    display.wait(1).shows(".");
    assert_ne!(display.0.screen_stamp(), stamp);
    Display(Machine::blank(&EDIPTFT43)).shows(&"######## ".repeat(16));
}

#[test]
fn it_is_a_layer_of_its_own_on_monochrome_displays() {
    let letter = drawn(r#"#ZL 0,0,"a""#);
    let mut display = typed("", "a");
    display.send("#DL").looks_like(&letter);
    display
        .send(r#"#TA #ZT "b""#)
        .shows(".")
        .send("#TE")
        .looks_like(&letter);
    run(&EDIPTFT43, r#"#ZT "a" #DL"#).shows(".");
}

#[test]
fn window_and_colours() {
    let row = format!("{}{} ", ".".repeat(8), "b".repeat(16));
    let art = format!("{} ", ".".repeat(24)).repeat(8) + &row.repeat(8);
    run(&EDIPTFT43, "#FT 3,2 #TW 1,2,2,2,1").shows(&art);
    run(&EDIPTFT43, r#"#FT 3,2 #TW 1,2,2,2,1 #ZT "ab" #ZT 12"#).shows(&art);
    run(&EDIPTFT43, "#TA #FT 3,2 #TW 1,2,2,2,1").shows(".");
    run(&EDIP320, r#"#ZT "a" #TW 1,1,2,1,0"#).shows(".");
    let mut scrolled = run(&EDIPTFT43, r#"#FT 3,2 #TW 2,2,2,2,1 #ZT "abc""#);
    scrolled.looks_like(&run(
        &EDIPTFT43,
        r#"#TW 2,1,1,9,9 #FT 3,2 #TP 2,2 #ZT "c ""#,
    ));
}

#[test]
fn the_kit_types_in_a_stored_font_and_comes_round() {
    let mut display = run(&KIT129, "#FT 1 #O 2,1");
    // 21 lines of this font fit.
    display.0.write_terminal(&[&[b'\n'; 21][..], b"T"].concat());
    display.shows("...### ....#. ....#.");
}

#[test]
fn prints_what_it_knows() {
    let mut project = Project::new(&EDIP128);
    project.0.title = b"Oven".into();
    project.run("#TJ").looks_like(&typed("", "Oven"));
    project
        .run("#TV")
        .looks_like(&typed("", "EA eDIP128-6 V1.0 Rev.A TP+"));
    let info = typed("", "EA eDIP128-6 V1.0 Rev.A TP+\r\nOven\r\nCRC $0000/$0000");
    project
        .run(r#"#ZT "old text, long and gone" #TI #TC 0"#)
        .looks_like(&info);
    run(&EDIPTFT43, "#KA 18 #TQ")
        .looks_like(&run(&EDIPTFT43, r#"#ZT "RS232,115200 baud,ADR:$12""#));
}

#[test]
fn ascii_and_binary_commands_may_arrive_in_pieces() {
    let mut display = run(&EDIP240, "");
    for byte in b"#GD0,0,2,0,\x1bGP\x01\x01#ZF1,#ZL4,0,i\r" {
        display.0.receive(&[*byte]);
    }
    display.shows("###.# .#... ....#");
    display.0.receive(b"\x1bG?");
    display.reports(&["the bytes $1B $47 $3F are no command of this display"]);
}
