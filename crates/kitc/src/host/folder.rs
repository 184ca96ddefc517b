//! The folder that a command fills with a project.

use std::path::Path;
use std::{fs, io};

use super::files::real_path;
use crate::failure::Failure;

/// Fails unless the folder is new, or holds only entries of the `tolerated` names.
pub fn refuse_content(folder: &Path, tolerated: &[&str]) -> Result<(), Failure> {
    let refusal = |problem: &str| {
        let message = format!("{} {problem}", folder.display());
        Err(Failure::new("output-exists", message).help("name a new or empty folder"))
    };
    // Resolved as the writing will be: `absent/../panel` is `panel`.
    match fs::read_dir(real_path(folder)) {
        Ok(entries) => {
            let mut names = entries.flatten().map(|entry| entry.file_name());
            match names.find(|name| tolerated.iter().all(|known| name != known)) {
                Some(name) => refusal(&format!("is not empty: it holds {}", name.display())),
                None => Ok(()),
            }
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(_) if folder.is_file() => refusal("is a file"),
        Err(error) => Err(Failure::cannot_write(folder, &error)),
    }
}
