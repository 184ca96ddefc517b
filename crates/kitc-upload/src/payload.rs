//! What is to be flashed, cut into the pieces that can be sent again on their own.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use kitc_device::Device;
use kitc_link::{Block, Image, Layout, Memory, MemoryCommands, ReadError, UploadFile};

use crate::Address;

/// The size of the data blocks in the vendor's smallest files (inferred), and so the smallest
/// write to the data part that is known to be safe.
const SMALLEST_DATA_BLOCK: usize = 1024;

/// An upload file that has been checked as far as its layout is known.
#[derive(Clone, Debug)]
pub struct Payload(Content);

#[derive(Clone, Debug)]
enum Content {
    Known(UploadFile, Box<Image>),
    /// The vendor's file for a display whose layout kitc lacks.
    Blocks(UploadFile),
    /// The same, written with commands that kitc does not know either.
    Opaque(Vec<u8>, &'static Device),
}

/// Whole commands, of which at most the last one writes the memory.
#[derive(Clone, Debug)]
pub(crate) struct Piece<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub write: Option<Write>,
    /// How much of the file it stands for, which is less than its length if it is part of a block.
    pub file_bytes: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Write {
    /// Where the write command stands in its piece, without its data.
    pub header: Range<usize>,
    memory: Memory,
    address: usize,
}

impl<'a> Piece<'a> {
    fn commands(bytes: &'a [u8]) -> Self {
        Self {
            bytes: bytes.into(),
            write: None,
            file_bytes: bytes.len(),
        }
    }

    fn block(file: &'a UploadFile, block: &Block) -> Self {
        let start = block.span.start;
        Self {
            bytes: file.bytes()[block.span.clone()].into(),
            file_bytes: block.span.len(),
            write: Some(Write {
                header: block.command.start - start..block.data.start - start,
                memory: block.memory,
                address: block.address,
            }),
        }
    }

    /// `lead` is whole commands that go before the write.
    fn writing(
        commands: &MemoryCommands,
        lead: &[u8],
        memory: Memory,
        address: usize,
        data: &[u8],
    ) -> Self {
        let bytes = [lead, &commands.write(memory, address, data)].concat();
        Self {
            write: Some(Write {
                header: lead.len()..bytes.len() - data.len(),
                memory,
                address,
            }),
            file_bytes: bytes.len(),
            bytes: bytes.into(),
        }
    }

    /// Whether the display waits for a block's data, or has it all, after `length` of the bytes.
    pub fn is_in_data(&self, length: usize) -> bool {
        (self.write.as_ref()).is_some_and(|write| length >= write.header.end)
    }

    /// The same write as several small ones, where the memory is known to take them.
    pub fn split(&self) -> Vec<Self> {
        let is_long = |write: &&Write| self.bytes.len() - write.header.end > SMALLEST_DATA_BLOCK;
        let in_data = |write: &&Write| write.memory == Memory::Data;
        let Some(write) = self.write.as_ref().filter(is_long).filter(in_data) else {
            return vec![self.clone()];
        };
        let parts = self.bytes[write.header.end..].chunks(SMALLEST_DATA_BLOCK);
        let commands = &MemoryCommands::known();
        let small = |(data, offset): (&[u8], usize)| match offset {
            0 => Self::writing(
                commands,
                &self.bytes[..write.header.start],
                write.memory,
                write.address,
                data,
            ),
            _ => Self {
                file_bytes: data.len(),
                ..Self::writing(commands, &[], write.memory, write.address + offset, data)
            },
        };
        parts
            .zip((0..).step_by(SMALLEST_DATA_BLOCK))
            .map(small)
            .collect()
    }
}

impl Payload {
    /// Refuses a damaged file. `device` is needed only for a file in which neither a display's
    /// name nor any block can be found, and must then be one whose layout kitc lacks.
    pub fn parse(bytes: Vec<u8>, device: Option<&'static Device>) -> Result<Self, ReadError> {
        Self::parse_in(bytes, device, None)
    }

    /// Like [`Self::parse`], but in `layout` if the file is for one of that layout's displays.
    pub fn parse_in(
        bytes: Vec<u8>,
        device: Option<&'static Device>,
        layout: Option<&Arc<Layout>>,
    ) -> Result<Self, ReadError> {
        match (UploadFile::parse_in(bytes.as_slice(), layout), device) {
            (Ok(file), _) => Self::of_file(file),
            (Err(error), Some(device)) if is_opaque(&error, &bytes, device) => {
                Ok(Self(Content::Opaque(bytes, device)))
            }
            (Err(error), _) => Err(error),
        }
    }

    pub fn of_file(file: UploadFile) -> Result<Self, ReadError> {
        if !file.has_known_layout() {
            return Ok(Self(Content::Blocks(file)));
        }
        let image = Box::new(file.image()?);
        Ok(Self(Content::Known(file, image)))
    }

    pub fn of_image(image: &Image) -> Result<Self, ReadError> {
        Self::of_file(UploadFile::of_image(image)?)
    }

    pub fn bytes(&self) -> &[u8] {
        match &self.0 {
            Content::Known(file, _) | Content::Blocks(file) => file.bytes(),
            Content::Opaque(bytes, _) => bytes,
        }
    }

    pub fn device(&self) -> Option<&'static Device> {
        match &self.0 {
            Content::Known(file, _) | Content::Blocks(file) => file.device(),
            Content::Opaque(_, device) => Some(device),
        }
    }

    pub fn image(&self) -> Option<&Image> {
        match &self.0 {
            Content::Known(_, image) => Some(image),
            _ => None,
        }
    }

    /// The image, if the CRC that it stores vouches for all of it.
    pub(crate) fn image_with_full_crc(&self) -> Option<&Image> {
        self.image().filter(|image| image.crc_covers_all())
    }

    /// Whether [`Piece::split`] may be used. A learnt layout shows only the vendor's own blocks.
    pub(crate) fn can_be_split(&self) -> bool {
        self.image().is_some_and(|image| {
            let (own, built_in) = (image.layout(), Layout::of(image.device()));
            let writes = |layout: &Layout| layout.memories.last().map(|data| data.write.clone());
            !own.is_learnt() || (built_in.has_slots() && writes(own) == writes(built_in))
        })
    }

    pub(crate) fn file(&self) -> Option<&UploadFile> {
        match &self.0 {
            Content::Known(file, _) | Content::Blocks(file) => Some(file),
            Content::Opaque(..) => None,
        }
    }

    /// The bytes that it writes to the memory whose size the display reports.
    pub(crate) fn size(&self) -> usize {
        let blocks = self.file().map_or(&[][..], UploadFile::blocks).iter();
        let counted = blocks.filter(|block| block.memory != Memory::System);
        counted.map(|block| block.data.len()).sum()
    }

    /// All before the closing, less the blocks whose content `held` has in the same place.
    pub(crate) fn pieces(&self, held: Option<&Image>) -> Vec<Piece<'_>> {
        let Some(file) = self.file() else {
            return Vec::new();
        };
        // Beyond its regions, the display's memory holds whatever an older image left there.
        let regions = held.map(Image::regions).unwrap_or_default();
        let is_held = |block: &Block| {
            regions.iter().any(|region| {
                let from = block.address.checked_sub(region.address);
                let there = from.and_then(|from| region.bytes.get(from..));
                there.is_some_and(|there| there.starts_with(file.data(block)))
            })
        };
        let blocks = file.blocks().iter().filter(|block| !is_held(block));
        let blocks = blocks.map(|block| Piece::block(file, block));
        [Piece::commands(file.preamble())]
            .into_iter()
            .chain(blocks)
            .collect()
    }

    /// The piece that ends with the restart.
    pub(crate) fn closing(&self) -> Piece<'_> {
        Piece::commands(self.file().map_or(self.bytes(), UploadFile::closing))
    }

    /// A block with one byte changed, which the image's CRC cannot miss.
    pub(crate) fn spoiled_block(&self) -> Option<Piece<'_>> {
        let file = self.file()?;
        // In a learnt layout, the CRC's range need not start at the first byte.
        let at_end = self.image_with_full_crc()?.layout().is_learnt();
        let block = if at_end {
            file.blocks().last()
        } else {
            file.blocks().first()
        }?;
        let mut data = file.data(block).to_vec();
        *(if at_end {
            data.last_mut()
        } else {
            data.first_mut()
        })? ^= 1;
        Some(Piece::writing(
            &file.commands(),
            &[],
            block.memory,
            block.address,
            &data,
        ))
    }

    /// The RS-485 addresses that its macros may give the display.
    pub(crate) fn addresses(&self) -> Vec<Address> {
        let Some(program) = self.image().and_then(|image| image.program().ok()) else {
            return Vec::new();
        };
        program.addresses().map(Address).collect()
    }
}

fn is_opaque(error: &ReadError, bytes: &[u8], device: &Device) -> bool {
    let has_commands = bytes.contains(&kitc_device::ESC);
    let is_unknown = Layout::of(device).is_provisional();
    error.fault == kitc_link::Fault::NotAnUploadFile && is_unknown && has_commands
}
