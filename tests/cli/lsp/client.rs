//! A small editor.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    messages: Receiver<Value>,
    root: String,
    count: i32,
    diagnostics: HashMap<String, Value>,
    pub warnings: Vec<String>,
}

impl Client {
    pub fn start(sandbox: &Sandbox) -> Self {
        Self::with(sandbox, json!({}), Value::Null)
    }

    pub fn with(sandbox: &Sandbox, capabilities: Value, settings: Value) -> Self {
        let mut client = Self::uninitialised(sandbox);
        let params = json!({ "rootUri": client.root, "capabilities": capabilities, "initializationOptions": settings });
        assert_eq!(
            client.request("initialize", params)["result"]["serverInfo"]["name"],
            "kitc"
        );
        client.notify("initialized", json!({}));
        client
    }

    pub fn uninitialised(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command(&["lsp"]);
        command
            .current_dir(sandbox.path(".."))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while read(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let root = sandbox.path("").display().to_string().replace('\\', "/");
        Self {
            server,
            messages,
            root: format!("file:///{}/", root.trim_matches('/')),
            count: 0,
            diagnostics: HashMap::new(),
            warnings: Vec::new(),
        }
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.to_owned()
        } else {
            format!("{}{name}", self.root)
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send(&mut self, body: &[u8]) {
        self.write(
            &[
                format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(),
                body,
            ]
            .concat(),
        );
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(
            json!({ "jsonrpc": "2.0", "method": method, "params": params })
                .to_string()
                .as_bytes(),
        );
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params })
                .to_string()
                .as_bytes(),
        );
        self.wait_for(|message| message["id"] == id)
    }

    /// A request about a position, with any further parameters in `more`.
    pub fn ask(
        &mut self,
        feature: &str,
        name: &str,
        [line, character]: [u32; 2],
        mut more: Value,
    ) -> Value {
        more["textDocument"] = json!({ "uri": self.uri(name) });
        more["position"] = json!({ "line": line, "character": character });
        self.request(&format!("textDocument/{feature}"), more)
    }

    pub fn result(&mut self, feature: &str, name: &str, position: [u32; 2]) -> Value {
        let response = self.ask(feature, name, position, json!({}));
        response
            .get("result")
            .unwrap_or_else(|| panic!("{response}"))
            .clone()
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).unwrap();
            let params = &message["params"];
            if message["method"] == "textDocument/publishDiagnostics" {
                let uri = params["uri"].as_str().unwrap().to_owned();
                self.diagnostics.insert(uri, params["diagnostics"].clone());
            } else if message["method"] == "window/showMessage" {
                self.warnings
                    .push(params["message"].as_str().unwrap().to_owned());
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// The next `kitc/project` for which this holds.
    pub fn status(&mut self, holds: impl Fn(&Value) -> bool) -> Value {
        self.wait_for(|it| it["method"] == "kitc/project" && holds(&it["params"]))["params"].clone()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "kmc", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        self.count += 1;
        let document = json!({ "uri": self.uri(name), "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": self.uri(name) } }),
        );
    }

    /// As they are after all that was sent. The server publishes them before it answers a request.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("$/wait", Value::Null);
        let list = self
            .diagnostics
            .get(&self.uri(name))
            .and_then(Value::as_array);
        list.cloned().unwrap_or_default()
    }

    /// The errors and warnings, as `line:character code`.
    pub fn faults(&mut self, name: &str) -> Vec<String> {
        let faults = self
            .diagnostics(name)
            .into_iter()
            .filter(|it| it["severity"] != 4);
        let describe = |it: Value| format!("{} {}", start(&it), it["code"].as_str().unwrap());
        faults.map(describe).collect()
    }

    /// Waits for the server to end, with its input closed.
    pub fn exit_status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut lines = output.lines().map_while(Result::ok);
    let length = lines
        .next()?
        .strip_prefix("Content-Length: ")
        .unwrap()
        .parse()
        .unwrap();
    assert_eq!(lines.next()?, "");
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

/// `line:character` of something that has a range.
pub fn start(ranged: &Value) -> String {
    let start = &ranged["range"]["start"];
    format!("{}:{}", start["line"], start["character"])
}

pub fn path_of(uri: &Value) -> PathBuf {
    let before = if cfg!(windows) { "file:///" } else { "file://" };
    let path = uri.as_str().unwrap().strip_prefix(before).unwrap();
    percent_decode_str(path)
        .decode_utf8()
        .unwrap()
        .as_ref()
        .into()
}

/// Applies edits as an editor does whose text is UTF-16 with LF or CR LF.
pub fn apply(text: &str, edits: &Value) -> String {
    let mut lines: Vec<Vec<u16>> = text
        .split('\n')
        .map(|it| it.encode_utf16().collect())
        .collect();
    for edit in edits.as_array().unwrap().iter().rev() {
        let number = |end: &str, name: &str| edit["range"][end][name].as_u64().unwrap() as usize;
        let columns = number("start", "character")..number("end", "character");
        lines[number("start", "line")]
            .splice(columns, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&lines.join(&u16::from(b'\n'))).unwrap()
}
