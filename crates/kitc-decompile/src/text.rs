//! Stored bytes as the text of a source line or a message.

use std::fmt::Write;

use kitc_device::{quote, quote_with};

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

/// Quotes a text for the display, with the letters of [`CODE_TABLE`] as letters. A text that also has
/// other codes above 127 is probably in another script, so all of those stay numbers.
pub(crate) fn quote_text(bytes: &[u8]) -> String {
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

/// Quotes a title, which stands before any code table and so is in Windows-1252.
pub(crate) fn quote_title(bytes: &[u8]) -> String {
    quote_with(bytes, |byte| (byte >= 0xC0).then_some(byte.into()))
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
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
