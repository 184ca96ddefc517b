//! Compiles .kmc sources into a program.
//!
//! This crate is internal to `kitc`: its API may change in any release.
//!
//! There are two steps. [`analyse`] reads the sources and always returns what it could learn of
//! them. [`build`] links an analysis without errors into an image. [`compile`] does both.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod analyser;
mod analysis;
mod arguments;
mod builder;
mod cache;
mod character_codes;
mod code;
mod code_pages;
mod compilation;
mod constants;
mod context;
mod csv;
mod diagnostic;
mod directives;
mod encode;
mod environment;
mod evaluator;
mod export;
mod finder;
mod flow;
mod fonts;
mod format;
mod functions;
mod index;
mod layout;
pub mod limits;
mod lint;
mod loader;
mod macro_item;
mod measure;
mod objects;
mod options;
mod parallel;
mod paths;
mod pictures;
mod sources;
mod text;
mod transfer;
mod unused;
mod world;

pub use analyser::{
    CommandLine, Script, ScriptOutcome, ScriptText, analyse, compile_command, object_named,
};
pub use analysis::Analysis;
pub use builder::build;
pub use cache::AssetCache;
pub use character_codes::{CharacterCodes, FontCodes};
pub use code::{Code, Severity};
pub use compilation::{Compilation, MemoryUse, Outcome};
pub use constants::{Constant, ConstantValue};
pub use diagnostic::{Diagnostic, Fix, Levels, did_you_mean};
pub use directives::{DIRECTIVES, Directive};
pub use export::Export;
pub use finder::folder_entries;
pub use format::format;
pub use functions::{FUNCTIONS, Function};
pub use index::{Access, ConstantId, Evaluated, Index, Occurrence, Symbol};
pub use kitc_syntax::Span;
pub use layout::LayoutChoice;
pub use macro_item::MacroCommand;
pub use objects::{ConvertedFont, Definition, DefinitionId, Objects};
pub use options::{Define, Options};
pub use paths::fits_pattern;
pub use pictures::LinkLoader;
pub use sources::{FileId, LineColumn, Origin, Place, Placed, SourceFile, Sources};
pub use transfer::Transfer;
pub use world::{FolderEntry, MemoryWorld, World};

type FastMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::RandomState>;

/// Analyses and builds the project whose main file is `source`.
pub fn compile(world: &dyn World, source: &std::path::Path, options: &Options) -> Outcome {
    build(
        &analyse(world, source, options, &AssetCache::disabled()),
        options,
    )
}
