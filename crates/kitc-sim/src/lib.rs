//! A virtual display.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod display;
mod draw;
mod explore;
mod journal;
mod line;
mod machine;
pub mod picture;
mod report;
mod trace;

pub use display::{DisplayConfig, Refusal, VirtualDisplay, packet_length};
pub use draw::letters::{VisibleText, single_spaced};
pub use explore::{Exploration, Explorer, Found, Move};
pub use journal::{Journal, Replay};
pub use kitc_engine::{Instruction, Point, Position, Problem, Rect};
pub use line::{Delivery, Fault, SerialLine};
pub use machine::{
    Identity, Machine, Outputs, Reached, ScreenStamp, TouchArea, TouchKind, full_scale_millivolts,
};
pub use report::Report;
pub use trace::{Event, Origin, PacketNumber, Sender, Stimulus, TimedEvent, Wiring};
