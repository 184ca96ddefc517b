//! The displays as data: screens, memories and command tables.
//!
//! A [`Device`] has a table of [`Command`]s. A command with its values is a
//! [`Call`], which encodes to the bytes that [`Device::decode`] reads back.
//! [`Call::action`] gives the values their types, and [`Device::call`] is its inverse.
//! What a display sends back is a [`Response`].
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod action;
pub mod args;
mod bus;
mod call;
mod colour;
mod command;
mod decode;
mod device;
mod evidence;
mod firmware;
mod info;
mod kind;
mod lookup;
mod models;
mod names;
mod op;
mod param;
mod picture;
mod placement;
mod power_on;
mod response;
mod tables;
mod text;
mod value;

pub use bus::BusLimits;
pub use call::{Call, EncodeError, OutOfRange, quote, quote_with};
pub use colour::{Colour, DEFAULT_COLOURS};
pub use command::{Command, Topic};
pub use decode::{DecodeError, Decoded, ESC, Item, Memory, Upload};
pub use device::{Device, Family, FontFormat, Layout, Orientation, Size};
pub use evidence::Evidence;
pub use firmware::{Firmware, ParseFirmwareError};
pub use info::{Checksums, Info};
pub use kind::{Kind, MacroKind, ObjectId, Page};
pub use lookup::UnknownCommand;
pub use models::{
    EDIP128, EDIP160, EDIP240, EDIP320, EDIPTFT32, EDIPTFT43, EDIPTFT57, EDIPTFT70, KIT129,
    PLUGL128, PLUGS102,
};
pub use names::UnknownDevice;
pub use op::{Action, Align, Artwork, Direction, Gauge, KeyGroup, Lettering, Op, Repeat};
pub use param::{Meaning, Param, Range, Role, Wire};
pub use picture::PictureFormat;
pub use response::{Contact, Response};
pub use tables::responses::ResponseFormat;
pub use text::{ESCAPE, NEW_LINE, PRESSED_LABEL, TextSymbol, TextSyntax};
pub use value::{Value, ValueRef};
