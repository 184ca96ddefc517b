//! Finding a scenario's text among the codes on a screen.

use kitc_compile::ScriptText;
use kitc_device::Device;
use kitc_sim::{TouchArea, VisibleText, single_spaced};

/// The text may be written as in a command, where `|` starts a line and other marks blink.
pub fn is_visible(text: &ScriptText, screen: &[VisibleText], device: &Device) -> bool {
    let shows = |line: &[u8]| {
        let line = single_spaced(line);
        screen.iter().any(|row| has_words(&row.codes, &line))
    };
    text.encodings.iter().any(|codes| {
        let mut lines = device.text_syntax().lines(codes);
        lines.retain(|line| !line.trim_ascii().is_empty());
        shows(codes) || (!lines.is_empty() && lines.iter().all(|line| shows(line)))
    })
}

pub fn is_label(text: &ScriptText, area: &TouchArea, device: &Device) -> bool {
    let shown = area.shown_label(device);
    text.encodings.iter().any(|codes| {
        let joined = device.text_syntax().lines(codes).join(&b' ');
        !shown.is_empty() && (single_spaced(codes) == shown || single_spaced(&joined) == shown)
    })
}

/// Whether `part` is in `row`, and neither starts nor ends inside a word or a number.
fn has_words(row: &[u8], part: &[u8]) -> bool {
    let code = |at: Option<usize>| at.and_then(|at| row.get(at)).copied().unwrap_or(b' ');
    let is_in_word = |at: usize| match code(Some(at)) {
        b'.' | b',' => [at.checked_sub(1), Some(at + 1)]
            .iter()
            .all(|&beside| code(beside).is_ascii_digit()),
        code => code.is_ascii_alphanumeric(),
    };
    let is_boundary = |at: usize| at == 0 || !is_in_word(at - 1) || !is_in_word(at);
    (0..row.len()).any(|at| {
        !part.is_empty()
            && row[at..].starts_with(part)
            && is_boundary(at)
            && is_boundary(at + part.len())
    })
}

#[cfg(test)]
mod tests {
    use super::has_words;

    #[test]
    fn only_whole_words_and_numbers_are_found() {
        let row = b"Only 21.5 C, hot.";
        for part in ["Only", "21.5", "21.5 C", "C,", "hot", "hot."] {
            assert!(has_words(row, part.as_bytes()), "{part}");
        }
        for part in ["On", "21", "5", "1.5", "ot", ""] {
            assert!(!has_words(row, part.as_bytes()), "{part}");
        }
    }
}
