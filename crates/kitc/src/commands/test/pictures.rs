//! The reference pictures of scenarios, and the pictures that a failure leaves.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kitc_assets::Bitmap;
use kitc_scenario::Mismatch;

use crate::failure::Failure;
use crate::host::files::Staging;
use crate::host::keep::Outputs;
use crate::input::SourceArgs;
use crate::outputs::refuse_input;
use crate::reference::{self, Change, to_png};
use crate::report::Warning;

pub struct Pictures<'a> {
    updates: bool,
    inputs: &'a BTreeSet<PathBuf>,
    /// The scenario that is running.
    scenario: PathBuf,
    difference: Option<Bitmap>,
    /// With `--update`, the screens that its steps have given to references.
    new: BTreeMap<PathBuf, Bitmap>,
    /// The references that earlier scenarios have settled, which a later one must agree with.
    settled: BTreeSet<PathBuf>,
}

impl<'a> Pictures<'a> {
    pub fn new(updates: bool, inputs: &'a BTreeSet<PathBuf>) -> Self {
        Self {
            updates,
            inputs,
            scenario: PathBuf::new(),
            difference: None,
            new: BTreeMap::new(),
            settled: BTreeSet::new(),
        }
    }

    pub fn start(&mut self, scenario: &Path) {
        (self.scenario, self.difference) = (scenario.to_owned(), None);
        self.new.clear();
    }

    pub fn check(&mut self, name: &str, screen: &Bitmap) -> Result<(), Mismatch> {
        let path = self.scenario.with_file_name(name);
        let expected = match self.new.get(&path) {
            Some(earlier) => earlier.to_rgba(),
            None if self.updates && !self.settled.contains(&path) => {
                self.new.insert(path, screen.clone());
                return Ok(());
            }
            None => reference::read(&path).map_err(|failure| {
                let cause = match failure {
                    Failure::Error(problem) | Failure::Usage(problem) => problem.message,
                    Failure::Reported => String::new(),
                };
                Mismatch::new(cause).hint("`kitc test --update` writes the reference")
            })?,
        };
        let Some(Change { how, picture }) = reference::compare(screen, &expected) else {
            return Ok(());
        };
        self.difference = picture;
        let message = format!("the screen differs from {}: {how}", path.display());
        Err(Mismatch::new(message).hint(match self.updates {
            true => "an earlier step has another screen under this name; give each its own",
            false => "if the change is meant, run `kitc test --update`",
        }))
    }

    /// For a scenario that has passed. Gives the names of those that have changed.
    pub fn write_references(&mut self) -> Result<Vec<String>, Failure> {
        let (mut staging, mut names) = (Staging::default(), Vec::new());
        for (path, screen) in &self.new {
            let old = reference::read(path);
            if !old.is_ok_and(|old| old == screen.to_rgba()) {
                refuse_input(path, self.inputs)?;
                staging.add(path, &to_png(screen)?)?;
                names.push(path.display().to_string());
            }
        }
        staging.commit()?;
        self.settled.extend(self.new.keys().cloned());
        Ok(names)
    }

    /// Gives a sentence for each picture.
    pub fn write_failure(
        &self,
        screen: &Bitmap,
        options: &SourceArgs,
    ) -> Result<Vec<String>, Failure> {
        let (mut outputs, mut sentences) = (Outputs::default(), Vec::new());
        for (ending, picture, content) in [
            ("actual.png", Some(screen), "the screen"),
            (
                "diff.png",
                self.difference.as_ref(),
                "the differences in red",
            ),
        ] {
            let Some(picture) = picture else { continue };
            let path = self.scenario.with_extension(ending);
            refuse_input(&path, self.inputs)?;
            outputs.add(&path, &to_png(picture)?)?;
            sentences.push(format!("{} shows {content}", path.display()));
        }
        options.warn(outputs.commit()?.into_iter().map(Warning::from))?;
        Ok(sentences)
    }
}
