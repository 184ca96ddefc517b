//! What a layout says of the memories and of the upload stream that writes them.

use std::fmt;
use std::str::FromStr;

use kitc_device::{ESC, Memory};
use serde::{Deserialize, Deserializer};

use super::candidates::{Candidates, parsed};
use super::template::{Field, Mismatch, Notation, Part, Quantity, Template, prefix};
use crate::memory::push;

/// A growing block keeps the progress bar within this many steps (inferred from two files).
const BAR_STEPS: usize = 254;

/// One of the one or two memories. They share an address space.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct MemoryLayout {
    #[serde(default)]
    pub start: usize,
    pub write: WriteCommand,
    /// It is written by one command, however long it is.
    #[serde(default)]
    pub whole: Candidates<bool>,
    /// Objects start at multiples of this.
    #[serde(default = "unaligned")]
    pub align: Candidates<usize>,
    /// Its last object is padded up to a multiple of this.
    #[serde(default = "unaligned")]
    pub align_end: Candidates<usize>,
}

impl MemoryLayout {
    pub const ALIGNMENTS: [usize; 9] = [1, 2, 4, 8, 16, 32, 64, 128, 256];
}

fn unaligned() -> Candidates<usize> {
    1.into()
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Stream {
    pub preamble: Template,
    #[serde(default)]
    pub before_block: Template,
    #[serde(default)]
    pub after_block: Template,
    /// The value of `{step}` for the first block.
    #[serde(default)]
    pub first_step: u8,
    pub block: Candidates<BlockSize>,
    #[serde(default)]
    pub ending: Template,
    pub restart: Template,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockSize {
    Fixed(usize),
    /// The least multiple that cuts the image into at most 254 pieces.
    MultipleOf(usize),
}

impl BlockSize {
    pub fn for_length(self, length: usize) -> usize {
        match self {
            Self::Fixed(size) => size,
            Self::MultipleOf(unit) => length.div_ceil(BAR_STEPS * unit).max(1) * unit,
        }
    }

    /// Whether the format has it.
    pub fn is_valid(self) -> bool {
        match self {
            Self::Fixed(16..=1024) => true,
            Self::Fixed(size) | Self::MultipleOf(size) => {
                size.is_power_of_two() && (256..=32768).contains(&size)
            }
        }
    }
}

impl FromStr for BlockSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let size = match text.strip_prefix("multiple of ") {
            Some(unit) => unit.parse().map(Self::MultipleOf),
            None => text.parse().map(Self::Fixed),
        };
        size.ok().filter(|size| size.is_valid()).ok_or(
            "a block is 16 to 1024 bytes, or N or \"multiple of N\" for a power of two from 256 to 32768",
        )
    }
}

impl fmt::Display for BlockSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(size) => size.fmt(f),
            Self::MultipleOf(unit) => write!(f, "multiple of {unit}"),
        }
    }
}

/// What stands before the data of a block.
///
/// Its form is narrow on purpose: no layout file can move an address by adding bytes to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteCommand {
    /// After the ESC.
    pub letters: Vec<u8>,
    pub address_bytes: usize,
    pub size_bytes: usize,
    /// After the size.
    pub suffix: Vec<u8>,
}

impl WriteCommand {
    /// `ESC &`, which no datasheet has. Its bytes are confirmed by the vendor's upload files; that
    /// `W` means write is inferred from where it stands there.
    pub fn known(memory: Memory) -> Self {
        let (letter, width) = match memory {
            Memory::Eeprom => (b'E', 2),
            Memory::System => (b'D', 3),
            Memory::Data => (b'X', 3),
        };
        Self {
            letters: vec![b'&', letter],
            address_bytes: width,
            size_bytes: width,
            suffix: b"W".to_vec(),
        }
    }

    pub(crate) fn all_known() -> [Self; 3] {
        [Memory::Eeprom, Memory::System, Memory::Data].map(Self::known)
    }

    /// Whether the format has it.
    pub fn is_valid(&self) -> bool {
        let mut all = self.letters.iter().chain(&self.suffix);
        all.all(u8::is_ascii_graphic)
            && (1..=3).contains(&self.letters.len())
            && (2..=4).contains(&self.address_bytes)
            && (1..=4).contains(&self.size_bytes)
            && self.suffix.len() <= 2
    }

    /// Bytes from ESC up to the data.
    pub fn length(&self) -> usize {
        1 + self.letters.len() + self.address_bytes + self.size_bytes + self.suffix.len()
    }

    /// The command without its data.
    pub fn encode(&self, address: usize, size: usize) -> Vec<u8> {
        let mut bytes = [&[ESC], &self.letters[..]].concat();
        push(&mut bytes, self.address_bytes, address);
        push(&mut bytes, self.size_bytes, size);
        bytes.extend(&self.suffix);
        bytes
    }

    /// The address and size in the command that `bytes` start with; the data need not be there.
    pub fn decode(&self, bytes: &[u8]) -> Result<(usize, usize), Mismatch> {
        let mut at = prefix(&[ESC], bytes)?;
        at += prefix(&self.letters, &bytes[at..])?;
        let (address, width) = Notation::Binary(self.address_bytes).read(&bytes[at..])?;
        at += width;
        let (size, width) = Notation::Binary(self.size_bytes).read(&bytes[at..])?;
        prefix(&self.suffix, &bytes[at + width..])?;
        Ok((address, size))
    }

    fn template(&self) -> Template {
        let field = |quantity, width| Part::Field(Field::of(quantity, Notation::Binary(width)));
        Template::from_iter([
            Part::Bytes([&[ESC], &self.letters[..]].concat()),
            field(Quantity::Address, self.address_bytes),
            field(Quantity::Size, self.size_bytes),
            Part::Bytes(self.suffix.clone()),
        ])
    }

    fn of_template(template: &Template) -> Option<Self> {
        let bytes = |index| match template.0.get(index) {
            Some(Part::Bytes(bytes)) => &bytes[..],
            _ => &[],
        };
        let mut widths = template.fields().map(|field| match field.notation {
            Notation::Binary(width) => width,
            _ => 0,
        });
        let command = Self {
            letters: bytes(0).get(1..)?.to_vec(),
            address_bytes: widths.next()?,
            size_bytes: widths.next()?,
            suffix: bytes(3).to_vec(),
        };
        (command.is_valid() && command.template() == *template).then_some(command)
    }
}

impl FromStr for WriteCommand {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let form = "a write command is {1B}, one to three letters, {address:u16} or wider, \
                    {size:u8} or wider, and at most two letters";
        Self::of_template(&text.parse()?).ok_or_else(|| form.to_owned())
    }
}

impl<'de> Deserialize<'de> for WriteCommand {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parsed(deserializer)
    }
}

impl fmt::Display for WriteCommand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.template().fmt(f)
    }
}
