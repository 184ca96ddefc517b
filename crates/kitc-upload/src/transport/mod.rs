//! The ways to reach a display. Nothing else in this crate touches a port or the clock.

mod adapter;
mod bus;
#[cfg(target_os = "linux")]
mod linux;
mod port;
mod serial;
mod tcp;

use std::io;
use std::time::{Duration, Instant};

pub use adapter::{SerialPortInfo, UsbInfo, choose_port, latency_setting, serial_ports};
pub use bus::{BusTiming, I2cAddress, I2cTransport, SpiFormat, SpiTransport};
pub use port::{BusOptions, OpenError, Port};

/// What lies between the host and the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A serial port, whose baud rate the host sets.
    Serial,
    /// A serial server, which has a baud rate of its own.
    Network,
    /// SPI or I²C: the display speaks only when the host clocks it.
    Bus,
}

/// Time, real or virtual.
pub trait Clock {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;
    fn sleep(&mut self, time: Duration);
}

/// A byte stream to one display.
pub trait Transport: Send {
    fn medium(&self) -> Medium;

    fn clock(&mut self) -> &mut dyn Clock;

    /// Returns how many of the bytes it could take in time.
    fn write(&mut self, bytes: &[u8], timeout: Duration) -> io::Result<usize>;

    /// The first byte of an answer, if one comes in time.
    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>>;

    /// A byte inside an answer. On a bus it may equal the idle level, which `read` passes over.
    fn read_more(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        self.read(timeout)
    }

    fn set_baud(&mut self, _baud: u32) -> io::Result<()> {
        Ok(())
    }

    /// Switches RTS/CTS on or off, where the transport has these lines.
    fn set_handshake(&mut self, _on: bool) -> io::Result<()> {
        Ok(())
    }

    /// Closes the port, and tries once to open it again with the same settings.
    fn reopen(&mut self) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Another program that reads from the same port, if there is a sign of one.
    fn other_reader(&self) -> Option<String> {
        None
    }
}

struct SystemClock(Instant);

impl SystemClock {
    fn start() -> Self {
        Self(Instant::now())
    }
}

impl Clock for SystemClock {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }

    fn sleep(&mut self, time: Duration) {
        std::thread::sleep(time);
    }
}

/// `None` if a read or a write could do nothing in its time, which is no error.
fn in_time<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    match result {
        Err(error) if matches!(error.kind(), TimedOut | WouldBlock | Interrupted) => Ok(None),
        result => result.map(Some),
    }
}

/// Reads one byte from a stream that has a timeout set. The end of the stream is an error.
fn read_byte(stream: &mut impl io::Read) -> io::Result<u8> {
    let mut byte = [0];
    stream.read_exact(&mut byte).map(|()| byte[0])
}
