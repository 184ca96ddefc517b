//! A virtual display.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod display;
mod draw;
mod explore;
mod geometry;
mod machine;
pub mod picture;
mod report;
mod scale;
mod store;

pub use display::{DisplayConfig, VirtualDisplay};
pub use explore::{Exploration, Explorer, Found, Move};
pub use geometry::{Point, Rect};
pub use machine::{
    Identity, Machine, Outputs, Pwm, ScreenStamp, TouchArea, TouchKind, full_scale_millivolts,
};
pub use report::{Problem, Report};
