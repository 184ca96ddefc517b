//! A project after compiling and before linking.

use std::collections::{BTreeSet, HashSet};

use kitc_device::{Action, Call, Device, Kind, ObjectId, Page};

/// One font, picture, string or macro, in the form in which the display stores it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object {
    pub id: ObjectId,
    /// A string includes its closing NUL; a macro is its commands with no terminator.
    pub bytes: Vec<u8>,
}

/// Everything that one display is to store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub device: &'static Device,
    pub title: Vec<u8>,
    /// In source order, which is the order in memory.
    pub objects: Vec<Object>,
}

/// The macros that a source defines without commands. They are not stored, and calling one does
/// nothing, as in the factory program of the compiler manual.
#[derive(Clone, Debug, Default)]
pub struct EmptyMacros(BTreeSet<ObjectId>);

impl EmptyMacros {
    /// Whether a call for this id finds one, on its own page or on page 0.
    pub fn contains(&self, id: ObjectId) -> bool {
        self.0.contains(&id) || self.0.contains(&id.on(Page::BASE))
    }
}

impl Program {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            title: Vec::new(),
            objects: Vec::new(),
        }
    }

    /// The objects that reach the memory. Empty ones do not (confirmed for macros), and of two
    /// with one id only the later does (our choice: the display could never find the earlier).
    pub fn stored(&self) -> impl Iterator<Item = &Object> {
        let mut seen = HashSet::with_capacity_and_hasher(
            self.objects.len(),
            foldhash::fast::RandomState::default(),
        );
        let latest = self
            .objects
            .iter()
            .rev()
            .filter(|object| seen.insert(object.id));
        let stored: Vec<_> = latest.filter(|object| !object.bytes.is_empty()).collect();
        stored.into_iter().rev()
    }

    pub fn empty_macros(&self) -> EmptyMacros {
        let empty = self.objects.iter().filter(|object| object.bytes.is_empty());
        let ids = empty.map(|object| object.id);
        EmptyMacros(ids.filter(|id| matches!(id.kind, Kind::Macro(_))).collect())
    }

    /// The stored object with exactly this id.
    pub fn get(&self, id: ObjectId) -> Option<&Object> {
        let latest = self.objects.iter().rfind(|object| object.id == id);
        latest.filter(|object| !object.bytes.is_empty())
    }

    /// The object that the display uses for this id: its page's own, else that of page 0.
    pub fn find(&self, id: ObjectId) -> Option<&Object> {
        self.get(id).or_else(|| self.get(id.on(Page::BASE)))
    }

    /// The commands of all stored macros that can be decoded.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        let is_macro = |object: &&Object| matches!(object.id.kind, Kind::Macro(_));
        let macros = self.stored().filter(is_macro);
        macros.flat_map(|object| self.device.decode_macro(&object.bytes).unwrap_or_default())
    }

    /// The RS-485 addresses that its macros may give the display.
    pub fn addresses(&self) -> impl Iterator<Item = u8> {
        self.calls().filter_map(|call| match call.action()? {
            Action::SetAddress(address) | Action::SerialSettings(_, address, _) => Some(address),
            _ => None,
        })
    }
}
