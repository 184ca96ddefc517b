use kitc_device::{EDIP128, EDIP240, EDIP320, EDIPTFT43, KIT129};

use crate::areas::with_patterns;
use crate::support::run;

#[test]
fn point() {
    run(&EDIP240, "#GP 2,1").shows("... ..#");
    run(&KIT129, "#P 2,1").shows("... ..#");
    run(&EDIP240, "#GZ 3,2 #GP 1,1").shows(".... .### .###");
}

#[test]
fn line_has_both_ends_and_takes_the_nearest_pixels() {
    let art = "##..... ..###.. .....##";
    run(&EDIP240, "#GD 0,0,6,2").shows(art);
    run(&EDIP240, "#GD 6,2,0,0").shows(art);
    run(&KIT129, "#G 0,0,6,2").shows(art);
    run(&EDIP240, "#GD 1,0,0,3").shows(".# .# #. #.");
}

#[test]
fn line_goes_on_from_the_last_end() {
    run(&EDIP240, "#GW 2,0 #GW 2,2").shows("### ..# ..#");
    run(&KIT129, "#P 0,2 #W 2,0").shows("..# .#. #..");
    run(&EDIPTFT43, "#GS 1,1 #GW 3,1").shows(".... .###");
}

#[test]
fn rectangle() {
    run(&EDIP240, "#GR 4,3,1,0").shows(".#### .#..# .#..# .####");
    run(&KIT129, "#RR 0,0,2,2").shows("### #.# ###");
    run(&EDIP240, "#GZ 2,1 #GR 0,0,4,2").shows("###### ##..## ######");
}

#[test]
fn rounded_rectangle() {
    run(&KIT129, "#RN 0,0,6,5").shows(
        "..###..
         .#...#.
         #.....#
         #.....#
         .#...#.
         ..###..",
    );
}

#[test]
fn modes_clear_and_invert() {
    run(&EDIP240, "#RS 0,0,3,1 #GV 2 #GD 1,0,5,0").shows("#..... ####..");
    run(&EDIP240, "#RS 0,0,3,1 #GV 3 #GD 1,0,5,0").shows("#...## ####..");
    run(&KIT129, "#RS 0,0,1,0 #V 3 #G 1,0,2,0").shows("#.#");
}

#[test]
fn inverting_touches_each_pixel_once() {
    run(&EDIP240, "#GV 3 #GZ 2,2 #GD 0,0,2,2").shows("##.. ###. .### ..##");
    run(&EDIP240, "#GV 3 #GR 0,0,2,2").shows("### #.# ###");
    run(&EDIP240, "#GV 3 #GR 0,0,2,0").shows("###");
}

#[test]
fn colour_and_pattern() {
    run(&EDIPTFT43, "#FG 3,2 #GD 0,0,3,0").shows("rrrr");
    with_patterns()
        .run("#FG 3,2 #GM 1 #GD 0,0,3,0")
        .shows("rbrb");
    with_patterns()
        .run("#FG 3,0 #GM 1 #GD 0,0,3,0 #GM 0 #GD 0,1,3,1")
        .shows("r.r. rrrr");
    run(&EDIP320, "#GM 0 #GD 0,0,3,0 #GM 1 #GD 0,1,3,1").shows(".... ####");
}

#[test]
fn graphs_step_forwards_and_backwards() {
    run(&EDIPTFT43, "#GS 0,0 #GX 2,2,0").shows("#...# .#.#. ..#..");
    run(&EDIPTFT43, "#GS 4,0 #GX 130,2,2").shows("....# ...#. ###..");
    run(&EDIPTFT43, "#GS 0,0 #GY 2,2,0").shows("#.. .#. ..# .#. #..");
}

#[test]
fn blinking() {
    let mut display = run(&EDIP128, "#GB 1 #GP 0,0 #GB 3 #GP 1,0 #GB 0 #GP 2,0");
    display
        .shows("#.#")
        .wait(600)
        .shows(".##")
        .wait(600)
        .shows("#.#");
}

#[test]
fn a_coordinate_past_the_edge_counts_as_the_last_pixel() {
    run(&EDIP240, "#GR 237,125,240,128").shows_at(236, 124, ".... .### .#.# .###");
    for (past, last) in [
        ("#GD 0,0,65535,65535", "#GD 0,0,479,271"),
        ("#DO 1 #GR 9,9,272,480", "#DO 1 #GR 9,9,271,479"),
        (r#"#ZF 1 #ZR 480,0,"P""#, r#"#ZF 1 #ZR 479,0,"P""#),
        (
            r#"#AF 1 #AE 0,0 #AT 401,201,480,272,1,0,"P""#,
            r#"#AF 1 #AE 0,0 #AT 401,201,479,271,1,0,"P""#,
        ),
    ] {
        run(&EDIPTFT43, past).looks_like(&run(&EDIPTFT43, last));
    }
}

#[test]
fn what_leaves_the_screen_is_cut_off() {
    run(&EDIP240, "#GZ 3,3 #GP 238,126").shows_at(237, 125, "... .## .##");
}
