//! BDF, the X Window System's bitmap fonts (Adobe's Glyph Bitmap Distribution Format 2.1 and 2.2).
//!
//! Glyphs keep their codes, and those above 255 are left out. A Unicode font is laid out as
//! Windows-1252, which is what text without a code table is stored in.

use std::collections::BTreeMap;

use super::cell::{self, Pitch};
use super::charset::decode_byte;
use super::ink::{Bounds, Ink, PlacedGlyph};
use super::{Font, MAX_GLYPH_SIZE};
use crate::AssetError;
use crate::error::excerpt;

const REPAIR: &str = "correct the line, or export the font again";

/// A line: its number, its first word and the rest.
#[derive(Clone, Copy)]
struct BdfLine<'a> {
    number: usize,
    keyword: &'a str,
    values: &'a str,
}

fn lines(text: &str) -> impl Iterator<Item = BdfLine<'_>> {
    (1..)
        .zip(text.lines().map(str::trim))
        .map(|(number, content)| {
            let (keyword, values) = content
                .split_once(char::is_whitespace)
                .unwrap_or((content, ""));
            BdfLine {
                number,
                keyword,
                values,
            }
        })
        .filter(|line| !matches!(line.keyword, "" | "COMMENT"))
}

impl BdfLine<'_> {
    fn error(self, cause: impl Into<String>) -> AssetError {
        AssetError::unsuitable(cause, REPAIR).on_line(self.number)
    }

    fn numbers<const N: usize>(self) -> Result<[i32; N], AssetError> {
        let mut words = self.values.split_whitespace();
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = words
                .next()
                .and_then(|word| word.parse().ok())
                .ok_or_else(|| {
                    let wanted = if N == 1 {
                        "a whole number".to_owned()
                    } else {
                        format!("{N} whole numbers")
                    };
                    self.error(format!("{} needs {wanted}", self.keyword))
                })?;
        }
        Ok(numbers)
    }

    /// Numbers that are distances in dots.
    fn distances<const N: usize>(self) -> Result<[i32; N], AssetError> {
        let numbers = self.numbers()?;
        match numbers
            .iter()
            .find(|n| n.unsigned_abs() > MAX_GLYPH_SIZE.into())
        {
            Some(far) => Err(AssetError::unsuitable(
                format!(
                    "{} has a distance of {far} dots, and the limit is {MAX_GLYPH_SIZE}",
                    self.keyword
                ),
                "use a smaller font",
            )
            .on_line(self.number)),
            None => Ok(numbers),
        }
    }

    fn bounds(self) -> Result<Bounds, AssetError> {
        let [width, height, left, bottom] = self.distances()?;
        match (u16::try_from(width), u16::try_from(height)) {
            (Ok(width), Ok(height)) => Ok(Bounds::sized(left, bottom, width, height)),
            _ => Err(self.error(format!("{} has a negative size", self.keyword))),
        }
    }
}

pub(super) fn matches(text: &str) -> bool {
    lines(text)
        .next()
        .is_some_and(|line| line.keyword == "STARTFONT")
}

/// What the lines before the glyphs say.
#[derive(Default)]
struct Header {
    bounding_box: Bounds,
    ascent: Option<i32>,
    descent: Option<i32>,
    advance: Option<i32>,
    /// The code for each code point, in a Unicode font.
    unicode: Option<BTreeMap<i32, u8>>,
}

pub(super) fn parse(text: &str) -> Result<Font, AssetError> {
    let mut header = Header::default();
    let mut glyphs = BTreeMap::new();
    let mut lines = lines(text);
    loop {
        let line = lines
            .next()
            .ok_or_else(|| cut_short(text.lines().count(), "ENDFONT"))?;
        match line.keyword {
            "FONTBOUNDINGBOX" => header.bounding_box = line.bounds()?,
            "FONT_ASCENT" => header.ascent = Some(line.distances::<1>()?[0]),
            "FONT_DESCENT" => header.descent = Some(line.distances::<1>()?[0]),
            "DWIDTH" => header.advance = Some(line.distances::<1>()?[0]),
            "SIZE" if line.numbers().is_ok_and(|[_, _, _, bits]| bits != 1) => {
                return Err(AssetError::unsuitable(
                    "this BDF font has shades of grey",
                    "export it with one bit per dot",
                )
                .on_line(line.number));
            }
            "CHARSET_REGISTRY" if line.values.to_ascii_uppercase().contains("ISO10646") => {
                header.unicode.get_or_insert_with(windows_1252_codes);
            }
            "STARTCHAR" => {
                if let Some((code, glyph)) = glyph(line, &mut lines, &header)? {
                    if glyphs.contains_key(&code) {
                        return Err(line.error(format!("code {code} already has a glyph")));
                    }
                    glyphs.insert(code, glyph);
                }
            }
            "ENDFONT" => return assemble(&header, &glyphs),
            _ => {}
        }
    }
}

fn windows_1252_codes() -> BTreeMap<i32, u8> {
    (0..=255)
        .filter_map(|code| Some((decode_byte(encoding_rs::WINDOWS_1252, code)? as i32, code)))
        .collect()
}

fn cut_short(line: usize, missing: &str) -> AssetError {
    AssetError::unsuitable(
        format!("the BDF font ends without {missing}"),
        "the file is cut short; get a complete copy",
    )
    .on_line(line)
}

/// Reads a glyph up to its `ENDCHAR`. `None` if it has no code that a display can use.
fn glyph<'a>(
    start: BdfLine<'a>,
    lines: &mut impl Iterator<Item = BdfLine<'a>>,
    header: &Header,
) -> Result<Option<(u8, PlacedGlyph)>, AssetError> {
    let mut next = || {
        lines
            .next()
            .ok_or_else(|| cut_short(start.number, "this glyph's ENDCHAR"))
    };
    let (mut encoding, mut bounds, mut advance) = (None, None, header.advance);
    loop {
        let line = next()?;
        match line.keyword {
            "ENCODING" => encoding = Some(line.numbers::<1>()?[0]),
            "DWIDTH" => advance = Some(line.distances::<1>()?[0]),
            "BBX" => bounds = Some(line.bounds()?),
            "BITMAP" => break,
            "ENDCHAR" | "STARTCHAR" => return Err(start.error("this glyph has no BITMAP")),
            _ => {}
        }
    }
    let encoding = encoding.ok_or_else(|| start.error("this glyph has no ENCODING"))?;
    let bounds = bounds.ok_or_else(|| start.error("this glyph has no BBX"))?;
    let code = match &header.unicode {
        Some(codes) => codes.get(&encoding).copied(),
        None => u8::try_from(encoding).ok(),
    };

    let stride = (bounds.width() as usize).div_ceil(8);
    let mut bits = Vec::new();
    let mut rows = 0;
    loop {
        let line = next()?;
        if line.keyword == "ENDCHAR" {
            break;
        }
        rows += 1;
        if rows > bounds.height() {
            return Err(line.error(format!(
                "expected ENDCHAR after the {} rows that BBX announces",
                bounds.height()
            )));
        }
        read_row(line, stride, &mut bits)?;
    }
    if rows < bounds.height() && stride > 0 {
        return Err(start.error(format!(
            "this glyph has {rows} rows, and its BBX announces {}",
            bounds.height()
        )));
    }
    Ok(code.map(|code| {
        let ink = Ink::from_bits(bounds, &bits, stride * 8);
        let advance = advance.unwrap_or(bounds.right).max(0);
        (code, PlacedGlyph { ink, advance })
    }))
}

/// Some writers pad rows to more bytes than they need.
fn read_row(line: BdfLine, stride: usize, bits: &mut Vec<u8>) -> Result<(), AssetError> {
    let digits = line.keyword;
    if digits.len() < 2 * stride
        || !line.values.is_empty()
        || !digits.bytes().all(|b| b.is_ascii_hexdigit())
    {
        return Err(line.error(format!(
            "expected a row of {} hexadecimal digits, found {}",
            2 * stride,
            excerpt(digits)
        )));
    }
    bits.extend((0..stride).filter_map(|i| u8::from_str_radix(&digits[2 * i..][..2], 16).ok()));
    Ok(())
}

fn assemble(header: &Header, glyphs: &BTreeMap<u8, PlacedGlyph>) -> Result<Font, AssetError> {
    let Some(first) = glyphs.values().next() else {
        return Err(AssetError::unsuitable(
            "the BDF font has no glyph with a code from 0 to 255",
            "renumber the glyphs that you need with a font editor",
        ));
    };
    let ascent = header.ascent.unwrap_or(header.bounding_box.top);
    let bottom = header
        .descent
        .map_or(header.bounding_box.bottom, |descent| -descent);
    let line_box = Bounds::sized(0, bottom, 0, (ascent - bottom).max(0) as u16);
    let cell = line_box.union(Bounds::around(glyphs.values()));
    let is_fixed = glyphs.values().all(|glyph| glyph.advance == first.advance);
    let pitch = if is_fixed {
        Pitch::FixedWhole
    } else {
        Pitch::Proportional
    };
    cell::font_of(glyphs, cell.top, cell.height() as u16, pitch)
}
