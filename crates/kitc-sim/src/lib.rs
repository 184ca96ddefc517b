//! A virtual display.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod display;
mod draw;
mod explore;
mod machine;
pub mod picture;
mod report;

pub use display::{DisplayConfig, VirtualDisplay};
pub use explore::{Exploration, Explorer, Found, Move};
pub use kitc_engine::{Point, Problem, Rect};
pub use machine::{
    Identity, Machine, Outputs, ScreenStamp, TouchArea, TouchKind, full_scale_millivolts,
};
pub use report::Report;
