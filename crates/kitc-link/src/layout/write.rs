//! Writes a layout file, and says what a layout leaves unseen.

use std::fmt::{self, Display, Formatter};

use kitc_device::{Device, Kind};

use super::candidates::Candidates;
use super::header::{Coverage, Directory, Header, KindLayout, Place, UnseenForm};
use super::model::Layout;
use super::stream::Stream;

/// As a TOML value.
fn scalar(value: &impl Display) -> String {
    let text = value.to_string();
    if text.parse::<usize>().is_ok() || text.parse::<bool>().is_ok() {
        text
    } else {
        format!("\"{text}\"")
    }
}

fn value<T: Display>(candidates: &Candidates<T>) -> String {
    let all: Vec<_> = candidates.all().iter().map(scalar).collect();
    match candidates.settled() {
        Some(_) => all.concat(),
        None => format!("[{}]", all.join(", ")),
    }
}

/// A line for the key, unless it has the value `usual`.
fn key<T: Display>(f: &mut Formatter, name: &str, own: &Candidates<T>, usual: &str) -> fmt::Result {
    let remark = own.settled().map_or("  # unseen", |_| "");
    match value(own) {
        text if text == usual => Ok(()),
        text => writeln!(f, "{name} = {text}{remark}"),
    }
}

impl Display for Layout {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "format = {}\nfill = {:#04X}", self.format, self.fill)?;
        writeln!(f, "address-bits = {}", self.address_bits)?;
        writeln!(f, "length-bits = {}", self.length_bits)?;
        key(f, "order", &self.order, "")?;
        let names = |kinds: &Vec<Kind>| Vec::from_iter(kinds.iter().map(|kind| kind.directive()));
        if !self.kind_order.is_empty() {
            writeln!(f, "kind-order = {:?}", names(&self.kind_order))?;
        }
        if let Some(longest) = self.longest_title {
            writeln!(f, "longest-title = {longest}  # a longer one is unseen")?;
        }
        if !self.alike.is_empty() {
            let lists: Vec<Vec<_>> = self.alike.iter().map(names).collect();
            writeln!(f, "alike = {lists:?}  # which is which is unseen")?;
        }
        writeln!(f, "\n[displays]")?;
        for (device, status) in &self.displays {
            writeln!(f, "\"{device}\" = \"{status}\"")?;
        }
        write_header(f, &self.header)?;
        if let Some(directory) = &self.directory {
            write_directory(f, directory)?;
        }
        self.write_kinds(f)?;
        if let Some(picture) = &self.picture {
            writeln!(f, "\n[picture]\nheader = '{}'", picture.header)?;
            writeln!(f, "bytes = \"{}\"", picture.bytes)?;
            writeln!(f, "first-pixel = \"{}\"", picture.first_pixel)?;
            key(f, "bottom-up", &picture.bottom_up.into(), "false")?;
            writeln!(f, "ink = {}\nspare = {}", picture.ink, picture.spare)?;
        }
        for memory in &self.memories {
            writeln!(f, "\n[[memory]]")?;
            if memory.start > 0 {
                writeln!(f, "start = {:#X}", memory.start)?;
            }
            writeln!(f, "write = '{}'", memory.write)?;
            key(f, "whole", &memory.whole, "false")?;
            key(f, "align", &memory.align, "1")?;
            key(f, "align-end", &memory.align_end, "1")?;
        }
        write_stream(f, &self.stream)
    }
}

fn write_header(f: &mut Formatter, header: &Header) -> fmt::Result {
    writeln!(f, "\n[header]\nsize = {}", header.size)?;
    key(f, "padded", &header.padded.into(), "false")?;
    if let Some(title) = header.title {
        let pad = title.pad.map(|pad| format!(", pad = {pad:#04X}"));
        let (at, size, pad) = (title.at, title.size, pad.unwrap_or_default());
        writeln!(f, "title = {{ at = {at}, size = {size}{pad} }}")?;
    }
    let mut crcs = Vec::new();
    for crc in &header.crcs {
        let mut keys = format!("at = {}", scalar(&crc.at));
        if crc.over != Coverage::All {
            keys += &format!(", over = \"{}\"", crc.over);
        }
        if crc.from.all() != [0] {
            keys += &format!(", from = {}", value(&crc.from));
        }
        crcs.push(format!("{{ {keys} }}"));
    }
    writeln!(f, "crcs = [{}]", crcs.join(", "))?;
    key(f, "annex", &header.annex.into(), "false")?;
    writeln!(f, "\n[header.fields]")?;
    (header.fields.iter()).try_for_each(|(at, field)| writeln!(f, "{at} = '{field}'"))
}

fn write_directory(f: &mut Formatter, directory: &Directory) -> fmt::Result {
    let Directory { at, entries, .. } = directory;
    writeln!(f, "\n[directory]\nat = {at}\nentries = {entries}")?;
    match &directory.empty {
        Some(empty) => writeln!(f, "empty = '{empty}'")?,
        None => writeln!(f, "# empty: unseen")?,
    }
    writeln!(f, "slot-step = {}", directory.slot_step)?;
    key(f, "page-step", &directory.page_step.into(), "0")?;
    writeln!(f, "pages = {}", directory.pages)?;
    key(f, "table-order", &directory.table_order, "\"slot, page\"")
}

fn write_stream(f: &mut Formatter, stream: &Stream) -> fmt::Result {
    writeln!(f, "\n[stream]\npreamble = '{}'", stream.preamble)?;
    key(f, "block", &stream.block, "")?;
    key(f, "first-step", &stream.first_step.into(), "0")?;
    for (name, template) in [
        ("before-block", &stream.before_block),
        ("after-block", &stream.after_block),
        ("ending", &stream.ending),
        ("restart", &stream.restart),
    ] {
        if !template.0.is_empty() {
            writeln!(f, "{name} = '{template}'")?;
        }
    }
    Ok(())
}

fn kind_keys(kind: Kind, own: &KindLayout) -> String {
    let mut keys = match &own.place {
        Place::Slot(slot) => format!("slot = {slot}"),
        Place::Table { at, numbers } if kind.is_system_macro() && *numbers == (0..=0) => {
            format!("table = {at}")
        }
        Place::Table { at, numbers } => {
            let (first, last) = (numbers.start(), numbers.end());
            format!("table = {at}, numbers = [{first}, {last}]")
        }
    };
    for (is_set, name) in [(own.lengths, "lengths"), (own.system, "system")] {
        if is_set {
            keys += &format!(", {name} = true");
        }
    }
    keys.extend(own.unseen.map(|unseen| format!(", unseen = \"{unseen}\"")));
    keys
}

fn plural(kinds: impl IntoIterator<Item = Kind>) -> String {
    let names: Vec<_> = kinds.into_iter().map(|kind| format!("{kind}s")).collect();
    names.join(", ")
}

impl Layout {
    fn write_kinds(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "\n[kinds]")?;
        let mut kinds: Vec<_> = self.kinds.iter().collect();
        kinds.sort_by_key(|&(&kind, _)| self.table_address(kind));
        for (&kind, own) in kinds {
            writeln!(f, "{} = {{ {} }}", kind.directive(), kind_keys(kind, own))?;
        }
        let first = self.displays.iter().take(1);
        for kind in first.flat_map(|(device, _)| self.unseen_kinds(device)) {
            writeln!(f, "# {}: unseen", kind.directive())?;
        }
        Ok(())
    }

    fn unseen_kinds(&self, device: &Device) -> Vec<Kind> {
        let is_unseen = |kind: &Kind| !self.header.annex && !self.kinds.contains_key(kind);
        device.kinds().filter(is_unseen).collect()
    }

    /// What it does not settle for this display, as phrases for a list.
    pub fn unseen(&self, device: &Device) -> Vec<String> {
        let mut unseen = self.unseen_objects(device);
        if let Some(longest) = self.longest_title {
            unseen.push(Header::unseen_title(longest));
        }
        if let Some(title) = self.header.title.filter(|title| title.pad.is_none()) {
            unseen.push(format!("a title of less than {} characters", title.size));
        }
        if self.header.padded {
            unseen.push(Header::UNSEEN_SIZE.to_owned());
        }
        let mut open = |what: &str, count: usize, text: String| {
            unseen.extend((count > 1).then(|| format!("{what}: one of {text}")));
        };
        macro_rules! candidates {
            ($what:expr, $own:expr) => {
                open($what, $own.all().len(), value(&$own))
            };
        }
        candidates!("the order of objects", self.order);
        if let Some(directory) = &self.directory {
            candidates!("the order of tables", directory.table_order);
        }
        for memory in &self.memories {
            let place = format!("the memory at {:#X}", memory.start);
            candidates!(&format!("the alignment in {place}"), memory.align);
            candidates!(&format!("the padding after {place}"), memory.align_end);
            candidates!(&format!("whether {place} is one block"), memory.whole);
        }
        for crc in &self.header.crcs {
            candidates!("where the CRC's range starts", crc.from);
        }
        candidates!("the block size of a large project", self.stream.block);
        let templates = (self.header.fields.values())
            .chain([&self.stream.preamble, &self.stream.ending])
            .chain(self.picture.iter().map(|picture| &picture.header));
        for field in templates.flat_map(|template| template.fields()) {
            let phrase = format!("what the field {field} holds");
            if field.meaning.settled().is_none() && !unseen.contains(&phrase) {
                unseen.push(phrase);
            }
        }
        unseen
    }

    fn unseen_objects(&self, device: &Device) -> Vec<String> {
        let kinds = self.unseen_kinds(device);
        let mut unseen = Vec::from_iter((!kinds.is_empty()).then(|| plural(kinds)));
        let mut pages = device.pages;
        for (&kind, own) in &self.kinds {
            let own_pages = match (&own.place, &self.directory) {
                (Place::Slot(_), Some(directory)) => directory.pages,
                _ => 1,
            };
            if own_pages < device.pages_of(kind) {
                pages = pages.min(own_pages);
            }
            if let Place::Table { numbers, .. } = &own.place
                && !self.header.annex
                && device.numbers(kind).is_some_and(|all| all != *numbers)
            {
                let (first, last) = (numbers.start(), numbers.end());
                unseen.push(format!("{kind}s other than {first} to {last}"));
            }
            unseen.extend(own.unseen.map(|form| match form {
                UnseenForm::Form => format!("how a {kind} is stored"),
                UnseenForm::Pairs => format!("how a {kind} of two files is stored"),
            }));
        }
        if pages < device.pages {
            unseen.push(format!("pages from {pages} on"));
        }
        if (self.directory.as_ref()).is_some_and(|directory| directory.empty.is_none()) {
            unseen.push("an empty entry of the directory".to_owned());
        }
        for kinds in &self.alike {
            let kinds = plural(kinds.iter().copied());
            unseen.push(format!(
                "which is which among {kinds}, as they are the same"
            ));
        }
        unseen
    }
}
