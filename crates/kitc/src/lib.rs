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

mod build_script;
mod cli;
mod commands;
mod endpoints;
mod export;
mod failure;
mod host;
mod input;
mod inspection;
mod outputs;
mod report;
mod web;

pub use build_script::{Build, Built, Error};

/// For the `kitc` binary alone.
#[doc(hidden)]
pub use cli::run as __run_command_line;
