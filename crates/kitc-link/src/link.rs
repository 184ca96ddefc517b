//! Lays a program out in a display's memory.

use std::cmp::Reverse;

use kitc_device::{Device, Memory, ObjectId, Page};

use crate::directory::{self, DATA_START, Directory, ObjectInSlot};
use crate::error::LinkError;
use crate::flat::Flat;
use crate::layout::{Layout, Scheme};
use crate::{Image, Object, Program, Slot, SlotOrder};

/// How many objects an error about size names.
const LARGEST: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkOptions {
    /// For the colour displays; the others ignore it.
    pub slots: SlotOrder,
    /// The display has the extra memory that its datasheet allows, such as the eDIP240's second
    /// EEPROM. This changes only the limit, not the bytes.
    pub extended_memory: bool,
}

pub fn link(program: &Program, options: &LinkOptions) -> Result<Image, LinkError> {
    let linker = Linker {
        device: program.device,
        title: &program.title,
        options,
    };
    let objects: Vec<&Object> = program.stored().collect();
    match Layout::of(program.device).scheme {
        Scheme::Flat(flat) => linker.flat(flat, &objects),
        Scheme::Directory(directory) => {
            let slotted = |object: &Object| directory.slot_of(&options.slots, object.id.kind);
            let objects: Vec<ObjectInSlot> = objects
                .iter()
                .map(|&object| (slotted(object), object))
                .collect();
            linker.directory(directory, &objects)
        }
    }
}

/// Links `program`, and puts each of `extra` in the slot given, whatever its kind; that decides
/// only whether its table has lengths. This is for finding out which slots a display reads, so
/// each slot should be given objects of one kind, and be one that `program` leaves empty.
pub fn link_in_slots(program: &Program, extra: &[(Slot, Object)]) -> Result<Image, LinkError> {
    let options = &LinkOptions::default();
    let linker = Linker {
        device: program.device,
        title: &program.title,
        options,
    };
    let Scheme::Directory(directory) = Layout::of(program.device).scheme else {
        return match extra.first() {
            Some((_, object)) => {
                Err(linker.no_place(object.id, "its memory has no slots".to_owned()))
            }
            None => link(program, options),
        };
    };
    let own = program
        .stored()
        .map(|object| (directory.slot_of(&options.slots, object.id.kind), object));
    let objects: Vec<ObjectInSlot> = own
        .chain(extra.iter().map(|(slot, object)| (Some(*slot), object)))
        .collect();
    let image = linker.directory(directory, &objects)?;
    Ok(Image {
        slots: None,
        ..image
    })
}

struct Linker<'a> {
    device: &'static Device,
    title: &'a [u8],
    options: &'a LinkOptions,
}

impl Linker<'_> {
    fn flat(&self, flat: &Flat, objects: &[&Object]) -> Result<Image, LinkError> {
        for object in objects {
            if let Some(reason) = flat.refusal(object.id) {
                return Err(self.no_place(object.id, reason));
            }
        }
        self.check_size(None, flat.size(objects), 0, objects.iter().copied())?;
        Ok(self.image(self.title, flat.write(objects), Vec::new()))
    }

    fn directory(
        &self,
        directory: &Directory,
        objects: &[ObjectInSlot],
    ) -> Result<Image, LinkError> {
        for (_, Object { id, .. }) in objects.iter().filter(|(slot, _)| slot.is_none()) {
            if directory.system_entry(id.kind).is_none() {
                return Err(self.no_place(*id, format!("it stores no {}s", id.kind)));
            }
            if id.page != Page::BASE || id.number != 0 {
                return Err(
                    self.no_place(*id, "such a macro has neither number nor page".to_owned())
                );
            }
        }
        let (system, data) = directory.write(self.title, objects);
        let in_slots = |wanted: bool| {
            let chosen = objects
                .iter()
                .filter(move |(slot, _)| slot.is_some() == wanted);
            chosen.map(|&(_, object)| object)
        };
        if system.len() > DATA_START {
            return Err(self.too_big(
                Some(Memory::System),
                system.len(),
                DATA_START,
                in_slots(false),
                false,
            ));
        }
        if directory.system_apart {
            self.check_size(Some(Memory::Data), data.len(), DATA_START, in_slots(true))?;
        } else {
            let all = objects.iter().map(|&(_, object)| object);
            self.check_size(None, system.len() + data.len(), 0, all)?;
        }
        let title = directory::title(&system).to_vec();
        Ok(self.image(&title, system, data))
    }

    /// `reserved` bytes of the display's memory are not for these objects.
    fn check_size<'a>(
        &self,
        memory: Option<Memory>,
        needed: usize,
        reserved: usize,
        objects: impl Iterator<Item = &'a Object>,
    ) -> Result<(), LinkError> {
        let room = |extended| Layout::capacity(self.device, extended).saturating_sub(reserved);
        let capacity = room(self.options.extended_memory);
        if needed <= capacity {
            return Ok(());
        }
        Err(self.too_big(memory, needed, capacity, objects, needed <= room(true)))
    }

    fn too_big<'a>(
        &self,
        memory: Option<Memory>,
        needed: usize,
        capacity: usize,
        objects: impl Iterator<Item = &'a Object>,
        fits_extended: bool,
    ) -> LinkError {
        let mut largest: Vec<_> = objects
            .map(|object| (object.id, object.bytes.len()))
            .collect();
        largest.sort_by_key(|&(_, size)| Reverse(size));
        largest.truncate(LARGEST);
        LinkError::TooBig {
            device: self.device.name,
            memory,
            needed,
            capacity,
            largest,
            fits_extended,
        }
    }

    fn no_place(&self, id: ObjectId, reason: String) -> LinkError {
        LinkError::NoPlace {
            device: self.device.name,
            id,
            reason,
        }
    }

    fn image(&self, title: &[u8], head: Vec<u8>, data: Vec<u8>) -> Image {
        Image {
            device: self.device,
            title: title.to_vec(),
            head,
            data,
            extended_memory: self.options.extended_memory,
            slots: Some(self.options.slots),
        }
    }
}
