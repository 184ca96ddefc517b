//! The way back from an image to its objects, through the tables in its memory.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use kitc_device::{Kind, ObjectId};

use crate::directory::{self, DATA_START, DIRECTORY, Directory};
use crate::error::{Fault, ReadError, damaged};
use crate::layout::Scheme;
use crate::memory::TableEntry;
use crate::survey::{Content, SlotSurvey, order_by_content};
use crate::{Image, Object, Program, SlotOrder};

/// Two entries may name one object, but a small file must not unfold into gigabytes that way.
const MOST_SHARING: usize = 4;

/// Where an object lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub id: ObjectId,
    pub address: usize,
    pub length: usize,
}

impl Image {
    /// The slots in use. Empty unless the layout [has slots to settle](crate::Layout::has_slots).
    pub fn survey(&self) -> Result<Vec<SlotSurvey>, ReadError> {
        let directory = match self.layout().scheme {
            Scheme::Directory(directory) if self.layout().has_slots() => directory,
            _ => return Ok(Vec::new()),
        };
        let mut entries = directory.system_entries(&self.head);
        let mut slot_of_entry = HashMap::new();
        for table in directory.tables(&self.head) {
            let own = table.entries(&self.head, table.likely_kind())?;
            slot_of_entry.extend(own.iter().map(|entry| (entry.at, table.slot)));
            entries.extend(own);
        }
        let mut surveys = BTreeMap::new();
        for (at, placed) in self.place_each(entries)? {
            let Some(&slot) = slot_of_entry.get(&at) else {
                continue;
            };
            let content = match placed.id.kind {
                Kind::Macro(_) => Content::Macros,
                _ => Content::of(self.bytes_of(&placed)),
            };
            let survey = surveys.entry(slot).or_insert(SlotSurvey {
                slot,
                objects: 0,
                content,
            });
            survey.objects += 1;
            survey.content = survey.content.and(content);
        }
        Ok(surveys.into_values().collect())
    }

    /// The slot order that the image is read by: the one it was linked with if that is known,
    /// else the likeliest that its content allows. Content cannot tell one kind of macro from
    /// another, so their sequence is always assumed.
    pub fn slots(&self) -> Result<SlotOrder, ReadError> {
        if let Some(slots) = self.slots {
            return Ok(slots);
        }
        let survey = self.survey()?;
        let agrees = |slots: &SlotOrder| survey.iter().all(|used| used.agrees_with(slots));
        [SlotOrder::default(), SlotOrder::OTHER_CANDIDATE]
            .into_iter()
            .find(agrees)
            .or_else(|| order_by_content(&survey))
            .ok_or_else(|| {
                damaged("the directory has more slots of one sort than there are kinds for it")
                    .at_address(DIRECTORY)
            })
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

    fn bytes_of(&self, placed: &Placement) -> &[u8] {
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
        skip_wrong_tables: bool,
    ) -> Result<Vec<Placement>, ReadError> {
        let mut entries = directory.system_entries(&self.head);
        let mut skipped = BTreeSet::new();
        for table in directory.tables(&self.head) {
            let fits = |&kind: &Kind| table.has_lengths != Some(!directory::has_lengths(kind));
            match directory.kind_in(slots, table.slot).filter(fits) {
                Some(kind) => entries.extend(table.entries(&self.head, kind)?),
                None if skip_wrong_tables => {
                    // Its objects still mark where their neighbours end.
                    let hidden = table.entries(&self.head, table.likely_kind())?;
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

    fn place(&self, entries: Vec<TableEntry>) -> Result<Vec<Placement>, ReadError> {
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
    fn place_each(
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
