//! What a port's name stands for, and why it may not open.

use std::fmt;
use std::io;
use std::str::FromStr;

use kitc_device::{BusLimits, Device, Family};

use super::serial::SerialTransport;
use super::tcp::TcpTransport;
use super::{BusTiming, I2cAddress, SpiFormat, Transport, UsbInfo, adapter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Port {
    Serial(String),
    /// The `host:port` of `tcp://host:port`.
    Tcp(String),
    /// `/dev/spidev0.0`
    Spi(String),
    /// `/dev/i2c-1`
    I2c(String),
}

/// How to talk on SPI or I²C. What is left open is as on a new display with open pins.
#[derive(Clone, Copy, Debug, Default)]
pub struct BusOptions {
    pub device: Option<&'static Device>,
    /// In hertz. It sets the SPI clock; that of I²C is the system's, and is only stated here.
    pub clock: Option<u32>,
    pub spi_mode: Option<u8>,
    pub lsb_first: Option<bool>,
    pub i2c_address: Option<I2cAddress>,
}

impl BusOptions {
    fn is_plug(&self) -> bool {
        self.device
            .is_some_and(|device| device.family == Family::Plug)
    }

    /// The SPI clock: by default the fastest at which the display needs no pause between bytes.
    pub fn spi_clock(&self) -> u32 {
        self.clock.unwrap_or(self.limits().steady_spi_clock)
    }

    fn limits(&self) -> BusLimits {
        self.device.map_or(BusLimits::OF_ANY, Device::bus_limits)
    }

    pub fn spi_format(&self) -> SpiFormat {
        SpiFormat {
            mode: self.spi_mode.unwrap_or(3),
            lsb_first: self.lsb_first.unwrap_or(!self.is_plug()),
        }
    }

    pub fn spi_timing(&self) -> BusTiming {
        self.timing(self.limits().steady_spi_clock)
    }

    pub fn i2c_timing(&self) -> BusTiming {
        self.timing(self.limits().steady_i2c_clock)
    }

    fn timing(&self, steady_clock: u32) -> BusTiming {
        BusTiming {
            read_pause: self.limits().read_pause,
            pause_between_writes: self.clock.is_some_and(|clock| clock > steady_clock),
        }
    }
}

impl Port {
    pub fn is_bus(&self) -> bool {
        matches!(self, Self::Spi(_) | Self::I2c(_))
    }

    /// The USB device behind a serial port.
    pub fn usb_info(&self) -> Option<UsbInfo> {
        match self {
            Self::Serial(name) => adapter::find(name)?.usb,
            _ => None,
        }
    }

    /// The fastest clock in hertz that a display takes on this bus, even with pauses (documented).
    pub fn fastest_clock(&self, device: Option<&Device>) -> Option<u32> {
        match (self, device.map(|device| device.family)) {
            (Self::Spi(_), Some(Family::Plug)) => Some(1_000_000),
            (Self::Spi(_), _) => Some(3_000_000),
            (Self::I2c(_), _) => Some(400_000),
            _ => None,
        }
    }

    pub fn open(&self, bus: &BusOptions) -> Result<Box<dyn Transport>, OpenError> {
        match self {
            Self::Serial(name) => Ok(Box::new(SerialTransport::open(name)?)),
            Self::Tcp(server) => match TcpTransport::connect(server) {
                Ok(transport) => Ok(Box::new(transport)),
                Err(source) => Err(OpenError::NoServer {
                    server: server.clone(),
                    source,
                }),
            },
            Self::Spi(path) | Self::I2c(path) => self
                .open_bus(path, bus)
                .map_err(|error| OpenError::of(path, error)),
        }
    }

    #[cfg(target_os = "linux")]
    fn open_bus(&self, path: &str, bus: &BusOptions) -> io::Result<Box<dyn Transport>> {
        if matches!(self, Self::Spi(_)) {
            return super::linux::open_spi(
                path,
                bus.spi_clock(),
                bus.spi_format(),
                bus.spi_timing(),
            );
        }
        let address = bus.i2c_address.unwrap_or(I2cAddress::DEFAULT);
        super::linux::open_i2c(path, address, bus.i2c_timing())
    }

    #[cfg(not(target_os = "linux"))]
    fn open_bus(&self, _path: &str, _bus: &BusOptions) -> io::Result<Box<dyn Transport>> {
        Err(io::Error::other("SPI and I²C need Linux"))
    }
}

impl FromStr for Port {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        if let Some((scheme, server)) = name.split_once("://") {
            let server = server.trim_end_matches('/');
            let is_whole =
                |(host, port): (&str, &str)| !host.is_empty() && port.parse::<u16>().is_ok();
            if scheme.eq_ignore_ascii_case("tcp") && server.rsplit_once(':').is_some_and(is_whole) {
                return Ok(Self::Tcp(server.to_owned()));
            }
            return Err("a serial server is written tcp://HOST:PORT".to_owned());
        }
        let file = name.rsplit('/').next().unwrap_or(name);
        match name.to_owned() {
            name if name.is_empty() => Err("a port has a name; `kitc ports` lists them".to_owned()),
            name if file.starts_with("spidev") => Ok(Self::Spi(name)),
            name if file.starts_with("i2c-") => Ok(Self::I2c(name)),
            name => Ok(Self::Serial(name)),
        }
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tcp(server) => write!(f, "tcp://{server}"),
            Self::Serial(name) | Self::Spi(name) | Self::I2c(name) => f.write_str(name),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("no such port: {0}")]
    NoSuchPort(String),
    #[error("no permission to open {0}")]
    NoPermission(String),
    #[error("{0} is busy")]
    Busy(String),
    #[error("cannot connect to {server}")]
    NoServer { server: String, source: io::Error },
    #[error("cannot use {port} as a port")]
    Other { port: String, source: io::Error },
}

impl OpenError {
    pub(super) fn of(port: &str, source: io::Error) -> Self {
        let port = port.to_owned();
        match source.kind() {
            io::ErrorKind::NotFound => Self::NoSuchPort(port),
            io::ErrorKind::PermissionDenied => Self::NoPermission(port),
            io::ErrorKind::ResourceBusy => Self::Busy(port),
            _ => Self::Other { port, source },
        }
    }

    /// The codes are promised to users, and `docs/flashing.md` lists them.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoSuchPort(_) => "port-not-found",
            Self::NoPermission(_) => "port-denied",
            Self::Busy(_) => "port-busy",
            Self::NoServer { .. } | Self::Other { .. } => "port-unusable",
        }
    }

    /// The way out, as a sentence.
    pub fn remedy(&self) -> String {
        match self {
            Self::NoSuchPort(name) if is_host_and_port(name) => {
                format!("a serial server is written tcp://{name}")
            }
            Self::NoSuchPort(_) => "plug the adapter in; `kitc ports` lists the ports".into(),
            Self::NoPermission(port) => format!(
                "join the group that `ls -l {port}` shows, as with \
                 `sudo usermod -aG dialout $USER`, and log in again"
            ),
            Self::Busy(_) => {
                "close the program that has it open, such as a terminal or another kitc".into()
            }
            Self::NoServer { .. } => {
                "check the name and port of the serial server, and that it runs in raw TCP mode"
                    .into()
            }
            Self::Other { .. } => "`kitc ports` lists the serial ports".into(),
        }
    }
}

fn is_host_and_port(name: &str) -> bool {
    !name.contains('/') && format!("tcp://{name}").parse::<Port>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_without_its_scheme_is_recognised() {
        assert!(is_host_and_port("127.0.0.1:4000"));
        assert!(!is_host_and_port("COM3"));
        assert!(!is_host_and_port("/dev/serial/by-path/usb-0:1"));
    }

    #[test]
    fn a_name_tells_the_kind_of_port() {
        let port = |name: &str| name.parse::<Port>();
        assert_eq!(port("COM3"), Ok(Port::Serial("COM3".into())));
        assert_eq!(port("tcp://[::1]:23"), Ok(Port::Tcp("[::1]:23".into())));
        assert!(matches!(port("/dev/spidev0.1"), Ok(Port::Spi(_))));
        assert!(matches!(port("/dev/i2c-1"), Ok(Port::I2c(_))));
        for wrong in ["", "tcp://host", "tcp://:23", "tcp://h:99999", "udp://h:1"] {
            assert!(port(wrong).is_err(), "{wrong}");
        }
    }
}
