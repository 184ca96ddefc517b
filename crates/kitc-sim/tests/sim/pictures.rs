use kitc_device::{EDIP240, EDIP320, EDIPTFT43, KIT129, Kind, PictureFormat};

use crate::support::{Display, Project, coloured, g16, mono, run};

fn hook(device: &'static kitc_device::Device, script: &str) -> Display {
    Project::new(device)
        .with_picture(1, &[mono("### #..")])
        .run(script)
}

#[test]
fn stored_picture() {
    for device in [&EDIP240, &EDIP320] {
        hook(device, "#UI 1,1,1").shows(".... .### .#..");
    }
    hook(&KIT129, "#RS 0,0,3,1 #UE 0,0,1").shows("#### #..#");
    hook(&EDIP240, "#UI 0,0,2").reports(&["picture 2 is not stored"]);
}

#[test]
fn inline_picture() {
    run(&EDIP240, "#UL 1,0,3,2,224,128").shows(".### .#..");
    run(&KIT129, "#UL 1,0,3,2,3,1,1").shows(".### .#..");
    let mut display = run(&EDIPTFT43, "");
    let picture = g16(0, &[coloured("rg")]);
    display.0.receive(
        &[
            b"\x1bUL\x01\0\0\0",
            PictureFormat::G16.inline_data(&picture),
        ]
        .concat(),
    );
    display.shows(".rg");
}

#[test]
fn zoom_angle_and_mirror() {
    hook(&EDIP240, "#UZ 2,1 #UI 0,0,1").shows("###### ##....");
    hook(&EDIP320, "#UW 1 #UI 0,0,1").shows("#. #. ##");
    hook(&EDIP320, "#UW 2 #UI 0,0,1").shows("..# ###");
    hook(&EDIP320, "#UW 3 #UI 0,0,1").shows("## .# .#");
    hook(&EDIP320, "#UX 1 #UI 0,0,1").shows("### ..#");
}

#[test]
fn mode_pattern_and_blinking() {
    hook(&EDIP240, "#GD 0,1,3,1 #UV 3 #UI 0,0,1").shows("###. .###");
    hook(&EDIP240, "#UV 5 #UI 0,0,1").shows("... .##");
    hook(&EDIP320, "#RS 0,0,3,0 #UM 0 #UI 0,0,1").shows("...#");
    let mut display = hook(&EDIP240, "#UV 1 #UB 1 #UI 0,0,1");
    display.shows("### #..").wait(600).shows(".").wait(600);
    display.send("#UV 2 #UB 0 #UI 0,0,1").shows(".");
}

#[test]
fn the_second_of_a_pair_masks_or_alternates() {
    let project = Project::new(&EDIP320).with_picture(1, &[mono("#.#."), mono("##..")]);
    project.run("#RS 0,0,3,0 #UI 0,0,1").shows("#.##");
    project
        .run("#UB 3 #UI 0,0,1")
        .shows("#.#.")
        .wait(600)
        .shows("##..");
}

#[test]
fn colours_of_a_monochrome_picture() {
    hook(&EDIPTFT43, "#UI 0,0,1").shows("... .##");
    hook(&EDIPTFT43, "#FU 3,2 #UI 0,0,1").shows("rrr rbb");
}

#[test]
fn transparency() {
    let project = Project::new(&EDIPTFT43).with_picture(1, &[coloured("rmgr")]);
    let with = |mode| project.run(&format!("#RF 0,0,3,0,7 #FD 8,2 #UT {mode} #UI 0,0,1"));
    with(0).shows("rmgr");
    with(1).shows("ymgy");
    with(2).shows("rygr");
    with(3).shows("rbgr");
}

#[test]
fn hardcopy() {
    hook(&EDIP240, "#UI 4,5,1 #UH 4,5,6,6").has_sent(b"\x1bUL\x04\x05\x03\x02\xe0\x80");
    hook(&KIT129, "#UE 4,5,1 #UH 4,5,6,6").has_sent(b"\x03\x02\x03\x01\x01");
    run(&EDIP320, "#UH 0,0,1,1")
        .reports(&["a hardcopy in the undocumented BH7 format is not simulated"]);
    let head = b"\x1bUL\x04\0\x05\0G16\x10\0\0\0\0\x03\0\0\x03\0\x01\0\x03\0\x01\0\x1e\0\0";
    let mut display = run(&EDIPTFT43, "#RF 4,5,6,5,3 #UR #UH 4,5,6,5");
    display.has_sent(&[head, &b"\x80\x82\0\xf8"[..]].concat());
    display
        .send("#UH 4,5,6,5")
        .has_sent(&[head, &b"\0\0\xf8\0\xf8\0\xf8"[..]].concat());
}

/// Three frames, which last 0.1, 0.2 and 0.3 s.
fn animated(script: &str) -> Display {
    let frames = ["r", "g", "b"].map(coloured);
    let project = Project::new(&EDIPTFT43).with(Kind::Animation, 1, g16(1, &frames));
    project
        .with(Kind::Animation, 2, g16(1, &[mono("#.")]))
        .run(script)
}

/// The frames that are shown, a tenth of a second apart.
#[track_caller]
fn plays(display: &mut Display, frames: &str) {
    for frame in frames.chars() {
        display.shows_at(0, 0, &frame.to_string()).wait(100);
    }
}

#[test]
fn one_frame_with_the_animation_settings() {
    animated("#WI 1,0,1,2").shows(".g");
    animated("#FW 3,2 #WZ 1,2 #WX 1 #WI 0,0,2,1").shows("br br");
    animated("#FW 3,2 #WW 1 #WT 0 #WI 0,0,2,1").shows("b r");
    animated("#WI 0,0,1,4").reports(&["#WI: the animation has frames 1 to 3, not 4"]);
}

#[test]
fn playback_types() {
    for (playback, frames) in (1..).zip([
        "rgbbb", "rgbrg", "rgbgrg", "bgrrr", "bgrbg", "bgrgbg", "rrr",
    ]) {
        plays(&mut animated(&format!("#WD 1,0,0,1,{playback},1")), frames);
    }
}

#[test]
fn frame_times() {
    plays(&mut animated("#WD 1,0,0,1,2,255"), "rggbbbr");
    let mut display = animated("#WD 1,0,0,1,2,0");
    plays(&mut display, "rr");
    plays(display.send("#WC 1,2"), "rrg");
    plays(display.send("#MS 0"), "ggg");
}

#[test]
fn moved_by_commands() {
    let mut display = animated("#WD 1,0,0,1,7,1");
    display
        .send("#WN 1")
        .shows("g")
        .send("#WP 1 #WP 1")
        .shows("b")
        .send("#WF 1,1")
        .shows("r");
    plays(display.send("#WM 1,3"), "rgbb");
    plays(display.send("#WY 1,5"), "bgrb");
    display.send("#FD 8,7 #WL 1").wait(500).shows("y");
    display
        .send("#WN 1")
        .reports(&["animation process 1 is not defined"]);
}
