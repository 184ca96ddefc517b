//! Gathers commands into packets.
//!
//! Packets have no numbers, so one without an ACK may or may not have arrived. It is never
//! sent again, since its commands could run twice. Instead a packet holds whole commands, so that
//! the display is between two of them either way. Only a command longer than a packet is cut. If a
//! part of that is in doubt, NULs fill it up before anything else is sent: they end a text, and
//! that they do no harm outside a command is inferred.

use super::error::Outcome;
use super::project::{HAS_PROTOCOL, LONGEST_HEAD, PACKET_SIZE};
use super::text::Lettering;
use super::{Port, State};

pub(super) const ESC: u8 = 0x1B;

/// One display. Its commands wait until a packet is full, or until the next flush or poll.
pub struct Display<P> {
    pub(super) port: P,
    /// The queued commands, with room for a packet's frame around them.
    pub(super) packet: [u8; PACKET_SIZE + 3],
    pub(super) queued: usize,
    /// The bytes that the display may lack of a long command.
    pub(super) missing: u32,
    pub(super) lettering: Lettering,
    pub(super) state: State,
}

/// A command up to its text, list or picture.
pub(super) struct Head {
    bytes: [u8; LONGEST_HEAD],
    length: usize,
}

impl Head {
    pub(super) fn new(letters: &[u8]) -> Self {
        let bytes = [ESC; LONGEST_HEAD];
        Self { bytes, length: 1 }.and(letters)
    }

    pub(super) fn byte(self, number: impl Into<u8>) -> Self {
        self.and(&[number.into()])
    }

    pub(super) fn word(self, number: u16) -> Self {
        self.and(&number.to_le_bytes())
    }

    pub(super) fn long(self, number: u32) -> Self {
        self.and(&number.to_le_bytes())
    }

    fn and(mut self, bytes: &[u8]) -> Self {
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
        self
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

impl<P: Port> Display<P> {
    /// Sends nothing.
    pub const fn new(port: P) -> Self {
        Self {
            port,
            packet: [0; PACKET_SIZE + 3],
            queued: 0,
            missing: 0,
            lettering: Lettering::AFTER_RESTART,
            state: State::new(),
        }
    }

    /// Gives the port back. Commands that were not flushed are dropped.
    pub fn release(self) -> P {
        self.port
    }

    /// Sends the commands that wait.
    pub fn flush(&mut self) -> Outcome<P> {
        // A broken command needs filler. The queue is empty then.
        for _ in 0..self.missing {
            self.put(&[0])?;
        }
        self.send_packet()
    }

    /// Queues whole commands as they are, such as those of `kitc export --streams`.
    pub fn raw_commands(&mut self, bytes: &[u8]) -> Outcome<P> {
        self.begin(bytes.len() as u32)?;
        self.put(bytes)?;
        self.end()
    }

    pub(super) fn command(&mut self, head: &Head) -> Outcome<P> {
        self.raw_commands(head.bytes())
    }

    pub(super) fn with_bytes(&mut self, head: &Head, bytes: &[u8]) -> Outcome<P> {
        self.begin_with(head, bytes.len() as u32)?;
        self.put(bytes)?;
        self.end()
    }

    pub(super) fn with_words(&mut self, head: &Head, words: &[u16]) -> Outcome<P> {
        self.begin_with(head, 2 * words.len() as u32)?;
        for word in words {
            self.put(&word.to_le_bytes())?;
        }
        self.end()
    }

    /// Begins a command of which `rest` bytes follow its head.
    pub(super) fn begin_with(&mut self, head: &Head, rest: u32) -> Outcome<P> {
        self.begin(head.length as u32 + rest)?;
        self.put(head.bytes())
    }

    /// A command is begun with its whole length, then put together, then ended.
    pub(super) fn begin(&mut self, length: u32) -> Outcome<P> {
        if self.missing > 0 || length > (PACKET_SIZE - self.queued) as u32 {
            self.flush()?;
        }
        if length > PACKET_SIZE as u32 {
            self.missing = length;
        }
        Ok(())
    }

    pub(super) fn put(&mut self, bytes: &[u8]) -> Outcome<P> {
        for &byte in bytes {
            if self.queued == PACKET_SIZE {
                self.send_packet()?;
            }
            self.packet[2 + self.queued] = byte;
            self.queued += 1;
        }
        Ok(())
    }

    pub(super) fn end(&mut self) -> Outcome<P> {
        // The end of a long command goes at once, and so does all in a plain stream.
        if self.missing > 0 || !HAS_PROTOCOL {
            self.send_packet()?;
        }
        Ok(())
    }

    fn send_packet(&mut self) -> Outcome<P> {
        let length = core::mem::take(&mut self.queued);
        if length > 0 {
            self.transmit(length)?;
            self.missing = self.missing.saturating_sub(length as u32);
        }
        Ok(())
    }
}
