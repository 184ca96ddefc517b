//! Compiler, flasher and simulator for ELECTRONIC ASSEMBLY's intelligent displays.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#[doc(hidden)]
pub mod host;
