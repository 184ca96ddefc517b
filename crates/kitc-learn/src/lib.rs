//! Works out a display's memory layout from a project and the file that the vendor's compiler
//! made of it.
//!
//! ```text
//! file --writes--> memories --entries, search--> objects --arrangement, tables, header--> layout
//! ```
//!
//! [`learn`] looks at no built-in layout. Where several values of the format explain the file,
//! the layout gets them all as candidates; where that cannot be said, there is no layout.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod arrangement;
mod claims;
mod confirmed;
mod constants;
mod crcs;
mod entries;
mod error;
mod forms;
mod header;
mod learn;
mod numbers;
mod pair;
mod sample;
mod search;
mod stream;
mod tables;
mod writes;

pub use error::{Cause, LearnError};
pub use learn::{Learnt, learn};
pub use sample::{SAMPLE_FILE, is_sample, sample};
