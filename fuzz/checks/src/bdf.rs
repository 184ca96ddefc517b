//! A BDF font. It has the properties of every font source.

use kitc_assets::font::Font;

use crate::{fixtures, fxt};

/// The first line is given, so that no input is taken for FXT.
pub fn check(input: &[u8]) {
    fxt::check(&[b"STARTFONT 2.1\n", input].concat());
}

pub fn seeds() -> Vec<Vec<u8>> {
    let headers = [
        "FONTBOUNDINGBOX 8 12 0 -2\n",
        "SIZE 12 75 75 1\nFONT_ASCENT 9\nFONT_DESCENT 2\nDWIDTH 4 0\nCHARSET_REGISTRY \"ISO10646\"\n",
    ];
    let written = |font: &Font| headers.map(|header| format!("{header}{}ENDFONT\n", glyphs(font)));
    let fonts = fixtures::small_fonts();
    fonts.iter().flat_map(written).map(Vec::from).collect()
}

fn glyphs(font: &Font) -> String {
    let mut text = String::new();
    for (code, glyph) in font.glyphs() {
        let (width, height) = (glyph.size().width, glyph.size().height);
        text += &format!(
            "STARTCHAR g\nENCODING {code}\nDWIDTH {width} 0\nBBX {width} {height} 0 -2\nBITMAP\n"
        );
        for row in glyph.pixels.rows() {
            for dots in row.chunks(8) {
                let bits = dots.iter().fold(0, |bits, dot| bits << 1 | dot);
                text += &format!("{:02X}", bits << (8 - dots.len()));
            }
            text += "\n";
        }
        text += "ENDCHAR\n";
    }
    text
}
