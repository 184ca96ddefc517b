//! How the driver reaches the display. It has no clock, and tells time by adding up its pauses.

use embedded_hal::delay::DelayNs;
use embedded_io::{Read, ReadReady, Write};

/// Times are in microseconds.
pub(super) const MILLISECOND: u32 = 1000;
/// A display drops half a packet after 2 s (documented).
pub(super) const ANSWER_TIME: u32 = 2200 * MILLISECOND;

pub trait Port {
    type Error;

    /// Whether the host clocks each byte in, so that it reads bytes even if none are sent.
    const IS_BUS: bool = false;

    /// Sends the bytes, and returns when the last has left.
    fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error>;

    /// The next byte received. It never waits for one.
    fn read(&mut self) -> Result<Option<u8>, Self::Error>;

    fn pause(&mut self, microseconds: u32);
}

/// RS-232, RS-485 or USB. The port must keep what arrives between two reads.
pub struct Serial<S, D> {
    serial: S,
    delay: D,
}

impl<S, D> Serial<S, D> {
    pub const fn new(serial: S, delay: D) -> Self {
        Self { serial, delay }
    }

    pub fn release(self) -> (S, D) {
        (self.serial, self.delay)
    }
}

impl<S: Read + ReadReady + Write, D: DelayNs> Port for Serial<S, D> {
    type Error = S::Error;

    fn write(&mut self, bytes: &[u8]) -> Result<(), S::Error> {
        self.serial.write_all(bytes)?;
        self.serial.flush()
    }

    fn read(&mut self) -> Result<Option<u8>, S::Error> {
        let mut byte = [0];
        let has_byte = self.serial.read_ready()? && self.serial.read(&mut byte)? > 0;
        Ok(has_byte.then_some(byte[0]))
    }

    fn pause(&mut self, microseconds: u32) {
        self.delay.delay_us(microseconds);
    }
}

/// The wait for one answer.
pub(super) struct Patience {
    waited: u32,
    limit: u32,
}

impl Patience {
    pub(super) const fn new(limit: u32) -> Self {
        Self { waited: 0, limit }
    }

    /// The next byte that `is_wanted`, unless the time runs out.
    pub(super) fn read<P: Port>(
        &mut self,
        port: &mut P,
        is_wanted: impl Fn(u8) -> bool,
    ) -> Result<Option<u8>, P::Error> {
        loop {
            match port.read()? {
                Some(byte) if is_wanted(byte) => return Ok(Some(byte)),
                _ if self.waited >= self.limit => return Ok(None),
                _ => {}
            }
            // The pauses grow, or the time that each look takes would stretch the whole wait.
            let pause = (10 + self.waited / 8).min(MILLISECOND);
            port.pause(pause);
            self.waited += pause;
        }
    }
}
