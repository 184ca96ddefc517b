//! Finds the file that a source names: in the project, by the tail of a foreign path, in a library.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use kitc_assets::font::cp437;
use kitc_syntax::{decode, fold_name};

use crate::paths::{WrittenPath, descend, fits_pattern};
use crate::{FolderEntry, Origin, World};

/// How far above the source the tail of an absolute path is looked for.
const FOLDERS_ABOVE: usize = 4;
/// How many folders of a library are searched. The vendor's installation has a few hundred.
const LIBRARY_FOLDERS: usize = 2_000;

/// The files of one name: one, or those of a numbered sequence in order.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub paths: Vec<PathBuf>,
    pub origin: Origin,
}

/// A folder's entries by their folded names.
type Listing = BTreeMap<String, Vec<FolderEntry>>;

pub(crate) struct Finder<'w> {
    world: &'w dyn World,
    listings: HashMap<PathBuf, Rc<Listing>>,
}

impl<'w> Finder<'w> {
    pub fn new(world: &'w dyn World) -> Self {
        Self {
            world,
            listings: HashMap::new(),
        }
    }

    /// Where the source says, in any case.
    pub fn as_written(&mut self, folder: &Path, path: &WrittenPath) -> Option<Vec<PathBuf>> {
        self.below(path.start(folder), &path.parts)
    }

    /// The longest tail of an absolute path that exists below `folder` or a folder above it.
    pub fn by_tail(&mut self, folder: &Path, path: &WrittenPath) -> Option<Vec<PathBuf>> {
        path.root.as_ref()?;
        let above = std::iter::successors(Some(folder.to_owned()), |folder| {
            Some(descend(folder.clone(), ".."))
        });
        self.longest_tail(&above.take(FOLDERS_ABOVE + 1).collect::<Vec<_>>(), path)
    }

    /// Anywhere in a library. The vendor's installation has files of one name for several
    /// displays, so a folder that names `model` is preferred.
    pub fn in_library(
        &mut self,
        library: &Path,
        path: &WrittenPath,
        model: &str,
    ) -> Option<Vec<PathBuf>> {
        if let Some(paths) = self.longest_tail(&[library.to_owned()], path) {
            return Some(paths);
        }
        let name = path.parts.last()?;
        let model = fold_name(model.split('-').next().unwrap_or(model));
        let mut nearest = None;
        let mut folders = VecDeque::from([library.to_owned()]);
        for _ in 0..LIBRARY_FOLDERS {
            let Some(folder) = folders.pop_front() else {
                break;
            };
            if let Some(paths) = self.files(&folder, name) {
                if fold_name(
                    &folder
                        .strip_prefix(library)
                        .unwrap_or(&folder)
                        .to_string_lossy(),
                )
                .contains(&model)
                {
                    return Some(paths);
                }
                nearest.get_or_insert(paths);
            }
            let listing = self.listing(&folder);
            folders.extend(
                listing
                    .values()
                    .flatten()
                    .filter(|entry| entry.is_folder)
                    .map(|entry| folder.join(&entry.name)),
            );
        }
        nearest
    }

    /// The files beside the place where a missing file should be.
    pub fn neighbours(&mut self, folder: &Path, path: &WrittenPath) -> Vec<String> {
        let folders = &path.parts[..path.parts.len().saturating_sub(1)];
        let folder = self.folder(path.start(folder), folders);
        self.listing(&folder)
            .values()
            .flatten()
            .filter(|entry| !entry.is_folder)
            .map(|entry| entry.name.to_string_lossy().into_owned())
            .collect()
    }

    /// A file to be written: its folders as they exist, in any case, and its name as written.
    pub fn output(&mut self, folder: &Path, path: &WrittenPath) -> Option<PathBuf> {
        let (name, folders) = path.parts.split_last().filter(|(name, _)| *name != "..")?;
        Some(self.folder(path.start(folder), folders).join(name))
    }

    fn longest_tail(&mut self, folders: &[PathBuf], path: &WrittenPath) -> Option<Vec<PathBuf>> {
        let after_climbing = path
            .parts
            .iter()
            .rposition(|part| part == "..")
            .map_or(0, |at| at + 1);
        (after_climbing..path.parts.len()).find_map(|skip| {
            folders
                .iter()
                .find_map(|folder| self.below(folder.clone(), &path.parts[skip..]))
        })
    }

    fn below(&mut self, start: PathBuf, parts: &[String]) -> Option<Vec<PathBuf>> {
        let (name, folders) = parts.split_last()?;
        let folder = self.folder(start, folders);
        self.files(&folder, name)
    }

    fn folder(&mut self, start: PathBuf, parts: &[String]) -> PathBuf {
        parts.iter().fold(start, |folder, part| {
            match self.entry(&folder, part, true) {
                Some(found) => found,
                None => descend(folder, part),
            }
        })
    }

    fn files(&mut self, folder: &Path, name: &str) -> Option<Vec<PathBuf>> {
        if !name.contains('?') {
            return self.entry(folder, name, false).map(|path| vec![path]);
        }
        let pattern = fold_name(name);
        let paths: Vec<_> = self
            .listing(folder)
            .iter()
            .filter(|(name, _)| fits_pattern(name, &pattern))
            .filter_map(|(_, entries)| entries.iter().find(|entry| !entry.is_folder))
            .map(|entry| folder.join(&entry.name))
            .collect();
        (!paths.is_empty()).then_some(paths)
    }

    /// Of names that differ in case alone, the one written; else the first in byte order.
    fn entry(&mut self, folder: &Path, name: &str, is_folder: bool) -> Option<PathBuf> {
        let listing = self.listing(folder);
        let entries = listing
            .get(&fold_name(name))?
            .iter()
            .filter(|entry| entry.is_folder == is_folder);
        entries
            .min_by_key(|entry| entry.name != name)
            .map(|entry| folder.join(&entry.name))
    }

    fn listing(&mut self, folder: &Path) -> Rc<Listing> {
        if let Some(listing) = self.listings.get(folder) {
            return Rc::clone(listing);
        }
        let mut entries = self.world.list(folder);
        entries.sort();
        let mut listing = Listing::new();
        for entry in entries {
            for name in readings(&entry.name) {
                listing
                    .entry(fold_name(&name))
                    .or_default()
                    .push(entry.clone());
            }
        }
        Rc::clone(
            self.listings
                .entry(folder.to_owned())
                .or_insert(Rc::new(listing)),
        )
    }
}

/// What a folder holds that a source in `start` writes as these paths, each below the one before.
pub fn folder_entries(world: &dyn World, start: &Path, written: &[&str]) -> Vec<FolderEntry> {
    let join = |path: WrittenPath, below: &&str| path.join(&WrittenPath::new(below));
    let path = written.iter().fold(WrittenPath::default(), join);
    world.list(&Finder::new(world).folder(path.start(start), &path.parts))
}

/// What a name on disk may spell. Old Windows archives unpack to names that are not UTF-8.
fn readings(name: &OsStr) -> Vec<String> {
    if let Some(name) = name.to_str() {
        return vec![name.to_owned()];
    }
    let bytes = name.as_encoded_bytes();
    let dos = bytes.iter().map(|&byte| cp437(byte)).collect();
    let windows = decode(bytes).map(|decoded| decoded.text.to_string());
    windows.into_iter().chain([dos]).collect()
}
