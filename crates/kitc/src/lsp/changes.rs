//! Edits for the client to make. The server itself writes no source.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kitc_compile::Origin;
use kitc_ide::Edit;
use lsp_types::{TextEdit, Uri, WorkspaceEdit};

use super::buffer::legacy_file;
use super::built_in;
use super::project::{Project, Role};
use super::view::View;
use super::workspace::Workspace;
use crate::host::files::real_path;
use crate::input::is_source;

/// By the real path of each file.
#[derive(Default)]
pub struct Changes(BTreeMap<PathBuf, FileChanges>);

struct FileChanges {
    path: PathBuf,
    uri: Uri,
    /// By their offsets.
    edits: BTreeMap<usize, TextEdit>,
}

impl View<'_> {
    pub fn changes(&self, edits: Vec<Edit>) -> Result<Changes, String> {
        let mut changes = Changes::default();
        changes.add(edits, self.project, self.workspace)?;
        Ok(changes)
    }

    /// Renames in every project that shares a changed file, so that none of them breaks.
    pub fn rename(&self, offset: usize, name: &str) -> Result<Changes, String> {
        let rename = |document, offset| kitc_ide::rename(document, offset, name);
        let mut changes =
            self.changes(rename(self.document, offset).map_err(|it| it.to_string())?)?;
        let mut searched = BTreeSet::new();
        let mut done = BTreeSet::from([real_path(&self.project.main)]);
        while let Some((real, file)) = changes.0.iter().find(|(real, _)| !searched.contains(*real))
        {
            let real = real.clone();
            let offsets: Vec<_> = file.edits.keys().copied().collect();
            let open = self.workspace.projects.values().filter(|it| it.is_main());
            let mut mains: Vec<_> = open.map(|project| project.main.clone()).collect();
            mains.extend(self.workspace.naming(&file.path));
            for main in mains {
                if done.contains(&real_path(&main)) {
                    continue;
                }
                let other = Project::new(main, Role::Main, &self.workspace.inputs);
                let Some(document) = other.document(&real) else {
                    continue;
                };
                let mut tries = offsets
                    .iter()
                    .map(|&offset| kitc_ide::rename(document, offset, name));
                let Some(result) = tries.find(|it| *it != Err(kitc_ide::RenameError::NoConstant))
                else {
                    continue;
                };
                let edits =
                    result.map_err(|error| format!("in {}, {error}", other.main.display()))?;
                changes.add(edits, &other, self.workspace)?;
                done.insert(real_path(&other.main));
            }
            searched.insert(real);
        }
        Ok(changes)
    }
}

impl Changes {
    /// Refuses what would damage a file, or could not be saved.
    fn add(
        &mut self,
        edits: Vec<Edit>,
        project: &Project,
        workspace: &Workspace,
    ) -> Result<(), String> {
        let buffers = &workspace.inputs.buffers;
        for edits in edits.chunk_by(|a, b| a.place.file == b.place.file) {
            let id = edits[0].place.file;
            let source = project.analysis.sources.file(id);
            let name = source.path.display();
            let is_built_in = source.origin == Origin::BuiltIn || built_in::is_copy(&source.path);
            let file = project.file(id).filter(|_| !is_built_in);
            let found =
                file.and_then(|file| Some((file, file.uri(buffers)?, project.positions(id)?)));
            let (file, uri, positions) = found.ok_or_else(|| {
                format!("{name} is built into kitc; copy it into the project to change it")
            })?;
            if buffers
                .get(&file.real)
                .is_some_and(|it| it.misread_at().is_some())
            {
                return Err(format!(
                    "{name} was opened as UTF-8; open it again as Windows-1252"
                ));
            }
            check_encoding(&file.path, edits)?;
            let changes = self
                .0
                .entry(file.real.clone())
                .or_insert_with(|| FileChanges {
                    path: file.path.clone(),
                    uri,
                    edits: BTreeMap::new(),
                });
            for Edit { place, text } in edits {
                let edit = TextEdit::new(positions.range(place.span), text.clone());
                changes.edits.insert(place.span.start(), edit);
            }
        }
        Ok(())
    }

    /// For changes that lie in one file.
    pub fn into_text_edits(self) -> Vec<TextEdit> {
        let files = self.0.into_values();
        files.flat_map(|file| file.edits.into_values()).collect()
    }

    pub fn into_workspace_edit(self) -> WorkspaceEdit {
        let files = self.0.into_values();
        WorkspaceEdit::new(
            files
                .map(|file| (file.uri, file.edits.into_values().collect()))
                .collect(),
        )
    }
}

fn check_encoding(path: &Path, edits: &[Edit]) -> Result<(), String> {
    let Some(mut file) = legacy_file(path) else {
        return Ok(());
    };
    let name = path.display();
    // An editor that is set up for sources may still open a CSV file as UTF-8, and save it so.
    if !is_source(path) {
        return Err(format!(
            "{name} would change, and could lose characters; save it as UTF-8 first"
        ));
    }
    file.text = String::from_iter(edits.iter().map(|edit| edit.text.as_str())).into();
    file.to_bytes().map(drop).ok_or_else(|| {
        format!("{name} is saved as Windows-1252, which lacks some of these letters; choose others, or save it as UTF-8")
    })
}
