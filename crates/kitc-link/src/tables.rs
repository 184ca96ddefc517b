//! Reads an image's tables: which entries there are, and how far each object reaches.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};

use kitc_device::{Kind, MacroKind, ObjectId, Page};

use crate::annex;
use crate::error::{ReadError, damaged};
use crate::image::Image;
use crate::layout::{Place, Template};
use crate::memory::{ERASED, number};
use crate::slots::Slot;

/// Two entries may name one object, but a small file must not unfold into gigabytes that way.
const MOST_SHARING: usize = 4;

/// Where an object lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub id: ObjectId,
    pub address: usize,
    pub length: usize,
}

/// What a table says of an object. One without a length reaches to the next object.
pub(crate) struct TableEntry {
    pub id: ObjectId,
    /// The address of the entry itself.
    pub at: usize,
    pub address: usize,
    pub length: Option<usize>,
}

/// A table that the directory names.
pub(crate) struct Table {
    /// Of its entry in the directory.
    pub index: usize,
    pub numbers: RangeInclusive<u8>,
    pub address: usize,
    /// Whether the entries have lengths, where the room that the table takes tells.
    pub has_lengths: Option<bool>,
}

impl Table {
    /// In the colour displays' built-in layout.
    pub fn slot(&self) -> Slot {
        Slot::of_entry(self.index)
    }
}

impl Image {
    fn entry(&self, id: ObjectId, at: usize, has_length: bool) -> Option<TableEntry> {
        let (layout, width) = (&self.layout, self.layout.address_size());
        let field = self.head.get(at..at + width)?;
        let is_used = field.iter().any(|&byte| byte != layout.fill);
        Some(TableEntry {
            id,
            at,
            address: number(field, 0, width).filter(|_| is_used)?,
            length: number(&self.head, at + width, layout.length_bits / 8).filter(|_| has_length),
        })
    }

    pub(crate) fn fixed_entries(&self) -> Vec<TableEntry> {
        let mut entries = Vec::new();
        for (&kind, own) in &self.layout.kinds {
            if let Place::Table { numbers, .. } = &own.place {
                let ids = numbers.clone().map(|number| ObjectId::new(kind, number));
                let entry = |id| self.entry(id, self.layout.fixed_entry(id)?, own.lengths);
                entries.extend(ids.filter_map(entry));
            }
        }
        entries
    }

    /// The addresses of the annex's entries; without an annex, nothing after the header.
    fn annex(&self) -> Range<usize> {
        let end = self.layout.header.size;
        if !self.layout.header.annex {
            return end..end;
        }
        let count = number(&self.head, end, annex::COUNT_SIZE).unwrap_or_default();
        let start = end + annex::COUNT_SIZE;
        start..start + count * annex::entry_size(&self.layout)
    }

    pub(crate) fn annex_entries(&self) -> Result<Vec<TableEntry>, ReadError> {
        let (mut entries, size) = (Vec::new(), annex::entry_size(&self.layout));
        for at in self.annex().step_by(size) {
            let id = self.head.get(at..at + size).and_then(annex::decode);
            let id = id.ok_or_else(|| damaged("a table entry names no object").at_address(at))?;
            entries.extend(self.entry(id, at + annex::ID_SIZE, true));
        }
        Ok(entries)
    }

    pub(crate) fn tables(&self) -> Vec<Table> {
        let Some(directory) = &self.layout.directory else {
            return Vec::new();
        };
        let empty = directory.empty.as_ref().and_then(Template::constant);
        let table = |index| {
            let at = self.layout.directory_entry(index);
            let entry = &self.head[at..at + self.layout.directory_entry_size()];
            let (numbers, address) = (entry[0]..=entry[1], &entry[2..]);
            let is_erased = address.iter().all(|&byte| byte == ERASED);
            let is_used = Some(entry) != empty && !numbers.is_empty() && !is_erased;
            Some(Table {
                index,
                numbers,
                address: number(address, 0, address.len()).filter(|_| is_used)?,
                has_lengths: None,
            })
        };
        let mut tables: Vec<Table> = (0..directory.entries).filter_map(table).collect();
        let mut starts: BTreeSet<usize> = tables.iter().map(|table| table.address).collect();
        starts.extend(self.fixed_entries().iter().map(|entry| entry.address));
        starts.insert(self.head.len());
        for table in &mut tables {
            let end = starts.range(table.address.saturating_add(1)..).next();
            let ends_there = |&lengths: &bool| Some(&self.table_end(table, lengths)) == end;
            table.has_lengths = [false, true].into_iter().find(ends_there);
        }
        tables
    }

    fn table_end(&self, table: &Table, lengths: bool) -> usize {
        let size = table.numbers.len() * self.layout.entry_size(lengths);
        table.address.saturating_add(size)
    }

    /// The table's entries, taken as those of this kind and page.
    pub(crate) fn entries(
        &self,
        table: &Table,
        (kind, page): (Kind, Page),
        lengths: bool,
    ) -> Result<Vec<TableEntry>, ReadError> {
        let is_inside = table.address >= self.layout.header.size
            && self.table_end(table, lengths) <= self.head.len();
        if !is_inside {
            let what = "the directory names a table that lies outside the system part";
            return Err(damaged(what).at_address(self.layout.directory_entry(table.index)));
        }
        let places = (table.address..).step_by(self.layout.entry_size(lengths));
        let entry = |(number, at)| self.entry(ObjectId::new(kind, number).on(page), at, lengths);
        Ok(table
            .numbers
            .clone()
            .zip(places)
            .filter_map(entry)
            .collect())
    }

    /// The table's entries, under a kind whose entries look like them.
    pub(crate) fn entries_of_unknown_kind(
        &self,
        table: &Table,
    ) -> Result<Vec<TableEntry>, ReadError> {
        let (kind, lengths) = match table.has_lengths {
            Some(true) => (Kind::Macro(MacroKind::Normal), true),
            _ => (Kind::Picture, false),
        };
        self.entries(table, (kind, Page::BASE), lengths)
    }

    /// Where objects may lie.
    fn object_areas(&self) -> Vec<Range<usize>> {
        let regions = self.regions().into_iter();
        let mut areas: Vec<_> = regions
            .map(|region| region.address..region.address + region.bytes.len())
            .collect();
        areas[0].start = self.annex().end;
        if let Some(last) = areas.last_mut() {
            last.end -= self.layout.closing_size();
        }
        areas
    }

    pub(crate) fn bytes_of(&self, placed: &Placement) -> &[u8] {
        &self.bytes_from(placed.address)[..placed.length]
    }

    /// Each object's place, in the order of their addresses, with the address of its entry.
    pub(crate) fn place_each(
        &self,
        mut entries: Vec<TableEntry>,
    ) -> Result<Vec<(usize, Placement)>, ReadError> {
        entries.retain(|entry| entry.length != Some(0));
        entries.sort_by_key(|entry| entry.address);
        let starts: BTreeSet<usize> = entries.iter().map(|entry| entry.address).collect();
        let areas = self.object_areas();
        let mut allowance = MOST_SHARING * self.used();
        let mut placements = Vec::new();
        for TableEntry {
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
            if length > area.end - address {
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
