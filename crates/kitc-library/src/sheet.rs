//! Reads the text art under `art/`. The build script uses this file too.
//!
//! A line that starts with `=` names some drawings, and the lines below it hold them side by
//! side, one character a pixel. A line that starts with `;` is a comment.

/// The rows of the drawing called `name`.
pub fn drawing<'a>(sheet: &'a str, name: &str) -> Option<Vec<&'a str>> {
    let headings = sheet.match_indices('=').map(|(at, _)| sheet.split_at(at));
    let (column, lines) = headings
        .filter(|(before, _)| before.is_empty() || before.ends_with('\n'))
        .find_map(|(_, rest)| {
            let mut lines = rest.lines();
            let mut names = lines.next()?.strip_prefix('=')?.split_ascii_whitespace();
            Some((names.position(|candidate| candidate == name)?, lines))
        })?;
    lines
        .filter(|line| !line.starts_with(';'))
        .take_while(|line| !line.trim().is_empty() && !line.starts_with('='))
        .map(|line| line.split_ascii_whitespace().nth(column))
        .collect()
}
