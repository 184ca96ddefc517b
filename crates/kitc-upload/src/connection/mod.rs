//! A display that has answered: commands go in, and responses come out.

mod boundary;

use std::time::Duration;

use kitc_device::{EDIP240, ESC, Family, Firmware};

use crate::Error;
use crate::connect::{ConnectOptions, deselect, search};
use crate::identity::{Identity, VIRTUAL_MARK, body};
use crate::line::{Line, PACKET_TIMEOUT};
use crate::packet::Request;
use crate::transport::{Medium, Transport};

pub(crate) const ASK_VERSION: &[u8] = b"\x1bSV";
/// A real KIT sends this back as it is; the virtual one puts its mark in front.
pub(crate) const KIT_GREETING: &[u8] = b"kitc?";

/// No receive buffer is known to be smaller, and no packet.
const SMALLEST_PACKET: usize = 64;
/// Without packets or handshake nothing tells of a full buffer, so each chunk gets this long.
const PLAIN_PAUSE: Duration = Duration::from_millis(8);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);
/// The display may read all its memory to compute the CRC.
const STATUS_TIMEOUT: Duration = Duration::from_secs(30);
const MOST_ATTEMPTS: usize = 40;
/// Responses that nobody polls are kept up to this size.
const MOST_UNREAD: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    /// The small protocol.
    Packets,
    /// An eDIP or PLUG with the protocol switched off.
    Plain,
    /// The KIT's plain stream, with RTS/CTS.
    Kit,
}

pub(crate) fn kit_echo(text: &[u8]) -> Vec<u8> {
    [&[ESC, b'S', text.len() as u8], text].concat()
}

pub struct Connection {
    line: Line,
    options: ConnectOptions,
    framing: Framing,
    baud: Option<u32>,
    packet_size: usize,
    identity: Identity,
    /// What the display sent of its own accord, until it is polled.
    unread: Vec<u8>,
    /// Plain bytes written since the last answer, which may all be on their way still.
    unanswered: usize,
}

impl Connection {
    /// Finds the display and asks what it is and holds. Nothing is written to its memory, except
    /// that a block which an interrupted upload left open is filled up.
    pub fn open(transport: Box<dyn Transport>, options: ConnectOptions) -> Result<Self, Error> {
        let mut line = Line::new(transport);
        let (framing, baud) = search(&mut line, &options)?;
        line.start_afresh(PACKET_TIMEOUT);
        let mut connection = Self {
            line,
            options,
            framing,
            baud,
            packet_size: SMALLEST_PACKET,
            identity: Identity::default(),
            unread: Vec::new(),
            unanswered: 0,
        };
        connection.identify()?;
        Ok(connection)
    }

    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// The rate at which the display answered, on a serial port.
    pub fn baud(&self) -> Option<u32> {
        self.baud
    }

    /// False for the KIT, and for a display with the small protocol switched off.
    pub fn has_protocol(&self) -> bool {
        self.framing == Framing::Packets
    }

    /// Sends whole commands. After a lost packet they are all sent again, so they may run twice:
    /// send few at a time.
    pub fn send(&mut self, commands: &[u8]) -> Result<(), Error> {
        for _ in 0..MOST_ATTEMPTS {
            self.check_interrupt()?;
            let undelivered = self.deliver_all(commands)?;
            if undelivered == 0 {
                return Ok(());
            }
            self.recover(undelivered)?;
        }
        Err(Error::TooManyFaults)
    }

    /// What the display has sent since the last call: touch codes and other responses. A
    /// response may be cut between two calls.
    pub fn poll(&mut self) -> Result<Vec<u8>, Error> {
        self.check_interrupt()?;
        self.collect()?;
        Ok(std::mem::take(&mut self.unread))
    }

    /// Sends a few commands that do no harm twice, and returns what they made the display send.
    pub fn query(&mut self, commands: &[u8]) -> Result<Vec<u8>, Error> {
        let answer = self.ask(commands, STATUS_TIMEOUT)?;
        answer
            .map(|answer| answer.before_mark().to_vec())
            .ok_or(Error::Unresponsive)
    }

    /// Waits on the transport's clock.
    pub fn sleep(&mut self, time: Duration) {
        self.line.sleep(time);
    }

    fn identify(&mut self) -> Result<(), Error> {
        let mut answer = self.ask(&[], ANSWER_TIMEOUT)?;
        let expects_plug = self
            .options
            .device
            .is_some_and(|device| device.family == Family::Plug);
        if answer.is_none() && expects_plug && self.has_protocol() {
            self.line.request(Request::Break)?;
            answer = self.ask(&[], ANSWER_TIMEOUT)?;
            if answer.is_none() {
                self.line.request(Request::RestartWithoutMacro)?;
                self.await_restart(&[])?;
            }
        }
        let answer = match answer {
            Some(answer) => answer,
            None => self.find_boundary(ANSWER_TIMEOUT)?.0,
        };
        self.identity = match self.framing {
            Framing::Kit => Identity::of_kit(answer.bytes[answer.mark].starts_with(VIRTUAL_MARK)),
            _ => Identity::from_version(body(&answer.bytes, answer.mark)),
        };
        self.agree_packet_size()?;
        self.refresh_status()
    }

    fn agree_packet_size(&mut self) -> Result<(), Error> {
        let Identity {
            device, firmware, ..
        } = self.identity;
        // The eDIP240 learnt the request with V1.5.
        let can_tell = device != Some(&EDIP240) || firmware >= Some(Firmware::new(1, 5));
        if self.has_protocol() {
            let told = if can_tell {
                self.line.read_settings()?
            } else {
                None
            };
            let sizes = [device.and_then(|device| device.packet_size), told];
            let least = sizes.into_iter().flatten().map(usize::from).min();
            self.packet_size = least.unwrap_or(0).max(SMALLEST_PACKET);
        }
        Ok(())
    }

    /// Asks again what the memory holds.
    pub(crate) fn refresh_status(&mut self) -> Result<(), Error> {
        if !self.identity.has_command("SI") {
            return Ok(());
        }
        let has_title = self.identity.device.is_some() && self.identity.has_command("SJ");
        let question: &[u8] = if has_title {
            b"\x1bSI\x1bSJ"
        } else {
            b"\x1bSI"
        };
        // The first try may meet the late answer to an earlier question.
        for _ in 0..3 {
            let answers = self.query(question)?;
            if self.identity.read_status(&answers) {
                break;
            }
        }
        Ok(())
    }

    pub(crate) fn packet_size(&self) -> usize {
        self.packet_size
    }

    pub(crate) fn faults(&self) -> u32 {
        self.line.faults
    }

    pub(crate) fn check_interrupt(&self) -> Result<(), Error> {
        self.options.check_interrupt()
    }

    /// Sends at most a packet's worth. False if it may be missing: see [`Line::deliver`].
    pub(crate) fn deliver(&mut self, chunk: &[u8], trust_refusal: bool) -> Result<bool, Error> {
        if self.has_protocol() {
            return self.line.deliver(chunk, trust_refusal);
        }
        self.line.write(chunk)?;
        if self.framing == Framing::Plain {
            self.line
                .sleep(self.line.wire_time(chunk.len()) + PLAIN_PAUSE);
        } else {
            self.unanswered += chunk.len();
        }
        Ok(true)
    }

    /// Returns how many bytes, from the first packet in doubt on, the display may lack.
    fn deliver_all(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        let mut rest = bytes.len();
        for chunk in bytes.chunks(self.packet_size) {
            if !self.deliver(chunk, true)? {
                break;
            }
            rest -= chunk.len();
        }
        Ok(rest)
    }

    /// On a PLUG, stops its macros and shuts out its other interfaces, as its datasheet advises
    /// for an update.
    pub(crate) fn claim(&mut self) -> Result<(), Error> {
        if self.is_plug() {
            self.line.request(Request::Exclusive(true))?;
            self.line.request(Request::Break)?;
        }
        Ok(())
    }

    fn is_plug(&self) -> bool {
        let family = self.identity.device.map(|device| device.family);
        self.has_protocol() && family == Some(Family::Plug)
    }

    fn receive(&mut self) -> Result<Vec<u8>, Error> {
        match self.framing {
            Framing::Packets => self.line.fetch(),
            _ => self.line.read_raw(Duration::ZERO),
        }
    }

    /// Empties the display's send buffer, unless a macro fills it as fast.
    fn collect(&mut self) -> Result<(), Error> {
        for _ in 0..32 {
            let bytes = self.receive()?;
            if bytes.is_empty() {
                break;
            }
            if self.unread.len() < MOST_UNREAD {
                self.unread.extend(bytes);
            }
        }
        Ok(())
    }

    /// Leaves display and bus as after power-on.
    fn release(&mut self) -> Result<(), Error> {
        self.line.restore_timeout()?;
        if self.is_plug() {
            self.line.try_request(Request::Exclusive(false))?;
        }
        deselect(&mut self.line, self.framing, self.options.address)?;
        // With the handshake on, closing the port drops what it has not sent.
        if self.framing == Framing::Kit && self.line.medium() == Medium::Serial {
            self.is_at_boundary()?;
        }
        Ok(())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // Whatever ended the connection has been reported; this is only courtesy.
        let _ = self.release();
    }
}
