//! The file system, as the compiler sees it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use kitc_assets::font::{FontMap, FontNotFound, FontRename, FoundFont, Style};
use kitc_compile::{FolderEntry, World};

use super::files;
use super::fonts::FontFinder;

pub struct Disk {
    fonts: FontFinder,
}

impl Disk {
    pub fn new(font_dirs: &[PathBuf], font_map: &[FontRename]) -> Self {
        let fonts = FontFinder::new(font_dirs.to_vec(), FontMap(font_map.to_vec()));
        Self { fonts }
    }
}

impl World for Disk {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        files::read_start(path, limit)
    }

    fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        let entries = fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten()
            .flatten();
        let describe = |entry: fs::DirEntry| {
            let is_folder = entry
                .file_type()
                .is_ok_and(|kind| kind.is_dir() || (kind.is_symlink() && entry.path().is_dir()));
            FolderEntry {
                name: entry.file_name(),
                is_folder,
            }
        };
        entries.map(describe).collect()
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        files::real_path(path)
    }

    fn find_font(&self, family: &str, style: Style) -> Result<FoundFont, FontNotFound> {
        self.fonts.find(family, style)
    }
}
