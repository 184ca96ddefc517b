use kitc_assets::stored::{Border, Pattern};
use kitc_assets::{Bitmap, Colours, Grid, Size};
use kitc_device::{EDIP128, EDIP240, EDIPTFT43, KIT129, Kind, PLUGL128};

use crate::support::{Project, colour, run};

fn palette(letters: &str) -> Colours {
    Colours::Palette {
        colours: letters.chars().map(colour).collect(),
        transparent: None,
    }
}

/// Pattern 1 is a monochrome chequerboard, and 2 has columns of red, green and blue.
pub fn with_patterns() -> Project {
    let chequered = Bitmap::mono(Pattern::SIZE, |x, y| (x + y) % 2 == 0);
    let striped = Bitmap {
        colours: palette("rgb"),
        pixels: Grid::from_fn(Pattern::SIZE, |x, _| x % 3),
    };
    let stored = |bitmap| Pattern { bitmap }.encode().unwrap();
    Project::new(&EDIPTFT43)
        .with(Kind::Pattern, 1, stored(chequered))
        .with(Kind::Pattern, 2, stored(striped))
}

/// Border 1 has four colours: cut corners, two rings and a filling. Border 2 has its own: a red top
/// row on green, and when pressed on blue.
pub fn with_borders() -> Project {
    let rings = Grid::from_fn(Border::SIZE, |x, y| match (x.min(23 - x), y.min(23 - y)) {
        (0, 0) => 0,
        (across, down) => 3.min(1 + across.min(down)),
    });
    let topped = |rest| Grid::from_fn(Size::new(24, 24), |_, y| if y == 0 { 0 } else { rest });
    let plain = Border {
        colours: palette(".brg"),
        normal: rings,
        pressed: None,
    };
    let own = Border {
        colours: palette("rgb"),
        normal: topped(1),
        pressed: Some(topped(2)),
    };
    with_patterns()
        .with(Kind::Border, 1, plain.encode().unwrap())
        .with(Kind::Border, 2, own.encode().unwrap())
}

#[test]
fn fill_clear_and_invert() {
    for device in [&EDIP240, &KIT129, &PLUGL128, &EDIPTFT43] {
        run(device, "#RS 0,0,3,2 #RL 1,1,2,1 #RI 3,2,4,3").shows("####. #..#. ###.# ...##");
    }
}

#[test]
fn whole_screen() {
    for device in [&EDIP240, &KIT129, &EDIPTFT43] {
        let (right, bottom) = (device.screen.width - 2, device.screen.height - 1);
        let mut display = run(device, "#DS");
        display.shows_at(0, 0, "##").shows_at(right, bottom, "##");
        display
            .send("#RL 0,0,0,0 #DI")
            .shows("#")
            .send("#DL")
            .shows(".");
    }
}

#[test]
fn colours() {
    run(&EDIPTFT43, "#FD 3,2 #RS 0,0,1,0 #RL 1,0,2,0 #RF 3,0,3,0,4").shows("rbbg");
    run(&EDIPTFT43, "#RF 0,0,2,0,3 #RI 1,0,3,0").shows("rcc#");
    run(&EDIPTFT43, "#DF 7").shows_at(478, 271, "yy");
    run(&EDIPTFT43, "#FD 3,2 #DL")
        .shows_at(0, 0, "b")
        .send("#DS")
        .shows_at(0, 0, "r");
}

#[test]
fn colour_255_is_no_change_and_0_is_transparent() {
    run(
        &EDIPTFT43,
        "#FD 3,2 #FD 255,4 #RS 0,0,0,0 #RL 1,0,1,0 #RF 0,0,1,0,0",
    )
    .shows("rg");
}

#[test]
fn redefining_a_colour_leaves_the_screen_alone() {
    run(
        &EDIPTFT43,
        "#RF 0,0,0,0,3 #FP 3,7,255,7 #RF 1,0,1,0,3 #FP 32,0,0,255 #RF 2,0,2,0,32",
    )
    .shows("rgb");
}

#[test]
fn copy_may_overlap() {
    run(&EDIPTFT43, "#RF 0,0,0,0,3 #RF 1,0,1,0,4 #RC 0,0,2,0,1,0").shows("rrg");
}

#[test]
fn monochrome_patterns() {
    // Pattern 0 is blank and 1 solid. An area only sets; a box replaces.
    run(&EDIP240, "#GP 0,0 #RM 0,0,1,0,0 #RM 2,0,3,0,1").shows("#.##");
    run(&EDIP240, "#RS 0,0,4,2 #RO 0,0,3,2,0").shows("##### #..## #####");
    run(&KIT129, "#RM 0,0,3,1,3").shows("#.#. .#.#");
    run(&KIT129, "#RM 1,0,3,1,3").shows("..#. .#.#");
    run(&KIT129, "#RS 0,0,3,0 #V 5 #RM 0,0,3,1,3").shows(".#.# #.#.");
}

#[test]
fn rounded_box() {
    run(&KIT129, "#RS 0,2,6,2 #RJ 0,0,6,5,3").shows(
        "..###..
         .#.#.#.
         #.#.#.#
         ##.#.##
         .##.##.
         ..###..",
    );
}

#[test]
fn colour_patterns() {
    with_patterns()
        .run("#FM 3,2 #RM 0,0,3,1,1")
        .shows("rbrb brbr");
    with_patterns()
        .run("#RF 0,0,3,0,4 #FM 3,0 #RM 0,0,3,0,1")
        .shows("rgrg");
    with_patterns()
        .run("#FM 7,7 #RM 0,0,9,0,2")
        .shows("rgbrgbrgrg");
    with_patterns()
        .run("#FM 3,2 #RO 0,0,4,2,1")
        .shows("rrrrr rrbrr rrrrr");
}

#[test]
fn square_frames() {
    let frame = |number| run(&EDIP240, &format!("#RR 0,0,7,6,{number}"));
    frame(0).shows(".");
    frame(1).shows("######## #......# #......# #......# #......# #......# ########");
    frame(2).shows("######## #......# #.####.# #.####.# #.####.# #......# ########");
    frame(3).shows("######## ######## ##....## ##....## ##....## ######## ########");
    frame(4).shows("######## ######## ##....## ##.##.## ##....## ######## ########");
    frame(5).shows("######## #.....## #.....## #.....## #.....## ######## ########");
    frame(6).shows("######## #.....## #.###.## #.###.## #.....## ######## ########");
}

#[test]
fn round_frames() {
    let frame = |number| run(&EDIP240, &format!("#RR 0,0,19,19,{number}"));
    frame(7).shows_at(0, 0, "..### .#... #.... #....");
    frame(10).shows_at(0, 0, "..#### .##### ###... ##..## ##.###");
    frame(11).shows_at(15, 16, "...## ..### ####. ###..");
    frame(13).shows_at(
        0,
        0,
        ".......##
         .....##..
         ....#....
         ...#.....
         ..#......
         .#.......
         .#.......
         #........",
    );
    frame(18).shows_at(0, 9, "#.###############.##");
}

#[test]
fn a_frame_box_replaces_and_a_frame_does_not() {
    run(&EDIP240, "#GD 0,2,5,2 #RR 0,0,4,4,1").shows("#####. #...#. ###### #...#. #####.");
    run(&EDIP240, "#GD 0,2,5,2 #RT 0,0,4,4,1").shows("#####. #...#. #...## #...#. #####.");
}

#[test]
fn border_takes_three_colours() {
    with_borders()
        .run("#FR 3,4,2 #RR 0,0,6,4")
        .shows(".rrrrr. rgggggr rgbbbgr rgggggr .rrrrr.");
    with_borders()
        .run("#FR 3,0,2 #RR 0,0,99,59")
        .shows_at(96, 56, "bb.r bb.r ...r rrr.")
        .shows_at(50, 0, "r . b");
}

#[test]
fn border_with_its_own_colours_turns() {
    with_borders()
        .run("#FR 7,7,7 #RE 2,0 #RR 0,0,2,1")
        .shows("rrr ggg");
    with_borders().run("#RE 2,1 #RR 0,0,2,1").shows("rgg rgg");
}

#[test]
fn clipboard() {
    let mut display = run(&EDIP240, "#GD 1,0,2,1 #CS 1,0,2,1 #DL");
    display.shows(".").send("#CR").shows(".#. ..#");
    display.send("#CK 2,0").shows(".##. ...#");
    display.send("#DL #UZ 2,1 #UC 0,0").shows("##.. ..##");
    display.send("#CB #DS #CR").shows("##.. ..##");
}

#[test]
fn showing_the_clipboard_or_nothing() {
    let mut display = run(&EDIP240, "#GP 0,0 #CB #DL #GP 1,0");
    display.send("#DC").shows("#.").send("#DN").shows(".#");
    display
        .send("#DA #GP 2,0")
        .shows(".")
        .send("#DE")
        .shows(".##");
}

#[test]
fn blinking_areas() {
    let mut display = run(&EDIP240, "#RS 0,0,1,1 #QI 1,0,2,0 #QM 0,1,0,1,0");
    display
        .shows("##. ##.")
        .wait(599)
        .shows("##. ##.")
        .wait(1)
        .shows("#.# .#.");
    display.send("#QL 0,0,2,0").shows("##. .#.");
    display.send("#QZ 0").shows("##. ##.");
    run(&EDIP240, "#QZ 2 #QI 0,0,0,0")
        .wait(200)
        .shows("#")
        .wait(200)
        .shows(".");
}

#[test]
fn blinking_areas_in_the_opposite_phase() {
    let mut display = run(&EDIP128, "#RS 0,0,1,1 #QE 1,0,2,0 #QP 0,1,0,1,0");
    display
        .shows("#.# .#.")
        .wait(600)
        .shows("##. ##.")
        .wait(600);
    display.send("#QR 0,0,2,0").shows("##. .#.");
}

#[test]
fn the_kit_blinks_one_area() {
    run(&KIT129, "#QD 5,5,6,6 #P 0,0 #QD 0,0,1,0")
        .shows("#.")
        .wait(600)
        .shows(".#");
}

#[test]
fn orientation_turns_drawing_and_touch() {
    let turned = |angle| run(&EDIP128, &format!("#DO {angle} #GD 0,0,1,0 #AH 0,0,9,9"));
    turned(1)
        .shows_at(0, 61, ".. #. #.")
        .down(2, 62)
        .has_sent(b"\x1bH\x05\x01\x01\0\x02\0");
    turned(2).shows_at(125, 62, "... .##");
    turned(3).shows_at(126, 0, ".# .# ..");
    let upright = turned(1).0.upright_screen();
    assert_eq!(upright.size(), Size::new(64, 128));
    assert_eq!(upright.pixels.values()[..3], [1, 1, 0]);
}

#[test]
fn screen_saver_inverts_until_a_touch() {
    let mut display = run(&PLUGL128, "#GP 0,0 #DV 10,5 #DZ 3,1");
    display
        .wait(9999)
        .shows("#")
        .wait(1)
        .shows_at(0, 0, ".#")
        .wait(5000)
        .shows("#");
    display.wait(5000).shows_at(0, 0, ".#").tap(5, 5).shows("#");
    display
        .send("#DY 0")
        .shows_at(0, 0, ".#")
        .send("#DY 1")
        .shows("#");
}

#[test]
fn screen_saver_moves_a_picture_or_dims() {
    let project = Project::new(&PLUGL128).with_picture(1, &[crate::support::mono("##")]);
    project
        .run("#GP 0,5 #DX 1,2 #DZ 2,0")
        .wait(2100)
        .shows("... .##");
    let mut display = project.run("#DW 10,50,5,20 #DZ 1,0");
    let levels = [9999, 1, 5000].map(|time| display.wait(time).0.outputs().backlight);
    assert_eq!(levels, [100, 50, 20]);
}
