//! The receive buffer, and the running of the commands in it one after another.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use kitc_device::{Action, Call, Decoded, Family, Item, Op, Topic, Upload};
use kitc_engine::Instruction;
use kitc_link::layout::Mismatch;
use kitc_link::{Layout, MemoryCommand, MemoryCommands, RawMemory};

use super::config::VIRTUAL_MARK;
use super::eeprom::Eeprom;
use super::{DisplayConfig, Refusal};
use crate::{Event, Journal, Machine, PacketNumber, Replay};

/// A KIT has no version to send, so the virtual one adds its mark when asked to send this.
const KIT_GREETING: &[u8] = b"kitc?";
const ALL_KITS: u8 = 255;
/// How soon after a wait has ended the next command is run.
const STEP: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    PowerOn,
    WithoutMacro,
}

pub(super) struct Processor {
    config: DisplayConfig,
    pub eeprom: Eeprom,
    /// Those of a learnt layout, which need not be the known ones.
    memory_commands: Option<MemoryCommands>,
    pub machine: Machine,
    /// Received and not yet run.
    input: Vec<u8>,
    /// How much of that is the start of a command that is being read, and so not in the buffer.
    reading: usize,
    /// The packets that `input` has come in, each with how many of its bytes are still there.
    packets: VecDeque<(PacketNumber, usize)>,
    packet_count: u64,
    /// For how long it is still writing its memory, or restarting.
    busy: Duration,
    restarting: Option<Start>,
    starts: u64,
    /// Since the machine last heard of the memory's CRC.
    is_written: bool,
    /// A KIT can be told to ignore commands.
    listening: bool,
    /// Comes before what the machine holds to be sent.
    sent: Vec<u8>,
}

impl Processor {
    pub fn new(config: DisplayConfig) -> Self {
        let eeprom = Eeprom::new(config);
        let mut machine = eeprom.boot();
        if config.is_traced {
            machine.start_tracing();
        }
        Self {
            config,
            machine,
            eeprom,
            memory_commands: None,
            input: Vec::new(),
            reading: 0,
            packets: VecDeque::new(),
            packet_count: 0,
            busy: Duration::ZERO,
            restarting: None,
            starts: 1,
            is_written: false,
            listening: true,
            sent: Vec::new(),
        }
    }

    pub fn set_layout(&mut self, layout: &Arc<Layout>) {
        self.memory_commands = layout.is_learnt().then(|| MemoryCommands::of(layout));
        self.eeprom.layout = layout.clone();
    }

    pub fn starts(&self) -> u64 {
        self.starts
    }

    pub fn is_starting(&self) -> bool {
        self.restarting.is_some()
    }

    /// An eDIP takes an address from a command only if its pins select 0.
    pub fn address(&self) -> u8 {
        let has_pins = !matches!(self.config.device.family, Family::Kit | Family::Plug);
        let assigned = self
            .machine
            .address()
            .filter(|_| !has_pins || self.config.address == 0);
        assigned.unwrap_or(self.config.address)
    }

    /// Free bytes in the receive buffer. Only the KIT's size is documented.
    pub fn room(&self) -> usize {
        let size: usize = if self.config.device.family == Family::Kit {
            16
        } else {
            256
        };
        size.saturating_sub(self.input.len() - self.reading)
    }

    /// What does not fit is lost.
    pub fn accept(&mut self, bytes: &[u8]) {
        let (taken, lost) = bytes.split_at(bytes.len().min(self.room()));
        self.machine.note_refusal(Refusal::Overflow, lost);
        self.input.extend(taken);
        self.run();
    }

    /// `data` must fit.
    pub fn accept_packet(&mut self, data: &[u8]) {
        self.packet_count += 1;
        if !data.is_empty() {
            let number = PacketNumber(self.packet_count);
            self.packets.push_back((number, data.len()));
        }
        self.accept(data);
    }

    /// Takes `length` bytes off the packets, and gives the packet of the first.
    fn take_packet(&mut self, mut length: usize) -> Option<PacketNumber> {
        let first = self.packets.front()?.0;
        while let Some((number, left)) = self.packets.pop_front() {
            if left > length {
                self.packets.push_front((number, left - length));
                break;
            }
            length -= left;
        }
        Some(first)
    }

    pub fn clear_input(&mut self) {
        self.input.clear();
        self.packets.clear();
        self.reading = 0;
    }

    pub fn take_sent(&mut self) -> Vec<u8> {
        self.sent.extend(self.machine.take_sent());
        std::mem::take(&mut self.sent)
    }

    pub fn restart(&mut self, start: Start) {
        self.restarting = Some(start);
        self.busy = self.config.restart_time;
    }

    pub fn start(&mut self, start: Start) {
        self.clear_input();
        self.sent.clear();
        self.starts += 1;
        (self.busy, self.restarting) = (Duration::ZERO, None);
        (self.listening, self.is_written) = (true, false);
        let before = std::mem::replace(&mut self.machine, self.eeprom.boot());
        self.machine.carry_over(&before);
        let wiring = self.machine.wiring();
        self.machine.note(|| Event::PowerOn(wiring));
        if start == Start::PowerOn {
            self.machine.power_on();
        }
    }

    /// Exchanges the machine for one that runs the present memory and has been through `journal`.
    pub fn resume(&mut self, journal: &mut Journal) -> Replay {
        let before = std::mem::replace(&mut self.machine, self.eeprom.boot());
        self.machine.carry_over(&before);
        self.is_written = false;
        journal.replay(&mut self.machine, before.now(), &mut drop)
    }

    pub fn advance(&mut self, mut time: Duration) {
        while !time.is_zero() {
            let step = match self.busy {
                Duration::ZERO if self.input.len() > self.reading => STEP.min(time),
                Duration::ZERO => time,
                busy => busy.min(time),
            };
            time -= step;
            self.busy = self.busy.saturating_sub(step);
            match self.restarting {
                Some(start) if self.busy.is_zero() => self.start(start),
                Some(_) => {}
                None => self.machine.advance(step),
            }
            self.run();
        }
    }

    fn run(&mut self) {
        if self.input.len() == self.reading {
            return;
        }
        let input = std::mem::take(&mut self.input);
        let mut rest = &input[..];
        while self.busy.is_zero() && !self.machine.is_busy() && !rest.is_empty() {
            let Some(decoded) = self.decode(rest) else {
                // No command is longer than the memory.
                if rest.len() > RawMemory::SIZE {
                    rest = &[];
                    self.packets.clear();
                }
                // Inferred: with so small a buffer, a KIT writes the data as it arrives.
                if self.config.device.family == Family::Kit && rest.starts_with(b"\x1b&") {
                    self.take_write_time(rest.len());
                }
                self.reading = rest.len();
                break;
            };
            self.dispatch(decoded.item, &rest[..decoded.length]);
            self.reading = 0;
            rest = &rest[decoded.length..];
        }
        let done = input.len() - rest.len();
        self.input = input;
        self.input.drain(..done);
    }

    /// The first item of `bytes`, once all of it is there.
    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Decoded<'a>> {
        let (upload, length) = match self.memory_commands.as_ref().map(|own| own.decode(bytes)) {
            None | Some(Err(Mismatch::Invalid)) => return self.config.device.decode(bytes),
            Some(Err(Mismatch::Incomplete)) => return None,
            Some(Ok((MemoryCommand::Restart, length))) => {
                let (memory, _) = self.eeprom.layout.named_memories().next()?;
                (Upload::Restart { memory }, length)
            }
            Some(Ok((
                MemoryCommand::Write {
                    memory,
                    address,
                    size,
                },
                length,
            ))) => {
                let (address, data) = (address as u32, bytes[length..].get(..size)?);
                (
                    Upload::Write {
                        memory,
                        address,
                        data,
                    },
                    length + size,
                )
            }
        };
        let item = Item::Upload(upload);
        Some(Decoded { item, length })
    }

    /// `length` bytes of a write command have been read, some of them perhaps written before.
    fn take_write_time(&mut self, length: usize) {
        let is_kit = self.config.device.family == Family::Kit;
        let new = length.saturating_sub(if is_kit { self.reading } else { 0 });
        self.busy = self.config.write_time.mul_f64(new as f64 / 1024.0);
    }

    fn dispatch(&mut self, item: Item, bytes: &[u8]) {
        let packet = self.take_packet(bytes.len());
        match item {
            Item::Call(call) if matches!(call.op(), Op::Select | Op::Deselect) => {
                if let Some(Action::Select(address) | Action::Deselect(address)) = call.action()
                    && [self.address(), ALL_KITS].contains(&address)
                {
                    self.listening = call.op() == Op::Select;
                }
            }
            _ if !self.listening => self.machine.note_refusal(Refusal::Deselected, bytes),
            _ if !self.config.draws_progress && is_progress(&item) => {}
            // Inferred: firmware ignores a command that is newer than itself.
            Item::Call(call) if call.command.since > Some(self.config.firmware) => {
                let needed = call.command.since.unwrap_or(self.config.firmware);
                self.machine
                    .note_refusal(Refusal::NeedsFirmware(needed), bytes);
            }
            Item::Call(call) => self.execute(&call, packet),
            Item::Terminal(byte) => self
                .machine
                .take_from_host([Instruction::Terminal(byte)], packet),
            Item::Upload(Upload::Announce { value, .. }) => self.eeprom.announce(value),
            Item::Upload(Upload::Write {
                memory,
                address,
                data,
            }) => {
                let (address, length) = (address as usize, data.len());
                self.eeprom.write(memory, address, data);
                self.machine.note(|| Event::Written { address, length });
                self.is_written = true;
                self.take_write_time(data.len());
            }
            Item::Upload(Upload::Restart { .. }) => self.restart(Start::PowerOn),
            Item::Unknown => self
                .machine
                .take_from_host([Instruction::undecodable(bytes)], packet),
        }
    }

    fn execute(&mut self, call: &Call, packet: Option<PacketNumber>) {
        match call.op() {
            Op::SendInfo | Op::PrintInfo if self.is_written => {
                self.is_written = false;
                self.machine.set_identity(self.eeprom.identity());
            }
            Op::SendBytes
                if self.config.device.family == Family::Kit
                    && self.config.marked_virtual
                    && call.data() == Some(KIT_GREETING) =>
            {
                self.sent.extend(self.machine.take_sent());
                self.sent.extend(VIRTUAL_MARK.as_bytes());
            }
            _ => {}
        }
        self.machine
            .take_from_host([Instruction::checked(call)], packet);
    }
}

fn is_progress(item: &Item) -> bool {
    match item {
        Item::Call(call) => matches!(
            call.command.topic,
            Topic::Terminal | Topic::Screen | Topic::Bars
        ),
        other => matches!(other, Item::Terminal(_)),
    }
}
