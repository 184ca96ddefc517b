//! The commands that write the memory and restart the display.

use kitc_device::Memory;

use crate::layout::template::prefix;
use crate::layout::{Layout, Mismatch, WriteCommand};

/// The memory in a sentence. All memories of one display share an address space.
pub fn memory_name(memory: Memory) -> &'static str {
    match memory {
        Memory::Eeprom => "EEPROM",
        Memory::System => "system part",
        Memory::Data => "data part",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemoryCommand {
    /// `size` bytes of data follow the command.
    Write {
        memory: Memory,
        address: usize,
        size: usize,
    },
    Restart,
}

/// The forms that those commands have in one layout, or in the known upload files.
#[derive(Clone, Debug)]
pub struct MemoryCommands {
    writes: Vec<(Memory, WriteCommand)>,
    restarts: Vec<Vec<u8>>,
    /// Where the data part starts, if one command writes both parts.
    shared_from: Option<usize>,
}

impl MemoryCommands {
    /// `ESC &`, for all three memories.
    pub fn known() -> Self {
        let memories = [Memory::Eeprom, Memory::System, Memory::Data];
        Self {
            writes: memories.map(|own| (own, WriteCommand::known(own))).into(),
            restarts: memories.map(known_restart).into(),
            shared_from: None,
        }
    }

    pub fn of(layout: &Layout) -> Self {
        let writes = layout.named_memories();
        let restart = layout.stream.restart.constant().map(<[u8]>::to_vec);
        Self {
            writes: writes
                .map(|(name, own)| (name, own.write.clone()))
                .collect(),
            restarts: restart.into_iter().collect(),
            shared_from: match &layout.memories[..] {
                [system, data] if system.write == data.write => Some(data.start),
                _ => None,
            },
        }
    }

    /// The command that `bytes` start with, and its length without the data, which need not be
    /// there yet.
    pub fn decode(&self, bytes: &[u8]) -> Result<(MemoryCommand, usize), Mismatch> {
        let restarts = self.restarts.iter();
        let restarts = restarts.map(|own| Ok((MemoryCommand::Restart, prefix(own, bytes)?)));
        let writes = self.writes.iter().map(|(memory, own)| {
            let (address, size) = own.decode(bytes)?;
            let memory = match self.shared_from {
                Some(start) if address >= start => Memory::Data,
                _ => *memory,
            };
            let write = MemoryCommand::Write {
                memory,
                address,
                size,
            };
            Ok((write, own.length()))
        });
        let mut verdict = Mismatch::Invalid;
        for result in restarts.chain(writes) {
            match result {
                Ok(found) => return Ok(found),
                Err(Mismatch::Incomplete) => verdict = Mismatch::Incomplete,
                Err(Mismatch::Invalid) => {}
            }
        }
        Err(verdict)
    }

    /// The whole command that writes `data`. Address and length must fit the memory's fields, as
    /// those of any part of a [`Block`](crate::Block) do.
    pub fn write(&self, memory: Memory, address: usize, data: &[u8]) -> Vec<u8> {
        let command = match self.writes.iter().find(|own| own.0 == memory) {
            Some((_, own)) => own.encode(address, data.len()),
            None => WriteCommand::known(memory).encode(address, data.len()),
        };
        [&command, data].concat()
    }
}

/// That `J` means restart is inferred from where it stands in the vendor's files.
fn known_restart(memory: Memory) -> Vec<u8> {
    let command = WriteCommand {
        suffix: b"J".to_vec(),
        ..WriteCommand::known(memory)
    };
    command.encode(0, 0)
}

/// The `ESC &` command that writes `data`.
pub fn write_command(memory: Memory, address: usize, data: &[u8]) -> Vec<u8> {
    MemoryCommands::known().write(memory, address, data)
}

/// The `ESC &` command that restarts the display which has this memory.
pub fn restart_command(memory: Memory) -> Vec<u8> {
    known_restart(match memory {
        Memory::Eeprom => Memory::Eeprom,
        Memory::System | Memory::Data => Memory::System,
    })
}
