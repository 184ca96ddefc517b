use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const OVEN: &str = "oven.expected.EEP";

fn oven() -> Sandbox {
    Sandbox::copy_of("tests/vectors/edip240")
}

/// `a.DF`, with a string and two kinds of macro.
fn with_slots(order: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.kmc",
        "eDIPTFT43-A \"A\"\nString: 1 \"Hi\"\nMacro: 1\n#MT 2\nTouchMacro: 2\n#MN 1\n",
    );
    sandbox.kitc(&["build", "--slots", order]).succeeds();
    sandbox
}

#[test]
fn shows_map_objects_and_macros() {
    insta::assert_snapshot!(oven().kitc(&["inspect", OVEN]).succeeds().stdout);
}

#[test]
fn json_has_the_same_facts() {
    let report: Value =
        serde_json::from_str(&oven().kitc(&["inspect", "--json", OVEN]).succeeds().stdout).unwrap();
    assert_eq!(
        (&report["display"], &report["title"]),
        (&json!("eDIP240-7"), &json!("Oven"))
    );
    assert_eq!(
        report["crc"],
        json!({"ok": true, "stored": 0x186A, "computed": 0x186A, "announced": 0x30EE})
    );
    assert_eq!(
        report["regions"],
        json!([{"memory": "EEPROM", "address": 0, "size": 4468}])
    );
    assert_eq!(
        report["objects"][6],
        json!({"kind": "MenuMacro", "number": 20, "page": 0, "address": 4463, "size": 3, "description": "1 command", "commands": ["#X 5"]})
    );
}

#[test]
fn says_whether_the_slots_agree() {
    let usual = with_slots("macros=8")
        .kitc(&["inspect", "a.DF"])
        .succeeds()
        .stdout;
    assert!(usual.contains("The slots agree with kitc's") && !usual.contains("DIFFERS"));
    let other = with_slots("string=15,macros=7");
    insta::assert_snapshot!(other.kitc(&["inspect", "a.DF"]).succeeds().stdout);
    other
        .kitc(&["inspect", "a.DF", "--slots", "macros=8"])
        .fails(1, "slot 7 does not hold");
}

#[test]
fn a_cut_file_fails_with_the_offset() {
    let sandbox = oven();
    sandbox.write("cut.EEP", &sandbox.read(OVEN)[..1000]);
    let run = sandbox.kitc(&["inspect", "cut.EEP"]).fails(1, "cut short");
    assert!(run.stderr.contains("offset 1000") && run.stdout.is_empty());
}

#[test]
fn a_wrong_crc_fails_after_showing_the_content() {
    let sandbox = oven();
    let mut bytes = sandbox.read(OVEN);
    let at = bytes
        .windows(4)
        .position(|window| window == b"Heat")
        .unwrap();
    bytes[at] = b'M';
    let run = sandbox
        .write("bad.EEP", bytes)
        .kitc(&["inspect", "bad.EEP"])
        .fails(1, "offset 4809");
    assert!(run.stdout.contains("WRONG (stored 186A") && run.stdout.contains("\"CMeat\""));
}

#[test]
fn a_vendor_file_of_unknown_layout_shows_its_blocks() {
    let sandbox = oven();
    let mut bytes = sandbox.read(OVEN);
    let at = bytes
        .windows(3)
        .position(|window| window == b"240")
        .unwrap();
    bytes[at..at + 3].copy_from_slice(b"160");
    let text = sandbox
        .write("other.EEP", bytes)
        .kitc(&["inspect", "other.EEP"])
        .succeeds()
        .stdout;
    assert!(text.contains("Layout   unknown") && !text.contains("macro"));
    assert!(text.ends_with("0x001100       116  EEPROM\n"), "{text}");
    sandbox
        .kitc(&["decompile", "other.EEP", "-o", "out"])
        .fails(1, "layout for the eDIP160-7 is not known");
    let compared = sandbox
        .kitc(&["diff", OVEN, "other.EEP"])
        .fails(1, "")
        .stdout;
    assert!(compared.contains("both write the same memory"));
}
