//! Knowing that the display is between two commands, and getting it back there after a fault.

use std::ops::Range;
use std::time::Duration;

use super::{
    ANSWER_TIMEOUT, ASK_VERSION, Connection, Framing, KIT_GREETING, MOST_ATTEMPTS, kit_echo,
};
use crate::Error;
use crate::connect::select;
use crate::identity::{VIRTUAL_MARK, find, find_version};

/// Fills up a command of which a part is missing. NUL ends a text and makes any length short, and
/// outside a command it is only a character for the terminal.
const FILLER: u8 = 0;
/// Tried in turn on a display that is inside an unknown command: together, more than any block.
const BLIND_FILLS: [usize; 4] = [512, 2048, 8192, 32768];
/// A restart, and a power-on macro with a splash screen.
const RESTART_TIMEOUT: Duration = Duration::from_secs(10);
/// An upload file waits 0.2 s before it restarts the display.
const RESTART_PAUSE: Duration = Duration::from_millis(400);

impl Connection {
    /// Gets back to a command boundary, when the display may be waiting for up to `missing` bytes.
    /// Sending the packet in doubt again instead could deliver it twice, and the data that this
    /// pushes out of its block would be run as commands.
    pub(crate) fn recover(&mut self, missing: usize) -> Result<(), Error> {
        self.fill(missing)?;
        self.find_boundary(ANSWER_TIMEOUT).map(drop)
    }

    fn fill(&mut self, mut count: usize) -> Result<(), Error> {
        while count > 0 {
            self.check_interrupt()?;
            let chunk = vec![FILLER; count.min(self.packet_size)];
            self.prepare_for_faults()?;
            // Too much filler does no harm, so only what certainly arrived is counted.
            if self.deliver(&chunk, true)? {
                count -= chunk.len();
            } else if let Some(address) = self.options.address {
                // A display that lost power has forgotten that it was selected.
                select(&mut self.line, self.framing, address)?;
            }
        }
        Ok(())
    }

    fn prepare_for_faults(&mut self) -> Result<(), Error> {
        if self.has_protocol() && self.line.faults > 0 {
            self.line.shorten_timeout()?;
        }
        Ok(())
    }

    /// Whether the display has run all that was sent, and is inside no command. It is asked only
    /// once: a second question could make up for the bytes that a block lacks.
    pub(crate) fn is_at_boundary(&mut self) -> Result<bool, Error> {
        self.deliver_proved(&[])
    }

    /// Like [`Self::deliver`], but proved by more than an ACK, which noise can fake: the packet
    /// starts with a question, and the answer is awaited. `chunk` leaves room for that.
    pub(crate) fn deliver_proved(&mut self, chunk: &[u8]) -> Result<bool, Error> {
        let faults = self.line.faults;
        self.collect()?;
        let is_answered = self.deliver(&[&self.question(), chunk].concat(), false)?
            && self.await_mark(ANSWER_TIMEOUT)?.is_some();
        Ok(is_answered && self.line.faults == faults)
    }

    /// The command whose answer marks a place in the stream.
    fn question(&self) -> Vec<u8> {
        match self.framing {
            Framing::Kit => kit_echo(KIT_GREETING),
            _ => ASK_VERSION.to_vec(),
        }
    }

    /// Sends ever more filler until the display answers, and says whether any was needed.
    pub(super) fn find_boundary(&mut self, patience: Duration) -> Result<(Answer, bool), Error> {
        if let Some(answer) = self.ask(&[], patience)? {
            return Ok((answer, false));
        }
        for count in BLIND_FILLS {
            self.fill(count)?;
            if let Some(answer) = self.ask(&[], ANSWER_TIMEOUT)? {
                return Ok((answer, true));
            }
        }
        Err(if self.has_protocol() {
            Error::Unresponsive
        } else {
            Error::FellSilent
        })
    }

    /// Waits for the display to come back, perhaps under one of `new_addresses`. False if it had
    /// to be helped out of a command first.
    pub(crate) fn await_restart(&mut self, new_addresses: &[u8]) -> Result<bool, Error> {
        self.line.forget_settings();
        self.line.sleep(RESTART_PAUSE);
        if let Some(old) = self.options.address {
            let deadline = self.line.now() + RESTART_TIMEOUT;
            let mut addresses = [old]
                .into_iter()
                .chain(new_addresses.iter().copied())
                .cycle();
            while let Some(address) = addresses.next().filter(|_| self.line.now() < deadline) {
                self.check_interrupt()?;
                // The old address may answer for a moment, until the power-on macro has run.
                if select(&mut self.line, self.framing, address)? {
                    self.options.address = Some(address);
                    break;
                }
            }
        }
        Ok(!self.find_boundary(RESTART_TIMEOUT)?.1)
    }

    /// Sends `commands` and a request whose answer marks their end. `None` if that never comes.
    ///
    /// Only an exchange without any fault counts. It leaves no late answer on the line, so each
    /// ACK after it belongs to the packet just sent.
    pub(super) fn ask(
        &mut self,
        commands: &[u8],
        patience: Duration,
    ) -> Result<Option<Answer>, Error> {
        for _ in 0..MOST_ATTEMPTS {
            self.prepare_for_faults()?;
            let faults = self.line.faults;
            let answer = self.ask_once(commands, patience)?;
            if self.line.faults == faults {
                return Ok(answer);
            }
            self.check_interrupt()?;
        }
        Err(Error::TooManyFaults)
    }

    fn ask_once(&mut self, commands: &[u8], patience: Duration) -> Result<Option<Answer>, Error> {
        let question = [commands, &self.question()].concat();
        self.collect()?;
        match self.deliver_all(&question)? {
            0 => self.await_mark(patience),
            _ if question.len() <= self.packet_size => Ok(None),
            missing => self.fill(missing).map(|()| None),
        }
    }

    fn await_mark(&mut self, patience: Duration) -> Result<Option<Answer>, Error> {
        let backlog = self.line.wire_time(std::mem::take(&mut self.unanswered));
        let (faults, deadline) = (self.line.faults, self.line.now() + backlog + patience);
        let (mut bytes, mut pause) = (Vec::new(), Duration::from_millis(1));
        while self.line.now() < deadline && self.line.faults == faults {
            let more = self.receive()?;
            if more.is_empty() {
                self.check_interrupt()?;
                self.line.sleep(pause);
                pause = (pause * 2).min(Duration::from_millis(100));
            }
            bytes.extend(more);
            let mark = match self.framing {
                Framing::Kit => find(&bytes, &[VIRTUAL_MARK, KIT_GREETING].concat())
                    .or_else(|| find(&bytes, KIT_GREETING)),
                _ => find_version(&bytes),
            };
            if let Some(mark) = mark {
                self.unread.extend(bytes.drain(mark.end..));
                return Ok(Some(Answer { bytes, mark }));
            }
        }
        Ok(None)
    }
}

/// What the display sent, up to and including the answer that marks the end.
pub(super) struct Answer {
    pub bytes: Vec<u8>,
    pub mark: Range<usize>,
}

impl Answer {
    pub fn before_mark(&self) -> &[u8] {
        &self.bytes[..self.mark.start]
    }
}
