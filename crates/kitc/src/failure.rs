//! Why a command failed, for every cause that is not a line of a source.

use std::fmt;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::host::terminal;
use crate::report::{self, MessageFormat};

#[derive(Debug)]
pub enum Failure {
    /// The command has printed why. Exit status 1.
    Reported,
    /// Exit status 1.
    Error(Problem),
    /// The command line is wrong. Exit status 2.
    Usage(Problem),
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Problem {
    /// Stable, for programs to match on.
    pub code: &'static str,
    pub message: String,
    /// The ways out.
    pub hints: Vec<String>,
}

impl Failure {
    pub fn new(code: &'static str, message: impl fmt::Display) -> Self {
        Self::Error(Problem {
            code,
            message: message.to_string(),
            hints: Vec::new(),
        })
    }

    pub fn usage(message: impl fmt::Display) -> Self {
        Self::Usage(Problem {
            code: "usage",
            message: message.to_string(),
            hints: Vec::new(),
        })
    }

    pub fn cannot_read(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => {
                Self::new("file-not-found", format!("cannot find {}", path.display()))
                    .help("check the name and the folder")
            }
            _ => Self::new(
                "file-unreadable",
                format!("cannot read {}: {error}", path.display()),
            )
            .help("it must be an ordinary file that you may read"),
        }
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Self {
        Self::new(
            "file-unwritable",
            format!("cannot write {}: {error}", path.display()),
        )
        .help("name a file in a folder that you may write to, on a disk with room")
    }

    pub fn help(mut self, hint: impl Into<String>) -> Self {
        if let Self::Error(problem) | Self::Usage(problem) = &mut self {
            problem.hints.push(hint.into());
        }
        self
    }

    pub fn report(self, format: MessageFormat) -> ExitCode {
        let status = if matches!(self, Self::Usage(_)) { 2 } else { 1 };
        if let Self::Error(problem) | Self::Usage(problem) = &self {
            terminal::eprint(report::problem(problem, format, terminal::has_colour()));
        }
        ExitCode::from(status)
    }
}

impl miette::Diagnostic for Problem {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(format!("error[{}]", self.code)))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        (!self.hints.is_empty()).then(|| Box::new(self.hints.join("\n")) as _)
    }
}
