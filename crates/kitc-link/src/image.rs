//! A display's memory as far as a project uses it, and the way back to the program.

use std::collections::BTreeSet;
use std::ops::Range;

use kitc_device::{Device, Kind, Memory, ObjectId};

use crate::directory::{self, DATA_START};
use crate::error::{Fault, ReadError, damaged};
use crate::layout::{Directory, Layout, Scheme};
use crate::memory::{RawMemory, crc};
use crate::{Object, Program, SlotOrder, flat, stream};

/// Two entries may name one object, but a small file must not unfold into gigabytes that way.
const MOST_SHARING: usize = 4;

/// A stretch of memory in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region<'a> {
    pub memory: Memory,
    pub address: usize,
    pub bytes: &'a [u8],
}

/// Where an object lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub id: ObjectId,
    pub address: usize,
    pub length: usize,
}

/// What a table says of an object. One without a length reaches to the next object.
pub(crate) struct Entry {
    pub id: ObjectId,
    /// The address of the entry itself.
    pub at: usize,
    pub address: usize,
    pub length: Option<usize>,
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
            Scheme::Flat(flat) => (Vec::new(), flat.cut(memory, device.name)?, Vec::new()),
            Scheme::Directory(directory) => {
                let (system, data) = directory.cut(memory, device.name)?;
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

    /// The bytes of the .DF or .EEP file.
    pub fn upload_file(&self) -> Vec<u8> {
        stream::write(self)
    }

    /// The objects in the order of their addresses.
    pub fn placements(&self) -> Result<Vec<Placement>, ReadError> {
        match self.layout().scheme {
            Scheme::Flat(flat) => self.place(flat.entries(&self.head)?),
            Scheme::Directory(directory) => self.place_by(directory, &self.slots()?, false),
        }
    }

    /// A program that links to this image, if kitc's linker or the vendor's made it.
    pub fn program(&self) -> Result<Program, ReadError> {
        Ok(self.program_of(self.placements()?))
    }

    /// What a display finds in this memory if its firmware uses these slots: the tables that are
    /// not of the form it expects are left out.
    pub fn program_seen_with(&self, slots: &SlotOrder) -> Result<Program, ReadError> {
        match self.layout().scheme {
            Scheme::Flat(_) => self.program(),
            Scheme::Directory(directory) => {
                Ok(self.program_of(self.place_by(directory, slots, true)?))
            }
        }
    }

    fn program_of(&self, mut placements: Vec<Placement>) -> Program {
        if matches!(self.layout().scheme, Scheme::Directory(_)) {
            // The system macros lie apart, so they may stand anywhere: put them where a source would.
            let system = placements
                .iter()
                .take_while(|placed| placed.id.kind.is_system_macro())
                .count();
            let rest = placements[system..].iter();
            let assets = rest
                .take_while(|placed| !matches!(placed.id.kind, Kind::Macro(_)))
                .count();
            placements[..system + assets].rotate_left(system);
        }
        let object = |placed: &Placement| Object {
            id: placed.id,
            bytes: self.bytes_of(placed).to_vec(),
        };
        Program {
            device: self.device,
            title: self.title.clone(),
            objects: placements.iter().map(object).collect(),
        }
    }

    pub(crate) fn bytes_of(&self, placed: &Placement) -> &[u8] {
        match placed
            .address
            .checked_sub(DATA_START)
            .filter(|_| !self.data.is_empty())
        {
            Some(start) => &self.data[start..start + placed.length],
            None => &self.head[placed.address..placed.address + placed.length],
        }
    }

    fn place_by(
        &self,
        directory: &Directory,
        slots: &SlotOrder,
        skip_misfits: bool,
    ) -> Result<Vec<Placement>, ReadError> {
        let mut entries = directory.system_entries(&self.head);
        let mut skipped = BTreeSet::new();
        for table in directory.tables(&self.head) {
            let fits = |&kind: &Kind| table.has_lengths != Some(!directory::has_lengths(kind));
            match directory.kind_in(slots, table.slot).filter(fits) {
                Some(kind) => entries.extend(table.entries(&self.head, kind)?),
                None if skip_misfits => {
                    // Its objects still mark where their neighbours end.
                    let hidden = table.entries(&self.head, table.stand_in_kind())?;
                    skipped.extend(hidden.iter().map(|entry| entry.at));
                    entries.extend(hidden);
                }
                None => {
                    let fault = Fault::WrongSlots {
                        slot: table.slot,
                        order: *slots,
                    };
                    return Err(fault.at_address(table.directory_entry()));
                }
            }
        }
        let placed = self.place_each(entries)?.into_iter();
        Ok(placed
            .filter(|(at, _)| !skipped.contains(at))
            .map(|(_, placed)| placed)
            .collect())
    }

    fn place(&self, entries: Vec<Entry>) -> Result<Vec<Placement>, ReadError> {
        Ok(self
            .place_each(entries)?
            .into_iter()
            .map(|(_, placed)| placed)
            .collect())
    }

    fn object_areas(&self) -> Vec<Range<usize>> {
        match self.layout().scheme {
            Scheme::Flat(flat) => vec![flat.object_area(&self.head)],
            Scheme::Directory(_) => directory::object_areas(&self.head, &self.data),
        }
    }

    /// Each object's place, in the order of their addresses, with the address of its entry.
    pub(crate) fn place_each(
        &self,
        mut entries: Vec<Entry>,
    ) -> Result<Vec<(usize, Placement)>, ReadError> {
        entries.retain(|entry| entry.length != Some(0));
        entries.sort_by_key(|entry| entry.address);
        let starts: BTreeSet<usize> = entries.iter().map(|entry| entry.address).collect();
        let areas = self.object_areas();
        let mut allowance = MOST_SHARING * self.used();
        let mut placements = Vec::new();
        for Entry {
            id,
            at,
            address,
            length,
        } in entries
        {
            let outside =
                || damaged(format!("the entry of {id} points outside the image")).at_address(at);
            let area = areas
                .iter()
                .find(|area| area.contains(&address))
                .ok_or_else(outside)?;
            let next = starts
                .range(address + 1..)
                .next()
                .map_or(area.end, |&next| next.min(area.end));
            let length = length.unwrap_or(next - address);
            if address + length > area.end {
                return Err(outside());
            }
            let overlap = || damaged(format!("{id} overlaps other objects")).at_address(at);
            allowance = allowance.checked_sub(length).ok_or_else(overlap)?;
            placements.push((
                at,
                Placement {
                    id,
                    address,
                    length,
                },
            ));
        }
        Ok(placements)
    }
}
