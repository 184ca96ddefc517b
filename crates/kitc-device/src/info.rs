//! The answer to `#SI`. The order of its fields is documented.

use crate::{Device, Family, Firmware};

/// The bytes as the display sends them, since their number depends on its firmware.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Info(pub(crate) Vec<u8>);

/// The state of the memory, as the display reports it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checksums {
    pub computed: u16,
    pub stored: u16,
    /// Bytes in use.
    pub length: usize,
}

impl Checksums {
    pub fn agree(&self) -> bool {
        self.computed == self.stored
    }
}

impl Info {
    /// Screen size, version, touch panel and the firmware's own CRCs take this many bytes.
    const MEMORY_AT: usize = 12;
    const CHECKSUMS_AT: usize = 14;

    /// What a display with `memory` bytes answers. The form of the version is inferred.
    pub fn new(device: &Device, firmware: Firmware, memory: usize, checksums: Checksums) -> Self {
        let words = [
            device.screen.width,
            device.screen.height,
            u16::from_le_bytes([firmware.major << 4 | firmware.minor & 0xF, b'A']),
            u16::from_le_bytes(*b"++"),
            // The firmware's own CRC, as computed and as stored.
            0,
            0,
            memory.div_ceil(1024).try_into().unwrap_or(u16::MAX),
            checksums.computed,
            checksums.stored,
        ];
        let mut bytes = words.map(u16::to_le_bytes).concat();
        bytes.extend(&checksums.length.to_le_bytes()[..3]);
        if device.family == Family::Edip240 && firmware < Firmware::new(1, 4) {
            bytes.truncate(Self::CHECKSUMS_AT);
        }
        Self(bytes)
    }

    /// Whether it has the fields that every firmware sends. Other bytes may only look like one.
    pub fn is_complete(&self) -> bool {
        self.0.len() >= Self::MEMORY_AT
    }

    /// The size of the memory in bytes, if it says.
    pub fn memory(&self) -> Option<usize> {
        let kilobytes = u16::from_le_bytes(*self.0.get(Self::MEMORY_AT..)?.first_chunk()?);
        (kilobytes > 0).then(|| usize::from(kilobytes) * 1024)
    }

    /// `None` on firmware that does not report them.
    pub fn checksums(&self) -> Option<Checksums> {
        let mut reader = crate::decode::Reader::new(self.0.get(Self::CHECKSUMS_AT..)?);
        Some(Checksums {
            computed: u16::from_le_bytes(reader.array().ok()?),
            stored: u16::from_le_bytes(reader.array().ok()?),
            length: reader.size(3).ok()?,
        })
    }
}
