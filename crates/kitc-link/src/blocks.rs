//! Cuts an upload file into its write commands.

use std::ops::Range;

use kitc_device::{Device, EDIP240, ESC, Memory};

use crate::command::{MemoryCommand, MemoryCommands};
use crate::error::{Fault, ReadError, damaged};
use crate::layout::{Layout, Mismatch, Template};
use crate::stream::MOST_BLOCKS;

/// No `before-block` gives more bytes.
const LONGEST_LEAD: usize = 256;

/// One write command of an upload file. The ranges are offsets in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub memory: Memory,
    pub address: usize,
    /// The bytes that are written.
    pub data: Range<usize>,
    /// The write command alone, data included.
    pub command: Range<usize>,
    /// The command and what leads up to it, such as a step of the progress bar. The preamble,
    /// these spans and the closing are the whole file.
    pub span: Range<usize>,
}

pub(crate) struct Blocks<'a> {
    bytes: &'a [u8],
    /// Without one, anything may stand between two `ESC &` commands.
    layout: Option<&'a Layout>,
    model: &'a str,
    commands: MemoryCommands,
}

impl<'a> Blocks<'a> {
    pub fn new(bytes: &'a [u8], layout: Option<&'a Layout>, device: Option<&Device>) -> Self {
        Self {
            bytes,
            layout,
            model: device.map_or("", |device| device.name),
            commands: layout.map_or_else(MemoryCommands::known, MemoryCommands::of),
        }
    }

    fn next_command(&self, from: usize) -> impl Iterator<Item = (usize, MemoryCommand)> {
        let escapes = (from..self.bytes.len()).filter(|&at| self.bytes[at] == ESC);
        escapes.filter_map(|at| Some((at, self.commands.decode(&self.bytes[at..]).ok()?.0)))
    }

    /// Where the preamble ends: before the first write and what leads up to it.
    pub fn start(&self) -> usize {
        let mut commands = self.next_command(0);
        let Some((first, _)) = commands.find(|own| own.1 != MemoryCommand::Restart) else {
            return self.bytes.len();
        };
        // An unknown layout is taken to step its progress bar as the known ones do.
        let layout = self.layout.unwrap_or_else(|| Layout::of(&EDIP240));
        let leads_up = |&start: &usize| {
            let found = (layout.stream.before_block).read(&self.bytes[start..first], self.model);
            found.is_ok_and(|found| start + found.length == first)
        };
        (first.saturating_sub(LONGEST_LEAD)..first)
            .find(leads_up)
            .unwrap_or(first)
    }

    pub fn read(&self, mut start: usize) -> Result<Vec<Block>, ReadError> {
        let (bytes, mut blocks) = (self.bytes, Vec::new());
        loop {
            let number = blocks.len() + 1;
            let cut = |place: String| Fault::Truncated(place).at_offset(bytes.len());
            let at = self.skip_to_command(start, !blocks.is_empty());
            let (command, length) =
                self.commands
                    .decode(&bytes[at..])
                    .map_err(|why| match why {
                        Mismatch::Incomplete if blocks.is_empty() => {
                            cut("before the first block".to_owned())
                        }
                        Mismatch::Incomplete => cut(format!(
                            "after block {}, before the closing restart",
                            blocks.len()
                        )),
                        Mismatch::Invalid => {
                            damaged(format!("block {number} or the restart should start here"))
                                .at_offset(at)
                        }
                    })?;
            let after = at + length;
            match command {
                MemoryCommand::Restart if blocks.is_empty() => {
                    return Err(Fault::NotAnUploadFile.into());
                }
                MemoryCommand::Restart if after < bytes.len() && self.layout.is_some() => {
                    return Err(damaged("bytes follow the closing restart").at_offset(after));
                }
                MemoryCommand::Restart => return Ok(blocks),
                MemoryCommand::Write { size, .. } if size > bytes.len() - after => {
                    let missing = size - (bytes.len() - after);
                    return Err(cut(format!(
                        "in block {number}, which lacks {missing} of its {size} bytes"
                    )));
                }
                MemoryCommand::Write { .. } if number > MOST_BLOCKS => {
                    return Err(
                        damaged(format!("it has more than {MOST_BLOCKS} blocks")).at_offset(at)
                    );
                }
                MemoryCommand::Write {
                    memory,
                    address,
                    size,
                } => {
                    let end = after + size;
                    blocks.push(Block {
                        memory,
                        address,
                        data: after..end,
                        command: at..end,
                        span: start..end,
                    });
                    start = end;
                }
            }
        }
    }

    /// In a known layout, only what it puts there stands between two commands.
    fn skip_to_command(&self, from: usize, follows_block: bool) -> usize {
        let end = self.bytes.len();
        let Some(Layout { stream, .. }) = self.layout else {
            return self.next_command(from).next().map_or(end, |own| own.0);
        };
        let skip = |template: &Template, from: usize| match template
            .read(&self.bytes[from..], self.model)
        {
            Ok(found) => Some(from + found.length),
            Err(Mismatch::Incomplete) => Some(end),
            Err(Mismatch::Invalid) => None,
        };
        let after = skip(&stream.after_block, from).filter(|_| follows_block);
        let from = after.unwrap_or(from);
        let places = [&stream.before_block, &stream.ending].map(|own| skip(own, from));
        let decode = |&at: &usize| self.commands.decode(&self.bytes[at..]);
        // Where both fit, a command after one of them decides.
        let rank = |at: &usize| match decode(at) {
            Ok(_) => 0,
            Err(Mismatch::Incomplete) => 1,
            Err(Mismatch::Invalid) => 2,
        };
        let places = places.into_iter().flatten().chain([from]);
        places.min_by_key(rank).unwrap_or(from)
    }
}
