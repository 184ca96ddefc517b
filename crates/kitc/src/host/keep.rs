//! Writing outputs without losing a file that kitc did not write.
//!
//! An upload file has the same bytes as the vendor's, so it cannot carry a mark. Instead kitc
//! records a hash of each output, and keeps a copy of any file that it has no record of. A lost
//! record therefore costs one needless copy, and never a file.
//!
//! A folder's record lives in the user's cache. Once a file had to be kept, or if there is no cache,
//! it lives in the folder itself: a build that always starts with an empty cache, as in a
//! container, would otherwise leave a copy after every edit.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, iter};

use kitc_link::UploadFile;

use super::files::{Staging, read_start, real_path};
use super::folder::user_cache_folder;
use super::terminal::quoted;
use crate::error::CliError;
use crate::failure::Failure;

const RECORD_IN_CACHE: &str = "kitc/outputs-v1";
const RECORD_IN_FOLDER: &str = ".kitc-outputs";
/// No output of kitc's is larger, and a record of this size lists millions.
const MOST_BYTES: usize = 256 << 20;

/// Files that are written together, all or none.
#[derive(Default)]
pub struct Outputs {
    staging: Staging,
    records: HashMap<PathBuf, Record>,
    /// The files to keep before they are replaced.
    unknown: Vec<PathBuf>,
}

/// A file that was about to be replaced, and where it is now.
pub struct Kept {
    path: PathBuf,
    copy: PathBuf,
    is_upload_file: bool,
}

impl Outputs {
    /// For a file that the user has named on the command line. It replaces whatever is there.
    pub fn replace(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.stage(path, bytes, false)
    }

    /// For a file that kitc or the source has named.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.stage(path, bytes, true)
    }

    fn stage(&mut self, path: &Path, bytes: &[u8], keeps: bool) -> Result<(), Failure> {
        self.staging.add(path, bytes)?;
        let real = real_path(path);
        let old = match read_start(&real, MOST_BYTES) {
            Ok(old) => old,
            Err(error) if keeps && real.is_file() => {
                return Err(Failure::cannot_read(path, &error));
            }
            Err(_) if real.exists() => return Ok(()),
            Err(_) => Vec::new(),
        };
        // The vendor's file stays the vendor's when kitc reproduces it, so this is not recorded.
        if old == bytes {
            return Ok(());
        }
        let folder = real.parent().unwrap_or(&real).to_owned();
        let record = self
            .records
            .entry(folder)
            .or_insert_with_key(|folder| Record::read(folder));
        if keeps
            && !old.is_empty()
            && !record.lines.contains(&line(&real, &old))
            && !is_provisional(old)
        {
            record.goes_in_folder = true;
            self.unknown.push(path.to_owned());
        }
        record.needs_a_place |= keeps;
        record.added.push(line(&real, bytes));
        Ok(())
    }

    /// Nothing is replaced unless every unknown file could be kept.
    pub fn commit(self) -> Result<Vec<Kept>, Failure> {
        let kept = self
            .unknown
            .into_iter()
            .map(keep)
            .collect::<Result<_, _>>()?;
        // The record comes first, so that a build which runs at the same time knows the new files.
        self.records.into_values().for_each(Record::write);
        self.staging.commit()?;
        Ok(kept)
    }
}

/// Splits files into those that are as kitc wrote them, and the others.
#[cfg(feature = "cli")]
pub fn split_own(paths: Vec<PathBuf>) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let mut records = HashMap::new();
    paths.into_iter().partition(|path| {
        let real = real_path(path);
        let folder = real.parent().unwrap_or(&real).to_owned();
        let record = records
            .entry(folder)
            .or_insert_with_key(|folder| Record::read(folder));
        !record.lines.is_empty()
            && read_start(&real, MOST_BYTES)
                .is_ok_and(|bytes| record.lines.contains(&line(&real, &bytes)))
    })
}

/// Only kitc makes such files, and it marks them.
fn is_provisional(bytes: Vec<u8>) -> bool {
    UploadFile::parse(bytes).is_ok_and(|file| file.is_provisional())
}

/// Copies `panel.DF` to `panel.kept.DF`, or else `panel.kept-2.DF` and so on. The extension stays
/// last, so that the copy opens as the original did.
fn keep(path: PathBuf) -> Result<Kept, Failure> {
    let bytes = super::files::read(&path, MOST_BYTES)?;
    let name = |number: u32| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(if number == 1 {
            ".kept".to_owned()
        } else {
            format!(".kept-{number}")
        });
        name.extend(
            path.extension()
                .into_iter()
                .flat_map(|ending| [".".as_ref(), ending]),
        );
        path.with_file_name(name)
    };
    let mut number = 1;
    let copy = loop {
        let copy = name(number);
        match copy_to_new_file(&path, &bytes, &copy) {
            Ok(()) => break copy,
            Err(error) if copy.symlink_metadata().is_err() => {
                return Err(CliError::FileUnwritable(&copy, &error).into());
            }
            Err(_)
                if !copy.is_symlink()
                    && read_start(&copy, bytes.len()).is_ok_and(|own| own == bytes) =>
            {
                break copy;
            }
            Err(_) => number += 1,
        }
    };
    let is_upload_file = UploadFile::parse(bytes).is_ok();
    Ok(Kept {
        path,
        copy,
        is_upload_file,
    })
}

/// The copy has the original's date and permissions, and is whole or absent.
fn copy_to_new_file(original: &Path, bytes: &[u8], copy: &Path) -> io::Result<()> {
    let metadata = fs::metadata(original)?;
    let mut file = File::create_new(copy)?;
    if let Err(error) = file.write_all(bytes).and_then(|()| file.sync_all()) {
        drop(file);
        return fs::remove_file(copy).and(Err(error));
    }
    // Some file systems have neither, and the content is what matters.
    let _ = metadata.modified().map(|time| file.set_modified(time));
    let _ = file.set_permissions(metadata.permissions());
    Ok(())
}

impl Kept {
    /// Where the earlier file is now, if it had this path.
    pub fn copy_of(&self, path: &Path) -> Option<&Path> {
        (self.path == path).then_some(&self.copy)
    }
}

impl fmt::Display for Kept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, copy) = (self.path.display(), self.copy.display());
        write!(
            f,
            "kitc has no record of writing the earlier {path}, so it kept that file as {copy}"
        )?;
        if self.is_upload_file {
            let (path, copy) = (quoted(&self.path), quoted(&self.copy));
            write!(f, "; `kitc diff {copy} {path}` shows what differs")?;
        }
        Ok(())
    }
}

/// The outputs that kitc has ever written to one folder, as a text file with one hash a line.
struct Record {
    in_folder: PathBuf,
    in_cache: Option<PathBuf>,
    lines: HashSet<String>,
    added: Vec<String>,
    goes_in_folder: bool,
    /// Whether it is worth a file in the folder, should the cache fail.
    needs_a_place: bool,
}

impl Record {
    fn read(folder: &Path) -> Self {
        let in_folder = folder.join(RECORD_IN_FOLDER);
        let name = hash(&[folder.as_os_str().as_encoded_bytes()]);
        let in_cache = user_cache_folder().map(|cache| cache.join(RECORD_IN_CACHE).join(name));
        let mut lines = HashSet::new();
        for path in iter::once(&in_folder).chain(&in_cache) {
            let text = read_start(path, MOST_BYTES).unwrap_or_default();
            lines.extend(String::from_utf8_lossy(&text).lines().map(str::to_owned));
        }
        Self {
            goes_in_folder: in_folder.is_file(),
            in_folder,
            in_cache,
            lines,
            added: Vec::new(),
            needs_a_place: false,
        }
    }

    /// A record that cannot be written fails no build.
    fn write(self) {
        let new = self
            .added
            .into_iter()
            .filter(|line| !self.lines.contains(line));
        let text: String = new.map(|line| line + "\n").collect();
        let append = |path: &Path| !text.is_empty() && append(path, &text).is_ok();
        let is_written = self.goes_in_folder && append(&self.in_folder)
            || self.in_cache.as_deref().is_some_and(append);
        if !is_written && self.needs_a_place {
            append(&self.in_folder);
        }
    }
}

/// Appending lets builds that run at the same time share a record.
fn append(path: &Path, text: &str) -> io::Result<()> {
    // A project may come from anyone, and a link in it must not lead this write elsewhere.
    if path
        .symlink_metadata()
        .is_ok_and(|metadata| !metadata.is_file())
    {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    File::options()
        .create(true)
        .append(true)
        .open(path)?
        .write_all(text.as_bytes())
}

/// The name is folded, since many file systems ignore its case.
fn line(path: &Path, bytes: &[u8]) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    hash(&[name.to_lowercase().as_bytes(), b"/", bytes])
}

fn hash(parts: &[&[u8]]) -> String {
    static CRC: crc::Crc<u64, crc::Table<16>> =
        crc::Crc::<u64, crc::Table<16>>::new(&crc::CRC_64_XZ);
    let mut digest = CRC.digest();
    parts.iter().for_each(|part| digest.update(part));
    format!("{:016X}", digest.finalize())
}
