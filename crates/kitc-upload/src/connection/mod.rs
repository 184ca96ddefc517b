//! A display that has answered: commands go in, and responses come out.

mod boundary;
mod restart;

use std::time::Duration;

use kitc_device::{EDIP240, ESC, Family, Firmware};

use self::boundary::Patience;
pub use self::restart::Restart;
use crate::address::Address;
use crate::channel::Channel;
use crate::connect::{ConnectOptions, restore_selection, search};
use crate::identity::{Identity, VIRTUAL_MARK, body};
use crate::packet::Request;
use crate::protocol::Protocol;
use crate::transport::{Medium, Transport};
use crate::{Error, Notice};

pub(crate) const ASK_VERSION: &[u8] = b"\x1bSV";
/// A real KIT sends this back as it is; the virtual one puts its mark in front.
pub(crate) const KIT_GREETING: &[u8] = b"kitc?";

/// Every display with the small protocol takes packets of this size (documented).
const USUAL_PACKET: usize = 64;
/// The least that still holds a question and a block's header.
const SMALLEST_PACKET: usize = 32;
/// After this many losses in a row, the packet's length is taken to be the cause.
const MOST_LOSSES: u8 = 3;
/// The KIT's receive buffer (documented).
const KIT_BUFFER: usize = 16;
/// In a plain stream nothing tells of a full buffer, since serial servers and some adapters
/// ignore CTS. So each chunk is followed by this pause, which doubles whenever bytes get lost.
const FIRST_PAUSE: Duration = Duration::from_millis(8);
const LONGEST_PAUSE: Duration = Duration::from_millis(256);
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
    protocol: Protocol,
    framing: Framing,
    baud: Option<u32>,
    address: Option<Address>,
    identity: Identity,
    packet_size: usize,
    /// The shortest of the packets that were lost in a row, and their number.
    losses: Option<(usize, u8)>,
    pause: Duration,
    /// What the display sent of its own accord, until it is polled.
    unread: Vec<u8>,
    /// The end of an upload file for this display, which restarts it.
    pub(crate) closing: Option<Vec<u8>>,
    /// An upload has begun and not ended, so the display may be inside a block.
    pub(crate) is_uploading: bool,
}

impl Connection {
    /// Finds the display and asks what it is and holds. Nothing is written to its memory, except
    /// that a block which an interrupted upload left open is filled up.
    pub fn open(transport: Box<dyn Transport>, options: ConnectOptions) -> Result<Self, Error> {
        let mut protocol = Protocol::new(Channel::new(transport, options.clone()));
        let (framing, baud) = search(&mut protocol, &options)?;
        protocol.forget_settings();
        let mut connection = Self {
            protocol,
            framing,
            baud,
            address: options.address,
            identity: Identity::default(),
            packet_size: USUAL_PACKET,
            losses: None,
            pause: FIRST_PAUSE,
            unread: Vec::new(),
            closing: None,
            is_uploading: false,
        };
        connection.identify(options.expects(Family::Plug))?;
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

    /// How many exchanges went wrong and were made up for.
    pub fn faults(&self) -> u32 {
        self.protocol.faults
    }

    /// Sends whole commands. After a lost packet they are all sent again, so they may run twice:
    /// send few at a time.
    pub fn send(&mut self, commands: &[u8]) -> Result<(), Error> {
        self.progress(commands.len());
        loop {
            self.channel().check_interrupt()?;
            match self.deliver_all(commands)? {
                0 => break,
                undelivered => self.recover(undelivered)?,
            }
        }
        self.progress(0);
        Ok(())
    }

    /// What the display has sent since the last call: touch codes and other responses. A
    /// response may be cut between two calls.
    pub fn poll(&mut self) -> Result<Vec<u8>, Error> {
        self.channel().check_interrupt()?;
        let faults = self.faults();
        self.collect()?;
        if self.faults() == faults {
            self.progress(0);
        }
        Ok(std::mem::take(&mut self.unread))
    }

    /// Sends a few commands that do no harm twice, and returns what they made the display send.
    pub fn query(&mut self, commands: &[u8]) -> Result<Vec<u8>, Error> {
        self.progress(commands.len());
        let answer = self.ask(commands, Patience::UNLIMITED)?;
        self.progress(0);
        Ok(answer.ok_or(Error::Unresponsive)?.before_mark().to_vec())
    }

    fn identify(&mut self, expects_plug: bool) -> Result<(), Error> {
        self.progress(0);
        let mut answer = None;
        if expects_plug && self.has_protocol() {
            answer = self.interrupt_plug()?;
        }
        let answer = match answer {
            Some(answer) => answer,
            None => self.find_boundary()?,
        };
        self.identity = match self.framing {
            Framing::Kit => Identity::of_kit(answer.bytes[answer.mark].starts_with(VIRTUAL_MARK)),
            _ => Identity::from_version(body(&answer.bytes, answer.mark)),
        };
        self.progress(0);
        self.agree_packet_size()?;
        self.refresh_status()
    }

    /// A PLUG need not be waited for, since requests can end its macros.
    fn interrupt_plug(&mut self) -> Result<Option<boundary::Answer>, Error> {
        let mut answer = self.ask(&[], Patience::BRIEF)?;
        if answer.is_none() {
            self.protocol.request(Request::Break)?;
            answer = self.ask(&[], Patience::BRIEF)?;
        }
        if answer.is_none() {
            self.progress(0);
            match self.protocol.request(Request::RestartWithoutMacro) {
                Ok(_) | Err(Error::Unplugged(_)) => self.await_restart(&[], true)?,
                Err(error) => return Err(error),
            };
        }
        Ok(answer)
    }

    fn agree_packet_size(&mut self) -> Result<(), Error> {
        let Identity {
            device, firmware, ..
        } = self.identity;
        // The eDIP240 learnt the request with V1.5.
        let can_tell = device != Some(&EDIP240) || firmware >= Some(Firmware::new(1, 5));
        if self.has_protocol() {
            let told = if can_tell {
                self.protocol.read_settings()?
            } else {
                None
            };
            let sizes = [device.and_then(|device| device.packet_size), told];
            let least = sizes.into_iter().flatten().map(usize::from).min();
            self.packet_size = least.unwrap_or(USUAL_PACKET).max(SMALLEST_PACKET);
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

    pub(crate) fn channel(&mut self) -> &mut Channel {
        &mut self.protocol.channel
    }

    pub(crate) fn packet_size(&self) -> usize {
        self.packet_size
    }

    /// The work has got further. Its next step has `bytes`, which a fault may make it fill up and
    /// send again.
    pub(crate) fn progress(&mut self, bytes: usize) {
        self.channel().watchdog.progress(4 * bytes);
    }

    /// Sends at most a packet's worth. False if it may be missing: see [`Protocol::deliver`].
    pub(crate) fn deliver(&mut self, chunk: &[u8], trust_refusal: bool) -> Result<bool, Error> {
        if !self.has_protocol() {
            return self.stream(chunk).map(|()| true);
        }
        let has_arrived = self.protocol.deliver(chunk, trust_refusal)?;
        self.losses = match self.losses {
            Some((length, _)) if has_arrived && chunk.len() >= length => None,
            losses if has_arrived || chunk.len() <= SMALLEST_PACKET => losses,
            Some((length, count)) => Some((length.min(chunk.len()), count + 1)),
            None => Some((chunk.len(), 1)),
        };
        if let Some((length, MOST_LOSSES)) = self.losses {
            self.losses = None;
            self.packet_size = length.div_ceil(2).max(SMALLEST_PACKET);
            let notice = Notice::SmallerPackets(self.packet_size);
            self.channel().notify(notice);
        }
        Ok(has_arrived)
    }

    fn stream(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let size = match self.framing {
            Framing::Kit => KIT_BUFFER,
            _ => USUAL_PACKET,
        };
        let channel = &mut self.protocol.channel;
        for chunk in bytes.chunks(size) {
            channel.check_progress()?;
            let start = channel.now();
            channel.write(chunk)?;
            channel.sleep(channel.wire_time(chunk.len()) + self.pause)?;
            let time = channel.now() - start;
            channel.watchdog.delivered(chunk.len(), time);
        }
        Ok(())
    }

    /// Gives a display that has lost bytes of a plain stream more time for each chunk.
    fn slow_down(&mut self, missing: usize) {
        self.protocol.faults += 1;
        self.channel().notify(Notice::Retrying);
        if self.pause < LONGEST_PAUSE {
            self.pause *= 2;
            self.progress(missing);
        }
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

    /// Readies the display for an upload. A PLUG's macros are stopped and its other interfaces
    /// shut out, as its datasheet advises.
    pub(crate) fn begin_upload(&mut self) -> Result<(), Error> {
        self.progress(0);
        if self.is_plug() {
            self.protocol.request(Request::Exclusive(true))?;
            self.protocol.request(Request::Break)?;
        }
        if self.has_protocol() {
            self.protocol.shorten_timeout()?;
        }
        self.is_uploading = true;
        Ok(())
    }

    /// Tells the user if a USB adapter's latency timer will slow an upload of `bytes` down.
    pub(crate) fn check_latency(&mut self, bytes: usize) {
        const LOWEST_LATENCY: Duration = Duration::from_millis(1);
        const WORTH_A_NOTICE: Duration = Duration::from_secs(1);
        let channel = &self.protocol.channel;
        let is_slow = |time: &Duration| *time > channel.wire_time(8) + 4 * LOWEST_LATENCY;
        let is_adapter = self.has_protocol() && channel.medium() == Medium::Serial;
        let Some(latency) = self.protocol.round_trip().filter(is_slow) else {
            return;
        };
        // The adapter passes an answer on when its timer next runs out.
        let packet = channel.wire_time(self.packet_size + 4);
        let delayed = latency.mul_f64(packet.div_duration_f64(latency).ceil());
        let packets = u32::try_from(bytes / self.packet_size).unwrap_or(u32::MAX);
        let loss = delayed.saturating_sub(packet + LOWEST_LATENCY / 2) * packets;
        if is_adapter && loss >= WORTH_A_NOTICE {
            channel.notify(Notice::SlowAdapter { latency, loss });
        }
    }

    fn is_plug(&self) -> bool {
        let family = self.identity.device.map(|device| device.family);
        self.has_protocol() && family == Some(Family::Plug)
    }

    fn receive(&mut self) -> Result<Vec<u8>, Error> {
        match self.framing {
            Framing::Packets => self.protocol.fetch(),
            _ => self.channel().read_raw(Duration::ZERO),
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

    /// Undoes the protocol's settings and the selection.
    fn release(&mut self) -> Result<(), Error> {
        self.channel().begin_clean_up();
        self.protocol.restore_timeout()?;
        if self.is_plug() && self.is_uploading {
            self.protocol.offer(Request::Exclusive(false))?;
        }
        restore_selection(&mut self.protocol, self.framing, self.address)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // Whatever ended the connection has been reported; this is only courtesy.
        let _ = self.release();
    }
}
