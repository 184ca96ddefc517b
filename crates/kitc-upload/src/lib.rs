//! The displays' protocol, the transports and the flashing procedure.
//!
//! A [`Port`] opens a [`Transport`]; a [`Connection`] finds and identifies the display behind it
//! and carries commands and responses; [`flash`] writes a [`Payload`] and proves that it arrived.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod address;
mod channel;
mod connect;
mod connection;
mod error;
mod expectation;
mod flash;
mod identity;
mod notice;
mod packet;
mod payload;
mod probe;
mod protocol;
mod queue;
mod remedy;
#[allow(clippy::disallowed_methods)]
mod transport;
mod watchdog;
mod writer;

pub use address::Address;
pub use connect::ConnectOptions;
pub use connection::{Connection, Restart};
pub use error::Error;
pub use flash::{FlashOptions, ImageCache, NoCache, Outcome, Progress, Report, Unverified, flash};
pub use identity::{Checksums, Identity};
pub use notice::Notice;
pub use payload::Payload;
pub use probe::{Finding, Findings, probe};
pub use remedy::protocol_switch;
pub use transport::{
    BusOptions, BusTiming, Clock, I2cAddress, I2cTransport, Medium, OpenError, Port,
    SerialPortInfo, SpiFormat, SpiTransport, Transport, UsbInfo, choose_port, latency_setting,
    serial_ports,
};
pub use watchdog::DEFAULT_TIMEOUT;
