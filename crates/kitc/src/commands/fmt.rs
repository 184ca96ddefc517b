//! `kitc fmt`

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use kitc_compile::{Origin, limits};
use kitc_syntax::{decode, lines};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files::{self, Staging, real_path};
use crate::host::terminal;
use crate::input::{SourceArgs, default_source, is_source};

#[derive(clap::Args)]
pub struct Args {
    /// .kmc and .kmi files, or folders of projects [default: the only .kmc in this folder, and its
    /// includes in and below the folder]
    #[arg(value_name = "FILES")]
    files: Vec<PathBuf>,
    /// Write nothing, and fail if a file is not formatted
    #[arg(long)]
    check: bool,
}

/// A file that formatting changes.
struct Change {
    path: PathBuf,
    bytes: Vec<u8>,
    /// Counted from 1.
    first_line: usize,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let mut changes = Vec::new();
    for path in args.sources()? {
        changes.extend(Change::of(path)?);
    }
    let (list, verdict): (String, _) = if args.check {
        let line = |one: &Change| format!("{}:{}\n", one.path.display(), one.first_line);
        let verdict = (!changes.is_empty()).then_some(CliError::NotFormatted(changes.len()));
        (changes.iter().map(line).collect(), verdict)
    } else {
        write(&changes)?;
        let line = |one: &Change| format!("Formatted {}\n", one.path.display());
        (changes.iter().map(line).collect(), None)
    };
    terminal::print(list)?;
    verdict.map_or(Ok(()), |error| Err(error.into()))
}

impl Args {
    fn sources(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut sources = match self.files[..] {
            [] => project_files(&default_source(None)?),
            _ => Vec::new(),
        };
        for path in &self.files {
            if path.is_dir() {
                sources.extend(project_files(&default_source(Some(path))?));
            } else if is_source(path) || !path.exists() {
                sources.push(path.clone());
            } else {
                let message = format!("{} is no .kmc or .kmi file", path.display());
                return Err(Failure::usage(message).help("name only sources, or their folder"));
            }
        }
        let mut seen = BTreeSet::new();
        sources.retain(|path| seen.insert(real_path(path)));
        Ok(sources)
    }
}

/// An include outside the project's folder is shared, or is the vendor's, so it is left alone.
fn project_files(main: &Path) -> Vec<PathBuf> {
    let folder = real_path(main.parent().unwrap_or(Path::new("")));
    let sources = SourceArgs::default().analyse(main).1.sources;
    let own = sources.all().filter(|(_, file)| {
        file.origin == Origin::Project
            && is_source(&file.path)
            && real_path(&file.path).starts_with(&folder)
    });
    let paths = own.map(|(_, file)| file.path.clone());
    std::iter::once(main.to_owned()).chain(paths).collect()
}

impl Change {
    fn of(path: PathBuf) -> Result<Option<Self>, Failure> {
        let not_text = || Failure::from(CliError::NotText(&path));
        let old = decode(&files::read(&path, limits::SOURCE_SIZE)?).map_err(|_| not_text())?;
        if old.text.contains('\0') {
            return Err(not_text());
        }
        let mut new = old.clone();
        new.text = kitc_compile::format(&old.text).into();
        let mut pairs = lines(&old.text).zip(lines(&new.text).map(Some).chain([None]));
        let Some(unchanged) =
            pairs.position(|(old, new)| Some(old.text) != new.map(|new| new.text))
        else {
            return Ok(None);
        };
        // The encoding of a file without a mark is a guess, which other blanks could tip.
        let bytes = new
            .to_bytes()
            .filter(|bytes| decode(bytes).as_ref() == Ok(&new));
        let bytes = bytes.ok_or_else(not_text)?;
        if bytes.len() > limits::SOURCE_SIZE {
            return Err(CliError::FileTooLarge(&path, limits::SOURCE_SIZE).into());
        }
        Ok(Some(Self {
            path,
            bytes,
            first_line: unchanged + 1,
        }))
    }
}

/// Writes all files or none.
fn write(changes: &[Change]) -> Result<(), Failure> {
    let mut staging = Staging::default();
    for Change { path, bytes, .. } in changes {
        // A new file takes the old one's place, which its permissions would not prevent.
        if path
            .metadata()
            .is_ok_and(|file| file.permissions().readonly())
        {
            let cause = io::Error::other("it is read-only");
            return Err(CliError::FileUnwritable(path, &cause).into());
        }
        staging.add(path, bytes)?;
    }
    staging.commit()
}
