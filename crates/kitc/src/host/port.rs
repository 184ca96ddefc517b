//! The options that say how to reach a display.

use std::sync::Arc;
use std::time::Duration;

use kitc_compile::Transfer;
use kitc_device::Device;
use kitc_upload::{
    Address, BusOptions, ConnectOptions, Connection, DEFAULT_TIMEOUT, I2cAddress, Port,
    SerialPortInfo, choose_port,
};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::console::{Console, explain};
use crate::host::{interrupt, terminal};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Port options")]
pub struct PortArgs {
    /// A serial port, tcp://HOST:PORT, /dev/spidev0.0 or /dev/i2c-1; `flash` takes several
    /// [default: the port that the source names, or the only one on USB]
    #[arg(short, long, value_name = "PORT")]
    port: Vec<Port>,
    /// The baud rate, or the clock of SPI or I²C in Hz [default: the source's, or a search]
    #[arg(long, value_name = "RATE", value_parser = clap::value_parser!(u32).range(300..=3_000_000))]
    baud: Option<u32>,
    /// The display's RS-485 address, or its I²C write address, such as 0xDE
    #[arg(long, value_name = "N", value_parser = parse_address)]
    address: Option<u8>,
    /// Give up after this long without progress
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_TIMEOUT.as_secs(), value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,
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
    /// The ports that are meant, once it is clear that the other flags fit each of them.
    pub fn ports(
        &self,
        device: Option<&'static Device>,
        transfer: &Transfer,
    ) -> Result<Vec<Port>, Failure> {
        for (index, port) in self.port.iter().enumerate() {
            if self.port[..index].contains(port) {
                return Err(Failure::usage(format!("--port {port} is given twice"))
                    .help("displays that share one bus are flashed one after another"));
            }
            self.bus_options(port, device)?;
        }
        match self.port.is_empty() {
            true => Ok(vec![default_port(transfer)?]),
            false => Ok(self.port.clone()),
        }
    }

    /// For a command that talks to one display.
    pub fn connect_one(
        &self,
        device: Option<&'static Device>,
        transfer: &Transfer,
    ) -> Result<(Connection, Console), Failure> {
        let consoles = Console::for_ports(&self.ports(device, transfer)?);
        let Ok([console]) = <[Console; 1]>::try_from(consoles) else {
            return Err(
                Failure::usage("only `kitc flash` takes several ports").help("give --port once")
            );
        };
        Ok((self.connect(&console, device, transfer)?, console))
    }

    /// Finds and identifies the display, and says on standard error what it found. The source's
    /// `transfer` directives fill in what the flags leave open.
    pub fn connect(
        &self,
        console: &Console,
        device: Option<&'static Device>,
        transfer: &Transfer,
    ) -> Result<Connection, Failure> {
        let (port, listener) = (&console.port, console.clone());
        let transport = port.open(&self.bus_options(port, device)?)?;
        let mut options = ConnectOptions {
            device,
            timeout: Duration::from_secs(self.timeout),
            interrupt: interrupt::flag(),
            listener: Arc::new(move |notice| listener.notice(notice)),
            ..ConnectOptions::default()
        };
        if !port.is_bus() {
            options.baud = self.baud.or(transfer.baud);
            let source_is_firm = transfer.baud.is_some() && transfer.auto_scan == Some(false);
            options.fixed_baud = self.baud.is_some() || source_is_firm;
            options.address = self.address.or(transfer.rs485_address).map(Address);
        }
        let connection = Connection::open(transport, options)
            .map_err(|error| console.at_port(explain(&error, device)))?;
        let display = connection.identity();
        let mut found = format!("Found {} on {port}", display.version);
        if let Some(baud) = connection.baud() {
            found += &format!(" at {baud} baud");
        }
        if !connection.has_protocol() {
            found += ", without the small protocol";
            if let Some(switch) = display.device.and_then(kitc_upload::protocol_switch) {
                found += &format!(", which {switch} switches off");
            }
        }
        console.without_bars(|| terminal::eprint(found + "\n"));
        // The file may not have told which display to expect.
        if let Err(failure) = self.bus_options(port, display.device) {
            console.close(connection, true);
            return Err(failure);
        }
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
        if let (Some(clock), Some(fastest)) = (self.baud, port.fastest_clock(device))
            && clock > fastest
        {
            let display = device.map_or("display", |device| device.name);
            let message = format!("{port}: a clock of {clock} Hz is too fast for the {display}");
            return Err(
                Failure::usage(message).help(format!("its datasheet allows {fastest} Hz at most"))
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
    kitc_upload::serial_ports().map_err(|error| CliError::PortsUnlisted(error).into())
}

fn default_port(transfer: &Transfer) -> Result<Port, Failure> {
    let ports = serial_ports()?;
    match choose_port(&ports, transfer.com_port, transfer.usb_name.as_deref()) {
        Some(port) => Ok(Port::Serial(port.name.clone())),
        None if ports.is_empty() => Err(CliError::NoSerialPort.into()),
        None => {
            let failure = Failure::from(CliError::PortNotChosen);
            Err(ports
                .iter()
                .fold(failure, |failure, port| failure.help(port.to_string())))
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
