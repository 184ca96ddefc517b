//! The open files, and the project that each belongs to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kitc_compile::AssetCache;
use lsp_types::{TextDocumentContentChangeEvent, Uri};

use super::buffer::{Buffer, Buffers};
use super::project::{Inputs, Project, Role};
use super::search::Neighbours;
use super::settings::Settings;
use super::{built_in, uri};
use crate::host::files::real_path;

pub struct Workspace {
    pub inputs: Inputs,
    /// By the real paths of their main files. Each has at least one open file.
    pub projects: BTreeMap<PathBuf, Project>,
    roots: Vec<PathBuf>,
    is_stale: bool,
    /// Whether a file that is on its own may have been included since the last search.
    should_search: bool,
}

impl Workspace {
    pub fn new(roots: Vec<PathBuf>, settings: Settings) -> Self {
        Self {
            inputs: Inputs {
                disk: settings.source.world(),
                settings,
                assets: AssetCache::default(),
                buffers: Buffers::new(),
            },
            projects: BTreeMap::new(),
            roots,
            is_stale: false,
            should_search: false,
        }
    }

    pub fn configure(&mut self, settings: Settings) {
        self.inputs.settings = settings;
        self.reload();
    }

    /// The real path of an open file.
    pub fn find(&self, uri: &Uri) -> Option<PathBuf> {
        let mut buffers = self.inputs.buffers.iter();
        let open = buffers.find(|(_, buffer)| buffer.uri == *uri);
        open.map(|(real, _)| real.clone()).or_else(|| {
            let real = real_path(&uri::to_path(uri)?);
            self.inputs.buffers.contains_key(&real).then_some(real)
        })
    }

    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        // A buffer without a name is taken as a main file in the workspace's folder.
        let path = uri::to_path(&uri).unwrap_or_else(|| {
            let name = uri.as_str().replace(|c: char| !c.is_alphanumeric(), "-");
            std::env::current_dir()
                .unwrap_or_default()
                .join(name + ".kmc")
        });
        let real = real_path(&path);
        self.inputs
            .buffers
            .insert(real, Buffer::new(uri, path, version, text));
        self.reload();
    }

    pub fn change(
        &mut self,
        real: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        if let Some(buffer) = self.inputs.buffers.get_mut(real) {
            buffer.version = version;
            changes.into_iter().for_each(|change| buffer.change(change));
        }
        for project in self.projects.values_mut() {
            project.is_stale |= project.seen.has_file(real);
        }
        self.is_stale = true;
    }

    pub fn close(&mut self, real: &Path) {
        self.inputs.buffers.remove(real);
        self.reload();
    }

    /// Takes in all that may have changed on disk, the installed fonts too.
    pub fn reload(&mut self) {
        self.inputs.disk = self.inputs.settings.source.world();
        self.inputs
            .buffers
            .values_mut()
            .for_each(Buffer::read_encoding);
        self.look_at_disk();
        self.projects
            .values_mut()
            .for_each(|project| project.is_stale = true);
        (self.is_stale, self.should_search) = (true, true);
    }

    pub fn look_at_disk(&mut self) {
        for project in self.projects.values_mut() {
            project.is_stale |= project.seen.forget_changed(&self.inputs.disk);
            self.is_stale |= project.is_stale;
        }
    }

    /// Analyses what has changed. False if nothing has.
    pub fn update(&mut self) -> bool {
        if !std::mem::take(&mut self.is_stale) {
            return false;
        }
        for (real, mut project) in std::mem::take(&mut self.projects) {
            if project.is_stale {
                project = project.analysed_again(&self.inputs);
            }
            self.projects.insert(real, project);
        }
        // Main files go first, so that an include finds its project without a search.
        let mut open: Vec<_> = self.inputs.buffers.keys().cloned().collect();
        open.sort_by_key(|real| !self.inputs.buffers[real].is_source());
        let mut used = BTreeSet::new();
        for real in open {
            let main = self.project_for(&real);
            used.insert(main.clone());
            if let Some(buffer) = self.inputs.buffers.get_mut(&real) {
                buffer.project = Some(main);
            }
        }
        self.projects.retain(|main, _| used.contains(main));
        self.should_search = false;
        true
    }

    /// The main files that may include this file, nearest first.
    pub fn naming(&self, file: &Path) -> Vec<PathBuf> {
        self.neighbours(file).naming(file)
    }

    fn neighbours(&self, file: &Path) -> Neighbours {
        Neighbours::of(file, &self.roots, &self.inputs.world())
    }

    /// Gives the key of an open file's project, which is analysed if it was not yet.
    fn project_for(&mut self, real: &Path) -> PathBuf {
        let buffer = &self.inputs.buffers[real];
        let mut role = Role::Main;
        if !buffer.is_main() {
            if let Some(main) = self.including(real, buffer.project.as_ref()) {
                return main.clone();
            }
            if self.projects.contains_key(real) && !self.should_search {
                return real.to_owned();
            }
            let neighbours = self.neighbours(&buffer.path);
            let is_copy = built_in::is_copy(&buffer.path);
            for main in neighbours
                .naming(&buffer.path)
                .into_iter()
                .filter(|_| !is_copy)
            {
                let key = real_path(&main);
                if self.projects.contains_key(&key) {
                    continue;
                }
                let project = Project::new(main, Role::Main, &self.inputs);
                if project.document(real).is_some() {
                    self.projects.insert(key.clone(), project);
                    return key;
                }
            }
            if !buffer.is_source() {
                role = Role::Orphan(neighbours.nearest_device());
            }
        }
        let own = self.projects.entry(real.to_owned());
        own.or_insert_with(|| Project::new(buffer.path.clone(), role, &self.inputs));
        real.to_owned()
    }

    /// An analysed project that includes the file. One whose main file is open comes first, and
    /// then the one that the file has belonged to so far.
    fn including(&self, real: &Path, so_far: Option<&PathBuf>) -> Option<&PathBuf> {
        let including = self.projects.iter().filter(|(main, project)| {
            *main != real && project.is_main() && project.document(real).is_some()
        });
        let rank = |main: &&PathBuf| {
            (
                !self.inputs.buffers.contains_key(*main),
                Some(*main) != so_far,
            )
        };
        including.map(|(main, _)| main).min_by_key(rank)
    }
}
