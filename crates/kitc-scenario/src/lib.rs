//! Scenarios: tests of a user interface, which run on the virtual display.
//!
//! This crate is internal to `kitc`: its API may change in any release. The format is not, and
//! `docs/testing.md` describes it.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod coverage;
mod expect;
mod parse;
mod record;
mod responses;
mod run;
mod source_map;
mod step;
mod text;
mod warning;

pub use coverage::{Coverage, Share};
pub use expect::Mismatch;
pub use parse::{MAX_SIZE, parse, parse_seconds};
pub use record::Recorder;
pub use run::{Run, Runner, StepFailure};
pub use source_map::{Names, place_of_command, place_of_object, quote_start};
pub use step::Scenario;
pub use warning::{RunWarning, code_of};
