//! The `Font` directive: any font file to the bytes that a display stores.

use super::{Font, FontFormat, FontWarning, bdf, fxt};
use crate::{AssetError, Rle};

/// The content of a font file. [`is_binary`] tells which kind it is.
#[derive(Clone, Copy, Debug)]
pub enum FontFile<'a> {
    /// G16 or FH7.
    Binary(&'a [u8]),
    /// FXT or BDF, decoded, with LF or CR LF line ends.
    Text(&'a str),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredFont {
    pub bytes: Vec<u8>,
    pub font: Font,
    pub warnings: Vec<FontWarning>,
}

const USE_TEXT_FONT: &str =
    "name it in a TextFont or a WinFont, as in `TextFont: 9, <file.ttf>, 16`";
const USE_FONT_FILE: &str = "use an FXT, BDF, G16 or FH7 file";

/// Files that get mistaken for fonts: their first bytes, what they are, and the way out.
const MISTAKES: [(&[u8], &str, &str); 12] = [
    (b"\0\x01\0\0", "a TrueType font", USE_TEXT_FONT),
    (b"true\0", "a TrueType font", USE_TEXT_FONT),
    (b"ttcf", "a TrueType collection", USE_TEXT_FONT),
    (b"OTTO", "an OpenType font", USE_TEXT_FONT),
    (
        b"wOF",
        "a web font",
        "use its .ttf or .otf file in a TextFont or a WinFont",
    ),
    (
        b"\x01fcp",
        "a PCF font",
        "convert it to BDF, with pcf2bdf for one",
    ),
    (
        b"MZ",
        "a Windows .FON font, or a program",
        "convert it to BDF, with FontForge for one",
    ),
    (b"\x1F\x8B", "compressed with gzip", "unpack it first"),
    (b"\x89PNG", "a PNG picture", USE_FONT_FILE),
    (b"GIF8", "a GIF picture", USE_FONT_FILE),
    (b"BM", "a BMP picture", USE_FONT_FILE),
    (b"\x1BUL", "a stored picture or instrument", USE_FONT_FILE),
];

/// Whether a file goes to [`FontFile::Binary`] as it is. Only its start counts, since the labels
/// of an FXT font may hold any byte.
pub fn is_binary(bytes: &[u8]) -> bool {
    FontFormat::of(bytes).is_ok() || MISTAKES.iter().any(|(magic, ..)| bytes.starts_with(magic))
}

impl FontFile<'_> {
    pub fn read(self) -> Result<Font, AssetError> {
        self.read_with(&mut Vec::new())
    }

    /// Adds the file's harmless faults to `warnings`.
    pub fn read_with(self, warnings: &mut Vec<FontWarning>) -> Result<Font, AssetError> {
        match self {
            Self::Text(text) if bdf::is_bdf(text) => bdf::parse(text, warnings),
            Self::Text(text) => fxt::parse(text),
            Self::Binary(bytes) => {
                match MISTAKES.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
                    Some((_, what, remedy)) if FontFormat::of(bytes).is_err() => Err(
                        AssetError::unsuitable(format!("the file is {what}"), *remedy),
                    ),
                    _ => Font::decode(bytes),
                }
            }
        }
    }
}

/// A file that is in `format` already is stored as it is, whatever `rle` says.
pub fn import(file: FontFile, format: FontFormat, rle: Rle) -> Result<StoredFont, AssetError> {
    let mut warnings = Vec::new();
    let font = file.read_with(&mut warnings)?;
    let bytes = match file {
        FontFile::Binary(bytes) if FontFormat::of(bytes) == Ok(format) => bytes.to_vec(),
        _ => font.encode(format, rle)?,
    };
    Ok(StoredFont {
        bytes,
        font,
        warnings,
    })
}

/// FXT text that builds to exactly `stored` under `rle`, if there is such a text.
pub fn lossless_fxt(stored: &[u8], rle: Rle) -> Option<String> {
    let text = Font::decode(stored).ok()?.to_fxt()?;
    let rebuilt = import(FontFile::Text(&text), FontFormat::of(stored).ok()?, rle).ok()?;
    (rebuilt.bytes == stored).then_some(text)
}
