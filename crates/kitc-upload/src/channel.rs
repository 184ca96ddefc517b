//! A transport whose every wait obeys Ctrl-C and the watchdog.

use std::sync::atomic::Ordering;
use std::time::Duration;

use crate::transport::{Medium, Transport};
use crate::watchdog::Watchdog;
use crate::{ConnectOptions, Error, Notice};

/// No wait is longer than this between two looks at the interrupt flag.
const SLICE: Duration = Duration::from_millis(50);
/// After an interrupt, the block under way may be finished for this long.
const GRACE: Duration = Duration::from_millis(350);
/// The display and the bus may be put in order for this much longer.
const CLEAN_UP_GRACE: Duration = Duration::from_millis(450);
/// A wait may outlast the watchdog by this much, so that its result can tell the cause.
const OVERRUN: Duration = Duration::from_secs(1);
/// One byte at 1,200 baud.
const SLOWEST_BYTE: Duration = Duration::from_micros(8334);

pub(crate) struct Channel {
    transport: Box<dyn Transport>,
    options: ConnectOptions,
    pub watchdog: Watchdog,
    /// The watchdog has ended the work, so there is no point in asking more of the display.
    pub has_stalled: bool,
    interrupted_at: Option<Duration>,
    grace: Duration,
    /// The time of one byte on the wire, known from the baud rate or else measured.
    byte_time: Duration,
}

impl Channel {
    pub fn new(transport: Box<dyn Transport>, options: ConnectOptions) -> Self {
        Self {
            transport,
            watchdog: Watchdog::new(options.timeout),
            options,
            has_stalled: false,
            interrupted_at: None,
            grace: GRACE,
            byte_time: Duration::from_micros(200),
        }
    }

    pub fn medium(&self) -> Medium {
        self.transport.medium()
    }

    pub fn now(&mut self) -> Duration {
        self.transport.clock().now()
    }

    pub fn notify(&self, notice: Notice) {
        (self.options.listener)(notice);
    }

    pub fn is_interrupted(&self) -> bool {
        self.options.interrupt.load(Ordering::Relaxed)
    }

    /// For the places where the display can be left as it is.
    pub fn check_interrupt(&mut self) -> Result<(), Error> {
        self.check_grace()?;
        if self.is_interrupted() {
            return Err(Error::Interrupted);
        }
        Ok(())
    }

    fn check_grace(&mut self) -> Result<(), Error> {
        let now = self.now();
        if self.is_interrupted() && now >= *self.interrupted_at.get_or_insert(now) + self.grace {
            return Err(Error::Interrupted);
        }
        Ok(())
    }

    pub fn begin_clean_up(&mut self) {
        self.grace = GRACE + CLEAN_UP_GRACE;
        self.watchdog.progress(0);
    }

    /// How much longer the work may go on without progress.
    pub fn remaining(&mut self) -> Duration {
        let now = self.now();
        self.watchdog.remaining(now)
    }

    pub fn check_progress(&mut self) -> Result<(), Error> {
        if !self.remaining().is_zero() {
            return Ok(());
        }
        self.has_stalled = true;
        Err(self.blame_other_reader(self.watchdog.cause(self.medium())))
    }

    /// Another program that reads the port explains any answer that is missing.
    pub fn blame_other_reader(&self, otherwise: Error) -> Error {
        let reader = self.transport.other_reader();
        reader.map_or(otherwise, Error::OtherReader)
    }

    /// Counts the time since `start` as time in which the display said that it was busy.
    pub fn busy_since(&mut self, start: Duration) -> Result<(), Error> {
        let time = self.now() - start;
        let result = self.watchdog.busy(time);
        self.has_stalled |= result.is_err();
        result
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

    pub fn sleep(&mut self, mut time: Duration) -> Result<(), Error> {
        time = time.min(self.remaining() + OVERRUN);
        while !time.is_zero() {
            self.check_grace()?;
            self.transport.clock().sleep(time.min(SLICE));
            time = time.saturating_sub(SLICE);
        }
        Ok(())
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> Result<(), Error> {
        while !bytes.is_empty() {
            self.check_grace()?;
            let taken = self.transport.write(bytes, SLICE)?;
            if taken == 0 && self.remaining().is_zero() {
                self.has_stalled = true;
                return Err(Error::Blocked);
            }
            bytes = &bytes[taken..];
        }
        Ok(())
    }

    /// The first byte of an answer, if one comes in time.
    pub fn read(&mut self, timeout: Duration) -> Result<Option<u8>, Error> {
        self.read_with(timeout, |transport, slice| transport.read(slice))
    }

    /// A byte inside an answer.
    pub fn read_more(&mut self, timeout: Duration) -> Result<Option<u8>, Error> {
        self.read_with(timeout, |transport, slice| transport.read_more(slice))
    }

    fn read_with(
        &mut self,
        timeout: Duration,
        read: fn(&mut dyn Transport, Duration) -> std::io::Result<Option<u8>>,
    ) -> Result<Option<u8>, Error> {
        let deadline = self.now() + timeout.min(self.remaining() + OVERRUN);
        loop {
            self.check_grace()?;
            let rest = deadline.saturating_sub(self.now());
            let byte = read(&mut *self.transport, rest.min(SLICE))?;
            if byte.is_some() || rest.is_zero() {
                return Ok(byte);
            }
        }
    }

    /// The bytes that begin to arrive within `wait`, up to the first gap of that length.
    pub fn read_raw(&mut self, wait: Duration) -> Result<Vec<u8>, Error> {
        let deadline = self.now() + wait * 4 + self.wire_time(600);
        let mut bytes = Vec::new();
        while let Some(byte) = self.read(wait)? {
            bytes.push(byte);
            if self.now() > deadline {
                break;
            }
        }
        Ok(bytes)
    }

    /// Waits for a port that has gone to come back.
    pub fn reopen(&mut self) -> Result<(), Error> {
        self.notify(Notice::PortDropped);
        loop {
            // The first try closes the port, without which the system gives it a new name.
            let reopened = self.transport.reopen();
            self.check_interrupt()?;
            self.sleep(2 * SLICE)?;
            match reopened {
                Err(_) if !self.remaining().is_zero() => {}
                Err(error) => {
                    self.has_stalled = true;
                    return Err(Error::Unplugged(error));
                }
                Ok(()) => return Ok(()),
            }
        }
    }
}
