//! What is known of a project before it is built.

use std::collections::BTreeSet;
use std::path::PathBuf;

use kitc_device::Device;

use crate::export::ExportRequests;
use crate::{Constant, Diagnostic, Index, Objects, Placed, Sources, Transfer};

/// A project with errors has an analysis too, which lacks only what its faulty lines would give.
pub struct Analysis {
    /// In reading order. What only linking can find, such as a full memory, is not among them.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
    /// Every file that was read.
    pub inputs: BTreeSet<PathBuf>,
    /// The folders of numbered sequences: a new file in one changes the result.
    pub input_folders: BTreeSet<PathBuf>,
    /// None if the main file cannot be read or names an unknown display.
    pub device: Option<&'static Device>,
    pub title: Vec<u8>,
    /// The numbers and then the strings, each in the order of their first assignment.
    pub constants: Vec<Constant>,
    pub objects: Objects,
    pub index: Index,
    pub destination: Option<Placed<PathBuf>>,
    pub transfer: Transfer,
    /// Whether there is no error. A denied warning leaves the program complete.
    pub is_complete: bool,
    pub(crate) exports: ExportRequests,
}
