//! `kitc convert`

use kitc_assets::stored::G16;
use kitc_assets::{Bitmap, Colours, Grid, Size};

use crate::sandbox::{Run, Sandbox, repository};

const MONOCHROME: &str = "tests/vectors/edip240";
const COLOUR: &str = "tests/vectors/ediptft43";

fn convert(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.kitc(&Vec::from_iter(
        ["convert"].into_iter().chain(arguments.split(' ')),
    ))
}

/// Converts each file to the next.
fn chain(sandbox: &Sandbox, names: &[&str]) {
    for pair in names.windows(2) {
        convert(sandbox, &pair.join(" ")).succeeds();
    }
}

#[test]
fn a_monochrome_picture_survives_every_format() {
    let sandbox = Sandbox::copy_of(MONOCHROME);
    let run = convert(&sandbox, "sign.bmp first.BLH").succeeds();
    assert_eq!(run.stdout, "first.BLH: picture of 21×13, 41 bytes\n");
    assert_eq!(run.stderr, "");
    chain(
        &sandbox,
        &[
            "first.BLH",
            "a.png",
            "a.blv",
            "a.g16",
            "a.gif",
            "a.bmp",
            "last.blh",
        ],
    );
    let stored = sandbox.read("last.blh");
    assert_eq!(stored, sandbox.read("first.BLH"));
    assert!(
        sandbox
            .read("oven.expected.EEP")
            .windows(41)
            .any(|part| part == stored)
    );
}

#[test]
fn an_instrument_goes_to_numbered_files_and_back() {
    let sandbox = Sandbox::copy_of(COLOUR);
    let run = convert(&sandbox, "needle/NEEDLE_???.png first.I16").succeeds();
    assert_eq!(
        run.stdout,
        "first.I16: instrument of 48×48 with 8 positions, 5606 bytes\n"
    );
    chain(
        &sandbox,
        &["first.I16", "out/n?.png", "last.i16", "sheet.png"],
    );
    assert_eq!(sandbox.read("last.i16"), sandbox.read("first.I16"));
    assert!(sandbox.read("sheet.png").starts_with(b"\x89PNG"));
}

#[test]
fn stills_become_an_animation_and_stay_one() {
    let sandbox = Sandbox::copy_of(COLOUR);
    chain(
        &sandbox,
        &[
            "needle/needle_???.png",
            "a.G16",
            "a.gif",
            "b.G16",
            "frame_??.bmp",
        ],
    );
    let run = convert(&sandbox, "needle/needle_001.png a.bmp").succeeds();
    assert!(run.stderr.contains("BMP has no transparency"));
    let animation = G16::decode(&sandbox.read("b.G16")).unwrap();
    assert_eq!((animation.first, animation.images.len()), (1, 9));
    assert!(sandbox.path("frame_01.bmp").exists() && sandbox.path("frame_09.bmp").exists());
}

#[test]
fn a_font_survives_every_format() {
    let sandbox = Sandbox::copy_of(COLOUR);
    chain(
        &sandbox,
        &["Wide.fxt", "first.fh7", "a.G16", "a.fxt", "last.fh7"],
    );
    assert_eq!(sandbox.read("last.fh7"), sandbox.read("first.fh7"));
    for name in ["Wide.fxt", "a.G16"] {
        let run = convert(&sandbox, &format!("{name} {name}.png")).succeeds();
        assert!(run.stdout.contains(": font "), "{}", run.stdout);
    }
    assert_eq!(sandbox.read("Wide.fxt.png"), sandbox.read("a.G16.png"));
}

#[test]
fn flags_set_the_size_the_depth_and_dithering() {
    let sandbox = Sandbox::new();
    let grey = Bitmap {
        colours: Colours::Direct { transparent: None },
        pixels: Grid::filled(Size::new(300, 100), 0x4208),
    };
    sandbox.write("grey.png", grey.to_png().unwrap());
    convert(&sandbox, "grey.png a.blh").fails(1, "BLH holds at most 255×255");
    let is_all_ink = |flags: &str| {
        let run = convert(
            &sandbox,
            &format!("grey.png a.g16 --max-size 30x30 {flags}"),
        )
        .succeeds();
        assert!(
            run.stderr
                .contains("note: grey.png was scaled down from 300×100 to 30×10")
        );
        let stored = G16::decode(&sandbox.read("a.g16")).unwrap();
        stored
            .bitmaps()
            .eq([Bitmap::mono(Size::new(30, 10), |_, _| true)])
    };
    assert!(is_all_ink("--depth 1 --no-dither"));
    assert!(!is_all_ink("--depth 1") && !is_all_ink("--no-dither"));
}

#[test]
fn mistakes_are_explained_and_write_nothing() {
    let sandbox = Sandbox::copy_of(COLOUR);
    sandbox.write("needle/needle_004.png", "no picture");
    sandbox.write("broken.fxt", "65\n##\n#x\n");
    let before = sandbox.names();
    for (arguments, status, message) in [
        ("Wide.fxt a.jpg", 2, "end the name in .G16"),
        (
            "Wide.fxt a?.g16",
            2,
            "G16 cannot be written as numbered files",
        ),
        ("Wide.fxt a?.png", 2, "has no room for the number"),
        ("Wide.fxt ./Wide.fxt", 2, "would overwrite the input"),
        ("Wide.fxt a.png --depth 24", 2, "16 (65536 colours)"),
        ("Wide.fxt a.blh", 1, "a font cannot become BLH"),
        ("broken.fxt a.png", 1, "broken.fxt:3: "),
        ("absent.png a.g16", 1, "cannot find absent.png"),
        ("needle/needle_??.png a.i16", 1, "exactly one digit"),
        (
            "needle/needle_???.png a.i16",
            1,
            "needle_004.png: the file is not a picture",
        ),
        (
            "needle/needle_000.png a.fxt",
            1,
            "a picture cannot become FXT",
        ),
    ] {
        convert(&sandbox, arguments).fails(status, message);
    }
    assert_eq!(sandbox.names(), before);
}

#[test]
fn a_shorter_sequence_removes_what_kitc_wrote_of_a_longer_one() {
    let sandbox = Sandbox::copy_of(COLOUR);
    sandbox.write(
        "short.png",
        std::fs::read(repository().join("tests/artwork/animated.png")).unwrap(),
    );
    convert(&sandbox, "needle/NEEDLE_???.png long.I16").succeeds();
    convert(&sandbox, "long.I16 out/f_??.png").succeeds();
    sandbox
        .write("out/f_08.png", "retouched")
        .write("out/f_20.png", "mine");
    let run = convert(&sandbox, "short.png out/f_??.png").succeeds();
    let left = (0..30).filter(|number| sandbox.path(&format!("out/f_{number:02}.png")).exists());
    assert_eq!(Vec::from_iter(left), [1, 2, 3, 8, 20]);
    assert!(
        run.stderr.contains("f_00.png and 4 more, left from"),
        "{run:?}"
    );
    assert!(
        run.stderr
            .contains("f_08.png and 1 more, which kitc did not write"),
        "{run:?}"
    );
}

#[test]
fn flags_set_a_drawing_s_size_its_colour_and_the_matte() {
    let sandbox = Sandbox::new();
    let drawing = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'><rect width='.5' height='1' fill='currentColor'/></svg>";
    sandbox.write("a.svg", drawing);
    convert(
        &sandbox,
        "a.svg a.G16 --svg-size 3x3 --svg-color FF0000 --matte #0000FF",
    )
    .succeeds();
    let object = G16::decode(&sandbox.read("a.G16")).unwrap();
    let image = object.bitmaps().next().unwrap().to_rgba();
    let [solid, edge, clear] = [0, 1, 2].map(|x| image.get(x, 1).unwrap());
    assert_eq!((solid, clear[3]), ([255, 0, 0, 255], 0));
    assert!(
        [edge[0], edge[2]]
            .iter()
            .all(|level| (120..136).contains(level)),
        "{edge:?}"
    );
    convert(&sandbox, "a.svg a.G16 --matte blue").fails(2, "six hex digits");
}

#[cfg(unix)]
#[test]
fn a_drawing_follows_no_link_out_of_its_folder() {
    let sandbox = Sandbox::copy_of("tests/artwork");
    let drawing = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'><image href='b.png' width='9' height='9'/></svg>";
    sandbox.write("art/a.svg", drawing);
    std::os::unix::fs::symlink("../flat.png", sandbox.path("art/b.png")).unwrap();
    convert(&sandbox, "art/a.svg a.G16").fails(1, "outside the project");
}
