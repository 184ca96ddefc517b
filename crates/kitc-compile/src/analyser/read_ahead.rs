//! Parses a long file on other threads, a little ahead of the analysis.

use kitc_device::Device;
use kitc_syntax::{Line, Tree, lines};

use crate::diagnostic::Checked;
use crate::{limits, parallel};

/// A thread parses about this many bytes of text at a time.
const PART_LENGTH: usize = 4096;
/// So many parts are parsed ahead. Their trees fit a processor's cache.
const PARTS: usize = 8;

pub(super) fn is_too_long(line: Line) -> bool {
    line.text.trim_end().len() > limits::LINE_LENGTH
}

/// Visits each line that holds a statement, without its indentation, until `visit` fails.
/// A line comes with its tree if the file is long and the display is known.
pub(super) fn statements(
    text: &str,
    device: Option<&'static Device>,
    mut visit: impl FnMut(Line, Option<&Tree>) -> Checked<()>,
) -> Checked<()> {
    let Some(device) = device.filter(|_| text.len() > PARTS * PART_LENGTH) else {
        return lines_with_statements(text, 0).try_for_each(|line| visit(line, None));
    };
    let [mut current, mut next]: [[Part; PARTS]; 2] = Default::default();
    let mut start = 0;
    loop {
        for part in &mut next {
            (part.text, part.start) = (first_part(&text[start..]), start);
            start += part.text.len();
        }
        let mut parsed = current.iter().flat_map(|part| &part.lines);
        let visit_all = || parsed.try_for_each(|(line, tree)| visit(*line, tree.as_ref()));
        parallel::share(&mut next, |part| part.parse(device), visit_all)?;
        if next[0].text.is_empty() {
            return Ok(());
        }
        std::mem::swap(&mut current, &mut next);
    }
}

/// `start` is the place of `text` in its file.
fn lines_with_statements(text: &str, start: usize) -> impl Iterator<Item = Line<'_>> {
    lines(text)
        .map(move |line| {
            Line {
                start: start + line.start,
                ..line
            }
            .trimmed()
        })
        .filter(|line| !line.text.is_empty() && !line.text.starts_with(';'))
}

/// The text up to the first line end after [`PART_LENGTH`] bytes.
fn first_part(text: &str) -> &str {
    let mut after = text.bytes().skip(PART_LENGTH);
    let end = after.position(|byte| matches!(byte, b'\n' | b'\r'));
    end.map_or(text, |end| &text[..=PART_LENGTH + end])
}

/// Some whole lines of a file.
#[derive(Default)]
struct Part<'s> {
    text: &'s str,
    start: usize,
    lines: Vec<(Line<'s>, Option<Tree<'s>>)>,
}

impl Part<'_> {
    fn parse(&mut self, device: &Device) {
        self.lines.clear();
        for line in lines_with_statements(self.text, self.start) {
            let parse = || line.parse(|rest| device.count_letters(rest));
            self.lines.push((line, (!is_too_long(line)).then(parse)));
        }
    }
}
