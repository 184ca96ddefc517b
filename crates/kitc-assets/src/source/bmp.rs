//! Windows and OS/2 bitmaps.

use std::borrow::Cow;
use std::io::Cursor;
use std::iter::repeat_n;
use std::slice::RChunksExact;

use image::codecs::bmp::BmpDecoder;

use super::channels::widen_bgr;
use super::generic::{cut_short, decode, u16_at, u32_at};
use super::{Rgba, Source, opaque};
use crate::{AssetError, ErrorKind, Grid, Size, limits};

const DATA_OFFSET: usize = 10;
const FILE_HEADER: usize = 14;
const HEIGHT: usize = 22;
const PLANES: usize = 26;
const COMPRESSION: usize = 30;
const COLOUR_COUNT: usize = 46;
const OS2_HEADER: u32 = 12;
const OS2_V2_HEADERS: [u32; 2] = [16, 64];
const INFO_HEADER: u32 = 40;
const RLE4: u32 = 2;
const COLOUR_SPACE: usize = 70;
const PROFILE: usize = 126;
const V5_HEADER: u32 = 124;
pub(super) const WINDOWS_HEADERS: [u32; 3] = [40, 108, 124];

struct Header {
    width: u32,
    height: u32,
    bits: u16,
    palette_start: usize,
    palette_entry: usize,
    /// 0 for a full palette.
    colours: u32,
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
                colours: 0,
            }
        } else {
            Self {
                width: u32_at(bytes, 18)?,
                height: u32_at(bytes, HEIGHT)?.cast_signed().unsigned_abs(),
                bits: u16_at(bytes, 28)?,
                palette_start,
                palette_entry: 4,
                colours: u32_at(bytes, COLOUR_COUNT)?,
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

pub(super) fn icc(bytes: &[u8]) -> Option<&[u8]> {
    let is_embedded =
        u32_at(bytes, FILE_HEADER)? == V5_HEADER && bytes.get(COLOUR_SPACE..)?.starts_with(b"DEBM");
    let profile = bytes[FILE_HEADER..].get(u32_at(bytes, PROFILE)? as usize..)?;
    profile
        .get(..u32_at(bytes, PROFILE + 4)? as usize)
        .filter(|_| is_embedded)
}

/// The file for a bitmap that starts with its own header, and whose pixels start at `start`.
pub(super) fn with_file_header(bitmap: &[u8], start: usize, height: u16) -> Vec<u8> {
    let data_offset = ((FILE_HEADER + start) as u32).to_le_bytes();
    let mut file = [b"BM", &[0; 8][..], &data_offset, bitmap].concat();
    if let Some(field) = file.get_mut(HEIGHT..HEIGHT + 4) {
        field.copy_from_slice(&u32::from(height).to_le_bytes());
    }
    file
}

/// The header of OS/2 2.x starts as that of Windows does, but may end earlier or later.
fn with_windows_header(bytes: &[u8]) -> Cow<'_, [u8]> {
    let rewrite = || {
        let length = u32_at(bytes, FILE_HEADER).filter(|length| OS2_V2_HEADERS.contains(length))?;
        let (header, rest) = bytes.split_at_checked(FILE_HEADER + length as usize)?;
        let start = u32_at(bytes, DATA_OFFSET)?
            .checked_sub(length)?
            .checked_add(INFO_HEADER)?;
        let mut file = header.to_vec();
        file.resize(FILE_HEADER + INFO_HEADER as usize, 0);
        file[DATA_OFFSET..][..8]
            .copy_from_slice([start, INFO_HEADER].map(u32::to_le_bytes).as_flattened());
        file.extend(rest);
        // From here on, the numbers of the compressions mean other things than on Windows.
        (u32_at(&file, COMPRESSION)? <= RLE4).then_some(file)
    };
    rewrite().map_or(bytes.into(), Cow::Owned)
}

pub(super) fn read(bytes: &[u8]) -> Result<Source, AssetError> {
    let bytes = &*with_windows_header(bytes);
    let header = Header::read(bytes).ok_or_else(|| cut_short("BMP"))?;
    let length = u32_at(bytes, FILE_HEADER).unwrap_or(0);
    let is_rare = length >= INFO_HEADER && matches!(u32_at(bytes, COMPRESSION), Some(4..=6));
    if is_rare || header.bits == 64 || OS2_V2_HEADERS.contains(&length) {
        return Err(AssetError::new(
            ErrorKind::UnknownFormat,
            "the BMP file has a rare compression or depth, which kitc does not read",
            "save the picture as PNG",
        ));
    }
    if matches!(header.bits, 1..=8) {
        return read_indexed(bytes, &header);
    }
    if let Some(pixels) = read_plain(bytes, &header) {
        return Ok(Source::TrueColour(pixels));
    }
    let mut source = Source::TrueColour(decode("BMP", BmpDecoder::new(Cursor::new(bytes)))?);
    source.ignore_empty_alpha();
    if header.bits == 16 {
        source.snap_to_rgb565();
    }
    Ok(source)
}

fn read_plain(bytes: &[u8], header: &Header) -> Option<Grid<Rgba>> {
    let (size, rows) = plain_rows(bytes, header)?;
    let mut pixels = Grid::filled(size, [0; 4]);
    for (colours, row) in pixels.rows_mut().zip(rows) {
        widen_bgr(row, colours);
    }
    Some(pixels)
}

/// See [`super::SourceFile::read_rows`].
pub(super) fn read_rows(bytes: &[u8], mut each: impl FnMut(&[Rgba]) -> Option<()>) -> Option<()> {
    let (size, mut rows) = plain_rows(bytes, &Header::read(bytes)?)?;
    let mut colours = vec![[0; 4]; size.width.into()];
    rows.try_for_each(|row| {
        widen_bgr(row, &mut colours);
        each(&colours)
    })
}

/// The rows, from the top, of the commonest kind if it is sound: 24 bits, bottom row first. The
/// decoder takes ten times as long, since it reads pixel by pixel.
fn plain_rows<'a>(bytes: &'a [u8], header: &Header) -> Option<(Size, RChunksExact<'a, u8>)> {
    let is_plain = header.bits == 24
        && WINDOWS_HEADERS.contains(&u32_at(bytes, FILE_HEADER)?)
        && u32_at(bytes, HEIGHT)? == header.height
        && u16_at(bytes, PLANES)? == 1
        && u32_at(bytes, COMPRESSION)? == 0;
    let size = limits::check_size(header.width, header.height).ok();
    let size = size.filter(|_| is_plain)?;
    let stride = (usize::from(size.width) * 3).next_multiple_of(4);
    let data = bytes.get(u32_at(bytes, DATA_OFFSET)? as usize..)?;
    let rows = data.get(..stride * usize::from(size.height))?;
    Some((size, rows.rchunks_exact(stride)))
}

/// The decoder gives colours, not indices. So it gets a copy whose colour n is the grey n.
fn read_indexed(bytes: &[u8], header: &Header) -> Result<Source, AssetError> {
    let last_index = u8::MAX >> (8 - header.bits);
    let data_start = u32_at(bytes, DATA_OFFSET).unwrap_or(0) as usize;
    let table = bytes
        .get(header.palette_start..data_start)
        .ok_or_else(|| cut_short("BMP"))?;
    let entries = table.chunks_exact(header.palette_entry);
    let mut palette: Vec<_> = entries
        .take(usize::from(last_index) + 1)
        .map(|entry| opaque([entry[2], entry[1], entry[0]]))
        .collect();
    if header.colours > 0 {
        palette.truncate(header.colours as usize);
    }

    let mut copy = bytes[..header.palette_start].to_vec();
    if let Some(count) = copy.get_mut(COLOUR_COUNT..COLOUR_COUNT + 4) {
        count.fill(0);
    }
    copy.extend((0..=last_index).flat_map(|index| repeat_n(index, header.palette_entry)));
    let new_start = copy.len() as u32;
    copy[DATA_OFFSET..][..4].copy_from_slice(&new_start.to_le_bytes());
    copy.extend(&bytes[data_start..]);
    let greys = decode("BMP", BmpDecoder::new(Cursor::new(&copy[..])))?;
    Source::indexed(greys.map(|grey| grey[0]), palette)
}
