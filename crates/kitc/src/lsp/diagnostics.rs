//! Keeps the client's diagnostics equal to those of the open projects.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use kitc_compile::{Code, Diagnostic, Severity};
use kitc_ide::shown_place;
use kitc_syntax::Span;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams,
    Range,
};

use super::buffer::{Buffer, Buffers};
use super::positions::Positions;
use super::project::Project;
use super::workspace::Workspace;
use super::{built_in, transport};

/// What the client has, by the real path of each file.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Published {
    /// Sends what differs. Each version of an open file gets its list, even an empty one.
    pub fn update(&mut self, workspace: &Workspace) {
        let now = collect(workspace);
        for (real, old) in &self.0 {
            if now.get(real).is_none_or(|new| new.uri != old.uri) {
                let cleared = PublishDiagnosticsParams::new(old.uri.clone(), Vec::new(), None);
                transport::notify::<PublishDiagnostics>(cleared);
            }
        }
        for (_, new) in now
            .iter()
            .filter(|&(real, new)| self.0.get(real) != Some(new))
        {
            transport::notify::<PublishDiagnostics>(new.clone());
        }
        self.0 = now;
    }
}

fn collect(workspace: &Workspace) -> BTreeMap<PathBuf, PublishDiagnosticsParams> {
    let buffers = &workspace.inputs.buffers;
    let mut files = BTreeMap::new();
    for (real, buffer) in buffers {
        let own = about_buffer(
            buffer,
            buffer
                .project
                .as_ref()
                .and_then(|it| workspace.projects.get(it)),
        );
        let params = PublishDiagnosticsParams::new(buffer.uri.clone(), own, Some(buffer.version));
        files.insert(real.clone(), params);
    }
    // Two projects, or two readings of a file, may find the same fault.
    let mut seen = HashSet::new();
    for project in workspace.projects.values() {
        for found in project.diagnostics() {
            let place = shown_place(&project.analysis, found.place);
            let file = place.and_then(|place| project.file(place.file));
            let real = file.map_or_else(
                || project.seen.real_path(&project.main),
                |it| it.real.clone(),
            );
            if !seen.insert((real.clone(), place.map(|place| place.span), &found.message)) {
                continue;
            }
            if let Some(uri) = file
                .filter(|_| !files.contains_key(&real))
                .and_then(|it| it.uri(buffers))
            {
                files.insert(
                    real.clone(),
                    PublishDiagnosticsParams::new(uri, Vec::new(), None),
                );
            }
            if let Some(params) = files.get_mut(&real) {
                params.diagnostics.push(convert(found, project, buffers));
            }
        }
    }
    files
}

/// The hints follow the message, as they do on the command line.
pub fn convert(found: &Diagnostic, project: &Project, buffers: &Buffers) -> lsp_types::Diagnostic {
    let shown = shown_place(&project.analysis, found.place);
    let origin = found.place.filter(|_| found.place != shown);
    let origin = origin.map(|place| (place, "it lies in this built-in file"));
    let related = found.related.iter().map(|it| (it.place, it.value.as_str()));
    let related: Vec<_> = related
        .chain(origin)
        .filter_map(|(place, message)| {
            Some(DiagnosticRelatedInformation {
                location: project.location(place, buffers)?,
                message: message.to_owned(),
            })
        })
        .collect();
    let message = found
        .hints
        .iter()
        .fold(found.message.clone(), |text, hint| {
            format!("{text}\nhelp: {hint}")
        });
    let range = shown
        .and_then(|place| project.range(place))
        .unwrap_or_default();
    lsp_types::Diagnostic {
        related_information: Some(related).filter(|related| !related.is_empty()),
        ..new(range, found.severity, Some(found.code), message)
    }
}

/// What concerns the editor rather than the source.
fn about_buffer(buffer: &Buffer, project: Option<&Project>) -> Vec<lsp_types::Diagnostic> {
    let misread = buffer.misread_at().map(|at| {
        let span = Span::new(at, at + char::REPLACEMENT_CHARACTER.len_utf8());
        let range = Positions::new(buffer.text.as_str().into()).range(span);
        let message = "this Windows-1252 file was opened as UTF-8, and saving it would lose characters\n\
            help: do not save it; open it again as Windows-1252";
        new(range, Severity::Error, Some(Code::Encoding), message.to_owned())
    });
    let is_orphan = project.is_some_and(|it| !it.is_main()) && !built_in::is_copy(&buffer.path);
    let orphan = is_orphan.then(|| {
        let message = "no project nearby includes this file, so only its syntax is checked\n\
            help: add an `Include` line to a .kmc file, or open the one that has it";
        new(Range::default(), Severity::Note, None, message.to_owned())
    });
    misread.into_iter().chain(orphan).collect()
}

fn new(
    range: Range,
    severity: Severity,
    code: Option<Code>,
    message: String,
) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        range,
        // Most sound projects have a note, so it must not look like a problem.
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Note => DiagnosticSeverity::HINT,
        }),
        code: code.map(|code| NumberOrString::String(code.name().to_owned())),
        source: Some("kitc".to_owned()),
        message,
        ..Default::default()
    }
}
