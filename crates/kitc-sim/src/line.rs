//! A serial line between a host and a display, which takes time and can spoil what it carries.

use std::collections::VecDeque;
use std::time::Duration;

use crate::display::{ACK, NAK};

/// A start bit, eight of data and a stop bit.
const BITS_PER_BYTE: u64 = 10;

/// What happens to one packet and its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    LosePacket,
    LoseByte,
    DamageByte,
    /// Two bytes of the data change places, which the packet's checksum cannot see.
    SwapBytes,
    DelayPacket,
    LoseAnswer,
    DamageAnswer,
    /// An ACK arrives as a NAK.
    FlipAnswer,
    DelayAnswer,
    StrayAck,
    /// The packet is lost, and noise makes an ACK for it.
    ForgeAck,
    /// The host hears what it sends, as with some RS-485 adapters.
    Echo,
    /// The line only passes this on: its user takes the port away.
    Unplug,
}

/// What reaches the display. The fault goes back to [`SerialLine::answer`] with the display's answer.
#[derive(Debug, Default)]
pub struct Delivery {
    pub bytes: Vec<u8>,
    pub fault: Option<Fault>,
}

/// It has no clock: each call is told the time, counted from any fixed moment.
#[derive(Debug)]
pub struct SerialLine {
    /// Without a rate, bytes take no time.
    pub baud: Option<u32>,
    /// Answers reach the host only at multiples of this time, as through a USB adapter.
    pub latency: Duration,
    /// How long faults have held up packets and answers.
    pub delayed: Duration,
    /// Picks the byte that a fault hits, and the length of a delay.
    pub rng: fastrand::Rng,
    to_display: VecDeque<(Duration, Delivery)>,
    to_host: VecDeque<(Duration, u8)>,
    /// When each side has sent the last of its bytes.
    host_done: Duration,
    display_done: Duration,
}

impl SerialLine {
    pub fn new(baud: Option<u32>) -> Self {
        Self {
            baud,
            latency: Duration::ZERO,
            delayed: Duration::ZERO,
            rng: fastrand::Rng::with_seed(0),
            to_display: VecDeque::new(),
            to_host: VecDeque::new(),
            host_done: Duration::ZERO,
            display_done: Duration::ZERO,
        }
    }

    fn time_for(&self, count: usize) -> Duration {
        let bits = Duration::from_secs(BITS_PER_BYTE * count as u64);
        let time = self.baud.and_then(|baud| bits.checked_div(baud));
        time.unwrap_or_default()
    }

    /// From unnoticed to longer than any timeout.
    fn delay(&mut self) -> Duration {
        let delay = Duration::from_millis(10 << self.rng.u32(0..10));
        self.delayed += delay;
        delay
    }

    /// Takes bytes from the host, which arrive together, and says when the last has been sent.
    pub fn send(&mut self, now: Duration, bytes: &[u8], fault: Option<Fault>) -> Duration {
        if bytes.is_empty() {
            return now;
        }
        self.host_done = self.host_done.max(now) + self.time_for(bytes.len());
        let (mut bytes, mut due) = (bytes.to_vec(), self.host_done);
        let at = self.rng.usize(..bytes.len());
        match fault {
            Some(Fault::LosePacket | Fault::ForgeAck) => bytes.clear(),
            Some(Fault::LoseByte) => drop(bytes.remove(at)),
            Some(Fault::DamageByte) => bytes[at] ^= self.rng.u8(1..),
            Some(Fault::SwapBytes) if bytes.len() > 4 => {
                let data = 2..bytes.len() - 1;
                bytes.swap(self.rng.usize(data.clone()), self.rng.usize(data));
            }
            Some(Fault::DelayPacket) => due += self.delay(),
            Some(Fault::Echo) => self.to_host.extend(bytes.iter().map(|&byte| (due, byte))),
            _ => {}
        }
        self.to_display.push_back((due, Delivery { bytes, fault }));
        self.host_done
    }

    /// Takes bytes from the display.
    pub fn answer(&mut self, now: Duration, mut bytes: Vec<u8>, fault: Option<Fault>) {
        let mut delay = Duration::ZERO;
        match fault {
            Some(Fault::LoseAnswer) => bytes.clear(),
            Some(Fault::DamageAnswer) if !bytes.is_empty() => {
                let at = self.rng.usize(..bytes.len());
                bytes[at] ^= self.rng.u8(1..);
            }
            Some(Fault::FlipAnswer) if bytes.first() == Some(&ACK) => bytes[0] = NAK,
            Some(Fault::DelayAnswer) => delay = self.delay(),
            Some(Fault::StrayAck | Fault::ForgeAck) => bytes.push(ACK),
            _ => {}
        }
        let timer = self.latency.as_nanos().max(1);
        for byte in bytes {
            self.display_done = self.display_done.max(now) + self.time_for(1);
            let due = (self.display_done + delay).as_nanos();
            let passed_on = Duration::from_nanos(due.next_multiple_of(timer) as u64);
            self.to_host.push_back((passed_on, byte));
        }
    }

    /// When the display next gets something.
    pub fn next_delivery(&self) -> Option<Duration> {
        self.to_display.front().map(|(due, _)| *due)
    }

    /// When the host next gets a byte.
    pub fn next_answer(&self) -> Option<Duration> {
        self.to_host.front().map(|(due, _)| *due)
    }

    pub fn take_delivery(&mut self, now: Duration) -> Option<Delivery> {
        self.next_delivery().filter(|due| *due <= now)?;
        self.to_display.pop_front().map(|(_, delivery)| delivery)
    }

    pub fn take_answer(&mut self, now: Duration) -> Option<u8> {
        self.next_answer().filter(|due| *due <= now)?;
        self.to_host.pop_front().map(|(_, byte)| byte)
    }

    /// How many packets and bytes are on their way to the display and to the host.
    pub fn backlog(&self) -> (usize, usize) {
        (self.to_display.len(), self.to_host.len())
    }

    pub fn drop_answers(&mut self) {
        self.to_host.clear();
    }
}
