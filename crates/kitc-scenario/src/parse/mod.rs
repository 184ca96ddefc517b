//! Reads a scenario. Users store these files, so a step never changes its meaning.

mod expectations;
mod inputs;
mod values;

use std::path::Path;
use std::time::Duration;

use kitc_compile::{Analysis, Code, Placed, Script, ScriptOutcome, World, did_you_mean};
use kitc_device::Device;
use kitc_syntax::{Line, Span, lines};

use self::values::Values;
use crate::step::{Scenario, Step};

/// Of a scenario's file, in bytes.
pub const MAX_SIZE: usize = 4 << 20;
pub const MAX_WAIT: Duration = Duration::from_secs(3600);
/// The newest that this release reads. A file without a `version` line has the first.
const VERSION: i32 = 1;

/// One kind of step.
struct Form<T> {
    word: &'static str,
    example: &'static str,
    read: fn(&mut Values) -> Option<T>,
}

const fn form<T>(
    word: &'static str,
    example: &'static str,
    read: fn(&mut Values) -> Option<T>,
) -> Form<T> {
    Form {
        word,
        example,
        read,
    }
}

/// Reads the scenario at `path`, whose names are those of `project`.
pub fn parse(
    project: &Analysis,
    device: &'static Device,
    world: &dyn World,
    path: &Path,
    text: &str,
) -> ScriptOutcome<Scenario> {
    Script::read(Some(project), device, world, path, text, |script| {
        let filled = lines(text).map(without_comment);
        let mut filled = filled.filter(|line| !line.text.is_empty()).peekable();
        let is_version = |line: &Line| line.first_word().text.eq_ignore_ascii_case("version");
        if let Some(line) = filled.next_if(is_version) {
            check_version(&mut Values::new(script, line))?;
        }
        if filled.peek().is_none() {
            let hint = "write one step a line, such as `touch \"Start\"`";
            return script.error(Code::Syntax, Span::default(), "there are no steps", hint);
        }
        let mut steps = Vec::new();
        for line in filled {
            let place = script.place(line.span());
            let step = choose(&mut Values::new(script, line), inputs::STEPS, "step");
            steps.extend(step.map(|value: Step| Placed { value, place }));
            if script.is_stopped() {
                break;
            }
        }
        Some(Scenario { steps })
    })
}

fn check_version(values: &mut Values) -> Option<()> {
    values.word();
    values.example = "`version 1`";
    let [version] = &values.exactly()?;
    match values.number(version, 1..=i32::MAX, "a version")? {
        ..=VERSION => Some(()),
        newer => {
            let message =
                format!("this scenario has version {newer}, and this kitc reads up to {VERSION}");
            let hint = "run it with a later release of kitc";
            values
                .script
                .error(Code::Unsupported, version.span, message, hint)
        }
    }
}

/// Reads the form that the next word names.
fn choose<T>(values: &mut Values, forms: &[Form<T>], what: &str) -> Option<T> {
    let word = values.word();
    let is_named = |form: &&Form<T>| form.word.eq_ignore_ascii_case(word.text);
    if let Some(form) = forms.iter().find(is_named) {
        values.example = form.example;
        return (form.read)(values);
    }
    let words: Vec<_> = forms.iter().map(|form| form.word).collect();
    let (span, message) = match word.text {
        "" => (values.line, format!("this line names no {what}")),
        text => (word.span, format!("`{text}` is no {what}")),
    };
    let hint = match values.rest.text.starts_with('#') && word.text.is_empty() {
        true => Some("put `host` before a command".to_owned()),
        false => did_you_mean(word.text, words.iter().copied()),
    };
    let hint = hint.unwrap_or_else(|| format!("the {what}s are {}", words.join(", ")));
    values.script.error(Code::Syntax, span, message, hint)
}

/// Also without the space around it.
fn without_comment(line: Line) -> Line {
    let (line, mut closer) = (line.trimmed(), None);
    let end = line.text.find(|letter| {
        match (closer, letter) {
            (None, ';') => return true,
            (None, '"' | '\'') => closer = Some(letter),
            (Some(quote), _) if quote == letter => closer = None,
            _ => {}
        }
        false
    });
    let text = line.text[..end.unwrap_or(line.text.len())].trim_end();
    Line { text, ..line }
}

/// In whole milliseconds, so that 0.3 is not a hair short of three tenths.
pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let is_in_range = |seconds: &f64| (0.0..=MAX_WAIT.as_secs_f64()).contains(seconds);
    let seconds = text.parse().ok().filter(is_in_range);
    seconds
        .map(|seconds| Duration::from_millis((seconds * 1000.0).round() as u64))
        .ok_or("give 0 to 3600 seconds, such as 0.5")
}
