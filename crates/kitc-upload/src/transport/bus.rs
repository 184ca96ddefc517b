//! SPI and I²C, over the embedded-hal traits. Clock limits and pauses are documented.

use std::io;
use std::time::Duration;

use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::{Operation, SpiDevice};
use kitc_device::BusLimits;

use super::{Clock, Medium, Transport};

/// Between looks for an answer that has not begun.
const POLL_PAUSE: Duration = Duration::from_millis(1);

/// The pauses that a display needs at a given clock rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BusTiming {
    /// Before each byte that is read.
    pub read_pause: Duration,
    /// The clock is so fast that each written byte needs a pause after it.
    pub pause_between_writes: bool,
}

/// What the display's pins CPOL, CPHA and DORD select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpiFormat {
    /// 0 to 3: CPOL in the high bit, CPHA in the low one.
    pub mode: u8,
    pub lsb_first: bool,
}

/// An I²C address as the datasheets write it: eight bits, the lowest of them 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct I2cAddress(u8);

impl I2cAddress {
    /// With all address pins open, and on a new PLUG.
    pub const DEFAULT: Self = Self(0xDE);

    pub fn new(write_address: u8) -> Option<Self> {
        write_address
            .is_multiple_of(2)
            .then_some(Self(write_address))
    }

    fn seven_bit(self) -> u8 {
        self.0 >> 1
    }
}

/// Clocks bytes in until one is not the idle level. No answer starts with $00 or $FF (what a
/// display with nothing to say sends is inferred).
fn await_answer(bus: &mut impl Transport, timeout: Duration) -> io::Result<Option<u8>> {
    let deadline = bus.clock().now() + timeout;
    loop {
        let byte = bus.read_more(timeout)?;
        if !matches!(byte, None | Some(0x00 | 0xFF)) {
            return Ok(byte);
        }
        if bus.clock().now() >= deadline {
            return Ok(None);
        }
        bus.clock().sleep(POLL_PAUSE);
    }
}

pub struct SpiTransport<S, C> {
    pub device: S,
    pub clock: C,
    pub timing: BusTiming,
    /// Bits are turned round here, since many controllers send the high bit first only.
    pub lsb_first: bool,
}

impl<S: SpiDevice, C> SpiTransport<S, C> {
    fn in_wire_order(&self, byte: u8) -> u8 {
        if self.lsb_first {
            byte.reverse_bits()
        } else {
            byte
        }
    }

    fn run(&mut self, operations: &mut [Operation<'_, u8>]) -> io::Result<()> {
        let done = self.device.transaction(operations);
        done.map_err(|error| io::Error::other(format!("SPI: {error:?}")))
    }
}

fn pause(time: Duration) -> Operation<'static, u8> {
    Operation::DelayNs(time.as_nanos().try_into().unwrap_or(u32::MAX))
}

impl<S: SpiDevice + Send, C: Clock + Send> Transport for SpiTransport<S, C> {
    fn medium(&self) -> Medium {
        Medium::Bus
    }

    fn clock(&mut self) -> &mut dyn Clock {
        &mut self.clock
    }

    fn write(&mut self, bytes: &[u8], _timeout: Duration) -> io::Result<usize> {
        let bytes: Vec<u8> = bytes.iter().map(|byte| self.in_wire_order(*byte)).collect();
        if !self.timing.pause_between_writes {
            return self
                .run(&mut [Operation::Write(&bytes)])
                .map(|()| bytes.len());
        }
        // Linux takes at most 511 operations at once.
        for batch in bytes.chunks(128) {
            let paced = |byte| [Operation::Write(byte), pause(BusLimits::WRITE_PAUSE)];
            self.run(&mut batch.chunks(1).flat_map(paced).collect::<Vec<_>>())?;
        }
        Ok(bytes.len())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        await_answer(self, timeout)
    }

    fn read_more(&mut self, _timeout: Duration) -> io::Result<Option<u8>> {
        let mut byte = [0xFF];
        let before = pause(self.timing.read_pause);
        self.run(&mut [before, Operation::TransferInPlace(&mut byte)])?;
        Ok(Some(self.in_wire_order(byte[0])))
    }
}

/// I²C has no pause inside a transfer, so a byte that needs one travels in a transfer of its
/// own. That the display joins such transfers into one packet is inferred.
pub struct I2cTransport<B, C> {
    pub bus: B,
    pub clock: C,
    pub timing: BusTiming,
    pub address: I2cAddress,
}

/// Whether the display took part. One that is absent or restarting is silent, not broken.
fn acknowledged(result: Result<(), impl i2c::Error>) -> io::Result<bool> {
    match result {
        Ok(()) => Ok(true),
        Err(error) if matches!(error.kind(), i2c::ErrorKind::NoAcknowledge(_)) => Ok(false),
        // Several Linux drivers report a missing acknowledgement as `EREMOTEIO` or `EIO`.
        Err(error) if matches!(error.kind(), i2c::ErrorKind::Other | i2c::ErrorKind::Bus) => {
            Ok(false)
        }
        Err(error) => Err(io::Error::other(format!("I²C: {}", error.kind()))),
    }
}

impl<B: I2c + Send, C: Clock + Send> Transport for I2cTransport<B, C> {
    fn medium(&self) -> Medium {
        Medium::Bus
    }

    fn clock(&mut self) -> &mut dyn Clock {
        &mut self.clock
    }

    fn write(&mut self, bytes: &[u8], _timeout: Duration) -> io::Result<usize> {
        let address = self.address.seven_bit();
        if !self.timing.pause_between_writes {
            return acknowledged(self.bus.write(address, bytes)).map(|_| bytes.len());
        }
        for byte in bytes.chunks(1) {
            if !acknowledged(self.bus.write(address, byte))? {
                break;
            }
            self.clock.sleep(BusLimits::WRITE_PAUSE);
        }
        Ok(bytes.len())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        await_answer(self, timeout)
    }

    fn read_more(&mut self, _timeout: Duration) -> io::Result<Option<u8>> {
        self.clock.sleep(self.timing.read_pause);
        let mut byte = [0];
        let answered = acknowledged(self.bus.read(self.address.seven_bit(), &mut byte))?;
        Ok(answered.then_some(byte[0]))
    }
}
