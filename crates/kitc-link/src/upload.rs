//! Reads an upload file, whoever made it.

use std::sync::Arc;

use kitc_device::Device;

use crate::blocks::{Block, Blocks};
use crate::command::{MemoryCommands, memory_name};
use crate::error::{Fault, ReadError, damaged};
use crate::image::Image;
use crate::layout::Layout;
use crate::memory::RawMemory;
use crate::preamble::Preamble;
use crate::program::Program;
use crate::slots::SlotOrder;

/// A .DF or .EEP file, cut into preamble, write blocks and closing.
#[derive(Clone, Debug)]
pub struct UploadFile {
    bytes: Vec<u8>,
    preamble: Preamble,
    device: Option<&'static Device>,
    layout: Option<Arc<Layout>>,
    /// Never empty.
    blocks: Vec<Block>,
}

impl UploadFile {
    /// Checks that the stream is whole. [`Self::image`] checks what it writes.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Result<Self, ReadError> {
        Self::parse_in(bytes, None)
    }

    pub fn of_image(image: &Image) -> Result<Self, ReadError> {
        Self::parse_in(image.upload_file(), Some(image.layout()))
    }

    /// Like [`Self::parse`], but in `chosen` if the file is for one of that layout's displays and
    /// is not provisional.
    pub fn parse_in(
        bytes: impl Into<Vec<u8>>,
        chosen: Option<&Arc<Layout>>,
    ) -> Result<Self, ReadError> {
        let bytes = bytes.into();
        let (device, layout) = identify(&bytes, chosen);
        let reader = Blocks::new(&bytes, layout.map(Arc::as_ref), device);
        let start = reader.start();
        let mut preamble = Preamble::read(&bytes[..start]);
        if let Some((layout, device)) = layout.filter(|own| own.is_learnt()).zip(device) {
            // What `#TP` announces in a learnt layout, only that layout can tell.
            preamble.announced = None;
            preamble = Preamble::in_layout(&bytes[..start], layout, device).unwrap_or(preamble);
        }
        if start == bytes.len() && layout.is_none() {
            return Err(Fault::NotAnUploadFile.into());
        }
        let blocks = reader.read(start)?;
        let mut file = Self {
            bytes,
            preamble,
            device,
            layout: layout.cloned(),
            blocks,
        };
        // A provisional file whose preamble is spoilt must not pass for the vendor's.
        file.preamble.provisional |= layout.is_none() && is_marked(&file.to_memory());
        Ok(file)
    }

    /// None for a vendor's file for a display whose layout kitc only guesses.
    pub fn layout(&self) -> Option<&Arc<Layout>> {
        self.layout.as_ref()
    }

    /// The forms of its write and restart commands.
    pub fn commands(&self) -> MemoryCommands {
        let layout = self.layout.as_deref();
        layout.map_or_else(MemoryCommands::known, MemoryCommands::of)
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
        self.layout.is_some()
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
        let layout = self.layout().ok_or(Fault::UnknownLayout(device.name))?;
        let mut image = Image::from_memory_in(layout, device, &self.to_memory()).map_err(
            |error| match error.fault {
                Fault::Blank | Fault::UnknownLayout(_) => {
                    damaged("the blocks do not write the image's header")
                        .at_offset(self.preamble().len())
                }
                _ => self.locate(error),
            },
        )?;
        self.check_blocks(&image)?;
        if layout.header.title.is_none() {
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

/// The display that a file is for, and its layout if that is known.
fn identify<'a>(
    bytes: &[u8],
    chosen: Option<&'a Arc<Layout>>,
) -> (Option<&'static Device>, Option<&'a Arc<Layout>>) {
    let preamble = Preamble::read(&bytes[..Blocks::new(bytes, None, None).start()]);
    if let Some(device) = preamble.model.as_deref().and_then(Device::find) {
        let fits = |layout: &&Arc<Layout>| {
            layout.is_for(device) && layout.is_provisional() == preamble.provisional
        };
        let built_in = [Some(Layout::of(device)), Layout::provisional(device)];
        let layout = chosen
            .filter(fits)
            .or(built_in.into_iter().flatten().find(fits));
        return (Some(device), layout);
    }
    // A learnt stream need not name its display as the known ones do.
    let built_in = Layout::built_in().map(|layout| layout as &Arc<Layout>);
    for layout in chosen
        .into_iter()
        .chain(built_in)
        .filter(|own| own.is_learnt())
    {
        let start = Blocks::new(bytes, Some(layout), None).start();
        for &(device, _) in &layout.displays {
            if Preamble::in_layout(&bytes[..start], layout, device).is_some() {
                return (Some(device), Some(layout));
            }
        }
    }
    (None, None)
}

/// Whether the memory has the constants of a provisional layout.
fn is_marked(memory: &RawMemory) -> bool {
    let mut provisional = Layout::built_in().filter(|layout| layout.is_provisional());
    provisional.any(|layout| layout.is_mark_in(memory))
}
