//! One host's bytes on their way over the line to the display, and back.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use kitc_sim::{Delivery, Event, SerialLine, VirtualDisplay, packet_length};

use super::{LineSettings, SharedDisplay, TICK};

/// How long the start of a packet waits for its end, since a fault befalls a packet as a whole.
const PACKET_WAIT: Duration = Duration::from_millis(100);
/// With more packets or bytes than this on the line, the sender is held back.
const MAX_BACKLOG: usize = 1024;
/// Waking for every single byte would cost more than it is worth.
const SHORTEST_SLEEP: Duration = Duration::from_micros(200);

/// Carries bytes both ways until the host is gone. `stream` times out after a [`TICK`], and
/// `line_rate` tells the host's baud rate.
pub fn carry<S: Read + Write>(
    stream: &mut S,
    display: &SharedDisplay,
    latency: Duration,
    line_rate: impl Fn(&S) -> Option<u32>,
) -> io::Result<()> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    let is_pause = |error: &io::Error| matches!(error.kind(), TimedOut | WouldBlock | Interrupted);
    let (mut connection, mut buffer) = (Connection::new(latency), [0; 1024]);
    let (start, mut last_read) = (Instant::now(), Instant::now());
    let mut ending: Option<io::Result<()>> = None;
    // What a host has sent before it left still arrives.
    while ending.is_none() || !connection.is_idle() {
        let wait = connection
            .next_due()
            .map(|due| due.saturating_sub(start.elapsed()));
        // A read cannot be woken on time, so it gives way to whatever is due soon.
        let is_due_soon = wait.is_some_and(|wait| wait.max(last_read.elapsed()) < 2 * TICK);
        let mut count = 0;
        if is_due_soon || ending.is_some() || connection.is_full() {
            std::thread::sleep(wait.unwrap_or(TICK).clamp(SHORTEST_SLEEP, TICK));
        } else {
            match stream.read(&mut buffer) {
                Ok(0) => ending = Some(Ok(())),
                Ok(read) => count = read,
                Err(error) if is_pause(&error) => {}
                Err(error) => ending = Some(Err(error)),
            }
            last_read = Instant::now();
        }
        connection.follow(display.line_settings());
        let rate = line_rate(stream);
        let output = display.with(|display| {
            display.set_baud(connection.line.baud);
            display.set_line_rate(rate);
            connection.exchange(start.elapsed(), &buffer[..count], display)
        });
        // As on a wire, what the host does not read is lost.
        match output
            .chunks(256)
            .try_for_each(|chunk| stream.write_all(chunk))
        {
            Err(error) if !is_pause(&error) => ending = Some(Err(error)),
            _ => {}
        }
    }
    ending.unwrap_or(Ok(()))
}

struct Connection {
    line: SerialLine,
    settings: LineSettings,
    /// Chooses the faults.
    rng: fastrand::Rng,
    /// The start of a packet, and when it came.
    gathered: Vec<u8>,
    gathered_since: Duration,
    /// What has arrived, and waits for room in the display.
    waiting: Option<Delivery>,
}

impl Connection {
    fn new(latency: Duration) -> Self {
        let mut line = SerialLine::new(None);
        line.latency = latency;
        Self {
            line,
            settings: LineSettings::default(),
            rng: fastrand::Rng::with_seed(0),
            gathered: Vec::new(),
            gathered_since: Duration::ZERO,
            waiting: None,
        }
    }

    /// New settings start the sequence of faults again.
    fn follow(&mut self, settings: LineSettings) {
        if std::mem::replace(&mut self.settings, settings) != settings {
            self.rng = fastrand::Rng::with_seed(settings.fault_seed.into());
            (self.line.rng, self.line.baud) = (self.rng.fork(), settings.baud.map(u32::from));
        }
    }

    fn next_due(&self) -> Option<Duration> {
        let delivery = self.line.next_delivery().filter(|_| self.waiting.is_none());
        delivery.into_iter().chain(self.line.next_answer()).min()
    }

    fn is_full(&self) -> bool {
        self.waiting.is_some() || self.line.backlog().0 >= MAX_BACKLOG
    }

    fn is_idle(&self) -> bool {
        self.waiting.is_none() && self.next_due().is_none()
    }

    /// Takes bytes from the host, and gives those that have reached it by now.
    fn exchange(&mut self, now: Duration, bytes: &[u8], display: &mut VirtualDisplay) -> Vec<u8> {
        let is_ideal = self.settings.is_ideal();
        if is_ideal || now > self.gathered_since + PACKET_WAIT {
            self.line
                .send(now, &std::mem::take(&mut self.gathered), None);
        }
        if is_ideal {
            self.line.send(now, bytes, None);
        } else {
            bytes
                .iter()
                .for_each(|byte| self.gather(now, *byte, display));
        }
        self.deliver(now, display);
        if self.line.backlog().1 < MAX_BACKLOG {
            self.line.answer(now, display.take_output(), None);
        }
        std::iter::from_fn(|| self.line.take_answer(now)).collect()
    }

    /// Faults are chosen packet by packet, so they do not depend on how the host cuts its writes.
    fn gather(&mut self, now: Duration, byte: u8, display: &mut VirtualDisplay) {
        if self.gathered.is_empty() {
            self.gathered_since = now;
        }
        self.gathered.push(byte);
        let has_packets = display.config().packet_size().is_some();
        let fault = match packet_length(&self.gathered) {
            _ if !has_packets => self.settings.choose_fault(&mut self.rng, false),
            Some(length) if self.gathered.len() < length => return,
            Some(_) => self.settings.choose_fault(&mut self.rng, true),
            None => None,
        };
        let bytes = std::mem::take(&mut self.gathered);
        self.line.send(self.gathered_since, &bytes, fault);
        if let Some(fault) = fault {
            display.machine_mut().note(|| Event::Fault(fault, bytes));
        }
    }

    /// A full buffer holds the host back, as a handshake would.
    fn deliver(&mut self, now: Duration, display: &mut VirtualDisplay) {
        while let Some(mut delivery) = self.waiting.take().or_else(|| self.line.take_delivery(now))
        {
            let is_held = self.line.backlog().1 >= MAX_BACKLOG;
            while !is_held && !delivery.bytes.is_empty() && display.room() > 0 {
                let count = delivery.bytes.len().min(display.room());
                display.receive(delivery.bytes.drain(..count).as_slice());
            }
            if !delivery.bytes.is_empty() {
                self.waiting = Some(delivery);
                return;
            }
            self.line.answer(now, display.take_output(), delivery.fault);
        }
    }
}

#[cfg(test)]
mod tests {
    use kitc_device::{Device, EDIP240, KIT129};
    use kitc_sim::DisplayConfig;
    use serde_json::json;

    use super::*;

    const PACKET: &[u8] = b"\x11\x03\x1bDI\xBC";

    fn connect(
        device: &'static Device,
        changes: serde_json::Value,
    ) -> (Connection, VirtualDisplay) {
        let mut settings = json!(LineSettings::default());
        for (name, value) in changes.as_object().unwrap() {
            settings[name] = value.clone();
        }
        let mut connection = Connection::new(Duration::ZERO);
        connection.follow(serde_json::from_value(settings).unwrap());
        let config = DisplayConfig {
            is_traced: true,
            ..DisplayConfig::new(device)
        };
        (connection, VirtualDisplay::new(config))
    }

    fn commands(display: &mut VirtualDisplay) -> usize {
        let events = display.machine_mut().take_events();
        let is_command = |(_, event): &&(_, Event)| matches!(event, Event::Stimulus(_));
        events.iter().filter(is_command).count()
    }

    #[test]
    fn each_byte_takes_ten_bits_each_way() {
        let (mut connection, mut display) = connect(&EDIP240, json!({"baud": 1000}));
        let mut at = |milliseconds, bytes: &[u8]| {
            let answer =
                connection.exchange(Duration::from_millis(milliseconds), bytes, &mut display);
            (commands(&mut display), answer)
        };
        assert_eq!(at(0, &PACKET.repeat(2)), (0, vec![]));
        assert_eq!(at(59, &[]), (0, vec![]));
        assert_eq!(at(60, &[]), (1, vec![]));
        assert_eq!(at(70, &[]), (0, vec![6]));
        assert_eq!(at(119, &[]), (0, vec![]));
        assert_eq!(at(120, &[]), (1, vec![]));
    }

    /// The answer to each of 400 packets, sent in pieces of `size`, and how many were carried out.
    fn answers(settings: serde_json::Value, size: usize) -> (Vec<Vec<u8>>, usize) {
        let (mut connection, mut display) = connect(&EDIP240, settings);
        let answer = |_| {
            let send = |piece| connection.exchange(Duration::ZERO, piece, &mut display);
            let answer = PACKET.chunks(size).flat_map(send).collect();
            // Damage may have left the display waiting for more.
            display.advance(Duration::from_secs(3));
            answer
        };
        ((0..400).map(answer).collect(), commands(&mut display))
    }

    #[test]
    fn faults_come_in_their_share_and_as_the_seed_says() {
        let count = |answers: &[Vec<u8>], answer: &[u8]| {
            answers.iter().filter(|own| *own == answer).count()
        };
        let (lost, done) = answers(json!({"lose_packets": 25}), 6);
        assert!((70..130).contains(&count(&lost, &[])));
        assert_eq!(done, count(&lost, &[6]));
        let (lost, done) = answers(json!({"lose_acks": 25}), 6);
        assert!((70..130).contains(&count(&lost, &[])));
        assert_eq!(done, 400);
        let (damaged, _) = answers(json!({"damage": 100}), 6);
        assert_eq!(count(&damaged, &[6]), 0);
        assert!(count(&damaged, &[0x15]) > 100);

        let mixed = |seed: u32| json!({"lose_packets": 9, "damage": 9, "fault_seed": seed});
        assert_eq!(answers(mixed(1), 6), answers(mixed(1), 1));
        assert_ne!(answers(mixed(1), 6), answers(mixed(2), 6));
    }

    #[test]
    fn without_packets_faults_befall_bytes() {
        let (mut connection, mut display) = connect(&KIT129, json!({"lose_packets": 50}));
        connection.exchange(Duration::ZERO, &[b'a'; 400], &mut display);
        assert!((160..240).contains(&commands(&mut display)));
    }
}
