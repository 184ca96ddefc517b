//! Recognising SVG, which has no signature, with or without the means to draw it.

/// Comments and declarations of this length may come before the `svg` element.
const PROLOGUE: usize = 64 << 10;

pub(super) fn is_svg(bytes: &[u8]) -> bool {
    // Without its NULs and its byte order mark, UTF-16 reads as ASCII.
    let ascii = bytes
        .iter()
        .take(PROLOGUE)
        .copied()
        .filter(|byte| (1..0x80).contains(byte));
    let mut text = ascii.skip_while(u8::is_ascii_whitespace).peekable();
    if text.peek() != Some(&b'<') {
        return false;
    }
    let text: String = text.map(char::from).collect();
    let mut rest = text.as_str();
    while let Some((_, tag)) = rest.split_once('<') {
        rest = match tag.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_, after)| after),
            None if tag.starts_with(['!', '?']) => tag,
            None => {
                let mut name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/');
                return name.next().and_then(|name| name.rsplit(':').next()) == Some("svg");
            }
        };
    }
    false
}
