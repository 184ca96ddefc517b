//! Keys and instruments that kitc draws in the display's place.

use kitc_sim::{Machine, Point};

use crate::pair::{Pair, source};

#[test]
fn picture_keys_work_on_the_monochrome_displays() {
    for device in ["eDIP240-7", "eDIP128-6", "PLUGL128-6", "eDIP320-8"] {
        let lines = "Picture: 1 <a.png> / PowerOnMacro: / #DS / #UV 2 / #AU 0,0,1,1,0,\"Go\" / #UZ 2,1 / #AJ 0,30,1,7,8,\"LOn\" \
            / #AT 80,0,120,20,9,0,\"Own\" / TouchMacro: 1 / #UI 80,40,1";
        let mut pair = Pair::new(&source(device, lines));
        pair.agree().tap(5, 5).tap(5, 35).tap(5, 35).tap(90, 5);
        assert_eq!(pair.responses(), ["touch 7", "touch 8", "touch 9"]);
    }
}

/// Codes of 0, equal codes and shared codes, in a group with a plain switch.
fn work_keys_with_two_looks(device: &str, objects: &str, picture: &str) {
    let lines = format!(
        "{objects} / PowerOnMacro: / #AU 0,0,{picture}0,5,\"U~D\" / #AJ 50,0,{picture}6,6,\"\" / #AU 100,0,{picture}5,0,\"RR\" \
         / #AR 1 / #AJ 0,50,{picture}11,0,\"LOne\" / #AJ 50,50,{picture}12,0,\"\" / #AK 100,50,140,70,13,0,\"3\" / #AR 0 / #AP 12,1 \
         / #AT 0,100,40,120,1,0,\"\" / #AT 50,100,90,120,2,0,\"\" \
         / TouchMacro: 1 / #AG 1 / #AX 6 / #AN 6 / #ZL 0,150,\"Text\" / TouchMacro: 2 / #AL 5,1"
    );
    let mut pair = Pair::new(&source(device, &lines));
    pair.agree()
        .tap(20, 10)
        .tap(70, 10)
        .tap(70, 10)
        .tap(120, 10);
    assert_eq!(
        pair.responses(),
        ["touch 5", "touch 6", "touch 6", "touch 5"]
    );
    pair.tap(20, 60).tap(120, 60).tap(70, 60).tap(20, 110);
    assert_eq!(
        pair.responses(),
        [
            "touch 11",
            "touch 13",
            "touch 12",
            "answer G 1 12",
            "answer X 6 0"
        ]
    );
    pair.tap(70, 110).tap(20, 10).tap(120, 10);
    assert_eq!((pair.responses(), pair.limits()), (vec![], vec![]));
}

#[test]
fn picture_pairs_follow_the_finger_on_the_edip320() {
    work_keys_with_two_looks("eDIP320-8", "Picture: 1 <a.png>,<b.png>", "1,");
}

#[test]
fn buttons_follow_the_finger() {
    for files in ["<c1.png>,<c2.png>", "<a.png>"] {
        let objects = format!("Include <default_border.kmi> / Button: 1 {files}");
        work_keys_with_two_looks("eDIPTFT43-A", &objects, "");
    }
}

#[test]
fn keys_with_custom_borders_follow_the_finger() {
    let lines = "Border: 50 <frame.png> / Border: 51 <fancy.png>,<fancy_on.png> / PowerOnMacro: / #FA 3,4 / #AO 1,10 / #AZ 2,1 \
        / #AE 50,0 / #AT 10,10,90,50,1,0,\"Key\" / #AE 51,1 / #AW 1 / #AK 100,10,150,120,2,3,\"LOn\" / TouchMacro: 1 / #ZL 0,150,\"Text\"";
    let mut pair = Pair::new(&source("eDIPTFT43-A", lines));
    assert_eq!(
        pair.agree().tap(20, 20).tap(120, 20).tap(120, 20).limits(),
        []
    );
}

#[test]
fn the_late_release_of_a_deleted_key_does_nothing() {
    let lines = "Button: 1 <c1.png>,<c2.png> / PowerOnMacro: / #AU 0,0,1,0,\"\" / TouchMacro: 1 / #AL 0,1 / #AU 0,0,0,2,\"\" / TouchMacro: 2 / #DS";
    let mut pair = Pair::new(&source("eDIPTFT43-A", lines));
    assert_eq!(
        pair.both(|machine| machine.tap(Point::new(20, 10)))
            .responses(),
        [""; 0]
    );
}

const DIAL: &str = "Instrument: 1 <dial_?.png> / PowerOnMacro: / #TC 0 / #FD 8,3 / #DL";

#[test]
fn instruments_move_and_show_their_user_value() {
    let lines = format!(
        "{DIAL} / #BR 20,0,200,99,220,0,9,0 / #FI 7,2 / #IP 1,10,10,1,0,0,30 / #IX 1,120,10,\"0=0.0;30=9.9\" / #IP 2,10,60,1,1,90,0 \
         / #BX 20,150,200,\"0=0;9=9\" / #X 1 / #IA 1,20 / #IA 2,0 / #BA 20,4 / #X 1 / #IA 1,99 / #IS 1 / #IN 2 / #X 1 / #ID 1,1"
    );
    let mut pair = Pair::new(&source("eDIPTFT43-A", &lines));
    assert_eq!(pair.agree().wait(3).responses(), ["instrument 1 30"]);
    assert_eq!(pair.limits(), []);
}

#[test]
fn instruments_follow_a_finger_a_voltage_and_the_brightness() {
    let lines = format!(
        "{DIAL} / #IP 1,10,10,1,0,0,100 / #A+ 1 / #Y+ 1 / #IP 2,10,60,1,0,0,250 / #V+ 1,2 / #VA 1 / #MD 1,2,1,1,1 / ProcessMacro: 1 / #VR 1"
    );
    let mut pair = Pair::new(&source("eDIPTFT43-A", &lines));
    pair.agree()
        .both(|machine| machine.touch_down(Point::new(45, 30)));
    pair.both(|machine| machine.touch_drag(Point::new(12, 20)))
        .both(Machine::touch_up);
    let sent = pair.stored.take_sent();
    assert_eq!(pair.responses(), [format!("instrument 1 {}", sent[4])]);
    let before = pair.played.screen();
    pair.both(|machine| machine.set_analog_inputs([4000, 0]))
        .wait(2);
    assert!(pair.played.screen() != before);
    assert_eq!(
        pair.played.outputs().backlight,
        pair.stored.outputs().backlight
    );
}

#[test]
fn what_kitc_draws_past_the_edge_is_clamped_as_on_the_display() {
    let lines = "Border: 50 <frame.png> / Picture: 1 <c1.png> / PowerOnMacro: / #UI 500,0,1 / #RE 50,0 / #RR 0,200,99,272 \
        / #AO 2,3 / #AE 50,0 / #AT 400,230,480,272,1,0,\"Key\" / #AT 400,100,490,140,2,0,\"LKey\"";
    let mut pair = Pair::new(&source("eDIPTFT43-A", lines));
    assert_eq!(pair.agree().tap(470, 260).tap(470, 120).limits(), []);
}
