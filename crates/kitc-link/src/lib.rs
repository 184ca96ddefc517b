//! Turns a program into a memory image and an upload file, and back.
//!
//! This crate is internal to `kitc`: its API may change in any release.
