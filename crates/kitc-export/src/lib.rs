//! Source for the host's firmware: a project's numbers and bytes, and a driver for its display.
//!
//! Whatever comes from the project reaches the output only as an identifier, a number, an escaped
//! string or a cleaned comment.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod driver;
mod sheet;

pub use driver::{Driver, DriverFile};
pub use sheet::{Language, NOTICE_START, Sheet, default_prefix, parse_prefix};
