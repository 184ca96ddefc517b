//! Reads the text art under `art/`. The build script uses this file too.
//!
//! A line that starts with `=` names some drawings, and the lines below it hold them side by
//! side, one character a pixel. A line that starts with `;` is a comment.

/// The rows of the drawing called `name`.
pub fn drawing<'a>(sheet: &'a str, name: &str) -> Option<Vec<&'a str>> {
    let mut lines = sheet.lines().filter(|line| !line.starts_with(';'));
    let column = lines.find_map(|line| {
        let mut names = line.strip_prefix('=')?.split_whitespace();
        names.position(|candidate| candidate == name)
    })?;
    lines
        .take_while(|line| !line.trim().is_empty() && !line.starts_with('='))
        .map(|line| line.split_whitespace().nth(column))
        .collect()
}
