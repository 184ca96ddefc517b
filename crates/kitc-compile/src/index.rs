//! Where each constant and object is defined and used.

use std::path::PathBuf;

use kitc_device::{Kind, ObjectId};

use crate::{FileId, Place, Placed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Number(ConstantId),
    Text(ConstantId),
    /// The objects of this kind and number on all pages, since the display picks the page.
    Object(Kind, u8),
}

impl From<ObjectId> for Symbol {
    fn from(id: ObjectId) -> Self {
        Self::Object(id.kind, id.number)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// `x = 1`, or an object's directive.
    Definition,
    /// `x += 1`, `x++`
    Update,
    Use,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evaluated {
    Number(i32),
    /// As written, not in the display's codes.
    Text(Box<str>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub symbol: Symbol,
    pub access: Access,
    /// The constant's name, or the expression that gives the object's number.
    pub place: Place,
    /// The constant's value here, after any assignment. None for an object and after an error.
    pub value: Option<Evaluated>,
}

#[derive(Debug, Default)]
pub struct Index {
    /// In the order of evaluation. The strings that texts name come last.
    pub occurrences: Vec<Occurrence>,
    /// The files that each `<name>` led to, unless they are built in.
    pub files: Vec<Placed<PathBuf>>,
}

impl Index {
    /// What stands at this byte or ends there. In `#MN START` that is a constant and a macro.
    pub fn at(&self, file: FileId, offset: usize) -> impl Iterator<Item = &Occurrence> {
        self.occurrences
            .iter()
            .filter(move |Occurrence { place, .. }| {
                place.file == file && (place.span.start()..=place.span.end()).contains(&offset)
            })
    }

    pub fn of(&self, symbol: Symbol) -> impl Iterator<Item = &Occurrence> {
        self.occurrences
            .iter()
            .filter(move |other| other.symbol == symbol)
    }
}
