//! The language server, while someone types.

use std::fs;
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::examples::{EXAMPLES, source};
use crate::harness::{Bench, Result, Timed, kitc, medians};
use crate::rivals::write_instruments;

const KEYSTROKE_GOAL: Duration = Duration::from_millis(10);
const SHARE_OF_BUILD: f64 = 0.2;
const EDITS: u32 = 10_000;
/// The allocator has settled after this many.
const FIRST_EDITS: u32 = 1_000;
const GROWTH_GOAL: f64 = 1.1;

/// A server with one open file, at whose end a macro is typed again and again.
struct Typist {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    text: String,
    keystrokes: u32,
}

impl Typist {
    fn open(source: &Path) -> Result<Self> {
        let mut command = kitc("lsp");
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let path = std::path::absolute(source)?
            .to_string_lossy()
            .replace('\\', "/");
        let path = utf8_percent_encode(path.trim_start_matches('/'), NON_ALPHANUMERIC);
        let mut typist = Self {
            output: BufReader::new(server.stdout.take().ok_or("the server has no output")?),
            server,
            uri: format!("file:///{}", path.to_string().replace("%2F", "/")),
            text: fs::read_to_string(source)?,
            keystrokes: 0,
        };
        typist.send(Request::new(0.into(), "initialize".into(), json!({})))?;
        let document =
            json!({ "uri": typist.uri, "languageId": "kmc", "version": 0, "text": typist.text });
        typist.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
        let status = typist.wait_for(|params| params.get("used").is_some())?;
        if status["used"].is_null() {
            return Err(format!("{} has errors in the server", source.display()).into());
        }
        Ok(typist)
    }

    fn send(&mut self, message: impl Into<Message>) -> Result<()> {
        let input = self
            .server
            .stdin
            .as_mut()
            .ok_or("the server has no input")?;
        Ok(message.into().write(input)?)
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(Notification::new(method.into(), params))
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            match Message::read(&mut self.output)?.ok_or("the server has ended")? {
                Message::Notification(one) if is_wanted(&one.params) => return Ok(one.params),
                _ => {}
            }
        }
    }

    /// Without the pages of the program, whose eviction could hide growth. Only Linux tells this.
    fn resident_megabytes(&self) -> Option<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        let line = status
            .lines()
            .find_map(|line| line.strip_prefix("RssAnon:"))?;
        Some(line.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
    }
}

/// From sending one more character until the diagnostics of that version are read.
impl Timed for Typist {
    fn time(&mut self) -> Result<Duration> {
        self.keystrokes += 1;
        // Each round has new names, so that whatever the server keeps of them would add up.
        let (version, round) = (self.keystrokes, self.keystrokes / 64);
        let lines = format!(
            "Macro: 200\n#DL\nN{round:03} = 5\n#MN N{round:03}\nInclude <folder{round:03}/more.kmi>\n"
        );
        let typed = &lines[..lines.len().min(version as usize % 64)];
        let params = json!({
            "textDocument": { "uri": self.uri, "version": version },
            "contentChanges": [{ "text": format!("{}\n{typed}", self.text) }],
        });
        let start = Instant::now();
        self.notify("textDocument/didChange", params)?;
        self.wait_for(|params| params["version"] == version)?;
        Ok(start.elapsed())
    }
}

impl Drop for Typist {
    /// Waiting closes the input, and that ends the server.
    fn drop(&mut self) {
        let _ = self.server.wait();
    }
}

pub fn keystroke(bench: &mut Bench) -> Result<()> {
    for example in EXAMPLES {
        let [time] = medians([&mut Typist::open(&source(example))?])?;
        let figures = format!("{example}: {time:.1?}; the goal is under {KEYSTROKE_GOAL:?}");
        bench.judge(time < KEYSTROKE_GOAL, figures);
    }
    let source = write_instruments(bench)?;
    let [cold] = medians([&mut bench.build(&source)])?;
    let [time] = medians([&mut Typist::open(&source)?])?;
    let share = time.div_duration_f64(cold);
    let figures = format!(
        "three instruments: {time:.1?}, {share:.2} of a build of {cold:.1?}; the goal is under {SHARE_OF_BUILD}"
    );
    bench.judge(share < SHARE_OF_BUILD, figures);
    Ok(())
}

pub fn edits(bench: &mut Bench) -> Result<()> {
    let mut typist = Typist::open(&source("ediptft43/heating.kmc"))?;
    let mut sizes = Vec::new();
    for count in [FIRST_EDITS, EDITS - FIRST_EDITS] {
        for _ in 0..count {
            typist.time()?;
        }
        let Some(size) = typist.resident_megabytes() else {
            bench.skip("measuring the server's memory needs Linux");
            return Ok(());
        };
        sizes.push(size);
    }
    let (early, late) = (sizes[0], sizes[1]);
    let figures = format!(
        "{early:.1} MB after {FIRST_EDITS} edits, {late:.1} MB after {EDITS}; the goal is at most {GROWTH_GOAL} times as much"
    );
    bench.judge(late <= early * GROWTH_GOAL, figures);
    Ok(())
}
