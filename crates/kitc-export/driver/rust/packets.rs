//! The small protocol, as the datasheets document it.

use super::error::Outcome;
use super::port::{ANSWER_TIME, MILLISECOND, Patience};
use super::project::{LONGEST_RESPONSE, REPLY_SIZE};
use super::{Display, Error, Port};

const ACK: u8 = 0x06;
const NAK: u8 = 0x15;
/// It starts a packet of commands or of responses.
const DC1: u8 = 0x11;
/// It starts a packet that concerns the protocol.
const DC2: u8 = 0x12;

/// The pause for a full buffer grows by this much each time, to 10 s in all.
const BUSY_STEP: u32 = 2 * MILLISECOND;
const BUSY_TRIES: u32 = 100;
/// The wait for an answer that need not come.
pub(super) const SHORT_TIME: u32 = 100 * MILLISECOND;
/// How often a step is tried whose failure could also be a lost packet.
pub(super) const TRIES: u8 = 3;
const LONGEST_PACKET: usize = 258;

pub(super) struct State {
    /// What is received and unread lies from `start` to `end`.
    pub received: [u8; LONGEST_RESPONSE + REPLY_SIZE],
    pub start: usize,
    pub end: usize,
    pub in_hardcopy: bool,
    /// The one that was selected last.
    pub address: Option<u8>,
}

impl State {
    pub const fn new() -> Self {
        Self {
            received: [0; LONGEST_RESPONSE + REPLY_SIZE],
            start: 0,
            end: 0,
            in_hardcopy: false,
            address: None,
        }
    }
}

/// The first two bytes of a reply.
struct Reply {
    start: u8,
    length: usize,
}

/// The next byte of an answer. None starts with 0x00 or 0xFF, as which an idle bus reads
/// (inferred).
fn read<P: Port>(port: &mut P, patience: &mut Patience, is_first: bool) -> Outcome<P, u8> {
    let is_idle = |byte| P::IS_BUS && is_first && matches!(byte, 0x00 | 0xFF);
    let byte = patience.read(port, |byte| !is_idle(byte));
    byte.map_err(Error::Port)?.ok_or(Error::NoAnswer)
}

fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().copied().fold(0, u8::wrapping_add)
}

/// Fills in a packet's length and checksum, and sends it once. `Busy` stands for a NAK.
fn exchange<P: Port>(port: &mut P, packet: &mut [u8], time: u32) -> Outcome<P> {
    let last = packet.len() - 1;
    packet[1] = (last - 2) as u8;
    packet[last] = checksum(&packet[..last]);
    // A byte that is waiting must not pass for the answer.
    for _ in 0..LONGEST_PACKET {
        if P::IS_BUS || port.read().map_err(Error::Port)?.is_none() {
            break;
        }
    }
    port.write(packet).map_err(Error::Port)?;
    match read(port, &mut Patience::new(time), true)? {
        ACK => Ok(()),
        NAK => Err(Error::Busy),
        _ => {
            // The display may hold half a packet, which the next one must not complete.
            port.pause(time);
            Err(Error::NoAnswer)
        }
    }
}

/// Sends a request, and reads its reply's content into `body`.
fn request<P: Port>(port: &mut P, letter: u8, body: &mut [u8], time: u32) -> Outcome<P, Reply> {
    exchange(port, &mut [DC2, 0, letter, 0], time)?;
    let patience = &mut Patience::new(ANSWER_TIME);
    let start = read(port, patience, true)?;
    let length = read(port, patience, false)?;
    let (mut sum, length) = (start.wrapping_add(length), usize::from(length));
    for at in 0..length {
        let byte = read(port, patience, false)?;
        sum = sum.wrapping_add(byte);
        if let Some(place) = body.get_mut(at) {
            *place = byte;
        }
    }
    if read(port, patience, false)? == sum && length <= body.len() {
        return Ok(Reply { start, length });
    }
    // More of a damaged reply may be on its way.
    port.pause(SHORT_TIME);
    Err(Error::NoAnswer)
}

/// For what does no harm if it arrives twice.
pub(super) fn with_tries<P: Port>(mut attempt: impl FnMut() -> Outcome<P>) -> Outcome<P> {
    for _ in 0..TRIES {
        match attempt() {
            Err(Error::NoAnswer | Error::Busy) => {}
            outcome => return outcome,
        }
    }
    Err(Error::NoAnswer)
}

impl<P: Port> Display<P> {
    /// Selects (`S`) or deselects (`D`), with one packet.
    pub(super) fn send_address(&mut self, action: u8, address: u8, time: u32) -> Outcome<P> {
        let packet = &mut [DC2, 0, b'A', action, address, 0];
        match exchange(&mut self.port, packet, time) {
            Err(Error::Busy) => Err(Error::NoAnswer),
            outcome => outcome,
        }
    }

    /// Whether any display answers, without giving it a command.
    pub(super) fn ping(&mut self, time: u32) -> Outcome<P> {
        with_tries::<P>(|| request(&mut self.port, b'I', &mut [0; 2], time).map(drop))
    }

    /// A NAK means a damaged packet or a full buffer, and that nothing of the packet was taken.
    pub(super) fn transmit(&mut self, length: usize) -> Outcome<P> {
        self.packet[0] = DC1;
        for tries in 1..=BUSY_TRIES {
            match exchange(&mut self.port, &mut self.packet[..length + 3], ANSWER_TIME) {
                Err(Error::Busy) => self.port.pause(tries * BUSY_STEP),
                outcome => return outcome,
            }
            // An answered request shows that the display holds no rest of the packet.
            self.ping(ANSWER_TIME)?;
        }
        Err(Error::Busy)
    }

    /// Appends what the display has to send to the unread bytes.
    ///
    /// The display forgets what it has sent, but repeats its last reply for `R`. As `I` goes first,
    /// the start of that reply tells whether a lost `S` arrived. So no event is lost or doubled.
    pub(super) fn fetch(&mut self) -> Outcome<P> {
        let (mut letter, mut failures) = (b'I', 0);
        while failures < TRIES {
            let body = &mut self.state.received[self.state.end..][..REPLY_SIZE];
            match request(&mut self.port, letter, body, ANSWER_TIME) {
                Err(Error::Port(error)) => return Err(Error::Port(error)),
                Ok(Reply { start: DC1, length }) if letter != b'I' => {
                    self.state.end += length;
                    return Ok(());
                }
                Ok(Reply { start: DC2, length }) if length == 2 && letter != b'S' => {
                    if body[0] == 0 {
                        return Ok(());
                    }
                    letter = b'S';
                }
                _ => {
                    failures += 1;
                    letter = if letter == b'I' { b'I' } else { b'R' };
                }
            }
        }
        Err(Error::NoAnswer)
    }
}
