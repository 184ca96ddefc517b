//! Which project a file belongs to, and what it is analysed with.

use std::fs;

use serde_json::json;

use super::DISPLAY;
use super::client::{Client, apply, path_of};
use crate::sandbox::Sandbox;

const NONE: [&str; 0] = [];

#[test]
fn unsaved_buffers_count_until_they_are_closed() {
    let sandbox = Sandbox::new();
    let main = format!("{DISPLAY}Include <PARTS\\a.kmi>\n#GP x,0\nInclude <new.kmi>");
    sandbox
        .write("main.kmc", "")
        .write("parts/a.kmi", "y = 1\n#QQ");
    let mut client = Client::start(&sandbox);
    client.open("main.kmc", &main);
    assert_eq!(
        client.faults("main.kmc"),
        ["4:4 unknown-constant", "5:8 file-not-found"]
    );
    assert_eq!(client.faults("parts/a.kmi"), ["1:0 unknown-command"]);

    client.open("new.kmi", "");
    client.open("parts/a.kmi", "y = 1");
    client.change("parts/a.kmi", "x = 1");
    assert_eq!(client.faults("main.kmc"), NONE);
    assert_eq!(client.faults("parts/a.kmi"), NONE);

    client.close("parts/a.kmi");
    assert_eq!(client.faults("parts/a.kmi"), ["1:0 unknown-command"]);
    client.close("new.kmi");
    client.close("main.kmc");
    assert_eq!(client.faults("main.kmc"), NONE);
    assert_eq!(client.faults("parts/a.kmi"), NONE);
}

#[test]
fn an_include_is_analysed_within_the_project_that_includes_it() {
    let sandbox = Sandbox::new();
    let include = "#FP 17, RED,0,0\n#GP 480,0";
    sandbox
        .write(
            "common/other.kmc",
            format!("{DISPLAY}Include <elsewhere/inner.kmi>"),
        )
        .write(
            "panel/main.kmc",
            "eDIPTFT43-A \"t\"\nRED = 1\nPowerOnMacro:\nInclude <outer.kmi>",
        )
        .write("panel/outer.kmi", "Include <..\\common\\INNER.kmi>")
        .write("common/inner.kmi", include);
    let mut client = Client::start(&sandbox);
    client.open("common/inner.kmi", include);
    assert_eq!(client.faults("common/inner.kmi"), ["1:4 off-screen"]);
    assert_eq!(client.faults("common/other.kmc"), NONE);
    assert_eq!(
        client.status(|_| true)["source"],
        client.uri("panel/main.kmc")
    );
}

#[test]
fn an_include_without_a_project_gets_only_its_syntax_checked() {
    let sandbox = Sandbox::new();
    sandbox.write("main.kmc", "eDIPTFT43-A \"t\"");
    let mut client = Client::start(&sandbox);
    client.open("a.kmi", "#FP 17, RED,0,0\nx = (");
    assert_eq!(client.faults("a.kmi"), ["1:4 syntax"]);
    assert!(
        client.diagnostics("a.kmi")[0]["message"]
            .to_string()
            .contains("no project")
    );
    assert!(
        client
            .result("hover", "a.kmi", [0, 1])
            .to_string()
            .contains("palette")
    );
    client.open(
        "main.kmc",
        "eDIPTFT43-A \"t\"\nPowerOnMacro:\nInclude <a.kmi>",
    );
    assert_eq!(
        client.faults("a.kmi"),
        ["0:8 unknown-constant", "1:4 syntax"]
    );
}

#[test]
fn a_buffer_without_a_file_is_a_project() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client.open("untitled:Untitled-1", &format!("{DISPLAY}#QQ"));
    assert_eq!(
        client.faults("untitled:Untitled-1"),
        ["3:0 unknown-command"]
    );
}

#[cfg(unix)]
#[test]
fn a_buffer_counts_where_the_project_reaches_it_through_a_link() {
    let sandbox = Sandbox::new();
    sandbox.write("shared/a.kmi", "");
    std::os::unix::fs::symlink(sandbox.path("shared"), sandbox.path("link")).unwrap();
    let mut client = Client::start(&sandbox);
    client.open("main.kmc", &format!("{DISPLAY}Include <link/a.kmi>"));
    client.open("shared/a.kmi", "#QQ");
    assert_eq!(client.faults("shared/a.kmi"), ["0:0 unknown-command"]);
}

#[test]
fn what_another_program_writes_is_noticed() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client.open("main.kmc", &format!("{DISPLAY}Include <a.kmi>"));
    assert_eq!(client.faults("main.kmc"), ["3:8 file-not-found"]);
    sandbox.write("a.kmi", "#DI");
    let used = client.status(|it| it["used"].is_u64())["used"]
        .as_u64()
        .unwrap();
    assert_eq!(client.faults("main.kmc"), NONE);
    sandbox.write("a.kmi", "#DI\n#DI");
    client.status(|it| it["used"] == used + 3);
}

#[test]
fn the_memory_use_is_that_of_a_build_and_is_known_when_it_is_too_much() {
    let sandbox = Sandbox::copy_of("examples/edip240");
    let (mut client, text) = (Client::start(&sandbox), sandbox.text("pump.kmc"));
    client.open("pump.kmc", &text);
    let status = client.status(|_| true);
    let summary = format!(
        "{} of {} bytes on the eDIP240-7",
        status["used"], status["capacity"]
    );
    assert!(
        sandbox.kitc(&["check"]).stdout.contains(&summary),
        "{summary}"
    );
    assert_eq!(status["device"], "eDIP240-7");
    assert_eq!(client.faults("pump.kmc"), NONE);

    let full = format!("{text}\nMacro: 200\n{}", "#GD 0,0,1,1\n".repeat(4000));
    client.change("pump.kmc", &full);
    client.status(|it| it["used"].as_u64() > it["capacity"].as_u64());
    client.change("pump.kmc", &format!("{full}\n"));
    assert_eq!(client.faults("pump.kmc"), ["3:0 out-of-memory"]);
    client.change("pump.kmc", &text);
    client.status(|it| it["used"] == status["used"]);
    assert_eq!(client.faults("pump.kmc"), NONE);
}

#[test]
fn settings_are_the_options_of_a_build() {
    let sandbox = Sandbox::new();
    sandbox
        .write("vendor/deep/lib.kmi", "y = 1")
        .write("faces/a.ttf", dejavu::sans::regular());
    let settings = json!({
        "defines": ["x=5"], "libraries": ["vendor", "absent"], "fontDirs": ["faces"],
        "fontMap": ["Corporate=DejaVu Sans"], "device": "", "allow": {}, "port": "COM3",
    });
    let mut client = Client::with(&sandbox, json!({}), settings);
    let text =
        format!("{DISPLAY}Include <lib.kmi>\n#GP x,y\nWinFont: 1, \"Corporate\", 0,0, 48-57, 12");
    client.open("main.kmc", &text);
    assert_eq!(client.faults("main.kmc"), NONE);
    assert_eq!(client.warnings.len(), 1);
    assert!(
        client.warnings[0].contains("`libraries`") && client.warnings[0].contains("no such folder")
    );
    let target = client.result("definition", "main.kmc", [4, 6]);
    let real = |path| fs::canonicalize(path).unwrap();
    assert_eq!(
        real(path_of(&target[0]["uri"])),
        real(sandbox.path("vendor/deep/lib.kmi"))
    );

    let settings = json!({ "kitc": { "defines": ["x=250", "y=0"] } });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": settings }),
    );
    assert_eq!(
        client.faults("main.kmc"),
        [
            "3:8 file-not-found",
            "4:4 off-screen",
            "5:12 font-not-found"
        ]
    );
}

#[test]
fn a_rename_reaches_every_project_that_shares_the_include() {
    let sandbox = Sandbox::new();
    let main = format!("{DISPLAY}Include <common.kmi>\n#GP x,0");
    sandbox
        .write("common.kmi", "x = 1")
        .write("german.kmc", format!("{main}\nlinks = 2"))
        .write("unrelated.kmc", format!("{DISPLAY}x = 1"));
    let mut client = Client::start(&sandbox);
    client.open("english.kmc", &main);
    let response = client.ask(
        "rename",
        "english.kmc",
        [4, 4],
        json!({ "newName": "left" }),
    );
    let changes = &response["result"]["changes"];
    assert_eq!(changes.as_object().unwrap().len(), 3);
    assert_eq!(
        apply("x = 1", &changes[client.uri("common.kmi")]),
        "left = 1"
    );
    for name in ["english.kmc", "german.kmc"] {
        assert!(apply(&main, &changes[client.uri(name)]).ends_with("#GP left,0"));
    }
    let response = client.ask(
        "rename",
        "english.kmc",
        [4, 4],
        json!({ "newName": "links" }),
    );
    assert!(
        response["error"]["message"]
            .to_string()
            .contains("german.kmc:6"),
        "{response}"
    );
}

#[test]
fn a_built_in_include_opens_read_only_within_its_project() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client.open(
        "main.kmc",
        &format!("{DISPLAY}Include <default_constant.kmi>\n#GP XMAX,0"),
    );
    let target = client.result("definition", "main.kmc", [4, 5])[0].clone();
    let (uri, path) = (target["uri"].as_str().unwrap(), path_of(&target["uri"]));
    assert!(fs::metadata(&path).unwrap().permissions().readonly());
    let text = fs::read_to_string(path).unwrap();
    let line = target["range"]["start"]["line"].as_u64().unwrap() as u32;
    assert_eq!(text.lines().nth(line as usize), Some("XMAX   = 239"));

    client.open(uri, &text);
    assert!(client.diagnostics(uri).is_empty());
    let context = json!({ "context": { "includeDeclaration": false } });
    assert_eq!(
        client.ask("references", uri, [line, 0], context)["result"][0]["uri"],
        client.uri("main.kmc")
    );
    assert!(client.ask("rename", uri, [line, 0], json!({ "newName": "W" }))["error"].is_object());
}

#[cfg(unix)]
#[test]
fn a_drawing_may_not_follow_a_link_out_of_the_project() {
    let sandbox = Sandbox::copy_of("examples/edip240");
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><image href="in.png" width="8" height="8"/></svg>"#;
    let main = format!("{DISPLAY}Picture: 1, <a.svg>");
    sandbox.write("inner/a.svg", drawing);
    std::os::unix::fs::symlink(
        sandbox.path("pictures/drop.png"),
        sandbox.path("inner/in.png"),
    )
    .unwrap();
    let mut client = Client::start(&sandbox);
    client.open("inner/main.kmc", &main);
    assert_eq!(client.faults("inner/main.kmc"), ["3:12 bad-asset"]);
}
