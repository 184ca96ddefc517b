// Helpers outside `#[test]` functions unwrap too.
#![allow(clippy::unwrap_used)]

mod catalogue;
mod exports;
mod measure;
mod properties;
mod sfnt;
mod sources;
mod stored;
mod text_font;
mod winfont;

use kitc_assets::AssetError;
use kitc_assets::font::{Font, FontFile};

fn parse(text: &str) -> Result<Font, AssetError> {
    FontFile::Text(text).read()
}

/// A glyph's rows of `#` and `.`, separated by spaces.
fn drawing(font: &Font, code: u8) -> String {
    let rows = font.glyph(code).unwrap().pixels.rows();
    let rows: Vec<String> = rows
        .map(|row| {
            row.iter()
                .map(|&dot| if dot == 1 { '#' } else { '.' })
                .collect()
        })
        .collect();
    rows.join(" ")
}

fn width(font: &Font, code: u8) -> u16 {
    font.glyph(code).unwrap().size().width
}
