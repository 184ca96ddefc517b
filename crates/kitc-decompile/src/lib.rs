//! Turns a program back into source, and compares programs.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod assets;
mod compare;
mod describe;
mod files;
mod library;
mod listing;
mod source;
mod text;

pub use compare::compare;
pub use describe::describe;
pub use files::{File, Files, Loss, directive};
pub use library::{Library, library};
pub use listing::{called_macros, listing};
pub use source::{MAIN_FILE, decompile};
pub use text::{counted, readable};
