//! Asks the display what it is and what it holds, even if it was left inside a command.

use core::ops::Range;

use super::error::Outcome;
use super::packets::TRIES;
use super::port::MILLISECOND;
use super::project::{CRCS, HAS_FULL_CRC, IS_PROVISIONAL, KILOBYTES_NEEDED, MODEL_NAMES};
use super::{Display, Error, Event, Port};

const ASK_VERSION: &[u8] = b"\x1BSV";
const ASK_ALL: &[u8] = b"\x1BSI\x1BSV";
const MOST_OLD_EVENTS: u16 = 256;
/// For a display inside an unknown command, in turn. All together are more than any block.
const FILLERS: [u32; 4] = [512, 2048, 8192, 32768];
/// An answer is waited for through this many polls, which take at least 2.2 s in silence.
const MOST_POLLS: u16 = 440;
const POLL_PAUSE: u32 = 5 * MILLISECOND;
/// Where the answer to `#SI` has the memory's size and its two CRCs (documented).
const INFO_MEMORY: Range<usize> = 12..18;

/// What the display says of itself.
struct Report {
    is_right_model: bool,
    is_virtual: bool,
    memory: Option<Memory>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Memory {
    kilobytes: u16,
    computed_crc: u16,
    stored_crc: u16,
}

impl Memory {
    fn from_info(info: &[u8]) -> Option<Self> {
        let bytes = info.get(INFO_MEMORY)?;
        let word = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        Some(Self {
            kilobytes: word(0),
            computed_crc: word(2),
            stored_crc: word(4),
        })
    }

    pub(super) fn is_too_small(self) -> bool {
        self.kilobytes != 0 && self.kilobytes < KILOBYTES_NEEDED
    }

    pub(super) fn is_intact(self) -> bool {
        self.computed_crc == self.stored_crc
    }

    pub(super) fn holds_project(self) -> bool {
        self.is_intact() && CRCS.contains(&self.stored_crc)
    }
}

fn mentions(text: &[u8], word: &str) -> bool {
    let mut parts = text.windows(word.len());
    parts.any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

impl<P: Port> Display<P> {
    /// Whether the display holds this project intact. It discards the events that wait, and like
    /// any command it ends the display's automatic macros.
    pub fn is_current(&mut self) -> Outcome<P, bool> {
        self.flush()?;
        let memory = self.identify()?.ok_or(Error::Unsupported)?;
        Ok(memory.holds_project())
    }

    /// It succeeds only for a display that understands the upload file. With `None`, no CRC
    /// vouches for all of its memory.
    pub(super) fn identify(&mut self) -> Outcome<P, Option<Memory>> {
        // The version is asked for alone, since another model's packets may be too long to read.
        let report = self.report(ASK_VERSION)?;
        if !report.is_right_model {
            return Err(Error::WrongDisplay);
        } else if IS_PROVISIONAL && !report.is_virtual {
            return Err(Error::Unsupported);
        }
        // A late answer to an earlier question can end the wait too soon.
        for _ in 0..TRIES {
            if let Some(memory) = self.report(ASK_ALL)?.memory {
                return Ok(HAS_FULL_CRC.then_some(memory));
            }
        }
        Ok(None)
    }

    /// Gets the display out of whatever command it is in, and sees that it has run all others.
    pub(super) fn synchronise(&mut self) -> Outcome<P> {
        self.report(ASK_VERSION).map(drop)
    }

    /// Sends ever more filler until the display answers.
    fn report(&mut self, question: &[u8]) -> Outcome<P, Report> {
        let (mut fillers, mut failures) = (FILLERS.into_iter(), 0);
        loop {
            let missing = self.missing;
            match self.ask(question) {
                Ok(Some(report)) => return Ok(report),
                Ok(None) => (self.missing, failures) = (fillers.next().ok_or(Error::NoAnswer)?, 0),
                Err(error) => {
                    if self.missing < missing {
                        failures = 0;
                    }
                    failures += 1;
                    if matches!(error, Error::Port(_)) || failures == TRIES {
                        return Err(error);
                    }
                    // The next question tells whether this has helped.
                    let _ = self.select_again();
                }
            }
        }
    }

    /// Asks once. Every firmware tells its version, so that answer marks the end.
    fn ask(&mut self, question: &[u8]) -> Outcome<P, Option<Report>> {
        for _ in 0..MOST_OLD_EVENTS {
            if self.poll()?.is_none() {
                break;
            }
        }
        self.raw_commands(question)?;
        let mut memory = None;
        for _ in 0..MOST_POLLS {
            match self.poll()? {
                Some(Event::Info(info)) => memory = Memory::from_info(info).or(memory),
                Some(Event::Version(text)) if mentions(text, "EA") => {
                    return Ok(Some(Report {
                        is_right_model: MODEL_NAMES.iter().any(|name| mentions(text, name)),
                        is_virtual: mentions(text, "-virtual"),
                        memory,
                    }));
                }
                Some(_) => {}
                None => self.port.pause(POLL_PAUSE),
            }
        }
        Ok(None)
    }
}
