//! The memory of a .DF display: a system part with a directory of tables, and a data part.
//!
//! Confirmed by vendor output for the eDIPTFT43; `slots.rs` says which slots are inferred.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use kitc_device::{Kind, MacroKind, ObjectId, Page};

use crate::error::{Fault, ReadError, damaged};
use crate::memory::{
    ERASED, PROVISIONAL_MARK, RawMemory, TableEntry, address, crc, number, push, put,
};
use crate::program::Object;
use crate::slots::{Slot, SlotOrder};

/// Bytes in an address or a length.
const WORD: usize = 3;
pub(crate) const CRC_SIZE: usize = 2;
const SYSTEM_LENGTH: usize = 2;
const DATA_LENGTH: usize = 5;
const TITLE: usize = 16;
pub(crate) const TITLE_SIZE: usize = 32;
/// Erased in the vendor's files.
pub(crate) const MARK: usize = 48;
const SYSTEM_MACROS: usize = 80;
pub(crate) const DIRECTORY: usize = 128;
const NO_TABLE: [u8; 5] = [0xFF, 0x00, 0xFF, 0xFF, 0xFF];
const TABLES: usize = 1536;
/// Also the most that the system part can hold.
pub(crate) const DATA_START: usize = 0x8000;

/// A .DF layout: a directory of 16 slots by 16 pages, numbered by a [`SlotOrder`].
#[derive(Debug)]
pub(crate) struct Directory {
    /// In the order of their entries; there is room for eight.
    pub system_macros: &'static [MacroKind],
    /// Kinds that the colour displays lack, in slots that their usual order leaves free.
    pub extra_slots: &'static [(Kind, u8)],
    /// The system part is a memory of its own, so what it leaves unused is lost to the data.
    pub system_apart: bool,
    /// The header carries the provisional mark, and the slot order is always the usual one.
    pub marked: bool,
}

/// An object and the slot it goes in; a system macro has none.
pub(crate) type ObjectInSlot<'a> = (Option<Slot>, &'a Object);

/// The addresses of one slot's objects on one page.
pub(crate) struct Table {
    pub slot: Slot,
    pub page: Page,
    pub numbers: RangeInclusive<u8>,
    pub address: usize,
    /// Whether the entries have lengths, where the room that the table takes tells.
    pub has_lengths: Option<bool>,
}

pub(crate) fn has_lengths(kind: Kind) -> bool {
    matches!(kind, Kind::Macro(_))
}

fn entry_size(has_lengths: bool) -> usize {
    if has_lengths { 2 * WORD } else { WORD }
}

fn directory_entry(slot: Slot, page: Page) -> usize {
    let index = usize::from(slot.number()) * usize::from(Page::COUNT) + usize::from(page.number());
    DIRECTORY + index * NO_TABLE.len()
}

impl Directory {
    fn order(&self, chosen: &SlotOrder) -> SlotOrder {
        if self.marked {
            SlotOrder::default()
        } else {
            *chosen
        }
    }

    pub(crate) fn slot_of(&self, chosen: &SlotOrder, kind: Kind) -> Option<Slot> {
        let extra = self.extra_slots.iter().find(|extra| extra.0 == kind);
        extra.map_or(self.order(chosen).slot_of(kind), |extra| Slot::new(extra.1))
    }

    pub(crate) fn kind_in(&self, chosen: &SlotOrder, slot: Slot) -> Option<Kind> {
        let extra = self
            .extra_slots
            .iter()
            .find(|extra| extra.1 == slot.number());
        extra
            .map(|extra| extra.0)
            .or(self.order(chosen).kind_in(slot))
    }

    pub(crate) fn system_entry(&self, kind: Kind) -> Option<usize> {
        let index = self
            .system_macros
            .iter()
            .position(|&own| Kind::Macro(own) == kind)?;
        Some(SYSTEM_MACROS + index * 2 * WORD)
    }

    /// The system part and the data part. Numbers that do not fit their fields are cut, so the
    /// caller must check the two lengths.
    pub(crate) fn write(&self, title: &[u8], objects: &[ObjectInSlot]) -> (Vec<u8>, Vec<u8>) {
        let mut data = Vec::new();
        let mut tables = BTreeMap::<_, BTreeMap<u8, (usize, &Object)>>::new();
        for &(slot, object) in objects {
            if let Some(slot) = slot {
                let table = tables.entry((slot, object.id.page)).or_default();
                table.insert(object.id.number, (DATA_START + data.len(), object));
                data.extend_from_slice(&object.bytes);
            }
        }

        let mut system = self.header(title);
        for ((slot, page), table) in tables {
            push_table(&mut system, directory_entry(slot, page), &table);
        }
        // The samples define the system macros in the order of their entries, so it is inferred
        // that their bodies, like all others, follow the source.
        for (_, object) in objects {
            if let Some(at) = self.system_entry(object.id.kind) {
                let start = system.len();
                put(&mut system, at, WORD, start);
                put(&mut system, at + WORD, WORD, object.bytes.len());
                system.extend_from_slice(&object.bytes);
            }
        }

        let system_length = system.len();
        put(&mut system, SYSTEM_LENGTH, WORD, system_length);
        put(&mut system, DATA_LENGTH, WORD, data.len());
        let checksum = crc(&[&system[CRC_SIZE..], &data]);
        put(&mut system, 0, CRC_SIZE, checksum.into());
        (system, data)
    }

    fn header(&self, title: &[u8]) -> Vec<u8> {
        let mut header = vec![ERASED; TITLE];
        header.extend(title.iter().take(TITLE_SIZE));
        header.resize(MARK, 0);
        if self.marked {
            header.extend(PROVISIONAL_MARK);
        }
        header.resize(DIRECTORY, ERASED);
        header.extend(NO_TABLE.repeat(usize::from(Slot::COUNT) * usize::from(Page::COUNT)));
        header.resize(TABLES, ERASED);
        header
    }

    /// The two parts as far as they are in use; the first has at least its fixed header.
    pub(crate) fn read_used(
        &self,
        memory: &RawMemory,
        device: &'static str,
    ) -> Result<(Vec<u8>, Vec<u8>), ReadError> {
        let header = memory.read(0, DIRECTORY);
        let system = address(&header, SYSTEM_LENGTH, WORD).ok_or(Fault::Blank)?;
        if self.marked && !header[MARK..].starts_with(PROVISIONAL_MARK) {
            return Err(Fault::UnknownLayout(device).into());
        }
        if !(TABLES..=DATA_START).contains(&system) {
            let what = format!(
                "the system part is said to have {system} bytes, not {TABLES} to {DATA_START}"
            );
            return Err(damaged(what).at_address(SYSTEM_LENGTH));
        }
        let data = number(&header, DATA_LENGTH, WORD).unwrap_or_default();
        if DATA_START + data > RawMemory::SIZE {
            let what =
                format!("the data part is said to have {data} bytes, more than can be addressed");
            return Err(damaged(what).at_address(DATA_LENGTH));
        }
        Ok((memory.read(0, system), memory.read(DATA_START, data)))
    }

    pub(crate) fn system_entries(&self, system: &[u8]) -> Vec<TableEntry> {
        let entry = |&kind| {
            let id = ObjectId::system(kind);
            entry(system, id, self.system_entry(id.kind)?, true)
        };
        self.system_macros.iter().filter_map(entry).collect()
    }

    pub(crate) fn tables(&self, system: &[u8]) -> Vec<Table> {
        let mut tables = Vec::new();
        for (slot, page) in Slot::all().flat_map(|slot| Page::all().map(move |page| (slot, page))) {
            let at = directory_entry(slot, page);
            let numbers = system[at]..=system[at + 1];
            if let Some(address) = address(system, at + 2, WORD).filter(|_| !numbers.is_empty()) {
                tables.push(Table {
                    slot,
                    page,
                    numbers,
                    address,
                    has_lengths: None,
                });
            }
        }
        let mut starts: BTreeSet<usize> = tables.iter().map(|table| table.address).collect();
        starts.extend(
            self.system_entries(system)
                .iter()
                .map(|entry| entry.address),
        );
        starts.insert(system.len());
        for table in &mut tables {
            let end = starts.range(table.address + 1..).next().copied();
            let ends_there = |&has_lengths: &bool| Some(table.end(has_lengths)) == end;
            table.has_lengths = [false, true].into_iter().find(ends_there);
        }
        tables
    }
}

fn push_table(system: &mut Vec<u8>, at: usize, table: &BTreeMap<u8, (usize, &Object)>) {
    let Some(((&first, (_, object)), &last)) = table.first_key_value().zip(table.keys().last())
    else {
        return;
    };
    let start = system.len();
    system[at..at + 2].copy_from_slice(&[first, last]);
    put(system, at + 2, WORD, start);
    let has_lengths = has_lengths(object.id.kind);
    for number in first..=last {
        let Some((address, object)) = table.get(&number) else {
            system.resize(system.len() + entry_size(has_lengths), ERASED);
            continue;
        };
        push(system, WORD, *address);
        if has_lengths {
            push(system, WORD, object.bytes.len());
        }
    }
}

fn entry(system: &[u8], id: ObjectId, at: usize, has_length: bool) -> Option<TableEntry> {
    Some(TableEntry {
        id,
        at,
        address: address(system, at, WORD)?,
        length: number(system, at + WORD, WORD).filter(|_| has_length),
    })
}

impl Table {
    fn end(&self, has_lengths: bool) -> usize {
        self.address + self.numbers.len() * entry_size(has_lengths)
    }

    /// The table's entries, taken as those of this kind.
    pub(crate) fn entries(&self, system: &[u8], kind: Kind) -> Result<Vec<TableEntry>, ReadError> {
        let has_lengths = has_lengths(kind);
        if self.address < TABLES || self.end(has_lengths) > system.len() {
            let what = format!(
                "the table of slot {}, page {} lies outside the system part",
                self.slot, self.page
            );
            return Err(damaged(what).at_address(directory_entry(self.slot, self.page)));
        }
        let places = (self.address..).step_by(entry_size(has_lengths));
        let entries = self.numbers.clone().zip(places).filter_map(|(number, at)| {
            entry(
                system,
                ObjectId::new(kind, number).on(self.page),
                at,
                has_lengths,
            )
        });
        Ok(entries.collect())
    }

    /// A kind whose entries look like this table's, for reading it before its kind is known.
    pub(crate) fn likely_kind(&self) -> Kind {
        match self.has_lengths {
            Some(true) => Kind::Macro(MacroKind::Normal),
            _ => Kind::Picture,
        }
    }

    pub(crate) fn directory_entry(&self) -> usize {
        directory_entry(self.slot, self.page)
    }
}

pub(crate) fn title(system: &[u8]) -> &[u8] {
    let padded = &system[TITLE..TITLE + TITLE_SIZE];
    &padded[..padded
        .iter()
        .rposition(|&byte| byte != 0)
        .map_or(0, |last| last + 1)]
}

/// Where objects may lie.
pub(crate) fn object_areas(system: &[u8], data: &[u8]) -> Vec<Range<usize>> {
    vec![TABLES..system.len(), DATA_START..DATA_START + data.len()]
}
