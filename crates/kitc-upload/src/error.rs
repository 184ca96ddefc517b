//! Each way in which talking to a display fails, with its remedy.

use std::io;

use kitc_device::Device;

use crate::Checksums;
use crate::transport::Medium;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no answer from the display")]
    Silence {
        medium: Medium,
        /// The rates that were tried.
        rates: Vec<u32>,
        needs_handshake: bool,
    },
    #[error("wrong baud rate: the display answers at {found} baud, not at {asked}")]
    WrongBaud { asked: u32, found: u32 },
    #[error("the answers are garbled, as at a wrong baud rate")]
    Garbled(Medium),
    #[error("the port sends back what it is given")]
    Echo,
    #[error("the port cannot be set to {baud} baud")]
    RateRefused { baud: u32, source: io::Error },
    #[error("the display takes packets but runs no commands")]
    Unresponsive,
    #[error("the display stays busy: its receive buffer has been full for 30 s")]
    Busy,
    #[error("the display stopped answering")]
    FellSilent,
    #[error("too many packets are lost or damaged")]
    TooManyFaults,
    #[error("the port takes no more data")]
    Blocked,
    #[error("the port is gone: it was unplugged, or closed at the other end")]
    Unplugged(#[source] io::Error),
    #[error("interrupted")]
    Interrupted,
    #[error("wrong model: the image is for the {image}, but the display is `{display}`")]
    WrongModel { image: String, display: String },
    #[error("the image is too big: it needs {needed} bytes, and the display has {available}")]
    TooBig { needed: usize, available: usize },
    #[error("the image is provisional: the memory layout of a real {0} is not known")]
    Provisional(&'static Device),
    #[error("the display's memory did not change: it is write protected")]
    WriteProtected(Option<&'static Device>),
    #[error("the display's memory did not change: it is write protected, or held this file before")]
    Unchanged(Option<&'static Device>),
    #[error(
        "verification failed: the display computes CRC {:04X} and stores {:04X}{}",
        .found.computed,
        .found.stored,
        .expected.map(|crc| format!(", and the image has {crc:04X}")).unwrap_or_default()
    )]
    Mismatch {
        found: Checksums,
        expected: Option<u16>,
    },
    #[error("the image was sent, but the display does not confirm it after its restart")]
    Unconfirmed(#[source] Box<Error>),
    #[error("cannot make the probe for this display: {0}")]
    NoProbe(String),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock => Self::Blocked,
            // On Windows a write that times out reports that it wrote nothing.
            io::ErrorKind::WriteZero => Self::Blocked,
            _ => Self::Unplugged(error),
        }
    }
}

const ENDLESS_MACRO: &str = "switch it off and on; if its power-on macro never ends, do so with \
    pin 13 (DPOM or WUP) at GND, which skips that macro";

impl Error {
    /// The way out, as a sentence.
    pub fn remedy(&self) -> String {
        match self {
            Self::Silence {
                medium,
                rates,
                needs_handshake,
            } => silence_remedy(*medium, rates, *needs_handshake),
            Self::WrongBaud { found, .. } => format!("use `--baud {found}`"),
            Self::Garbled(Medium::Serial) => "check the signal levels (a PC's RS-232 port needs a \
                level converter), and that this is the display's port"
                .into(),
            Self::Garbled(Medium::Network) => {
                "set the serial server to raw TCP, 8N1 and the display's baud rate".into()
            }
            Self::Garbled(Medium::Bus) => {
                "match `--spi-mode` and `--spi-order` to the display's pins, or lower the clock"
                    .into()
            }
            Self::Echo => "switch off the adapter's local echo, or part RxD from TxD".into(),
            Self::RateRefused { .. } => "choose another rate with `--baud`".into(),
            Self::Unresponsive | Self::Busy => ENDLESS_MACRO.into(),
            Self::FellSilent => "check its power and its cable, then try again".into(),
            Self::TooManyFaults => {
                "check the cable and its ground, or set the display to a lower baud rate".into()
            }
            Self::Blocked => "check that the display is on and that RTS and CTS are wired".into(),
            Self::Unplugged(_) => "connect it again, then try again".into(),
            Self::Interrupted => "run the command again to finish".into(),
            Self::WrongModel { .. } => {
                "check the port, or build the project for this display with `--device`".into()
            }
            Self::TooBig { .. } => "`kitc inspect` shows what takes the room".into(),
            Self::Provisional(_) => "it would replace the display's fonts and macros with data \
                that it probably cannot read; `kitc run` plays the project without writing the \
                memory, and `--allow-provisional` sends it regardless"
                .into(),
            Self::WriteProtected(device) | Self::Unchanged(device) => {
                write_protection_remedy(*device).into()
            }
            Self::Mismatch { .. } => "check the cable and the supply voltage, and flash again; \
                the same result each time points to a worn memory"
                .into(),
            Self::NoProbe(_) => "only the eDIPTFT displays have directory slots to probe".into(),
            Self::Unconfirmed(_) => "if the project changes the baud rate or the address, flash \
                again with the new `--baud` or `--address` to check it; if its power-on macro \
                never ends, power the display on with pin 13 (DPOM or WUP) at GND"
                .into(),
        }
    }
}

fn silence_remedy(medium: Medium, rates: &[u32], needs_handshake: bool) -> String {
    let rates: Vec<_> = rates.iter().map(u32::to_string).collect();
    let handshake = if needs_handshake { ", RTS and CTS" } else { "" };
    match medium {
        Medium::Serial => format!(
            "check its power, that RxD and TxD{handshake} are crossed, and on RS-485 its \
             `--address`; tried at {} baud",
            rates.join(", ")
        ),
        Medium::Network => "check its power and wiring, the serial server's baud rate, that \
            no other program is connected, and on RS-485 its `--address`"
            .into(),
        Medium::Bus => "check its power, the pin that selects the interface, and `--address` for \
            I²C or `--spi-mode` and `--spi-order` for SPI"
            .into(),
    }
}

fn write_protection_remedy(device: Option<&Device>) -> &'static str {
    use kitc_device::Family::{Edip240, Edip320, Kit, Tft};
    match device.map(|device| device.family) {
        Some(Edip240) => "disconnect pin 19 (EEP_WP) from VDD, and flash again",
        Some(Edip320 | Tft) => "disconnect pin 19 (WP) from GND, and flash again",
        Some(Kit) => "set DIP switch 6 to OFF, and flash again",
        _ => "lift any write protection, and flash again",
    }
}
