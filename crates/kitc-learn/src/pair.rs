//! The two sides that are compared: the project's objects, and the memory that the file writes.

use std::ops::Range;

use kitc_device::{Device, Kind, Op};
use kitc_link::{Lengths, Object, Program};
use memchr::memmem;

use crate::error::Cause;
use crate::sample;
use crate::writes::Writes;

/// No header and tables are larger.
const LARGEST_HEAD: usize = 96 << 10;
/// The bytes that the search for missing macros may pass over.
const MOST_SEARCHED: usize = 256 << 20;

pub(crate) struct Pair<'a> {
    pub device: &'static Device,
    pub title: &'a [u8],
    /// The source's file name without its extension.
    pub name: &'a str,
    /// The sample holds nothing of the user's, and its source is known not to have been edited.
    pub is_sample: bool,
    /// In source order.
    pub objects: Vec<&'a Object>,
    /// By object: whether the vendor's bytes may differ from kitc's.
    pub may_differ: Vec<bool>,
    /// Each memory's start and content.
    pub memories: Vec<(usize, Vec<u8>)>,
}

impl<'a> Pair<'a> {
    pub fn new(program: &'a Program, name: &'a str, writes: &Writes) -> Self {
        let objects: Vec<&Object> = program.stored().collect();
        let may_differ = |object: &&Object| match object.id.kind {
            Kind::String => false,
            Kind::Macro(_) => {
                let calls = program.device.decode_macro(&object.bytes);
                calls.is_ok_and(|calls| calls.iter().any(|call| call.op() == Op::InlinePicture))
            }
            _ => true,
        };
        let memories = writes.memories.iter();
        Self {
            device: program.device,
            title: &program.title,
            name,
            is_sample: sample::is_sample(program),
            may_differ: objects.iter().map(may_differ).collect(),
            objects,
            memories: memories
                .map(|own| (own.start, own.blocks.concat()))
                .collect(),
        }
    }

    /// The first memory.
    pub fn head(&self) -> &[u8] {
        &self.memories[0].1
    }

    pub fn range(&self, memory: usize) -> Range<usize> {
        let (start, bytes) = &self.memories[memory];
        *start..start + bytes.len()
    }

    pub fn memory_of(&self, address: usize) -> Option<usize> {
        (0..self.memories.len()).find(|&memory| self.range(memory).contains(&address))
    }

    /// The bytes from this address to the end of its memory.
    pub fn bytes_from(&self, address: usize) -> &[u8] {
        let memory = self.memory_of(address).map(|index| &self.memories[index]);
        memory.map_or(&[], |(start, bytes)| &bytes[address - start..])
    }

    pub fn lengths(&self, header: usize) -> Lengths {
        Lengths {
            header,
            system: self.head().len(),
            data: (self.memories.get(1)).map(|(start, bytes)| (*start, bytes.len())),
        }
    }

    /// An address that no table reaches past, since an object lies there.
    pub fn tables_limit(&self) -> usize {
        // A string may also be found in the title.
        let is_distinct = |own: &&&Object| own.bytes.len() >= 8 && own.id.kind != Kind::String;
        let head = self.head();
        let objects = self.objects.iter().filter(is_distinct).take(256);
        objects.fold(head.len().min(LARGEST_HEAD), |limit, object| {
            let before = &head[..head.len().min(limit + object.bytes.len())];
            memmem::find(before, &object.bytes).unwrap_or(limit)
        })
    }

    /// Fails if a macro or a string of the source is nowhere in the memory.
    pub fn check_belonging(&self) -> Result<(), Cause> {
        let (mut missing, mut searched) = (Vec::new(), 0);
        for (object, _) in self
            .objects
            .iter()
            .zip(&self.may_differ)
            .filter(|own| !own.1)
        {
            let is_in = |(_, bytes): &(usize, Vec<u8>)| {
                let found = memmem::find(bytes, &object.bytes);
                searched += found.unwrap_or(bytes.len());
                found.is_some()
            };
            if !self.memories.iter().any(is_in) {
                missing.push(object.id.to_string());
            }
            if searched > MOST_SEARCHED {
                break;
            }
        }
        let more = missing.split_off(missing.len().min(4)).len();
        let missing = missing.join(", ");
        match more {
            _ if missing.is_empty() => Ok(()),
            0 => Err(Cause::NotAPair(format!("it lacks the bytes of {missing}"))),
            _ => Err(Cause::NotAPair(format!(
                "it lacks the bytes of {missing} and {more} more"
            ))),
        }
    }
}
