//! The KIT129's plain stream. It has no packets, and its responses are bare bytes (documented).

use super::error::Outcome;
use super::port::{ANSWER_TIME, Patience};
use super::{Display, Error, Event, Port};

/// For each byte sent, so that a line without RTS and CTS works too. The length is inferred.
const BYTE_PAUSE: u32 = 500;
const MOST_UNREAD: usize = 16;

/// What the next bytes mean.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    /// No question is open.
    Keys,
    HeldKey,
    /// The state of this port.
    Input(u8),
    /// So many bytes.
    Bytes(usize),
    /// A picture starts with its width and its height, which tell its length.
    Picture,
    PictureOfWidth(u8),
}

pub(super) struct State {
    /// The bytes from `start` to `end` are unread.
    received: [(Expected, u8); MOST_UNREAD],
    start: usize,
    end: usize,
    expected: Expected,
}

impl State {
    pub const fn new() -> Self {
        Self {
            received: [(Expected::Keys, 0); MOST_UNREAD],
            start: 0,
            end: 0,
            expected: Expected::Keys,
        }
    }
}

impl<P: Port> Display<P> {
    /// Gives the next event, if there is one.
    pub fn poll(&mut self) -> Outcome<P, Option<Event<'_>>> {
        self.flush()?;
        if self.state.start == self.state.end {
            (self.state.start, self.state.end) = (0, 0);
            if !self.receive()? {
                return Ok(None);
            }
        }
        self.state.start += 1;
        let (meaning, byte) = &self.state.received[self.state.start - 1];
        Ok(Some(match *meaning {
            Expected::Keys if *byte != 0 => Event::Key(*byte),
            Expected::HeldKey => Event::HeldKey(*byte),
            Expected::Input(port) => Event::Input { port, value: *byte },
            _ => Event::Bytes(core::slice::from_ref(byte)),
        }))
    }

    pub(super) fn transmit(&mut self, length: usize) -> Outcome<P> {
        let bytes = &self.packet[2..][..length];
        self.port.write(bytes).map_err(Error::Port)?;
        self.port.pause(length as u32 * BYTE_PAUSE);
        Ok(())
    }

    /// Only the question tells an answer from a key, so all that came before it is read first.
    pub(super) fn expect(&mut self, answer: Expected) -> Outcome<P> {
        while self.state.end < MOST_UNREAD {
            if !self.receive()? {
                self.state.expected = answer;
                return Ok(());
            }
        }
        Err(Error::Busy)
    }

    /// Adds the next byte to the unread ones, and waits for it if it is part of an answer.
    fn receive(&mut self) -> Outcome<P, bool> {
        let meaning = core::mem::replace(&mut self.state.expected, Expected::Keys);
        let is_answer = !matches!(meaning, Expected::Keys);
        let mut patience = Patience::new(if is_answer { ANSWER_TIME } else { 0 });
        let byte = match patience.read(&mut self.port, |_| true) {
            Ok(Some(byte)) => byte,
            Ok(None) if is_answer => return Err(Error::NoAnswer),
            Ok(None) => return Ok(false),
            Err(error) => return Err(Error::Port(error)),
        };
        let bytes = |count| match count {
            0 => Expected::Keys,
            _ => Expected::Bytes(count),
        };
        self.state.expected = match meaning {
            Expected::Bytes(count) => bytes(count - 1),
            Expected::Picture => Expected::PictureOfWidth(byte),
            Expected::PictureOfWidth(width) => {
                bytes(usize::from(width) * usize::from(byte).div_ceil(8))
            }
            _ => Expected::Keys,
        };
        self.state.received[self.state.end] = (meaning, byte);
        self.state.end += 1;
        Ok(true)
    }
}
