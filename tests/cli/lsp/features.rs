//! The features in the protocol's form, for clients that can do much and little.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::DISPLAY;
use super::client::{Client, apply, path_of, start};
use crate::sandbox::Sandbox;

fn like_vs_code(sandbox: &Sandbox) -> Client {
    let capabilities = json!({
        "general": { "markdown": { "parser": "marked" } },
        "textDocument": {
            "completion": { "completionItem": { "snippetSupport": true, "labelDetailsSupport": true } },
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        },
    });
    Client::with(sandbox, capabilities, Value::Null)
}

fn line_range(line: u32) -> Value {
    let at = |character| json!({ "line": line, "character": character });
    json!({ "start": at(0), "end": at(0) })
}

#[test]
fn only_a_client_with_snippets_gets_placeholders() {
    let sandbox = Sandbox::new();
    for (mut client, expected) in [
        (like_vs_code(&sandbox), "#ZL ${1:x},${2:y}, \"${3:text}\""),
        (Client::start(&sandbox), "#ZL "),
    ] {
        client.open("a.kmc", &format!("{DISPLAY}  #zl"));
        let item = &client.result("completion", "a.kmc", [3, 5])["items"][0];
        assert_eq!(item["textEdit"]["newText"], expected);
        let shown = format!("{} {}", item["label"], item["labelDetails"]["description"]);
        assert_eq!(shown.matches("starts at x").count(), 1, "{shown}");
        assert_eq!(start(&item["textEdit"]), "3:2");
        assert!(item["filterText"].as_str().unwrap().starts_with("#zl"));
    }
}

#[test]
fn a_picture_is_an_image_or_braille() {
    let sandbox = Sandbox::copy_of("examples/edip240");
    let hover = |mut client: Client| {
        client.open(
            "a.kmc",
            &format!("{DISPLAY}Picture: 1, <pictures/tank.png>"),
        );
        let hover = client.result("hover", "a.kmc", [3, 15]);
        hover["contents"]["value"].as_str().unwrap().to_owned()
    };
    let markdown = hover(like_vs_code(&sandbox));
    let encoded = markdown
        .split_once("base64,")
        .unwrap()
        .1
        .trim_end_matches(')');
    let shown = image::load_from_memory(&BASE64_STANDARD.decode(encoded).unwrap())
        .unwrap()
        .to_luma8();
    let drawn = image::open(sandbox.path("pictures/tank.png"))
        .unwrap()
        .to_luma8();
    let zoom = shown.width() / drawn.width();
    for (x, y, pixel) in drawn.enumerate_pixels() {
        assert_eq!(shown.get_pixel(x * zoom, y * zoom)[0] < 128, pixel[0] < 128);
    }
    let plain = hover(Client::start(&sandbox));
    assert!(plain.starts_with(&format!(
        "picture 1: {}×{} pixels",
        drawn.width(),
        drawn.height()
    )));
    assert!(plain.contains(|c| ('\u{2801}'..='\u{28FF}').contains(&c)));
}

#[test]
fn a_users_text_stays_text_in_a_hover() {
    let sandbox = Sandbox::new();
    let mut client = like_vs_code(&sandbox);
    client.open("a.kmc", &format!("{DISPLAY}!T! = 10, \"``` ![a](b)\""));
    let hover = client.result("hover", "a.kmc", [3, 1]);
    assert_eq!(
        hover["contents"]["value"],
        "````kmc\n!T! = \"·``` ![a](b)\"\n````"
    );
}

#[test]
fn a_hint_is_in_the_message_and_is_a_quick_fix() {
    let sandbox = Sandbox::new();
    let (mut client, text) = (
        Client::start(&sandbox),
        format!("{DISPLAY}LEFT = 1\n#GP 0,LEFFT"),
    );
    client.open("a.kmc", &text);
    let message = "the constant `LEFFT` has no value here\nhelp: did you mean `LEFT`?";
    assert_eq!(client.diagnostics("a.kmc")[0]["message"], message);
    let params = json!({ "range": line_range(4), "context": { "diagnostics": [] } });
    let action = client.ask("codeAction", "a.kmc", [0, 0], params)["result"][0].clone();
    assert_eq!(action["title"], "Write `LEFT`");
    assert!(apply(&text, &action["edit"]["changes"][client.uri("a.kmc")]).ends_with("0,LEFT"));
}

#[test]
fn the_features_of_a_whole_file() {
    let sandbox = Sandbox::new();
    sandbox.write("my part.kmi", "");
    let mut client = like_vs_code(&sandbox);
    let text = "eDIPTFT43-A \"t\"\nInclude <my part.kmi>\nMacro: 1\n#FP 17,255,0,51\n#GD 0,";
    client.open("a.kmc", text);
    let mut result = |feature| client.result(feature, "a.kmc", [4, 6]);
    assert_eq!(
        path_of(&result("documentLink")[0]["target"]),
        sandbox.path("my part.kmi")
    );
    assert_eq!(
        result("foldingRange"),
        json!([{ "startLine": 2, "endLine": 4 }])
    );
    assert_eq!(
        result("documentSymbol")[0]["selectionRange"]["end"]["character"],
        8
    );
    let help = result("signatureHelp");
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(
        help["signatures"][0]["parameters"][1]["label"],
        json!([7, 9])
    );

    let swatch = result("documentColor")[0].clone();
    assert_eq!(start(&swatch), "3:7");
    assert_eq!(
        client.ask("colorPresentation", "a.kmc", [0, 0], swatch)["result"][0]["label"],
        "255, 0, 51"
    );
    let hints = client.ask(
        "inlayHint",
        "a.kmc",
        [0, 0],
        json!({ "range": line_range(4) }),
    );
    assert_eq!(hints["result"][0]["label"], "x1:");
}

#[test]
fn formatting_gives_what_kitc_fmt_gives() {
    let sandbox = Sandbox::new();
    let text = "eDIP240-7   \"t\"\r\nMacro:1\r\n#ZL0 ,0,\"Tür 😀\";a\r\n\t#DL ; b  \r\n#GD (\r\n";
    sandbox
        .write("a.kmc", text)
        .kitc(&["fmt", "a.kmc"])
        .succeeds();
    assert_ne!(sandbox.text("a.kmc"), text);
    let mut client = Client::start(&sandbox);
    client.open("a.kmc", text);
    assert_eq!(
        apply(text, &client.result("formatting", "a.kmc", [0, 0])),
        sandbox.text("a.kmc")
    );
}
