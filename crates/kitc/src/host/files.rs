//! Reading with a limit, and writing all or nothing.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::TempPath;

use crate::error::CliError;
use crate::failure::Failure;

/// At most `limit + 1` bytes of an ordinary file. A pipe or a device might never end.
pub fn read_start(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() {
            "it is a folder"
        } else {
            "it is a pipe or a device"
        }));
    }
    let most = limit as u64 + 1;
    let mut bytes = Vec::with_capacity(usize::try_from(metadata.len().min(most)).unwrap_or(0));
    File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A whole file of at most `limit` bytes.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let bytes = read_start(path, limit).map_err(|error| Failure::cannot_read(path, &error))?;
    if bytes.len() > limit {
        return Err(CliError::FileTooLarge(path, limit).into());
    }
    Ok(bytes)
}

/// Replaces one file whole or not at all, and makes its folder if need be.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let mut staging = Staging::default();
    staging.add(path, bytes)?;
    staging.commit()
}

/// Files written beside their places, which take those places only when all are complete.
#[derive(Default)]
pub struct Staging {
    files: Vec<(TempPath, PathBuf)>,
    /// The same places as a set, since a build can export thousands of macros.
    targets: HashSet<PathBuf>,
}

impl Staging {
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.try_add(path, bytes)
            .map_err(|error| CliError::FileUnwritable(path, &error).into())
    }

    fn try_add(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("that names a folder"));
        }
        let existing = fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            // /dev/null or a pipe must be written to, not replaced. A folder fails here.
            return fs::write(path, bytes);
        }
        let target = real_path(path);
        if !self.targets.insert(target.clone()) {
            return Err(io::Error::other("another output has the same name"));
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Unlike tempfile's own, this file gets the permissions that the user's umask gives.
        let mut file = tempfile::Builder::new()
            .prefix(".kitc")
            .make_in(folder, |path| File::create_new(path))?;
        file.write_all(bytes)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        self.files.push((file.into_temp_path(), target));
        Ok(())
    }

    pub fn commit(self) -> Result<(), Failure> {
        self.files.into_iter().try_for_each(|(file, target)| {
            file.persist(&target)
                .map_err(|error| CliError::FileUnwritable(&target, &error.error).into())
        })
    }
}

/// The absolute path with links resolved, also for a file that does not exist yet.
pub fn real_path(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    path.canonicalize().unwrap_or_else(|_| {
        path.components()
            .fold(PathBuf::new(), |mut real, component| {
                match component {
                    Component::ParentDir => drop(real.pop()),
                    _ => real.push(component),
                }
                real.canonicalize().unwrap_or(real)
            })
    })
}
