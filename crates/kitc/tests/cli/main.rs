//! The `kitc` binary, run as a user runs it.

#![allow(clippy::unwrap_used)]

mod build;
mod messages;
mod sandbox;
