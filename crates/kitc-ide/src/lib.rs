//! Answers an editor's questions about a .kmc project.
//!
//! This crate is internal to `kitc`: its API may change in any release.
//!
//! Each feature is a function of a [`Document`], which is one file of an analysed project, and
//! mostly of an offset. Offsets count the bytes of the file's decoded text, and lie between its
//! characters. The crate knows nothing of the Language Server Protocol.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod callee;
mod colours;
mod completion;
mod diagnostics;
mod document;
mod edit;
mod fixes;
mod hover;
mod navigation;
mod outline;
mod preview;
mod rename;
mod signature;

pub use colours::{Swatch, swatches};
pub use completion::{Completion, CompletionKind, Completions, Part, Trigger, complete};
pub use diagnostics::shown_place;
pub use document::Document;
pub use edit::{Edit, blank_edits};
pub use fixes::{QuickFix, quick_fix};
pub use hover::{Hover, Paragraph, hover};
pub use navigation::{Link, Target, definition, links, references};
pub use outline::{Fold, OutlineItem, OutlineKind, folds, outline};
pub use preview::Preview;
pub use rename::{RenameError, rename, renamed_name};
pub use signature::{InlayHint, Signature, inlay_hints, signature};
