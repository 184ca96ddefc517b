//! The displays' protocol, the transports and the flashing procedure.
//!
//! This crate is internal to `kitc`: its API may change in any release.
