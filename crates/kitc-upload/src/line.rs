//! One packet at a time: what became of it, and the waits that keep the next one safe.

use std::time::Duration;

use crate::Error;
use crate::packet::{ACK, DC1, DC2, NAK, Reply, Request, checksum, frame};
use crate::transport::{Medium, Transport};

/// Longer than any timeout after which a display drops half a packet (2.55 s at most). A packet
/// sent sooner would complete the half one, with a right checksum once in 256 times.
pub(crate) const PACKET_TIMEOUT: Duration = Duration::from_millis(2700);
/// The timeout that a display is given once packets get lost, and our wait to go with it.
const SHORT_TIMEOUT_CS: u8 = 30;
const SHORT_PACKET_TIMEOUT: Duration = Duration::from_millis(450);
const OFFER_TIMEOUT: Duration = Duration::from_millis(450);
/// After this many, the display is taken not to know the request.
const MOST_FAILED_SETTINGS: u8 = 5;
/// A display counts as gone after this many packets in a row without an answer.
const MOST_SILENCES: u32 = 10;
/// And a line as useless after this many without a proper one.
const MOST_FAULTS_IN_A_ROW: u32 = 40;
/// Longer than the longest `ESC X`.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);
/// One byte at 1,200 baud.
const SLOWEST_BYTE: Duration = Duration::from_micros(8334);

/// What became of a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Delivery {
    Accepted,
    Refused,
    /// The display may have taken it or not: packets carry no numbers to tell by.
    InDoubt,
}

/// What the request `P` reports and `D` sets.
#[derive(Clone, Copy, Debug)]
struct Settings {
    packet_size: u8,
    timeout_cs: u8,
}

pub(crate) struct Line {
    transport: Box<dyn Transport>,
    /// The time of one byte on the wire, known from the baud rate or else measured.
    byte_time: Duration,
    /// How long to wait for an answer, beyond the time on the wire.
    pub patience: Duration,
    /// Exchanges that went wrong, a full receive buffer aside.
    pub faults: u32,
    faults_in_a_row: u32,
    silences_in_a_row: u32,
    /// Bytes that were no answer to anything.
    pub noise: Vec<u8>,
    /// The last packet from the display, which `Request::Repeat` may bring again.
    last_reply: Reply,
    /// The most room that the receive buffer ever reported: it may never report a whole packet's.
    most_room: u8,
    /// The display's own settings, and whether it has our short timeout instead.
    settings: Settings,
    shortened: bool,
    /// Tries in a row to shorten it that failed.
    failed_settings: u8,
}

impl Line {
    pub fn new(transport: Box<dyn Transport>) -> Self {
        Self {
            transport,
            byte_time: Duration::from_micros(200),
            patience: PACKET_TIMEOUT,
            faults: 0,
            faults_in_a_row: 0,
            silences_in_a_row: 0,
            noise: Vec::new(),
            last_reply: Reply::default(),
            most_room: 0,
            settings: Settings {
                packet_size: 64,
                timeout_cs: 200,
            },
            shortened: false,
            failed_settings: 0,
        }
    }

    pub fn medium(&self) -> Medium {
        self.transport.medium()
    }

    pub fn now(&mut self) -> Duration {
        self.transport.clock().now()
    }

    pub fn sleep(&mut self, time: Duration) {
        self.transport.clock().sleep(time);
    }

    pub fn set_baud(&mut self, baud: u32) -> Result<(), Error> {
        self.byte_time = Duration::from_secs(10) / baud.max(1);
        let set = self.transport.set_baud(baud);
        set.map_err(|source| Error::RateRefused { baud, source })
    }

    pub fn set_handshake(&mut self, on: bool) -> Result<(), Error> {
        Ok(self.transport.set_handshake(on)?)
    }

    /// Allows for a line that an exchange of about ten bytes shows to be slower than assumed.
    pub fn set_round_trip(&mut self, time: Duration) {
        self.byte_time = self.byte_time.max(time / 10).min(SLOWEST_BYTE);
    }

    pub fn wire_time(&self, bytes: usize) -> Duration {
        self.byte_time * u32::try_from(bytes).unwrap_or(u32::MAX)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        Ok(self.transport.write(bytes)?)
    }

    /// The bytes that begin to arrive within `wait`, up to the first gap of that length.
    pub fn read_raw(&mut self, wait: Duration) -> Result<Vec<u8>, Error> {
        let deadline = self.now() + wait * 4 + self.wire_time(600);
        let mut bytes = Vec::new();
        while let Some(byte) = self.transport.read(wait)? {
            bytes.push(byte);
            if self.now() > deadline {
                break;
            }
        }
        Ok(bytes)
    }

    /// Clears the record of what went wrong, which until now was only the search for a display.
    pub fn start_afresh(&mut self, patience: Duration) {
        self.patience = patience;
        self.noise.clear();
        self.faults = 0;
        self.faults_in_a_row = 0;
        self.silences_in_a_row = 0;
    }

    /// Sends one packet of commands and says whether it certainly arrived, and arrived once.
    ///
    /// A refused packet is sent again when there is room for it, as the datasheets say. But
    /// noise can turn an ACK into a NAK: without `trust_refusal`, room is awaited beforehand, and
    /// a NAK leaves the packet in doubt. That request also shows up a stray ACK, which could
    /// otherwise stand in for the ACK of a lost packet.
    pub fn deliver(&mut self, data: &[u8], trust_refusal: bool) -> Result<bool, Error> {
        let (faults, deadline) = (self.faults, self.now() + BUSY_TIMEOUT);
        let mut needs_room = !trust_refusal;
        loop {
            if needs_room {
                self.await_room(data.len(), deadline)?;
            }
            if self.faults != faults {
                return Ok(false);
            }
            match self.exchange(&frame(DC1, data))? {
                Delivery::Accepted => {
                    self.faults_in_a_row = 0;
                    return Ok(true);
                }
                Delivery::InDoubt => return Ok(false),
                Delivery::Refused if !trust_refusal => return self.fault(None).map(|()| false),
                Delivery::Refused if self.now() > deadline => return Err(Error::TooManyFaults),
                Delivery::Refused => needs_room = true,
            }
        }
    }

    /// Sends a request once. `None` if anything went wrong; else the reply's body, if it has one.
    pub fn try_request(&mut self, request: Request) -> Result<Option<Vec<u8>>, Error> {
        match self.exchange(&request.packet())? {
            Delivery::Accepted => self.finish_request(request),
            Delivery::Refused => self.fault(None).map(|()| None),
            Delivery::InDoubt => Ok(None),
        }
    }

    /// Sends a request that does no harm twice until it is answered.
    pub fn request(&mut self, request: Request) -> Result<Vec<u8>, Error> {
        loop {
            if let Some(body) = self.try_request(request)? {
                return Ok(body);
            }
        }
    }

    /// Takes one packet's worth from the send buffer. The display forgets what it sends, so a
    /// damaged or missing reply is asked for again.
    pub fn fetch(&mut self) -> Result<Vec<u8>, Error> {
        let before = self.last_reply.clone();
        let delivery = self.exchange(&Request::SendBuffer.packet())?;
        if delivery == Delivery::Refused {
            return self.fault(None).map(|()| Vec::new());
        }
        let heard = delivery == Delivery::Accepted;
        if heard && let Some(body) = self.finish_request(Request::SendBuffer)? {
            return Ok(body);
        }
        for _ in 0..2 {
            if let Some(body) = self.try_request(Request::Repeat)? {
                // If the first request never arrived, this is what we had already.
                let is_new = heard || self.last_reply != before;
                return Ok(if is_new { body } else { Vec::new() });
            }
        }
        Ok(Vec::new())
    }

    /// Asks once how much room the receive buffer has.
    pub fn room(&mut self) -> Result<Option<u8>, Error> {
        let state = self.try_request(Request::BufferState)?;
        let room = state.and_then(|state| state.get(1).copied());
        self.most_room = self.most_room.max(room.unwrap_or(0));
        Ok(room)
    }

    /// Waits until the receive buffer can take `length` bytes.
    fn await_room(&mut self, length: usize, deadline: Duration) -> Result<(), Error> {
        let mut pause = Duration::from_millis(1);
        loop {
            let room = self.room()?;
            let needed = length.min(self.most_room.max(1).into());
            if room.is_some_and(|room| usize::from(room) >= needed) {
                return Ok(());
            }
            if self.now() > deadline {
                return Err(Error::Busy);
            }
            self.sleep(pause);
            pause = (pause * 2).min(Duration::from_millis(50));
        }
    }

    /// The most data that the display takes in one packet, if it says.
    pub fn read_settings(&mut self) -> Result<Option<u8>, Error> {
        let reply = self.try_request(Request::Settings)?;
        let Some(&[most, packet_size, timeout_cs]) = reply.as_deref() else {
            return Ok(None);
        };
        self.settings = Settings {
            packet_size,
            timeout_cs,
        };
        Ok(Some(most))
    }

    /// Makes the display drop half a packet sooner, since each loss costs that wait.
    pub fn shorten_timeout(&mut self) -> Result<(), Error> {
        // Whether the timeout runs per byte or per packet is not documented.
        let packet_time = self.wire_time(258);
        let packet_cs = u8::try_from(packet_time.as_millis() / 10).unwrap_or(u8::MAX);
        if !self.shortened && self.failed_settings < MOST_FAILED_SETTINGS {
            let request = self.configure(SHORT_TIMEOUT_CS.saturating_add(packet_cs));
            self.shortened = self.try_request(request)?.is_some();
            self.failed_settings = if self.shortened {
                0
            } else {
                self.failed_settings + 1
            };
        }
        if self.shortened {
            self.patience = SHORT_PACKET_TIMEOUT + packet_time;
        }
        Ok(())
    }

    pub fn restore_timeout(&mut self) -> Result<(), Error> {
        if self.shortened {
            self.forget_settings();
            self.try_request(self.configure(self.settings.timeout_cs))?;
        }
        Ok(())
    }

    fn configure(&self, timeout_cs: u8) -> Request {
        Request::Configure {
            packet_size: self.settings.packet_size,
            timeout_cs,
        }
    }

    /// A restart brings back the display's defaults.
    pub fn forget_settings(&mut self) {
        self.shortened = false;
        self.patience = PACKET_TIMEOUT;
    }

    /// Sends a request that may well go unanswered, which is then no fault.
    pub fn offer(&mut self, request: Request) -> Result<bool, Error> {
        self.write(&request.packet())?;
        let timeout = self.wire_time(8) + self.patience.min(OFFER_TIMEOUT);
        match self.transport.read(timeout)? {
            Some(ACK) => return Ok(true),
            Some(other) => self.noise = [vec![other], self.read_raw(timeout)?].concat(),
            None => {}
        }
        Ok(false)
    }

    fn exchange(&mut self, packet: &[u8]) -> Result<Delivery, Error> {
        // A byte that is waiting already, a late ACK say, must not pass for this packet's answer.
        if self.medium() != Medium::Bus
            && let Some(stray) = self.transport.read(Duration::ZERO)?
        {
            return self.fault(Some(stray)).map(|()| Delivery::InDoubt);
        }
        self.write(packet)?;
        let timeout = self.wire_time(packet.len() + 1) + self.patience;
        let Some(answer) = self.transport.read(timeout)? else {
            self.silences_in_a_row += 1;
            if self.silences_in_a_row >= 2 {
                // The line is slower than it was, or the display has restarted.
                self.forget_settings();
            }
            return self.count_fault().map(|()| Delivery::InDoubt);
        };
        self.silences_in_a_row = 0;
        match answer {
            ACK => Ok(Delivery::Accepted),
            NAK => Ok(Delivery::Refused),
            other => self.fault(Some(other)).map(|()| Delivery::InDoubt),
        }
    }

    fn finish_request(&mut self, request: Request) -> Result<Option<Vec<u8>>, Error> {
        let mut body = Vec::new();
        if request.has_reply() {
            match self.read_reply()? {
                Some(reply) if request.is_answered_by(&reply) => {
                    body.clone_from(&reply.body);
                    self.last_reply = reply;
                }
                _ => return self.fault(None).map(|()| None),
            }
        }
        self.faults_in_a_row = 0;
        Ok(Some(body))
    }

    fn read_reply(&mut self) -> Result<Option<Reply>, Error> {
        let timeout = self.wire_time(2) + self.patience;
        let Some(start @ (DC1 | DC2)) = self.transport.read(timeout)? else {
            return Ok(None);
        };
        let mut packet = vec![start];
        while packet.len() < packet.get(1).map_or(2, |length| usize::from(*length) + 3) {
            match self.transport.read_more(timeout)? {
                Some(byte) => packet.push(byte),
                None => return Ok(None),
            }
        }
        let sum = packet.pop();
        Ok((sum == Some(checksum(&packet))).then(|| Reply {
            start,
            body: packet.split_off(2),
        }))
    }

    /// Waits until both sides have dropped whatever they were in the middle of.
    fn fault(&mut self, noise: Option<u8>) -> Result<(), Error> {
        let rest = self.read_raw(self.patience)?;
        self.noise = noise.into_iter().chain(rest).collect();
        self.count_fault()
    }

    fn count_fault(&mut self) -> Result<(), Error> {
        self.faults += 1;
        self.faults_in_a_row += 1;
        if self.silences_in_a_row >= MOST_SILENCES {
            Err(Error::FellSilent)
        } else if self.faults_in_a_row >= MOST_FAULTS_IN_A_ROW {
            Err(Error::TooManyFaults)
        } else {
            Ok(())
        }
    }
}
