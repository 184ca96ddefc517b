//! Pictures, patterns, borders, animations and text.

use kitc_device::{Device, Family, Op};

use crate::pair::{Pair, compile, source};

#[test]
fn every_display_gets_a_picture_and_text() {
    for device in Device::all() {
        let start = match device.family {
            Family::Kit => "Macro: 0 / #UE",
            _ => "PowerOnMacro: / #UI",
        };
        let lines = format!("Picture: 1 <a.png> / {start} 20,10,1 / #ZL 2,40,\"Text\"");
        let mut pair = Pair::new(&source(device.name, &lines));
        assert_eq!(pair.agree().limits(), []);
        assert!(pair.played.screen() != kitc_sim::Machine::blank(device).screen());
    }
}

#[test]
fn the_edip320_gets_areas_in_every_mode_angle_and_zoom() {
    for (mode, angle) in [(1, 0), (2, 1), (3, 2), (4, 3), (5, 1)] {
        let lines = format!(
            "Picture: 1 <a.png> / Picture: 2 <a.png>,<b.png> / PowerOnMacro: / #RM 0,0,319,239,5 / #UV {mode} / #UW {angle} \
             / #UZ 2,3 / #UI 5,5,1 / #UX 1 / #UI 100,5,2 / #UZ 1,1 / #UM 4 / #UI 5,150,1 / #UM 1 / #UL 305,230,<b.png>"
        );
        let mut pair = Pair::new(&source("eDIP320-8", &lines));
        let inline = pair
            .agree()
            .played
            .device()
            .command_for(Op::InlinePicture)
            .unwrap();
        assert!(
            !pair
                .sent
                .windows(3)
                .any(|bytes| bytes[0] == 27 && bytes[1..] == *inline.letters.as_bytes())
        );
    }
}

#[test]
fn pictures_blink_on_the_edip320() {
    let lines = "Picture: 1 <a.png> / Picture: 2 <a.png>,<b.png> / PowerOnMacro: / #TC 0 \
        / #UB 1 / #UI 0,0,1 / #UB 2 / #UI 50,0,1 / #UB 3 / #UI 100,0,2";
    let mut pair = Pair::new(&source("eDIP320-8", lines));
    let first = pair.played.screen();
    assert!(pair.wait(7).played.screen() != first);
}

#[test]
fn custom_patterns_and_borders_become_pictures() {
    let lines = "Include <default_pattern.kmi> / Include <default_border.kmi> \
        / Pattern: 50 <dots.png> / Pattern: 2 <tile.png> / Border: 50 <frame.png> / Border: 3 <fancy.png> / Picture: 1 <a.png> \
        / PowerOnMacro: / #DF 5 / #UZ 2,2 / #FU 3,4 / #FM 3,0 / #RM 3,3,60,40,50 / #FM 255,6 / #RO 70,3,120,40,50 \
        / #RO 130,3,180,40,2 / #RM 190,3,230,40,7 / #FR 3,0,7 / #RE 50,1 / #RR 3,50,90,99 / #RE 3,2 / #RR 100,50,112,99 \
        / #RR 460,250,600,400 / #RE 4,0 / #RR 130,50,180,99 / #UI 200,100,1";
    assert_eq!(
        Pair::new(&source("eDIPTFT43-A", lines)).agree().limits(),
        []
    );
}

#[test]
fn strings_follow_the_page_and_terminal_text_stays_text() {
    let lines = "String: 1 \"one\" / String: 1[1] \"eins\" / String: 2 \"#DS\" / PowerOnMacro: / #ST 1 / #ZL 0,100,\"a \",1,1,2 \
        / #MK 1 / #ZL 0,150,1,1 / #ZT \"x\",1,2 / #TJ / #SJ";
    let mut pair = Pair::new(&source("eDIPTFT43-A", lines));
    assert_eq!(pair.agree().responses(), ["answer J \"Title\""]);
}

#[test]
fn animations_play_on_the_hosts_clock() {
    let lines = "Animation: 1 <c1.png>,<c2.png>,<c3.png> / Picture: 1 <c1.png> \
        / PowerOnMacro: / #TC 0 / #WZ 2,1 / #WW 1 / #WD 1,0,0,1,3,2 / #WW 0 / #WD 2,100,0,1,4,3 / #WD 3,200,0,1,7,1 / #WI 300,0,1,2 \
        / #WN 3 / #UI 0,200,1 / #WP 3 / #WP 3 / #MG 1,3 \
        / Macro: 1 / #WY 2,2 / #WC 1,1 / #WF 3,1 / #WM 3,2 / #MG 2,4 / Macro: 2 / #MS 0 / #WL 2";
    let mut pair = Pair::new(&source("eDIPTFT43-A", lines));
    let first = pair.agree().played.screen();
    assert!(pair.wait(2).played.screen() != first);
    assert_eq!(pair.wait(8).limits(), []);
}

#[test]
fn a_new_start_undoes_the_settings_of_the_project_before() {
    let mess = [
        (
            "eDIPTFT43-A",
            "#DO 1 / #FP 8,9,9,200 / #FD 3,4 / #FZ 2,3 / #ZZ 2,2 / #ZF 1 / #GZ 4,4 / #UW 1 / #FE 3,3,3,3,3,3 / #AR 1 / #AA 0 / #FB 2,3,4 / #TA",
        ),
        (
            "eDIP240-7",
            "#ZV 2 / #ZZ 2,2 / #GV 2 / #UZ 2,2 / #AE 5 / #AF 3 / #ZT \"old\" / #DS / #QI 0,0,9,9 / #ND 0,0,1,\"a|b\" / #DA",
        ),
    ];
    for (device, settings) in mess {
        let bar = if device.contains("TFT") { "" } else { ",1" };
        let border = if device.contains("TFT") {
            "Include <default_border.kmi> / "
        } else {
            ""
        };
        let drawing = format!(
            "{border}Picture: 1 <a.png> / PowerOnMacro: / #ZT \"new\" / #ZL 0,20,\"Text\" / #GD 0,40,50,60 / #UI 60,20,1 \
             / #AT 0,70,50,90,1,0,\"Key\" / #BR 1,60,70,100,90,0,9,1{bar} / #BA 1,5"
        );
        let mut pair = Pair::new(&source(
            device,
            &format!("PowerOnMacro: / #AH 0,0,99,99 / {settings}"),
        ));
        pair.replay(&compile(&source(device, &drawing)).program);
        pair.agree().tap(10, 80);
        assert_eq!(pair.played.touch_areas(), pair.stored.touch_areas());
    }
}
