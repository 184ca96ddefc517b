//! What goes wrong with an asset.

/// The class of an [`AssetError`], for a diagnostic's stable code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The file is in no format that kitc reads.
    UnknownFormat,
    /// The file is cut short or contradicts itself.
    Damaged,
    /// The file is past one of the [limits](crate::limits), or past what its format can hold.
    TooLarge,
    /// The file is sound, but not for this use: a pattern that is not 8×8, a font as a picture.
    Unsuitable,
    /// An option has a value that the language does not define.
    InvalidOption,
}

/// Why an asset was refused, and the way out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct AssetError {
    pub kind: ErrorKind,
    /// Which of the files given is at fault, counted from 0; `None` if no single one is.
    pub file: Option<usize>,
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
            cause: cause.into(),
            remedy: remedy.into(),
        }
    }

    pub(crate) fn in_file(self, index: usize) -> Self {
        let file = Some(index);
        Self { file, ..self }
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
