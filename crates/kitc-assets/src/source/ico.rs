//! Windows icons and cursors: one picture in several sizes, each a PNG or a bitmap with a mask.

use std::cmp::Reverse;

use super::generic::{cut_short, damaged, u16_at, u32_at};
use super::{Source, bmp, png};
use crate::{AssetError, Gamma, Grid, Size, limits};

const HEADER: usize = 6;
const ENTRY: usize = 16;
const BITMAP_HEADER: usize = 40;
const BIT_MASKS: u32 = 3;

/// A TGA file can start with the same four bytes, so the first entry must make sense too.
pub(super) fn matches(bytes: &[u8]) -> bool {
    let count = usize::from(u16_at(bytes, 4).unwrap_or(0));
    let first = u32_at(bytes, HEADER + 12).map(|offset| offset as usize);
    matches!(bytes, [0, 0, 1 | 2, 0, ..])
        && count > 0
        && first.is_some_and(|offset| match bytes.get(offset..) {
            _ if offset < HEADER + count * ENTRY => false,
            Some(data) if data.len() >= 4 => png::matches(data) || is_bitmap(data),
            _ => bytes[2] == 1,
        })
}

fn is_bitmap(data: &[u8]) -> bool {
    u32_at(data, 0).is_some_and(|length| bmp::WINDOWS_HEADERS.contains(&length))
}

/// One of the images.
pub(super) struct Icon<'a> {
    /// From the image to the end of the file, since the stated lengths are often wrong.
    data: &'a [u8],
    pub size: Size,
    bits: u16,
}

impl<'a> Icon<'a> {
    /// The largest image that fits in `room`, or else the smallest; of those, the one with most colours.
    pub fn choose(bytes: &'a [u8], room: Size) -> Result<Self, AssetError> {
        let count = usize::from(u16_at(bytes, 4).unwrap_or(0));
        let icons = (0..count).map(|index| Self::at(bytes, HEADER + index * ENTRY));
        let icons = icons.collect::<Result<Vec<_>, _>>()?;
        let best = icons.into_iter().min_by_key(|icon| {
            let (fits, area) = (icon.size.fits_in(room), icon.size.area() as i64);
            (!fits, if fits { -area } else { area }, Reverse(icon.bits))
        });
        best.ok_or_else(|| damaged("ICO", "it holds no image"))
    }

    fn at(bytes: &'a [u8], entry: usize) -> Result<Self, AssetError> {
        let data = u32_at(bytes, entry + 12).and_then(|offset| bytes.get(offset as usize..));
        let data = data
            .filter(|data| data.len() >= BITMAP_HEADER)
            .ok_or_else(|| cut_short("ICO"))?;
        let (size, bits) = if png::matches(data) {
            (png::size(data)?, 32)
        } else if is_bitmap(data) {
            // The height counts the mask's rows too.
            let field = |offset| u32_at(data, offset).unwrap_or(0);
            (
                limits::check_size(field(4), field(8) / 2)?,
                u16_at(data, 14).unwrap_or(0),
            )
        } else {
            return Err(damaged("ICO", "an image is neither a PNG nor a bitmap"));
        };
        Ok(Self { data, size, bits })
    }

    pub fn read(&self, gamma: Gamma) -> Result<Source, AssetError> {
        if png::matches(self.data) {
            return png::read(self.data, gamma);
        }
        let field = |offset| u32_at(self.data, offset).map_or(0, |value| value as usize);
        let table = match (self.bits, field(32)) {
            (1..=8, 0) => 1 << self.bits,
            (_, count) => count.min(256),
        };
        let has_masks = field(0) == BITMAP_HEADER && field(16) == BIT_MASKS as usize;
        let start = field(0) + table * 4 + if has_masks { 12 } else { 0 };
        let length = self.stride(self.bits) * usize::from(self.size.height);
        let body = self
            .data
            .get(start..)
            .and_then(|body| body.split_at_checked(length));
        let (rows, mask) = body.ok_or_else(|| cut_short("ICO"))?;

        if self.bits == 32 && rows.chunks_exact(4).any(|pixel| pixel[3] != 0) {
            let rows = rows.as_chunks().0.rchunks_exact(self.size.width.into());
            let pixels = rows
                .flatten()
                .map(|&[blue, green, red, alpha]| [red, green, blue, alpha]);
            let pixels = Grid::new(self.size, pixels.collect()).ok_or_else(|| cut_short("ICO"))?;
            return Ok(Source::TrueColour(pixels));
        }
        let file = bmp::with_file_header(&self.data[..start + length], start, self.size.height);
        self.masked(bmp::read(&file)?, mask)
    }

    fn stride(&self, bits: u16) -> usize {
        (usize::from(self.size.width) * usize::from(bits)).div_ceil(32) * 4
    }

    /// The mask has a set bit for each transparent pixel.
    fn masked(&self, source: Source, mask: &[u8]) -> Result<Source, AssetError> {
        let stride = self.stride(1);
        let mask = mask
            .get(..stride * usize::from(self.size.height))
            .ok_or_else(|| cut_short("ICO"))?;
        let mut pixels = source.pixels().into_owned();
        for (row, bits) in pixels.rows_mut().zip(mask.rchunks_exact(stride)) {
            for (pixel, bit) in row.iter_mut().zip(crate::stored::bit_fields(bits, 1)) {
                pixel[3] = if bit == 0 { 255 } else { 0 };
            }
        }
        Ok(match source {
            Source::Indexed { .. } => Source::Mixed(pixels),
            _ => Source::TrueColour(pixels),
        })
    }
}
