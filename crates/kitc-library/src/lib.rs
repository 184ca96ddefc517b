//! The built-in includes, fonts, patterns and borders.
//!
//! This crate is internal to `kitc`: its API may change in any release.
