//! The display's side of the small protocol's framing (documented).

use std::time::Duration;

use super::Refusal;

pub(crate) const ACK: u8 = 0x06;
pub(crate) const NAK: u8 = 0x15;
pub(super) const DC1: u8 = 0x11;
pub(super) const DC2: u8 = 0x12;

/// The bytes of a whole packet, from DC1 or DC2 to the checksum.
#[derive(Debug)]
pub(super) struct Packet(pub Vec<u8>);

pub(super) enum Content<'a> {
    Data(&'a [u8]),
    Request(&'a [u8]),
    Damaged(Refusal),
}

impl Packet {
    pub fn content(&self) -> Content<'_> {
        let (summed, found) = (&self.0[..self.0.len() - 1], self.0[self.0.len() - 1]);
        match sum(summed) {
            expected if expected != found => {
                Content::Damaged(Refusal::Checksum { found, expected })
            }
            _ if summed[0] == DC1 => Content::Data(&summed[2..]),
            _ => Content::Request(&summed[2..]),
        }
    }
}

/// The length of the packet that `bytes` starts with, as far as they tell it yet. `None` if they
/// start none.
pub fn packet_length(bytes: &[u8]) -> Option<usize> {
    let body = bytes.get(1).copied().map_or(0, usize::from);
    matches!(bytes.first(), Some(&(DC1 | DC2))).then_some(body + 3)
}

/// Gathers bytes into packets. Inferred: bytes between packets are ignored, and the timeout runs
/// from the latest byte.
#[derive(Debug, Default)]
pub(super) struct Framer {
    partial: Vec<u8>,
    idle: Duration,
}

impl Framer {
    /// Gives the packet that `byte` completes, and fails if `byte` belongs to none.
    pub fn push(&mut self, byte: u8) -> Result<Option<Packet>, Refusal> {
        self.idle = Duration::ZERO;
        self.partial.push(byte);
        let Some(length) = packet_length(&self.partial) else {
            self.partial.clear();
            return Err(Refusal::OutsidePacket);
        };
        Ok((self.partial.len() == length).then(|| Packet(std::mem::take(&mut self.partial))))
    }

    /// Half a packet is dropped, unanswered, once nothing has come for `timeout`. Gives its bytes.
    pub fn advance(&mut self, time: Duration, timeout: Duration) -> Vec<u8> {
        self.idle = self.idle.saturating_add(time);
        match self.idle >= timeout {
            true => std::mem::take(&mut self.partial),
            false => Vec::new(),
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
