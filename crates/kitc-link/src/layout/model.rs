//! A layout: how a display's memory is arranged, and how an upload file writes it.

use std::collections::BTreeMap;
use std::ops::Range;

use kitc_device::{Device, Family, Kind, MacroKind, Memory, ObjectId, Page};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::candidates::{Candidates, words};
use super::header::{Crc, CrcPlace, Directory, Header, KindLayout, Place, UnseenForm};
use super::picture::PictureLayout;
use super::stream::{MemoryLayout, Stream};
use crate::memory::RawMemory;

/// What a .DF display has below the memory whose size its datasheet states (confirmed for the
/// eDIPTFT43-A).
const SYSTEM_ROOM: usize = 0x8000;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Layout {
    pub format: u32,
    /// Of unused entries, of gaps between objects, and of the rest of the header.
    pub fill: u8,
    pub address_bits: usize,
    pub length_bits: usize,
    pub order: Candidates<Order>,
    /// How the kinds follow each other, where objects are sorted by kind.
    #[serde(default, deserialize_with = "kind_list")]
    pub kind_order: Vec<Kind>,
    /// What becomes of a longer title is unseen.
    pub longest_title: Option<usize>,
    /// Kinds whose places may be swapped among themselves, as their objects were the same.
    #[serde(default, deserialize_with = "kind_lists")]
    pub alike: Vec<Vec<Kind>>,
    #[serde(deserialize_with = "displays")]
    pub displays: Vec<(&'static Device, Status)>,
    pub header: Header,
    pub directory: Option<Directory>,
    /// A kind that is missing is unseen.
    #[serde(deserialize_with = "kinds")]
    pub kinds: BTreeMap<Kind, KindLayout>,
    /// How pictures are stored, where that is not kitc's own format for the display.
    pub picture: Option<PictureLayout>,
    #[serde(rename = "memory")]
    pub memories: Vec<MemoryLayout>,
    pub stream: Stream,
}

words! {
    /// How well a layout is known to be a display's own, from best to least.
    #[derive(PartialOrd, Ord)]
    Status {
        /// Public files of the vendor's compiler show it.
        Confirmed = "confirmed",
        /// It reproduces a user's vendor file, or follows what a display answered.
        Learnt = "learnt",
        /// Taken from a related display.
        Inferred = "inferred",
        /// A stand-in that no real display is known to read.
        Provisional = "provisional",
    }
}

words! {
    /// The keys by which a memory's objects are sorted. Ties keep the order of the source.
    Order {
        Source = "source",
        Kind = "kind",
        KindPageNumber = "kind, page, number",
        KindNumberPage = "kind, number, page",
    }
}

impl Order {
    /// What objects are sorted by in this layout.
    pub fn key(self, id: ObjectId, layout: &Layout) -> (usize, u8, u8) {
        let (page, number) = (id.page.number(), id.number);
        let kind = layout
            .kind_order
            .iter()
            .take_while(|&&own| own != id.kind)
            .count();
        match self {
            Self::Source => (0, 0, 0),
            Self::Kind => (kind, 0, 0),
            Self::KindPageNumber => (kind, page, number),
            Self::KindNumberPage => (kind, number, page),
        }
    }
}

/// Every kind. The annex of a provisional image numbers them in this order.
pub(crate) fn all_kinds() -> impl Iterator<Item = Kind> {
    use Kind::*;
    let assets = [
        Font, Pattern, Border, Button, Picture, Animation, Instrument, String,
    ];
    assets.into_iter().chain(MacroKind::ALL.map(Macro))
}

impl Layout {
    /// The version of the file format.
    pub const FORMAT: u32 = 1;

    /// The name under which a layout file is found beside a source or an upload file.
    pub const FILE_NAME: &str = "kitc-layout.toml";

    /// None if the layout is not for this display.
    pub fn status(&self, device: &Device) -> Option<Status> {
        let own = self.displays.iter().find(|own| own.0 == device);
        own.map(|own| own.1)
    }

    pub fn is_for(&self, device: &Device) -> bool {
        self.status(device).is_some()
    }

    pub fn is_provisional(&self) -> bool {
        self.has_status(Status::Provisional)
    }

    /// Whether `kitc learn` may find that the display's own differs from it.
    pub fn is_in_doubt(&self) -> bool {
        self.is_provisional() || self.has_slots()
    }

    pub fn is_learnt(&self) -> bool {
        self.has_status(Status::Learnt)
    }

    /// Whether the display's pictures can come only from the vendor's tools, as BH7 files.
    pub fn needs_bh7_files(&self, device: &Device) -> bool {
        let pictures = self.kinds.get(&Kind::Picture).and_then(|own| own.unseen);
        device.family == Family::Edip320 && pictures == Some(UnseenForm::Form)
    }

    fn has_status(&self, status: Status) -> bool {
        self.displays.iter().any(|own| own.1 == status)
    }

    /// The upload file's name for a source `stem.kmc`: `stem.DF`, or `stem.provisional.DF`.
    pub fn file_name(&self, device: &Device, stem: &str) -> String {
        let mark = if self.is_provisional() {
            ".provisional"
        } else {
            ""
        };
        format!("{stem}{mark}.{}", device.extension())
    }

    pub fn address_size(&self) -> usize {
        self.address_bits / 8
    }

    pub fn entry_size(&self, lengths: bool) -> usize {
        self.address_size() + if lengths { self.length_bits / 8 } else { 0 }
    }

    pub fn directory_entry_size(&self) -> usize {
        2 + self.address_size()
    }

    /// The address of the directory's entry with this index.
    pub(crate) fn directory_entry(&self, index: usize) -> usize {
        let start = self.directory.as_ref().map_or(0, |directory| directory.at);
        start + index * self.directory_entry_size()
    }

    /// The address of an object's entry in a fixed table.
    pub(crate) fn fixed_entry(&self, id: ObjectId) -> Option<usize> {
        let own = self.kinds.get(&id.kind)?;
        let Place::Table { at, numbers } = &own.place else {
            return None;
        };
        (id.page == Page::BASE && numbers.contains(&id.number))
            .then(|| at + usize::from(id.number - numbers.start()) * self.entry_size(own.lengths))
    }

    /// Where a kind's table, or its slot's first entry, stands in the header.
    pub(crate) fn table_address(&self, kind: Kind) -> usize {
        match (self.kinds.get(&kind).map(|own| &own.place), &self.directory) {
            (Some(Place::Table { at, .. }), _) => *at,
            (Some(Place::Slot(slot)), Some(directory)) => {
                self.directory_entry(directory.index(*slot, Page::BASE))
            }
            _ => 0,
        }
    }

    /// The stretches of the header that are more than fill, each with its name in a message.
    pub(crate) fn header_parts(&self) -> Vec<(Range<usize>, String)> {
        let mut parts = Vec::new();
        let mut add =
            |at: usize, size: usize, name| parts.push((at..at.saturating_add(size), name));
        for (&at, template) in &self.header.fields {
            let size = template.size().unwrap_or_default();
            add(at, size, format!("the field at {at}"));
        }
        if let Some(title) = self.header.title {
            add(title.at, title.size, "the title".to_owned());
        }
        for crc in &self.header.crcs {
            if let CrcPlace::Header(at) = crc.at {
                add(at, Crc::SIZE, format!("the CRC at {at}"));
            }
        }
        parts.extend(self.header_tables());
        parts
    }

    /// Whether this address lies after the first byte of a fixed table or of the directory, and
    /// within it.
    pub fn is_inside_table(&self, address: usize) -> bool {
        let mut tables = self.header_tables().into_iter();
        tables.any(|(range, _)| range.start < address && address < range.end)
    }

    fn header_tables(&self) -> Vec<(Range<usize>, String)> {
        let mut parts = Vec::new();
        let mut add =
            |at: usize, size: usize, name| parts.push((at..at.saturating_add(size), name));
        if let Some(directory) = &self.directory {
            let size = (directory.entries).saturating_mul(self.directory_entry_size());
            add(directory.at, size, "the directory".to_owned());
        }
        for (kind, own) in &self.kinds {
            if let Place::Table { at, numbers } = &own.place {
                let size = numbers.len() * self.entry_size(own.lengths);
                add(*at, size, format!("the table of {}", kind.directive()));
            }
        }
        parts
    }

    /// Bytes after the last object.
    pub fn closing_size(&self) -> usize {
        let closing = self
            .header
            .crcs
            .iter()
            .filter(|crc| crc.at == CrcPlace::End);
        closing.count() * Crc::SIZE
    }

    /// Its memories by their names, in the order of their addresses.
    pub fn named_memories(&self) -> impl Iterator<Item = (Memory, &MemoryLayout)> {
        let names: &[Memory] = match self.memories.len() {
            1 => &[Memory::Eeprom],
            _ => &[Memory::System, Memory::Data],
        };
        names.iter().copied().zip(&self.memories)
    }

    /// The addresses that one of its memories may use. No value in a layout takes them past the
    /// display's own memory, or past what an address can say.
    pub fn room(&self, device: &Device, extended_memory: bool, memory: Memory) -> Range<usize> {
        let size = device.memory_size(extended_memory);
        let below = match device.layout {
            kitc_device::Layout::Df => SYSTEM_ROOM,
            kitc_device::Layout::Eep => 0,
        };
        let widths = self.memories.iter().map(|own| own.write.address_bytes);
        let width = widths.fold(self.address_size().min(3), usize::min);
        let end = (below + size).min(1 << (8 * width)).min(RawMemory::SIZE);
        match (memory, self.memories.get(1)) {
            (Memory::Data, Some(data)) => data.start..end.min(data.start.saturating_add(size)),
            (_, Some(data)) => 0..end.min(data.start),
            (_, None) => 0..end.min(size),
        }
    }

    /// The most bytes that an image can use. Only a colour display has its system part on top of
    /// the stated size.
    pub fn capacity(&self, device: &Device, extended_memory: bool) -> usize {
        let room = |(memory, _)| self.room(device, extended_memory, memory).len();
        let together: usize = self.named_memories().map(room).sum();
        if device.is_colour() {
            together
        } else {
            together.min(device.memory_size(extended_memory))
        }
    }
}

fn displays<'de, D: Deserializer<'de>>(
    from: D,
) -> Result<Vec<(&'static Device, Status)>, D::Error> {
    let named = |(name, status): (String, Status)| match Device::find(&name) {
        Some(device) => Ok((device, status)),
        None => Err(D::Error::custom(format!(
            "{name:?} is not a display that kitc knows"
        ))),
    };
    let written = BTreeMap::deserialize(from)?.into_iter();
    let mut displays: Vec<_> = written.map(named).collect::<Result<_, _>>()?;
    // A display can be spelt in several ways.
    displays.sort_by_key(|(device, _)| device.name);
    match displays.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some([(device, _), _]) => Err(D::Error::custom(format!(
            "the {device} is named twice; delete one of its lines"
        ))),
        _ => Ok(displays),
    }
}

/// A kind, by the directive that defines it.
#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct Directive(Kind);

impl TryFrom<String> for Directive {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let found = all_kinds().find(|kind| kind.directive() == name);
        found.map(Self).ok_or_else(|| {
            let all: Vec<_> = all_kinds().map(Kind::directive).collect();
            format!("{name:?} is none of the kinds {}", all.join(", "))
        })
    }
}

fn kinds<'de, D: Deserializer<'de>>(from: D) -> Result<BTreeMap<Kind, KindLayout>, D::Error> {
    let kinds = BTreeMap::<Directive, KindLayout>::deserialize(from)?;
    Ok(kinds.into_iter().map(|(kind, own)| (kind.0, own)).collect())
}

fn kind_list<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Kind>, D::Error> {
    let list = Vec::<Directive>::deserialize(from)?;
    Ok(list.into_iter().map(|kind| kind.0).collect())
}

fn kind_lists<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Vec<Kind>>, D::Error> {
    let lists = Vec::<Vec<Directive>>::deserialize(from)?;
    let kinds = |list: Vec<Directive>| list.into_iter().map(|kind| kind.0).collect();
    Ok(lists.into_iter().map(kinds).collect())
}
