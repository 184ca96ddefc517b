//! The way back from an image to the program.

use std::collections::{BTreeSet, HashMap};

use kitc_device::{Kind, ObjectId, Page};

use crate::error::{Fault, ReadError};
use crate::form::{measure, to_own_picture};
use crate::image::Image;
use crate::layout::{Layout, Place};
use crate::program::{Object, Program};
use crate::slots::SlotOrder;
use crate::tables::{Placement, TableEntry};

impl Image {
    /// The objects in the order of their addresses.
    pub fn placements(&self) -> Result<Vec<Placement>, ReadError> {
        self.place_by(&self.slots()?, false)
    }

    /// A program that links to this image, if kitc's linker or the vendor's made it.
    pub fn program(&self) -> Result<Program, ReadError> {
        Ok(self.program_of(self.placements()?))
    }

    /// What a display finds in this memory if its firmware uses these slots: the tables that are
    /// not of the form it expects are left out.
    pub fn program_seen_with(&self, slots: &SlotOrder) -> Result<Program, ReadError> {
        Ok(self.program_of(self.place_by(slots, true)?))
    }

    fn program_of(&self, mut placements: Vec<Placement>) -> Program {
        if self.layout.memories.len() == 2 {
            // The system part lies apart, so its objects may stand anywhere in the source. Put them
            // where a source has its system macros.
            let system = placements.partition_point(|placed| placed.address < self.head.len());
            let rest = placements[system..].iter();
            let assets = rest
                .take_while(|placed| !matches!(placed.id.kind, Kind::Macro(_)))
                .count();
            placements[..system + assets].rotate_left(system);
        }
        let object = |placed: &Placement| Object {
            id: placed.id,
            bytes: self.content(placed.id, self.bytes_of(placed)),
        };
        Program {
            device: self.device,
            title: self.title.clone(),
            objects: placements.iter().map(object).collect(),
        }
    }

    /// An object as the compiler makes it: without the padding that an entry with no length
    /// leaves on it, and a picture in kitc's own form.
    fn content(&self, id: ObjectId, stored: &[u8]) -> Vec<u8> {
        let layout = &self.layout;
        let aligns = layout.memories.iter().flat_map(|own| own.align.all());
        let align = aligns.copied().max().unwrap_or(1);
        let is_padding =
            |rest: &[u8]| rest.len() < align && rest.iter().all(|&byte| byte == layout.fill);
        if let (Kind::Picture, Some(picture)) = (id.kind, &layout.picture) {
            let own = to_own_picture(self.device, picture, stored, is_padding);
            return own.unwrap_or_else(|| stored.to_vec());
        }
        if align == 1 || layout.kinds.get(&id.kind).is_none_or(|own| own.lengths) {
            return stored.to_vec();
        }
        let after = |start: usize| Some(start + measure(self.device, id.kind, &stored[start..])?);
        let ends = std::iter::successors(after(0), |&end| after(end)).take(2);
        let end = ends.into_iter().find(|&end| is_padding(&stored[end..]));
        stored[..end.unwrap_or(stored.len())].to_vec()
    }

    fn place_by(&self, slots: &SlotOrder, skip_misfits: bool) -> Result<Vec<Placement>, ReadError> {
        let has_slots = self.layout.has_slots();
        let reordered = has_slots.then(|| self.layout.with_slots(slots));
        let owners = self.owners(reordered.as_ref().unwrap_or(&self.layout));
        if self.layout.is_learnt() {
            self.check_rest_of_header()?;
        }
        let mut entries: Vec<TableEntry> = self.fixed_entries();
        entries.extend(self.annex_entries()?);
        let mut skipped = BTreeSet::new();
        for table in self.tables() {
            let fits = |own: &&(_, bool)| !has_slots || table.has_lengths != Some(!own.1);
            match owners.get(&table.index).filter(fits) {
                Some(&(owner, lengths)) => entries.extend(self.entries(&table, owner, lengths)?),
                None if skip_misfits => {
                    // Its objects still mark where their neighbours end.
                    let hidden = self.entries_of_unknown_kind(&table)?;
                    skipped.extend(hidden.iter().map(|entry| entry.at));
                    entries.extend(hidden);
                }
                None => {
                    let fault = match has_slots {
                        true => Fault::WrongSlots {
                            slot: table.slot(),
                            order: *slots,
                        },
                        false => Fault::Unseen,
                    };
                    return Err(fault.at_address(self.layout.directory_entry(table.index)));
                }
            }
        }
        let placed = self.place_each(entries)?.into_iter();
        Ok(placed
            .filter(|(at, _)| !skipped.contains(at))
            .map(|(_, placed)| placed)
            .collect())
    }

    /// By directory entry: its kind and page, and whether its table has lengths.
    fn owners(&self, layout: &Layout) -> HashMap<usize, ((Kind, Page), bool)> {
        let mut owners = HashMap::new();
        for (&kind, own) in &layout.kinds {
            if let (&Place::Slot(slot), Some(directory)) = (&own.place, &layout.directory) {
                for page in directory.pages_of(self.device, kind) {
                    owners.insert(directory.index(slot, page), ((kind, page), own.lengths));
                }
            }
        }
        owners
    }

    /// An entry in an unseen place would be passed over, and its object read as part of another.
    fn check_rest_of_header(&self) -> Result<(), ReadError> {
        let mut rest = self.head[..self.layout.header.size].to_vec();
        for (range, _) in self.layout.header_parts() {
            rest[range].fill(self.layout.fill);
        }
        let stray = rest.iter().position(|&byte| byte != self.layout.fill);
        stray.map_or(Ok(()), |at| Err(Fault::Unseen.at_address(at)))
    }
}
