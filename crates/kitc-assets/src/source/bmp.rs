//! Windows and OS/2 bitmaps.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;

use super::generic::{cut_short, decode, u16_at, u32_at};
use super::{Source, opaque};
use crate::{AssetError, Size, limits};

const FILE_HEADER: usize = 14;
const OS2_HEADER: u32 = 12;

struct Header {
    width: u32,
    height: u32,
    bits: u16,
    palette_start: usize,
    palette_entry: usize,
    /// 0 for a full palette.
    colors: u32,
}

impl Header {
    fn read(bytes: &[u8]) -> Option<Self> {
        let length = u32_at(bytes, FILE_HEADER)?;
        let palette_start = FILE_HEADER.checked_add(length as usize)?;
        Some(if length == OS2_HEADER {
            Self {
                width: u16_at(bytes, 18)?.into(),
                height: u16_at(bytes, 20)?.into(),
                bits: u16_at(bytes, 24)?,
                palette_start,
                palette_entry: 3,
                colors: 0,
            }
        } else {
            Self {
                width: u32_at(bytes, 18)?,
                height: u32_at(bytes, 22)?.cast_signed().unsigned_abs(),
                bits: u16_at(bytes, 28)?,
                palette_start,
                palette_entry: 4,
                colors: u32_at(bytes, 46)?,
            }
        })
    }
}

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(b"BM") && u32_at(bytes, FILE_HEADER).is_none_or(|length| length <= 124)
}

pub(super) fn size(bytes: &[u8]) -> Result<Size, AssetError> {
    let header = Header::read(bytes).ok_or_else(|| cut_short("BMP"))?;
    limits::check_size(header.width, header.height)
}

pub(super) fn read(bytes: &[u8]) -> Result<Source, AssetError> {
    let header = Header::read(bytes).ok_or_else(|| cut_short("BMP"))?;
    if matches!(header.bits, 1..=8) {
        return read_indexed(bytes, &header);
    }
    let mut source = Source::TrueColor(decode("BMP", BmpDecoder::new(Cursor::new(bytes)))?);
    source.ignore_empty_alpha();
    if header.bits == 16 {
        source.snap_to_rgb565();
    }
    Ok(source)
}

/// The decoder gives colours, not indices. So it gets a copy whose colour n is the grey n.
fn read_indexed(bytes: &[u8], header: &Header) -> Result<Source, AssetError> {
    let full = 1 << header.bits;
    let count = match header.colors {
        0 => full,
        colors => colors.min(full),
    };
    let data_start = u32_at(bytes, 10).unwrap_or(0) as usize;
    let mut copy = bytes.to_vec();
    let table = copy
        .get_mut(header.palette_start..data_start)
        .ok_or_else(|| cut_short("BMP"))?;
    let entries = table.chunks_exact_mut(header.palette_entry);
    let mut palette = Vec::new();
    for (entry, index) in entries.take(count as usize).zip(0..=u8::MAX) {
        palette.push(opaque([entry[2], entry[1], entry[0]]));
        entry.fill(index);
    }
    let greys = decode("BMP", BmpDecoder::new(Cursor::new(&copy[..])))?;
    Source::indexed(greys.map(|grey| grey[0]), palette)
}
