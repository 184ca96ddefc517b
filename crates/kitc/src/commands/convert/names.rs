//! What the names on the command line say: the format, and numbered sequences.

use std::fs;
use std::path::{Path, PathBuf};

use kitc_compile::fits_pattern;
use kitc_syntax::fold_name;

use crate::error::CliError;
use crate::failure::Failure;
use crate::input::has_extension;

/// A format that `convert` writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    G16,
    Blh,
    Blv,
    I16,
    Fh7,
    Fxt,
    Png,
    Bmp,
    Gif,
}

impl Target {
    pub fn of(path: &Path) -> Result<Self, Failure> {
        use Target::*;
        let mut all = [G16, Blh, Blv, I16, Fh7, Fxt, Png, Bmp, Gif].into_iter();
        all.find(|target| has_extension(path, &target.name()))
            .ok_or_else(|| {
                let message = format!("{} names no format that kitc writes", path.display());
                let hint = "end the name in .G16, .BLH, .BLV, .I16, .FH7, .FXT, .png, .bmp or .gif";
                Failure::usage(message).help(hint)
            })
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_uppercase()
    }
}

/// A file name in which each `?` stands for a digit.
pub struct Numbered<'a> {
    path: &'a Path,
    name: &'a str,
}

impl<'a> Numbered<'a> {
    pub fn of(path: &'a Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        name.contains('?').then_some(Self { path, name })
    }

    pub fn output(path: &'a Path, target: Target) -> Result<Option<Self>, Failure> {
        let sequence = Self::of(path);
        if sequence.is_some() && !matches!(target, Target::Png | Target::Bmp) {
            let message = format!("{} cannot be written as numbered files", target.name());
            return Err(Failure::usage(message).help("use .png or .bmp, or a name without `?`"));
        }
        Ok(sequence)
    }

    /// The files that have such a name, in the order of their numbers.
    pub fn existing(&self) -> Result<Vec<PathBuf>, Failure> {
        let unreadable = |error| Failure::cannot_read(self.path, &error);
        let pattern = fold_name(self.name);
        let mut names = Vec::new();
        for entry in
            fs::read_dir(Path::new(".").join(self.path).with_file_name(".")).map_err(unreadable)?
        {
            let name = entry.map_err(unreadable)?.file_name();
            let folded = fold_name(&name.to_string_lossy());
            if fits_pattern(&folded, &pattern) {
                names.push((folded, self.path.with_file_name(name)));
            }
        }
        if names.is_empty() {
            return Err(CliError::SequenceNotFound(self.path).into());
        }
        names.sort();
        Ok(names.into_iter().map(|(_, path)| path).collect())
    }

    pub fn path(&self, number: u8) -> Result<PathBuf, Failure> {
        let width = self.name.matches('?').count();
        let digits = format!("{number:0width$}");
        if digits.len() > width {
            let message = format!(
                "{} has no room for the number {number}",
                self.path.display()
            );
            return Err(Failure::usage(message).help("write three question marks: ???"));
        }
        let fill = |name: String, digit: char| name.replacen('?', &digit.to_string(), 1);
        Ok(self
            .path
            .with_file_name(digits.chars().fold(self.name.to_owned(), fill)))
    }
}
