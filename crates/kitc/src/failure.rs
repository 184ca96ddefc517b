//! How a command ends when it fails: what is printed, and the exit status.

use std::fmt;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use miette::Diagnostic;

use crate::error::CliError;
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
    pub code: String,
    pub message: String,
    /// The ways out.
    pub hints: Vec<String>,
}

impl Problem {
    fn new(code: impl ToString, message: impl ToString) -> Self {
        Self {
            code: code.to_string(),
            message: message.to_string(),
            hints: Vec::new(),
        }
    }
}

impl Failure {
    pub fn usage(message: impl fmt::Display) -> Self {
        Self::Usage(Problem::new("usage", message))
    }

    pub fn cannot_read(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => CliError::FileNotFound(path).into(),
            _ => CliError::FileUnreadable(path, error).into(),
        }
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

impl From<CliError<'_>> for Failure {
    fn from(error: CliError) -> Self {
        let mut problem = Problem::new(error.code().unwrap_or(Box::new("")), &error);
        problem.hints.extend(error.help().map(|it| it.to_string()));
        Self::Error(problem)
    }
}

impl Diagnostic for Problem {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(format!("error[{}]", self.code)))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        (!self.hints.is_empty()).then(|| Box::new(self.hints.join("\n")) as _)
    }
}
