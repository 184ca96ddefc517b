//! The course of a session, and messages that break the rules.

use serde_json::{Value, json};

use super::DISPLAY;
use super::client::Client;
use crate::sandbox::Sandbox;

#[test]
fn a_session_starts_and_ends_as_the_protocol_says() {
    let sandbox = Sandbox::new();
    let code = |response: Value| response["error"]["code"].clone();
    let mut client = Client::uninitialised(&sandbox);
    assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));

    let mut client = Client::start(&sandbox);
    assert_eq!(code(client.request("initialize", json!({}))), -32600);
    assert_eq!(
        client.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(code(client.request("shutdown", Value::Null)), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));

    assert_eq!(Client::start(&sandbox).exit_status(), Some(0));
}

#[test]
fn no_message_ends_the_server() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    let deep = "[".repeat(100_000);
    for body in [
        &b"{"[..],
        b"",
        b"\xFF\xFE",
        b"[1]",
        b"{\"id\":{}}",
        b"\"\\",
        deep.as_bytes(),
    ] {
        client.send(body);
        let response = client.wait_for(|message| message.get("error").is_some());
        assert_eq!(
            (&response["id"], &response["error"]["code"]),
            (&Value::Null, &json!(-32700))
        );
    }
    client.write(b"stray\n\xFF\r\n\r\nContent-Length: many\r\n\r\nleft over");
    client.send(br#"{"id": 999, "result": null}"#);
    client.notify("textDocument/didOpen", json!(7));
    client.notify("$/cancelRequest", json!({ "id": 1 }));
    client.change("never-opened.kmc", "");
    assert_eq!(
        client.request("unknown", Value::Null)["error"]["code"],
        -32601
    );
    assert_eq!(
        client.request("textDocument/hover", json!([]))["error"]["code"],
        -32602
    );
    assert_eq!(
        client.result("hover", "never-opened.kmc", [0, 0]),
        Value::Null
    );

    client.open("a.kmc", &format!("{DISPLAY}#QQ"));
    assert_eq!(client.faults("a.kmc"), ["3:0 unknown-command"]);
    assert_eq!(
        client.result("definition", "a.kmc", [u32::MAX; 2]),
        json!([])
    );
    for text in [
        "",
        "\0",
        "\u{1A}",
        "eDIP9",
        "Include <a.kmc>",
        &"(".repeat(100_000),
    ] {
        client.change("a.kmc", text);
        assert!(!client.faults("a.kmc").is_empty(), "{:?}", text.get(..9));
        for feature in ["hover", "completion", "documentSymbol", "formatting"] {
            client.result(feature, "a.kmc", [0, 1]);
        }
    }
}

#[test]
fn half_a_surrogate_pair_keeps_its_place() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    let document = json!({ "uri": client.uri("a.kmc"), "languageId": "", "version": 0, "text": format!("{DISPLAY}!T! = \"HALF\" nothing") });
    let message =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send(
        message
            .to_string()
            .replace("HALF", r"\ud83d\ude00\\ud83d\ud83d")
            .as_bytes(),
    );
    assert_eq!(client.faults("a.kmc"), ["3:18 unknown-constant"]);
}

#[test]
fn a_change_may_have_a_range() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client.open("a.kmc", &format!("{DISPLAY}!T! = \"😀\" x"));
    let at = |character| json!({ "line": 3, "character": character });
    let change = json!({ "range": { "start": at(11), "end": at(12) }, "text": "13" });
    let document = json!({ "uri": client.uri("a.kmc"), "version": 1 });
    assert_eq!(client.faults("a.kmc"), ["3:11 unknown-constant"]);
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": [change] }),
    );
    assert_eq!(client.faults("a.kmc"), [""; 0]);
}
