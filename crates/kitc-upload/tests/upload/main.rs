//! The real flashing code against the virtual display, on a virtual clock.
//!
//! These tests show that kitc follows its reading of the datasheets. They prove nothing about a
//! real display.

mod addresses;
mod bus;
mod connecting;
mod faults;
mod flashing;
mod layouts;
mod probing;
mod projects;
mod restarting;
mod speed;
mod stalling;
mod wire;
