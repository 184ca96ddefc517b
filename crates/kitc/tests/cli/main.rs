//! The `kitc` binary, run as a user runs it.

#![allow(clippy::unwrap_used)]

mod build;
mod devices;
mod examples;
mod messages;
mod new;
mod sandbox;
