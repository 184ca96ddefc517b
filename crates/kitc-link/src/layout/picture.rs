//! A monochrome picture format that is a header and then plain pixels.

use kitc_assets::{Bitmap, Size};
use serde::Deserialize;

use super::candidates::{Obstacles, words};
use super::template::{Quantity, Template, Texts};

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct PictureLayout {
    pub header: Template,
    pub bytes: Direction,
    pub first_pixel: Bit,
    #[serde(default)]
    pub bottom_up: bool,
    /// The bit of a dark pixel.
    pub ink: u8,
    /// The bits that fill the last byte of a row.
    pub spare: u8,
}

words! {
    /// Which eight pixels make a byte. Bytes run left to right either way.
    Direction {
        Across = "across",
        Down = "down",
    }
}

words! {
    Bit {
        High = "high",
        Low = "low",
    }
}

impl PictureLayout {
    /// Bytes in a row, and rows of bytes.
    fn extent(&self, size: Size) -> (usize, usize) {
        let (width, height) = (usize::from(size.width), usize::from(size.height));
        match self.bytes {
            Direction::Across => (width.div_ceil(8), height),
            Direction::Down => (width, height.div_ceil(8)),
        }
    }

    /// The byte among the pixels, and the bit in it.
    fn place(&self, size: Size, x: u16, y: u16) -> (usize, u8) {
        let y = if self.bottom_up {
            size.height - 1 - y
        } else {
            y
        };
        let (column, row, step) = match self.bytes {
            Direction::Across => (x / 8, y, x % 8),
            Direction::Down => (x, y / 8, y % 8),
        };
        let mask = match self.first_pixel {
            Bit::High => 0x80 >> step,
            Bit::Low => 1 << step,
        };
        let row_length = self.extent(size).0;
        (usize::from(row) * row_length + usize::from(column), mask)
    }

    pub fn pixels(&self, bitmap: &Bitmap) -> Vec<u8> {
        let size = bitmap.size();
        let (row_length, rows) = self.extent(size);
        let mut bytes = vec![if self.spare == 1 { 0xFF } else { 0 }; row_length * rows];
        for (x, y) in (0..size.height).flat_map(|y| (0..size.width).map(move |x| (x, y))) {
            if (bitmap.is_ink(x, y) == (self.ink == 1)) != (self.spare == 1) {
                let (at, mask) = self.place(size, x, y);
                bytes[at] ^= mask;
            }
        }
        bytes
    }

    /// The value of one of [`Quantity::OF_PICTURE`] under a header of this length.
    pub fn value(&self, quantity: Quantity, size: Size, header: usize) -> usize {
        let (row_length, rows) = self.extent(size);
        match quantity {
            Quantity::Width => size.width.into(),
            Quantity::Height => size.height.into(),
            Quantity::LastColumn => size.width.saturating_sub(1).into(),
            Quantity::LastRow => size.height.saturating_sub(1).into(),
            Quantity::RowLength => row_length,
            Quantity::PixelsLength => row_length * rows,
            _ => header + row_length * rows,
        }
    }

    fn header_for(&self, size: Size, obstacles: &mut Obstacles) -> Vec<u8> {
        let length = self.header.size().unwrap_or_default();
        let value_of = |quantity| self.value(quantity, size, length);
        self.header.write(Texts::default(), &value_of, obstacles)
    }

    pub(crate) fn encode(&self, bitmap: &Bitmap, obstacles: &mut Obstacles) -> Vec<u8> {
        [
            self.header_for(bitmap.size(), obstacles),
            self.pixels(bitmap),
        ]
        .concat()
    }

    /// None if the header's candidates differ for this picture, or a field is too narrow for it.
    pub fn encode_settled(&self, bitmap: &Bitmap) -> Option<Vec<u8>> {
        let mut obstacles = Obstacles::default();
        let bytes = self.encode(bitmap, &mut obstacles);
        obstacles.0.is_none().then_some(bytes)
    }

    /// The picture that `bytes` start with, and its length.
    pub(crate) fn decode(&self, bytes: &[u8]) -> Option<(Bitmap, usize)> {
        let header = self.header.read(bytes, "").ok()?;
        let side = |whole, last| {
            let from_last = || header.find(last)?.0.checked_add(1);
            let side = header.find(whole).map(|(value, _)| value);
            u16::try_from(side.or_else(from_last)?).ok()
        };
        let size = Size::new(
            side(Quantity::Width, Quantity::LastColumn)?,
            side(Quantity::Height, Quantity::LastRow)?,
        );
        let length = self.value(Quantity::PictureLength, size, header.length);
        let pixels = bytes.get(header.length..length)?;
        let own_header = self.header_for(size, &mut Obstacles::default());
        if size.area() == 0 || !bytes.starts_with(&own_header) {
            return None;
        }
        let is_ink = |x, y| {
            let (at, mask) = self.place(size, x, y);
            (pixels[at] & mask != 0) == (self.ink == 1)
        };
        Some((Bitmap::mono(size, is_ink), length))
    }
}
