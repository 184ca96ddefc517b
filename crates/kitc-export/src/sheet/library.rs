//! The names that a driver's functions take, beyond the exported constants.

use std::collections::{BTreeSet, HashSet};

use kitc_compile::Compilation;
use kitc_device::{Colour, DEFAULT_COLOURS};

use super::names::Names;
use super::{RESERVED, Section, Sheet, Symbol, Value};

impl Sheet {
    /// `FONT_SWISS30B` and `COLOUR_RED`, which the constants leave out as the library's.
    pub(crate) fn of_library_names(compilation: &Compilation) -> Self {
        let from_library = compilation.constants.iter().filter(|one| one.from_library);
        let from_library: HashSet<_> = from_library.map(|constant| &constant.name).collect();
        let named = compilation.object_names.iter();
        let named = named.filter(|(_, name)| from_library.contains(name));
        let objects: BTreeSet<_> = named.map(|(id, name)| (id.kind, id.number, name)).collect();
        let objects = objects
            .into_iter()
            .map(|(kind, number, name)| (format!("{kind} {name}"), Value::Byte(number)));

        let special = [
            ("TRANSPARENT", Colour::TRANSPARENT),
            ("NOCHANGE", Colour::NO_CHANGE),
        ];
        let palette = DEFAULT_COLOURS.iter().map(|one| (one.name, one.number));
        let colours = palette
            .chain(special)
            .filter(|_| compilation.program.device.is_colour())
            .map(|(name, number)| (format!("COLOUR {name}"), Value::Byte(number)));

        let constants = Self::of_source(compilation);
        let symbols = constants.sections.iter().flat_map(|one| &one.symbols);
        let mut names = Names::reserving(symbols.map(|one| one.name.as_str()).chain(RESERVED));
        let mut sections = vec![
            Section::new("What it stores of a library", names.give(objects.collect())),
            Section::new("The palette after power-on", names.give(colours.collect())),
        ];
        sections.retain(|section| !section.symbols.is_empty());
        let subject = "NAMES";
        Self { subject, sections }
    }

    /// The same, after each constant and macro that fits a byte. Rust needs them in that type.
    pub(crate) fn of_byte_names(compilation: &Compilation) -> Self {
        let as_byte = |Symbol { name, value }| match value {
            Value::Byte(_) => Some(Symbol { name, value }),
            Value::Number(number) => Some(Symbol::new(&name, Value::Byte(number.try_into().ok()?))),
            _ => None,
        };
        let bytes = Self::of_source(compilation).sections.into_iter();
        let bytes = bytes.map(|Section { comment, symbols }| {
            Section::new(comment, symbols.into_iter().filter_map(as_byte).collect())
        });
        let mut sheet = Self::of_library_names(compilation);
        let bytes = bytes.filter(|section| !section.symbols.is_empty());
        sheet.sections.splice(..0, bytes);
        sheet
    }
}
