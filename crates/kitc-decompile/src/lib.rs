//! Turns a program back into source, and compares programs.
//!
//! This crate is internal to `kitc`: its API may change in any release.
