#![allow(clippy::unwrap_used)]

mod areas;
mod display;
mod explore;
mod gauges;
mod io;
mod lines;
mod macros;
mod menus;
mod pictures;
mod robustness;
mod support;
mod terminal;
mod text;
mod touch;
mod tracing;
