//! Bitmaps and fonts, and the formats that the displays store them in.
//!
//! This crate is internal to `kitc`: its API may change in any release.
