//! Finds the write commands of an upload file, without knowing their form.
//!
//! The first one writes address 0, and each later one goes on where the one before it ended, but
//! for one jump to a second memory.

use std::cmp::Reverse;

use kitc_device::ESC;
use kitc_link::RawMemory;
use kitc_link::layout::WriteCommand;
use memchr::memmem;

use crate::error::{Budget, Cause};

/// Where the first write is looked for.
const LONGEST_PREAMBLE: usize = 2048;
/// The most that stands between two blocks, or after the last.
const LONGEST_GAP: usize = 96;
const SMALLEST_BLOCK: usize = 16;
const MOST_READINGS: usize = 4;

#[derive(Clone)]
pub(crate) struct WrittenMemory<'a> {
    pub start: usize,
    pub write: WriteCommand,
    pub blocks: Vec<&'a [u8]>,
}

impl WrittenMemory<'_> {
    pub fn length(&self) -> usize {
        self.blocks.iter().map(|block| block.len()).sum()
    }
}

/// One way to read a file as blocks.
#[derive(Clone)]
pub(crate) struct Writes<'a> {
    /// All before the first write command.
    pub opening: &'a [u8],
    pub memories: Vec<WrittenMemory<'a>>,
    /// What stands between each block's data and the next write command.
    pub gaps: Vec<&'a [u8]>,
    /// All after the last block's data.
    pub closing: &'a [u8],
}

impl<'a> Writes<'a> {
    /// Adds the blocks of a memory whose first write command starts `gap` bytes into the closing.
    fn follow(
        mut self,
        mut gap: usize,
        write: WriteCommand,
        budget: &Budget,
    ) -> Result<Self, Cause> {
        let start = write.decode(&self.closing[gap..]).map_or(0, |own| own.0);
        let (mut blocks, mut end) = (Vec::new(), start);
        while let Ok((_, size)) = write.decode(&self.closing[gap..]) {
            let after = &self.closing[gap + write.length()..];
            let Some((data, rest)) = after.split_at_checked(size) else {
                break;
            };
            if !blocks.is_empty() || !self.memories.is_empty() {
                self.gaps.push(&self.closing[..gap]);
            }
            blocks.push(data);
            (end, self.closing) = (end + size, rest);
            budget.spend(16)?;
            let goes_on = |&at: &usize| matches!(write.decode(&rest[at..]), Ok((address, 1..)) if address == end);
            match escapes(rest, LONGEST_GAP).find(goes_on) {
                Some(next) => gap = next,
                None => break,
            }
        }
        self.memories.push(WrittenMemory {
            start,
            write,
            blocks,
        });
        Ok(self)
    }

    fn is_whole(&self) -> bool {
        let is_written = |own: &WrittenMemory| {
            !own.blocks.is_empty() && own.start + own.length() <= RawMemory::SIZE
        };
        self.closing.len() <= LONGEST_GAP && self.memories.iter().all(is_written)
    }

    /// The last command.
    pub fn restart(&self) -> &'a [u8] {
        let last = self.closing.iter().rposition(|&byte| byte == ESC);
        &self.closing[last.unwrap_or(0)..]
    }

    /// Whether the file ends in a command that could be a restart, rather than in the midst of its
    /// blocks or of the commands around them.
    fn ends_in_restart(&self) -> bool {
        let restart = self.restart();
        let start = &restart[..restart.len().min(3)];
        let is_in_gaps = self.gaps.first().is_some_and(|gap| {
            start.is_empty() || gap.windows(start.len()).any(|window| window == start)
        });
        let is_pause = restart.len() <= 3 && restart.starts_with(&[ESC, b'X']);
        let is_write = self.memories.iter().any(|own| {
            let is_cut = restart.len() < own.write.length()
                && (restart.iter().skip(1).zip(&own.write.letters)).all(|(a, b)| a == b);
            let has_data =
                |at: usize| matches!(own.write.decode(&self.closing[at..]), Ok((_, 1..)));
            is_cut || escapes(self.closing, LONGEST_GAP).any(has_data)
        });
        restart.starts_with(&[ESC]) && !(is_in_gaps || is_pause || is_write)
    }
}

fn escapes(bytes: &[u8], most: usize) -> impl Iterator<Item = usize> {
    (0..bytes.len().min(most)).filter(|&at| bytes[at] == ESC)
}

/// Each form that the command at the start of `bytes` could have, with its address and size.
fn forms(bytes: &[u8]) -> Vec<(WriteCommand, usize, usize)> {
    let mut forms = Vec::new();
    for (letters, address_bytes) in (1..=3).flat_map(|a| (2..=4).map(move |b| (a, b))) {
        for (size_bytes, suffix) in (1..=4).flat_map(|a| (0..=2).map(move |b| (a, b))) {
            let end = 1 + letters + address_bytes + size_bytes;
            let Some(command) = bytes.get(..end + suffix) else {
                continue;
            };
            let write = WriteCommand {
                letters: command[1..=letters].to_vec(),
                address_bytes,
                size_bytes,
                suffix: command[end..].to_vec(),
            };
            if let (true, Ok((address, size))) = (write.is_valid(), write.decode(command)) {
                forms.push((write, address, size));
            }
        }
    }
    forms
}

/// The ways to read the file, the likeliest first.
pub(crate) fn readings<'a>(file: &'a [u8], budget: &Budget) -> Result<Vec<Writes<'a>>, Cause> {
    let mut found = Vec::new();
    for first in escapes(file, LONGEST_PREAMBLE) {
        budget.spend(256)?;
        for (write, address, size) in forms(&file[first..]) {
            if address != 0 || size < SMALLEST_BLOCK {
                continue;
            }
            let none = Writes {
                opening: &file[..first],
                memories: Vec::new(),
                gaps: Vec::new(),
                closing: file,
            };
            let one = none.follow(first, write, budget)?;
            let system = &one.memories[0];
            for gap in escapes(one.closing, LONGEST_GAP).filter(|_| !system.blocks.is_empty()) {
                budget.spend(256)?;
                let next = system.write.decode(&one.closing[gap..]);
                if matches!(next, Ok((address, 1..)) if address == system.length()) {
                    // This block of the first memory is cut short.
                    break;
                }
                for (write, address, size) in forms(&one.closing[gap..]) {
                    let is_alike = write.suffix == system.write.suffix
                        && write.letters.len() == system.write.letters.len();
                    // What stands between the first memory's blocks is no write.
                    let lead = [&[ESC], &write.letters[..]].concat();
                    let is_step = |gap: &&[u8]| memmem::find(gap, &lead).is_some();
                    if is_alike
                        && !one.gaps.first().is_some_and(is_step)
                        && address > system.length()
                        && size > 0
                    {
                        budget.spend(one.gaps.len())?;
                        found.push(one.clone().follow(gap, write, budget)?);
                    }
                }
            }
            found.push(one);
        }
    }
    let is_complete = |own: &Writes| own.is_whole() && own.ends_in_restart();
    // A command that is read too short leaves its last byte on the data, and explains less. One
    // that is read too long can make the restart look like another write.
    let rank = |own: &Writes| {
        let lengths = own.memories.iter().map(|memory| memory.write.length());
        let suffix = own.memories[0].write.suffix.len();
        (
            own.gaps.len(),
            suffix,
            is_complete(own),
            lengths.sum::<usize>(),
        )
    };
    found.sort_by_cached_key(|own| Reverse(rank(own)));
    // The commands at the end can pass for the start of a second memory.
    let is_false_start = |own: &Writes| {
        let is_vague =
            |data: &WrittenMemory| data.blocks.len() <= 1 && data.write.suffix.is_empty();
        own.memories.get(1).is_some_and(is_vague) && !is_complete(own)
    };
    found.retain(|own| !is_false_start(own));
    match found.first() {
        Some(best) if is_complete(best) => {
            let blocks = best.gaps.len();
            found.retain(|own| own.gaps.len() == blocks && is_complete(own));
            found.truncate(MOST_READINGS);
            Ok(found)
        }
        // A single command is known for a write only by its letters.
        Some(best) if !best.gaps.is_empty() || best.memories[0].write.letters[0] == b'&' => {
            let blocks = best.memories.iter().map(|own| own.blocks.len());
            Err(Cause::Cut(format!(
                "after {} whole blocks, at offset {}, comes neither another nor a restart",
                blocks.sum::<usize>(),
                (file.len() - best.closing.len()).max(best.opening.len())
            )))
        }
        _ => Err(Cause::NoWrites),
    }
}
