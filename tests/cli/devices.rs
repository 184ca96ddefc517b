//! `kitc devices`

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn devices(arguments: &[&str]) -> String {
    let arguments = [&["devices"], arguments].concat();
    Sandbox::new().kitc(&arguments).succeeds().stdout
}

/// Asserts that some line has just these words, however they are aligned.
#[track_caller]
fn assert_line(text: &str, words: &str) {
    let same = |line: &str| line.split_whitespace().eq(words.split(' '));
    assert!(text.lines().any(same), "no `{words}` in:\n{text}");
}

#[test]
fn the_list_says_how_well_each_display_is_known() {
    let list = devices(&[]);
    assert_line(
        &list,
        "eDIP240-7 240x128 monochrome 32 kB documented confirmed (.EEP)",
    );
    assert_line(
        &list,
        "eDIPTFT43-A 480x272 colour 4096 kB documented partly confirmed (.DF)",
    );
    assert_line(
        &list,
        "eDIPTFT70-A 800x480 colour 8192 kB inferred inferred (.DF)",
    );
    assert_line(
        &list,
        "KIT129-6 128x64 monochrome 32 kB (provisional) documented provisional (.EEP)",
    );
}

#[test]
fn one_display_is_shown_with_its_objects_and_commands() {
    let page = devices(&["EA eDIPTFT43-ATP"]);
    assert_line(&page, "Font 0..255 16 confirmed");
    assert_line(&page, "TouchMacro 0..255 16 weakly inferred");
    assert_line(
        &page,
        "#GS x,y Set the end point without drawing [firmware 1.5]",
    );
    assert_line(&devices(&["tft32"]), "Font 0..255 16 inferred");
}

#[test]
fn json_has_a_record_for_each_display_and_commands_for_one() {
    let all: Value = serde_json::from_str(&devices(&["--json"])).unwrap();
    let mut one: Value = serde_json::from_str(&devices(&["edip320", "--json"])).unwrap();
    let commands = one.as_object_mut().unwrap().remove("commands").unwrap();
    assert_eq!((all.as_array().unwrap().len(), &all[3]), (11, &one));
    assert_eq!(
        (&one["width"], &one["memory"]),
        (&json!(320), &json!(81920))
    );
    assert_eq!(
        one["status"],
        json!({"commands": "documented", "memory": "documented", "layout": "provisional"})
    );
    let inline = commands
        .as_array()
        .unwrap()
        .iter()
        .find(|command| command["letters"] == "UL");
    assert_eq!(inline.unwrap()["status"], "provisional");
}

#[test]
fn an_unknown_name_is_wrong_usage() {
    Sandbox::new()
        .kitc(&["devices", "edip420"])
        .fails(2, "did you mean eDIP240-7");
}
