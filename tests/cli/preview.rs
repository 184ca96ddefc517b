use crate::sandbox::{Run, Sandbox, repository};

/// Each screen is filled with one colour.
const PANEL: &str = r#"eDIPTFT32-A
PowerOnMacro:
    #TC 0
    #DF 2
    #X 10
    #DF 3
    #AE 0,0
    #AT 10,10,30,30,1,0,""
Green = 1
KeyX = 20
Macro: Green
    #DF 4
Macro: 1[1]
    #DF 7
Macro: 2
    #MG 1,20
Macro: 3
    #MN 3
TouchMacro: 1
    #DF 8
"#;
const BLUE: [u8; 3] = [0, 0, 255];
const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const YELLOW: [u8; 3] = [255, 255, 0];
const WHITE: [u8; 3] = [255, 255, 255];

fn panel() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("panel.kmc", PANEL);
    sandbox
}

fn preview(sandbox: &Sandbox, arguments: &str) -> Run {
    let arguments: Vec<_> = ["preview"]
        .into_iter()
        .chain(arguments.split_whitespace())
        .collect();
    sandbox.kitc(&arguments)
}

fn picture(sandbox: &Sandbox, name: &str) -> image::RgbImage {
    image::load_from_memory(&sandbox.read(name))
        .unwrap()
        .into_rgb8()
}

fn colour_after(sandbox: &Sandbox, steps: &str) -> [u8; 3] {
    preview(sandbox, &format!("-o out.png {steps}")).succeeds();
    picture(sandbox, "out.png").get_pixel(0, 0).0
}

#[test]
fn steps_are_done_in_the_order_given() {
    let sandbox = panel();
    for (steps, colour) in [
        ("", RED),
        ("--wait 0.9", BLUE),
        ("--wait 0.7 --wait 0.3", RED),
        ("--touch 20,20 --macro 1", GREEN),
        ("--macro 1 --touch 20,20", WHITE),
        ("--page 1 --macro 1", YELLOW),
        ("--macro 1 --page 1", GREEN),
        ("--wait 3 --macro 2", RED),
        ("--macro 2 --wait 2", GREEN),
    ] {
        assert_eq!(colour_after(&sandbox, steps), colour, "{steps}");
    }
}

#[test]
fn an_image_gives_the_picture_of_its_source_at_any_scale() {
    let sandbox = panel();
    preview(&sandbox, "-o source.png").succeeds();
    assert_eq!(sandbox.names(), ["panel.kmc", "source.png"]);
    assert_eq!(picture(&sandbox, "source.png").dimensions(), (320, 240));
    sandbox.kitc(&["build"]).succeeds();
    preview(&sandbox, "panel.DF --expect source.png").succeeds();
    preview(&sandbox, "panel.DF --scale 2 -o large.png").succeeds();
    assert_eq!(picture(&sandbox, "large.png").dimensions(), (640, 480));
    preview(&sandbox, "panel.DF -o panel.DF").fails(1, "own inputs");
}

#[test]
fn all_lists_the_way_to_each_screen() {
    let sandbox = panel();
    let run = preview(&sandbox, "--all -o all.png").succeeds();
    assert_eq!(run.stdout, "  1  power-on\n  2  --touch 20,20\n");
    let sheet = picture(&sandbox, "all.png");
    assert_eq!(
        [sheet.get_pixel(100, 100).0, sheet.get_pixel(500, 100).0],
        [RED, WHITE]
    );
    let run = preview(&sandbox, "--macro 2 --all -o all.png").succeeds();
    assert!(
        run.stdout.ends_with("  3  --macro 2 --wait 2\n"),
        "{}",
        run.stdout
    );
}

#[test]
fn expect_fails_with_a_difference_picture() {
    let sandbox = panel();
    preview(&sandbox, "--expect good.png").fails(1, "to make the reference");
    preview(&sandbox, "-o good.png").succeeds();
    preview(&sandbox, "-o good.png --expect ./good.png").fails(2, "both name good.png");
    sandbox.write("panel.kmc", PANEL.replace("#AE", "#GD 5,6,7,6\n#AE"));
    preview(&sandbox, "-o new.png --expect good.png").fails(1, "3 pixels, from 5,6 to 7,6");
    let difference = picture(&sandbox, "new.diff.png");
    assert_eq!(
        difference.pixels().filter(|pixel| pixel.0 == RED).count(),
        3
    );
    preview(&sandbox, "--scale 2 --expect good.png")
        .fails(1, "it is 640×480 pixels, and the reference 320×240");
    assert!(sandbox.path("good.diff.png").exists());
    preview(&sandbox, "--expect panel.kmc").fails(1, "cannot use panel.kmc as a reference");
}

#[test]
fn constants_stand_for_numbers() {
    let sandbox = panel();
    assert_eq!(colour_after(&sandbox, "--macro green"), GREEN);
    assert_eq!(colour_after(&sandbox, "--page Green --macro Green"), YELLOW);
    assert_eq!(colour_after(&sandbox, "--touch KeyX,KeyX+1"), WHITE);
    preview(&sandbox, "-o a.png --macro Gren").fails(2, "did you mean `Green`?");
    preview(&sandbox, "-o a.png --page KeyX").fails(2, "--page KeyX is 20");
    sandbox.kitc(&["build"]).succeeds();
    preview(&sandbox, "panel.DF -o a.png --macro Green").fails(2, "an image has no names");
}

#[test]
fn a_sheet_that_differs_names_its_screens() {
    let sandbox = panel();
    let changes = |source: String, reference: &str| {
        sandbox.write("panel.kmc", source);
        let arguments = format!("--all --scale 2 -o new.png --expect {reference}");
        let run = preview(&sandbox, &arguments).fails(1, "differs");
        let lines = run.stderr.lines();
        Vec::from_iter(lines.filter_map(|line| Some(line.split_once("screen ")?.1.to_owned())))
    };
    preview(&sandbox, "--all --scale 2 -o two.png").succeeds();
    assert_eq!(
        changes(PANEL.replace("#DF 8", "#DF 5"), "two.png"),
        ["2 has changed: --touch 20,20"]
    );
    // A key that comes first moves the other screen to another number and row.
    let key = "#AE 0,0\n#AT 50,10,70,30,2,0,\"\"";
    let longer = PANEL.replace("#AE 0,0", key) + "TouchMacro: 2\n#DF 6\n";
    assert_eq!(changes(longer, "two.png"), ["2 is new: --touch 60,20"]);
    sandbox.write("three.png", sandbox.read("new.png"));
    assert_eq!(
        changes(PANEL.to_owned(), "three.png"),
        ["2 of the reference is not reached"]
    );
}

#[test]
fn upright_follows_the_orientation() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.kmc",
        "eDIP128-6\nPowerOnMacro:\n#TA\n#DO 1\n#AD 0,0,63,127,1\n",
    );
    preview(&sandbox, "-o panel.png --touch 100,60").succeeds();
    preview(&sandbox, "-o upright.png --upright --touch 3,100").succeeds();
    let (panel, upright) = (
        picture(&sandbox, "panel.png"),
        picture(&sandbox, "upright.png"),
    );
    assert_ne!(panel.get_pixel(100, 60), panel.get_pixel(0, 0));
    assert_eq!(image::imageops::rotate90(&panel), upright);
    preview(&sandbox, "-o a.png --upright --touch 100,3").fails(2, "which is 64×128 pixels");
    preview(&sandbox, "-o a.png --page 1").fails(2, "the eDIP128-6 has no pages");
}

#[test]
fn what_goes_wrong_in_the_display_is_a_warning() {
    let sandbox = panel();
    let run = preview(
        &sandbox,
        "-o a.png --macro 3 --touch 0,0 --message-format short",
    )
    .succeeds();
    assert!(
        run.stderr
            .contains("warning[sim-endless-macro]: macro 3 calls itself without end"),
        "{}",
        run.stderr
    );
    assert!(
        run.stderr
            .contains("warning[sim-touch-missed]: --touch 0,0 meets no touch area"),
        "{}",
        run.stderr
    );
    sandbox.kitc(&["build"]).succeeds();
    preview(&sandbox, "panel.DF -o a.png --deny-warnings").succeeds();
    preview(&sandbox, "panel.DF -o a.png --macro 3 --deny-warnings")
        .fails(1, "error[sim-endless-macro]");
    preview(
        &sandbox,
        "panel.DF -o a.png --macro 3 --deny-warnings --allow sim-endless-macro",
    )
    .succeeds();
}

#[test]
fn mistakes_on_the_command_line() {
    let sandbox = panel();
    preview(&sandbox, "").fails(2, "--output");
    preview(&sandbox, "-o a.png --macro 9").fails(1, "the macros are 1, 2, 3");
    preview(&sandbox, "-o a.png --touch 320,0").fails(2, "off the screen, which is 320×240");
    preview(&sandbox, "-o a.png --touch 5").fails(2, "such as 120,64");
    preview(&sandbox, "-o a.png --wait nan").fails(2, "0 to 3600 seconds");
    preview(&sandbox, "-o a.png --scale 0").fails(2, "--scale");
    assert_eq!(sandbox.names(), ["panel.kmc"]);
}

/// To draw them anew: `KITC_UPDATE_DOCS=1 cargo test -p kitc --test cli preview`.
#[test]
fn the_pictures_in_the_docs_are_those_of_the_examples() {
    let scales = [
        ("edip240", "2"),
        ("edip320", "1"),
        ("ediptft43", "1"),
        ("kit129", "2"),
        ("plug", "2"),
    ];
    for (example, scale) in scales {
        let sandbox = Sandbox::copy_of(&format!("examples/{example}"));
        let picture = repository().join(format!("docs/images/{example}.png"));
        let picture = picture.to_str().unwrap();
        let flags = match std::env::var_os("KITC_UPDATE_DOCS") {
            Some(_) => vec!["-o", picture],
            None => vec!["-o", "found.png", "--expect", picture],
        };
        sandbox
            .kitc(&[&["preview", "--scale", scale], &flags[..]].concat())
            .succeeds();
    }
}

#[test]
fn every_screen_of_the_examples_draws_without_a_warning() {
    for example in ["edip240", "edip320", "ediptft43", "kit129", "plug"] {
        let run = preview(
            &Sandbox::copy_of(&format!("examples/{example}")),
            "--all -o all.png",
        )
        .succeeds();
        assert_eq!(run.stderr, "", "{example}");
        assert!(run.stdout.lines().count() > 1, "{example}");
    }
}

#[test]
fn an_image_is_read_by_the_slots_that_are_named() {
    let sandbox = Sandbox::new();
    let source = "eDIPTFT43-A\nPowerOnMacro:\n#AT 0,0,20,20,1,0,\"\"\nTouchMacro: 1\n#DF 3";
    let slots = ["--slots", "string=15,macros=7"];
    sandbox.write("a.kmc", source);
    sandbox.kitc(&[&["build"][..], &slots].concat()).succeeds();
    for (input, flag) in [("a.kmc", "-o"), ("a.DF", "--expect")] {
        let preview = ["preview", input, "--touch", "9,9", flag, "a.png"];
        sandbox.kitc(&[&preview[..], &slots].concat()).succeeds();
    }
}

#[test]
fn an_empty_macro_may_be_called() {
    let sandbox = Sandbox::new();
    let source = "eDIPTFT32-A\nPowerOnMacro:\n#MN 3\n#MK 1\n#MN 3\nMacro: 3\n";
    sandbox.write("panel.kmc", source);
    preview(&sandbox, "-o out.png --macro 3 --deny sim-undefined").succeeds();
}
