use kitc_device::MacroKind::Touch;
use kitc_device::{EDIP240, EDIP320, EDIPTFT43, KIT129, Kind};
use kitc_sim::TouchKind;

use crate::areas::with_borders;
use crate::support::{Project, coloured, g16, mono, run};

const RELEASED: &str = "######### #.......# #.......# #...###.# #....#..# #....#..# #########";
const PRESSED: &str = "######### #.......# #.#####.# #.##....# #.###.#.# #....#..# #########";

#[test]
fn key_inverts_beeps_and_sends_its_codes() {
    let mut display = run(&EDIP240, r#"#AF 1 #AT 0,0,8,6,65,66,"CT""#);
    display.shows(RELEASED).tap(9, 6).has_sent(b"");
    display.down(8, 6).shows(PRESSED).has_sent(b"\x1bA\x01A");
    assert!(display.0.outputs().buzzer);
    display.up().shows(RELEASED).has_sent(b"\x1bA\x01B");
    display
        .send("#AN 66")
        .shows(PRESSED)
        .send("#AN 65")
        .shows(RELEASED);
    display
        .wait(100)
        .send("#AI 0 #AS 0")
        .down(0, 0)
        .shows(RELEASED)
        .has_sent(b"\x1bA\x01A");
    assert!(!display.0.outputs().buzzer);
}

#[test]
fn a_touch_macro_takes_the_place_of_the_answer() {
    let project = Project::new(&EDIP240).with_signals(Touch, [0, 1]);
    project
        .run(r#"#AT 0,0,9,9,1,0,"""#)
        .tap(1, 1)
        .has_sent(&[1]);
    project
        .run(r#"#AT 0,0,9,9,1,0,"" #AA 0"#)
        .tap(1, 1)
        .has_sent(b"");
}

#[test]
fn label_alignment() {
    let label = |settings: &str, text: &str| {
        run(
            &EDIP240,
            &format!(r#"#AF 1 #AE 0 {settings} #AT 0,0,12,2,1,0,"{text}""#),
        )
    };
    label("", "Li").shows(". # . #");
    label("", "Ci").shows("........ .......# ........ .......#");
    label("", "Ri").shows_at(11, 0, "... .#. ... .#.");
    label("", "i").shows("........ .......# ........ .......#");
    label("", "Pi").shows(".........  .....##.#  .....##..  .....#..#");
    label("#AZ 3,1", "i").shows("......... ......### ......... ......###");
    label("#AW 1", "i").shows("......#.#");
    run(&EDIP240, r#"#AF 1 #AE 0 #AY 1 #AT 0,0,0,6,1,0,"Li|i""#).shows(". # . # . # . #");
}

#[test]
fn a_filled_frame_has_a_light_label() {
    run(&EDIP240, r#"#AF 1 #AE 2 #AT 0,0,8,6,1,0,"T""#).shows(PRESSED);
}

#[test]
fn switch_toggles() {
    let mut display = run(&EDIP240, r#"#AF 1 #AK 0,0,8,6,1,2,"T""#);
    display
        .tap(1, 1)
        .shows(PRESSED)
        .send("#AX 1")
        .has_sent(b"\x1bA\x01\x01\x1bX\x02\x01\x01");
    display
        .tap(1, 1)
        .shows(RELEASED)
        .send("#AX 1")
        .has_sent(b"\x1bA\x01\x02\x1bX\x02\x01\x00");
    display.send("#AP 1,1").shows(PRESSED).has_sent(b"");
    display
        .send("#AP 9,1")
        .reports(&["a switch with the code 9 is not defined"]);
}

#[test]
fn one_switch_of_a_group_is_on() {
    let mut display = run(
        &EDIP320,
        r#"#AE 0 #AR 7 #AK 0,0,0,0,1,11,"" #AK 1,0,1,0,2,12,"" #AR 0 #AK 2,0,2,0,3,0,"""#,
    );
    display.send("#AG 7").has_sent(b"\x1bG\x02\x07\x00");
    display
        .tap(0, 0)
        .tap(2, 0)
        .shows("#.#")
        .has_sent(b"\x1bA\x01\x01\x1bA\x01\x03");
    display
        .tap(1, 0)
        .tap(1, 0)
        .shows(".##")
        .has_sent(b"\x1bA\x01\x02\x1bA\x01\x02");
    display
        .send("#AP 1,1 #AG 7")
        .shows("#.#")
        .has_sent(b"\x1bG\x02\x07\x01");
}

#[test]
fn picture_keys() {
    let project = Project::new(&EDIP240)
        .with_picture(1, &[mono("#..")])
        .with_picture(2, &[mono("#.."), mono("..#")]);
    project
        .run(r#"#AU 0,0,1,5,0,"""#)
        .shows("#..")
        .down(2, 0)
        .shows(".##")
        .up()
        .shows("#..");
    project
        .run(r#"#AJ 0,0,2,5,0,"""#)
        .tap(2, 0)
        .shows("..#")
        .tap(3, 0)
        .has_sent(b"\x1bA\x01\x05");
}

#[test]
fn colour_key() {
    let key = r#"#AF 1 #AT 0,0,6,6,1,0,"i""#;
    let mut display = with_borders().run(key);
    display.shows(".#####. #.....# #.bbb.# #.bb#.# #.bbb.# #...#.# .#####.");
    display
        .down(0, 0)
        .shows(".#####. #.....# #.yyy.# #.yy..# #.yyy.# #.....# .#####.");
    let mut display = with_borders().run(&format!("#FE 3,3,3,4,4,4 #FA 2,7 #AO 9,1 {key}"));
    display.shows(".rrrrr. rrrrrrr rrrrrrr rrrrbrr rrrrrrr rrrrbrr .rrrrr.");
    display
        .down(0, 0)
        .shows(".ggggg. ggggggg ggggggg ggggggg gggyggg ggggggg .ggygg.");
}

#[test]
fn a_pressed_key_has_its_second_border_and_label() {
    let mut display = with_borders().run(r#"#AF 1 #AE 2,0 #FA 8,8 #AK 0,0,2,2,1,0,"i~T""#);
    display
        .shows("rrr gg# ggg ..#")
        .tap(0, 0)
        .shows("rrr. b### bb#. ..#.");
}

#[test]
fn buttons() {
    let project = Project::new(&EDIPTFT43)
        .with(Kind::Button, 1, g16(0, &[coloured("rg"), coloured("by")]))
        .with(Kind::Button, 2, g16(0, &[mono("#.")]));
    project
        .run(r#"#AU 0,0,1,0,"""#)
        .shows("rg")
        .down(1, 0)
        .shows("by")
        .up()
        .shows("rg");
    project
        .run(r#"#FC 3,4,2,7 #AC 2,1,1,2 #AJ 0,0,1,0,"""#)
        .shows("gg rr")
        .tap(1, 1)
        .shows("yy bb");
}

#[test]
fn deleting_areas() {
    let mut display = run(
        &EDIP240,
        r#"#AT 0,0,1,0,1,0,"" #AT 2,0,3,0,2,0,"" #AT 4,0,5,0,3,4,"" #AT 6,0,7,0,5,0,"""#,
    );
    display.send("#AL 1,0 #AV 3,0,1 #AL 4,1").shows("##....##");
    let kinds: Vec<_> = display
        .0
        .touch_areas()
        .iter()
        .map(|area| area.kind)
        .collect();
    assert_eq!(kinds, [TouchKind::Key { down: 5, up: 0 }]);
    display.send("#AL 0,1").shows("##").tap(6, 0).has_sent(b"");
}

#[test]
fn a_key_that_changes_the_screen_leaves_no_trace() {
    let project =
        Project::new(&EDIP240).with_macro(Touch, 1, r#"#DL #AL 0,0 #AF 1 #AT 0,0,8,6,3,4,"T""#);
    project
        .run(r#"#AT 0,0,20,20,1,2,"""#)
        .tap(3, 3)
        .shows(RELEASED)
        .has_sent(b"");
}

#[test]
fn the_later_area_answers_and_there_is_a_limit() {
    let mut display = run(&EDIP240, r#"#AT 0,0,9,9,1,0,"" #AT 5,0,19,9,2,0,"""#);
    display.tap(5, 5).has_sent(b"\x1bA\x01\x02");
    display
        .send(&r#"#AT 0,0,9,9,1,0,"" "#.repeat(70))
        .reports(&[]);
    for x in 0..58 {
        display.send(&format!("#AH {x},20,{x},20")).reports(&[]);
    }
    display
        .send("#AH 99,20,99,20")
        .reports(&["a touch area was left out: the display keeps at most 60"]);
}

#[test]
fn drawing_area() {
    run(&EDIP240, "#AD 0,0,3,3,1")
        .down(0, 0)
        .drag(2, 2)
        .drag(9, 2)
        .up()
        .drag(0, 3)
        .shows("#... .#.. ..##");
    run(&EDIPTFT43, "#AD 0,0,9,9,2,4")
        .tap(1, 0)
        .shows(".gg .gg");
}

#[test]
fn free_area() {
    let mut display = run(&EDIP240, "#AH 0,0,9,9");
    display
        .down(1, 2)
        .drag(3, 4)
        .up()
        .has_sent(b"\x1bH\x03\x01\x01\x02\x1bH\x03\x02\x03\x04\x1bH\x03\x00\x03\x04");
    run(&EDIPTFT43, "#AH 0,0,479,271")
        .down(300, 2)
        .has_sent(b"\x1bH\x05\x01\x2c\x01\x02\x00");
}

#[test]
fn the_kits_fields() {
    let mut display = Project::new(&KIT129).with_signals(Touch, [0]).run("");
    display
        .down(127, 63)
        .send("#TW")
        .has_sent(&[15, 15])
        .up()
        .has_sent(&[0]);
    display.send("#TR").tap(0, 0).has_sent(b"");
    display
        .send(r#"#TH 3,9,65,0,"""#)
        .down(52, 0)
        .down(100, 42)
        .has_sent(&[65, 0, 65])
        .up();
    display
        .send(r#"#TH 3,3,0,0,"""#)
        .has_sent(&[0])
        .tap(52, 0)
        .has_sent(b"");
    display
        .send("#TP #TA 2")
        .down(30, 0)
        .has_sent(b"")
        .send("#TW")
        .has_sent(&[2]);
    display.0.press_matrix_key(7);
    display.send("#TW").has_sent(&[0, 7]);
}

#[test]
fn the_kits_keys_are_drawn() {
    // Field 1 is 26×21.
    let mut display = run(&KIT129, r#"#DS #F 1,1,1 #TH 1,1,65,2,"P""#);
    display.shows_at(23, 18, "..## .#.# #..# ####").shows_at(
        11,
        9,
        "..... .##.. .##.. .#... .....",
    );
    display.send("#TM 65").shows_at(12, 10, "..# ..# .##");
    run(&KIT129, r#"#F 1,1,1 #TV 1,1,65,1,"P""#).shows_at(11, 10, "### .## ...");
}
