//! SPI and I²C through the embedded-hal traits, to a display that insists on its pauses.

use std::convert::Infallible;
use std::time::Duration;

use embedded_hal::{i2c, spi};
use kitc_device::{Device, EDIP240, EDIPTFT43, PLUGL128};
use kitc_sim::DisplayConfig;
use kitc_upload::{
    BusOptions, Clock, ConnectOptions, Connection, Error, FlashOptions, I2cAddress, I2cTransport,
    NoCache, Outcome, SpiTransport, Transport, flash,
};

use crate::projects::Project;
use crate::wire::Wire;

/// The display's end of a bus. It panics if a pause is too short.
struct Target {
    wire: Wire,
    read_pause: Duration,
    write_pause: Duration,
    lsb_first: bool,
    last_activity: Duration,
    last_was_write: bool,
}

impl Target {
    fn new(wire: &Wire, read_micros: u64, write_micros: u64, lsb_first: bool) -> Self {
        Self {
            wire: wire.clone(),
            read_pause: Duration::from_micros(read_micros),
            write_pause: Duration::from_micros(write_micros),
            lsb_first,
            last_activity: Duration::ZERO,
            last_was_write: false,
        }
    }

    fn order(&self, byte: u8) -> u8 {
        if self.lsb_first {
            byte.reverse_bits()
        } else {
            byte
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let rest = self.wire.now() - self.last_activity;
            assert!(
                !self.last_was_write || rest >= self.write_pause,
                "written after {rest:?}"
            );
            self.wire.bench().send(&[self.order(byte)]);
            (self.last_activity, self.last_was_write) = (self.wire.now(), true);
        }
    }

    fn read(&mut self, bytes: &mut [u8]) {
        for byte in bytes {
            let rest = self.wire.now() - self.last_activity;
            assert!(rest >= self.read_pause, "read after {rest:?}");
            let answer = self.wire.bench().receive(Duration::from_micros(100));
            *byte = self.order(answer.unwrap_or(0xFF));
            (self.last_activity, self.last_was_write) = (self.wire.now(), false);
        }
    }
}

impl spi::ErrorType for Target {
    type Error = Infallible;
}

impl spi::SpiDevice for Target {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            match operation {
                spi::Operation::Write(bytes) => self.write(bytes),
                spi::Operation::TransferInPlace(bytes) => {
                    assert_eq!(*bytes, [0xFF], "the dummy byte");
                    self.read(bytes);
                }
                spi::Operation::DelayNs(time) => {
                    self.wire.sleep(Duration::from_nanos((*time).into()))
                }
                other => panic!("unexpected {other:?}"),
            }
        }
        Ok(())
    }
}

impl i2c::ErrorType for Target {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Target {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        if address != 0x6F {
            return Err(i2c::ErrorKind::NoAcknowledge(
                i2c::NoAcknowledgeSource::Address,
            ));
        }
        for operation in operations {
            match operation {
                i2c::Operation::Write(bytes) => self.write(bytes),
                i2c::Operation::Read(bytes) => self.read(bytes),
            }
        }
        Ok(())
    }
}

fn flash_over(transport: impl Transport + 'static, project: &Project) -> Result<Outcome, Error> {
    let mut connection = Connection::open(Box::new(transport), ConnectOptions::default())?;
    let report = flash(
        &mut connection,
        &project.payload,
        FlashOptions::default(),
        &mut NoCache,
        &mut |_| {},
    )?;
    Ok(report.outcome)
}

fn set_up(device: &'static Device, clock: Option<u32>) -> (Wire, Project, BusOptions) {
    let options = BusOptions {
        device: Some(device),
        clock,
        ..BusOptions::default()
    };
    (
        Wire::to(DisplayConfig::new(device)),
        Project::new(device, 600, "x"),
        options,
    )
}

#[test]
fn spi_keeps_the_datasheets_pauses_and_bit_order() {
    let cases = [
        (&EDIP240, None, 100_000, 6, 0, true),
        (&EDIP240, Some(3_000_000), 3_000_000, 6, 100, true),
        (&EDIPTFT43, None, 200_000, 6, 0, true),
        (&PLUGL128, None, 1_000_000, 50, 0, false),
    ];
    for (device, asked, clock, read_pause, write_pause, lsb_first) in cases {
        let (wire, project, options) = set_up(device, asked);
        assert_eq!((options.spi_clock(), options.spi_format().mode), (clock, 3));
        let transport = SpiTransport {
            device: Target::new(&wire, read_pause, write_pause, lsb_first),
            clock: wire.clone(),
            timing: options.spi_timing(),
            lsb_first: options.spi_format().lsb_first,
        };
        assert_eq!(flash_over(transport, &project).unwrap(), Outcome::Verified);
        assert!(wire.holds(&project.image));
    }
}

#[test]
fn i2c_keeps_the_datasheets_pauses_and_finds_no_one_at_another_address() {
    let cases = [
        (&EDIP240, None, 6, 0),
        (&EDIP240, Some(400_000), 6, 100),
        (&PLUGL128, Some(400_000), 50, 0),
    ];
    for (device, clock, read_pause, write_pause) in cases {
        let (wire, project, options) = set_up(device, clock);
        let at = |address| I2cTransport {
            bus: Target::new(&wire, read_pause, write_pause, false),
            clock: wire.clone(),
            timing: options.i2c_timing(),
            address,
        };
        let absent = flash_over(at(I2cAddress::new(0x10).unwrap()), &project);
        assert!(matches!(absent, Err(Error::Silence { .. })), "{absent:?}");
        assert_eq!(
            flash_over(at(I2cAddress::DEFAULT), &project).unwrap(),
            Outcome::Verified
        );
        assert!(wire.holds(&project.image));
    }
}
