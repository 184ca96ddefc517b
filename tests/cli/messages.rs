//! How diagnostics read, in each format.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn faulty_project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "main.kmc",
        b"eDIP240-7 \"Demo\"\r\nWIDTH = 10\r\ninclude <keys.kmi>\r\nPicture: 1 <logo.bmp>\r\n",
    );
    sandbox.write(
        "keys.kmi",
        b"Macro: 1\r\n\t#ZL 0,0,\"T\xFCr\",WITDH\r\n\t#GD 0,0,9\r\n\t#DF 2\r\nMacro: 1\r\n",
    );
    sandbox
}

#[test]
fn people_see_the_source_the_trace_and_a_hint() {
    let run = faulty_project().kitc(&["check"]).fails(1, "4 errors");
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn editors_get_one_line_each() {
    let run = faulty_project().kitc(&["check", "--message-format", "short"]);
    let first = "keys.kmi:2:16: error[unknown-constant]: the constant `WITDH` has no value here";
    assert_eq!(
        (run.stderr.lines().next(), run.stderr.lines().count()),
        (Some(first), 5)
    );
}

#[test]
fn programs_get_json() {
    let run = faulty_project().kitc(&["build", "--message-format", "json"]);
    let records: Vec<Value> = run
        .stderr
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let first = json!({
        "severity": "error",
        "code": "unknown-constant",
        "message": "the constant `WITDH` has no value here",
        "file": "keys.kmi",
        "line": 2,
        "column": 16,
        "hints": ["did you mean `WIDTH`?"],
        "included_from": [{"file": "main.kmc", "line": 3, "column": 9}],
    });
    assert_eq!((&records[0], records.len()), (&first, 5));
    assert_eq!(records[4]["code"], "file-not-found");
}

#[test]
fn errors_outside_the_source_are_json_too() {
    let run = Sandbox::new()
        .kitc(&["build", "--message-format", "json"])
        .fails(2, "no .kmc");
    assert_eq!(
        serde_json::from_str::<Value>(&run.stderr).unwrap()["code"],
        "usage"
    );
}

#[test]
fn a_source_cannot_send_escapes_to_the_terminal() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("a.kmc", "eDIP240-7\nInclude <\x1b[2J\u{9b}> ; \x07\n")
        .kitc(&["check"])
        .fails(1, "cannot find");
    assert!(
        !run.stderr.contains(['\x1b', '\x07', '\u{9b}']),
        "{}",
        run.stderr
    );
}

#[test]
fn warnings_can_be_allowed_and_denied() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "eDIP240-7\nPowerOnMacro:\n#GP 240,0\n");
    assert!(
        sandbox
            .kitc(&["check"])
            .succeeds()
            .stderr
            .starts_with("warning[off-screen]")
    );
    assert_eq!(
        sandbox
            .kitc(&["check", "--deny-warnings", "--allow", "off-screen"])
            .succeeds()
            .stderr,
        ""
    );
    sandbox
        .kitc(&["build", "--deny", "off-screen"])
        .fails(1, "error[off-screen]");
    sandbox
        .kitc(&["build", "--deny-warnings"])
        .fails(1, "error[off-screen]");
    assert_eq!(sandbox.names(), ["a.kmc"]);
}
