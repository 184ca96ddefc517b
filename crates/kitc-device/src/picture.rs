//! Measures the length of an inline picture. All three formats are documented.

use std::fmt;

use crate::decode::{Reader, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureFormat {
    /// Monochrome, 8 pixels of a row in a byte.
    Blh,
    /// Monochrome, 8 pixels of a column in a byte.
    Blv,
    G16,
}

/// A stored G16 picture is itself a command that draws it at 0,0, and its
/// offsets count from that ESC.
const G16_COMMAND: &[u8] = b"\x1bUL\0\0\0\0";

impl PictureFormat {
    /// The part of a stored picture that follows the coordinates of `#UL`.
    pub fn inline_data(self, stored: &[u8]) -> &[u8] {
        match self {
            Self::G16 => stored.strip_prefix(G16_COMMAND).unwrap_or(stored),
            Self::Blh | Self::Blv => stored,
        }
    }

    /// The inverse of [`PictureFormat::inline_data`].
    pub fn stored_data(self, inline: &[u8]) -> Vec<u8> {
        match self {
            Self::G16 => [G16_COMMAND, inline].concat(),
            Self::Blh | Self::Blv => inline.to_vec(),
        }
    }

    /// The length of the inline picture that `data` starts with.
    pub(crate) fn measure(self, data: &[u8]) -> Result<usize, Stop> {
        if self == Self::G16 {
            return measure_g16(data);
        }
        let mut reader = Reader::new(data);
        let (width, height) = (reader.size(1)?, reader.size(1)?);
        reader.take(match self {
            Self::Blv => width * height.div_ceil(8),
            _ => width.div_ceil(8) * height,
        })?;
        Ok(reader.position())
    }
}

fn measure_g16(data: &[u8]) -> Result<usize, Stop> {
    let mut header = Reader::new(data);
    for expected in *b"G16" {
        if header.byte()? != expected {
            return Err(Stop::Invalid);
        }
    }
    let [bits, _, _, colours, _, _, first, last, _, _, _, _] = header.array()?;
    let palette = match (bits, colours) {
        (1 | 16, _) => 0,
        (4 | 8, 0) => 256,
        (4 | 8, _) => usize::from(colours),
        _ => return Err(Stop::Invalid),
    };
    if first > last {
        return Err(Stop::Invalid);
    }
    header.take(2 * palette)?;
    let mut end = 0;
    for _ in first..=last {
        let (width, height, offset) = (header.size(2)?, header.size(2)?, header.size(3)?);
        let compressed = header.byte()? & 0x80 != 0;
        if width == 0 || height == 0 {
            continue;
        }
        let mut pixels = Reader::new(data);
        pixels.take(offset.checked_sub(G16_COMMAND.len()).ok_or(Stop::Invalid)?)?;
        let row = (width * usize::from(bits)).div_ceil(8);
        if compressed {
            let unit = if bits == 16 { 2 } else { 1 };
            (0..height).try_for_each(|_| skip_compressed_row(&mut pixels, row / unit, unit))?;
        } else {
            pixels.take(row.saturating_mul(height))?;
        }
        end = end.max(pixels.position());
    }
    Ok(end.max(header.position()))
}

/// A row has `units` items of `unit` bytes, in runs and literal stretches.
fn skip_compressed_row(pixels: &mut Reader, mut units: usize, unit: usize) -> Result<(), Stop> {
    while units > 0 {
        let control = pixels.byte()?;
        let count = usize::from(control & 0x7F) + 1;
        pixels.take(if control & 0x80 == 0 {
            count * unit
        } else {
            unit
        })?;
        units = units.checked_sub(count).ok_or(Stop::Invalid)?;
    }
    Ok(())
}

impl fmt::Display for PictureFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Blh => "BLH",
            Self::Blv => "BLV",
            Self::G16 => "G16",
        })
    }
}
