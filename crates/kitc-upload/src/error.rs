//! Each way in which talking to a display fails.

use std::io;
use std::time::Duration;

use kitc_device::Device;

use crate::transport::Medium;
use crate::{Address, Checksums};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no answer from the display")]
    Silence {
        medium: Medium,
        /// The rates that were tried.
        rates: Vec<u32>,
    },
    #[error("wrong baud rate: the display answers at {found} baud, not at {asked}")]
    WrongBaud { asked: u32, found: u32 },
    #[error("the answers are garbled, as at a wrong baud rate")]
    Garbled(Medium),
    #[error("the port sends back what it is given")]
    Echo,
    #[error("the serial server speaks telnet, which changes the bytes that it carries")]
    Telnet,
    #[error("{0} reads the port too, and takes the display's answers")]
    OtherReader(String),
    #[error(
        "no display answers to the RS-485 address {address}{}",
        .other.map(|other| format!("; the one that was selected has {other}")).unwrap_or_default()
    )]
    NoSuchAddress {
        address: Address,
        other: Option<Address>,
    },
    #[error("a display answers whichever RS-485 address is selected, so it may not be number {0}")]
    NotAddressable(Address),
    #[error("the port cannot be set to {baud} baud")]
    RateRefused { baud: u32, source: io::Error },
    #[error("the display takes packets but runs no commands")]
    Unresponsive,
    #[error("the display stays busy: it has run no command for {} s", .0.as_secs())]
    Busy(Duration),
    #[error("the display stopped answering")]
    FellSilent,
    #[error("too many packets are lost or damaged")]
    TooManyFaults,
    #[error("the display answers requests, but packets of commands do not reach it")]
    DataLost(Medium),
    #[error("the port takes no more data")]
    Blocked,
    #[error("the port is gone: it was unplugged, or closed at the other end")]
    Unplugged(#[from] io::Error),
    #[error("interrupted")]
    Interrupted,
    #[error("wrong model: the image is for the {image}, but the display is `{display}`")]
    WrongModel { image: String, display: String },
    #[error("the image is too big: it needs {needed} bytes, and the display has {available}")]
    TooBig { needed: usize, available: usize },
    #[error("the image is provisional: the memory layout of a real {0} is not known")]
    Provisional(&'static Device),
    #[error("the display's memory did not change: it is write protected")]
    WriteProtected,
    #[error("the display's memory did not change: it is write protected, or held this file before")]
    Unchanged,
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

impl Error {
    /// The codes are promised to users, and `docs/flashing.md` lists them.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Silence { .. } | Self::Echo | Self::FellSilent | Self::NoSuchAddress { .. } => {
                "no-answer"
            }
            Self::NotAddressable(_) => "wrong-address",
            Self::WrongBaud { .. } | Self::Garbled(_) => "wrong-baud-rate",
            Self::RateRefused { .. } | Self::Blocked | Self::Telnet => "port-unusable",
            Self::OtherReader(_) => "port-busy",
            Self::Unresponsive | Self::Busy(_) => "display-busy",
            Self::TooManyFaults | Self::DataLost(_) => "bad-line",
            Self::Unplugged(_) => "unplugged",
            Self::Interrupted => "interrupted",
            Self::WrongModel { .. } | Self::NoProbe(_) => "wrong-model",
            Self::TooBig { .. } => "image-too-big",
            Self::Provisional(_) => "provisional-image",
            Self::WriteProtected | Self::Unchanged => "write-protected",
            Self::Mismatch { .. } | Self::Unconfirmed(_) => "verification-failed",
        }
    }
}
