use kitc_device::{EDIPTFT43, Kind, ObjectId};
use kitc_link::{LinkOptions, Object, Program, link};

use crate::sandbox::Sandbox;

#[test]
fn the_vectors_come_back_as_editable_projects() {
    let cases = [
        (
            "edip240",
            "oven.expected.EEP",
            "out/main.EEP",
            "out/pictures/picture_3.png",
        ),
        (
            "ediptft43",
            "gauge.expected.DF",
            "out/main.DF",
            "out/instruments/instrument_2/image_008.png",
        ),
    ];
    for (folder, image, rebuilt, asset) in cases {
        let sandbox = Sandbox::copy_of(&format!("tests/vectors/{folder}"));
        let run = sandbox.kitc(&["decompile", image, "-o", "out"]).succeeds();
        assert!(run.stdout.contains("byte for byte"));
        assert!(sandbox.read(asset).starts_with(b"\x89PNG"));
        insta::assert_snapshot!(folder, sandbox.text("out/main.kmc"));
        sandbox.kitc(&["build", "out/main.kmc"]).succeeds();
        assert!(sandbox.read(rebuilt) == sandbox.read(image));
    }
}

#[test]
fn only_a_new_or_empty_folder_is_written_to() {
    let sandbox = Sandbox::copy_of("tests/vectors/edip240");
    let decompile = |folder| sandbox.kitc(&["decompile", "oven.expected.EEP", "-o", folder]);
    sandbox.write("used/.hidden", "mine");
    decompile("used").fails(1, "used is not empty");
    decompile("absent/../used").fails(1, "used is not empty");
    assert!(!sandbox.path("used/main.kmc").exists());
    decompile("oven.kmc").fails(1, "oven.kmc is a file");
    std::fs::create_dir(sandbox.path("empty")).unwrap();
    decompile("empty").succeeds();
}

#[test]
fn the_options_that_a_rebuild_needs_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "eDIPTFT43-A \"A\"\nMacro: 1\n#DL\n");
    sandbox
        .kitc(&["build", "--slots", "string=15,macros=7"])
        .succeeds();
    let run = sandbox.kitc(&["decompile", "a.DF", "-o", "tft"]).succeeds();
    assert!(
        run.stdout
            .contains("main.kmc --slots string=15,macros=7` gives the same")
    );

    sandbox.write(
        "b.kmc",
        format!(
            "eDIP240-7 \"B\"\nMacro: 1\n#ZL 0,0,\"{}\"\n",
            "x".repeat(40_000)
        ),
    );
    sandbox
        .kitc(&["build", "b.kmc", "--extended-memory"])
        .succeeds();
    sandbox
        .kitc(&["decompile", "b.EEP", "-o", "mono"])
        .succeeds();
    assert!(
        sandbox
            .text("mono/main.kmc")
            .contains("kitc build main.kmc --extended-memory\n")
    );
}

#[test]
fn a_project_that_would_not_give_the_same_bytes_is_a_failure() {
    let junk = Object {
        id: ObjectId::new(Kind::Picture, 1),
        bytes: b"junk".to_vec(),
    };
    let program = Program {
        objects: vec![junk],
        ..Program::new(&EDIPTFT43)
    };
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.DF",
        link(&program, &LinkOptions::default())
            .unwrap()
            .upload_file(),
    );
    sandbox
        .kitc(&["decompile", "a.DF", "-o", "out"])
        .fails(1, "picture 1 cannot be read")
        .fails(1, "not to the same bytes");
    assert_eq!(sandbox.read("out/unreadable/picture_1.bin"), b"junk");
}

#[test]
fn a_recovered_library_replaces_the_built_in_one() {
    let sandbox = Sandbox::new();
    // Another 4x6 font and other pixels stand for the vendor's.
    sandbox.write("vendor/4x6.FXT", format!("65\n{}", "#..#\n".repeat(6)));
    let pixels = kitc_assets::Bitmap::mono(kitc_assets::Size::new(8, 8), |x, y| x * y == 6);
    sandbox.write("vendor/pattern03.bmp", pixels.to_bmp().unwrap());
    let includes =
        ["font", "pattern", "border"].map(|kind| format!("Include <..\\default_{kind}.kmi>\n"));
    sandbox.write("a.kmc", format!("eDIPTFT43-A \"A\"\n{}", includes.concat()));
    sandbox.kitc(&["build", "--library", "vendor"]).succeeds();

    let run = sandbox
        .kitc(&["decompile", "a.DF", "--as-library", "-o", "recovered"])
        .succeeds();
    assert!(
        run.stdout
            .contains("font 1-8, pattern 1-20, border 1-20, border 31-32, border 101-107")
    );
    sandbox.kitc(&["diff", "a.kmc", "a.DF"]).fails(1, "");
    sandbox
        .kitc(&["diff", "a.kmc", "a.DF", "--library", "recovered"])
        .succeeds();
}
