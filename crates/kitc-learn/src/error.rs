//! Why a pair of files gives no layout.

use std::cell::Cell;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("no commands that write a display's memory were found in it")]
    NoWrites,
    #[error("it is cut short or damaged: {0}")]
    Cut(String),
    #[error("it is a provisional file that kitc made, not one from the vendor's compiler")]
    Provisional,
    #[error("it was not built from this source: {0}")]
    NotAPair(String),
    #[error("the pair does not show enough: {0}")]
    TooLittle(String),
    #[error("its layout is beyond what a layout file can say: {0}")]
    Beyond(String),
}

impl Cause {
    /// What the user can do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::NoWrites | Self::Provisional => {
                "name the .DF or .EEP file that the vendor's compiler made of this source"
            }
            Self::Cut(_) => "copy the file again in binary mode, or compile the source again",
            Self::NotAPair(_) => {
                "compile this source again with the vendor's tools, or use the project that `kitc learn --sample` writes"
            }
            Self::TooLittle(_) => "use the project that `kitc learn --sample` writes",
            Self::Beyond(_) => {
                "try the project that `kitc learn --sample` writes; if that fails too, please send its upload file with a report"
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct LearnError {
    pub cause: Cause,
    /// What was worked out up to there, as phrases for a list.
    pub found: Vec<String>,
}

pub(crate) fn beyond(what: impl Into<String>) -> Cause {
    Cause::Beyond(what.into())
}

pub(crate) fn too_little(what: impl Into<String>) -> Cause {
    Cause::TooLittle(what.into())
}

/// The steps that searching may still take, so that no pair of files takes long.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn new() -> Self {
        Self(Cell::new(6_000_000))
    }

    pub fn spend(&self, steps: usize) -> Result<(), Cause> {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or_default());
        left.map(drop)
            .ok_or_else(|| too_little("it can be read in too many ways"))
    }
}
