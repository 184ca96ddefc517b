//! Characters beyond ASCII, and files in Windows-1252.

use serde_json::json;

use super::DISPLAY;
use super::client::{Client, apply};
use crate::sandbox::Sandbox;

const OLD_INCLUDE: &[u8] = b"!T! = \"5 \x80\x85\", Gr\xF6\xDFe ; T\xFCr\r\n";

fn with_old_include() -> (Sandbox, Client) {
    let sandbox = Sandbox::new();
    sandbox.write("old.kmi", OLD_INCLUDE);
    let mut client = Client::start(&sandbox);
    client.open(
        "main.kmc",
        &format!("{DISPLAY}Größe = 1\nInclude <old.kmi>\n#SB !T!"),
    );
    (sandbox, client)
}

#[track_caller]
fn assert_refused(response: &serde_json::Value, hint: &str) {
    let message = response["error"]["message"].to_string();
    assert!(message.contains(hint), "{response}");
}

#[test]
fn positions_count_utf16_units() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    let text = format!("{DISPLAY}n = 1\r\n!T! = \"😀ü€e\u{301}\", n, wrong");
    client.open("Tür [1].kmc", &text);
    let uri = client.uri("T%C3%BCr%20%5B1%5D.kmc");
    assert_eq!(client.faults(&uri), ["4:19 unknown-constant"]);
    let response = client.ask(
        "rename",
        "Tür [1].kmc",
        [4, 16],
        json!({ "newName": "größe" }),
    );
    let renamed = apply(&text, &response["result"]["changes"][uri]);
    assert_eq!(
        renamed,
        text.replace("n = ", "größe = ").replace(" n,", " größe,")
    );
}

#[test]
fn a_rename_keeps_to_what_windows_1252_can_hold() {
    let (sandbox, mut client) = with_old_include();
    let response = client.ask("rename", "main.kmc", [3, 0], json!({ "newName": "Höhe" }));
    let edits = &response["result"]["changes"][client.uri("old.kmi")];
    assert_eq!(
        apply("!T! = \"5 €…\", Größe ; Tür", edits),
        "!T! = \"5 €…\", Höhe ; Tür"
    );
    let response = client.ask(
        "rename",
        "main.kmc",
        [3, 0],
        json!({ "newName": "Wysokość" }),
    );
    assert!(
        response["error"]["message"]
            .to_string()
            .contains("Windows-1252"),
        "{response}"
    );
    assert_eq!(sandbox.read("old.kmi"), OLD_INCLUDE);
}

#[test]
fn a_file_that_was_opened_as_latin_1_reads_as_it_will_be_saved() {
    let (_sandbox, mut client) = with_old_include();
    client.open(
        "old.kmi",
        &String::from_iter(OLD_INCLUDE.iter().map(|&byte| char::from(byte))),
    );
    assert_eq!(client.faults("main.kmc"), [""; 0]);
    assert!(
        client
            .result("hover", "main.kmc", [5, 5])
            .to_string()
            .contains("5 €…")
    );
}

#[test]
fn a_file_that_was_opened_as_utf8_gets_an_error_and_no_edits() {
    let (_sandbox, mut client) = with_old_include();
    client.open("old.kmi", &String::from_utf8_lossy(OLD_INCLUDE));
    assert_eq!(client.faults("old.kmi")[0], "0:9 encoding");
    let response = client.ask("rename", "main.kmc", [5, 5], json!({ "newName": "U" }));
    assert_refused(&response, "open it again");
}

#[test]
fn a_rename_reaches_a_table_of_translations_only_if_that_is_utf8() {
    let sandbox = Sandbox::new();
    let table = "name,de\nDOOR,Tür\n";
    sandbox
        .write("new.csv", table)
        .write("old.csv", b"name,de\nSIZE,Gr\xF6\xDFe\n");
    let mut client = Client::start(&sandbox);
    let main =
        "eDIPTFT43-A \"t\"\nTranslations: <new.csv>\nTranslations: <old.csv>\na = DOOR\nb = SIZE";
    client.open("main.kmc", main);
    let response = client.ask("rename", "main.kmc", [3, 5], json!({ "newName": "GATE" }));
    let edits = &response["result"]["changes"][client.uri("new.csv")];
    assert_eq!(apply(table, edits), "name,de\nGATE,Tür\n");
    let response = client.ask("rename", "main.kmc", [4, 5], json!({ "newName": "AREA" }));
    assert_refused(&response, "save it as UTF-8 first");
}
