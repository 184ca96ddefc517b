//! `kitc new`

use kitc_device::Device;

use crate::examples::{assert_builds_cleanly, screens};
use crate::sandbox::Sandbox;

#[test]
fn the_starter_builds_cleanly_for_every_display() {
    for device in Device::all() {
        let sandbox = Sandbox::new();
        sandbox
            .kitc(&["new", ".", "--device", device.name])
            .succeeds();
        assert_builds_cleanly(&sandbox, device);
        sandbox.kitc(&["test", "--deny-warnings"]).succeeds();
        sandbox.kitc(&["fmt", "--check"]).succeeds();
        let source = sandbox.text("work.kmc");
        for line in source.lines().filter(|line| line.starts_with("Font:")) {
            let name = line.split([' ', ',']).nth(1).unwrap();
            let mut commands = source.lines().filter(|line| line.starts_with("    #"));
            assert!(commands.any(|line| line.contains(name)), "{device}: {name}");
        }
    }
}

#[test]
fn each_kind_of_starter_has_two_screens() {
    for device in ["PLUGS102-6", "KIT129-6", "eDIPTFT32-A"] {
        let sandbox = Sandbox::new();
        sandbox.kitc(&["new", ".", "--device", device]).succeeds();
        assert_eq!(screens(&sandbox), 2, "{device}");
    }
}

#[test]
fn any_folder_name_gives_a_title_that_builds() {
    let sandbox = Sandbox::new();
    let folder = "deep/Tür; {font} 'Панель' with a name that goes on";
    sandbox
        .kitc(&["new", folder, "--device", "eDIP240"])
        .succeeds();
    let source = format!("{folder}/{}.kmc", &folder["deep/".len()..]);
    assert!(
        sandbox
            .text(&source)
            .contains("eDIP240-7 \"T_r_ _font_ ________ with a na\"\n")
    );
    sandbox
        .kitc(&["check", &source, "--deny-warnings"])
        .succeeds();
}

#[test]
fn existing_content_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox
        .write("panel/main.kmc", "mine")
        .write("notes", "mine");
    let new = |folder| sandbox.kitc(&["new", folder, "--device", "eDIP240-7"]);
    new("panel").fails(1, "it holds main.kmc");
    new("absent/../panel").fails(1, "it holds main.kmc");
    new("notes").fails(1, "is a file");
    assert_eq!(
        [sandbox.text("panel/main.kmc"), sandbox.text("notes")],
        ["mine"; 2]
    );
    assert_eq!(sandbox.names(), ["notes", "panel"]);
}

#[test]
fn a_fresh_repository_keeps_its_ignore_list() {
    let sandbox = Sandbox::new();
    sandbox.write("old/.gitignore", "mine");
    for folder in ["old", "fresh"] {
        sandbox
            .kitc(&["new", folder, "--device", "eDIPTFT43-A"])
            .succeeds();
    }
    assert_eq!(sandbox.text("old/.gitignore"), "mine");
    assert_eq!(
        sandbox.text("fresh/.gitignore"),
        "*.DF\n*.actual.png\n*.diff.png\n"
    );
}

#[test]
fn an_unknown_display_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox
        .kitc(&["new", "panel", "--device", "eDIP241"])
        .fails(2, "eDIP240-7");
    assert!(sandbox.names().is_empty());
}

#[test]
fn the_edip240_starter_leaves_room_for_more_fonts() {
    let sandbox = Sandbox::new();
    sandbox
        .kitc(&["new", ".", "--device", "eDIP240"])
        .succeeds();
    let fonts = "Font: 6 <SWISS30B.FXT>\nFont: 7 <BIGZIF57.FXT>\nFont: 8 <8x16.FXT>\n";
    sandbox.write("work.kmc", sandbox.text("work.kmc") + fonts);
    sandbox.kitc(&["check", "--deny-warnings"]).succeeds();
}

#[test]
fn the_source_is_named_after_its_folder_and_answers_to_main() {
    let sandbox = Sandbox::new();
    for (folder, stem) in [("oven", "oven"), (".v1.2", "v1.2")] {
        sandbox
            .kitc(&["new", folder, "--device", "eDIP240"])
            .succeeds();
        sandbox.kitc(&["build", folder]).succeeds();
        sandbox
            .kitc(&["build", &format!("{folder}/main.kmc")])
            .succeeds();
        let built = |stem| sandbox.read(&format!("{folder}/{stem}.EEP"));
        assert_eq!(built(stem), built("main"));
    }
    sandbox
        .kitc(&["check", "oven/other.kmc"])
        .fails(1, "file-not-found");
    sandbox.kitc(&["check", "main.kmc"]).fails(1, "main.kmc");
}
