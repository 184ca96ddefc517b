//! RS-485: making one display listen, and it alone.
//!
//! The requests are documented. Whether selecting one display deselects the others is not, so
//! nothing here relies on it.

use super::error::Outcome;
use super::packets::{SHORT_TIME, TRIES, with_tries};
use super::port::{ANSWER_TIME, MILLISECOND};
use super::project::ADDRESSES;
use super::{Display, Error, Port};

/// The display that listens after power-on (documented).
const FIRST_ADDRESS: u8 = 7;
const MOST_ROUNDS: u8 = 5;
/// The wait for each of the 256 addresses, when all are deselected.
const SWEEP_TIME: u32 = 20 * MILLISECOND;

/// Which of `ADDRESSES` no other display has.
pub(super) struct Survey {
    is_free: [bool; ADDRESSES.len()],
}

/// For a request to which silence is an answer too.
fn is_answered<E>(outcome: Result<(), Error<E>>) -> Result<bool, Error<E>> {
    match outcome {
        Err(Error::NoAnswer) => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

impl<P: Port> Display<P> {
    /// RS-485: makes this display listen in place of the one that was selected last, at first
    /// number 7. Call it again after `NoAnswer`, since a display that restarts forgets it.
    pub fn select(&mut self, address: u8) -> Outcome<P> {
        // With the same address again, the displays may have restarted.
        let (mut other, mut flushed) = (FIRST_ADDRESS, Ok(()));
        let last = self.state.address.replace(address).unwrap_or(FIRST_ADDRESS);
        if address != last {
            (other, flushed) = (last, self.flush());
            // What is unread or unfinished belongs to the other display.
            (self.state.start, self.state.end, self.missing) = (0, 0, 0);
        }
        if other != address {
            self.send_deselection(other)?;
        }
        let selected = with_tries::<P>(|| self.send_address(b'S', address, ANSWER_TIME));
        flushed.and(selected)
    }

    /// RS-485: makes a display stop listening. Not every model confirms it, so silence is no
    /// failure.
    pub fn deselect(&mut self, address: u8) -> Outcome<P> {
        let flushed = self.flush();
        let deselected = self.send_deselection(address);
        flushed.and(deselected)
    }

    fn send_deselection(&mut self, address: u8) -> Outcome<P> {
        let outcome = with_tries::<P>(|| self.send_address(b'D', address, SHORT_TIME));
        is_answered(outcome).map(drop)
    }

    /// Whether a display has this address. If so, it listens from now on.
    fn answers_to(&mut self, address: u8) -> Outcome<P, bool> {
        let outcome = with_tries::<P>(|| self.send_address(b'S', address, SHORT_TIME));
        is_answered(outcome)
    }

    pub(super) fn select_again(&mut self) -> Outcome<P> {
        match self.state.address {
            Some(address) => self.select(address),
            None => Ok(()),
        }
    }

    /// Makes sure that the selected display listens, and it alone.
    ///
    /// No request tells a display's address. So the wanted one is deselected first: whoever answers
    /// then is another, which may have been left selected before the host restarted.
    pub(super) fn select_only(&mut self) -> Outcome<P, Survey> {
        let mut is_free = [false; ADDRESSES.len()];
        let Some(own) = self.state.address else {
            return Ok(Survey { is_free });
        };
        let mut failure = Error::NoAnswer;
        for _ in 0..MOST_ROUNDS {
            for (is_free, &address) in is_free.iter_mut().zip(ADDRESSES) {
                *is_free = address == own || !self.answers_to(address)?;
                if !*is_free {
                    self.send_deselection(address)?;
                }
            }
            self.send_deselection(own)?;
            self.send_deselection(FIRST_ADDRESS)?;
            if is_answered(self.ping(SHORT_TIME))? {
                failure = Error::WrongDisplay;
                for other in 0..=u8::MAX {
                    is_answered(self.send_address(b'D', other, SWEEP_TIME))?;
                }
            } else if is_answered(self.send_address(b'S', own, SHORT_TIME))? {
                // This prompt answer shows that the silence was not due to half a packet.
                return Ok(Survey { is_free });
            } else {
                failure = Error::NoAnswer;
                self.port.pause(ANSWER_TIME);
            }
        }
        Err(failure)
    }

    /// Waits for the display after a restart, which may have given it another address.
    pub(super) fn find_again(&mut self, survey: &Survey) -> Outcome<P> {
        let Some(last) = self.state.address else {
            return self.ping(ANSWER_TIME);
        };
        for _ in 0..TRIES {
            let others = ADDRESSES.iter().copied().zip(survey.is_free);
            for (address, is_free) in [(last, true)].into_iter().chain(others) {
                if is_free && self.answers_to(address)? {
                    self.state.address = Some(address);
                    // After a loss of power, display 7 listens too.
                    return match address {
                        FIRST_ADDRESS => Ok(()),
                        _ => self.send_deselection(FIRST_ADDRESS),
                    };
                }
            }
            self.port.pause(ANSWER_TIME);
        }
        Err(Error::NoAnswer)
    }
}
