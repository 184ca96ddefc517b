//! How fast a display takes and gives bytes on SPI and I²C. All of it is documented.

use std::time::Duration;

use crate::{Device, Family};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BusLimits {
    /// The fastest clock, in hertz, at which written bytes need no pause between them.
    pub steady_spi_clock: u32,
    pub steady_i2c_clock: u32,
    /// Before each byte that is read.
    pub read_pause: Duration,
}

impl BusLimits {
    /// After each written byte, on a clock that is faster than the steady one.
    pub const WRITE_PAUSE: Duration = Duration::from_micros(100);

    /// What suits every display.
    pub const OF_ANY: Self = Self {
        steady_spi_clock: 100_000,
        steady_i2c_clock: 100_000,
        read_pause: Duration::from_micros(50),
    };
}

impl Device {
    pub fn bus_limits(&self) -> BusLimits {
        let (steady_spi_clock, steady_i2c_clock, read_pause) = match self.family {
            Family::Plug => (1_000_000, 400_000, 50),
            Family::Tft => (200_000, 100_000, 6),
            _ => (100_000, 100_000, 6),
        };
        BusLimits {
            steady_spi_clock,
            steady_i2c_clock,
            read_pause: Duration::from_micros(read_pause),
        }
    }
}
