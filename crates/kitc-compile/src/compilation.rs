//! What a build yields.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use kitc_device::ObjectId;
use kitc_link::{Image, Program};

use crate::{CharacterCodes, Constant, Diagnostic, Export, Placed, Sources, Transfer};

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
    /// Known also if the project does not fit.
    pub memory: Option<MemoryUse>,
}

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryUse {
    pub used: usize,
    pub capacity: usize,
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
    pub character_codes: CharacterCodes,
}
