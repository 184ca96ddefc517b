//! Finding a display: at which baud rate it answers, and whether in packets.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use kitc_device::{Device, Family};

use crate::Error;
use crate::connection::{ASK_VERSION, Framing, KIT_GREETING, kit_echo};
use crate::identity::{find, find_version};
use crate::line::{Line, PACKET_TIMEOUT};
use crate::packet::Request;
use crate::transport::Medium;

/// The RS-485 address of the display that listens after power-on.
const DEFAULT_ADDRESS: u8 = 7;
/// To a KIT, the address of all.
const ALL_KITS: u8 = 255;
const ALL_RATES: &[u32] = &[
    1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200, 230_400,
];
const GLANCE: Duration = Duration::from_millis(150);

#[derive(Clone, Debug, Default)]
pub struct ConnectOptions {
    /// The display that is expected. Whichever answers is connected to.
    pub device: Option<&'static Device>,
    /// The rate to try first; by default, that of a new display.
    pub baud: Option<u32>,
    /// A display that answers at another rate is an error.
    pub fixed_baud: bool,
    /// The display to select on RS-485.
    pub address: Option<u8>,
    /// Once set, work ends with [`Error::Interrupted`] at the next safe point.
    pub interrupt: Arc<AtomicBool>,
}

impl ConnectOptions {
    pub(crate) fn check_interrupt(&self) -> Result<(), Error> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Error::Interrupted);
        }
        Ok(())
    }

    fn expects_kit(&self) -> bool {
        self.device
            .is_some_and(|device| device.family == Family::Kit)
    }
}

/// Makes the display with this address listen, and it alone. Whether selecting one display
/// deselects the others is not documented, so the one that listens from power-on is told.
pub(crate) fn select(line: &mut Line, framing: Framing, address: u8) -> Result<bool, Error> {
    match framing {
        Framing::Packets => {
            let is_there = line.offer(Request::Select(address))?;
            // No answer may mean that there is no such display, or that the request was lost.
            let deselect = Request::Deselect(DEFAULT_ADDRESS);
            if is_there && address != DEFAULT_ADDRESS && !line.offer(deselect)? {
                line.offer(deselect)?;
            }
            Ok(is_there)
        }
        Framing::Kit => {
            line.write(&[b"\x1bKD", &[ALL_KITS][..], b"\x1bKS", &[address]].concat())?;
            Ok(true)
        }
        Framing::Plain => Ok(true),
    }
}

/// Undoes [`select`], so that the next host reaches whom it expects.
pub(crate) fn deselect(
    line: &mut Line,
    framing: Framing,
    address: Option<u8>,
) -> Result<(), Error> {
    match (framing, address) {
        (Framing::Packets, Some(address)) if address != DEFAULT_ADDRESS => {
            line.offer(Request::Deselect(address))?;
            line.offer(Request::Select(DEFAULT_ADDRESS)).map(drop)
        }
        (Framing::Kit, Some(_)) => select(line, framing, ALL_KITS).map(drop),
        _ => Ok(()),
    }
}

/// How the display talks and, on a serial port, at which rate. The line stays at that rate: the
/// vendor's switch to a faster one is not documented.
pub(crate) fn search(
    line: &mut Line,
    options: &ConnectOptions,
) -> Result<(Framing, Option<u32>), Error> {
    let medium = line.medium();
    let first = options
        .baud
        .unwrap_or(if options.expects_kit() { 9600 } else { 115_200 });
    let documented = options.device.map_or(ALL_RATES, |device| device.baud_rates);
    let mut others: Vec<u32> = documented.iter().rev().copied().collect();
    others.retain(|&rate| rate != first && medium == Medium::Serial);

    let glances = || others.iter().map(|&rate| (rate, GLANCE));
    let mut tries = vec![(
        first,
        GLANCE * if medium == Medium::Network { 6 } else { 2 },
    )];
    tries.extend(glances().filter(|_| !options.fixed_baud));
    // The long wait lets a display drop what it took for the start of a packet.
    tries.extend([(first, PACKET_TIMEOUT), (first, GLANCE * 2)]);
    // With a fixed rate, these only tell a wrong rate from silence.
    tries.extend(glances());

    let mut search = Search {
        line,
        options,
        heard_noise: false,
    };
    for (rate, patience) in tries {
        options.check_interrupt()?;
        // A serial server keeps its own rate, but the timeouts follow the one that is stated.
        if medium != Medium::Bus {
            match search.line.set_baud(rate) {
                Err(_) if rate != first => continue,
                set => set?,
            }
        }
        match search.listen(patience)? {
            Some(framing) if options.fixed_baud && rate != first => {
                deselect(search.line, framing, options.address)?;
                return Err(Error::WrongBaud {
                    asked: first,
                    found: rate,
                });
            }
            Some(framing) => return Ok((framing, (medium == Medium::Serial).then_some(rate))),
            None => {}
        }
    }
    if search.heard_noise {
        return Err(Error::Garbled(medium));
    }
    Err(Error::Silence {
        medium,
        rates: [&[first], &others[..]].concat(),
        needs_handshake: options.expects_kit(),
    })
}

struct Search<'a> {
    line: &'a mut Line,
    options: &'a ConnectOptions,
    heard_noise: bool,
}

impl Search<'_> {
    fn listen(&mut self, patience: Duration) -> Result<Option<Framing>, Error> {
        // A display in packet mode ignores plain bytes, while a plain one prints a packet.
        if self.options.expects_kit() && self.answers_plainly(Framing::Kit, patience)? {
            return Ok(Some(Framing::Kit));
        }
        if self.answers_packets(patience)? {
            return Ok(Some(Framing::Packets));
        }
        // On a bus, a plain answer could not be told from the idle level.
        let may_be_plain = !self.options.expects_kit() && self.line.medium() != Medium::Bus;
        let is_plain = may_be_plain && self.answers_plainly(Framing::Plain, patience)?;
        Ok(is_plain.then_some(Framing::Plain))
    }

    fn answers_packets(&mut self, patience: Duration) -> Result<bool, Error> {
        self.line.start_afresh(patience);
        self.line.set_handshake(false)?;
        let mut asked = Request::BufferState;
        match self.options.address {
            Some(address) if !select(self.line, Framing::Packets, address)? => {
                asked = Request::Select(address);
            }
            address => {
                // A host that was killed may have left the usual display deselected.
                if address.is_none()
                    && patience == PACKET_TIMEOUT
                    && self.line.medium() != Medium::Bus
                {
                    self.line.offer(Request::Select(DEFAULT_ADDRESS))?;
                }
                let start = self.line.now();
                if self.line.room()?.is_some() {
                    self.time_since(start);
                    return Ok(true);
                }
            }
        }
        if find(&self.line.noise, &asked.packet()).is_some() {
            return Err(Error::Echo);
        }
        self.heard_noise |= !self.line.noise.is_empty();
        Ok(false)
    }

    fn answers_plainly(&mut self, framing: Framing, patience: Duration) -> Result<bool, Error> {
        self.line.set_handshake(framing == Framing::Kit)?;
        let question = if framing == Framing::Kit {
            if let Some(address) = self.options.address {
                select(self.line, framing, address)?;
            }
            kit_echo(KIT_GREETING)
        } else {
            ASK_VERSION.to_vec()
        };
        self.line.write(&question)?;
        let wait = patience.min(GLANCE * 4) + self.line.wire_time(question.len() + 1);
        let answer = self.line.read_raw(wait)?;
        if find(&answer, &question).is_some() {
            return Err(Error::Echo);
        }
        self.heard_noise |= !answer.is_empty();
        if framing != Framing::Kit {
            return Ok(find_version(&answer).is_some());
        }
        let is_there = find(&answer, KIT_GREETING).is_some();
        if !is_there {
            deselect(self.line, framing, self.options.address)?;
        }
        Ok(is_there)
    }

    fn time_since(&mut self, start: Duration) {
        if self.line.medium() != Medium::Serial {
            let round_trip = self.line.now() - start;
            self.line.set_round_trip(round_trip);
        }
    }
}
