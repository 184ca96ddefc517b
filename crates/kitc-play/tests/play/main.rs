//! A played project on a new display, compared with the same project stored in one.
//!
//! Both displays are simulated, so this shows agreement with the simulator, not with hardware.

#![allow(clippy::unwrap_used)]

mod engine;
mod limits;
mod pair;
mod pictures;
mod streams;
mod widgets;
