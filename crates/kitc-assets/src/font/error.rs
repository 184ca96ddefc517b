use std::fmt;

use crate::AssetError;

/// Why a font cannot be read or stored, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontError {
    /// The line of an FXT or BDF file, counted from 1.
    pub line: Option<usize>,
    pub cause: String,
    pub remedy: String,
}

impl FontError {
    pub(super) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
            remedy: remedy.into(),
        }
    }

    pub(super) fn at(line: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(cause, remedy).on_line(line)
    }

    pub(super) fn on_line(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }
}

impl From<AssetError> for FontError {
    fn from(error: AssetError) -> Self {
        Self::new(error.cause, error.remedy)
    }
}

/// The start of a line of input, fit to be shown in a message.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 24;
    let shown = text.chars().take(LENGTH);
    let start: String = shown
        .map(|c| if c.is_control() { '?' } else { c })
        .collect();
    let more = if text.chars().nth(LENGTH).is_some() {
        "…"
    } else {
        ""
    };
    format!("`{start}{more}`")
}

impl fmt::Display for FontError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for FontError {}
