//! Reading little-endian fields, with errors that say where the data ends.

use crate::{AssetError, Rgb565, Size};

pub(super) struct Reader<'a> {
    format: &'static str,
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    pub fn new(format: &'static str, bytes: &'a [u8]) -> Self {
        Self {
            format,
            bytes,
            position: 0,
        }
    }

    /// A second reader of the same bytes.
    pub fn at(&self, position: usize) -> Self {
        Self { position, ..*self }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], AssetError> {
        let end = self.position.saturating_add(count);
        let taken = self.bytes.get(self.position..end).ok_or_else(|| {
            AssetError::damaged(format!(
                "the {} data is cut short: it has {} bytes and needs at least {end}",
                self.format,
                self.bytes.len()
            ))
        })?;
        self.position = end;
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], AssetError> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    pub fn u8(&mut self) -> Result<u8, AssetError> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16, AssetError> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn size(&mut self) -> Result<Size, AssetError> {
        Ok(Size::new(self.u16()?, self.u16()?))
    }

    /// A count of 0 stands for 256 colours.
    pub fn palette(&mut self, count: u8) -> Result<Vec<Rgb565>, AssetError> {
        (0..=count.wrapping_sub(1))
            .map(|_| self.u16().map(Rgb565))
            .collect()
    }

    /// An error about the field that was read last.
    pub fn damaged(&self, what: &str) -> AssetError {
        AssetError::damaged(format!(
            "the {} data is damaged before offset {}: {what}",
            self.format, self.position
        ))
    }
}
