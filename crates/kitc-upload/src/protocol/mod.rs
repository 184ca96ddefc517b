//! The small protocol, one packet at a time: what became of it, and the waits that keep the next
//! one safe.

mod late_answer;
mod settings;

use std::collections::VecDeque;
use std::time::Duration;

use self::settings::Settings;
use crate::channel::Channel;
use crate::packet::{ACK, DC1, DC2, NAK, Reply, Request, checksum, frame};
use crate::transport::Medium;
use crate::watchdog::Symptom;
use crate::{Error, Notice};

/// Longer than any timeout after which a display drops half a packet (2.55 s at most). A packet
/// sent sooner would complete the half one, with a right checksum once in 256 times.
pub(crate) const PACKET_TIMEOUT: Duration = Duration::from_millis(2700);
/// The wait for an answer that may well not come, beyond two round trips.
const OFFER_PATIENCE: Duration = Duration::from_millis(60);
/// After this many tries in a row, a request or a packet is taken to have no chance.
const MOST_TRIES: u8 = 3;
/// The round trip is the median of this many.
const SAMPLES: usize = 9;

/// What became of a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Delivery {
    Accepted,
    Refused,
    /// The display may have taken it or not: packets carry no numbers to tell by.
    InDoubt,
}

pub(crate) struct Protocol {
    pub channel: Channel,
    /// How long to wait for an answer, beyond the time on the wire.
    pub patience: Duration,
    /// False once the display has shown that it cannot be deselected.
    pub has_addresses: bool,
    /// Exchanges that went wrong, a full receive buffer aside.
    pub faults: u32,
    /// The last of them left no answer on its way, so the next ACK belongs to the next packet.
    pub is_in_step: bool,
    silences_in_a_row: u32,
    /// Bytes that were no answer to anything.
    pub noise: Vec<u8>,
    /// The last packet from the display, which `Request::Repeat` may bring again.
    last_reply: Reply,
    /// The most room that the receive buffer ever reported: it may never report a whole packet's.
    most_room: u8,
    /// How long the latest requests took to be acknowledged.
    round_trips: VecDeque<Duration>,
    /// The display's own settings, if it has told them.
    settings: Option<Settings>,
    /// The timeout that it has been given instead.
    timeout: Option<Duration>,
    /// Tries in a row to give it one that failed.
    failed_settings: u8,
}

impl Protocol {
    pub fn new(channel: Channel) -> Self {
        Self {
            channel,
            patience: PACKET_TIMEOUT,
            has_addresses: true,
            faults: 0,
            is_in_step: true,
            silences_in_a_row: 0,
            noise: Vec::new(),
            last_reply: Reply::default(),
            most_room: 0,
            round_trips: VecDeque::new(),
            settings: None,
            timeout: None,
            failed_settings: 0,
        }
    }

    /// The usual time from a short request to its ACK.
    pub fn round_trip(&self) -> Option<Duration> {
        let mut times = Vec::from(self.round_trips.clone());
        times.sort();
        times.get(times.len().saturating_sub(1) / 2).copied()
    }

    /// Waits `patience` for the next answer, whatever the round trips were so far.
    pub fn expect_anything(&mut self, patience: Duration) {
        self.patience = patience;
        self.round_trips.clear();
    }

    /// Sends one packet of commands and says whether it certainly arrived, and arrived once.
    ///
    /// A refused packet is sent again when there is room for it, as the datasheets say. But
    /// noise can turn an ACK into a NAK: without `trust_refusal`, room is awaited beforehand, and
    /// a NAK leaves the packet in doubt. That request also shows up a stray ACK, which could
    /// otherwise stand in for the ACK of a lost packet.
    pub fn deliver(&mut self, data: &[u8], trust_refusal: bool) -> Result<bool, Error> {
        let faults = self.faults;
        for tries in 0..=MOST_TRIES {
            if tries > 0 || !trust_refusal {
                self.await_room(data.len())?;
            }
            if self.faults != faults {
                return Ok(false);
            }
            let start = self.channel.now();
            match self.send_data(data)? {
                Delivery::Accepted => {
                    let time = self.channel.now() - start;
                    self.channel.watchdog.delivered(data.len(), time);
                    return Ok(true);
                }
                Delivery::InDoubt => return Ok(false),
                Delivery::Refused if !trust_refusal => break,
                Delivery::Refused => {}
            }
        }
        self.drain(None, Symptom::DataLost).map(|()| false)
    }

    fn send_data(&mut self, data: &[u8]) -> Result<Delivery, Error> {
        match self.exchange(&frame(DC1, data), self.time_to_drop())? {
            Some(delivery) => Ok(delivery),
            None => self.await_late_answer(),
        }
    }

    /// Sends a request once. `None` if anything went wrong; else the reply's body, if it has one.
    pub fn try_request(&mut self, request: Request) -> Result<Option<Vec<u8>>, Error> {
        match self.send_request(request)? {
            Delivery::Accepted => self.finish_request(request),
            _ => Ok(None),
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
        let delivery = self.send_request(Request::SendBuffer)?;
        if delivery == Delivery::Refused {
            return Ok(Vec::new());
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

    /// How much of the receive buffer is free, by an answer to `Request::BufferState`.
    fn room_in(&mut self, state: &[u8]) -> u8 {
        let room = state.get(1).copied().unwrap_or(0);
        self.most_room = self.most_room.max(room);
        room
    }

    /// Whether that answer shows commands that the display has not run yet.
    pub fn shows_backlog(&mut self, state: &[u8]) -> bool {
        self.room_in(state) < self.most_room
    }

    /// Waits until the receive buffer can take `length` bytes, or a request goes wrong.
    fn await_room(&mut self, length: usize) -> Result<(), Error> {
        let mut pause = Duration::from_millis(1);
        loop {
            let start = self.channel.now();
            let Some(state) = self.try_request(Request::BufferState)? else {
                return Ok(());
            };
            if usize::from(self.room_in(&state)) >= length.min(self.most_room.max(1).into()) {
                return Ok(());
            }
            self.channel.sleep(pause)?;
            self.channel.busy_since(start)?;
            pause = (pause * 2).min(Duration::from_millis(50));
        }
    }

    /// Sends a request that may well go unanswered, which is then no fault. Whatever else is
    /// heard is left in `noise`.
    pub fn offer(&mut self, request: Request) -> Result<Option<Vec<u8>>, Error> {
        let patience = self.offer_patience();
        self.noise = self.read_waiting()?;
        let start = self.channel.now();
        let first = self.send_packet(&request.packet(), patience)?;
        if first == Some(ACK) {
            self.time_round_trip(start);
            if let Some(body) = self.read_body(request, patience)? {
                self.channel.watchdog.observe(Symptom::Answered);
                return Ok(Some(body));
            }
        }
        self.noise.extend(first);
        match first {
            None => self.channel.watchdog.observe(Symptom::Silence),
            Some(NAK) => {}
            Some(_) => self.noise.extend(self.channel.read_raw(patience)?),
        }
        Ok(None)
    }

    /// Sends requests one after another, and drops the answers.
    pub fn broadcast(&mut self, requests: impl Iterator<Item = Request>) -> Result<(), Error> {
        for packet in requests.map(Request::packet) {
            self.channel.write(&packet)?;
            // One byte's pause leaves a two-wire bus free for an ACK.
            let time = self.channel.wire_time(packet.len() + 2);
            self.channel.sleep(time)?;
            self.channel.watchdog.allow(packet.len());
            self.channel.watchdog.delivered(packet.len(), time);
        }
        self.channel.read_raw(self.offer_patience()).map(drop)
    }

    fn offer_patience(&self) -> Duration {
        let measured = self.round_trip().map(|time| 2 * time + OFFER_PATIENCE);
        measured.unwrap_or(self.patience)
    }

    fn time_round_trip(&mut self, start: Duration) {
        self.round_trips.push_front(self.channel.now() - start);
        self.round_trips.truncate(SAMPLES);
    }

    /// A byte that is waiting already, a late ACK say, must not pass for the next answer.
    fn read_waiting(&mut self) -> Result<Vec<u8>, Error> {
        match self.channel.medium() {
            Medium::Bus => Ok(Vec::new()),
            _ => self.channel.read_raw(Duration::ZERO),
        }
    }

    /// Returns the first byte of the answer.
    fn send_packet(&mut self, packet: &[u8], patience: Duration) -> Result<Option<u8>, Error> {
        let sent = self.channel.now() + self.channel.wire_time(packet.len() + 1);
        self.channel.write(packet)?;
        // Some drivers return at once, and some only when the bytes have left.
        let on_the_wire = sent.saturating_sub(self.channel.now());
        self.channel.read(on_the_wire + patience)
    }

    fn send_request(&mut self, request: Request) -> Result<Delivery, Error> {
        let start = self.channel.now();
        let delivery = self.exchange(&request.packet(), self.patience)?;
        match delivery {
            Some(Delivery::Accepted) => self.time_round_trip(start),
            Some(Delivery::Refused) => {
                // The display has answered, so nothing is late.
                self.noise = self.channel.read_raw(self.time_to_drop())?;
                self.count_fault(Symptom::Noise);
            }
            Some(Delivery::InDoubt) => {}
            None => self.count_silence(),
        }
        Ok(delivery.unwrap_or(Delivery::InDoubt))
    }

    /// `None` if no answer comes.
    fn exchange(&mut self, packet: &[u8], patience: Duration) -> Result<Option<Delivery>, Error> {
        self.channel.check_progress()?;
        let mut noise = self.read_waiting()?.first().copied();
        if noise.is_none() {
            let Some(answer) = self.send_packet(packet, patience)? else {
                return Ok(None);
            };
            self.silences_in_a_row = 0;
            self.channel.watchdog.observe(Symptom::Answered);
            match answer {
                ACK => return Ok(Some(Delivery::Accepted)),
                NAK => return Ok(Some(Delivery::Refused)),
                other => noise = Some(other),
            }
        }
        self.drain(noise, Symptom::Noise)?;
        Ok(Some(Delivery::InDoubt))
    }

    fn finish_request(&mut self, request: Request) -> Result<Option<Vec<u8>>, Error> {
        let body = self.read_body(request, self.patience)?;
        if body.is_none() {
            self.drain(None, Symptom::Noise)?;
        }
        Ok(body)
    }

    /// What follows the ACK of `request`, if it is intact and answers that request.
    fn read_body(&mut self, request: Request, wait: Duration) -> Result<Option<Vec<u8>>, Error> {
        if !request.has_reply() {
            return Ok(Some(Vec::new()));
        }
        let timeout = self.channel.wire_time(2) + wait;
        let Some(start @ (DC1 | DC2)) = self.channel.read(timeout)? else {
            return Ok(None);
        };
        let mut packet = vec![start];
        while packet.len() < packet.get(1).map_or(2, |length| usize::from(*length) + 3) {
            match self.channel.read_more(timeout)? {
                Some(byte) => packet.push(byte),
                None => return Ok(None),
            }
        }
        let is_intact = packet.pop() == Some(checksum(&packet));
        let body = packet.split_off(2);
        let reply = Reply { start, body };
        if !is_intact || !request.is_answered_by(&reply) {
            return Ok(None);
        }
        if request == Request::BufferState {
            self.room_in(&reply.body);
        }
        self.last_reply = reply;
        Ok(Some(self.last_reply.body.clone()))
    }

    /// Waits until both sides have dropped whatever they were in the middle of.
    fn drain(&mut self, first: Option<u8>, symptom: Symptom) -> Result<(), Error> {
        let rest = self.channel.read_raw(self.patience)?;
        self.noise = first.into_iter().chain(rest).collect();
        self.count_fault(symptom);
        Ok(())
    }

    fn count_silence(&mut self) {
        self.silences_in_a_row += 1;
        if self.silences_in_a_row >= 2 {
            // The line is slower than it was, or the display has restarted.
            self.forget_settings();
        }
        self.count_fault(Symptom::Silence);
    }

    fn count_fault(&mut self, symptom: Symptom) {
        self.faults += 1;
        self.is_in_step = false;
        self.channel.watchdog.observe(symptom);
        self.channel.notify(Notice::Retrying);
    }
}
