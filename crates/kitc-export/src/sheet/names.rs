//! Identifiers that both C and Rust accept, from names that may hold anything.

use std::collections::HashSet;
use std::path::Path;

use super::{Symbol, Value};

/// Upper-case letters, digits and underscores, and no digit or underscore first.
pub(super) fn identifier(name: &str) -> String {
    let mut identifier = String::new();
    for character in name.chars().flat_map(char::to_uppercase) {
        match character {
            'A'..='Z' | '0'..='9' => identifier.push(character),
            'Ä' => identifier += "AE",
            'Ö' => identifier += "OE",
            'Ü' => identifier += "UE",
            _ if character.is_alphanumeric() => {
                identifier += &format!("U{:04X}", u32::from(character))
            }
            _ => identifier.push('_'),
        }
    }
    if identifier.starts_with(|first: char| first.is_ascii_alphabetic()) {
        identifier
    } else {
        format!("X{identifier}")
    }
}

/// The file's name up to its first dot.
pub fn default_prefix(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    identifier(name.split('.').next().unwrap_or_default())
}

pub fn parse_prefix(text: &str) -> Result<String, &'static str> {
    let is_identifier = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let prefix = is_identifier.then(|| text.trim_end_matches('_').to_owned());
    prefix.ok_or("it must start with a letter, and hold only ASCII letters, digits and underscores")
}

/// The identifiers that are taken.
pub(super) struct Names(HashSet<String>);

impl Names {
    pub fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self(names.into_iter().map(str::to_owned).collect())
    }

    /// A name that is taken gets `_2`, `_3` and so on. Names that need no respelling choose first,
    /// so that `GROESSE` is never a different constant than in the source.
    pub fn give(&mut self, wanted: Vec<(String, Value)>) -> Vec<Symbol> {
        let own_name = |(name, value): &(String, Value)| {
            name.is_ascii() && self.take(&identifier(name), value)
        };
        let first_choice: Vec<bool> = wanted.iter().map(own_name).collect();
        let symbol = |((name, value), has_name): ((String, Value), bool)| {
            let base = identifier(&name);
            let (mut name, mut count) = (base.clone(), 1);
            while !has_name && !self.take(&name, &value) {
                count += 1;
                name = format!("{base}_{count}");
            }
            Symbol { name, value }
        };
        wanted.into_iter().zip(first_choice).map(symbol).collect()
    }

    /// Takes the name if it is free. For an array, the name with `_SIZE` must be free too.
    fn take(&mut self, name: &str, value: &Value) -> bool {
        let size = matches!(value, Value::Array(_)).then(|| format!("{name}_SIZE"));
        let names = Vec::from_iter([name.to_owned()].into_iter().chain(size));
        let is_free = !names.iter().any(|name| self.0.contains(name));
        if is_free {
            self.0.extend(names);
        }
        is_free
    }
}
