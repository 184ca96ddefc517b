//! The display's side of the small protocol's framing (documented).

use std::time::Duration;

pub(super) const ACK: u8 = 0x06;
pub(super) const NAK: u8 = 0x15;
pub(super) const DC1: u8 = 0x11;
pub(super) const DC2: u8 = 0x12;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Packet {
    Data(Vec<u8>),
    Request(Vec<u8>),
    Damaged,
}

/// Gathers bytes into packets. Inferred: bytes between packets are ignored, and the timeout runs
/// from the latest byte.
#[derive(Debug, Default)]
pub(super) struct Framer {
    partial: Vec<u8>,
    idle: Duration,
}

impl Framer {
    pub fn push(&mut self, byte: u8) -> Option<Packet> {
        self.idle = Duration::ZERO;
        let (start, length) = match self.partial[..] {
            [] if byte != DC1 && byte != DC2 => return None,
            [start, length, ..] => (start, usize::from(length)),
            _ => (0, 0),
        };
        if self.partial.len() < length + 2 {
            self.partial.push(byte);
            return None;
        }
        let is_intact = sum(&self.partial) == byte;
        let body = self.partial.drain(..).skip(2).collect();
        Some(match start {
            _ if !is_intact => Packet::Damaged,
            DC1 => Packet::Data(body),
            _ => Packet::Request(body),
        })
    }

    /// Half a packet is dropped, unanswered, once nothing has come for `timeout`.
    pub fn advance(&mut self, time: Duration, timeout: Duration) {
        self.idle = self.idle.saturating_add(time);
        if self.idle >= timeout {
            self.partial.clear();
        }
    }
}

/// `body` is at most 255 bytes long.
pub(super) fn reply(start: u8, body: &[u8]) -> Vec<u8> {
    let mut bytes = vec![start, body.len() as u8];
    bytes.extend(body);
    bytes.push(sum(&bytes));
    bytes
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().copied().fold(0, u8::wrapping_add)
}
