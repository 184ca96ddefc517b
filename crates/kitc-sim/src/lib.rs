//! A virtual display.
//!
//! This crate is internal to `kitc`: its API may change in any release.
