//! How much memory a program takes.

use std::collections::BTreeMap;

use kitc_device::Kind;

use crate::image::Image;
use crate::program::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KindUsage {
    pub kind: Kind,
    pub count: usize,
    pub bytes: usize,
}

/// Memory use, counted as the vendor's log counts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Usage {
    /// Header, tables, CRC and the system macros.
    pub system: usize,
    /// The other kinds that the program stores.
    pub kinds: Vec<KindUsage>,
    pub used: usize,
    pub capacity: usize,
}

impl Usage {
    /// `image` is `program`, linked.
    pub fn of(program: &Program, image: &Image) -> Self {
        let mut kinds = BTreeMap::new();
        for object in program
            .stored()
            .filter(|object| !object.id.kind.is_system_macro())
        {
            let kind = object.id.kind;
            let usage = kinds.entry(kind).or_insert(KindUsage {
                kind,
                count: 0,
                bytes: 0,
            });
            usage.count += 1;
            usage.bytes += object.bytes.len();
        }
        let in_objects = kinds.values().map(|usage| usage.bytes).sum();
        Self {
            system: image.used().saturating_sub(in_objects),
            kinds: kinds.into_values().collect(),
            used: image.used(),
            capacity: image.capacity(),
        }
    }

    pub fn free(&self) -> usize {
        self.capacity.saturating_sub(self.used)
    }
}
