//! Which source is meant, and which of its scenarios.

use std::borrow::Cow;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::error::CliError;
use crate::failure::Failure;
use crate::input::{default_source, has_extension, is_upload_file};

const FOLDER: &str = "tests";
const EXTENSION: &str = "scenario";

/// The source may be left out, and the first argument is then a name too.
pub fn source_and_names(
    first: Option<&Path>,
    others: &[PathBuf],
) -> Result<(PathBuf, Vec<String>), Failure> {
    let is_name = |word: &&Path| {
        let own_file = Path::new(FOLDER).join(format!("{}.{EXTENSION}", word.display()));
        let is_bare = word.components().count() == 1 && !has_extension(word, "kmc");
        has_extension(word, EXTENSION) || (is_bare && (own_file.is_file() || !word.exists()))
    };
    let (first_name, named) = match first.filter(is_name) {
        // The path of a scenario tells where its project is.
        Some(name) => (Some(name), name.ancestors().nth(2)),
        None => (None, first),
    };
    let source = default_source(named.filter(|path| !path.as_os_str().is_empty()))?;
    if is_upload_file(&source) {
        let message = format!("{} is built already, and has no names", source.display());
        return Err(
            Failure::usage(message).help("name its source, which `kitc decompile` recovers")
        );
    }
    let names = first_name
        .into_iter()
        .chain(others.iter().map(PathBuf::as_path));
    Ok((source, names.map(|name| name_of(name).into()).collect()))
}

pub fn name_of(path: &Path) -> Cow<'_, str> {
    let name = match has_extension(path, EXTENSION) {
        true => path.file_stem(),
        false => path.file_name(),
    };
    name.unwrap_or_default().to_string_lossy()
}

/// In the order of their names. Without `names`, all of them.
pub fn scenarios(source: &Path, names: &[String]) -> Result<Vec<PathBuf>, Failure> {
    let folder = source.with_file_name(FOLDER);
    let mut paths: Vec<_> = match std::fs::read_dir(&folder) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        Err(error) => return Err(Failure::cannot_read(&folder, &error)),
    };
    // Editors leave hidden copies behind.
    paths.retain(|path| has_extension(path, EXTENSION) && !name_of(path).starts_with('.'));
    paths.sort();
    if paths.is_empty() {
        return Err(CliError::NoScenarios(&folder).into());
    }
    let known: Vec<String> = paths.iter().map(|path| name_of(path).into()).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(name)) {
        return Err(CliError::NoSuchScenario(&folder, unknown, known.join(", ")).into());
    }
    paths.retain(|path| names.is_empty() || names.contains(&name_of(path).into()));
    Ok(paths)
}
