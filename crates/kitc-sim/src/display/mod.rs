//! A display as its host sees it: bytes go in, bytes come out, and time passes when told to.

mod config;
mod eeprom;
mod framer;
mod processor;
mod refusal;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use kitc_device::Family;
use kitc_link::{Image, Layout, RawMemory};

pub use self::config::DisplayConfig;
pub use self::framer::packet_length;
pub(crate) use self::framer::{ACK, NAK};
use self::framer::{Content, DC1, DC2, Framer, Packet, reply};
use self::processor::{Processor, Start};
pub use self::refusal::Refusal;
use crate::{Event, Journal, Machine, Replay};

/// The address of the display that listens after power-on.
const SELECTED_AT_START: u8 = 7;

pub struct VirtualDisplay {
    config: DisplayConfig,
    processor: Processor,
    protocol: Protocol,
    /// On its way to the host.
    output: Vec<u8>,
    /// The host's baud rate, if it has one.
    line_rate: Option<u32>,
}

/// What the small protocol forgets at a restart.
struct Protocol {
    /// The start to which it belongs.
    start: u64,
    framer: Framer,
    selected: bool,
    send_packet_size: u8,
    timeout_cs: u8,
    last_reply: Vec<u8>,
    send_buffer: VecDeque<u8>,
}

impl Protocol {
    fn new(config: &DisplayConfig, start: u64) -> Self {
        Self {
            start,
            framer: Framer::default(),
            selected: config.address == SELECTED_AT_START || !config.knows_request(b'A'),
            send_packet_size: Self::most_sent(config),
            timeout_cs: 200,
            last_reply: reply(DC1, &[]),
            send_buffer: VecDeque::new(),
        }
    }

    fn most_sent(config: &DisplayConfig) -> u8 {
        config.packet_size().unwrap_or(0).min(128)
    }
}

impl VirtualDisplay {
    /// A display with blank memory that has just been switched on.
    pub fn new(config: DisplayConfig) -> Self {
        let processor = Processor::new(config);
        Self {
            protocol: Protocol::new(&config, processor.starts()),
            config,
            processor,
            output: Vec::new(),
            line_rate: None,
        }
    }

    pub fn config(&self) -> &DisplayConfig {
        &self.config
    }

    /// Makes its firmware read this layout from the next start on, and take its write commands.
    pub fn set_layout(&mut self, layout: &Arc<Layout>) {
        self.processor.set_layout(layout);
    }

    /// Replaces the memory, write protected or not, and switches the display on again. It then
    /// reads the image's layout.
    pub fn load(&mut self, image: &Image) {
        self.set_layout(image.layout());
        let regions = image.regions();
        self.load_parts(regions.iter().map(|region| (region.address, region.bytes)));
    }

    /// Replaces the memory, and brings the display back to where `journal` had led it. The host
    /// notices no restart. The journal must have noted all events so far.
    pub fn reload(&mut self, image: &Image, journal: &mut Journal) -> Replay {
        self.settle();
        let regions = image.regions();
        let parts = regions.iter().map(|region| (region.address, region.bytes));
        self.processor.eeprom.replace(parts);
        self.processor.resume(journal)
    }

    /// Like [`Self::load`], with what [`Self::dump`] gave.
    pub fn load_dump(&mut self, dump: &[u8]) {
        self.load_parts([(0, dump)]);
    }

    fn load_parts<'a>(&mut self, parts: impl IntoIterator<Item = (usize, &'a [u8])>) {
        self.processor.eeprom.replace(parts);
        self.processor.start(Start::PowerOn);
        self.settle();
    }

    /// The memory from address 0 to the highest that was written.
    pub fn dump(&self) -> Vec<u8> {
        self.processor.eeprom.dump()
    }

    /// The interpreter, with the screen. Each start makes a new one from the memory.
    pub fn machine(&self) -> &Machine {
        &self.processor.machine
    }

    /// For touches and inputs. Let time pass and take what it sends through this display, not
    /// through the machine.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.processor.machine
    }

    pub fn memory(&self) -> &RawMemory {
        self.processor.eeprom.memory()
    }

    /// What the memory holds, if kitc can read it. The CRC is not checked.
    pub fn image(&self) -> Option<Image> {
        self.processor.eeprom.image()
    }

    /// How often it has started. An upload ends with a start.
    pub fn starts(&self) -> u64 {
        self.processor.starts()
    }

    /// False while a display that is itself the USB device restarts.
    pub fn has_port(&self) -> bool {
        !(self.config.is_usb_device && self.processor.is_starting())
    }

    /// Changes the only rate that it understands. With `None` it understands any.
    pub fn set_baud(&mut self, baud: Option<u32>) {
        self.config.baud = baud;
    }

    /// Tells it the host's baud rate. At a wrong one, each side gets nonsense from the other.
    pub fn set_line_rate(&mut self, baud: Option<u32>) {
        self.line_rate = baud;
    }

    /// How many bytes it can take now without losing any: on a KIT, what RTS tells. With the
    /// small protocol it takes any number, since it refuses the packets that do not fit.
    pub fn room(&self) -> usize {
        match self.config.packet_size() {
            Some(_) => usize::MAX,
            None => self.processor.room(),
        }
    }

    /// Takes bytes from the host.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.settle();
        for &byte in bytes {
            let refusal = self.receive_byte(self.across_line(byte)).err();
            if let Some(refusal) = self.wrong_rate().or(refusal) {
                self.note_refusal(refusal, &[byte]);
            }
        }
    }

    fn receive_byte(&mut self, byte: u8) -> Result<(), Refusal> {
        if self.config.packet_size().is_none() {
            self.processor.accept(&[byte]);
        } else if self.processor.is_starting() {
            return Err(Refusal::Restarting);
        } else if let Some(packet) = self.protocol.framer.push(byte)? {
            if let Err(refusal) = self.answer(&packet) {
                self.output.extend(self.protocol.selected.then_some(NAK));
                self.note_refusal(refusal, &packet.0);
            }
        } else {
            return Ok(());
        }
        self.settle();
        Ok(())
    }

    fn note_refusal(&mut self, refusal: Refusal, bytes: &[u8]) {
        self.processor.machine.note_refusal(refusal, bytes);
    }

    pub fn advance(&mut self, time: Duration) {
        let timeout = Duration::from_millis(10 * u64::from(self.protocol.timeout_cs));
        let dropped = self.protocol.framer.advance(time, timeout);
        self.processor.advance(time);
        self.note_refusal(Refusal::Incomplete(timeout), &dropped);
        self.settle();
    }

    /// The bytes that it has sent to the host since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        let output = std::mem::take(&mut self.output);
        output
            .into_iter()
            .map(|byte| self.across_line(byte))
            .collect()
    }

    fn wrong_rate(&self) -> Option<Refusal> {
        let (own, hosts) = (self.config.baud?, self.line_rate?);
        (own != hosts).then_some(Refusal::WrongRate { hosts, own })
    }

    fn across_line(&self, byte: u8) -> u8 {
        self.wrong_rate().map_or(byte, |_| byte | 0xE0)
    }

    /// Brings the protocol up to date with what the commands have done.
    fn settle(&mut self) {
        /// Nobody may be asking; a real send buffer is far smaller, but a hard copy streams.
        const MOST_UNSENT: usize = 1 << 20;
        if self.protocol.start != self.processor.starts() {
            self.protocol = Protocol::new(&self.config, self.processor.starts());
        }
        let sent = self.processor.take_sent();
        if self.protocol.send_buffer.len() + self.output.len() > MOST_UNSENT {
            return;
        }
        match self.config.packet_size() {
            Some(_) => self.protocol.send_buffer.extend(sent),
            None => self.output.extend(sent),
        }
    }

    /// A display that is selected answers a packet that it refuses with a NAK.
    fn answer(&mut self, packet: &Packet) -> Result<(), Refusal> {
        let size = self.config.packet_size().map_or(0, usize::from);
        let room = self.processor.room();
        match packet.content() {
            Content::Request(request @ [b'A', ..]) if self.config.knows_request(b'A') => {
                self.address(request);
                self.note_request(request);
            }
            _ if !self.protocol.selected => {
                return Err(Refusal::NotSelected(self.processor.address()));
            }
            Content::Damaged(refusal) => return Err(refusal),
            Content::Data(data) if data.len() > size => return Err(Refusal::TooLong(size)),
            Content::Data(data) if data.len() > room => return Err(Refusal::BufferFull(room)),
            Content::Data(data) => {
                self.output.push(ACK);
                self.processor.accept_packet(data);
            }
            Content::Request(request) => {
                // Inferred: an unknown request is refused.
                let answer = self.serve(request).ok_or(Refusal::UnknownRequest)?;
                self.output.extend([ACK].into_iter().chain(answer));
                self.note_request(request);
            }
        }
        Ok(())
    }

    fn note_request(&mut self, request: &[u8]) {
        if !matches!(request, [b'S' | b'I', ..]) {
            let event = || Event::Request(request.to_vec());
            self.processor.machine.note(event);
        }
    }

    /// Inferred: selecting another display does not deselect this one.
    fn address(&mut self, request: &[u8]) {
        if let &[b'A', action @ (b'S' | b'D'), address, ..] = request
            && address == self.processor.address()
        {
            self.protocol.selected = action == b'S';
            if self.protocol.selected || self.config.device.family != Family::Plug {
                self.output.push(ACK);
            }
        }
    }

    /// What follows the ACK, if it knows the request. Inferred from a host that depends on it:
    /// bytes beyond those that a request needs are ignored.
    fn serve(&mut self, request: &[u8]) -> Option<Vec<u8>> {
        let protocol = &mut self.protocol;
        let saturated = |count: usize| u8::try_from(count).unwrap_or(u8::MAX);
        protocol.last_reply = match *request {
            [b'S', ..] => {
                let count = protocol
                    .send_buffer
                    .len()
                    .min(protocol.send_packet_size.into());
                reply(
                    DC1,
                    &protocol.send_buffer.drain(..count).collect::<Vec<_>>(),
                )
            }
            [b'I', ..] => reply(
                DC2,
                &[protocol.send_buffer.len(), self.processor.room()].map(saturated),
            ),
            [b'P', ..] if self.config.knows_request(b'P') => {
                let most = self.config.packet_size()?;
                reply(DC2, &[most, protocol.send_packet_size, protocol.timeout_cs])
            }
            [b'R', ..] => protocol.last_reply.clone(),
            [b'D', size, timeout_cs, ..] => {
                protocol.send_packet_size = size.clamp(1, Protocol::most_sent(&self.config));
                protocol.timeout_cs = timeout_cs.max(1);
                return Some(Vec::new());
            }
            _ if self.config.device.family == Family::Plug => return self.serve_plug(request),
            _ => return None,
        };
        Some(protocol.last_reply.clone())
    }

    fn serve_plug(&mut self, request: &[u8]) -> Option<Vec<u8>> {
        match *request {
            // It has one interface, which counts as RS-232.
            [b'G', exclusive, ..] => {
                self.protocol.last_reply = reply(DC2, &[exclusive.min(1)]);
                return Some(self.protocol.last_reply.clone());
            }
            [b'C', what, ..] => {
                if what & 0x04 != 0 {
                    self.protocol.send_buffer.clear();
                }
                if what & 0x08 != 0 {
                    self.processor.clear_input();
                }
                if what & 0x03 != 0 {
                    self.processor.machine.stop_macros();
                }
            }
            [b'B', 0, ..] => self.processor.restart(Start::PowerOn),
            [b'B', _, ..] => self.processor.restart(Start::WithoutMacro),
            // The delay of an RS-485 driver, which it has not.
            [b'T', _, _, ..] => {}
            _ => return None,
        }
        Some(Vec::new())
    }
}
