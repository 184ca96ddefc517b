//! Finds the responses in what the display sends. They are documented.

use super::error::Outcome;
use super::packets::State;
use super::port::MILLISECOND;
use super::project::RESPONSES;
use super::queue::ESC;
use super::{Contact, Display, Event, Port};

/// ESC, the letter and the count.
const HEAD: usize = 3;
/// A macro can send bytes that only look like the start of a response. So the rest of a response
/// is waited for only through this many pauses.
const WAITS: u8 = 10;
const WAIT_PAUSE: u32 = 10 * MILLISECOND;

/// ESC, the letter and a count, then so many bytes of numbers, and data up to a count of `most`.
pub(super) struct Response {
    pub letter: u8,
    pub numbers: usize,
    pub most: usize,
}

impl Response {
    fn fits(&self, letter: u8, count: usize) -> bool {
        self.letter == letter && (self.numbers..=self.most).contains(&count)
    }
}

/// How the unread bytes start, with the length of that.
enum Found {
    Response(usize),
    Bytes(usize),
}

fn decode(response: &[u8]) -> Option<Event<'_>> {
    let word = |low, high| u16::from_le_bytes([low, high]);
    let touch = |contact: u8, x, y| {
        let contacts = [Contact::Up, Contact::Down, Contact::Drag];
        let contact = *contacts.get(usize::from(contact))?;
        Some(Event::TouchArea { contact, x, y })
    };
    let body = &response[HEAD..];
    Some(match (response[1], body) {
        (b'A', &[code]) => Event::Key(code),
        (b'N', &[code]) => Event::Menu(code),
        (b'T', []) => Event::MenuRequest,
        (b'B', &[number, value]) => Event::Bar { number, value },
        (b'F', &[number, value]) => Event::Instrument { number, value },
        (b'H', &[contact, x, y]) => touch(contact, x.into(), y.into())?,
        (b'H', &[contact, x0, x1, y0, y1]) => touch(contact, word(x0, x1), word(y0, y1))?,
        (b'P', &[levels]) => Event::Port(levels),
        (b'M', &[key]) => Event::MatrixKey(key),
        (b'X', &[code, on]) => Event::Switch { code, on: on != 0 },
        (b'G', &[group, code]) => Event::RadioGroup { group, code },
        (b'Y', &[port, value]) => Event::Input { port, value },
        (b'D', &[channel, low, high]) => Event::Voltage {
            channel,
            millivolts: word(low, high),
        },
        (b'W', &[channel, ref text @ ..]) => Event::AnalogValue { channel, text },
        (b'V', _) => Event::Version(body),
        (b'J', _) => Event::ProjectName(body),
        (b'I', _) => Event::Info(body),
        _ => return None,
    })
}

impl State {
    /// `None` if more bytes are needed. With `is_last`, no more will come.
    fn find(&mut self, is_last: bool) -> Option<Found> {
        let unread = &self.received[self.start..self.end];
        match *unread {
            [] => return None,
            _ if self.in_hardcopy => {}
            // A picture may hold anything. It is taken to end when the display falls silent.
            [ESC, b'U', b'L', ..] => self.in_hardcopy = true,
            [ESC, letter, count, ..] => {
                let count = usize::from(count);
                if RESPONSES.iter().any(|known| known.fits(letter, count)) {
                    match unread.get(..HEAD + count).map(decode) {
                        Some(Some(_)) => return Some(Found::Response(HEAD + count)),
                        None if !is_last => return None,
                        _ => {}
                    }
                }
            }
            [ESC, ..] if !is_last => return None,
            _ => {}
        }
        let others = unread[1..].iter().take_while(|&&byte| byte != ESC);
        Some(Found::Bytes(1 + others.count()))
    }

    fn take(&mut self, length: usize) -> &[u8] {
        self.start += length;
        &self.received[self.start - length..self.start]
    }
}

impl<P: Port> Display<P> {
    /// Flushes, and then gives the next event, if there is one.
    pub fn poll(&mut self) -> Outcome<P, Option<Event<'_>>> {
        self.flush()?;
        let mut waits = 0;
        loop {
            match self.state.find(waits == WAITS) {
                Some(Found::Response(length)) => return Ok(decode(self.state.take(length))),
                Some(Found::Bytes(length)) => {
                    return Ok(Some(Event::Bytes(self.state.take(length))));
                }
                None if waits == WAITS => {
                    self.state.in_hardcopy = false;
                    return Ok(None);
                }
                None => {}
            }
            let state = &mut self.state;
            let unread = state.end - state.start;
            state.received.copy_within(state.start..state.end, 0);
            (state.start, state.end) = (0, unread);
            self.fetch()?;
            if self.state.end == unread {
                if unread == 0 && !self.state.in_hardcopy {
                    return Ok(None);
                }
                waits += 1;
                self.port.pause(WAIT_PAUSE);
            }
        }
    }
}
