//! A main file, and what is known of it at the moment.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kitc_compile::{
    Analysis, AssetCache, Code, Diagnostic, FileId, MemoryUse, Options, Origin, Place, analyse,
    build,
};
use kitc_device::Device;
use kitc_ide::Document;
use lsp_types::{Location, Range, Uri};

use super::buffer::Buffers;
use super::positions::Positions;
use super::settings::Settings;
use super::world::{Overlay, Seen};
use super::{built_in, uri};
use crate::host::world::Disk;

/// What all projects are analysed with.
pub struct Inputs {
    pub settings: Settings,
    pub disk: Disk,
    pub assets: AssetCache,
    pub buffers: Buffers,
}

impl Inputs {
    pub fn world(&self) -> Overlay<'_> {
        Overlay::new(&self.disk, &self.buffers, Seen::default())
    }
}

#[derive(Clone, Copy)]
pub enum Role {
    Main,
    /// An include that no project includes. It is read for the display of the nearest one.
    Orphan(Option<&'static Device>),
}

pub struct Project {
    pub main: PathBuf,
    pub role: Role,
    pub analysis: Analysis,
    pub seen: Seen,
    pub is_stale: bool,
    pub is_linked: bool,
    /// What only linking finds. It stays until the next linking, so that it does not flicker.
    link_diagnostics: Vec<Diagnostic>,
    files: BTreeMap<FileId, ProjectFile>,
}

/// One reading of a file that an editor can open.
pub struct ProjectFile {
    pub path: PathBuf,
    pub real: PathBuf,
    positions: OnceCell<Positions>,
}

impl Project {
    pub fn new(main: PathBuf, role: Role, inputs: &Inputs) -> Self {
        Self::analysed(main, role, Seen::default(), inputs)
    }

    pub fn analysed_again(mut self, inputs: &Inputs) -> Self {
        // A place belongs to the analysis that it came from.
        self.link_diagnostics
            .retain(|found| found.place.is_none() && found.related.is_empty());
        Self {
            link_diagnostics: self.link_diagnostics,
            ..Self::analysed(self.main, self.role, self.seen, inputs)
        }
    }

    fn analysed(main: PathBuf, role: Role, seen: Seen, inputs: &Inputs) -> Self {
        let world = Overlay::new(&inputs.disk, &inputs.buffers, seen);
        let analysis = analyse(&world, &main, &role.options(inputs), &inputs.assets);
        let seen = world.into_seen();
        let files = analysis.sources.all().filter_map(|(id, source)| {
            let path = match source.origin {
                Origin::Project | Origin::Library => source.path.clone(),
                Origin::BuiltIn => built_in::path(analysis.device?, source)?,
                Origin::CommandLine => return None,
            };
            let (real, positions) = (seen.real_path(&path), OnceCell::new());
            Some((
                id,
                ProjectFile {
                    path,
                    real,
                    positions,
                },
            ))
        });
        Self {
            files: files.collect(),
            main,
            role,
            analysis,
            seen,
            is_stale: false,
            is_linked: matches!(role, Role::Orphan(_)),
            link_diagnostics: Vec::new(),
        }
    }

    /// Finds what `kitc check` finds beyond the analysis.
    pub fn link(&mut self, inputs: &Inputs) -> Option<MemoryUse> {
        self.is_linked = true;
        let mut outcome = build(&self.analysis, &self.role.options(inputs));
        inputs.settings.outputs.plan(&self.main, None, &mut outcome);
        let mut known = self.analysis.diagnostics.iter().peekable();
        let is_new = |found: &Diagnostic| known.next_if_eq(&found).is_none();
        outcome.diagnostics.retain(is_new);
        self.link_diagnostics = outcome.diagnostics;
        outcome.memory
    }

    /// Of an orphan, only those that no line above it could mend.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let all = self
            .analysis
            .diagnostics
            .iter()
            .chain(&self.link_diagnostics);
        all.filter(|found| {
            let is_certain = matches!(found.code, Code::Syntax | Code::TypographicQuote);
            self.is_main() || (is_certain && found.place.is_some())
        })
    }

    pub fn is_main(&self) -> bool {
        matches!(self.role, Role::Main)
    }

    pub fn files(&self) -> impl Iterator<Item = &ProjectFile> {
        self.files.values()
    }

    pub fn file(&self, id: FileId) -> Option<&ProjectFile> {
        self.files.get(&id)
    }

    /// The first reading of the file with this real path.
    pub fn document(&self, real: &Path) -> Option<Document<'_>> {
        let (&file, _) = self.files.iter().find(|(_, file)| file.real == real)?;
        let analysis = &self.analysis;
        Some(Document { analysis, file })
    }

    pub fn positions(&self, id: FileId) -> Option<&Positions> {
        let text = &self.analysis.sources.file(id).text;
        Some(
            self.file(id)?
                .positions
                .get_or_init(|| Positions::new(text.clone())),
        )
    }

    pub fn range(&self, place: Place) -> Option<Range> {
        Some(self.positions(place.file)?.range(place.span))
    }

    /// Makes sure that the copy of a built-in file is there to be opened.
    pub fn location(&self, place: Place, buffers: &Buffers) -> Option<Location> {
        let (file, source) = (
            self.file(place.file)?,
            self.analysis.sources.file(place.file),
        );
        if source.origin == Origin::BuiltIn {
            built_in::write(&file.path, &source.text)?;
        }
        Some(Location::new(file.uri(buffers)?, self.range(place)?))
    }
}

impl Role {
    fn options(self, inputs: &Inputs) -> Options {
        let mut options = inputs.settings.source.options();
        if let Self::Orphan(nearest) = self {
            options.device = options.device.or(nearest);
        }
        options
    }
}

impl ProjectFile {
    /// In the client's spelling, if the file is open.
    pub fn uri(&self, buffers: &Buffers) -> Option<Uri> {
        let open = buffers.get(&self.real).map(|buffer| buffer.uri.clone());
        open.or_else(|| uri::of(&self.path))
    }
}
