//! A display's memory as bare bytes, and the little-endian numbers in it.

use std::collections::BTreeSet;
use std::ops::Range;

/// What an erased or never written byte reads as.
pub(crate) const ERASED: u8 = 0xFF;

/// A display's whole address space, erased until it is written.
#[derive(Clone, Debug, Default, Eq)]
pub struct RawMemory {
    bytes: Vec<u8>,
    /// Where the writes ended since the last one at address 0, with which an upload starts. In a
    /// layout that stores no length, nothing else tells where an image ends.
    write_ends: BTreeSet<usize>,
}

impl PartialEq for RawMemory {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl RawMemory {
    /// Addresses have 24 bits at most.
    pub const SIZE: usize = 1 << 24;

    /// Bytes past the address space are dropped.
    pub fn write(&mut self, address: usize, data: &[u8]) {
        let start = address.min(Self::SIZE);
        let end = address.saturating_add(data.len()).min(Self::SIZE);
        if self.bytes.len() < end {
            self.bytes.resize(end, ERASED);
        }
        self.bytes[start..end].copy_from_slice(&data[..end - start]);
        if start < end {
            if start == 0 {
                self.write_ends.clear();
            }
            self.write_ends.insert(end);
        }
    }

    /// `length` bytes from `address`, or as many as the address space has.
    pub fn read(&self, address: usize, length: usize) -> Vec<u8> {
        let length = length.min(Self::SIZE.saturating_sub(address));
        let written = self.bytes.get(address..).unwrap_or_default();
        let mut bytes = written[..length.min(written.len())].to_vec();
        bytes.resize(length, ERASED);
        bytes
    }

    /// How many bytes at the start of `range` the latest upload reached.
    pub(crate) fn written(&self, range: Range<usize>) -> usize {
        let last = self.write_ends.range(..=range.end).next_back();
        last.map_or(0, |end| end.saturating_sub(range.start))
    }
}

/// The number of `width` bytes at `at`, unless the bytes end before it does.
pub fn number(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    let field = bytes.get(at..at.checked_add(width)?)?;
    Some(
        field
            .iter()
            .rfold(0, |high, &low| high << 8 | usize::from(low)),
    )
}

pub(crate) fn fits(value: usize, width: usize) -> bool {
    (value as u64) >> (8 * width) == 0
}

pub(crate) fn put(bytes: &mut [u8], at: usize, width: usize, value: usize) {
    bytes[at..at + width].copy_from_slice(&value.to_le_bytes()[..width]);
}

pub(crate) fn push(bytes: &mut Vec<u8>, width: usize, value: usize) {
    bytes.extend_from_slice(&value.to_le_bytes()[..width]);
}

/// CRC-16/XMODEM of the parts, one after another.
pub fn crc(parts: &[&[u8]]) -> u16 {
    static XMODEM: crc::Crc<u16, crc::Table<16>> =
        crc::Crc::<u16, crc::Table<16>>::new(&crc::CRC_16_XMODEM);
    let mut digest = XMODEM.digest();
    parts.iter().for_each(|part| digest.update(part));
    digest.finalize()
}
