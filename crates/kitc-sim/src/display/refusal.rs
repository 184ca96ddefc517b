//! Why a display has not taken what its host sent.

use std::time::Duration;

use kitc_device::Firmware;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("NAK: the checksum is ${found:02X}, but the bytes add up to ${expected:02X}")]
    Checksum { found: u8, expected: u8 },
    #[error("NAK: a packet holds at most {0} bytes")]
    TooLong(usize),
    #[error("NAK: the display is busy, and its receive buffer has room for only {0} bytes")]
    BufferFull(usize),
    #[error("NAK: this display does not know the request")]
    UnknownRequest,
    #[error("no answer: the display, at address {0}, is not selected")]
    NotSelected(u8),
    #[error("no answer: the rest of the packet did not come within {0:?}")]
    Incomplete(Duration),
    #[error("ignored: outside a packet, which starts with DC1 or DC2")]
    OutsidePacket,
    #[error("unreadable: the host sends at {hosts} baud, and the display listens at {own}")]
    WrongRate { hosts: u32, own: u32 },
    #[error("ignored: the display is restarting")]
    Restarting,
    #[error("lost: the receive buffer is full")]
    Overflow,
    #[error("ignored: the display is deselected")]
    Deselected,
    #[error("ignored: the command needs firmware {0}")]
    NeedsFirmware(Firmware),
}
