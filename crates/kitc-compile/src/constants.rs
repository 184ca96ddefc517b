//! Named values, which are read in source order and may be assigned again.

use kitc_syntax::{compose, fold_name};

use crate::diagnostic::Checked;
use crate::{ConstantId, Origin};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    /// As first written, without a string constant's exclamation marks.
    pub name: String,
    /// The last one assigned.
    pub value: ConstantValue,
    /// Whether only a library's include assigns it.
    pub from_library: bool,
    /// Whether it took different values, as a position that moves along does.
    pub varies: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConstantValue {
    Number(i32),
    /// In the display's codes.
    Text(Vec<u8>),
}

#[derive(Clone)]
struct Binding<T> {
    name: String,
    /// An error if the assignment had one, so that each use does not add another.
    value: Checked<T>,
    origin: Origin,
    varies: bool,
    is_read: bool,
}

/// Numbers and strings each have their own names.
#[derive(Clone, Default)]
pub(crate) struct Constants<T> {
    bindings: Vec<Binding<T>>,
    ids: crate::FastMap<String, ConstantId>,
}

impl<T: PartialEq> Constants<T> {
    pub fn find(&self, name: &str) -> Option<ConstantId> {
        self.ids.get(&fold_name(name)).copied()
    }

    pub fn count(&self) -> usize {
        self.bindings.len()
    }

    pub fn value(&self, id: ConstantId) -> &Checked<T> {
        &self.bindings[id.0 as usize].value
    }

    /// Like [`Self::find`], for a use in the source.
    pub fn read(&mut self, name: &str) -> Option<ConstantId> {
        let id = self.find(name)?;
        self.bindings[id.0 as usize].is_read = true;
        Some(id)
    }

    /// The value from `-D`, until the source has assigned this name.
    pub fn command_line_value(&mut self, name: &str) -> Option<&mut T> {
        let id = self.find(name)?;
        let binding = &mut self.bindings[id.0 as usize];
        let value = binding.value.as_mut().ok();
        value.filter(|_| binding.origin == Origin::CommandLine)
    }

    /// The names from `-D` that the source has no use for.
    pub fn unused_defines(&self) -> impl Iterator<Item = &str> {
        let unused = self
            .bindings
            .iter()
            .filter(|binding| binding.origin == Origin::CommandLine && !binding.is_read);
        unused.map(|binding| binding.name.as_str())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings.iter().map(|binding| binding.name.as_str())
    }

    /// `name = value`. A value from `-D` replaces the source's first one, which is its default.
    pub fn define(&mut self, name: &str, value: Checked<T>, origin: Origin) -> ConstantId {
        if let Some(id) = self.find(name).filter(|_| origin != Origin::CommandLine)
            && let binding = &mut self.bindings[id.0 as usize]
            && binding.origin == Origin::CommandLine
        {
            (binding.name, binding.origin) = (compose(name).into(), Origin::Project);
            return id;
        }
        self.change(name, value, origin)
    }

    /// `name += value` and its like.
    pub fn change(&mut self, name: &str, value: Checked<T>, origin: Origin) -> ConstantId {
        let next = ConstantId(self.bindings.len() as u32);
        let id = *self.ids.entry(fold_name(name)).or_insert(next);
        let Some(binding) = self.bindings.get_mut(id.0 as usize) else {
            self.bindings.push(Binding {
                name: compose(name).into(),
                value,
                origin,
                varies: false,
                is_read: false,
            });
            return id;
        };
        binding.varies |= binding.origin == Origin::Project && binding.value != value;
        binding.value = value;
        if origin == Origin::Project {
            binding.origin = origin;
        }
        id
    }

    pub fn list(
        &self,
        convert: impl Fn(&T) -> Option<ConstantValue>,
    ) -> impl Iterator<Item = Constant> {
        self.bindings.iter().filter_map(move |binding| {
            Some(Constant {
                name: binding.name.clone(),
                value: convert(binding.value.as_ref().ok()?)?,
                from_library: matches!(binding.origin, Origin::Library | Origin::BuiltIn),
                varies: binding.varies,
            })
        })
    }
}
