//! BLH and BLV: the pictures of the monochrome displays.

use super::frame::{pack_row, row_bytes, unpack_row};
use super::reader::Reader;
use crate::{AssetError, Bitmap, ColourDepth, Colours, Grid, Size};

/// A width byte, a height byte, and one bit per pixel that is 1 for ink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MonoFormat {
    /// A byte is eight pixels of a row, the leftmost in the high bit. Confirmed by vendor output.
    Blh,
    /// A byte is eight pixels of a column, the topmost in the low bit. Documented by the vendor.
    Blv,
}

impl MonoFormat {
    pub const MAX_SIZE: Size = Size::new(255, 255);

    pub fn name(self) -> &'static str {
        match self {
            Self::Blh => "BLH",
            Self::Blv => "BLV",
        }
    }

    pub fn measure(self, bytes: &[u8]) -> Result<usize, AssetError> {
        let mut reader = Reader::new(self.name(), bytes);
        self.take(&mut reader)?;
        Ok(reader.position())
    }

    pub fn decode(self, bytes: &[u8]) -> Result<Bitmap, AssetError> {
        self.read(&mut Reader::new(self.name(), bytes))
    }

    /// Decodes one picture, or the two of a pair (inferred: back to back), that fill `bytes`.
    pub fn decode_all(self, bytes: &[u8]) -> Result<Vec<Bitmap>, AssetError> {
        let mut reader = Reader::new(self.name(), bytes);
        let mut pictures = vec![self.read(&mut reader)?];
        if reader.position() < bytes.len() {
            pictures.push(self.read(&mut reader)?);
        }
        if reader.position() < bytes.len() {
            return Err(reader.damaged("more data follows a pair of pictures"));
        }
        Ok(pictures)
    }

    /// Stores the pixels that are [ink](Bitmap::is_ink).
    pub fn encode(self, bitmap: &Bitmap) -> Result<Vec<u8>, AssetError> {
        let size = bitmap.size();
        if !size.fits_in(Self::MAX_SIZE) {
            return Err(AssetError::too_large(
                format!(
                    "the picture is {size}, and {} holds at most {}",
                    self.name(),
                    Self::MAX_SIZE
                ),
                "split it into several pictures, or scale it down with MaxSize",
            ));
        }
        let mut out = vec![size.width as u8, size.height as u8];
        match self {
            Self::Blh => {
                for row in Grid::from_fn(size, |x, y| bitmap.is_ink(x, y).into()).rows() {
                    pack_row(row, ColourDepth::One, &mut out);
                }
            }
            Self::Blv => {
                for top in (0..size.height).step_by(8) {
                    out.extend((0..size.width).map(|x| {
                        let bits = (0..8).map(|bit| u8::from(bitmap.is_ink(x, top + bit)) << bit);
                        bits.sum::<u8>()
                    }));
                }
            }
        }
        Ok(out)
    }

    fn take<'a>(self, reader: &mut Reader<'a>) -> Result<(Size, &'a [u8]), AssetError> {
        let size = Size::new(reader.u8()?.into(), reader.u8()?.into());
        let length = match self {
            Self::Blh => row_bytes(size.width, ColourDepth::One) * usize::from(size.height),
            Self::Blv => row_bytes(size.height, ColourDepth::One) * usize::from(size.width),
        };
        Ok((size, reader.take(length)?))
    }

    fn read(self, reader: &mut Reader) -> Result<Bitmap, AssetError> {
        let (size, data) = self.take(reader)?;
        if self == Self::Blv {
            return Ok(Bitmap::mono(size, |x, y| {
                data[usize::from(y / 8 * size.width + x)] >> (y % 8) & 1 == 1
            }));
        }
        let mut pixels = Grid::filled(size, 0);
        let stride = row_bytes(size.width, ColourDepth::One).max(1);
        for (row, packed) in pixels.rows_mut().zip(data.chunks(stride)) {
            unpack_row(packed, ColourDepth::One, row);
        }
        Ok(Bitmap {
            colours: Colours::Mono,
            pixels,
        })
    }
}
