//! What a build yields.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use kitc_device::ObjectId;
use kitc_link::{Image, Program};

use crate::{Diagnostic, Place, Placed, Sources};

#[derive(Debug)]
pub struct Outcome {
    /// None if a diagnostic is an error.
    pub compilation: Option<Compilation>,
    /// In reading order.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
    /// Every file that was read, also by a build that failed.
    pub inputs: BTreeSet<PathBuf>,
    /// The folders of numbered sequences: a new file in one changes the result.
    pub input_folders: BTreeSet<PathBuf>,
}

#[derive(Debug)]
pub struct Compilation {
    pub program: Program,
    pub image: Image,
    pub destination: Option<Placed<PathBuf>>,
    /// What `ExportMacro`, `ExportOverview`, `ExportWinFont` and `LogFontWidth` ask for.
    pub exports: Vec<Export>,
    pub transfer: Transfer,
    /// In the order of their first assignment.
    pub constants: Vec<Constant>,
    /// The constant that gives an object its number, as in `Macro: START`.
    pub object_names: BTreeMap<ObjectId, String>,
}

/// A file that the source asks to have written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// The directive that asks for it.
    pub place: Place,
}

/// How the source says to reach the display.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transfer {
    /// The `x` of `COMx`.
    pub com_port: Option<u16>,
    /// The adapter's name in `USB`.
    pub usb_name: Option<String>,
    /// From the last `COMx` or `USB` that has one.
    pub baud: Option<u32>,
    pub auto_scan: Option<bool>,
    pub rs485_address: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    /// As first written, without a string constant's exclamation marks.
    pub name: String,
    /// The last one assigned.
    pub value: ConstantValue,
    /// Whether only a library's include assigns it.
    pub from_library: bool,
    /// Whether it took different values, as a position that moves along does.
    pub varies: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConstantValue {
    Number(i32),
    /// In the display's codes.
    Text(Vec<u8>),
}
