//! Parses a long file on a second thread, a little ahead of the analysis.

use kitc_device::Device;
use kitc_syntax::{Line, Tree, lines};

use crate::diagnostic::Checked;
use crate::limits;

/// The bytes of text that are parsed at a time. Their trees fit a processor's cache.
const BATCH: usize = 16 * 1024;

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
    let mut lines = lines(text)
        .map(Line::trimmed)
        .filter(|line| !line.text.is_empty() && !line.text.starts_with(';'));
    let Some(device) = device.filter(|_| text.len() > 2 * BATCH) else {
        return lines.try_for_each(|line| visit(line, None));
    };
    let (mut current, mut next) = (Vec::new(), Vec::new());
    loop {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| parse_batch(&mut lines, device, &mut next));
            current
                .iter()
                .try_for_each(|(line, tree): &Parsed| visit(*line, tree.as_ref()))
        })?;
        if next.is_empty() {
            return Ok(());
        }
        std::mem::swap(&mut current, &mut next);
    }
}

type Parsed<'s> = (Line<'s>, Option<Tree<'s>>);

fn parse_batch<'s>(
    lines: impl Iterator<Item = Line<'s>>,
    device: &Device,
    batch: &mut Vec<Parsed<'s>>,
) {
    batch.clear();
    let mut length = 0;
    for line in lines {
        let parse = || line.parse(|rest| Some(device.command_at(rest)?.letters.len()));
        batch.push((line, (!is_too_long(line)).then(parse)));
        length += line.text.len();
        if length >= BATCH {
            return;
        }
    }
}
