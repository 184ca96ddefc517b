//! Builds projects for ELECTRONIC ASSEMBLY's intelligent displays from a Cargo build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), kitc::Error> {
//!     kitc::Build::new("display/panel.kmc").define("VERSION", "3").run()?;
//!     Ok(())
//! }
//! ```
//!
//! The crate can then embed the upload file, and use the project's constants and macro numbers:
//!
//! ```text
//! const PANEL: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/panel.DF"));
//! mod panel { include!(concat!(env!("OUT_DIR"), "/panel.rs")); }
//! ```
//!
//! With `default-features = false` the crate offers this API alone, and builds without the command
//! line, the serial port and the simulator.

// The shared modules hold some items that only the command line uses. The default build checks them.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod build_script;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod depfile;
#[cfg(feature = "cli")]
mod endpoints;
mod error;
mod failure;
mod host;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod inspection;
#[cfg(feature = "cli")]
mod layout_file;
#[cfg(feature = "cli")]
mod lsp;
mod options;
#[cfg(feature = "cli")]
mod outputs;
#[cfg(feature = "cli")]
mod reference;
mod report;
#[cfg(feature = "cli")]
mod web;

pub use build_script::{Build, Built, Error};

/// For the `kitc` binary alone.
#[doc(hidden)]
#[cfg(feature = "cli")]
pub use cli::run as __run_command_line;
