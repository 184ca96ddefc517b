//! SPI and I2C, with the pauses that the datasheet documents.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, Error as _};
use embedded_hal::spi::SpiDevice;

use super::Port;
use super::project::{I2C_STEADY_HZ, READ_PAUSE, SPI_STEADY_HZ, WRITE_PAUSE};

/// The device's mode and bit order must be those that the display's pins select.
pub struct Spi<S, D> {
    device: S,
    delay: D,
    clock_hz: u32,
}

impl<S, D> Spi<S, D> {
    /// The clock's rate decides the pauses between bytes.
    pub const fn new(device: S, delay: D, clock_hz: u32) -> Self {
        Self {
            device,
            delay,
            clock_hz,
        }
    }

    pub fn release(self) -> (S, D) {
        (self.device, self.delay)
    }
}

impl<S: SpiDevice, D: DelayNs> Port for Spi<S, D> {
    type Error = S::Error;

    const IS_BUS: bool = true;

    fn write(&mut self, bytes: &[u8]) -> Result<(), S::Error> {
        if self.clock_hz <= SPI_STEADY_HZ {
            return self.device.write(bytes);
        }
        for byte in bytes.chunks(1) {
            self.device.write(byte)?;
            self.pause(WRITE_PAUSE);
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>, S::Error> {
        let mut byte = [0xFF];
        self.pause(READ_PAUSE);
        self.device.transfer_in_place(&mut byte)?;
        Ok(Some(byte[0]))
    }

    fn pause(&mut self, microseconds: u32) {
        self.delay.delay_us(microseconds);
    }
}

/// A byte that needs a pause travels in a transfer of its own. That the display joins such
/// transfers into one packet is inferred.
pub struct I2c<B, D> {
    bus: B,
    delay: D,
    clock_hz: u32,
    address: u8,
}

impl<B, D> I2c<B, D> {
    /// `address` has seven bits: the datasheet's $DE, with all address pins open, is 0x6F.
    pub const fn new(bus: B, delay: D, clock_hz: u32, address: u8) -> Self {
        Self {
            bus,
            delay,
            clock_hz,
            address,
        }
    }

    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }
}

/// A display that is absent or restarting is silent, and the bus has not failed.
fn is_acknowledged<B: i2c::I2c>(result: Result<(), B::Error>) -> Result<bool, B::Error> {
    match result {
        Ok(()) => Ok(true),
        Err(error) if matches!(error.kind(), i2c::ErrorKind::NoAcknowledge(_)) => Ok(false),
        Err(error) => Err(error),
    }
}

impl<B: i2c::I2c, D: DelayNs> Port for I2c<B, D> {
    type Error = B::Error;

    const IS_BUS: bool = true;

    fn write(&mut self, bytes: &[u8]) -> Result<(), B::Error> {
        if self.clock_hz <= I2C_STEADY_HZ {
            return is_acknowledged::<B>(self.bus.write(self.address, bytes)).map(drop);
        }
        for byte in bytes.chunks(1) {
            if !is_acknowledged::<B>(self.bus.write(self.address, byte))? {
                break;
            }
            self.pause(WRITE_PAUSE);
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>, B::Error> {
        let mut byte = [0];
        self.pause(READ_PAUSE);
        let has_byte = is_acknowledged::<B>(self.bus.read(self.address, &mut byte))?;
        Ok(has_byte.then_some(byte[0]))
    }

    fn pause(&mut self, microseconds: u32) {
        self.delay.delay_us(microseconds);
    }
}
