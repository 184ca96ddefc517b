//! File names as sources write them, with Windows' rules on every system.

use std::path::{Component, Path, PathBuf};

/// What stands between `<` and `>`, cut at `\` and `/`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenPath {
    /// `/` or a drive, if the path is absolute.
    pub root: Option<String>,
    pub parts: Vec<String>,
}

impl WrittenPath {
    pub fn new(text: &str) -> Self {
        let (root, rest) = match text.as_bytes() {
            [drive, b':', ..] if drive.is_ascii_alphabetic() => {
                (Some(format!("{}/", &text[..2])), &text[2..])
            }
            [b'\\', b'\\', ..] => (Some("//".to_owned()), text),
            [b'/' | b'\\', ..] => (Some("/".to_owned()), text),
            _ => (None, text),
        };
        let parts = rest
            .split(['/', '\\'])
            .filter(|part| !matches!(*part, "" | "."));
        Self {
            root,
            parts: parts
                .map(|part| kitc_syntax::compose(part).into())
                .collect(),
        }
    }

    pub fn join(&self, below: &Self) -> Self {
        match below.root {
            Some(_) => below.clone(),
            None => Self {
                root: self.root.clone(),
                parts: [&self.parts[..], &below.parts[..]].concat(),
            },
        }
    }

    /// Where the path starts when it is written in a file of `folder`.
    pub fn start(&self, folder: &Path) -> PathBuf {
        self.root
            .as_ref()
            .map_or_else(|| folder.to_owned(), PathBuf::from)
    }

    /// The path as written, without a look at what exists.
    pub fn resolve(&self, folder: &Path) -> PathBuf {
        self.parts
            .iter()
            .fold(self.start(folder), |path, part| descend(path, part))
    }
}

/// One step down, or for `..` up.
pub(crate) fn descend(mut folder: PathBuf, part: &str) -> PathBuf {
    match (part, folder.components().next_back()) {
        ("..", Some(Component::Normal(_))) => drop(folder.pop()),
        ("..", Some(Component::RootDir)) => {}
        _ => folder.push(part),
    }
    folder
}

/// The folder of a file, in the form that [`descend`] gives: without `.`.
pub(crate) fn folder_of(file: &Path) -> PathBuf {
    let folder = file.parent().unwrap_or(Path::new(""));
    folder
        .components()
        .filter(|component| *component != Component::CurDir)
        .collect()
}

/// Whether a folded name fits a folded pattern in which `?` stands for a digit.
pub fn fits_pattern(name: &str, pattern: &str) -> bool {
    name.len() == pattern.len()
        && name.bytes().zip(pattern.bytes()).all(|(have, want)| {
            if want == b'?' {
                have.is_ascii_digit()
            } else {
                have == want
            }
        })
}
