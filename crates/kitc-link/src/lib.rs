//! Turns a program into a memory image and an upload file, and back.
//!
//! ```text
//! Program --link--> Image --upload_file--> bytes
//! Program <-program-- Image <--image-- UploadFile <--parse-- bytes
//! ```
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod command;
mod directory;
mod error;
mod flat;
mod image;
mod layout;
mod link;
mod memory;
mod placement;
mod preamble;
mod program;
mod slots;
mod stream;
mod survey;
mod upload;
mod usage;

pub use command::{memory_name, restart_command, write_command};
pub use error::{Fault, LinkError, ReadError};
pub use image::{Image, Region};
pub use kitc_device::Memory;
pub use layout::{Layout, file_name};
pub use link::{LinkOptions, link, link_in_slots};
pub use memory::RawMemory;
pub use placement::Placement;
pub use program::{EmptyMacros, Object, Program};
pub use slots::{Basis, Slot, SlotOrder, SlotOrderError};
pub use survey::{Content, SlotSurvey};
pub use upload::{Block, UploadFile};
pub use usage::{KindUsage, Usage};
