use kitc_device::EDIP240;
use kitc_device::MacroKind::Menu;

use crate::support::{Display, Project};

const FIRST: &str = "#########  ####...##  #####.###  #####.###
                     #...##..#  #...##..#  #...#...#  #########";
const SECOND: &str = "#########  #...###.#  #....#..#  #....#..#
                      ####..###  ####..###  ####.####  #########";

fn run(script: &str) -> Display {
    Project::new(&EDIP240)
        .with_signals(Menu, [10])
        .run(&format!("#NF 1 {script}"))
}

#[test]
fn worked_by_commands() {
    let mut display = run(r#"#GP 1,1 #ND 0,0,1,"T|P""#);
    display
        .shows(FIRST)
        .send("#NP")
        .shows(FIRST)
        .send("#NN #NN")
        .shows(SECOND);
    display
        .send("#NS")
        .shows(".. .#")
        .has_sent(b"\x1bN\x01\x02");
    display.send("#NS").has_sent(b"\x1bN\x01\x00");
    display
        .send(r#"#ND 0,0,2,"T|P" #NM 9"#)
        .shows(".. .#")
        .has_sent(&[10]);
    display
        .send(r#"#ND 50,50,1,"T" #ND 0,0,2,"T|P" #NA"#)
        .shows(".. .#")
        .has_sent(b"");
}

#[test]
fn a_menu_macro_can_be_called() {
    run("#MM 10").has_sent(&[10]);
}

#[test]
fn zoom_spacing_and_angle() {
    run(r#"#NZ 2,1 #NY 2 #ND 0,0,1,"i""#)
        .shows("######## ####..## ######## ####..## ######## ######## ########");
    run(r#"#NW 1 #ND 0,0,1,"i""#).shows("##### ##### #.#.# ##### ##### ##### #####");
}

/// An unframed key at 20,20 to 29,29, whose menu is 9×8.
fn key(direction: char) -> Display {
    run(&format!(
        r#"#AE 0 #AM 20,20,29,29,1,2,10,"{direction}C|T|P""#
    ))
}

#[test]
fn a_touch_menu_opens_beside_its_key() {
    for (direction, x, y) in [('U', 20, 30), ('O', 20, 12), ('R', 30, 20), ('L', 11, 20)] {
        key(direction)
            .down(25, 25)
            .drag(x + 4, y + 2)
            .shows_at(x as u16, y as u16, FIRST);
    }
    let mut at_the_edge = run(r#"#AE 0 #AM 235,120,239,127,0,0,10,"UC|T|P""#);
    at_the_edge
        .down(236, 121)
        .drag(235, 122)
        .shows_at(231, 120, FIRST);
}

#[test]
fn chosen_by_dragging_or_by_a_second_touch() {
    key('U')
        .down(25, 25)
        .drag(24, 32)
        .up()
        .shows(".")
        .has_sent(b"\x1bA\x01\x01\x0a");
    let mut display = key('U');
    display.tap(25, 25).has_sent(b"\x1bA\x01\x01");
    assert_eq!(display.0.touch_areas()[1].label, b"P");
    display.tap(24, 35).shows(".").has_sent(b"\x1bN\x01\x0b");
}

#[test]
fn cancelled_by_a_touch_elsewhere() {
    key('U')
        .tap(25, 25)
        .tap(99, 99)
        .shows(".")
        .has_sent(b"\x1bA\x01\x01\x1bA\x01\x02");
    key('U')
        .down(25, 25)
        .drag(99, 99)
        .up()
        .shows(".")
        .has_sent(b"\x1bA\x01\x01\x1bA\x01\x02");
}

#[test]
fn the_host_can_be_asked_to_open_it() {
    let mut display = key('U');
    display
        .send("#NT 0")
        .tap(25, 25)
        .shows(".")
        .has_sent(b"\x1bA\x01\x01\x1bT\x00");
    display.send("#NT 2").down(24, 35).shows_at(20, 30, SECOND);
}
