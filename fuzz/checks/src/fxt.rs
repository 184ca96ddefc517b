//! A font source, from the file's bytes to both stored formats and back.

use kitc_assets::Rle;
use kitc_assets::font::{Font, FontFile, FontFormat};

use crate::fixtures;

/// Larger fonts are only read, since the round trips would slow the search.
const MOST_DOTS: usize = 20_000;

pub fn check(input: &[u8]) {
    let Ok(decoded) = kitc_syntax::decode(input) else {
        return;
    };
    let text = kitc_syntax::normalise(&decoded.text);
    match FontFile::Text(&text).read() {
        Ok(font) => assert_round_trips(&font),
        Err(error) => {
            assert!(!error.cause.is_empty() && !error.remedy.is_empty());
            let lines = 1..=text.lines().count();
            assert!(error.line.is_none_or(|line| lines.contains(&line)));
        }
    }
}

fn assert_round_trips(font: &Font) {
    let dots: usize = font.glyphs().map(|(_, glyph)| glyph.size().area()).sum();
    if dots > MOST_DOTS {
        return;
    }
    let text = font.to_fxt().unwrap();
    assert_eq!(FontFile::Text(&text).read().as_ref(), Ok(font));
    for format in [FontFormat::Fh7, FontFormat::G16] {
        match font.encode(format, Rle::Auto) {
            Ok(stored) => {
                assert_eq!(Font::decode(&stored).as_ref(), Ok(font));
                assert_eq!(format.measure(&stored), Ok(stored.len()));
            }
            Err(error) => assert_eq!(format, FontFormat::Fh7, "{error}"),
        }
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let small = fixtures::small_fonts().into_iter();
    let small = small.map(|font| font.to_fxt().unwrap().into_bytes());
    small.chain(fixtures::font_sources()).collect()
}
