//! A display's memory as far as a project uses it: its lengths and its CRCs.

use std::sync::Arc;

use kitc_device::{Device, Memory};

use crate::error::{Fault, ReadError, damaged};
use crate::layout::{Coverage, Crc, CrcPlace, Layout, Quantity, Status};
use crate::memory::{ERASED, RawMemory, crc, number};
use crate::slots::SlotOrder;

/// A stretch of memory in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region<'a> {
    pub memory: Memory,
    pub address: usize,
    pub bytes: &'a [u8],
}

/// How much of each memory an image uses, from which all lengths in a header or a stream follow.
#[derive(Clone, Copy, Debug)]
pub struct Lengths {
    pub header: usize,
    /// Of the only memory, or of the system part.
    pub system: usize,
    /// The start and the length of the data part.
    pub data: Option<(usize, usize)>,
}

impl Lengths {
    /// The value of one of [`Quantity::OF_MEMORY`].
    pub fn value(&self, quantity: Quantity) -> usize {
        let (start, data) = self.data.unwrap_or((self.system, 0));
        match quantity {
            Quantity::SystemLength => self.system,
            Quantity::DataLength => data,
            Quantity::BodyLength => (self.system + data).saturating_sub(self.header),
            Quantity::End => start + data,
            Quantity::LastByte => (start + data).saturating_sub(1),
            Quantity::LastWord => (start + data).saturating_sub(2),
            _ => self.system + data,
        }
    }
}

impl Crc {
    pub fn address(&self, lengths: Lengths) -> usize {
        match self.at {
            CrcPlace::Header(at) => at,
            CrcPlace::End => lengths.value(Quantity::LastWord),
        }
    }
}

/// A linked project. To compare the memory of two, compare their [`Image::regions`].
#[derive(Clone, Debug)]
pub struct Image {
    pub(crate) layout: Arc<Layout>,
    pub(crate) device: &'static Device,
    pub(crate) title: Vec<u8>,
    /// From address 0: the only memory, or the system part. It has the whole header.
    pub(crate) head: Vec<u8>,
    /// The data part, if the layout has one.
    pub(crate) data: Vec<u8>,
    pub(crate) extended_memory: bool,
    /// Known only if it was linked here or stated; the memory does not record it.
    pub(crate) slots: Option<SlotOrder>,
}

impl Image {
    /// What a display holds in its built-in layout. The CRC is not checked.
    pub fn from_memory(device: &'static Device, memory: &RawMemory) -> Result<Self, ReadError> {
        Self::from_memory_in(Layout::of(device), device, memory)
    }

    /// Like [`Self::from_memory_in`], but a memory with the mark of a provisional image is read
    /// as one.
    pub fn from_memory_or_provisional(
        layout: &Arc<Layout>,
        device: &'static Device,
        memory: &RawMemory,
    ) -> Result<Self, ReadError> {
        let marked = Layout::provisional(device).filter(|own| own.is_mark_in(memory));
        Self::from_memory_in(marked.unwrap_or(layout), device, memory)
    }

    /// What a display holds in this layout. The title is empty unless the layout stores it.
    pub fn from_memory_in(
        layout: &Arc<Layout>,
        device: &'static Device,
        memory: &RawMemory,
    ) -> Result<Self, ReadError> {
        let header = memory.read(0, layout.header.size);
        let lengths = stated_lengths(layout, device, &header, memory)?;
        let title = layout.header.title.map_or(&[][..], |title| {
            without_padding(&header[title.at..][..title.size], title.pad)
        });
        let (start, data) = lengths.data.unwrap_or_default();
        Ok(Self {
            layout: layout.clone(),
            device,
            title: title.to_vec(),
            head: memory.read(0, lengths.system),
            data: memory.read(start, data),
            extended_memory: lengths.system + data > layout.capacity(device, false),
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

    pub fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    pub fn status(&self) -> Status {
        let status = self.layout.status(self.device);
        status.unwrap_or(Status::Provisional)
    }

    /// Whether it is in a layout of kitc's own, which no real display is known to read.
    pub fn is_provisional(&self) -> bool {
        self.layout.is_provisional()
    }

    pub fn regions(&self) -> Vec<Region<'_>> {
        let parts = self.layout.named_memories().zip([&self.head, &self.data]);
        let regions = parts.map(|((memory, own), bytes)| Region {
            memory,
            address: own.start,
            bytes,
        });
        regions.collect()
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
        self.layout.capacity(self.device, self.extended_memory)
    }

    /// Whether it fits only a display whose memory has been extended.
    pub fn needs_extended_memory(&self) -> bool {
        self.used() > self.layout.capacity(self.device, false)
    }

    pub(crate) fn lengths(&self) -> Lengths {
        let data = self.layout.memories.get(1);
        Lengths {
            header: self.layout.header.size,
            system: self.head.len(),
            data: data.map(|data| (data.start, self.data.len())),
        }
    }

    /// The bytes from this address to the end of its memory.
    pub(crate) fn bytes_from(&self, address: usize) -> &[u8] {
        match self.layout.memories.get(1) {
            Some(data) if address >= data.start => &self.data[address - data.start..],
            _ => &self.head[address..],
        }
    }

    /// What a CRC should be if its range starts at `from`.
    pub(crate) fn compute(&self, own: &Crc, from: usize) -> u16 {
        let at = own.address(self.lengths());
        let mut parts = Vec::new();
        for Region {
            memory,
            address,
            bytes,
        } in self.regions()
        {
            let start = match (memory, own.over) {
                (Memory::Data, Coverage::System) | (Memory::System, Coverage::Data) => continue,
                (Memory::Data, _) => 0,
                _ => from,
            };
            let clamp = |end: usize| end.saturating_sub(address).clamp(start, bytes.len());
            parts.extend([&bytes[start..clamp(at)], &bytes[clamp(at + Crc::SIZE)..]]);
        }
        crc(&parts)
    }

    fn stored(&self, own: &Crc) -> u16 {
        let bytes = self.bytes_from(own.address(self.lengths()));
        number(bytes, 0, Crc::SIZE).unwrap_or_default() as u16
    }

    pub fn has_crc(&self) -> bool {
        !self.layout.header.crcs.is_empty()
    }

    /// The CRC that is written in the memory. Where there is none, that of all bytes stands in.
    pub fn stored_crc(&self) -> u16 {
        let first = self.layout.header.crcs.first();
        first.map_or_else(|| self.stream_crc(), |own| self.stored(own))
    }

    /// What [`Self::stored_crc`] should be.
    pub fn computed_crc(&self) -> u16 {
        match self.layout.header.crcs.first() {
            Some(own) => self.compute(own, *own.from.first()),
            None => self.stream_crc(),
        }
    }

    /// The CRC that an upload file announces: that of all bytes, the stored CRC included.
    pub fn stream_crc(&self) -> u16 {
        crc(&[&self.head, &self.data])
    }

    /// Whether [`Self::stored_crc`] is in the memory, and changes with any object, entry or title.
    pub fn crc_covers_all(&self) -> bool {
        let layout = &self.layout;
        let tables = layout.kinds.keys().map(|&kind| layout.table_address(kind));
        let first = tables
            .chain(layout.header.title.map(|title| title.at))
            .min();
        matches!(&layout.header.crcs[..], [own]
            if own.over == Coverage::All && own.from.all().iter().all(|&from| Some(from) <= first))
    }

    pub fn check_crc(&self) -> Result<(), ReadError> {
        for own in &self.layout.header.crcs {
            let (expected, computed) = (self.stored(own), self.compute(own, *own.from.first()));
            if expected != computed {
                let fault = Fault::Crc {
                    which: "stored",
                    expected,
                    computed,
                };
                return Err(fault.at_address(own.address(self.lengths())));
            }
        }
        Ok(())
    }
}

pub(crate) fn without_padding(title: &[u8], pad: Option<u8>) -> &[u8] {
    let last = title.iter().rposition(|&byte| Some(byte) != pad);
    &title[..last.map_or(0, |last| last + 1)]
}

/// The lengths that the header states; where it states none, as far as the memory was written.
fn stated_lengths(
    layout: &Layout,
    device: &'static Device,
    header: &[u8],
    memory: &RawMemory,
) -> Result<Lengths, ReadError> {
    if header.iter().all(|&byte| byte == ERASED) {
        return Err(Fault::Blank.into());
    }
    let mut stated = Vec::new();
    for (&at, template) in &layout.header.fields {
        let found = template.read(&header[at..], device.name);
        let found = found.map_err(|_| match layout.is_provisional() {
            true => Fault::UnknownLayout(device.name).into(),
            false => Fault::OtherLayout("its header has other constants").at_address(at),
        })?;
        stated.extend(found.values.iter().map(|own| (own.0, own.1, at + own.2)));
    }
    let find = |quantity, more: usize| {
        let &(_, value, at) = stated.iter().find(|own| own.0 == quantity)?;
        Some((value.saturating_add(more), at))
    };
    let total = find(Quantity::Length, 0).or(find(Quantity::BodyLength, header.len()));
    let end = [Quantity::End, Quantity::LastByte, Quantity::LastWord];
    let end = end
        .into_iter()
        .zip(0..)
        .find_map(|(own, less)| find(own, less));
    let less = |own: Option<(usize, usize)>, part: usize| {
        own.map(|(length, at)| (length.saturating_sub(part), at))
    };
    let checked = |name: &str, (length, at): (usize, usize), least: usize, most: usize| {
        if (least..=most).contains(&length) {
            return Ok(length);
        }
        let what = format!("the {name} is said to have {length} bytes, not {least} to {most}");
        Err(damaged(what).at_address(at))
    };

    let system = find(Quantity::SystemLength, 0);
    let Some(start) = layout.memories.get(1).map(|data| data.start) else {
        let written = (memory.written(0..RawMemory::SIZE), 0);
        let stated = system.or(total).or(end).unwrap_or(written);
        let least = header.len() + layout.closing_size();
        return Ok(Lengths {
            header: header.len(),
            system: checked("image", stated, least, RawMemory::SIZE)?,
            data: None,
        });
    };
    let data = find(Quantity::DataLength, 0).or(less(end, start));
    let system = system.or(data.and_then(|data| less(total, data.0)));
    let system = system.unwrap_or((memory.written(0..start), 0));
    let data = data.or(less(total, system.0));
    let data = data.unwrap_or((memory.written(start..RawMemory::SIZE), 0));
    let system = checked("system part", system, header.len(), start)?;
    let data = checked(
        "data part",
        data,
        layout.closing_size(),
        RawMemory::SIZE - start,
    )?;
    Ok(Lengths {
        header: header.len(),
        system,
        data: Some((start, data)),
    })
}
