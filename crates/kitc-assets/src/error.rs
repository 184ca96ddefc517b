//! What goes wrong with an asset.

/// The class of an [`AssetError`], for a diagnostic's stable code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The file is in no format that kitc reads.
    UnknownFormat,
    /// The file is cut short or contradicts itself.
    Damaged,
    /// The file is past one of the [picture limits](crate::limits), or past what its format can hold.
    TooLarge,
    /// The file does not serve for this use: a pattern that is not 8×8, or a faulty font.
    Unsuitable,
    /// An option has a value that the language does not define.
    InvalidOption,
}

/// Why an asset was refused, and the way out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct AssetError {
    pub kind: ErrorKind,
    /// Which of the files given is at fault, counted from 0; `None` if no single one is.
    pub file: Option<usize>,
    /// The line of an FXT or BDF file, counted from 1.
    pub line: Option<usize>,
    /// A clause in lower case that does not name the file.
    pub cause: String,
    pub remedy: String,
}

impl AssetError {
    pub(crate) fn new(
        kind: ErrorKind,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self {
            kind,
            file: None,
            line: None,
            cause: cause.into(),
            remedy: remedy.into(),
        }
    }

    pub(crate) fn in_file(self, index: usize) -> Self {
        let file = Some(index);
        Self { file, ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        let line = Some(line);
        Self { line, ..self }
    }

    pub fn unsuitable(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsuitable, cause, remedy)
    }

    pub(crate) fn too_large(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::TooLarge, cause, remedy)
    }

    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        Self::new(
            ErrorKind::Damaged,
            cause,
            "restore the file from a good copy, or save it again from the program that made it",
        )
    }

    pub(crate) fn index_past_palette(index: usize, count: usize) -> Self {
        Self::damaged(format!(
            "a pixel uses colour number {index} of a palette that has {count} colours"
        ))
    }
}

/// The start of a line of input, fit to be shown in a message.
pub(crate) fn excerpt(text: &str) -> String {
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
