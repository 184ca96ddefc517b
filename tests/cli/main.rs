//! The `kitc` binary, run as a user runs it.

#![allow(clippy::unwrap_used)]

mod build;
mod convert;
mod decompile;
#[cfg(unix)]
mod depfile;
mod devices;
mod diff;
mod examples;
mod export;
mod flash;
mod flash_bench;
mod fmt;
mod generated;
mod inspect;
mod integration;
mod keep;
mod learn;
#[cfg(unix)]
mod limits;
mod lsp;
mod messages;
mod new;
mod playing;
mod preview;
mod promises;
mod round_trip;
mod run;
mod sandbox;
mod scenarios;
mod streams;
mod threads;
mod web;
