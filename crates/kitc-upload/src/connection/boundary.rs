//! Knowing that the display is between two commands, and getting it back there after a fault.

use std::ops::Range;
use std::time::Duration;

use kitc_device::ESC;

use super::{ASK_VERSION, Connection, Framing, KIT_GREETING, kit_echo};
use crate::Error;
use crate::identity::{VIRTUAL_MARK, find, find_version};
use crate::packet::Request;

/// Fills up a command of which a part is missing. NUL ends a text and makes any length short, and
/// outside a command it is only a character for the terminal.
const FILLER: u8 = 0;
/// Tried in turn on a display that is inside an unknown command: together, more than any block.
const BLIND_FILLS: [usize; 4] = [512, 2048, 8192, 32768];
/// An answer that takes longer than this is a reason to ask whether the display is busy.
const PROMPT: Duration = Duration::from_millis(200);

/// How long the answer to a question is waited for.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub time: Duration,
    /// The time does not run while the display reports commands that it has yet to run.
    pub while_busy: bool,
}

impl Patience {
    pub const BRIEF: Self = Self {
        time: Duration::from_secs(2),
        while_busy: false,
    };
    pub const USUAL: Self = Self {
        while_busy: true,
        ..Self::BRIEF
    };
    /// Only the watchdog ends the wait.
    pub const UNLIMITED: Self = Self {
        time: Duration::MAX,
        while_busy: true,
    };
}

impl Connection {
    /// Gets back to a command boundary, when the display may be waiting for up to `missing` bytes.
    /// Sending the packet in doubt again instead could deliver it twice, and the data that this
    /// pushes out of its block would be run as commands.
    pub(crate) fn recover(&mut self, missing: usize) -> Result<(), Error> {
        if !self.has_protocol() {
            self.slow_down(missing);
        }
        self.fill(missing)?;
        self.find_boundary().map(drop)
    }

    /// After a packet in doubt, sends a block's remaining `data`, and then filler for the bytes
    /// that may still be `missing`. Says whether the display was between commands before the
    /// filler. `None` if that could not be done, and [`Self::recover`] is needed.
    pub(crate) fn complete(&mut self, data: &[u8], missing: usize) -> Result<Option<bool>, Error> {
        // A late NAK could have a packet of the data sent twice.
        if !self.protocol.is_in_step || !self.identity.has_command("SB") {
            return Ok(None);
        }
        let faults = self.faults();
        // The number keeps the answers apart from those of an earlier fault.
        let [first, last] = ['(', ')'].map(|side| format!("kitc{faults}{side}").into_bytes());
        self.prepare_for_faults()?;
        if !self.deliver_without_fault(&[data, &echo(&first)].concat(), faults)? {
            return Ok(None);
        }
        let mut heard = self.receive()?;
        // No answer may also mean that the display is still writing, so only the last one tells.
        if find(&heard, &first).is_none() {
            let filler = vec![FILLER; missing.saturating_sub(echo(&first).len())];
            if !self.deliver_without_fault(&[filler, echo(&last)].concat(), faults)? {
                return Ok(None);
            }
            match self.await_answer(Patience::USUAL, |bytes| find(bytes, &last))? {
                Some(answer) => heard.extend(answer.bytes),
                None => return Ok(None),
            }
        }
        Ok((self.faults() == faults).then(|| find(&heard, &first).is_some()))
    }

    /// Stops as soon as there have been more than `faults`.
    fn deliver_without_fault(&mut self, bytes: &[u8], faults: u32) -> Result<bool, Error> {
        for chunk in bytes.chunks(self.packet_size) {
            self.channel().check_interrupt()?;
            if self.faults() != faults || !self.deliver(chunk, true)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fill(&mut self, mut count: usize) -> Result<(), Error> {
        let mut is_in_doubt = true;
        while count > 0 {
            self.channel().check_interrupt()?;
            if is_in_doubt {
                self.select_again()?;
            }
            self.prepare_for_faults()?;
            let chunk = vec![FILLER; count.min(self.packet_size)];
            // Too much filler does no harm, so only what certainly arrived is counted.
            is_in_doubt = !self.deliver(&chunk, true)?;
            if !is_in_doubt {
                count -= chunk.len();
            }
        }
        Ok(())
    }

    fn prepare_for_faults(&mut self) -> Result<(), Error> {
        if self.has_protocol() && self.faults() > 0 {
            self.protocol.shorten_timeout()?;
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
        let faults = self.faults();
        self.collect()?;
        let is_answered = self.deliver(&[&self.question(), chunk].concat(), false)?
            && self.await_mark(Patience::USUAL)?.is_some();
        Ok(is_answered && self.faults() == faults)
    }

    /// The command whose answer marks a place in the stream.
    fn question(&self) -> Vec<u8> {
        match self.framing {
            Framing::Kit => kit_echo(KIT_GREETING),
            _ => ASK_VERSION.to_vec(),
        }
    }

    /// Sends ever more filler until the display answers.
    pub(super) fn find_boundary(&mut self) -> Result<Answer, Error> {
        for count in [0].into_iter().chain(BLIND_FILLS) {
            // Only an ACK shows that filler is worth its time on the wire.
            if self.has_protocol() {
                self.channel().watchdog.allow(count);
            }
            self.fill(count)?;
            if let Some(answer) = self.ask(&[], Patience::USUAL)? {
                return Ok(answer);
            }
        }
        self.channel().has_stalled = true;
        Err(match self.framing {
            Framing::Packets => Error::Unresponsive,
            _ => Error::FellSilent,
        })
    }

    /// Sends `commands` and a request whose answer marks their end. `None` if that never comes.
    ///
    /// Only an exchange without any fault counts. It leaves no late answer on the line, so each
    /// ACK after it belongs to the packet just sent.
    pub(super) fn ask(
        &mut self,
        commands: &[u8],
        patience: Patience,
    ) -> Result<Option<Answer>, Error> {
        loop {
            self.prepare_for_faults()?;
            let faults = self.faults();
            let answer = self.ask_once(commands, patience)?;
            if self.faults() == faults {
                return Ok(answer);
            }
            self.channel().check_interrupt()?;
            self.select_again()?;
        }
    }

    pub(super) fn ask_once(
        &mut self,
        commands: &[u8],
        patience: Patience,
    ) -> Result<Option<Answer>, Error> {
        let question = [commands, &self.question()].concat();
        self.collect()?;
        let is_one_packet = question.len() <= self.packet_size;
        match self.deliver_all(&question)? {
            0 => self.await_mark(patience),
            _ if is_one_packet => Ok(None),
            missing => self.fill(missing).map(|()| None),
        }
    }

    /// Waits for the answer to [`Self::question`].
    fn await_mark(&mut self, patience: Patience) -> Result<Option<Answer>, Error> {
        match self.framing {
            Framing::Kit => self.await_answer(patience, |bytes| {
                find(bytes, &[VIRTUAL_MARK, KIT_GREETING].concat())
                    .or_else(|| find(bytes, KIT_GREETING))
            }),
            _ => self.await_answer(patience, find_version),
        }
    }

    fn await_answer(
        &mut self,
        patience: Patience,
        find_mark: impl Fn(&[u8]) -> Option<Range<usize>>,
    ) -> Result<Option<Answer>, Error> {
        let (faults, mut waited) = (self.faults(), Duration::ZERO);
        let (mut bytes, mut pause) = (Vec::new(), Duration::from_millis(1));
        while waited < patience.time && self.faults() == faults {
            self.channel().check_progress()?;
            let start = self.channel().now();
            let more = self.receive()?;
            if more.is_empty() {
                self.channel().sleep(pause)?;
                pause = (pause * 2).min(Duration::from_millis(100));
            }
            bytes.extend(more);
            if let Some(mark) = find_mark(&bytes) {
                self.unread.extend(bytes.drain(mark.end..));
                return Ok(Some(Answer { bytes, mark }));
            }
            if patience.while_busy && waited > PROMPT && self.is_busy()? {
                self.channel().busy_since(start)?;
            } else {
                waited += self.channel().now() - start;
            }
        }
        Ok(None)
    }

    fn is_busy(&mut self) -> Result<bool, Error> {
        if !self.has_protocol() {
            return Ok(false);
        }
        let state = self.protocol.try_request(Request::BufferState)?;
        Ok(state.is_some_and(|state| self.protocol.shows_backlog(&state)))
    }
}

/// `#SB`, which makes an eDIP send `text` back (documented).
fn echo(text: &[u8]) -> Vec<u8> {
    [&[ESC, b'S', b'B', text.len() as u8], text].concat()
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
