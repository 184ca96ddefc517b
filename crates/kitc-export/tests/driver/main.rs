//! The generated drivers, compiled and run. Each test holds for C and for Rust.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

mod addresses;
mod commands;
mod events;
mod host;
mod project;
mod protocol;
mod targets;
mod text;
mod update;
mod wire;
