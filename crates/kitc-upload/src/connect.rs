//! Finding a display: at which baud rate it answers, and whether in packets.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use kitc_device::{Device, Family};

use crate::address::{self, Address, kit_selection};
use crate::connection::{ASK_VERSION, Framing, KIT_GREETING, kit_echo};
use crate::identity::{find, find_version};
use crate::packet::Request;
use crate::protocol::{PACKET_TIMEOUT, Protocol};
use crate::transport::Medium;
use crate::{DEFAULT_TIMEOUT, Error, Notice};

const ALL_RATES: &[u32] = &[
    1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200, 230_400,
];
const GLANCE: Duration = Duration::from_millis(120);

#[derive(Clone)]
pub struct ConnectOptions {
    /// The display that is expected. Whichever answers is connected to.
    pub device: Option<&'static Device>,
    /// The rate to try first; by default, that of a new display.
    pub baud: Option<u32>,
    /// A display that answers at another rate is an error.
    pub fixed_baud: bool,
    /// The display to select on RS-485; by default, the one that listens after power-on.
    pub address: Option<Address>,
    /// Work ends with an error after this long without progress.
    pub timeout: Duration,
    /// Once set, work ends with [`Error::Interrupted`] within a second.
    pub interrupt: Arc<AtomicBool>,
    pub listener: Arc<dyn Fn(Notice) + Send + Sync>,
}

impl Default for ConnectOptions {
    fn default() -> Self {
        Self {
            device: None,
            baud: None,
            fixed_baud: false,
            address: None,
            timeout: DEFAULT_TIMEOUT,
            interrupt: Arc::default(),
            listener: Arc::new(|_| {}),
        }
    }
}

impl ConnectOptions {
    pub(crate) fn expects(&self, family: Family) -> bool {
        self.device.is_some_and(|device| device.family == family)
    }
}

/// Leaves the bus as after power-on, so that the next host reaches whom it expects.
pub(crate) fn restore_selection(
    protocol: &mut Protocol,
    framing: Framing,
    address: Option<Address>,
) -> Result<(), Error> {
    match (framing, address) {
        (Framing::Packets, Some(address)) if address != Address::DEFAULT => {
            address::restore(protocol, address)
        }
        (Framing::Kit, Some(_)) => {
            let (selection, channel) = (kit_selection(Address::ALL_KITS), &mut protocol.channel);
            channel.write(&selection)?;
            // Closing the port would drop what it has not sent.
            channel.sleep(channel.wire_time(2 * selection.len()))
        }
        _ => Ok(()),
    }
}

/// How the display talks and, on a serial port, at which rate. The line stays at that rate: the
/// vendor's switch to a faster one is not documented.
pub(crate) fn search(
    protocol: &mut Protocol,
    options: &ConnectOptions,
) -> Result<(Framing, Option<u32>), Error> {
    let medium = protocol.channel.medium();
    let usual = if options.expects(Family::Kit) {
        9600
    } else {
        115_200
    };
    let first = options.baud.unwrap_or(usual);
    let documented = options.device.map_or(ALL_RATES, |device| device.baud_rates);
    let mut others: Vec<u32> = documented.iter().rev().copied().collect();
    others.retain(|&rate| rate != first && medium == Medium::Serial);

    let glances = || others.iter().map(|&rate| (rate, GLANCE));
    let mut tries = vec![(
        first,
        GLANCE * if medium == Medium::Network { 8 } else { 3 },
    )];
    tries.extend(glances().filter(|_| !options.fixed_baud));
    // The long wait lets a display drop what it took for the start of a packet.
    tries.extend([(first, PACKET_TIMEOUT), (first, GLANCE * 3)]);
    // With a fixed rate, these only tell a wrong rate from silence.
    tries.extend(glances());

    let mut search = Search {
        protocol,
        options,
        heard_noise: false,
    };
    let mut rates = Vec::new();
    for (index, (rate, patience)) in tries.into_iter().enumerate() {
        let channel = &mut search.protocol.channel;
        channel.check_interrupt()?;
        if channel.remaining().is_zero() {
            break;
        } else if index == 1 {
            channel.notify(Notice::Searching);
        }
        // A serial server keeps its own rate, but the timeouts follow the one that is stated.
        if medium != Medium::Bus {
            match channel.set_baud(rate) {
                Err(_) if rate != first => continue,
                set => set?,
            }
        }
        if !rates.contains(&rate) {
            rates.push(rate);
        }
        match search.listen(patience)? {
            Some(framing) if options.fixed_baud && rate != first => {
                restore_selection(search.protocol, framing, options.address)?;
                return Err(Error::WrongBaud {
                    asked: first,
                    found: rate,
                });
            }
            Some(framing) => return Ok((framing, (medium == Medium::Serial).then_some(rate))),
            None => {}
        }
    }
    let error = match search.heard_noise {
        true => Error::Garbled(medium),
        false => Error::Silence { medium, rates },
    };
    Err(protocol.channel.blame_other_reader(error))
}

struct Search<'a> {
    protocol: &'a mut Protocol,
    options: &'a ConnectOptions,
    heard_noise: bool,
}

impl Search<'_> {
    fn listen(&mut self, patience: Duration) -> Result<Option<Framing>, Error> {
        // A display in packet mode ignores plain bytes, while a plain one prints a packet.
        let expects_kit = self.options.expects(Family::Kit);
        if expects_kit && self.answers_plainly(Framing::Kit, patience)? {
            return Ok(Some(Framing::Kit));
        }
        if self.answers_packets(patience)? {
            return Ok(Some(Framing::Packets));
        }
        // On a bus, a plain answer could not be told from the idle level.
        let may_be_plain = !expects_kit && self.protocol.channel.medium() != Medium::Bus;
        if !(may_be_plain && self.answers_plainly(Framing::Plain, patience)?) {
            return Ok(None);
        }
        match self.options.address {
            Some(address) if address != Address::DEFAULT => Err(Error::NotAddressable(address)),
            _ => Ok(Some(Framing::Plain)),
        }
    }

    fn answers_packets(&mut self, patience: Duration) -> Result<bool, Error> {
        self.protocol.channel.set_handshake(false)?;
        if self.protocol.channel.medium() == Medium::Bus {
            return self.answers(Request::BufferState, patience);
        }
        // Only one display has the address, so this is heard even while several are selected.
        let address = self.options.address.unwrap_or(Address::DEFAULT);
        let is_there = self.answers(Request::Select(address), patience.min(GLANCE * 8))?;
        let is_anyone_there = self.answers(Request::BufferState, patience)?;
        if !is_there && !is_anyone_there {
            return Ok(false);
        }
        let selected = address::select_only(self.protocol, address, is_there && is_anyone_there)
            .and_then(|()| Ok(is_anyone_there || self.answers(Request::BufferState, patience)?));
        if !matches!(selected, Ok(true)) {
            if self.protocol.channel.is_interrupted() {
                self.protocol.channel.begin_clean_up();
            }
            address::restore(self.protocol, address)?;
        }
        match selected {
            // One byte of noise can pass for an ACK.
            Err(Error::NoSuchAddress { .. }) if !is_anyone_there => Ok(false),
            other => other,
        }
    }

    fn answers(&mut self, request: Request, patience: Duration) -> Result<bool, Error> {
        let protocol = &mut *self.protocol;
        protocol.expect_anything(patience);
        let start = protocol.channel.now();
        let is_answered = protocol.offer(request)?.is_some();
        if is_answered && request.has_reply() && protocol.channel.medium() != Medium::Serial {
            let round_trip = protocol.channel.now() - start;
            protocol.channel.set_round_trip(round_trip);
        }
        let noise = std::mem::take(&mut protocol.noise);
        self.examine(&noise, &request.packet())?;
        Ok(is_answered)
    }

    fn answers_plainly(&mut self, framing: Framing, patience: Duration) -> Result<bool, Error> {
        let channel = &mut self.protocol.channel;
        channel.set_handshake(framing == Framing::Kit)?;
        let question = match framing {
            Framing::Kit => {
                let selection = self.options.address.map(kit_selection);
                [selection.unwrap_or_default(), kit_echo(KIT_GREETING)].concat()
            }
            _ => ASK_VERSION.to_vec(),
        };
        channel.write(&question)?;
        let wait = patience.min(GLANCE * 5) + channel.wire_time(question.len() + 1);
        let answer = channel.read_raw(wait)?;
        self.examine(&answer, &question)?;
        if framing != Framing::Kit {
            return Ok(find_version(&answer).is_some());
        }
        let is_there = find(&answer, KIT_GREETING).is_some();
        if !is_there {
            restore_selection(self.protocol, framing, self.options.address)?;
        }
        Ok(is_there)
    }

    /// Looks for a cause in bytes that came after `sent`.
    fn examine(&mut self, heard: &[u8], sent: &[u8]) -> Result<(), Error> {
        self.heard_noise |= !heard.is_empty();
        // A telnet server opens with IAC and WILL, WON'T, DO or DON'T (RFC 854).
        let negotiates = |bytes: &[u8]| matches!(bytes, [0xFF, 0xFB..=0xFE, ..0x40]);
        if self.protocol.channel.medium() == Medium::Network && heard.windows(3).any(negotiates) {
            return Err(Error::Telnet);
        }
        find(heard, sent).map_or(Ok(()), |_| Err(Error::Echo))
    }
}
