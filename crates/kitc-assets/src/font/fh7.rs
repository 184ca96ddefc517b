//! FH7: the fonts of the monochrome displays. Undocumented; confirmed by the vendor's output.
//!
//! A 16-byte header, then a width and a 16-bit offset per code, then the glyphs' rows, top down,
//! each padded to a byte, with the leftmost dot in the high bit.

use super::Font;
use crate::stored::pack_row;
use crate::{AssetError, Bitmap, ColourDepth, Size};

pub(super) const MAGIC: &[u8] = b"FH7";
const HEADER_BYTES: usize = 16;
const ENTRY_BYTES: usize = 3;

pub(super) fn encode(font: &Font) -> Result<Vec<u8>, AssetError> {
    if font.is_colour() {
        return Err(AssetError::unsuitable(
            "this is a colour font, and the display is monochrome",
            "use an FXT or BDF font, a one-bit G16 font, or a WinFont",
        ));
    }
    let (Ok(max_width), Ok(height)) = (u8::try_from(font.max_width()), u8::try_from(font.height()))
    else {
        return Err(AssetError::unsuitable(
            format!(
                "the glyphs are up to {} dots, and a monochrome display's end at 255 each way",
                font.size
            ),
            "make the font smaller, and enlarge the text with the zoom command",
        ));
    };
    let codes = font.codes();
    let data_start = (HEADER_BYTES + ENTRY_BYTES * codes.len()) as u16;

    let mut out = MAGIC.to_vec();
    out.extend([
        font.is_monospaced().into(),
        *codes.start(),
        *codes.end(),
        max_width,
        height,
    ]);
    out.extend(data_start.to_le_bytes());
    out.resize(HEADER_BYTES, 0);

    let mut data = Vec::new();
    for code in codes {
        let offset = u16::try_from(data.len()).map_err(|_| {
            AssetError::unsuitable(
                format!("the glyphs before code {code} already fill the 64 kB that a monochrome display's font can hold"),
                "select fewer characters, or make the font smaller",
            )
        })?;
        let glyph = font.glyph(code);
        let width = glyph.map_or(0, |glyph| glyph.size().width as u8);
        out.push(width);
        out.extend(offset.to_le_bytes());
        for row in glyph.iter().flat_map(|glyph| glyph.pixels.rows()) {
            pack_row(row, ColourDepth::One, &mut data);
        }
        // A glyph from a G16 font may be lower than the rest.
        data.resize(usize::from(offset) + glyph_bytes(width, height), 0);
    }
    out.extend(data);
    Ok(out)
}

pub(super) fn decode(stored: &[u8]) -> Result<Font, AssetError> {
    Font::from_glyphs(entries(stored)?.into_iter().map(|entry| {
        let stride = usize::from(entry.size.width).div_ceil(8);
        let rows = &stored[entry.start..entry.end];
        let is_ink = |x: u16, y: u16| {
            rows[usize::from(y) * stride + usize::from(x / 8)] & (0x80 >> (x % 8)) != 0
        };
        (entry.code, Bitmap::mono(entry.size, is_ink))
    }))
}

pub(super) fn measure(stored: &[u8]) -> Result<usize, AssetError> {
    Ok(entries(stored)?
        .iter()
        .map(|entry| entry.end)
        .fold(HEADER_BYTES, usize::max))
}

/// A glyph, and where its rows lie in the stored font.
struct GlyphEntry {
    code: u8,
    size: Size,
    start: usize,
    end: usize,
}

fn entries(stored: &[u8]) -> Result<Vec<GlyphEntry>, AssetError> {
    let damaged = |what: String| AssetError::damaged(format!("the FH7 font is damaged: {what}"));
    let cut_short = |part: &str| {
        damaged(format!(
            "it ends after {} bytes, within {part}",
            stored.len()
        ))
    };

    let (header, rest) = stored
        .split_first_chunk::<HEADER_BYTES>()
        .ok_or_else(|| cut_short("the header"))?;
    let [_, _, _, _, first, last, _, height, low, high, ..] = *header;
    if last < first {
        return Err(damaged(format!(
            "its last code, {last}, is below its first, {first}"
        )));
    }
    let table = rest
        .get(..ENTRY_BYTES * (first..=last).len())
        .ok_or_else(|| cut_short("the table of glyphs"))?;
    let data_start = usize::from(u16::from_le_bytes([low, high]));
    if data_start < HEADER_BYTES + table.len() {
        return Err(damaged("its glyphs start inside the header".to_owned()));
    }
    (first..=last)
        .zip(table.as_chunks::<ENTRY_BYTES>().0)
        .filter(|(_, [width, ..])| *width > 0)
        .map(|(code, &[width, low, high])| {
            let start = data_start + usize::from(u16::from_le_bytes([low, high]));
            let end = start + glyph_bytes(width, height);
            if end > stored.len() {
                return Err(cut_short(&format!("glyph {code}")));
            }
            let size = Size::new(width.into(), height.into());
            Ok(GlyphEntry {
                code,
                size,
                start,
                end,
            })
        })
        .collect()
}

fn glyph_bytes(width: u8, height: u8) -> usize {
    usize::from(width).div_ceil(8) * usize::from(height)
}
