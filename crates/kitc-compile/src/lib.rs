//! Compiles .kmc sources into a program.
//!
//! This crate is internal to `kitc`: its API may change in any release.
