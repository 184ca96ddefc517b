//! One image of a G16 or I16 object: its table entry and its rows.

use super::reader::Reader;
use super::rle;
use crate::{AssetError, ColourDepth, Grid, Rle, Size, limits};

const COMPRESSED: u8 = 0x80;

/// One image of a font, a picture, an animation or an instrument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub pixels: Grid<u16>,
    /// How long an animation shows it, in tenths of a second, up to [`Frame::MAX_DELAY`].
    pub delay: u8,
    /// Decoders give `On` or `Off`.
    pub rle: Rle,
}

impl Frame {
    pub const MAX_DELAY: u8 = 127;

    /// An image without a delay.
    pub fn new(pixels: Grid<u16>, rle: Rle) -> Self {
        Self {
            pixels,
            delay: 0,
            rle,
        }
    }

    /// Appends the rows as they are stored, and gives their table entry.
    pub(super) fn pack(&self, depth: ColourDepth, out: &mut Vec<u8>) -> FrameEntry {
        let (size, offset) = (self.pixels.size(), out.len());
        let raw_length = row_bytes(size.width, depth) * usize::from(size.height);
        // The vendor's rule, confirmed on fonts: it must save more than a tenth.
        let is_worth_it = |length: usize| length * 10 < raw_length * 9;
        let is_tried = match (self.rle, depth) {
            (Rle::Auto, ColourDepth::Sixteen) => {
                is_worth_it(self.pixels.rows().map(rle::least_length).sum())
            }
            (rle, _) => rle != Rle::Off,
        };
        if is_tried {
            let mut packed = Vec::new();
            for row in self.pixels.rows() {
                packed.clear();
                pack_row(row, depth, &mut packed);
                match depth {
                    ColourDepth::Sixteen => rle::encode_row::<2>(&packed, out),
                    _ => rle::encode_row::<1>(&packed, out),
                }
            }
        }
        let compressed = is_tried && (self.rle == Rle::On || is_worth_it(out.len() - offset));
        if !compressed {
            out.truncate(offset);
            out.reserve(raw_length);
            for row in self.pixels.rows() {
                pack_row(row, depth, out);
            }
        }
        FrameEntry {
            size,
            offset,
            flags: self.delay.min(Self::MAX_DELAY) | if compressed { COMPRESSED } else { 0 },
        }
    }
}

/// Table entries hold offsets of three bytes.
pub(super) fn check_length(object_bytes: usize) -> Result<(), AssetError> {
    if object_bytes < 1 << 24 {
        return Ok(());
    }
    Err(AssetError::too_large(
        "the images need more than the 16 MB that one object can address",
        "use fewer or smaller images, or fewer colours",
    ))
}

pub(super) fn write_size(size: Size, out: &mut Vec<u8>) {
    out.extend(size.width.to_le_bytes());
    out.extend(size.height.to_le_bytes());
}

/// The eight bytes that G16 and I16 table entries share.
#[derive(Clone, Copy, Default)]
pub(super) struct FrameEntry {
    pub size: Size,
    pub offset: usize,
    flags: u8,
}

impl FrameEntry {
    pub fn read(reader: &mut Reader) -> Result<Self, AssetError> {
        let size = reader.size()?;
        let [low, middle, high, flags] = reader.array()?;
        let offset = u32::from_le_bytes([low, middle, high, 0]) as usize;
        Ok(Self {
            size,
            offset,
            flags,
        })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        write_size(self.size, out);
        out.extend(&self.offset.to_le_bytes()[..3]);
        out.push(self.flags);
    }

    /// Refuses a table that asks for more memory than any real object does.
    pub fn check_total<'a>(entries: impl Iterator<Item = &'a Self>) -> Result<(), AssetError> {
        let pixels = entries.map(|entry| entry.size.area() as u64).sum();
        limits::check_total_pixels(pixels, limits::MAX_STORED_PIXELS)
    }

    /// Reads the image; `table` stands at the table's end. Moves `end` past the image's data.
    pub fn decode(
        &self,
        table: &Reader,
        depth: ColourDepth,
        end: &mut usize,
    ) -> Result<Frame, AssetError> {
        if self.size.area() > 0 && self.offset < table.position() {
            return Err(table.damaged("an image starts inside the header"));
        }
        let mut reader = table.at(self.offset);
        let compressed = self.flags & COMPRESSED != 0;
        let mut pixels = Grid::filled(self.size, 0);
        let mut packed = vec![0; row_bytes(self.size.width, depth)];
        for row in pixels.rows_mut() {
            if !compressed {
                let stored = reader.take(packed.len())?;
                packed.copy_from_slice(stored);
            } else if depth == ColourDepth::Sixteen {
                rle::decode_row::<2>(&mut reader, &mut packed)?;
            } else {
                rle::decode_row::<1>(&mut reader, &mut packed)?;
            }
            unpack_row(&packed, depth, row);
            *end = reader.position().max(*end);
        }
        Ok(Frame {
            pixels,
            delay: self.flags & !COMPRESSED,
            rle: if compressed { Rle::On } else { Rle::Off },
        })
    }
}

/// Reads the first and the last image number, and gives the first and the count.
pub(super) fn read_numbers(reader: &mut Reader) -> Result<(u8, usize), AssetError> {
    let [first, last] = reader.array()?;
    let more = last
        .checked_sub(first)
        .ok_or_else(|| reader.damaged("the last image number is below the first"))?;
    Ok((first, usize::from(more) + 1))
}

/// The number of the last of `count` images.
pub(super) fn last_number(first: u8, count: usize) -> Result<u8, AssetError> {
    count
        .checked_sub(1)
        .and_then(|more| u8::try_from(usize::from(first) + more).ok())
        .ok_or_else(|| {
            AssetError::too_large(
                format!("{count} images cannot be numbered from {first}"),
                format!("use 1 to {} images", 256 - usize::from(first)),
            )
        })
}

pub(super) fn row_bytes(width: u16, depth: ColourDepth) -> usize {
    (usize::from(width) * depth as usize).div_ceil(8)
}

/// Appends a row with the leftmost pixel in the high bits, padded to a byte with zeros.
pub(crate) fn pack_row(row: &[u16], depth: ColourDepth, out: &mut Vec<u8>) {
    match depth {
        ColourDepth::One => pack_fields::<8>(row, out),
        ColourDepth::Four => pack_fields::<2>(row, out),
        ColourDepth::Eight => pack_fields::<1>(row, out),
        ColourDepth::Sixteen => out.extend(row.iter().flat_map(|value| value.to_le_bytes())),
    }
}

fn pack_fields<const PER_BYTE: usize>(row: &[u16], out: &mut Vec<u8>) {
    let byte = |values: &[u16]| {
        let placed = values.iter().zip(1..);
        placed.fold(0, |byte, (value, place)| {
            byte | (*value as u8) << (8 - place * 8 / PER_BYTE)
        })
    };
    let (whole, rest) = row.as_chunks::<PER_BYTE>();
    out.extend(whole.iter().map(|values| byte(values)));
    if !rest.is_empty() {
        out.push(byte(rest));
    }
}

pub(super) fn unpack_row(packed: &[u8], depth: ColourDepth, row: &mut [u16]) {
    if depth == ColourDepth::Sixteen {
        for (value, bytes) in row.iter_mut().zip(packed.as_chunks().0) {
            *value = u16::from_le_bytes(*bytes);
        }
    } else {
        for (value, field) in row.iter_mut().zip(bit_fields(packed, depth as u8)) {
            *value = field.into();
        }
    }
}

/// The fields of 1, 2, 4 or 8 bits in `packed`, high bits first.
pub(crate) fn bit_fields(packed: &[u8], bits: u8) -> impl Iterator<Item = u8> {
    let mask = u8::MAX >> (8 - bits);
    packed
        .iter()
        .flat_map(move |byte| (0..8 / bits).rev().map(move |n| byte >> (n * bits) & mask))
}
