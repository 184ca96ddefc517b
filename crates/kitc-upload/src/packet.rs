//! The packets of the small protocol, as the datasheets document them.

use crate::Address;

pub(crate) const ACK: u8 = 0x06;
pub(crate) const NAK: u8 = 0x15;
/// Opens a packet of commands, or of the send buffer's content.
pub(crate) const DC1: u8 = 0x11;
/// Opens a request to the protocol itself, or the answer to one.
pub(crate) const DC2: u8 = 0x12;

/// A request that the protocol answers at once, however busy the display is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    SendBuffer,
    BufferState,
    Configure {
        packet_size: u8,
        timeout_cs: u8,
    },
    Settings,
    Repeat,
    Select(Address),
    Deselect(Address),
    /// PLUG only: shut out its other interfaces, or let them in again.
    Exclusive(bool),
    /// PLUG only: end waits and macros, and empty both buffers.
    Break,
    /// PLUG only.
    Restart,
    /// PLUG only.
    RestartWithoutMacro,
}

impl Request {
    pub fn packet(self) -> Vec<u8> {
        let body: &[u8] = match self {
            Self::SendBuffer => b"S",
            Self::BufferState => b"I",
            Self::Configure {
                packet_size,
                timeout_cs,
            } => &[b'D', packet_size, timeout_cs],
            Self::Settings => b"P",
            Self::Repeat => b"R",
            Self::Select(address) => &[b'A', b'S', address.0],
            Self::Deselect(address) => &[b'A', b'D', address.0],
            Self::Exclusive(on) => &[b'G', u8::from(on)],
            Self::Break => &[b'C', 0xFF],
            Self::Restart => &[b'B', 0],
            Self::RestartWithoutMacro => &[b'B', 2],
        };
        frame(DC2, body)
    }

    /// Whether a packet follows the ACK.
    pub fn has_reply(self) -> bool {
        matches!(
            self,
            Self::SendBuffer
                | Self::BufferState
                | Self::Settings
                | Self::Repeat
                | Self::Exclusive(_)
        )
    }

    /// Whether `reply` has the shape of an answer to this request, and not to an earlier one.
    pub fn is_answered_by(self, reply: &Reply) -> bool {
        match self {
            Self::SendBuffer | Self::Repeat => reply.start == DC1,
            Self::BufferState => reply.start == DC2 && reply.body.len() == 2,
            Self::Settings => reply.start == DC2 && reply.body.len() == 3,
            _ => reply.start == DC2 && reply.body.len() == 1,
        }
    }
}

/// A packet from the display whose checksum was right.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reply {
    pub start: u8,
    pub body: Vec<u8>,
}

/// `body` is at most 255 bytes long.
pub(crate) fn frame(start: u8, body: &[u8]) -> Vec<u8> {
    debug_assert!(body.len() <= usize::from(u8::MAX));
    let mut packet = [&[start, body.len() as u8], body].concat();
    packet.push(checksum(&packet));
    packet
}

pub(crate) fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_packets_equal_the_datasheets_examples() {
        let edip240 = b"\x1bDL\x1bGD\x00\x00\xEF\x7F";
        assert_eq!(
            frame(DC1, edip240),
            [b"\x11\x0A", &edip240[..], b"\xDA"].concat()
        );
        let edip128 = b"\x1bDL\x1bGD\x00\x00\x7F\x3F";
        assert_eq!(frame(DC1, edip128).last(), Some(&0x2A));
    }

    #[test]
    fn requests_carry_the_checksums_that_the_plug_datasheet_prints() {
        assert_eq!(Request::SendBuffer.packet(), [0x12, 1, 0x53, 0x66]);
        assert_eq!(Request::Repeat.packet(), [0x12, 1, 0x52, 0x65]);
        assert_eq!(Request::BufferState.packet(), [0x12, 1, 0x49, 0x5C]);
        assert_eq!(Request::Settings.packet(), [0x12, 1, 0x50, 0x63]);
    }

    #[test]
    fn requests_with_values_follow_the_datasheets() {
        let configure = Request::Configure {
            packet_size: 0x80,
            timeout_cs: 0xC8,
        };
        // The PLUG's datasheet prints the checksum $20 here, against its own rule.
        assert_eq!(configure.packet(), [0x12, 3, 0x44, 0x80, 0xC8, 0xA1]);
        assert_eq!(
            Request::Select(Address(3)).packet(),
            [0x12, 3, 0x41, 0x53, 3, 0xAC]
        );
        assert_eq!(Request::Deselect(Address(7)).packet()[2..5], *b"AD\x07");
        assert_eq!(Request::Exclusive(true).packet(), [0x12, 2, 0x47, 1, 0x5C]);
        assert_eq!(Request::Break.packet(), [0x12, 2, 0x43, 0xFF, 0x56]);
        assert_eq!(Request::RestartWithoutMacro.packet()[2..4], *b"B\x02");
    }
}
