//! Turns a program into a memory image and an upload file, and back, as a layout says.
//!
//! ```text
//! Program --link--> Image --upload_file--> bytes
//! Program <-program-- Image <--image-- UploadFile <--parse-- bytes
//! ```
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod admit;
mod annex;
mod blocks;
mod command;
mod error;
pub mod form;
mod image;
pub mod layout;
mod link;
mod memory;
mod preamble;
mod program;
mod slots;
mod stream;
mod survey;
mod tables;
mod unlink;
mod upload;
mod usage;

pub use blocks::Block;
pub use command::{MemoryCommand, MemoryCommands, memory_name, restart_command, write_command};
pub use error::{Fault, LinkError, ReadError};
pub use image::{Image, Lengths, Region};
pub use kitc_device::Memory;
pub use layout::{Layout, LayoutError, Status};
pub use link::{LinkOptions, link, link_in_slots};
pub use memory::{RawMemory, crc, number};
pub use program::{EmptyMacros, Object, Program};
pub use slots::{Basis, Slot, SlotOrder, SlotOrderError};
pub use survey::{Content, SlotSurvey};
pub use tables::Placement;
pub use upload::UploadFile;
pub use usage::{KindUsage, Usage};
