//! Plays a project on a display that does not store it.
//!
//! Macros are flattened into documented commands that need nothing of the project in the display's
//! memory. [`streams`] does that ahead of time, for host firmware; a [`Player`] does it live, and
//! takes the place of the display's macro engine. What cannot work that way becomes a [`Notice`].
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod flatten;
mod notice;
mod player;
mod stand_ins;
mod streams;

pub use notice::{Limit, Notice};
pub use player::Player;
pub use streams::{Stream, StreamError, Streams, streams};
