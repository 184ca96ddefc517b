//! The line between a host and its displays, with a virtual clock and whatever faults a test adds.

use std::collections::VecDeque;
use std::time::Duration;

use fastrand::Rng;
use kitc_sim::VirtualDisplay;

pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
pub const DC1: u8 = 0x11;
pub const DC2: u8 = 0x12;

type ChangePacket = Box<dyn FnMut(&mut Vec<u8>)>;
/// It is told the packet as the host wrote it.
type ChangeAnswer = Box<dyn FnMut(&[u8], &mut Vec<u8>)>;

pub struct Wire {
    pub displays: Vec<VirtualDisplay>,
    pub now: Duration,
    /// Each write of the host.
    pub written: Vec<Vec<u8>>,
    /// The time before each write, and before each read on a bus, in which the line was idle.
    pub write_pauses: Vec<Duration>,
    pub read_pauses: Vec<Duration>,
    /// The host dies in the middle of the write after so many.
    pub writes_left: Option<usize>,
    /// How often the first display had started when it was last sent a packet of commands.
    pub starts_at_last_command: u64,
    pub change_packet: ChangePacket,
    pub change_answer: ChangeAnswer,
    is_host_dead: bool,
    last_use: Duration,
    unread: VecDeque<u8>,
}

pub fn packet(start: u8, body: &[u8]) -> Vec<u8> {
    let mut bytes = [&[start, body.len() as u8], body].concat();
    bytes.push(bytes.iter().copied().fold(0, u8::wrapping_add));
    bytes
}

/// With this chance, loses all of the bytes, their end or one of them, or changes or adds one.
fn damage(random: &mut Rng, chance: f64, bytes: &mut Vec<u8>) {
    if bytes.is_empty() || random.f64() >= chance {
        return;
    }
    let at = random.usize(..bytes.len());
    match random.u8(..5) {
        0 => bytes.clear(),
        1 => bytes.truncate(at),
        2 => drop(bytes.remove(at)),
        3 => bytes[at] ^= random.u8(1..),
        _ => bytes.insert(at, random.u8(..)),
    }
}

impl Wire {
    pub fn to(displays: impl IntoIterator<Item = VirtualDisplay>) -> Self {
        Self {
            displays: displays.into_iter().collect(),
            now: Duration::ZERO,
            written: Vec::new(),
            write_pauses: Vec::new(),
            read_pauses: Vec::new(),
            writes_left: None,
            starts_at_last_command: 0,
            change_packet: Box::new(|_| {}),
            change_answer: Box::new(|_, _| {}),
            is_host_dead: false,
            last_use: Duration::ZERO,
            unread: VecDeque::new(),
        }
    }

    /// No display is there, and `answer` speaks in its place.
    pub fn answering(mut answer: impl FnMut(&[u8]) -> Vec<u8> + 'static) -> Self {
        Self {
            change_answer: Box::new(move |packet, bytes| *bytes = answer(packet)),
            ..Self::to([])
        }
    }

    pub fn acknowledging() -> Self {
        Self::answering(|packet| Vec::from_iter((packet[0] == DC1).then_some(ACK)))
    }

    /// Each packet and each answer has this chance of a fault.
    pub fn add_faults(&mut self, seed: u64, chance: f64) {
        let mut outward = Rng::with_seed(seed);
        let mut inward = outward.fork();
        self.change_packet = Box::new(move |bytes| damage(&mut outward, chance, bytes));
        self.change_answer = Box::new(move |_, bytes| damage(&mut inward, chance, bytes));
    }

    /// The packet of commands with this index arrives, but its ACK does not.
    pub fn lose_ack(&mut self, index: usize) {
        let mut count = 0..;
        self.change_answer = Box::new(move |packet, answer| {
            if packet[0] == DC1 && count.next() == Some(index) {
                answer.clear();
            }
        });
    }

    pub fn display(&mut self) -> &mut VirtualDisplay {
        &mut self.displays[0]
    }

    /// Whether the first display has restarted since it was last sent a command.
    pub fn is_left_running(&self) -> bool {
        self.displays[0].starts() > self.starts_at_last_command
    }

    pub fn data_packets(&self) -> Vec<&[u8]> {
        let packets = self.written.iter().filter(|packet| packet[0] == DC1);
        packets.map(|packet| &packet[2..packet.len() - 1]).collect()
    }

    pub fn pass(&mut self, time: Duration) {
        self.now += time;
        for display in &mut self.displays {
            display.advance(time);
        }
    }

    fn end_pause(&mut self) -> Duration {
        self.now - std::mem::replace(&mut self.last_use, self.now)
    }

    /// False if the host is dead. Nothing that it does from then on reaches the line.
    pub fn write(&mut self, bytes: &[u8]) -> bool {
        let mut packet = bytes.to_vec();
        match &mut self.writes_left {
            None => self.is_host_dead = false,
            Some(_) if self.is_host_dead => return false,
            Some(0) => {
                packet.truncate(bytes.len() / 2);
                self.is_host_dead = true;
            }
            Some(count) => *count -= 1,
        }
        let pause = self.end_pause();
        self.write_pauses.push(pause);
        self.written.push(bytes.to_vec());
        if let ([DC1, ..], [first, ..]) = (bytes, &self.displays[..]) {
            self.starts_at_last_command = first.starts();
        }
        (self.change_packet)(&mut packet);
        let mut answer = Vec::new();
        for display in &mut self.displays {
            display.receive(&packet);
            answer.extend(display.take_output());
        }
        (self.change_answer)(bytes, &mut answer);
        self.unread.extend(answer);
        !self.is_host_dead
    }

    pub fn read_all(&mut self) -> Vec<u8> {
        let late = self.displays.iter_mut().flat_map(|one| one.take_output());
        self.unread.drain(..).chain(late).collect()
    }

    pub fn read_byte(&mut self) -> Option<u8> {
        let pause = self.end_pause();
        self.read_pauses.push(pause);
        self.unread.pop_front()
    }
}
