//! Checks one expectation, and puts a mismatch into words.

use kitc_compile::{Code, ScriptText};
use kitc_device::Response;

use crate::run::Playback;
use crate::step::{Expectation, Pin};
use crate::text::is_visible;

/// Why a step has failed.
#[derive(Debug)]
pub struct Mismatch {
    pub message: String,
    pub hints: Vec<String>,
}

impl Mismatch {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            hints: Vec::new(),
        }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }
}

/// The first few, since a screen or a wait can give hundreds.
pub fn list(items: &[String], if_none: &str) -> String {
    const MOST: usize = 12;
    match items.len() {
        0 => if_none.to_owned(),
        1..=MOST => items.join(", "),
        count => format!("{} and {} more", items[..MOST].join(", "), count - MOST),
    }
}

fn equal(what: &str, expected: String, actual: String) -> Result<(), Mismatch> {
    if expected == actual {
        return Ok(());
    }
    let message = format!("expected {what} to be {expected}, but it is {actual}");
    Err(Mismatch::new(message))
}

impl Playback<'_> {
    pub(crate) fn check(&mut self, expectation: &Expectation) -> Result<(), Mismatch> {
        let outputs = self.machine.outputs();
        match expectation {
            Expectation::Response(line) if self.responses.take_line(line) => Ok(()),
            Expectation::Response(line) => Err(self.not_sent(line)),
            Expectation::Bytes(bytes) if self.responses.take_bytes(bytes) => Ok(()),
            Expectation::Bytes(bytes) => {
                Err(self.not_sent(&Response::Bytes(bytes.clone()).to_string()))
            }
            Expectation::Nothing => self.check_nothing(),
            Expectation::Text(text) => self.check_text(text, true),
            Expectation::NoText(text) => self.check_text(text, false),
            Expectation::Screen(name) => (self.check_screen)(name, &self.machine.upright_screen()),
            &Expectation::Outputs(levels) => {
                let [expected, actual] = [levels, outputs.port].map(|port| format!("%{port:08b}"));
                equal("the output port", expected, actual)
            }
            &Expectation::Output(Pin { number, is_high }) => {
                let levels = [is_high.into(), outputs.port >> (number - 1) & 1];
                let [expected, actual] = levels.map(|level| level.to_string());
                equal(&format!("output {number}"), expected, actual)
            }
            &Expectation::Buzzer(is_on) => {
                let word = |is_on| if is_on { "on" } else { "off" }.to_owned();
                equal("the buzzer", word(is_on), word(outputs.buzzer))
            }
            &Expectation::Backlight(percent) => {
                let words = |percent| format!("at {percent} %");
                equal("the backlight", words(percent), words(outputs.backlight))
            }
            Expectation::Warning(code) => self.check_warning(*code),
        }
    }

    fn not_sent(&self, line: &str) -> Mismatch {
        let sent = list(&self.responses.others(), "nothing");
        let mismatch = Mismatch::new(format!("expected `{line}`, but the display sent {sent}"));
        if self.responses.has_other(line) {
            mismatch.hint("it came before the response that is expected above; swap the two lines")
        } else if self.earlier_responses.has_other(line) {
            mismatch.hint("an earlier step sent it; expect it there, before the next input or wait")
        } else if self.responses.is_incomplete {
            mismatch.hint(INCOMPLETE)
        } else {
            mismatch
        }
    }

    fn check_nothing(&self) -> Result<(), Mismatch> {
        let sent = match &self.responses.others()[..] {
            [] if self.responses.is_incomplete => return Err(Mismatch::new(INCOMPLETE)),
            [] => return Ok(()),
            others => list(others, ""),
        };
        let message = format!("expected nothing, but the display sent {sent}");
        Err(Mismatch::new(message))
    }

    fn check_text(&self, text: &ScriptText, is_wanted: bool) -> Result<(), Mismatch> {
        let rows = self.machine.visible_texts();
        if is_visible(text, &rows, self.machine.device()) == is_wanted {
            return Ok(());
        }
        let quote = |row: &kitc_sim::VisibleText| self.runner.analysis.quote(&row.codes, row.font);
        let shown = list(&Vec::from_iter(rows.iter().map(quote)), "no text");
        Err(Mismatch::new(format!(
            "expected {} text \"{}\", but the screen shows {shown}",
            if is_wanted { "the" } else { "no" },
            text.written
        )))
    }

    fn check_warning(&mut self, code: Code) -> Result<(), Mismatch> {
        let recent = self.warnings[self.earlier_warnings..].iter();
        let recent = Vec::from_iter(recent.map(|warning| warning.value.code()));
        let Some(index) = recent.iter().position(|own| *own == code) else {
            let given = list(&Vec::from_iter(recent.iter().map(Code::to_string)), "none");
            let message = format!("expected the warning {code}, but the simulator gave {given}");
            return Err(Mismatch::new(message));
        };
        self.warnings.remove(self.earlier_warnings + index);
        Ok(())
    }
}

const INCOMPLETE: &str = "the display did more at once than a scenario can follow";
