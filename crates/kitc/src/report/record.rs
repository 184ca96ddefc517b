//! A diagnostic as one line. The JSON fields are promised to users.

use std::path::Path;

use kitc_compile::{Diagnostic, Place, Severity, Sources};
use serde::Serialize;

use super::printable;
use crate::failure::Problem;

#[derive(Serialize)]
pub struct Record<'a> {
    severity: String,
    code: &'a str,
    message: &'a str,
    #[serde(flatten)]
    position: Position,
    hints: &'a [String],
    /// The lines that led to the file, innermost first.
    included_from: Vec<Position>,
}

/// A diagnostic about the whole project has a file but no line.
#[derive(Default, Serialize)]
struct Position {
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

impl Position {
    fn of(place: Place, sources: &Sources) -> Self {
        let file = sources.file(place.file);
        let start = file.line_column(place.span.start());
        Self {
            file: Some(file.path.display().to_string()),
            line: Some(start.line),
            column: Some(start.column),
        }
    }
}

impl<'a> Record<'a> {
    pub fn of(diagnostic: &'a Diagnostic, sources: &Sources, main: Option<&Path>) -> Self {
        let whole_project = || Position {
            file: main.map(|main| main.display().to_string()),
            ..Position::default()
        };
        let trace = diagnostic
            .place
            .into_iter()
            .flat_map(|place| sources.include_trace(place.file));
        Self {
            severity: diagnostic.severity.to_string(),
            code: diagnostic.code.name(),
            message: &diagnostic.message,
            position: diagnostic
                .place
                .map_or_else(whole_project, |place| Position::of(place, sources)),
            hints: &diagnostic.hints,
            included_from: trace.map(|place| Position::of(place, sources)).collect(),
        }
    }

    pub fn of_problem(problem: &'a Problem) -> Self {
        Self {
            severity: Severity::Error.to_string(),
            code: &problem.code,
            message: &problem.message,
            position: Position::default(),
            hints: &problem.hints,
            included_from: Vec::new(),
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }

    pub fn short(&self) -> String {
        let Position { file, line, column } = &self.position;
        let numbers: String = line
            .iter()
            .chain(column)
            .map(|number| format!(":{number}"))
            .collect();
        let file = file.as_deref().unwrap_or("kitc");
        printable(&format!(
            "{file}{numbers}: {}[{}]: {}",
            self.severity, self.code, self.message
        ))
        .replace('\n', " ")
            + "\n"
    }
}
