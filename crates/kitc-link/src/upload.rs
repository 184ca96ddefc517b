//! Reads an upload file, whoever made it.

use std::ops::Range;

use kitc_device::{Device, ESC, Memory};

use crate::command::{Action, MemoryCommand, NotACommand, memory_name};
use crate::error::{Fault, ReadError, damaged};
use crate::layout::{Scheme, is_marked};
use crate::preamble::Preamble;
use crate::stream::{PAUSE, PROGRESS};
use crate::{Image, Program, RawMemory, SlotOrder};

/// Enough for the largest memory in blocks of 128 bytes; known files have at most 256 blocks.
const MOST_BLOCKS: usize = 1 << 16;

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

/// A .DF or .EEP file, cut into preamble, write blocks and closing.
#[derive(Clone, Debug)]
pub struct UploadFile {
    bytes: Vec<u8>,
    preamble: Preamble,
    device: Option<&'static Device>,
    /// Never empty.
    blocks: Vec<Block>,
}

impl UploadFile {
    /// Checks that the stream is whole. [`Self::image`] checks what it writes.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Result<Self, ReadError> {
        let bytes = bytes.into();
        let first = next_command(&bytes, 0).unwrap_or(bytes.len());
        let start = match first.checked_sub(PROGRESS.len() + 1) {
            Some(step) if bytes[step..].starts_with(&PROGRESS) => step,
            _ => first,
        };
        let preamble = Preamble::read(&bytes[..start]);
        let device = preamble.model.as_deref().and_then(Device::find);
        let mut file = Self {
            bytes,
            preamble,
            device,
            blocks: Vec::new(),
        };
        if first == file.bytes.len() && !file.has_known_layout() {
            return Err(Fault::NotAnUploadFile.into());
        }
        file.blocks = file.read_blocks(start)?;
        // A provisional file whose preamble is spoilt must not pass for the vendor's.
        file.preamble.provisional |= !file.has_known_layout() && is_marked(&file.to_memory());
        Ok(file)
    }

    fn read_blocks(&self, mut start: usize) -> Result<Vec<Block>, ReadError> {
        let (bytes, mut blocks) = (&self.bytes, Vec::new());
        loop {
            let number = blocks.len() + 1;
            let cut = |place: String| Fault::Truncated(place).at_offset(bytes.len());
            let at = self.skip_to_command(start);
            let command = MemoryCommand::decode(&bytes[at..]).map_err(|why| match why {
                NotACommand::Incomplete if blocks.is_empty() => {
                    cut("before the first block".to_owned())
                }
                NotACommand::Incomplete => cut(format!(
                    "after block {}, before the closing restart",
                    blocks.len()
                )),
                NotACommand::Invalid => {
                    damaged(format!("block {number} or the restart should start here"))
                        .at_offset(at)
                }
            })?;
            let data = at + command.header_length()..at + command.header_length() + command.length;
            match command.action {
                Action::Restart if blocks.is_empty() => return Err(Fault::NotAnUploadFile.into()),
                Action::Restart if data.start < bytes.len() && self.has_known_layout() => {
                    return Err(damaged("bytes follow the closing restart").at_offset(data.start));
                }
                Action::Restart => return Ok(blocks),
                Action::Write if data.end > bytes.len() => {
                    let (missing, length) = (data.end - bytes.len(), command.length);
                    return Err(cut(format!(
                        "in block {number}, which lacks {missing} of its {length} bytes"
                    )));
                }
                Action::Write if number > MOST_BLOCKS => {
                    return Err(
                        damaged(format!("it has more than {MOST_BLOCKS} blocks")).at_offset(at)
                    );
                }
                Action::Write => {
                    let MemoryCommand {
                        memory, address, ..
                    } = command;
                    let end = data.end;
                    blocks.push(Block {
                        memory,
                        address,
                        data,
                        command: at..end,
                        span: start..end,
                    });
                    start = end;
                }
            }
        }
    }

    /// In a stream that kitc knows, only a step of the bar or a pause stands between two commands.
    fn skip_to_command(&self, from: usize) -> usize {
        let (rest, end) = (&self.bytes[from..], self.bytes.len());
        let starts = |filler: &[u8]| rest.starts_with(filler) || filler.starts_with(rest);
        if !self.has_known_layout() {
            next_command(&self.bytes, from).unwrap_or(end)
        } else if starts(&PROGRESS) {
            end.min(from + PROGRESS.len() + 1)
        } else if starts(&PAUSE) {
            end.min(from + PAUSE.len())
        } else {
            from
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Everything before the first block.
    pub fn preamble(&self) -> &[u8] {
        &self.bytes[..self.blocks.first().map_or(0, |block| block.span.start)]
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// What one of this file's blocks writes.
    pub fn data(&self, block: &Block) -> &[u8] {
        &self.bytes[block.data.clone()]
    }

    /// Everything after the last block, the restart included.
    pub fn closing(&self) -> &[u8] {
        &self.bytes[self.blocks.last().map_or(0, |block| block.span.end)..]
    }

    /// The display's name as the file gives it.
    pub fn model(&self) -> Option<&str> {
        self.preamble.model.as_deref()
    }

    pub fn device(&self) -> Option<&'static Device> {
        self.device
    }

    pub fn title(&self) -> &[u8] {
        &self.preamble.title
    }

    /// Whether kitc linked it in a layout of its own, which no real display is known to read.
    pub fn is_provisional(&self) -> bool {
        self.preamble.provisional
    }

    /// False for a vendor's file for a display whose layout kitc only guesses: it has blocks, and
    /// can be sent as it is, but it has no [`Self::image`].
    pub fn has_known_layout(&self) -> bool {
        self.device
            .is_some_and(|device| device.is_provisional() == self.is_provisional())
    }

    /// The length and CRC of all that is written, as the preamble states them.
    pub fn announced(&self) -> Option<(usize, u16)> {
        self.preamble
            .announced
            .map(|(length, crc, _)| (length, crc))
    }

    /// The memory of a blank display after this file was sent to it.
    pub fn to_memory(&self) -> RawMemory {
        let mut memory = RawMemory::default();
        for block in &self.blocks {
            memory.write(block.address, self.data(block));
        }
        memory
    }

    /// The image that the file writes, with lengths and both CRCs checked.
    pub fn image(&self) -> Result<Image, ReadError> {
        let image = self.image_unchecked()?;
        self.check_crc(&image)?;
        Ok(image)
    }

    /// The image that the file writes, even if its CRC is wrong.
    pub fn image_unchecked(&self) -> Result<Image, ReadError> {
        let device = self.device.ok_or(Fault::UnknownModel)?;
        if !self.has_known_layout() {
            return Err(Fault::UnknownLayout(device.name).into());
        }
        let mut image =
            Image::from_memory(device, &self.to_memory()).map_err(|error| match error.fault {
                Fault::Blank | Fault::UnknownLayout(_) => {
                    damaged("the blocks do not write the image's header")
                        .at_offset(self.preamble().len())
                }
                _ => self.locate(error),
            })?;
        self.check_blocks(&image)?;
        if matches!(image.layout().scheme, Scheme::Flat(_)) {
            image.title = self.preamble.title.clone();
        }
        Ok(image)
    }

    /// Checks the stored and the announced CRC of this file's image.
    pub fn check_crc(&self, image: &Image) -> Result<(), ReadError> {
        image.check_crc().map_err(|error| self.locate(error))?;
        let computed = image.stream_crc();
        match self.preamble.announced {
            Some((_, expected, at)) if expected != computed => Err(Fault::Crc {
                which: "announced",
                expected,
                computed,
            }
            .at_offset(at)),
            Some((length, _, at)) if length != image.used() => Err(damaged(format!(
                "it announces {length} bytes and writes {}",
                image.used()
            ))
            .at_offset(at)),
            _ => Ok(()),
        }
    }

    /// The blocks must write the image's regions from start to end, and nothing else.
    fn check_blocks(&self, image: &Image) -> Result<(), ReadError> {
        let mut blocks = self
            .blocks
            .iter()
            .zip(1..)
            .filter(|(block, _)| !block.data.is_empty());
        for region in image.regions() {
            let (mut address, end) = (region.address, region.address + region.bytes.len());
            while address < end {
                let Some((block, number)) = blocks.next() else {
                    let what = format!(
                        "no block writes the {} from {address:#X} to its end at {end:#X}",
                        memory_name(region.memory)
                    );
                    return Err(damaged(what).at_offset(self.bytes.len() - self.closing().len()));
                };
                if (block.memory, block.address) != (region.memory, address) {
                    let what = format!(
                        "block {number} writes the {} at {:#X}, where the {} at {address:#X} is due",
                        memory_name(block.memory),
                        block.address,
                        memory_name(region.memory)
                    );
                    return Err(damaged(what).at_offset(block.command.start));
                }
                address += block.data.len();
                if address > end {
                    return Err(past_the_end(block, number));
                }
            }
        }
        blocks
            .next()
            .map_or(Ok(()), |(block, number)| Err(past_the_end(block, number)))
    }

    /// The objects of [`Self::image`], in the order in which they are stored.
    pub fn program(&self) -> Result<Program, ReadError> {
        self.program_by(None)
    }

    /// Like [`Self::program`], but by this slot order if one is given.
    pub fn program_by(&self, slots: Option<SlotOrder>) -> Result<Program, ReadError> {
        let image = Image {
            slots,
            ..self.image()?
        };
        image.program().map_err(|error| self.locate(error))
    }

    /// Adds the offset in this file to an error that has only an address in its image.
    pub fn locate(&self, error: ReadError) -> ReadError {
        let offset_in = |block: &Block| {
            let step = error.address?.checked_sub(block.address)?;
            (step < block.data.len()).then_some(block.data.start + step)
        };
        ReadError {
            offset: error
                .offset
                .or_else(|| self.blocks.iter().rev().find_map(offset_in)),
            ..error
        }
    }
}

fn past_the_end(block: &Block, number: usize) -> ReadError {
    damaged(format!(
        "block {number} writes past the end that the image's header states"
    ))
    .at_offset(block.command.start)
}

fn next_command(bytes: &[u8], from: usize) -> Option<usize> {
    (from..bytes.len()).find(|&at| bytes[at] == ESC && MemoryCommand::decode(&bytes[at..]).is_ok())
}
