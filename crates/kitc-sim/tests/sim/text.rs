use kitc_assets::Rle;
use kitc_assets::font::{Font, FontFormat};
use kitc_device::{EDIP128, EDIP240, EDIP320, EDIPTFT43, KIT129, Kind};

use crate::support::{Display, Project, coloured, run};

fn mono(script: &str) -> Display {
    run(&EDIP240, &format!("#ZF 1 {script}"))
}

fn tft(script: &str) -> Display {
    run(&EDIPTFT43, &format!("#ZF 1 {script}"))
}

#[test]
fn alignment() {
    let art = "..##.# ..##.. ..#..#";
    mono(r#"#ZL 2,0,"Pi""#).shows(art);
    mono(r#"#ZC 3,0,"Pi""#).shows(art);
    mono(r#"#ZR 5,0,"Pi""#).shows(art);
    for command in ["ZL 2", "ZZ 3", "ZR 5"] {
        run(&KIT129, &format!(r#"#F 1,1,1 #{command},0,"Pi""#)).shows(art);
    }
}

#[test]
fn each_line_is_aligned_and_spaced() {
    mono(r#"#ZY 1 #ZR 2,0,"T|i""#).shows("### .#. .#. ... ..# ... ..#");
}

#[test]
fn zoom() {
    let art = "####.. ####.. ##....";
    mono(r#"#ZZ 2,1 #ZL 0,0,"P""#).shows(art);
    run(&KIT129, r#"#F 1,2,1 #ZL 0,0,"P""#).shows(art);
    mono(r#"#ZZ 1,2 #ZL 0,0,"i""#).shows("# # . . # #");
}

#[test]
fn text_turns_anticlockwise_about_its_point() {
    tft(r#"#ZW 1 #ZL 0,3,"Pi""#).shows("#.# ... ##. ###");
    tft(r#"#ZW 1 #ZC 0,2,"Pi""#).shows("#.# ... ##. ###");
    tft(r#"#ZW 2 #ZL 3,2,"Pi""#).shows("#..# ..## #.##");
    tft(r#"#ZW 3 #ZL 2,0,"Pi""#).shows("### .## ... #.#");
}

#[test]
fn the_kits_vertical_text_has_x_as_its_right_edge() {
    for command in ["ZO 2,0", "ZM 2,1", "ZU 2,3"] {
        run(&KIT129, &format!(r#"#F 1,1,1 #{command},"Pi""#)).shows("### .## ... #.#");
    }
}

#[test]
fn modes() {
    let over_a_line = |mode| mono(&format!(r#"#GD 0,1,3,1 #ZV {mode} #ZL 0,0,"T""#));
    over_a_line(1).shows("###. #### .#..");
    over_a_line(2).shows(".... #.## ....");
    over_a_line(3).shows("###. #.## .#..");
    over_a_line(4).shows("###. .#.# .#..");
    over_a_line(5).shows(".... #.## #.#.");
}

#[test]
fn patterns() {
    run(&KIT129, r#"#F 1,1,1 #L 1,3 #ZL 0,0,"T""#).shows("#.# .#. ...");
    run(&EDIP320, r#"#ZF 1 #ZM 0 #ZL 0,0,"T" #ZM 1 #ZL 3,0,"i""#).shows("...# .... ...#");
}

#[test]
fn blink_attribute() {
    mono(r#"#ZB 1 #ZL 0,0,"T""#)
        .shows("### .#. .#.")
        .wait(600)
        .shows(".");
    mono(r#"#ZB 2 #ZL 0,0,"T""#)
        .shows("### .#. .#.")
        .wait(600)
        .shows("... #.# #.#");
}

#[test]
fn blink_markers() {
    mono(r#"#ZL 0,0,"i~i~@i@i""#)
        .shows("#### .... ####")
        .wait(600)
        .shows("#..# ..#. #..#");
    run(&EDIP128, r#"#ZF 1 #ZL 0,0,"&i&i""#)
        .shows(".# .. .#")
        .wait(600)
        .shows("## .. ##");
}

#[test]
fn backslash_cancels_a_special_character() {
    tft(r#"#ZL 0,0,"i\|""#).shows("#.#. ..#. #.#.");
}

#[test]
fn space_width() {
    tft(r#"#ZL 0,0,"i i""#).shows("#..# .... #..#");
    tft(r#"#ZJ 1 #ZL 0,0,"i i""#).shows("#...# ..... #...#");
    tft(r#"#ZJ 4 #ZL 0,0,"i i""#).shows("#....# ...... #....#");
}

#[test]
fn colours_and_padding() {
    tft(r#"#RF 0,0,2,2,4 #FZ 3,0 #ZL 0,0,"T""#).shows("rrr grg grg");
    tft(r#"#FZ 3,2 #ZY 1,1 #ZL 0,0,"ii""#).shows("bbbbbb brbbrb bbbbbb brbbrb bbbbbb");
}

#[test]
fn a_colour_font_keeps_its_colours() {
    let font = Font::from_glyphs([(b'A', coloured("rmg"))]).unwrap();
    let project = Project::new(&EDIPTFT43).with(
        Kind::Font,
        2,
        font.encode(FontFormat::G16, Rle::Off).unwrap(),
    );
    project.run(r#"#ZF 2 #FZ 7,2 #ZL 0,0,"A""#).shows("rbg");
}

#[test]
fn text_in_an_area() {
    let placed = |position| tft(&format!(r#"#FZ 3,2 #ZB 0,0,3,5,{position},"i""#));
    placed(1).shows("rbbb bbbb rbbb bbbb bbbb bbbb");
    placed(5).shows("bbbb bbbb bbrb bbbb bbrb bbbb");
    placed(9).shows("bbbb bbbb bbbb bbbr bbbb bbbr");
}

#[test]
fn strings_come_from_the_page() {
    let project = Project::new(&EDIPTFT43)
        .with(Kind::String, 5, b"P\0".into())
        .with(Kind::String, 6, b"i\0".into())
        .with(Kind::String, 5, b"T\0".into())
        .on_page(1);
    project
        .run("#ZF 1 #ST 1 #ZL 0,0,105,1,5,6")
        .shows("###.# .##.. ##..#");
    project
        .run("#ZF 1 #ST 1 #MK 1 #ZL 0,0,1,5,6")
        .shows("#### .#.. .#.#");
    project
        .run("#ZF 1 #ST 1 #ZL 0,0,1,7")
        .reports(&["string 7 is not stored"]);
}

#[test]
fn a_font_that_is_not_stored_draws_nothing() {
    run(&EDIPTFT43, r#"#ZL 0,0,"T""#)
        .reports(&["font 3 is not stored"])
        .shows(".");
}
