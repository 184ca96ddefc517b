//! Keeping the place, the origins of pixels, the timeline and the line.

use std::io::{Read, Write};
use std::net::Shutdown;

use serde_json::{Value, json};

use super::{BLUE, GREEN, LISTEN, PANEL, RED, Served, http, picture, wait_for, with_source};

impl Served {
    fn tap(&self, x: u16, y: u16) {
        self.act(json!({"type": "touch-down", "x": x, "y": y}));
        self.act(json!({"type": "touch-up"}));
    }

    fn origin(&self, x: u16, y: u16) -> Value {
        let reply = http::request(self.port, &format!("GET /pixel?{x},{y}"), "", "");
        serde_json::from_slice(&reply.body).unwrap()
    }

    fn post(&self, path: &str, body: &Value) -> Value {
        let line = format!("POST {path}");
        let reply = http::request(self.port, &line, http::JSON, &body.to_string());
        serde_json::from_slice(&reply.body).unwrap_or_else(|_| reply.text().into())
    }

    /// The category and the text of each row.
    fn timeline(&self) -> Vec<String> {
        let text = |row: &Value, name: &str| row[name].as_str().unwrap().to_owned();
        let state = self.state();
        let rows = state["timeline"].as_array().unwrap().iter();
        rows.map(|row| format!("{}: {}", text(row, "category"), text(row, "text")))
            .collect()
    }
}

#[test]
fn a_save_keeps_the_screen_and_the_page_and_a_restart_forgets_them() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    sim.act(json!({"type": "page", "number": 1}));
    sim.tap(150, 30);
    sim.wait_for_background(BLUE);
    // The key moves away from where it was touched.
    let moved = PANEL.replace("110,10, 190,50", "310,10, 390,50");
    sandbox.write("panel.kmc", moved.replace("#DF 2", "#DF  4"));
    sim.wait_for_background(GREEN);
    assert_eq!(sim.state()["project"]["page"], 1);

    sim.act(json!({"type": "restart"}));
    sandbox.write("panel.kmc", PANEL.replace("Panel", "Again"));
    let state = wait_for(|| sim.state(), |state| state["project"]["title"] == "Again");
    assert_eq!(state["project"]["page"], 0);
    sim.wait_for_background(RED);
}

#[test]
fn a_pixel_names_its_line_or_its_packet() {
    let raw = "Macro: 5\nRawBytes 27,\"GP\",1,0,1,0\n#GP 2, 1+1 ; a dot\n";
    let sandbox = with_source(&format!("{PANEL}Include <more.kmi>\n"));
    sandbox.write("more.kmi", raw);
    let mut sim = Served::start(&sandbox, LISTEN);
    let key = sim.origin(50, 30);
    assert_eq!(key["command"], "#AT 10,10, 90,50, 65,66, \"CSend\"");
    assert_eq!(key["sender"], "power-on macro");
    assert_eq!(key["extent"], json!([10, 10, 90, 50]));
    assert_eq!(key["link"]["line"], 10);

    let mut host = sim.host();
    host.send(b"\x1bMN\x05");
    host.send(b"\x1bGP\x03\x00\x03\x00");
    let place = |x, y| {
        let link = &sim.origin(x, y)["link"];
        format!("{}:{}", link["file"].as_str().unwrap(), link["line"])
    };
    assert_eq!([place(1, 1), place(2, 2)], ["more.kmi:1", "more.kmi:3"]);
    assert_eq!(sim.origin(2, 2)["command"], "#GP 2, 1+1");
    let dot = sim.origin(3, 3);
    assert_eq!(
        (&dot["command"], &dot["packet"]),
        (&json!("#GP 3,3"), &json!(2))
    );
    assert!(sim.origin(9000, 0).is_null());
}

#[test]
fn the_timeline_tells_all_in_order_with_the_names_of_the_source() {
    let source = PANEL.replace("Signal = 2", "Signal = 2\nSEND = 65");
    let sandbox = with_source(&source.replace("65,66", "SEND,0"));
    let mut sim = Served::start(&sandbox, LISTEN);
    let mut host = sim.host();
    sim.tap(50, 30);
    host.send(b"\x1bMN\x02");
    host.0.write_all(b"\x11\x01a\x00").unwrap();
    assert_eq!(host.read(1), [0x15]);
    assert_eq!(
        sim.timeline(),
        [
            "start: Switched on",
            "macro: power-on macro",
            "input: press 50,30",
            "sent: touch SEND",
            "input: release",
            "host: #MN Signal",
            "macro: macro Signal",
            "problem: macro 99 is not stored",
            "problem: NAK: the checksum is $00, but the bytes add up to $73",
        ]
    );
    assert_eq!(sim.state()["reports"][0]["link"]["line"], 27);
}

#[test]
fn a_command_uses_the_names_and_pictures_of_the_project() {
    let sandbox = with_source(PANEL);
    sandbox.write("own/panel.kmc", PANEL);
    sandbox
        .write("own/a.png", picture(BLUE))
        .write("b.png", picture(RED));
    let sim = Served::start(&sandbox, &[sandbox.path("own").to_str().unwrap()]);
    let send = |text: &str| sim.post("/command", &json!(text));
    assert_eq!(send("#MN Paint"), json!({"is_sent": true, "messages": ""}));
    sim.wait_for_background(GREEN);
    assert_eq!(send("#UL 472,264,<a.png>")["messages"], "");
    sim.wait_for_background(BLUE);
    for (text, message) in [
        ("#MN Pain", "Paint"),
        ("#DL\n#DL", "one command is due here"),
        ("27,\"D\"", "end in the middle of a command"),
        ("#UL 472,264,<../b.png>", "b.png"),
    ] {
        let reply = send(text);
        let is_explained = reply["messages"].as_str().unwrap().contains(message);
        assert!(reply["is_sent"] == false && is_explained, "{reply}");
    }
    sim.wait_for_background(BLUE);
}

#[test]
fn a_recording_passes_and_fails_once_the_project_changes() {
    let sandbox = with_source(&PANEL.replace("65,66", "70,0"));
    let mut sim = Served::start(&sandbox, LISTEN);
    sim.act(json!({"type": "input", "number": 2, "high": false}));
    sim.act(json!({"type": "restart"}));
    sim.tap(50, 30);
    sim.act(json!({"type": "touch-down", "x": 20, "y": 110}));
    sim.act(json!({"type": "touch-drag", "x": 300, "y": 110}));
    sim.act(json!({"type": "touch-up"}));
    sim.act(json!({"type": "reset"}));
    sim.host().send(b"\x1bMN\x01");
    // The recording expects the key's new code.
    sandbox.write("panel.kmc", PANEL.replace("#DF 4", "#DF  2"));
    sim.wait_for_background(BLUE);
    let record = |name: &str| sim.post("/record", &json!(name));
    assert!(record("first-run")["Ok"].is_string());
    let text = sandbox.text("tests/first-run.scenario");
    for line in [
        "port %11111101",
        "expect touch 65",
        "drag 20,110 300,110",
        "expect bar 1 100",
        "reset",
        "host #MN Paint",
        "expect screen first-run.png",
    ] {
        assert!(text.lines().any(|own| own == line), "{line} in\n{text}");
    }
    sandbox.kitc(&["test"]).succeeds();
    sandbox.write("panel.kmc", PANEL);
    sandbox.kitc(&["test"]).fails(1, "first-run.png");

    for (name, reason) in [("first-run", "exists"), ("../a", "A name"), ("", "A name")] {
        assert!(record(name)["Err"].as_str().unwrap().contains(reason));
    }
    assert_eq!(sandbox.text("tests/first-run.scenario"), text);
}

#[test]
fn the_warnings_of_preview_have_a_line() {
    let arguments = ["preview", "--macro", "2", "--message-format", "short"];
    let run = with_source(PANEL)
        .kitc(&[&arguments[..], &["--deny", "sim-undefined", "-o", "a.png"]].concat());
    run.fails(1, "panel.kmc:26:5: error[sim-undefined]");
}

#[cfg(unix)]
#[test]
fn the_editor_opens_the_files_of_the_project_and_no_others() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &["--editor", "cp {file} 'line {line}'"]);
    let mut link = sim.origin(50, 30)["link"].take();
    assert_eq!(sim.post("/open", &link), json!({"Ok": null}));
    let copy = || std::fs::read_to_string(sandbox.path("line 10")).ok();
    wait_for(copy, |copy| copy.as_deref() == Some(PANEL));
    link["path"] = json!(sandbox.path("line 10"));
    let refusal = sim.post("/open", &link);
    assert_eq!(refusal["Err"], "panel.kmc is no file of the project");
    let run = sandbox.kitc(&["sim", "--editor", "gvim"]);
    run.fails(2, "name a program and {file}");
}

#[test]
fn a_command_whose_ack_is_lost_is_carried_out() {
    let sandbox = with_source(PANEL);
    let line = ["--baud", "9600", "--lose-acks", "100%"];
    let mut sim = Served::start(&sandbox, &[LISTEN, &line].concat());
    let mut host = sim.host();
    host.0.write_all(b"\x11\x04\x1bDF\x04\xBE").unwrap();
    sim.wait_for_background(GREEN);
    assert_eq!(
        sim.timeline()[2..],
        [
            "problem: the line loses the answer to this packet",
            "host: #DF 4"
        ]
    );
    host.0.shutdown(Shutdown::Write).unwrap();
    assert_eq!(host.0.read(&mut [0]).unwrap(), 0);
}

#[test]
fn the_line_takes_only_sound_settings() {
    let sandbox = with_source(PANEL);
    let run = sandbox.kitc(&["sim", "--damage", "5"]);
    run.fails(2, "need a connection");
    let run = sandbox.kitc(&["sim", "--serial", "--lose-acks", "101"]);
    run.fails(2, "give 0 to 100 percent");
    let sim = Served::start(&sandbox, LISTEN);
    let mut settings = sim.state()["line"].take();
    settings["damage"] = json!(-1);
    let refusal = sim.post("/line", &settings).to_string();
    assert!(refusal.contains("give 0 to 100 percent"), "{refusal}");
}
