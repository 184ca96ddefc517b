//! Compiles .kmc sources into a program.
//!
//! This crate is internal to `kitc`: its API may change in any release.
//!
//! [`compile`] works in three passes. The first reads the lines in order and leaves a draft of
//! each object. The second follows the macros' calls to learn which font and orientation each
//! command meets, and encodes text with that. The third looks for mistakes.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod arguments;
mod code;
mod compilation;
mod compiler;
mod constants;
mod diagnostic;
mod draft;
mod encode;
mod evaluate;
mod export;
mod files;
mod finder;
mod finish;
mod flow;
mod functions;
pub mod limits;
mod lint;
mod options;
mod paths;
mod sources;
mod statement;
mod text;
mod world;

pub use code::{Code, Severity};
pub use compilation::{Compilation, Constant, ConstantValue, Export, Outcome, Transfer};
pub use compiler::compile;
pub use diagnostic::{Diagnostic, Levels};
pub use kitc_syntax::Span;
pub use options::{Define, Options};
pub use paths::fits_pattern;
pub use sources::{FileId, LineColumn, Origin, Place, Placed, SourceFile, Sources};
pub use world::{FolderEntry, MemoryWorld, World};
