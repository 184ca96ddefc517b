use crate::sandbox::Sandbox;

#[test]
fn a_source_and_its_image_are_the_same() {
    let sandbox = Sandbox::copy_of("tests/vectors/ediptft43");
    let run = sandbox
        .kitc(&["diff", "gauge.kmc", "gauge.expected.DF"])
        .succeeds();
    assert!(run.stdout.contains("the same upload file"));
}

#[test]
fn differences_are_shown_by_object_and_command() {
    let sandbox = Sandbox::new();
    let waits = "#X 1\n#X 2\n#X 3\n#X 4\n#X 5\n";
    sandbox.write("a.kmc", format!("eDIPTFT43-A \"One\"\nString: 1 \"Yes\"\nMacro: 1\n#DF 2\n{waits}#ZL 1,2,\"Hot\"\nMacro: 2\n#DL\n"));
    sandbox.write("b.kmc", format!("eDIPTFT43-A \"Two\"\nString: 1 \"Ja\"\nMacro: 1\n#DF 3\n{waits}#TA\n#ZL 1,2,\"Hot\"\nMacro: 2[1]\n#DL\n"));
    insta::assert_snapshot!(
        sandbox
            .kitc(&["diff", "a.kmc", "b.kmc"])
            .fails(1, "")
            .stdout
    );
}

#[test]
fn the_same_objects_in_other_bytes_still_differ() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "eDIPTFT43-A \"A\"\nMacro: 1\n#DL\nMacro: 2\n#TA\n");
    sandbox.write("b.kmc", "eDIPTFT43-A \"A\"\nMacro: 2\n#TA\nMacro: 1\n#DL\n");
    let reordered = sandbox.kitc(&["diff", "a.kmc", "b.kmc"]).fails(1, "");
    assert!(reordered.stdout.contains("~ order: macro 1"));
    sandbox
        .kitc(&["build", "a.kmc", "--slots", "string=15,macros=7"])
        .succeeds();
    let other_slots = sandbox.kitc(&["diff", "a.kmc", "a.DF"]).fails(1, "");
    assert!(other_slots.stdout.contains("every object is the same"));
}

#[test]
fn a_file_that_cannot_be_read_prints_no_result() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("a.DF", "text")
        .kitc(&["diff", "a.DF", "a.DF"])
        .fails(1, "not an upload file");
    assert_eq!(run.stdout, "");
}
