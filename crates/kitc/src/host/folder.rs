//! The folder that a command fills with a project, and the user's cache folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::files::real_path;
use crate::error::CliError;
use crate::failure::Failure;

/// Fails unless the folder is new, or holds only entries of the `tolerated` names.
pub fn refuse_content(folder: &Path, tolerated: &[&str]) -> Result<(), Failure> {
    // The files will go to the resolved path, and `absent/../panel` resolves to `panel`.
    match fs::read_dir(real_path(folder)) {
        Ok(entries) => {
            let mut names = entries.flatten().map(|entry| entry.file_name());
            match names.find(|name| tolerated.iter().all(|known| name != known)) {
                Some(name) => Err(CliError::FolderNotEmpty(folder, name.as_ref()).into()),
                None => Ok(()),
            }
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(_) if folder.is_file() => Err(CliError::FolderIsFile(folder).into()),
        Err(error) => Err(CliError::FileUnwritable(folder, &error).into()),
    }
}

pub fn user_cache_folder() -> Option<PathBuf> {
    let variable = |name| {
        std::env::var_os(name)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
    };
    if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(variable("HOME")?.join("Library/Caches"))
    } else {
        variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")))
    }
}
