//! The course of a session, and the notifications from the client.

use std::path::PathBuf;

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::notification::{
    DidChangeConfiguration, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Notification,
};
use lsp_types::request::{Initialize, Request, Shutdown};
use lsp_types::{
    DidChangeTextDocumentParams, DidOpenTextDocumentParams, InitializeResult, ServerInfo, Uri,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::capabilities::{self, Client};
use super::diagnostics::Published;
use super::settings::Settings;
use super::transport::{self, error};
use super::view::View;
use super::workspace::Workspace;
use super::{requests, uri};
use crate::host::terminal;

#[derive(Default)]
pub struct Server {
    /// From `initialize` to `shutdown`.
    session: Option<(Workspace, Client)>,
    published: Published,
    is_shut_down: bool,
}

/// `kitc/project`, for a status bar. Its fields are promised to users.
#[derive(Deserialize, Serialize)]
struct ProjectStatus {
    source: Option<Uri>,
    files: Vec<Uri>,
    device: Option<String>,
    used: Option<usize>,
    capacity: Option<usize>,
}

impl Notification for ProjectStatus {
    type Params = Self;
    const METHOD: &str = "kitc/project";
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.is_shut_down
    }

    pub fn request(&mut self, method: &str, mut params: Value) -> Result<Value, ResponseError> {
        self.update();
        let refuse = |code, message| Err(error(code, message));
        match (&self.session, method) {
            _ if self.is_shut_down => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (None, Initialize::METHOD) => Ok(self.initialize(&params)),
            (None, _) => refuse(ErrorCode::ServerNotInitialized, "send `initialize` first"),
            (Some(_), Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "this is the second `initialize`")
            }
            (Some(_), Shutdown::METHOD) => {
                (self.session, self.is_shut_down) = (None, true);
                Ok(Value::Null)
            }
            (Some((workspace, client)), _) => {
                let real = document_uri(&mut params).and_then(|uri| workspace.find(&uri));
                let view = real.and_then(|real| View::new(workspace, &real, *client));
                requests::answer(view.as_ref(), method, params)
            }
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let mut roots: Vec<PathBuf> = folders
            .map(|folder| &folder["uri"])
            .chain([&params["rootUri"]])
            .filter_map(|root| uri::to_path(&uri::parse(root.as_str()?)?))
            .collect();
        // Paths in the settings are relative to the first folder. If it is gone, they are reported.
        if let Some(root) = roots.first() {
            let _ = std::env::set_current_dir(root);
        }
        roots.sort();
        roots.dedup();
        let workspace = Workspace::new(roots, settings(&params["initializationOptions"]));
        self.session = Some((workspace, Client::new(&params["capabilities"])));
        json!(InitializeResult {
            capabilities: capabilities::of_server(),
            server_info: Some(ServerInfo {
                name: "kitc".to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    /// A notification has no answer, so a faulty one is only logged.
    pub fn notification(&mut self, method: &str, params: Value) {
        if let Some((workspace, _)) = &mut self.session
            && let Err(error) = apply(workspace, method, params)
        {
            terminal::eprint(format_args!("kitc ignores a faulty {method:?}: {error}\n"));
        }
    }

    pub fn update(&mut self) {
        if let Some((workspace, _)) = &mut self.session
            && workspace.update()
        {
            self.published.update(workspace);
        }
    }

    pub fn look_at_disk(&mut self) {
        if let Some((workspace, _)) = &mut self.session {
            workspace.look_at_disk();
        }
        self.update();
    }

    pub fn link(&mut self) {
        let Some((workspace, _)) = &mut self.session else {
            return;
        };
        let inputs = &workspace.inputs;
        let unlinked = workspace.projects.values_mut().filter(|it| !it.is_linked);
        let statuses: Vec<_> = unlinked
            .map(|project| {
                let memory = project.link(inputs);
                let mut files: Vec<_> = project
                    .files()
                    .filter_map(|it| it.uri(&inputs.buffers))
                    .collect();
                let source = files.first().cloned().or_else(|| uri::of(&project.main));
                files.sort();
                files.dedup();
                ProjectStatus {
                    source,
                    files,
                    device: project.analysis.device.map(|device| device.name.to_owned()),
                    used: memory.map(|memory| memory.used),
                    capacity: memory.map(|memory| memory.capacity),
                }
            })
            .collect();
        if !statuses.is_empty() {
            self.published.update(workspace);
        }
        statuses
            .into_iter()
            .for_each(transport::notify::<ProjectStatus>);
    }
}

fn apply(workspace: &mut Workspace, method: &str, mut params: Value) -> serde_json::Result<()> {
    let open = document_uri(&mut params).and_then(|uri| workspace.find(&uri));
    match (method, open) {
        (DidOpenTextDocument::METHOD, _) => {
            let DidOpenTextDocumentParams { text_document: new } = serde_json::from_value(params)?;
            workspace.open(new.uri, new.version, new.text);
        }
        (DidChangeTextDocument::METHOD, Some(real)) => {
            let params: DidChangeTextDocumentParams = serde_json::from_value(params)?;
            workspace.change(&real, params.text_document.version, params.content_changes);
        }
        (DidCloseTextDocument::METHOD, Some(real)) => workspace.close(&real),
        (DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD, _) => workspace.reload(),
        (DidChangeConfiguration::METHOD, _) if params["settings"].is_object() => {
            workspace.configure(settings(&params["settings"]));
        }
        _ => {}
    }
    Ok(())
}

fn settings(values: &Value) -> Settings {
    let (settings, complaints) = Settings::read(values);
    complaints.into_iter().for_each(transport::warn);
    settings
}

/// The file that a message is about. Its spelling is mended in the message too.
fn document_uri(params: &mut Value) -> Option<Uri> {
    let written = params.pointer_mut("/textDocument/uri")?;
    let uri = uri::parse(written.as_str()?)?;
    *written = uri.as_str().into();
    Some(uri)
}
