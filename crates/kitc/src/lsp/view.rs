//! An open file within its project, which is what a request asks about.

use std::path::Path;

use kitc_compile::Place;
use kitc_ide::{Document, Target};
use lsp_types::{Location, Range};

use super::capabilities::Client;
use super::positions::Positions;
use super::project::Project;
use super::uri;
use super::workspace::Workspace;

pub struct View<'a> {
    pub workspace: &'a Workspace,
    pub project: &'a Project,
    pub document: Document<'a>,
    pub positions: &'a Positions,
    pub client: Client,
}

impl<'a> View<'a> {
    /// None if the file is no text.
    pub fn new(workspace: &'a Workspace, real: &Path, client: Client) -> Option<Self> {
        let main = workspace.inputs.buffers.get(real)?.project.as_ref()?;
        let project = workspace.projects.get(main)?;
        let document = project.document(real)?;
        Some(Self {
            workspace,
            project,
            document,
            positions: project.positions(document.file)?,
            client,
        })
    }

    pub fn location(&self, place: Place) -> Option<Location> {
        self.project.location(place, &self.workspace.inputs.buffers)
    }

    pub fn target(&self, target: &Target) -> Option<Location> {
        match target {
            Target::Source(place) => self.location(*place),
            Target::File(path) => Some(Location::new(uri::of(path)?, Range::default())),
        }
    }
}
