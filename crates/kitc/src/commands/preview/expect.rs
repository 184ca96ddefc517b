//! `--expect`: comparing the picture with a reference.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kitc_assets::{Bitmap, Grid, Size};
use kitc_sim::picture::screens_of;

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;
use crate::host::keep::Outputs;
use crate::input::SourceArgs;
use crate::outputs::refuse_input;
use crate::reference::{self, Change, to_png};
use crate::report::Warning;

/// What is on the sheet of `--all`.
pub struct Contents {
    /// The size of the largest screen, before `--scale`.
    pub cell: Size,
    pub scale: u8,
    /// The steps that lead to each screen.
    pub ways: Vec<String>,
}

impl Contents {
    /// Screens are told by their pixels, since one more or less moves all the others.
    fn changes(&self, actual: &Bitmap, expected: &Grid<[u8; 4]>) -> Option<Vec<String>> {
        let new = screens_of(&actual.to_rgba(), self.cell, self.scale)?;
        let old = screens_of(expected, self.cell, self.scale)?;
        let mut lost = BTreeSet::from_iter((0..old.len()).filter(|&at| !new.contains(&old[at])));
        let mut changes = Vec::new();
        for (index, (screen, way)) in new.iter().zip(&self.ways).enumerate() {
            if !old.contains(screen) {
                let how = if lost.remove(&index) {
                    "has changed"
                } else {
                    "is new"
                };
                changes.push(format!("screen {} {how}: {way}", index + 1));
            }
        }
        let gone = |index| format!("screen {} of the reference is not reached", index + 1);
        changes.extend(lost.into_iter().map(gone));
        if changes.is_empty() {
            changes.push("the screens are the same, but not the ways to them".to_owned());
        }
        Some(changes)
    }
}

/// If `-o` named the reference, the picture would replace it and then equal it.
pub fn refuse_reference(output: &Path, reference: Option<&Path>) -> Result<(), Failure> {
    if reference.is_some_and(|reference| files::real_path(reference) == files::real_path(output)) {
        let failure = Failure::usage(format!("-o and --expect both name {}", output.display()));
        return Err(failure.help("to renew the reference, leave --expect out"));
    }
    Ok(())
}

/// The difference picture goes beside the output, or else beside the reference.
pub fn compare(
    (actual, contents): (&Bitmap, Option<&Contents>),
    reference: &Path,
    output: Option<&Path>,
    inputs: &BTreeSet<PathBuf>,
    options: &SourceArgs,
) -> Result<(), Failure> {
    let renew = format!(
        "run the same command with -o {} in place of --expect",
        reference.display()
    );
    let expected = reference::read(reference)
        .map_err(|failure| failure.help(format!("to make the reference, {renew}")))?;
    let Some(Change { how, picture }) = reference::compare(actual, &expected) else {
        return Ok(());
    };
    let changes = contents.and_then(|contents| contents.changes(actual, &expected));
    let failure = Failure::from(CliError::PreviewDiffers(reference, how));
    let failure = changes.into_iter().flatten().fold(failure, Failure::help);
    let Some(picture) = picture else {
        return Err(failure);
    };
    let path = output.unwrap_or(reference).with_extension("diff.png");
    refuse_input(&path, inputs)?;
    let mut outputs = Outputs::default();
    outputs.add(&path, &to_png(&picture)?)?;
    options.warn(outputs.commit()?.into_iter().map(Warning::from))?;
    Err(failure
        .help(format!("{} shows the differences in red", path.display()))
        .help(format!("if the change is meant, {renew}")))
}
