//! Virtual displays on a simulated serial line, as a transport in virtual time.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use kitc_link::Image;
pub use kitc_sim::Fault;
use kitc_sim::{Delivery, DisplayConfig, SerialLine, VirtualDisplay};
use kitc_upload::{
    Clock, ConnectOptions, Connection, Error, FlashOptions, ImageCache, Medium, Notice, Payload,
    Report, Transport, flash,
};

pub const ACK: u8 = 0x06;

type Plan = Box<dyn FnMut(&[u8]) -> Option<Fault> + Send>;

pub struct Bench {
    pub display: VirtualDisplay,
    /// Further displays on the same RS-485 bus.
    pub others: Vec<VirtualDisplay>,
    pub line: SerialLine,
    /// The adapter goes on sending whatever CTS says.
    pub ignores_cts: bool,
    pub notices: Vec<Notice>,
    pub now: Duration,
    /// Everything that the host wrote, one entry a write.
    pub written: Vec<Vec<u8>>,
    pub written_at: Vec<Duration>,
    /// Bytes that the display sent.
    pub answered: usize,
    pub faults_made: usize,
    /// Decides for each write.
    plan: Plan,
    handshake: bool,
    unplugged: bool,
}

impl Bench {
    /// The data of all data packets, joined.
    pub fn commands(&self) -> Vec<u8> {
        let packets = self.written.iter().filter(|packet| packet[0] == 0x11);
        packets
            .flat_map(|packet| &packet[2..packet.len() - 1])
            .copied()
            .collect()
    }

    pub fn bytes_written(&self) -> usize {
        self.written.iter().map(Vec::len).sum()
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.written.push(bytes.to_vec());
        self.written_at.push(self.now);
        let fault = (self.plan)(bytes);
        self.faults_made += usize::from(fault.is_some());
        self.unplugged |= fault == Some(Fault::Unplug);
        let sent = self.line.send(self.now, bytes, fault);
        self.run_until(sent);
    }

    fn answer(&mut self, fault: Option<Fault>) {
        let mut bytes = self.display.take_output();
        // Displays that answer at once drive the same two wires.
        for other in &mut self.others {
            let output = other.take_output();
            bytes.resize(bytes.len().max(output.len()), 0xFF);
            bytes
                .iter_mut()
                .zip(output)
                .for_each(|(byte, other)| *byte &= other);
        }
        self.unplugged |= !self.display.has_port();
        self.answered += bytes.len();
        self.line.answer(self.now, bytes, fault);
    }

    pub fn run_until(&mut self, end: Duration) {
        while let Some(due) = self.line.next_delivery().filter(|due| *due <= end) {
            self.pass(due.saturating_sub(self.now));
            let Delivery { bytes, fault } = self.line.take_delivery(due).unwrap_or_default();
            self.others
                .iter_mut()
                .for_each(|other| other.receive(&bytes));
            if self.handshake && !self.ignores_cts {
                for byte in bytes {
                    while self.display.room() == 0 {
                        self.pass(Duration::from_millis(1));
                    }
                    self.display.receive(&[byte]);
                }
            } else {
                self.display.receive(&bytes);
            }
            self.answer(fault);
        }
        self.pass(end.saturating_sub(self.now));
    }

    fn pass(&mut self, time: Duration) {
        if !time.is_zero() {
            self.now += time;
            self.display.advance(time);
            self.others.iter_mut().for_each(|other| other.advance(time));
            self.answer(None);
        }
    }

    pub fn receive(&mut self, timeout: Duration) -> Option<u8> {
        let deadline = self.now + timeout;
        loop {
            if let Some(byte) = self.line.take_answer(self.now) {
                return Some(byte);
            }
            if self.now >= deadline {
                return None;
            }
            let step = deadline.min(self.now + Duration::from_millis(100));
            self.run_until(self.line.next_answer().map_or(step, |due| due.min(step)));
        }
    }
}

/// A handle on a [`Bench`]; the connection holds one and the test another.
#[derive(Clone)]
pub struct Wire(Arc<Mutex<Bench>>);

impl Wire {
    pub fn to(config: DisplayConfig) -> Self {
        Self(Arc::new(Mutex::new(Bench {
            display: VirtualDisplay::new(config),
            others: Vec::new(),
            line: SerialLine::new(Some(115_200)),
            ignores_cts: false,
            notices: Vec::new(),
            now: Duration::ZERO,
            written: Vec::new(),
            written_at: Vec::new(),
            answered: 0,
            faults_made: 0,
            plan: Box::new(|_| None),
            handshake: false,
            unplugged: false,
        })))
    }

    pub fn bench(&self) -> MutexGuard<'_, Bench> {
        self.0
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    pub fn plan(&self, plan: impl FnMut(&[u8]) -> Option<Fault> + Send + 'static) {
        let mut bench = self.bench();
        bench.plan = Box::new(plan);
        bench.unplugged = false;
    }

    /// One of `faults` befalls this share of all exchanges.
    pub fn randomise(&self, seed: u64, share: f64, faults: &'static [Fault]) {
        let mut rng = fastrand::Rng::with_seed(seed);
        self.bench().line.rng = rng.fork();
        self.plan(move |_| (rng.f64() < share).then(|| faults[rng.usize(..faults.len())]));
    }

    pub fn connect(&self, options: ConnectOptions) -> Result<Connection, Error> {
        let wire = self.clone();
        let listener = Arc::new(move |notice| wire.bench().notices.push(notice));
        Connection::open(
            Box::new(self.clone()),
            ConnectOptions {
                listener,
                ..options
            },
        )
    }

    /// Flashes at the display's highest rate.
    pub fn flash(
        &self,
        payload: &Payload,
        options: FlashOptions,
        cache: &mut dyn ImageCache,
    ) -> Result<Report, Error> {
        let rates = payload.device().map(|device| device.baud_rates);
        let connect = ConnectOptions {
            baud: rates.and_then(|rates| rates.last().copied()),
            ..ConnectOptions::default()
        };
        self.flash_with(connect, payload, options, cache)
    }

    /// Connects, flashes and closes, as `kitc flash` does; what was written before is forgotten.
    pub fn flash_with(
        &self,
        connect: ConnectOptions,
        payload: &Payload,
        options: FlashOptions,
        cache: &mut dyn ImageCache,
    ) -> Result<Report, Error> {
        self.bench().written.clear();
        self.bench().written_at.clear();
        self.bench().answered = 0;
        let mut connection = self.connect(ConnectOptions {
            device: payload.device(),
            ..connect
        })?;
        let result = flash(&mut connection, payload, options, cache, &mut |_| {});
        connection.close();
        result
    }

    /// Whether the display's memory equals the linker's image.
    pub fn holds(&self, image: &Image) -> bool {
        let bench = self.bench();
        let mut regions = image.regions().into_iter();
        regions.all(|region| {
            bench
                .display
                .memory()
                .read(region.address, region.bytes.len())
                == region.bytes
        })
    }
}

impl Clock for Wire {
    fn now(&self) -> Duration {
        self.bench().now
    }

    fn sleep(&mut self, time: Duration) {
        let end = self.now() + time;
        self.bench().run_until(end);
    }
}

impl Transport for Wire {
    fn medium(&self) -> Medium {
        Medium::Serial
    }

    fn clock(&mut self) -> &mut dyn Clock {
        self
    }

    fn write(&mut self, bytes: &[u8], _timeout: Duration) -> io::Result<usize> {
        let mut bench = self.bench();
        if bench.unplugged {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        bench.send(bytes);
        Ok(bytes.len())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        let mut bench = self.bench();
        if bench.unplugged {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        Ok(bench.receive(timeout))
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let mut bench = self.bench();
        bench.line.baud = Some(baud);
        bench.display.set_line_rate(Some(baud));
        Ok(())
    }

    fn set_handshake(&mut self, on: bool) -> io::Result<()> {
        self.bench().handshake = on;
        Ok(())
    }

    /// Only a port that went with a restart comes back by itself.
    fn reopen(&mut self) -> io::Result<()> {
        let mut bench = self.bench();
        if !(bench.display.config().is_usb_device && bench.display.has_port()) {
            return Err(io::ErrorKind::NotFound.into());
        }
        bench.unplugged = false;
        bench.line.drop_answers();
        Ok(())
    }
}

/// Remembers everything.
#[derive(Default)]
pub struct MemoryCache(pub Vec<Payload>);

impl ImageCache for MemoryCache {
    fn recall(&self, _crc: u16) -> Vec<Payload> {
        self.0.clone()
    }

    fn remember(&mut self, payload: &Payload) {
        self.0.push(payload.clone());
    }
}
