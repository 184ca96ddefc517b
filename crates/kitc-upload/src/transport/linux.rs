//! The Linux devices behind the SPI and I²C transports.

use std::io;

use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};
use linux_embedded_hal::{I2cdev, SpidevDevice};

use super::{BusTiming, I2cAddress, I2cTransport, SpiFormat, SpiTransport, SystemClock, Transport};

pub(super) fn open_spi(
    path: &str,
    hertz: u32,
    format: SpiFormat,
    timing: BusTiming,
) -> io::Result<Box<dyn Transport>> {
    let mut device = Spidev::open(path)?;
    device.configure(
        SpidevOptions::new()
            .bits_per_word(8)
            .max_speed_hz(hertz)
            .mode(SpiModeFlags::from_bits_truncate(format.mode.into())),
    )?;
    Ok(Box::new(SpiTransport {
        device: SpidevDevice(device),
        clock: SystemClock::start(),
        timing,
        lsb_first: format.lsb_first,
    }))
}

pub(super) fn open_i2c(
    path: &str,
    address: I2cAddress,
    timing: BusTiming,
) -> io::Result<Box<dyn Transport>> {
    Ok(Box::new(I2cTransport {
        bus: I2cdev::new(path)?,
        clock: SystemClock::start(),
        timing,
        address,
    }))
}
