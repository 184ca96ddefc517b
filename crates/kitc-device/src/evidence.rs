//! How well a fact about a display is known.

use std::fmt;

/// From best known to least known. None of it has been tried on a real display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Evidence {
    /// Output of the vendor's compiler shows it.
    Confirmed,
    /// The vendor's datasheet or manual states it.
    Documented,
    /// Carried over from a related display, or reasoned from what is documented.
    Inferred,
    /// Unknown: a stand-in that is not expected to suit a real display.
    Provisional,
}

impl Evidence {
    pub fn word(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Documented => "documented",
            Self::Inferred => "inferred",
            Self::Provisional => "provisional",
        }
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}
