//! Stored strings within a text (documented).

/// More than any screen shows. Strings multiply, so a short text can ask for any length.
pub const MAX_TEXT: usize = 20_000;

/// What stands before the string code, and the string numbers after it. Code 0 is none.
#[inline]
pub fn split_at_string_code(text: &[u8], code: u8) -> (&[u8], &[u8]) {
    let find = || text.iter().position(|&byte| byte == code);
    match (code != 0).then(find).flatten() {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, &[]),
    }
}

/// The text with the strings that it names in place, but for those that are not stored. No string
/// is added once the text is longer than [`MAX_TEXT`].
pub fn expand_strings<S: AsRef<[u8]>>(
    text: &[u8],
    code: u8,
    mut stored: impl FnMut(u8) -> Option<S>,
) -> Vec<u8> {
    let (plain, numbers) = split_at_string_code(text, code);
    let mut expanded = plain.to_vec();
    for string in numbers.iter().filter_map(|&number| stored(number)) {
        if expanded.len() <= MAX_TEXT {
            expanded.extend(string.as_ref());
        }
    }
    expanded
}
