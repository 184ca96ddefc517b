//! The memory of an .EEP display: fixed tables, the objects, and a closing CRC.
//!
//! Confirmed by vendor output for the eDIP240. The annex is provisional: it is kitc's own.

use std::ops::{Range, RangeInclusive};

use kitc_device::{Kind, MacroKind, ObjectId, Page};

use crate::error::{Fault, ReadError, damaged};
use crate::memory::{ERASED, PROVISIONAL_MARK, RawMemory, TableEntry, address, crc, number, put};
use crate::program::Object;

/// Bytes in an address, a length or the CRC.
const WORD: usize = 2;
pub(crate) const ADDRESS_SPACE: usize = 1 << 16;

/// An annex entry is kind, number and page, then address and length.
const ANNEX_ENTRY: usize = 3 + 2 * WORD;

/// An .EEP layout: a table of fixed place and size for each kind.
#[derive(Debug)]
pub(crate) struct Flat {
    pub tables: &'static [Table],
    pub tables_end: usize,
    /// The tables are followed by the provisional mark and a list of the objects that they have
    /// no entry for: other kinds, numbers and pages.
    pub annex: bool,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub offset: usize,
    pub kind: Kind,
    pub numbers: RangeInclusive<u8>,
}

/// A kind's code in the annex is its place in this sequence.
fn annex_kinds() -> impl Iterator<Item = Kind> {
    use Kind::*;
    [
        Font, Pattern, Border, Button, Picture, Animation, Instrument, String,
    ]
    .into_iter()
    .chain(MacroKind::ALL.map(Macro))
}

impl Table {
    fn has_lengths(&self) -> bool {
        matches!(self.kind, Kind::Macro(_))
    }

    fn entry(&self, id: ObjectId) -> Option<usize> {
        let fits =
            id.kind == self.kind && id.page == Page::BASE && self.numbers.contains(&id.number);
        let size = if self.has_lengths() { 2 * WORD } else { WORD };
        fits.then(|| self.offset + usize::from(id.number - self.numbers.start()) * size)
    }
}

impl Flat {
    fn entry(&self, id: ObjectId) -> Option<(&Table, usize)> {
        self.tables
            .iter()
            .find_map(|table| Some((table, table.entry(id)?)))
    }

    /// Why the layout cannot hold this object, if it cannot.
    pub(crate) fn refusal(&self, id: ObjectId) -> Option<String> {
        if self.annex || self.entry(id).is_some() {
            return None;
        }
        Some(
            match self.tables.iter().find(|table| table.kind == id.kind) {
                None => format!("it stores no {}s", id.kind),
                Some(_) if id.page != Page::BASE => "it has no pages".to_owned(),
                Some(table) => {
                    let (first, last) = table.numbers.clone().into_inner();
                    format!("its {}s are numbered {first} to {last}", id.kind)
                }
            },
        )
    }

    fn annex_start(&self) -> usize {
        self.tables_end + PROVISIONAL_MARK.len() + WORD
    }

    fn annexed(&self, objects: &[&Object]) -> usize {
        objects
            .iter()
            .filter(|object| self.entry(object.id).is_none())
            .count()
    }

    fn objects_start(&self, annexed: usize) -> usize {
        if self.annex {
            self.annex_start() + annexed * ANNEX_ENTRY
        } else {
            self.tables_end
        }
    }

    pub(crate) fn size(&self, objects: &[&Object]) -> usize {
        let in_objects: usize = objects.iter().map(|object| object.bytes.len()).sum();
        self.objects_start(self.annexed(objects)) + in_objects + WORD
    }

    /// None of the objects may have a [`Self::refusal`], and their size must fit the addresses.
    pub(crate) fn write(&self, objects: &[&Object]) -> Vec<u8> {
        let annexed = self.annexed(objects);
        let mut bytes = vec![ERASED; self.objects_start(annexed)];
        let mut annex = self.annex_start();
        if self.annex {
            bytes[self.tables_end..annex - WORD].copy_from_slice(PROVISIONAL_MARK);
            put(&mut bytes, annex - WORD, WORD, annexed);
        }
        for Object { id, bytes: body } in objects {
            let (at, has_length) = match self.entry(*id) {
                Some((table, at)) => (at, table.has_lengths()),
                None => {
                    let code = annex_kinds().take_while(|&kind| kind != id.kind).count();
                    bytes[annex..annex + 3].copy_from_slice(&[
                        code as u8,
                        id.number,
                        id.page.number(),
                    ]);
                    annex += ANNEX_ENTRY;
                    (annex - 2 * WORD, true)
                }
            };
            let start = bytes.len();
            put(&mut bytes, at, WORD, start);
            if has_length {
                put(&mut bytes, at + WORD, WORD, body.len());
            }
            bytes.extend_from_slice(body);
        }
        let end = bytes.len();
        put(&mut bytes, 0, WORD, end);
        bytes.extend(crc(&[&bytes]).to_le_bytes());
        bytes
    }

    /// The bytes in use, at least as many as the tables and the CRC take.
    pub(crate) fn read_used(
        &self,
        memory: &RawMemory,
        device: &'static str,
    ) -> Result<Vec<u8>, ReadError> {
        let end = address(&memory.read(0, WORD), 0, WORD).ok_or(Fault::Blank)?;
        if self.annex && memory.read(self.tables_end, PROVISIONAL_MARK.len()) != PROVISIONAL_MARK {
            return Err(Fault::UnknownLayout(device).into());
        }
        if end < self.objects_start(0) {
            let what = format!("the image is said to end at {end}, inside its own tables");
            return Err(damaged(what).at_address(0));
        }
        Ok(memory.read(0, end + WORD))
    }

    pub(crate) fn entries(&self, bytes: &[u8]) -> Result<Vec<TableEntry>, ReadError> {
        let entry = |id, at, has_length: bool| {
            Some(TableEntry {
                id,
                at,
                address: address(bytes, at, WORD)?,
                length: number(bytes, at + WORD, WORD).filter(|_| has_length),
            })
        };
        let mut entries = Vec::new();
        for table in self.tables {
            let ids = table
                .numbers
                .clone()
                .map(|number| ObjectId::new(table.kind, number));
            entries.extend(ids.filter_map(|id| entry(id, table.entry(id)?, table.has_lengths())));
        }
        for index in 0..self.annex_count(bytes) {
            let at = self.annex_start() + index * ANNEX_ENTRY;
            let id = bytes.get(at..at + ANNEX_ENTRY).and_then(|fields| {
                let kind = annex_kinds().nth(fields[0].into())?;
                Some(ObjectId::new(kind, fields[1]).on(Page::new(fields[2])?))
            });
            let id = id.ok_or_else(|| damaged("a table entry names no object").at_address(at))?;
            entries.extend(entry(id, at + 3, true));
        }
        Ok(entries)
    }

    fn annex_count(&self, bytes: &[u8]) -> usize {
        let count = number(bytes, self.annex_start() - WORD, WORD);
        count.filter(|_| self.annex).unwrap_or(0)
    }

    /// Where objects may lie.
    pub(crate) fn object_area(&self, bytes: &[u8]) -> Range<usize> {
        self.objects_start(self.annex_count(bytes))..crc_address(bytes)
    }
}

pub(crate) fn crc_address(bytes: &[u8]) -> usize {
    bytes.len() - WORD
}
