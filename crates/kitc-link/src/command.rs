//! `ESC &`, the command that writes the memory and restarts the display.
//!
//! No datasheet has it. Its bytes are confirmed by the vendor's upload files; that `W` means
//! write and `J` restart is inferred from where they stand there.

use kitc_device::{ESC, Memory};

use crate::memory::{number, push};

fn letter(memory: Memory) -> u8 {
    match memory {
        Memory::Eeprom => b'E',
        Memory::System => b'D',
        Memory::Data => b'X',
    }
}

/// Bytes in an address or a length.
fn width(memory: Memory) -> usize {
    match memory {
        Memory::Eeprom => 2,
        Memory::System | Memory::Data => 3,
    }
}

/// The memory in a sentence. All memories of one display share an address space.
pub fn memory_name(memory: Memory) -> &'static str {
    match memory {
        Memory::Eeprom => "EEPROM",
        Memory::System => "system part",
        Memory::Data => "data part",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// The data follows the command's header.
    Write,
    Restart,
}

/// The header of an `ESC &` command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MemoryCommand {
    pub memory: Memory,
    pub address: usize,
    pub length: usize,
    pub action: Action,
}

/// Why some bytes do not start with a [`MemoryCommand`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NotACommand {
    /// They may yet, once more have arrived.
    Incomplete,
    Invalid,
}

impl MemoryCommand {
    /// Reads the header at the start of `bytes`; the data need not be there yet.
    pub fn decode(bytes: &[u8]) -> Result<Self, NotACommand> {
        let memory = match bytes {
            [] | [ESC] | [ESC, b'&'] => return Err(NotACommand::Incomplete),
            [ESC, b'&', named, ..] => [Memory::Eeprom, Memory::System, Memory::Data]
                .into_iter()
                .find(|&memory| letter(memory) == *named),
            _ => None,
        };
        let memory = memory.ok_or(NotACommand::Invalid)?;
        let width = width(memory);
        let field = |index| number(bytes, 3 + index * width, width).ok_or(NotACommand::Incomplete);
        Ok(Self {
            memory,
            address: field(0)?,
            length: field(1)?,
            action: match bytes.get(3 + 2 * width) {
                Some(b'W') => Action::Write,
                Some(b'J') => Action::Restart,
                Some(_) => return Err(NotACommand::Invalid),
                None => return Err(NotACommand::Incomplete),
            },
        })
    }

    /// Bytes from `ESC` up to the data.
    pub fn header_length(&self) -> usize {
        4 + 2 * width(self.memory)
    }

    fn encode(&self) -> Vec<u8> {
        let mut bytes = vec![ESC, b'&', letter(self.memory)];
        push(&mut bytes, width(self.memory), self.address);
        push(&mut bytes, width(self.memory), self.length);
        bytes.push(match self.action {
            Action::Write => b'W',
            Action::Restart => b'J',
        });
        bytes
    }
}

/// The whole command that writes `data`. Address and length must fit the memory's fields, as
/// those of any part of a [`Block`](crate::Block) or [`Region`](crate::Region) do.
pub fn write_command(memory: Memory, address: usize, data: &[u8]) -> Vec<u8> {
    let header = MemoryCommand {
        memory,
        address,
        length: data.len(),
        action: Action::Write,
    };
    [&header.encode(), data].concat()
}

/// The command that restarts the display which has this memory.
pub fn restart_command(memory: Memory) -> Vec<u8> {
    let header = MemoryCommand {
        memory: match memory {
            Memory::Eeprom => Memory::Eeprom,
            Memory::System | Memory::Data => Memory::System,
        },
        address: 0,
        length: 0,
        action: Action::Restart,
    };
    header.encode()
}
