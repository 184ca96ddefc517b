//! FXT: a font as text. Undocumented; read as the vendor's own files and output show it.
//!
//! A line that starts with a number opens that code, and rows of `#` and `.` follow. The figures in
//! the comments at the top are often wrong, so only the glyphs count.

use std::collections::BTreeMap;

use super::glyphs::{Font, MAX_GLYPH_SIZE, check_glyph_size};
use crate::error::excerpt;
use crate::{AssetError, Bitmap, Size};

/// A glyph as written.
struct Drawing<'a> {
    code: u8,
    line: usize,
    rows: Vec<&'a str>,
}

pub(super) fn parse(text: &str) -> Result<Font, AssetError> {
    let drawings = drawings(text)?;
    if drawings.is_empty() {
        return Err(AssetError::unsuitable(
            "the file holds no glyphs",
            "an FXT font has a line with each character's code, followed by rows of `#` and `.`",
        ));
    }
    let height = usual_height(&drawings);
    if let Some(odd) = drawings
        .iter()
        .find(|drawing| drawing.rows.len() != height || height == 0)
    {
        let others = if height > 0 {
            format!(", and the others have {height}")
        } else {
            String::new()
        };
        return Err(AssetError::unsuitable(
            format!("glyph {} has {} rows{others}", odd.code, odd.rows.len()),
            "give every glyph the same number of rows of `#` and `.`",
        )
        .on_line(odd.line));
    }
    Font::from_glyphs(drawings.iter().map(|Drawing { code, rows, .. }| {
        let size = Size::new(rows[0].len() as u16, height as u16);
        let is_ink = |x, y| rows[usize::from(y)].as_bytes()[usize::from(x)] == b'#';
        (*code, Bitmap::mono(size, is_ink))
    }))
}

/// The height of most glyphs, so that an error points at the odd one even if it comes first.
fn usual_height(drawings: &[Drawing]) -> usize {
    let mut counts = BTreeMap::new();
    for drawing in drawings {
        *counts.entry(drawing.rows.len()).or_insert(0) += 1;
    }
    let first = drawings.first().map(|drawing| drawing.rows.len());
    let commonest = counts
        .into_iter()
        .max_by_key(|&(height, count)| (height > 0, count, Some(height) == first));
    commonest.map_or(0, |(height, _)| height)
}

fn drawings(text: &str) -> Result<Vec<Drawing<'_>>, AssetError> {
    let mut drawings: Vec<Drawing> = Vec::new();
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        match (content.as_bytes().first(), drawings.last_mut()) {
            (None | Some(b';'), _) => {}
            (Some(b'0'..=b'9'), _) => {
                let code = code_of(content).map_err(|error| error.on_line(line))?;
                if let Some(earlier) = drawings.iter().find(|drawing| drawing.code == code) {
                    return Err(AssetError::unsuitable(
                        format!("code {code} already has a glyph, on line {}", earlier.line),
                        "remove one of the two, or give it another code",
                    )
                    .on_line(line));
                }
                let rows = Vec::new();
                drawings.push(Drawing { code, line, rows });
            }
            // The labels of codes 10 and 13 hold a line end, which strands their closing quote.
            (
                _,
                Some(Drawing {
                    code: 10 | 13,
                    rows,
                    ..
                }),
            ) if content == "'" && rows.is_empty() => {}
            (_, Some(drawing)) => add_row(drawing, content).map_err(|error| error.on_line(line))?,
            (_, None) => {
                return Err(AssetError::unsuitable(
                    format!("expected a character code, found {}", excerpt(content)),
                    "a glyph starts with its code in decimal, as in `65 'A'`, and a comment with `;`",
                ).on_line(line));
            }
        }
    }
    Ok(drawings)
}

fn code_of(content: &str) -> Result<u8, AssetError> {
    let rest = content.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &content[..content.len() - rest.len()];
    let code = digits
        .parse()
        .ok()
        .filter(|_| !(digits == "0" && rest.starts_with(['x', 'X'])));
    code.ok_or_else(|| {
        let word = content.split_whitespace().next().unwrap_or(content);
        AssetError::unsuitable(
            format!("{} is not a character code", excerpt(word)),
            "use a decimal number from 0 to 255",
        )
    })
}

fn add_row<'a>(drawing: &mut Drawing<'a>, content: &'a str) -> Result<(), AssetError> {
    let code = drawing.code;
    let row = content.split(';').next().unwrap_or(content).trim_end();
    if let Some(stray) = row.chars().find(|c| !matches!(c, '#' | '.')) {
        return Err(AssetError::unsuitable(
            format!("a row of glyph {code} holds {stray:?}"),
            "draw with `#` for a dot and `.` for a gap, and nothing else",
        ));
    }
    if let Some(first) = drawing
        .rows
        .first()
        .filter(|first| first.len() != row.len())
    {
        return Err(AssetError::unsuitable(
            format!(
                "this row of glyph {code} is {} dots wide, and its first row {}",
                row.len(),
                first.len()
            ),
            "make all rows of a glyph equally long, filling up with `.`",
        ));
    }
    if drawing.rows.len() == MAX_GLYPH_SIZE.into() {
        return Err(AssetError::unsuitable(
            format!("glyph {code} has more than the limit of {MAX_GLYPH_SIZE} rows"),
            "make the font smaller, or add the code lines that are missing",
        ));
    }
    drawing.rows.push(row);
    check_glyph_size(code, row.len(), drawing.rows.len())
}

impl Font {
    /// The font as FXT text with CR LF line ends; `None` for a colour font.
    pub fn to_fxt(&self) -> Option<String> {
        (!self.is_colour()).then(|| write(self))
    }
}

/// The header has the fields that the vendor's exports have.
fn write(font: &Font) -> String {
    let (kind, width_label) = if font.is_monospaced() {
        ("monospaced", "width")
    } else {
        ("proportional", "max width")
    };
    let field =
        |label: &str, value: &dyn std::fmt::Display| format!("; {label:<12}: {value:>3}\r\n");
    let mut text = [
        field("First Nr", font.codes().start()),
        field("Last  Nr", font.codes().end()),
        field("Typ", &kind),
        field(width_label, &font.max_width()),
        field("height", &font.height()),
    ]
    .concat();
    for (code, glyph) in font.glyphs() {
        text += &format!("\r\n{code:<3} ${code:02X}");
        // Other labels would depend on the file's encoding and the font's code page.
        if code == b' ' || code.is_ascii_graphic() {
            text += &format!("  '{}'", char::from(code));
        }
        text += "\r\n";
        for y in 0..font.height() {
            text.extend(
                (0..glyph.size().width).map(|x| if glyph.is_ink(x, y) { '#' } else { '.' }),
            );
            text += "\r\n";
        }
    }
    text
}
