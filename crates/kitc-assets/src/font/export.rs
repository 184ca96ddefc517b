//! What is written about fonts besides their stored form: tables and file names.

use super::Font;

/// The table of `LogFontWidth`: every glyph's code, character and width, `columns` to a line.
/// Empty for 0 columns.
pub fn width_table(font: &Font, columns: usize) -> String {
    if columns == 0 {
        return String::new();
    }
    let digits = font.max_width().to_string().len().max(2);
    let entries: Vec<String> = font
        .glyphs()
        .map(|(code, glyph)| {
            let shown = if code == b' ' || code.is_ascii_graphic() {
                code.into()
            } else {
                '·'
            };
            format!("{code:>3}:'{shown}'= {:>digits$}", glyph.size().width)
        })
        .collect();
    let lines = entries.chunks(columns).enumerate().map(|(row, entries)| {
        let label = if row == 0 { "width:" } else { "" };
        format!("{label:<7}{}\n", entries.join("  "))
    });
    lines.collect()
}

/// The name, without extension, of the overview of a font from a file: `Font1_4x6_FXT_32-158`.
/// Inferred from the name that the manual gives an animation's overview.
pub fn export_stem(number: &str, file_name: &str, font: &Font) -> String {
    let codes = font.codes();
    format!(
        "Font{number}_{}_{}-{}",
        name_part(file_name),
        codes.start(),
        codes.end()
    )
}

/// The last part of a path or a font's name, with nothing in it that a file system minds.
pub(super) fn name_part(name: &str) -> String {
    const MAX_LENGTH: usize = 60;
    let last = name.rsplit(['/', '\\']).next().unwrap_or(name);
    last.chars()
        .take(MAX_LENGTH)
        .map(|c| {
            if c.is_alphanumeric() || matches!(c, ' ' | '-') {
                c
            } else {
                '_'
            }
        })
        .collect()
}
