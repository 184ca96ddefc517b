//! Why a program cannot be linked, and why a file or a memory cannot be read.

use std::fmt;

use kitc_device::{Memory, ObjectId};

use crate::command::memory_name;
use crate::slots::{Slot, SlotOrder};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error(
        "the project needs {needed} bytes, {} more than the {device}'s {} holds",
        needed - capacity,
        memory.map_or("memory", memory_name)
    )]
    TooBig {
        device: &'static str,
        /// The part that is full, where that is not the memory as a whole.
        memory: Option<Memory>,
        needed: usize,
        capacity: usize,
        /// The largest objects there with their sizes, largest first.
        largest: Vec<(ObjectId, usize)>,
        /// Whether [`LinkOptions::extended_memory`](crate::LinkOptions) would make it fit.
        fits_extended: bool,
    },
    #[error("the {device} has no place for {id}: {reason}")]
    NoPlace {
        device: &'static str,
        id: ObjectId,
        reason: String,
    },
    /// The project needs what the pair of files that the layout was learnt from did not show.
    #[error("the layout for the {device} leaves unseen what this project needs: {what}")]
    Unseen { device: &'static str, what: String },
    #[error("the project does not fit the layout for the {device}: {reason}")]
    DoesNotFit {
        device: &'static str,
        reason: String,
    },
}

/// What is wrong with an upload file or a memory image.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("this is not an upload file: no command in it writes a display's memory")]
    NotAnUploadFile,
    #[error("the file is cut short: it ends {0}")]
    Truncated(String),
    #[error("the file is damaged: {0}")]
    Damaged(String),
    #[error(
        "the content is damaged: its CRC is {computed:04X}, but the {which} CRC is {expected:04X}"
    )]
    Crc {
        /// "stored" or "announced".
        which: &'static str,
        expected: u16,
        computed: u16,
    },
    #[error("the file does not name a display that kitc knows")]
    UnknownModel,
    #[error(
        "this image was not made by kitc, and the vendor's memory layout for the {0} is not known"
    )]
    UnknownLayout(&'static str),
    #[error("the file was not made in the given layout: {0}")]
    OtherLayout(&'static str),
    #[error("the image holds objects whose place the layout leaves unseen")]
    Unseen,
    #[error("slot {slot} does not hold what the slot order {order} puts there")]
    WrongSlots { slot: Slot, order: SlotOrder },
    #[error("the memory is blank")]
    Blank,
}

/// A [`Fault`] and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub fault: Fault,
    /// In the upload file.
    pub offset: Option<usize>,
    /// In the display's memory.
    pub address: Option<usize>,
}

impl Fault {
    pub(crate) fn at_offset(self, offset: usize) -> ReadError {
        ReadError {
            offset: Some(offset),
            ..self.into()
        }
    }

    pub(crate) fn at_address(self, address: usize) -> ReadError {
        ReadError {
            address: Some(address),
            ..self.into()
        }
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::NotAnUploadFile => {
                "name a .DF or .EEP file made by kitc or the vendor's compiler; one in a learnt layout needs --layout"
            }
            Self::Truncated(_) | Self::Damaged(_) | Self::Crc { .. } => {
                "copy the file again in binary mode, or build it again from its source"
            }
            Self::UnknownModel => {
                "`kitc inspect` lists its blocks, and `kitc flash` sends it unchanged"
            }
            Self::UnknownLayout(_) => {
                "`kitc learn` finds the layout from this file and its source; without it, `kitc inspect` lists the blocks and `kitc flash` sends the file unchanged"
            }
            Self::OtherLayout(_) => "learn the layout from this file and its source",
            Self::Unseen => "learn the layout from the project that `kitc learn --sample` writes",
            Self::WrongSlots { .. } => {
                "leave out --slots, and kitc judges each slot by its content"
            }
            Self::Blank => "flash a project first",
        }
    }
}

pub(crate) fn damaged(what: impl Into<String>) -> Fault {
    Fault::Damaged(what.into())
}

impl From<Fault> for ReadError {
    fn from(fault: Fault) -> Self {
        Self {
            fault,
            offset: None,
            address: None,
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fault.fmt(f)?;
        match (self.offset, self.address) {
            (Some(offset), Some(address)) => {
                write!(f, " (offset {offset}, memory address {address:#X})")
            }
            (Some(offset), None) => write!(f, " (offset {offset})"),
            (None, Some(address)) => write!(f, " (memory address {address:#X})"),
            (None, None) => Ok(()),
        }
    }
}

impl std::error::Error for ReadError {}
