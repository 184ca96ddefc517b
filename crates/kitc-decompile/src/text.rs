//! Stored bytes as the text of a source line or a message.

use std::fmt::Write;

use kitc_device::quote;

/// The letters of the vendor's standard code table, at their places in its fonts.
pub(crate) const CODE_TABLE: [(char, u8); 8] = [
    ('€', 0x80),
    ('ä', 0x84),
    ('ö', 0x94),
    ('ü', 0x81),
    ('Ä', 0x8E),
    ('Ö', 0x99),
    ('Ü', 0x9A),
    ('ß', 0xE1),
];

/// A text for the display, with the letters of [`CODE_TABLE`] spelt out. One that has other high
/// codes as well is likely in another script, and keeps them all as numbers.
pub(crate) fn spelt(bytes: &[u8]) -> String {
    let letter = |byte| {
        CODE_TABLE
            .iter()
            .find(|entry| entry.1 == byte)
            .map(|entry| entry.0)
    };
    if bytes
        .iter()
        .all(|&byte| byte.is_ascii() || letter(byte).is_some())
    {
        quote_with(bytes, letter)
    } else {
        quote(bytes)
    }
}

/// A title, which stands before any code table and so is in Windows-1252.
pub(crate) fn title(bytes: &[u8]) -> String {
    quote_with(bytes, |byte| (byte >= 0xC0).then_some(byte.into()))
}

fn quote_with(bytes: &[u8], letter: impl Fn(u8) -> Option<char>) -> String {
    if bytes.is_empty() {
        return quote(bytes);
    }
    let shown = |&byte: &u8| match byte {
        b' '..=b'~' if byte != b'"' => Some(char::from(byte)),
        _ => letter(byte),
    };
    let runs = bytes.chunk_by(|a, b| shown(a).is_some() && shown(b).is_some());
    let parts = runs.map(
        |run| match run.iter().map(shown).collect::<Option<String>>() {
            Some(text) => format!("\"{text}\""),
            None => quote(run),
        },
    );
    parts.collect::<Vec<_>>().join(",")
}

/// A title for a terminal or for JSON: control codes become `\x1B`, the rest is Latin-1.
pub fn readable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for character in bytes.iter().copied().map(char::from) {
        if character.is_control() {
            let _ = write!(text, "\\x{:02X}", u32::from(character));
        } else {
            text.push(character);
        }
    }
    text
}

/// `1 image`, `2 images`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
