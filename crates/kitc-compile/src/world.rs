//! Everything that the compiler reads comes through [`World`].

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use kitc_assets::font::{Catalogue, Face, FontMap, FontNotFound, FoundFont, Style};

pub trait World: Sync {
    /// The start of a file: all of it, or more than `limit` bytes if it is longer than that.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    /// What a folder holds; nothing if there is no such folder. The empty path is the current one.
    fn list(&self, folder: &Path) -> Vec<FolderEntry>;

    /// Where a path leads once its links are followed.
    fn real_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// The installed face for a `WinFont`, a `TextFont` or the text of a drawing.
    fn find_font(&self, family: &str, style: Style) -> Result<FoundFont, FontNotFound>;
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FolderEntry {
    pub name: OsString,
    pub is_folder: bool,
}

/// A world of files held in memory. Its installed fonts are the font files among them.
#[derive(Clone, Debug, Default)]
pub struct MemoryWorld {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryWorld {
    pub fn with(mut self, path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        self.files.insert(path.into(), content.into());
        self
    }
}

impl World for MemoryWorld {
    fn read(&self, path: &Path, _limit: usize) -> io::Result<Vec<u8>> {
        self.files
            .get(path)
            .cloned()
            .ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        let mut entries: Vec<_> = self
            .files
            .keys()
            .filter_map(|path| {
                let mut below = path.strip_prefix(folder).ok()?.iter();
                Some(FolderEntry {
                    name: below.next()?.to_owned(),
                    is_folder: below.next().is_some(),
                })
            })
            .collect();
        entries.dedup();
        entries
    }

    fn find_font(&self, family: &str, style: Style) -> Result<FoundFont, FontNotFound> {
        let mut catalogue = Catalogue::default();
        for (path, content) in &self.files {
            catalogue.add(path, Face::read_all(&mut io::Cursor::new(content)));
        }
        catalogue.choose(family, style, &FontMap::default())
    }
}
