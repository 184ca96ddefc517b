//! A display's memory as far as a project uses it.

use kitc_device::{Device, Memory};

use crate::directory::{self, DATA_START};
use crate::error::{Fault, ReadError};
use crate::layout::{Layout, Scheme};
use crate::memory::{RawMemory, crc};
use crate::{SlotOrder, flat};

/// A stretch of memory in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region<'a> {
    pub memory: Memory,
    pub address: usize,
    pub bytes: &'a [u8],
}

/// A linked project. To compare the memory of two, compare their [`Image::regions`].
#[derive(Clone, Debug)]
pub struct Image {
    pub(crate) device: &'static Device,
    pub(crate) title: Vec<u8>,
    /// From address 0: an .EEP's whole memory, or the system part. It has all its fixed tables.
    pub(crate) head: Vec<u8>,
    /// The data part of a .DF.
    pub(crate) data: Vec<u8>,
    pub(crate) extended_memory: bool,
    /// Known only if it was linked here or stated; the memory does not record it.
    pub(crate) slots: Option<SlotOrder>,
}

impl Image {
    /// What a display holds. The CRC is not checked; an .EEP display's memory has no title.
    pub fn from_memory(device: &'static Device, memory: &RawMemory) -> Result<Self, ReadError> {
        let (title, head, data) = match Layout::of(device).scheme {
            Scheme::Flat(flat) => (Vec::new(), flat.read_used(memory, device.name)?, Vec::new()),
            Scheme::Directory(directory) => {
                let (system, data) = directory.read_used(memory, device.name)?;
                (directory::title(&system).to_vec(), system, data)
            }
        };
        let extended_memory = head.len() + data.len() > Layout::capacity(device, false);
        Ok(Self {
            device,
            title,
            head,
            data,
            extended_memory,
            slots: None,
        })
    }

    /// The same memory, to be read by this slot order rather than by its content.
    pub fn with_slots(self, slots: SlotOrder) -> Self {
        Self {
            slots: Some(slots),
            ..self
        }
    }

    pub fn device(&self) -> &'static Device {
        self.device
    }

    pub fn title(&self) -> &[u8] {
        &self.title
    }

    pub fn layout(&self) -> &'static Layout {
        Layout::of(self.device)
    }

    /// Whether it is in a layout of kitc's own, which no real display is known to read.
    pub fn is_provisional(&self) -> bool {
        self.device.is_provisional()
    }

    pub fn regions(&self) -> Vec<Region<'_>> {
        let region = |memory, address, bytes| Region {
            memory,
            address,
            bytes,
        };
        match self.layout().scheme {
            Scheme::Flat(_) => vec![region(Memory::Eeprom, 0, &self.head)],
            Scheme::Directory(_) => vec![
                region(Memory::System, 0, &self.head),
                region(Memory::Data, DATA_START, &self.data),
            ],
        }
    }

    /// The memory of a blank display after this image was written to it.
    pub fn to_memory(&self) -> RawMemory {
        let mut memory = RawMemory::default();
        for region in self.regions() {
            memory.write(region.address, region.bytes);
        }
        memory
    }

    /// Bytes in use, in all regions together.
    pub fn used(&self) -> usize {
        self.head.len() + self.data.len()
    }

    pub fn capacity(&self) -> usize {
        Layout::capacity(self.device, self.extended_memory)
    }

    /// Whether it fits only a display whose memory has been extended.
    pub fn needs_extended_memory(&self) -> bool {
        self.used() > Layout::capacity(self.device, false)
    }

    fn crc_address(&self) -> usize {
        match self.layout().scheme {
            Scheme::Flat(_) => flat::crc_address(&self.head),
            Scheme::Directory(_) => 0,
        }
    }

    /// The CRC that is written in the memory.
    pub fn stored_crc(&self) -> u16 {
        let at = self.crc_address();
        u16::from_le_bytes([self.head[at], self.head[at + 1]])
    }

    /// What [`Self::stored_crc`] should be: the CRC of everything else.
    pub fn computed_crc(&self) -> u16 {
        let (before, rest) = self.head.split_at(self.crc_address());
        crc(&[before, &rest[directory::CRC_SIZE..], &self.data])
    }

    /// The CRC that an upload file announces: that of all bytes, the stored CRC included.
    pub fn stream_crc(&self) -> u16 {
        crc(&[&self.head, &self.data])
    }

    pub fn check_crc(&self) -> Result<(), ReadError> {
        let (expected, computed) = (self.stored_crc(), self.computed_crc());
        if expected == computed {
            return Ok(());
        }
        Err(Fault::Crc {
            which: "stored",
            expected,
            computed,
        }
        .at_address(self.crc_address()))
    }
}
