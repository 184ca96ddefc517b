//! `kitc convert`

use kitc_assets::stored::G16;
use kitc_assets::{Bitmap, Colours, Grid, Size};

use crate::sandbox::{Run, Sandbox};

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
