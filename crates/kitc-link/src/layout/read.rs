//! Reads a layout file, and checks it so far that the linker and the reader can rely on it.

use std::collections::BTreeMap;
use std::fmt;

use kitc_device::{Device, Family, Kind, Memory, Page};
use serde::Deserialize;

use super::header::{Coverage, CrcPlace, Directory, Place, UnseenForm};
use super::model::{Layout, Order, Status};
use super::stream::{MemoryLayout, WriteCommand};
use super::template::{Part, Quantity, Template};

/// The most entries of a directory.
const MOST_ENTRIES: usize = 4096;

/// What is wrong with a layout file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayoutError {
    pub line: Option<usize>,
    pub message: String,
}

impl fmt::Display for LayoutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        // The message may quote the file, which must not steer a terminal.
        let shown = self.message.replace(char::is_control, " ");
        f.write_str(&shown)
    }
}

impl LayoutError {
    /// What the user can do about it.
    pub fn remedy(&self) -> &'static str {
        "mend it, or write it again with `kitc learn`"
    }
}

impl std::error::Error for LayoutError {}

type Check = Result<(), String>;

macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}

impl Layout {
    /// The largest layout file, in bytes.
    pub const FILE_SIZE: usize = 64 << 10;

    /// [`Self::parse`] for a file's bytes. Editors on Windows may put a byte order mark first.
    pub fn from_file(bytes: &[u8]) -> Result<Self, LayoutError> {
        Self::parse(String::from_utf8_lossy(bytes).trim_start_matches('\u{FEFF}'))
    }

    /// Reads a user's file. Whatever status it claims, it is learnt unless it is provisional.
    pub fn parse(text: &str) -> Result<Self, LayoutError> {
        let mut layout = Self::parse_with_status(text)?;
        for (_, status) in &mut layout.displays {
            if *status != Status::Provisional {
                *status = Status::Learnt;
            }
        }
        Ok(layout)
    }

    fn parse_with_status(text: &str) -> Result<Self, LayoutError> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let anywhere = |message| LayoutError {
            line: None,
            message,
        };
        if text.len() > Self::FILE_SIZE {
            let limit = Self::FILE_SIZE;
            return Err(anywhere(format!("it is larger than {limit} bytes")));
        }
        let other_format = |format| {
            let own = Self::FORMAT;
            anywhere(format!(
                "it is in format {format}, and this kitc reads format {own}"
            ))
        };
        let layout: Self = toml::from_str(text).map_err(|error| match toml::from_str(text) {
            Ok(Version { format }) if format != Self::FORMAT => other_format(format),
            _ => LayoutError {
                line: error.span().filter(|span| span.end > 0).map(|span| {
                    let before = text.bytes().take(span.start);
                    1 + before.filter(|&byte| byte == b'\n').count()
                }),
                message: error.message().to_owned(),
            },
        })?;
        if layout.format != Self::FORMAT {
            return Err(other_format(layout.format));
        }
        layout.check().map_err(anywhere)?;
        Ok(layout)
    }

    fn check(&self) -> Check {
        require!(!self.displays.is_empty(), "[displays] names no display");
        for (key, bits) in [("address", self.address_bits), ("length", self.length_bits)] {
            require!([16, 24, 32].contains(&bits), "`{key}-bits` is 16, 24 or 32");
        }
        self.check_memories()?;
        self.check_header()?;
        self.check_crcs()?;
        self.check_kinds()?;
        for &(device, _) in &self.displays {
            self.check_display(device)?;
        }
        self.check_stream()
    }

    fn check_memories(&self) -> Check {
        let (first, second) = match &self.memories[..] {
            [first] => (first, None),
            [first, second] => (first, Some(second)),
            _ => return Err("there must be one or two of [[memory]]".to_owned()),
        };
        require!(first.start == 0, "the first memory must start at 0");
        for memory in &self.memories {
            let aligns = memory.align.all();
            require!(
                aligns
                    .iter()
                    .all(|own| MemoryLayout::ALIGNMENTS.contains(own)),
                "`align` is a power of two up to 256"
            );
            require!(
                (memory.align_end.all().iter()).all(|own| *own == 1 || aligns.contains(own)),
                "`align-end` is 1, or the same as `align`"
            );
        }
        require!(
            second.is_none_or(|second| second.whole.all() == [false]),
            "only the first memory can be written `whole`"
        );
        Ok(())
    }

    fn check_header(&self) -> Check {
        let header = &self.header;
        require!(header.size > 0, "the header's `size` is 0");
        for (at, template) in &header.fields {
            check_binary(template, Quantity::OF_MEMORY, &format!("the field at {at}"))?;
        }
        require!(
            header.title.is_none_or(|title| title.size % 2 == 0),
            "the title's `size` must be even"
        );
        require!(
            !header.annex || (self.is_provisional() && self.directory.is_none()),
            "only a provisional layout without a directory has an `annex`"
        );
        let mut parts = self.header_parts();
        parts.sort_by_key(|(range, _)| (range.start, range.end));
        for (range, name) in &parts {
            require!(
                range.end <= header.size,
                "{name} reaches past the header's {} bytes",
                header.size
            );
        }
        for pair in parts.windows(2) {
            let ((before, first), (after, second)) = (&pair[0], &pair[1]);
            require!(before.end <= after.start, "{first} overlaps {second}");
        }
        Ok(())
    }

    fn check_crcs(&self) -> Check {
        let crcs = &self.header.crcs;
        let over: Vec<_> = crcs.iter().map(|crc| crc.over).collect();
        let is_valid = match over[..] {
            [] | [Coverage::All] => true,
            [_] | [Coverage::System, Coverage::Data] => self.memories.len() == 2,
            _ => false,
        };
        require!(
            is_valid,
            "`crcs` has one CRC over \"all\"; or, with two memories, one over \"system\", then one over \"data\""
        );
        for crc in crcs {
            let limit = match crc.over {
                Coverage::Data => 0,
                _ => self.header.size,
            };
            require!(
                crc.from.all().iter().all(|&from| from <= limit),
                "a CRC's `from` lies in the header, and one over \"data\" has none"
            );
            require!(
                !crc.from
                    .all()
                    .iter()
                    .any(|&from| self.is_inside_table(from)),
                "a CRC's range cannot start inside a table"
            );
            require!(
                (crc.at, crc.over) != (CrcPlace::End, Coverage::System),
                "a CRC over \"system\" cannot stand at the end"
            );
        }
        Ok(())
    }

    fn check_kinds(&self) -> Check {
        let mut ordered = self.kind_order.clone();
        ordered.sort_unstable();
        require!(
            self.order.all() == [Order::Source] || ordered.iter().eq(self.kinds.keys()),
            "an `order` by kind needs a `kind-order` that names each of [kinds] once"
        );
        for (&kind, own) in &self.kinds {
            let name = kind.directive();
            require!(
                !own.system || self.memories.len() == 2,
                "{name} is in the `system` part, and there is only one memory"
            );
            require!(
                self.directory.is_some() || !matches!(own.place, Place::Slot(_)),
                "{name} has a `slot`, and there is no [directory]"
            );
            let can_be_unseen = match own.unseen {
                None => true,
                Some(UnseenForm::Pairs) => kind == Kind::Picture,
                Some(UnseenForm::Form) => !matches!(kind, Kind::Macro(_) | Kind::String),
            };
            require!(can_be_unseen, "{name} cannot have this `unseen`");
        }
        if let Some(picture) = &self.picture {
            check_binary(&picture.header, Quantity::OF_PICTURE, "a picture's header")?;
            require!(
                picture.ink <= 1 && picture.spare <= 1,
                "a picture's `ink` and `spare` are 0 or 1"
            );
        }
        Ok(())
    }

    fn check_display(&self, device: &Device) -> Check {
        for (memory, own) in self.named_memories() {
            let room = self.room(device, false, memory);
            require!(
                !room.is_empty(),
                "the memory at {:#X} lies outside the {device}'s, or its addresses have too few bits",
                own.start
            );
            require!(
                memory == Memory::Data || self.header.size <= room.end,
                "the header is larger than its memory on the {device}"
            );
            // These displays are known to take such a command, and would misread other widths.
            let known = WriteCommand::all_known();
            let misread = known.iter().find(|known| {
                own.write.letters.starts_with(&known.letters) && own.write != **known
            });
            if let (Some(known), Family::Edip240 | Family::Tft) = (misread, device.family) {
                return Err(format!("the {device} reads that write command as {known}"));
            }
        }
        require!(
            self.picture.is_none() || !device.is_colour(),
            "[picture] is for monochrome displays"
        );
        let directory = self.directory.as_ref();
        directory.map_or(Ok(()), |own| self.check_directory(own, device))
    }

    fn check_directory(&self, directory: &Directory, device: &Device) -> Check {
        let counts = [directory.entries, directory.slot_step, directory.page_step];
        require!(
            counts.iter().all(|&count| count <= MOST_ENTRIES) && directory.entries > 0,
            "a directory has 1 to {MOST_ENTRIES} entries, and no step is larger"
        );
        require!((1..=16).contains(&directory.pages), "`pages` is 1 to 16");
        let size = self.directory_entry_size();
        require!(
            (directory.empty.iter()).all(|own| own.constant().map(<[u8]>::len) == Some(size)),
            "the directory's `empty` must be {size} constant bytes"
        );
        let name = |(kind, page): (Kind, Page)| format!("page {page} of {}", kind.directive());
        let mut owners = BTreeMap::new();
        for (&kind, own) in &self.kinds {
            let Place::Slot(slot) = own.place else {
                continue;
            };
            for page in directory.pages_of(device, kind) {
                let index = directory.index(slot.min(MOST_ENTRIES), page);
                require!(
                    slot < MOST_ENTRIES && index < directory.entries,
                    "{} lies outside the directory",
                    name((kind, page))
                );
                if let Some(other) = owners.insert(index, (kind, page)) {
                    let (other, name) = (name(other), name((kind, page)));
                    return Err(format!("{other} and {name} share a directory entry"));
                }
            }
        }
        Ok(())
    }

    fn check_stream(&self) -> Check {
        let stream = &self.stream;
        let step = &[Quantity::Step][..];
        for (key, template, allowed, most_titles) in [
            ("preamble", &stream.preamble, Quantity::OF_STREAM, 1),
            ("before-block", &stream.before_block, step, 0),
            ("after-block", &stream.after_block, step, 0),
            ("ending", &stream.ending, Quantity::OF_STREAM, 0),
            ("restart", &stream.restart, &[], 0),
        ] {
            // The linker looks for stray write commands in binary form.
            require!(
                !template.to_string().contains("#&"),
                "`{key}` has a memory command in ASCII form"
            );
            check_quantities(template, allowed, &format!("`{key}`"))?;
            let titles = template.0.iter().filter(|&part| *part == Part::Title);
            require!(
                titles.count() <= most_titles,
                "only the preamble has a {{title}}, and only one"
            );
        }
        for template in [&stream.before_block, &stream.after_block] {
            require!(
                template.to_string().len() <= 256,
                "`before-block` and `after-block` have at most 256 characters"
            );
        }
        require!(
            stream.restart.constant().is_some_and(|own| !own.is_empty()),
            "`restart` must be constant bytes"
        );
        Ok(())
    }
}

fn check_binary(template: &Template, allowed: &[Quantity], name: &str) -> Check {
    require!(
        template.size().is_some(),
        "{name} can have only constant bytes and fields of u8 to u32"
    );
    check_quantities(template, allowed, name)
}

fn check_quantities(template: &Template, allowed: &[Quantity], name: &str) -> Check {
    for quantity in template.fields().flat_map(|field| field.quantities()) {
        require!(allowed.contains(&quantity), "{name} cannot hold {quantity}");
    }
    Ok(())
}
