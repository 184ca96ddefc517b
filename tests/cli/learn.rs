//! `kitc learn`, and what the other commands do with a layout file.

use std::fs;

use crate::flash::{Sim, TCP};
use crate::sandbox::Sandbox;

const TRUTH: &str = include_str!("layouts/edip320.toml");
const LAYOUT: &str = "kitc-layout.toml";

fn run(sandbox: &Sandbox, line: &str) -> crate::sandbox::Run {
    sandbox.kitc(&Vec::from_iter(line.split(' ')))
}

/// Writes the sample, and `sample/sample.DF` as a vendor's compiler with this layout would.
fn compile_sample(sandbox: &Sandbox, truth: &str) {
    sandbox.write("../truth.toml", truth);
    run(sandbox, "learn --sample sample --device eDIP320-8").succeeds();
    run(sandbox, "build sample --layout ../truth.toml").succeeds();
}

/// The eDIP320 example, with the layout that the sample teaches beside it.
fn example_with_layout(truth: &str) -> Sandbox {
    let sandbox = Sandbox::copy_of("examples/edip320");
    compile_sample(&sandbox, truth);
    run(
        &sandbox,
        "learn sample sample/sample.DF -o kitc-layout.toml",
    )
    .succeeds();
    sandbox
}

/// A project of three macros, and the vendor's file of it.
fn small_pair() -> Sandbox {
    let sandbox = Sandbox::new();
    let line = format!("#SB \"{}\"\n", "text ".repeat(40));
    let macros =
        [1, 2, 4].map(|number| format!("Macro: {number}\n#GP {number},1\n{}", line.repeat(3)));
    sandbox.write(
        "oven.kmc",
        format!("eDIP320-8 \"Oven 12\"\n{}", macros.concat()),
    );
    sandbox.write("../truth.toml", TRUTH);
    run(&sandbox, "build --layout ../truth.toml -o oven.DF").succeeds();
    sandbox
}

#[test]
fn the_samples_layout_builds_and_opens_another_project() {
    let sandbox = example_with_layout(TRUTH);
    run(&sandbox, "build --layout ../truth.toml -o vendor.DF").succeeds();
    run(&sandbox, "build --deny-warnings --depfile a.d").succeeds();
    assert_eq!(sandbox.read("greenhouse.DF"), sandbox.read("vendor.DF"));
    assert!(sandbox.text("a.d").contains(LAYOUT));

    let inspected = run(&sandbox, "inspect vendor.DF --json").succeeds().stdout;
    let inspected: serde_json::Value = serde_json::from_str(&inspected).unwrap();
    assert_eq!(
        (&inspected["layout"], &inspected["crc"]["ok"]),
        (&"learnt".into(), &true.into())
    );
    run(&sandbox, "diff greenhouse.kmc vendor.DF").succeeds();
    run(&sandbox, "preview greenhouse.kmc --slots macros=8 -o a.png").succeeds();
    run(&sandbox, "preview vendor.DF --expect a.png").succeeds();
    run(&sandbox, "decompile vendor.DF -o again").succeeds();
    run(&sandbox, "build again -o again.DF").succeeds();
    assert_eq!(sandbox.read("again.DF"), sandbox.read("vendor.DF"));
}

#[test]
fn a_project_is_flashed_verified_skipped_and_changed_by_a_delta() {
    let two_crcs = r#"{ at = 6, over = "system", from = 8 }, { at = 76, over = "data" }"#;
    for truth in [TRUTH, &TRUTH.replace("{ at = 6, from = 8 }", two_crcs)] {
        let sandbox = example_with_layout(truth);
        let sim = Sim::start(&sandbox, "eDIP320-8", TCP, &["--layout", "../truth.toml"]);
        let flash = |more| {
            run(&sandbox, &format!("flash --port {}{more}", sim.port))
                .succeeds()
                .stdout
        };
        assert!(flash("").contains("flashed and verified"));
        assert!(flash("").contains("already holds"));
        assert!(flash(" --force").contains("flashed and verified"));
        let source = sandbox.text("greenhouse.kmc");
        sandbox.write("greenhouse.kmc", source + "\nMacro: 200\n#DL\n");
        assert!(flash(" --delta").contains(" blocks in "));
    }
}

#[test]
fn a_provisional_image_still_opens_beside_a_layout() {
    let sandbox = small_pair();
    let warned = run(&sandbox, "build").succeeds().stderr;
    assert!(warned.contains("kitc learn oven.kmc oven.DF"), "{warned}");
    run(&sandbox, "learn oven.kmc oven.DF").succeeds();
    let inspected = run(&sandbox, "inspect oven.provisional.DF")
        .succeeds()
        .stdout;
    assert!(inspected.contains("provisional: kitc's own") && inspected.contains("Macro: 4"));
}

#[test]
fn what_is_unseen_stops_a_build_but_not_a_preview() {
    let sandbox = small_pair();
    let report = run(&sandbox, "learn oven.kmc oven.DF").succeeds().stdout;
    insta::assert_snapshot!(report);
    assert!(!sandbox.text(LAYOUT).to_lowercase().contains("oven"));
    sandbox.write(
        "oven.kmc",
        sandbox.text("oven.kmc") + "TouchMacro: 1\n#DL\n",
    );
    run(&sandbox, "build --message-format json")
        .fails(1, "the place of touch macros")
        .fails(1, "--sample");
    run(&sandbox, "preview -o a.png").succeeds();
}

#[test]
fn a_pair_that_does_not_belong_together_gives_no_file() {
    let sandbox = small_pair();
    sandbox.write("cut.DF", &sandbox.read("oven.DF")[..1500]);
    run(&sandbox, "learn oven.kmc cut.DF").fails(1, "cut short");
    run(&sandbox, "learn oven.DF oven.kmc").fails(2, "a source and then an upload file");
    sandbox.write(
        "oven.kmc",
        sandbox.text("oven.kmc").replace("#GP 2", "#GP 3"),
    );
    run(&sandbox, "learn oven.kmc oven.DF --message-format json")
        .fails(1, "lacks the bytes of macro 2")
        .fails(1, "found writes of");
    assert!(!sandbox.path(LAYOUT).exists());
}

#[test]
fn a_layout_file_is_checked() {
    let sandbox = small_pair();
    sandbox.write("other.kmc", "eDIP240-7\nMacro: 1\n#DL\n");
    run(&sandbox, "build other.kmc --layout ../truth.toml")
        .fails(1, "not a layout for the eDIP240-7");
    run(&sandbox, "build oven.kmc --layout none.toml").fails(1, "there is no none.toml");
    sandbox.write(LAYOUT, TRUTH);
    run(&sandbox, "build other.kmc").succeeds();
    sandbox.write(LAYOUT, TRUTH.replace("fill = 0xFF", "fill = 300"));
    for line in [
        "build oven.kmc",
        "inspect oven.DF",
        "flash oven.DF --port none",
    ] {
        run(&sandbox, line).fails(1, "kitc-layout.toml: line 3");
    }
}

#[test]
fn the_vendors_pictures_are_reused_where_their_format_stays_unknown() {
    let sandbox = small_pair();
    let source = sandbox.text("oven.kmc");
    let dots = kitc_assets::Bitmap::mono(kitc_assets::Size::new(9, 9), |x, y| x > y);
    sandbox
        .write("a.png", dots.to_png().unwrap())
        .write("a.BH7", "packed in an unknown way");
    sandbox.write("oven.kmc", source.clone() + "Picture: 3, <a.BH7>\n");
    run(&sandbox, "build --layout ../truth.toml -o oven.DF").succeeds();
    sandbox.write("oven.kmc", source + "Picture: 3, <a.png>\n");

    assert!(
        run(&sandbox, "learn oven.kmc oven.DF")
            .succeeds()
            .stdout
            .contains(".BH7 files")
    );
    run(&sandbox, "build -o own.DF")
        .fails(1, "how picture 3 is stored")
        .fails(1, ".BH7");
    run(&sandbox, "decompile oven.DF -o again").succeeds();
    assert_eq!(
        sandbox.read("again/pictures/picture_3.BH7"),
        sandbox.read("a.BH7")
    );
}

#[test]
fn a_kept_vendor_file_teaches_the_slots_of_a_colour_display() {
    let sandbox = Sandbox::copy_of("examples/ediptft43");
    run(&sandbox, "build --slots string=15,macros=7 -o ../vendor.DF").succeeds();
    let mut vendors = sandbox.read("../vendor.DF");
    // kitc would know its own file.
    vendors.splice(..0, *b"#TC0;");
    sandbox.write("heating.DF", &vendors);
    let kept = run(&sandbox, "build --message-format json")
        .succeeds()
        .stderr;
    let command = kept
        .split('`')
        .rfind(|own| own.starts_with("kitc learn heating.kmc "))
        .unwrap();
    run(&sandbox, &command["kitc ".len()..]).succeeds();
    fs::remove_file(sandbox.path("heating.DF")).unwrap();
    assert!(
        !run(&sandbox, "build")
            .succeeds()
            .stderr
            .contains("inferred-slot")
    );
    assert_eq!(sandbox.read("heating.DF"), vendors);
}

#[test]
fn the_probe_writes_a_layout_with_the_displays_slots() {
    let sandbox = Sandbox::copy_of("examples/ediptft43");
    let sim = Sim::start(
        &sandbox,
        "eDIPTFT43-A",
        TCP,
        &["--slots", "string=15,macros=7"],
    );
    run(
        &sandbox,
        &format!("probe --yes --port {} -o {LAYOUT}", sim.port),
    )
    .succeeds();
    run(&sandbox, "build -o a.DF").succeeds();
    run(&sandbox, "build -o b.DF --slots string=15,macros=7").succeeds();
    run(&sandbox, "build -o c.DF --slots string=7,macros=8").succeeds();
    assert_eq!(sandbox.read("a.DF"), sandbox.read("b.DF"));
    assert_ne!(sandbox.read("a.DF"), sandbox.read("c.DF"));
}

#[test]
fn a_build_script_takes_a_layout() {
    let sandbox = small_pair();
    let build = kitc::Build::new(sandbox.path("oven.kmc")).layout(sandbox.path("../truth.toml"));
    let built = build.out_dir(sandbox.path("out")).run().unwrap();
    assert_eq!(built.upload_file(), sandbox.path("out/oven.DF"));
    assert_eq!(sandbox.read("out/oven.DF"), sandbox.read("oven.DF"));
}

#[test]
fn the_sample_builds_without_warnings_and_kitcs_own_file_is_pointed_out() {
    for device in ["eDIP240-7", "eDIPTFT32-A"] {
        let sandbox = Sandbox::new();
        run(&sandbox, &format!("learn --sample s --device {device}")).succeeds();
        run(&sandbox, "build s --deny-warnings -o own.DF").succeeds();
        sandbox.write("other.DF", sandbox.read("own.DF"));
        run(&sandbox, "learn s own.DF --deny-warnings").fails(1, "kitc itself wrote own.DF");
        run(&sandbox, "learn s other.DF --deny-warnings").succeeds();
    }
}
