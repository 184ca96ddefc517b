//! What is known of a project before it is built.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use kitc_device::{Device, ObjectId, quote, quote_with};
use kitc_link::{Layout, Object, Program};

use crate::environment::Scope;
use crate::export::ExportRequests;
use crate::{Constant, Diagnostic, Index, Objects, Outcome, Placed, Sources, Transfer};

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
    /// From a layout file for that display.
    pub layout: Option<Arc<Layout>>,
    pub title: Vec<u8>,
    /// The numbers and then the strings, each in the order of their first assignment.
    pub constants: Vec<Constant>,
    pub objects: Objects,
    pub index: Index,
    pub destination: Option<Placed<PathBuf>>,
    pub transfer: Transfer,
    /// Whether there is no error. A denied warning leaves the program complete.
    pub is_complete: bool,
    pub(crate) code_table: BTreeMap<char, u8>,
    pub(crate) exports: ExportRequests,
    pub(crate) scope: Scope,
}

impl Analysis {
    /// Codes as a source would write them, with the characters of the font that shows them.
    pub fn quote(&self, codes: &[u8], font: Option<ObjectId>) -> String {
        let font = font.and_then(|id| self.objects[self.objects.find(id)?].font());
        let Some(characters) = font.and_then(|font| font.codes.as_ref()) else {
            return quote_with(codes, |code| self.scope.code_tables.character(code));
        };
        let character = |code: &u8| match code {
            b' ' => Some(' '),
            _ => Some(*characters.iter().find(|(_, own)| *own == code)?.0),
        };
        let text: Option<String> = codes.iter().map(character).collect();
        let text = text.filter(|text| !text.contains('"'));
        text.map_or_else(|| quote(codes), |text| format!("\"{text}\""))
    }

    /// The objects before they are linked in any layout. None if there is an error.
    pub fn program(&self) -> Option<Program> {
        let stored = self.objects.all().map(|(_, definition)| Object {
            id: definition.id,
            bytes: definition.bytes.clone(),
        });
        Some(Program {
            device: self.device.filter(|_| self.is_complete)?,
            title: self.title.clone(),
            objects: stored.collect(),
        })
    }

    /// Its diagnostics and files, without a compilation.
    pub fn outcome(&self) -> Outcome {
        Outcome {
            compilation: None,
            memory: None,
            diagnostics: self.diagnostics.clone(),
            sources: self.sources.clone(),
            inputs: self.inputs.clone(),
            input_folders: self.input_folders.clone(),
        }
    }
}
