//! A display's memory as bare bytes, and the numbers and table entries in it.

use kitc_device::ObjectId;

/// What an erased or never written byte reads as.
pub(crate) const ERASED: u8 = 0xFF;

/// Written in the memory of every provisional image.
pub(crate) const PROVISIONAL_MARK: &[u8; 16] = b"kitc provisional";

/// What a table says of an object. One without a length reaches to the next object.
pub(crate) struct TableEntry {
    pub id: ObjectId,
    /// The address of the entry itself.
    pub at: usize,
    pub address: usize,
    pub length: Option<usize>,
}

/// A display's whole address space, erased until it is written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RawMemory(Vec<u8>);

impl RawMemory {
    /// Addresses have 24 bits at most.
    pub const SIZE: usize = 1 << 24;

    /// Bytes past the address space are dropped.
    pub fn write(&mut self, address: usize, data: &[u8]) {
        let start = address.min(Self::SIZE);
        let end = address.saturating_add(data.len()).min(Self::SIZE);
        if self.0.len() < end {
            self.0.resize(end, ERASED);
        }
        self.0[start..end].copy_from_slice(&data[..end - start]);
    }

    /// `length` bytes from `address`, or as many as the address space has.
    pub fn read(&self, address: usize, length: usize) -> Vec<u8> {
        let length = length.min(Self::SIZE.saturating_sub(address));
        let written = self.0.get(address..).unwrap_or_default();
        let mut bytes = written[..length.min(written.len())].to_vec();
        bytes.resize(length, ERASED);
        bytes
    }
}

/// The number of `width` bytes at `at`, unless the bytes end before it does.
pub(crate) fn number(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    let field = bytes.get(at..at.checked_add(width)?)?;
    Some(
        field
            .iter()
            .rfold(0, |high, &low| high << 8 | usize::from(low)),
    )
}

/// An address field of `width` bytes, unless it is erased or missing.
pub(crate) fn address(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    number(bytes, at, width).filter(|&address| address != (1 << (8 * width)) - 1)
}

pub(crate) fn put(bytes: &mut [u8], at: usize, width: usize, value: usize) {
    bytes[at..at + width].copy_from_slice(&value.to_le_bytes()[..width]);
}

pub(crate) fn push(bytes: &mut Vec<u8>, width: usize, value: usize) {
    bytes.extend_from_slice(&value.to_le_bytes()[..width]);
}

/// CRC-16/XMODEM of the parts, one after another.
pub(crate) fn crc(parts: &[&[u8]]) -> u16 {
    static XMODEM: crc::Crc<u16, crc::Table<16>> =
        crc::Crc::<u16, crc::Table<16>>::new(&crc::CRC_16_XMODEM);
    let mut digest = XMODEM.digest();
    parts.iter().for_each(|part| digest.update(part));
    digest.finalize()
}
