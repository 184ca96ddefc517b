//! Lays a program out in a display's memory.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kitc_device::{Device, Memory, Page};

use crate::admit::{Admitted, Home, admit, check_program};
use crate::annex;
use crate::error::LinkError;
use crate::image::{Image, without_padding};
use crate::layout::candidates::{Obstacle, Obstacles};
use crate::layout::template::Texts;
use crate::layout::{Candidates, Crc, Header, Layout, TableOrder, Template};
use crate::memory::{fits, push, put};
use crate::program::{Object, Program};
use crate::slots::{Slot, SlotOrder};

/// How many objects an error about size names.
const LARGEST: usize = 5;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LinkOptions {
    /// In place of the built-in layout of the displays that it is for.
    pub layout: Option<Arc<Layout>>,
    /// For the colour displays' built-in layout; the others ignore it.
    pub slots: SlotOrder,
    /// The display has the extra memory that its datasheet allows, such as the eDIP240's second
    /// EEPROM. This changes only the limit, not the bytes.
    pub extended_memory: bool,
}

pub fn link(program: &Program, options: &LinkOptions) -> Result<Image, LinkError> {
    Ok(link_with(program, &[], options)?.with_slots(options.slots))
}

/// Links `program`, and puts each of `extra` in the slot given, whatever its kind; that decides
/// only whether its table has lengths. This is for finding out which slots a display reads, so
/// each slot should be given objects of one kind, and be one that `program` leaves empty.
pub fn link_in_slots(program: &Program, extra: &[(Slot, Object)]) -> Result<Image, LinkError> {
    match extra.first() {
        Some((_, object)) if !Layout::of(program.device).has_slots() => Err(LinkError::NoPlace {
            device: program.device.name,
            id: object.id,
            reason: "its memory has no slots".to_owned(),
        }),
        _ => link_with(program, extra, &LinkOptions::default()),
    }
}

fn link_with(
    program: &Program,
    extra: &[(Slot, Object)],
    options: &LinkOptions,
) -> Result<Image, LinkError> {
    let device = program.device;
    let layout = Layout::choose(options.layout.as_ref(), device);
    let slots = layout.has_slots().then_some(options.slots);
    let slot_of = |object: &Object| slots?.slot_of(object.id.kind);
    let own = program.stored().map(|object| (slot_of(object), object));
    let extra = extra.iter().map(|(slot, object)| (Some(*slot), object));

    let mut obstacles = Obstacles::default();
    let mut objects = Vec::new();
    for (slot, object) in own.chain(extra) {
        let slot = slot.map(|slot| slot.number().into());
        objects.push(admit(layout, device, object, slot, &mut obstacles)?);
    }
    check_program(layout, program, &mut obstacles);
    let mut linker = Linker {
        layout,
        objects: &objects,
        obstacles,
        memories: vec![Vec::new(); layout.memories.len()],
    };
    linker.write_header(&program.title);
    let entries = linker.write_tables();
    linker.write_objects(&entries);
    linker.check_size(device, options.extended_memory)?;
    linker.finish(program, options.extended_memory)
}

struct Linker<'a> {
    layout: &'a Arc<Layout>,
    objects: &'a [Admitted<'a>],
    obstacles: Obstacles,
    memories: Vec<Vec<u8>>,
}

impl Linker<'_> {
    /// All of it but the entries, the lengths and the CRCs.
    fn write_header(&mut self, title: &[u8]) {
        let (layout, head) = (self.layout, &mut self.memories[0]);
        head.resize(layout.header.size, layout.fill);
        if let Some(own) = layout.header.title {
            let mut padded = title.to_vec();
            padded.resize(own.size, own.pad.unwrap_or(layout.fill));
            head[own.at..][..own.size].copy_from_slice(&padded);
        }
        if let Some(directory) = &layout.directory
            && let Some(empty) = directory.empty.as_ref().and_then(Template::constant)
        {
            let all = empty.repeat(directory.entries);
            head[directory.at..][..all.len()].copy_from_slice(&all);
        }
    }

    /// Makes room for the directory's tables and the annex. Returns the address of each object's
    /// entry.
    fn write_tables(&mut self) -> Vec<usize> {
        let (layout, head) = (self.layout, &mut self.memories[0]);
        let mut entries = vec![0; self.objects.len()];
        let mut tables = BTreeMap::<(usize, Page), Vec<usize>>::new();
        let mut annexed = Vec::new();
        for (index, object) in self.objects.iter().enumerate() {
            match object.home {
                Home::Fixed(at) => entries[index] = at,
                Home::Slot(slot) => tables
                    .entry((slot, object.id.page))
                    .or_default()
                    .push(index),
                Home::Annex => annexed.push(index),
            }
        }
        if layout.header.annex {
            push(head, annex::COUNT_SIZE, annexed.len());
            for index in annexed {
                head.extend(annex::encode(self.objects[index].id));
                entries[index] = head.len();
                head.resize(head.len() + layout.entry_size(true), layout.fill);
            }
        }
        let Some(directory) = &layout.directory else {
            return entries;
        };
        if directory.empty.is_none() && tables.len() < directory.entries {
            let what = "an empty entry of the directory".to_owned();
            self.obstacles.add(Obstacle::Unseen(what));
        }
        let sorted = |order: &TableOrder| {
            let mut sorted: Vec<_> = tables.iter().collect();
            sorted.sort_by_key(|&(&(slot, page), _)| order.key(slot, page));
            sorted
        };
        let sorted = (self.obstacles).settle("the order of tables", &directory.table_order, sorted);
        for (&(slot, page), members) in sorted {
            let number = |index: &usize| self.objects[*index].id.number;
            let numbers: BTreeSet<u8> = members.iter().map(number).collect();
            let (Some(&first), Some(&last)) = (numbers.first(), numbers.last()) else {
                continue;
            };
            let at = layout.directory_entry(directory.index(slot, page));
            let (start, size) = (
                head.len(),
                layout.entry_size(self.objects[members[0]].has_length),
            );
            head[at..at + 2].copy_from_slice(&[first, last]);
            put(head, at + 2, layout.address_size(), start);
            head.resize(start + (first..=last).len() * size, layout.fill);
            for index in members {
                entries[*index] = start + usize::from(number(index) - first) * size;
            }
        }
        entries
    }

    /// Addresses that do not fit their entries are cut, so the sizes must be checked afterwards.
    fn write_objects(&mut self, entries: &[usize]) {
        let (layout, objects) = (self.layout, self.objects);
        let (address_size, length_size) = (layout.address_size(), layout.length_bits / 8);
        for (memory, own) in layout.memories.iter().enumerate() {
            let sorted = self
                .obstacles
                .settle("the order of objects", &layout.order, |order| {
                    let members =
                        (0..objects.len()).filter(|&index| objects[index].memory == memory);
                    let mut members: Vec<usize> = members.collect();
                    members.sort_by_cached_key(|&index| order.key(objects[index].id, layout));
                    members
                });
            if memory == 0 && sorted.is_empty() && layout.header.padded {
                self.obstacles
                    .add(Obstacle::Unseen(Header::UNSEEN_SIZE.to_owned()));
            }
            let length = sorted.iter().map(|&index| objects[index].bytes.len());
            self.memories[memory].reserve(length.sum::<usize>() + layout.closing_size());
            for index in sorted {
                let (object, at) = (&objects[index], entries[index]);
                let address = self.align(memory, "the alignment of objects", &own.align);
                put(&mut self.memories[0], at, address_size, address);
                if object.has_length {
                    let length = object.bytes.len();
                    put(
                        &mut self.memories[0],
                        at + address_size,
                        length_size,
                        length,
                    );
                    if !fits(length, length_size) {
                        let why = format!("the entry of {} cannot hold its length", object.id);
                        self.obstacles.add(Obstacle::DoesNotFit(why));
                    }
                }
                self.memories[memory].extend_from_slice(&object.bytes);
            }
            self.align(memory, "the padding after the last object", &own.align_end);
        }
        if let Some(last) = self.memories.last_mut() {
            last.resize(last.len() + layout.closing_size(), layout.fill);
        }
    }

    /// Pads a memory, and returns its next address.
    fn align(&mut self, memory: usize, what: &str, to: &Candidates<usize>) -> usize {
        let (start, bytes) = (
            self.layout.memories[memory].start,
            &mut self.memories[memory],
        );
        let aligned = |&to: &usize| (start + bytes.len()).next_multiple_of(to);
        let address = self.obstacles.settle(what, to, aligned);
        bytes.resize(address - start, self.layout.fill);
        address
    }

    fn check_size(&self, device: &'static Device, extended: bool) -> Result<(), LinkError> {
        let check = |part: Option<(usize, Memory)>| {
            let room = |extended| match part {
                Some((_, memory)) => self.layout.room(device, extended, memory).len(),
                None => self.layout.capacity(device, extended),
            };
            let is_counted = |memory: usize| part.is_none_or(|(own, _)| own == memory);
            let counted = (0..self.memories.len()).filter(|&memory| is_counted(memory));
            let needed: usize = counted.map(|memory| self.memories[memory].len()).sum();
            if needed <= room(extended) {
                return Ok(());
            }
            let objects = self
                .objects
                .iter()
                .filter(|object| is_counted(object.memory));
            let mut largest: Vec<_> = objects.map(|own| (own.id, own.bytes.len())).collect();
            largest.sort_by_key(|&(_, size)| Reverse(size));
            largest.truncate(LARGEST);
            Err(LinkError::TooBig {
                device: device.name,
                memory: part.map(|(_, memory)| memory),
                needed,
                capacity: room(extended),
                largest,
                fits_extended: needed <= room(true),
            })
        };
        if self.memories.len() == 1 {
            return check(None);
        }
        check(Some((0, Memory::System)))?;
        if !device.is_colour() {
            check(None)?;
        }
        check(Some((1, Memory::Data)))
    }

    /// Writes the lengths and the CRCs.
    fn finish(self, program: &Program, extended_memory: bool) -> Result<Image, LinkError> {
        let (layout, mut obstacles) = (self.layout, self.obstacles);
        let mut memories = self.memories.into_iter();
        let head = memories.next().unwrap_or_default();
        let title = layout.header.title.map_or(&program.title[..], |own| {
            without_padding(&head[own.at..][..own.size], own.pad)
        });
        let mut image = Image {
            layout: layout.clone(),
            device: program.device,
            title: title.to_vec(),
            head,
            data: memories.next().unwrap_or_default(),
            extended_memory,
            slots: None,
        };
        let lengths = image.lengths();
        for (&at, template) in &layout.header.fields {
            let value_of = |quantity| lengths.value(quantity);
            let bytes = template.write(Texts::default(), &value_of, &mut obstacles);
            image.head[at..][..bytes.len()].copy_from_slice(&bytes);
        }
        // That of the system part may cover that of the data part.
        for own in layout.header.crcs.iter().rev() {
            let compute = |&from: &usize| image.compute(own, from);
            let crc = obstacles.settle("where the CRC's range starts", &own.from, compute);
            let at = own.address(lengths);
            match lengths.data.filter(|&(start, _)| at >= start) {
                Some((start, _)) => put(&mut image.data, at - start, Crc::SIZE, crc.into()),
                None => put(&mut image.head, at, Crc::SIZE, crc.into()),
            }
        }
        if layout.is_learnt() || !layout.is_built_in() {
            image.check_stream(&mut obstacles);
        }
        let device = program.device.name;
        match obstacles.0 {
            None => Ok(image),
            Some(Obstacle::Unseen(what)) => Err(LinkError::Unseen { device, what }),
            Some(Obstacle::DoesNotFit(reason)) => Err(LinkError::DoesNotFit { device, reason }),
        }
    }
}
