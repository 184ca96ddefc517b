//! Reloading, and sharing the display with a host.

use serde_json::json;

use super::{BLUE, GREEN, LISTEN, PANEL, RED, Served, picture, wait_for, with_source};
use crate::sandbox::Sandbox;

#[track_caller]
fn wait_for_error(sim: &Served, part: &str) {
    let errors = || sim.state()["build"]["errors"].to_string();
    wait_for(errors, |errors| errors.contains(part));
}

#[test]
fn the_screen_is_that_of_preview() {
    let sandbox = with_source("eDIP240-7 \"t\"\nPowerOnMacro:\n#TA\n#GD 3,4,200,90\n");
    sandbox.kitc(&["preview", "-o", "a.png"]).succeeds();
    let preview = image::load_from_memory(&sandbox.read("a.png")).unwrap();
    let sim = Served::start(&sandbox, &[]);
    assert!(sim.screen() == preview.to_rgb8());
    // This display's memory holds no title.
    assert_eq!(sim.state()["project"]["title"], "t");
}

#[test]
fn a_saved_asset_is_loaded_and_a_broken_one_leaves_the_screen() {
    let source = "eDIPTFT43-A \"t\"\nPicture: 1 <a.png>\nPowerOnMacro:\n#TA\n#UI 472,264,1\n";
    let sandbox = with_source(source);
    sandbox.write("a.png", picture(RED));
    let sim = Served::start(&sandbox, &[]);
    sim.wait_for_background(RED);
    sandbox.write("a.png", "no picture");
    wait_for_error(&sim, "a.png");
    sim.wait_for_background(RED);
    sandbox.write("a.png", picture(BLUE));
    sim.wait_for_background(BLUE);
    assert!(sim.state()["build"]["errors"].is_null());
}

#[test]
fn an_image_is_followed_too() {
    let sandbox = with_source(PANEL);
    let build = || sandbox.kitc(&["build", "-o", "a.DF"]).succeeds();
    build();
    let sim = Served::start(&sandbox, &["a.DF"]);
    sim.wait_for_background(RED);
    sandbox.write("a.DF", &sandbox.read("a.DF")[..300]);
    wait_for_error(&sim, "bad-image");
    sandbox.write("panel.kmc", PANEL.replace("#DF 3", "#DF  2"));
    build();
    sim.wait_for_background(BLUE);
}

#[test]
fn a_host_is_let_in_once_a_build_has_named_the_display() {
    let sandbox = with_source("Macro: 1\n#QQ\n");
    let mut sim = Served::start(&sandbox, LISTEN);
    let state = sim.state();
    assert!(state["project"]["device"].is_null() && state["build"]["errors"].is_string());
    sandbox.write("panel.kmc", PANEL);
    sim.host().send(b"\x1bDF\x04");
    sim.wait_for_background(GREEN);
}

#[test]
fn a_reload_keeps_the_inputs_and_follows_the_model() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    sim.act(json!({"type": "input", "number": 2, "high": false}));
    sim.act(json!({"type": "analog", "channel": 2, "millivolts": 1500}));
    sandbox.write("panel.kmc", PANEL.replace("#DF 3", "#DF  2"));
    sim.wait_for_background(BLUE);
    let pins = &sim.state()["pins"];
    assert_eq!(
        (&pins["inputs"], &pins["analog_inputs"]),
        (&json!(0xFD), &json!([0, 1500]))
    );

    sandbox.write("panel.kmc", "KIT129-6 \"t\"\nMacro: 0\n#DL\n");
    wait_for(|| sim.screen().dimensions(), |size| *size == (128, 64));
    assert_eq!(sim.state()["pins"]["matrix_keys"], 15);
}

#[test]
fn the_host_gets_every_byte_that_the_page_has_shown() {
    let sandbox = with_source(PANEL);
    let mut sim = Served::start(&sandbox, LISTEN);
    sim.act(json!({"type": "touch-down", "x": 50, "y": 30}));
    sim.act(json!({"type": "touch-up"}));
    let state = sim.state();
    let mut rows = state["timeline"].as_array().unwrap().iter();
    let sent = rows.find(|row| row["category"] == "sent").unwrap();
    assert_eq!(
        [&sent["text"], &sent["detail"]],
        ["touch 65", "1B 41 01 41"]
    );
    assert_eq!(sim.host().poll(), b"\x1bA\x01A\x1bA\x01B");
}

#[test]
fn an_upload_by_a_host_ends_the_sources_names() {
    let sandbox = with_source(PANEL);
    let mut sim = Served::start(&sandbox, LISTEN);
    let first_name = |sim: &Served| sim.state()["project"]["macros"][0]["name"].clone();
    sim.act(json!({"type": "restart"}));
    assert_eq!(first_name(&sim), "Paint");
    let other = with_source("eDIPTFT43-A \"Other\"\nMacro: 1\n#DL\n");
    let port = sim.process.line("Listening: ");
    other.kitc(&["flash", "--port", &port]).succeeds();
    assert_eq!(sim.state()["project"]["title"], "Other");
    assert!(first_name(&sim).is_null());
}

#[test]
fn a_wrong_name_or_a_port_in_use_ends_it() {
    Sandbox::new()
        .kitc(&["sim", "typo.kmc"])
        .fails(1, "cannot find typo.kmc");
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let run = sandbox.kitc(&["sim", "--web-port", &sim.port.to_string()]);
    run.fails(1, "choose another --web-port");
}
