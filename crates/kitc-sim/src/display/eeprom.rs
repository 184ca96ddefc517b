//! The memory that outlasts a restart, and what the display reports of it.

use std::sync::Arc;

use kitc_device::{Checksums, Memory};
use kitc_link::{Image, Layout, Program, RawMemory};

use super::DisplayConfig;
use crate::{Identity, Machine};

pub(super) struct Eeprom {
    config: DisplayConfig,
    /// The layout that its firmware reads.
    pub layout: Arc<Layout>,
    memory: RawMemory,
    /// The address after the highest that was ever written.
    extent: usize,
    /// What the latest upload announced and wrote: all that is known of it in a layout that kitc
    /// cannot read.
    upload: Option<Upload>,
}

struct Upload {
    announced_crc: u16,
    /// Address and length, in the order written.
    writes: Vec<(usize, usize)>,
}

impl Eeprom {
    pub fn new(config: DisplayConfig) -> Self {
        Self {
            config,
            layout: Layout::of(config.device).clone(),
            memory: RawMemory::default(),
            extent: 0,
            upload: None,
        }
    }

    pub fn memory(&self) -> &RawMemory {
        &self.memory
    }

    pub fn dump(&self) -> Vec<u8> {
        self.memory.read(0, self.extent)
    }

    /// Erases the memory and puts each of `parts` at its address.
    pub fn replace<'a>(&mut self, parts: impl IntoIterator<Item = (usize, &'a [u8])>) {
        (self.memory, self.extent, self.upload) = (RawMemory::default(), 0, None);
        for (address, bytes) in parts {
            self.put(address, bytes);
        }
    }

    fn put(&mut self, address: usize, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.memory.write(address, bytes);
            self.extent = self.extent.max(address + bytes.len());
        }
    }

    pub fn announce(&mut self, announced_crc: u16) {
        if !self.config.write_protected {
            let writes = Vec::new();
            self.upload = Some(Upload {
                announced_crc,
                writes,
            });
        }
    }

    /// Inferred: a protected display takes the data all the same, and so does a memory too small.
    pub fn write(&mut self, memory: Memory, address: usize, data: &[u8]) {
        const DATA_START: usize = 0x8000;
        let (device, extended) = (self.config.device, self.config.extended_memory);
        let end = match memory {
            _ if self.layout.is_learnt() => self.layout.room(device, extended, memory).end,
            Memory::Eeprom => self.capacity(),
            Memory::System => DATA_START,
            Memory::Data => DATA_START + self.capacity(),
        };
        let data = &data[..data.len().min(end.saturating_sub(address))];
        if self.config.write_protected || data.is_empty() {
            return;
        }
        self.put(address, data);
        if let Some(upload) = &mut self.upload {
            // A block that is written again replaces itself and what came after it.
            upload.writes.retain(|&(earlier, _)| earlier < address);
            upload.writes.push((address, data.len()));
        }
    }

    fn capacity(&self) -> usize {
        self.layout
            .capacity(self.config.device, self.config.extended_memory)
    }

    pub fn image(&self) -> Option<Image> {
        Image::from_memory_or_provisional(&self.layout, self.config.device, &self.memory).ok()
    }

    /// The firmware as it starts on this memory, before any macro has run. Inferred: in a memory
    /// whose CRC is wrong, it finds nothing.
    pub fn boot(&self) -> Machine {
        let (device, image) = (self.config.device, self.image());
        let identity = self.identity_with(image.as_ref());
        if self.extent == 0 {
            let mut machine = Machine::blank(device);
            machine.set_identity(identity);
            return machine;
        }
        let intact = image.filter(|_| identity.checksums.agree());
        let program = intact.and_then(|image| image.program_seen_with(&self.config.slots).ok());
        Machine::halted(&program.unwrap_or_else(|| Program::new(device)), identity)
    }

    pub fn identity(&self) -> Identity {
        self.identity_with(self.image().as_ref())
    }

    fn identity_with(&self, image: Option<&Image>) -> Identity {
        let (computed, stored, length) = self.checksums(image);
        Identity {
            version: self.config.version().into_bytes(),
            firmware: self.config.firmware,
            capacity: self.config.device.memory_size(self.config.extended_memory),
            checksums: Checksums {
                computed,
                stored,
                length,
            },
        }
    }

    /// The computed CRC, the stored CRC and the length in use.
    fn checksums(&self, image: Option<&Image>) -> (u16, u16, usize) {
        match (image, &self.upload) {
            // Inferred: what a display reports covers all of its memory.
            (Some(image), _) if self.config.reports_stream_crc || !image.crc_covers_all() => {
                match image.check_crc() {
                    Ok(()) => (image.stream_crc(), image.stream_crc(), image.used()),
                    Err(_) if image.crc_covers_all() => {
                        (image.computed_crc(), image.stored_crc(), image.used())
                    }
                    Err(_) => (!image.stored_crc(), image.stored_crc(), image.used()),
                }
            }
            (Some(image), _) => (image.computed_crc(), image.stored_crc(), image.used()),
            (None, Some(upload)) if self.layout.is_provisional() => {
                let read = |&(address, length)| self.memory.read(address, length);
                let written: Vec<u8> = upload.writes.iter().flat_map(read).collect();
                let computed = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM).checksum(&written);
                (computed, upload.announced_crc, written.len())
            }
            // The CRC of nothing, against erased bytes.
            (None, _) => (0, 0xFFFF, 0),
        }
    }
}
