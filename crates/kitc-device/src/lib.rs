//! The displays as data: screens, memories and command tables.
//!
//! This crate is internal to `kitc`: its API may change in any release.

mod kind;

pub use kind::{Kind, MacroKind, ObjectId, Page};
