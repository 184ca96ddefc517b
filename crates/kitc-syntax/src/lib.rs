//! Reads .kmc text into a syntax tree.
//!
//! This crate is internal to `kitc`: its API may change in any release.
