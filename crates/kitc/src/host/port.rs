//! The options that say how to reach a display, and the errors of talking to one.

use kitc_compile::Transfer;
use kitc_device::Device;
use kitc_upload::{
    BusOptions, ConnectOptions, Connection, Error, I2cAddress, OpenError, Port, SerialPortInfo,
    choose_port,
};

use crate::failure::Failure;
use crate::host::{interrupt, terminal};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Port options")]
pub struct PortArgs {
    /// A serial port, tcp://HOST:PORT, /dev/spidev0.0 or /dev/i2c-1 [default: the port that the
    /// source names, or the only one on USB]
    #[arg(short, long, value_name = "PORT")]
    port: Option<Port>,
    /// The baud rate, or the clock of SPI or I²C in Hz [default: the source's, or a search]
    #[arg(long, value_name = "RATE", value_parser = clap::value_parser!(u32).range(300..=3_000_000))]
    baud: Option<u32>,
    /// The display's RS-485 address, or its I²C write address, such as 0xDE
    #[arg(long, value_name = "N", value_parser = parse_address)]
    address: Option<u8>,
    /// The SPI mode, 0 to 3 [default: 3]
    #[arg(long, value_name = "MODE", value_parser = clap::value_parser!(u8).range(0..=3))]
    spi_mode: Option<u8>,
    /// Which bit comes first on SPI [default: lsb; on a PLUG, msb]
    #[arg(long, value_name = "ORDER")]
    spi_order: Option<BitOrder>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
enum BitOrder {
    Msb,
    Lsb,
}

impl PortArgs {
    /// Finds and identifies the display, and says on standard error what it found. The source's
    /// `transfer` directives fill in what the flags leave open.
    pub fn connect(
        &self,
        device: Option<&'static Device>,
        transfer: &Transfer,
    ) -> Result<Connection, Failure> {
        let port = self
            .port
            .clone()
            .map_or_else(|| default_port(transfer), Ok)?;
        let transport = port.open(&self.bus_options(&port, device)?)?;
        let mut options = ConnectOptions {
            device,
            interrupt: interrupt::flag(),
            ..ConnectOptions::default()
        };
        if !port.is_bus() {
            options.baud = self.baud.or(transfer.baud);
            let source_is_firm = transfer.baud.is_some() && transfer.auto_scan == Some(false);
            options.fixed_baud = self.baud.is_some() || source_is_firm;
            options.address = self.address.or(transfer.rs485_address);
        }
        let connection = Connection::open(transport, options).map_err(|error| {
            let mut failure = Failure::from(error);
            if let Failure::Error(problem) = &mut failure {
                problem.message = format!("{port}: {}", problem.message);
            }
            failure
        })?;
        let rate = connection
            .baud()
            .map(|baud| format!(" at {baud} baud"))
            .unwrap_or_default();
        let framing = if connection.has_protocol() {
            ""
        } else {
            ", without the small protocol"
        };
        terminal::eprint(format!(
            "Found {} on {port}{rate}{framing}\n",
            connection.identity().version
        ));
        Ok(connection)
    }

    fn bus_options(
        &self,
        port: &Port,
        device: Option<&'static Device>,
    ) -> Result<BusOptions, Failure> {
        let is_spi = matches!(port, Port::Spi(_));
        if !is_spi && (self.spi_mode.is_some() || self.spi_order.is_some()) {
            return Err(Failure::usage(format!(
                "--spi-mode and --spi-order do not apply to {port}"
            )));
        }
        if is_spi && self.address.is_some() {
            return Err(
                Failure::usage("a display on SPI has no address").help("leave out --address")
            );
        }
        let i2c_address = |address: u8| {
            I2cAddress::new(address).ok_or_else(|| {
                Failure::usage(format!("{address:#04X} is no I²C write address")).help(
                    "give all eight bits, as the datasheets do: 0xDE for the 7-bit address 0x6F",
                )
            })
        };
        let address = self.address.filter(|_| matches!(port, Port::I2c(_)));
        Ok(BusOptions {
            device,
            clock: self.baud,
            spi_mode: self.spi_mode,
            lsb_first: self.spi_order.map(|order| order == BitOrder::Lsb),
            i2c_address: address.map(i2c_address).transpose()?,
        })
    }
}

pub fn serial_ports() -> Result<Vec<SerialPortInfo>, Failure> {
    kitc_upload::serial_ports().map_err(|error| {
        Failure::new(
            "port-unusable",
            format!("cannot list the serial ports: {error}"),
        )
        .help("name the port with --port")
    })
}

fn default_port(transfer: &Transfer) -> Result<Port, Failure> {
    let ports = serial_ports()?;
    match choose_port(&ports, transfer.com_port, transfer.usb_name.as_deref()) {
        Some(port) => Ok(Port::Serial(port.name.clone())),
        None if ports.is_empty() => Err(Failure::new("port-not-found", "this computer has no serial port")
            .help("plug the adapter in, or name a port with --port; `kitc sim --serial` makes a virtual one")),
        None => {
            let failure = Failure::new("port-not-chosen", "it is not clear which port is meant");
            let failure = failure.help("name one of these with --port:");
            Err(ports.iter().fold(failure, |failure, port| failure.help(port.to_string())))
        }
    }
}

/// Decimal, or hexadecimal after `0x` or `$`.
pub fn parse_address(text: &str) -> Result<u8, String> {
    let hex = ["0x", "0X", "$"]
        .into_iter()
        .find_map(|prefix| text.strip_prefix(prefix));
    let address = hex.map_or_else(|| text.parse(), |digits| u8::from_str_radix(digits, 16));
    address.map_err(|_| "an address is a number from 0 to 255, such as 3 or 0xDE".to_owned())
}

fn with_causes(error: &dyn std::error::Error) -> String {
    let chain = std::iter::successors(error.source(), |cause| (*cause).source());
    chain.fold(error.to_string(), |text, cause| format!("{text}: {cause}"))
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        let code = match error {
            OpenError::NoSuchPort(_) => "port-not-found",
            OpenError::NoPermission(_) => "port-denied",
            OpenError::Busy(_) => "port-busy",
            OpenError::NoServer { .. } | OpenError::Other { .. } => "port-unusable",
        };
        Self::new(code, with_causes(&error)).help(error.remedy())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Silence { .. } | Error::Echo | Error::FellSilent => "no-answer",
            Error::WrongBaud { .. } | Error::Garbled(_) => "wrong-baud-rate",
            Error::RateRefused { .. } | Error::Blocked => "port-unusable",
            Error::Unresponsive | Error::Busy => "display-busy",
            Error::TooManyFaults => "bad-line",
            Error::Unplugged(_) => "unplugged",
            Error::Interrupted => "interrupted",
            Error::WrongModel { .. } | Error::NoProbe(_) => "wrong-model",
            Error::TooBig { .. } => "image-too-big",
            Error::Provisional(_) => "provisional-image",
            Error::WriteProtected(_) | Error::Unchanged(_) => "write-protected",
            Error::Mismatch { .. } | Error::Unconfirmed(_) => "verification-failed",
        };
        Self::new(code, with_causes(&error)).help(error.remedy())
    }
}
