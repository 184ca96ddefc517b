use kitc_assets::Rle;
use kitc_assets::stored::{Frame, Instrument, InstrumentImage};
use kitc_device::{EDIP240, EDIPTFT43, KIT129, Kind};

use crate::areas::with_borders;
use crate::support::{Display, Project, colour, coloured, run};

#[test]
fn bars_grow_four_ways() {
    run(&EDIP240, "#BR 1,0,0,3,1,0,100,0,1 #BA 1,75").shows("###. ###.");
    run(&EDIP240, "#BL 1,0,0,3,1,0,100,0,1 #BA 1,75").shows(".### .###");
    run(&EDIP240, "#BO 1,0,0,1,3,0,100,0,1 #BA 1,25").shows(".. .. .. ##");
    run(&EDIP240, "#BU 1,0,0,1,3,0,100,0,1 #BA 1,25").shows("## .. .. ..");
}

#[test]
fn values_scale_from_start_to_end() {
    let mut display = run(&EDIP240, "#BR 1,0,0,3,0,4,20,0,1");
    display
        .shows(".")
        .send("#BA 1,12")
        .shows("##")
        .send("#BA 1,99")
        .shows("####");
    display
        .send("#BS 1 #BA 1,0")
        .shows(".")
        .has_sent(b"\x1bB\x02\x01\x14");
    run(&EDIP240, "#BR 1,0,0,3,0,100,0,0,1 #BA 1,25").shows("###");
}

#[test]
fn a_bars_length_is_rounded_down() {
    run(&EDIPTFT43, "#BR 1,0,0,3,0,0,100,0 #BA 1,74").shows("##");
    run(&EDIP240, "#BR 1,0,0,3,0,100,0,0,1 #BA 1,26").shows("##");
}

#[test]
fn outline_and_mark() {
    run(&EDIP240, "#BR 1,0,0,7,4,0,4,1,1 #BA 1,2")
        .shows("######## ####...# ####...# ####...# ########");
    let mut mark = run(&EDIP240, "#BR 1,0,0,5,0,0,4,2,2");
    mark.shows("##....")
        .send("#BA 1,1")
        .shows(".##...")
        .send("#BA 1,4")
        .shows("....##");
    run(&EDIP240, "#BR 1,0,0,7,4,0,5,3,1 #BA 1,4")
        .shows("######## #....#.# #....#.# #....#.# ########");
}

#[test]
fn redraw_and_delete() {
    let mut display = run(&EDIP240, "#BR 1,0,0,3,0,0,4,0,1 #BA 1,2 #AB 1 #DL #BZ 1");
    display.shows("##").clone().send("#BD 1,1").shows(".");
    display.send("#BD 1,0").shows("##").tap(3, 0).has_sent(b"");
    display
        .send("#BA 1,1")
        .reports(&["bar graph 1 is not defined"]);
}

#[test]
fn the_kits_bar_keeps_its_background() {
    let mut display = run(&KIT129, "#P 1,0 #BR 1,0,0,3,0,0,4,1");
    display
        .shows(".#")
        .send("#B 1,3")
        .shows("#.#")
        .send("#B 1,1")
        .shows("##");
}

#[test]
fn colour_bars() {
    let bar = |script: &str| with_borders().run(&format!("#FB 3,2,4 {script} #BA 1,2"));
    bar("#BR 1,0,0,7,4,0,4,1").shows("gggggggg grrrbbbg grrrbbbg grrrbbbg gggggggg");
    bar("#BM 1 #BR 1,0,0,7,0,0,4,0").shows("rbrbbbbb");
    bar("#BB 2 #BR 1,0,0,5,0,0,4,2").shows("bbrrbb");
    bar("#BR 1,0,0,3,0,0,4,0 #BA 1,4 #DL #BN 1").shows("rrbb");
}

#[test]
fn a_border_bar_points_the_way_it_grows() {
    with_borders()
        .run("#FB 7,2,7 #BE 2 #BR 1,0,0,3,1,0,4,4 #BA 1,3")
        .shows("ggrb ggrb");
    with_borders()
        .run("#FB 7,2,7 #BE 2 #BO 1,0,0,1,3,0,4,4 #BA 1,3")
        .shows("bb rr gg gg");
}

#[test]
fn touch_sets_a_bar_and_reports_as_asked() {
    let bar = |mode| {
        run(
            &EDIP240,
            &format!("#BR 1,0,0,4,0,0,100,0,1 #AB 1 #AQ {mode}"),
        )
    };
    bar(0).tap(4, 0).shows("#####").has_sent(b"");
    bar(1)
        .down(1, 0)
        .drag(3, 9)
        .has_sent(b"")
        .up()
        .has_sent(b"\x1bB\x02\x01\x4b");
    bar(2)
        .down(1, 0)
        .drag(1, 1)
        .drag(99, 0)
        .up()
        .has_sent(b"\x1bB\x02\x01\x19\x1bB\x02\x01\x64");
}

#[test]
fn user_value_replaces_a_longer_one() {
    let text = |settings: &str, text: &str| {
        run(
            &EDIPTFT43,
            &format!(r#"#ZF 1 {settings} #ZR 60,9,"{text}""#),
        )
    };
    let mut display = run(
        &EDIPTFT43,
        r#"#FB 1,1,1 #BR 1,0,0,9,0,0,100,0 #BF 1 #FX 3,1 #BZ 2,1 #BY 1,0 #BW 2 #BX 1,60,9,"0=-12,00;100=12,00""#,
    );
    let settings = "#FZ 3,1 #ZZ 2,1 #ZY 1,0 #ZW 2";
    display.looks_like(&text(settings, "-12,00"));
    display.send("#BA 1,62").looks_like(&text(settings, "2,88"));
    dial(r#"#IP 1,0,0,1,0,0,2 #IF 1 #FI 4,1 #IW 1 #IZ 1,2 #IY 0,1 #IX 1,60,9,"0=0;2=8" #IA 1,1 #ID 1,1"#)
        .looks_like(&text("#FZ 4,1 #ZW 1 #ZZ 1,2 #ZY 0,1", "4"));
    display
        .send(r#"#BX 1,0,0,"100""#)
        .reports(&[r#"#BX: the format is not two points such as "0=0.0;100=12.5""#]);
}

/// A blue dial of 3×2 with a clear corner, whose red needle goes from the left over the top to the right.
pub fn with_instrument() -> Project {
    let image = |x, y, art| InstrumentImage {
        x,
        y,
        frame: Frame::new(coloured(art).pixels, Rle::Off),
    };
    let images = vec![
        image(0, 0, "bbm bbb"),
        image(0, 1, "r"),
        image(1, 0, "rr"),
        image(1, 1, "mr"),
    ];
    let instrument = Instrument {
        size: images[0].frame.pixels.size(),
        key: colour('m'),
        transparent: true,
        center: [1, 1],
        angles: [0; 2],
        reach: [0; 2],
        images,
    };
    Project::new(&EDIPTFT43).with(Kind::Instrument, 1, instrument.encode().unwrap())
}

fn dial(script: &str) -> Display {
    with_instrument().run(script)
}

#[test]
fn instrument() {
    let mut display = dial("#IP 1,0,0,1,0,10,30");
    display
        .shows("bb. rbb")
        .send("#IA 1,20")
        .shows("brr bbb")
        .send("#IA 1,30")
        .shows("bb. bbr");
    display
        .send("#DL #IN 1 #IS 1")
        .shows("bb. bbr")
        .has_sent(b"\x1bF\x02\x01\x1e");
    display.send("#ID 1,1").shows(".");
    dial("#IP 1,0,0,1,1,0,2").shows(".b bb br");
}

#[test]
fn touch_turns_an_instrument() {
    let mut display = dial("#IP 1,0,0,1,0,0,100 #A+ 1");
    display
        .tap(1, 0)
        .shows("brr bbb")
        .has_sent(b"\x1bF\x02\x01\x32");
    display.tap(2, 1).has_sent(b"\x1bF\x02\x01\x64");
    display
        .down(0, 0)
        .drag(0, 3)
        .up()
        .has_sent(b"\x1bF\x02\x01\x00");
}
