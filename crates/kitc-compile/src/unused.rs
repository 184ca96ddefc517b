//! The stored objects that no macro uses, which are the first to go when the memory is full.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use kitc_device::{Device, Kind};

use crate::{Access, Analysis, Definition, Origin, Symbol};

/// How many objects a hint names.
const NAMED: usize = 8;

/// Hints that name them, the largest first. Macros are left out, since a host usually runs those.
pub(crate) fn hints(analysis: &Analysis) -> Vec<String> {
    let unused = unused(analysis);
    if unused.is_empty() {
        return Vec::new();
    }
    let describe = |object: &&Definition| {
        let name = object.name.as_ref().map(|name| format!("{name}, "));
        format!(
            "{} ({}{} bytes)",
            object.id,
            name.unwrap_or_default(),
            object.bytes.len()
        )
    };
    let mut names: Vec<_> = unused.iter().take(NAMED).map(describe).collect();
    if unused.len() > NAMED {
        names.push(format!("and {} more", unused.len() - NAMED));
    }
    let total: usize = unused.iter().map(|object| object.bytes.len()).sum();
    let mut hints = vec![format!(
        "no macro uses {}; unless the host does, {total} bytes can go",
        names.join(", ")
    )];

    let files = unused
        .iter()
        .map(|object| analysis.sources.file(object.place.file));
    let includes: BTreeSet<_> = files
        .filter(|file| matches!(file.origin, Origin::BuiltIn | Origin::Library))
        .filter_map(|file| file.path.file_name())
        .collect();
    hints.extend(includes.into_iter().map(|name| {
        format!(
            "{} stores some of them; in place of its `Include`, write a line for each object that you need",
            name.display()
        )
    }));
    hints
}

fn unused(analysis: &Analysis) -> Vec<&Definition> {
    let uses = analysis
        .index
        .occurrences
        .iter()
        .filter(|one| one.access == Access::Use);
    let mut used: HashSet<_> = uses.map(|one| one.symbol).collect();
    // What is selected after power-on can be used without being named.
    let selected = analysis
        .device
        .map(Device::power_on_settings)
        .unwrap_or_default();
    used.extend(
        selected
            .iter()
            .flat_map(|call| call.objects())
            .map(Symbol::from),
    );

    let mut unused: Vec<_> = analysis
        .objects
        .stored()
        .filter(|object| {
            !matches!(object.id.kind, Kind::Macro(_)) && !used.contains(&object.id.into())
        })
        .collect();
    unused.sort_by_key(|object| Reverse(object.bytes.len()));
    unused
}
