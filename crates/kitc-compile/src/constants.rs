//! Named values, which are read in source order and may be assigned again.

use std::collections::HashMap;

use kitc_syntax::fold_name;

use crate::diagnostic::Checked;
use crate::{Constant, ConstantValue, Origin};

struct Entry<T> {
    name: String,
    /// An error if the assignment had one, so that each use does not add another.
    value: Checked<T>,
    origin: Origin,
    varies: bool,
    is_read: bool,
}

/// Numbers and strings each have their own names.
pub(crate) struct Constants<T> {
    entries: Vec<Entry<T>>,
    index: HashMap<String, usize>,
}

impl<T> Default for Constants<T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            index: HashMap::new(),
        }
    }
}

impl<T: PartialEq> Constants<T> {
    pub fn get(&self, name: &str) -> Option<&Checked<T>> {
        self.index
            .get(&fold_name(name))
            .map(|&at| &self.entries[at].value)
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Like [`Self::get`], for a use in the source.
    pub fn read(&mut self, name: &str) -> Option<&Checked<T>> {
        let entry = &mut self.entries[*self.index.get(&fold_name(name))?];
        entry.is_read = true;
        Some(&entry.value)
    }

    /// The value from `-D`, until the source has assigned this name.
    pub fn command_line_value(&mut self, name: &str) -> Option<&mut T> {
        let entry = &mut self.entries[*self.index.get(&fold_name(name))?];
        let value = entry.value.as_mut().ok();
        value.filter(|_| entry.origin == Origin::CommandLine)
    }

    /// The names from `-D` that the source has no use for.
    pub fn unused_defines(&self) -> impl Iterator<Item = &str> {
        let is_unused = |entry: &&Entry<T>| entry.origin == Origin::CommandLine && !entry.is_read;
        self.entries
            .iter()
            .filter(is_unused)
            .map(|entry| entry.name.as_str())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    /// `name = value`. A value from `-D` replaces the source's first one, which is its default.
    pub fn define(&mut self, name: &str, value: Checked<T>, origin: Origin) {
        match self
            .index
            .get(&fold_name(name))
            .map(|&at| &mut self.entries[at])
        {
            Some(entry) if entry.origin == Origin::CommandLine && origin != Origin::CommandLine => {
                name.clone_into(&mut entry.name);
                entry.origin = Origin::Project;
            }
            _ => self.change(name, value, origin),
        }
    }

    /// `name += value` and its like.
    pub fn change(&mut self, name: &str, value: Checked<T>, origin: Origin) {
        let at = *self
            .index
            .entry(fold_name(name))
            .or_insert(self.entries.len());
        let Some(entry) = self.entries.get_mut(at) else {
            self.entries.push(Entry {
                name: name.to_owned(),
                value,
                origin,
                varies: false,
                is_read: false,
            });
            return;
        };
        entry.varies |= entry.origin == Origin::Project && entry.value != value;
        entry.value = value;
        if origin == Origin::Project {
            entry.origin = origin;
        }
    }

    pub fn list(
        &self,
        convert: impl Fn(&T) -> Option<ConstantValue>,
    ) -> impl Iterator<Item = Constant> {
        self.entries.iter().filter_map(move |entry| {
            Some(Constant {
                name: entry.name.clone(),
                value: convert(entry.value.as_ref().ok()?)?,
                from_library: matches!(entry.origin, Origin::Library | Origin::BuiltIn),
                varies: entry.varies,
            })
        })
    }
}
