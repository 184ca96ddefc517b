//! What an analysis reads: the open buffers, and else the disk as it was last seen.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use kitc_assets::font::{FontNotFound, FoundFont, Style};
use kitc_compile::{FolderEntry, World};

use super::buffer::Buffers;
use crate::host::files::real_path;
use crate::host::watch::Stamp;
use crate::host::world::Disk;

/// Past this, the files of a project are read anew for each analysis.
const KEPT_BYTES: usize = 64 << 20;

/// What one analysis has read. The next one takes it from here, so a keystroke opens no file.
#[derive(Default)]
pub struct Seen {
    files: HashMap<PathBuf, SeenFile>,
    folders: HashMap<PathBuf, SeenFolder>,
    bytes: usize,
}

struct SeenFile {
    real: PathBuf,
    stamp: Option<Stamp>,
    /// With the limit that it was read under.
    content: Option<(usize, Vec<u8>)>,
}

struct SeenFolder {
    real: PathBuf,
    entries: Vec<FolderEntry>,
}

impl Seen {
    pub fn real_path(&self, path: &Path) -> PathBuf {
        let file = self.files.get(path);
        file.map_or_else(|| real_path(path), |file| file.real.clone())
    }

    pub fn has_file(&self, real: &Path) -> bool {
        self.files.values().any(|file| file.real == real)
    }

    /// Forgets what is no longer as it was on disk, and says whether there was any such thing.
    pub fn forget_changed(&mut self, disk: &Disk) -> bool {
        let count = self.files.len() + self.folders.len();
        self.files
            .retain(|path, file| file.stamp == Stamp::of(path));
        self.folders
            .retain(|path, folder| folder.entries == disk.list(path));
        self.files.len() + self.folders.len() < count
    }
}

pub struct Overlay<'a> {
    disk: &'a Disk,
    buffers: &'a Buffers,
    /// By the analysis before, and by this one. What this one does not ask for is dropped.
    seen: Mutex<(Seen, Seen)>,
}

impl<'a> Overlay<'a> {
    pub fn new(disk: &'a Disk, buffers: &'a Buffers, before: Seen) -> Self {
        let seen = Mutex::new((before, Seen::default()));
        Self {
            disk,
            buffers,
            seen,
        }
    }

    pub fn into_seen(self) -> Seen {
        std::mem::take(&mut self.seen().1)
    }

    fn seen(&self) -> MutexGuard<'_, (Seen, Seen)> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl World for Overlay<'_> {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let (before, now) = &mut *self.seen();
        let file = now.files.entry(path.to_owned()).or_insert_with(|| {
            // The stamp comes before the content, so that a save in between counts as a change.
            let file = before.files.remove(path).unwrap_or_else(|| SeenFile {
                real: real_path(path),
                stamp: Stamp::of(path),
                content: None,
            });
            now.bytes += file.content.as_ref().map_or(0, |(_, bytes)| bytes.len());
            file
        });
        if let Some(buffer) = self.buffers.get(&file.real) {
            return Ok(buffer.bytes());
        }
        if let Some((_, bytes)) = file.content.as_ref().filter(|(own, _)| *own == limit) {
            return Ok(bytes.clone());
        }
        let bytes = self.disk.read(path, limit)?;
        if now.bytes + bytes.len() <= KEPT_BYTES {
            now.bytes += bytes.len();
            file.content = Some((limit, bytes.clone()));
        }
        Ok(bytes)
    }

    fn list(&self, path: &Path) -> Vec<FolderEntry> {
        let (before, now) = &mut *self.seen();
        let folder = now.folders.entry(path.to_owned()).or_insert_with(|| {
            before.folders.remove(path).unwrap_or_else(|| SeenFolder {
                real: real_path(path),
                entries: self.disk.list(path),
            })
        });
        // A new file can be included before it is saved for the first time.
        let open = self
            .buffers
            .keys()
            .filter(|it| it.parent() == Some(&folder.real));
        let unsaved = open
            .filter_map(|it| it.file_name())
            .map(|name| FolderEntry {
                name: name.to_owned(),
                is_folder: false,
            });
        let unsaved = unsaved.filter(|entry| !folder.entries.contains(entry));
        folder.entries.iter().cloned().chain(unsaved).collect()
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.disk.real_path(path)
    }

    fn find_font(&self, family: &str, style: Style) -> Result<FoundFont, FontNotFound> {
        self.disk.find_font(family, style)
    }
}
