//! Reads .kmc text into a syntax tree.
//!
//! This crate is internal to `kitc`: its API may change in any release.
//!
//! A statement never spans lines, so each line is parsed alone and an error costs one line.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod ast;
mod encoding;
mod error;
mod lexer;
mod line;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    grammar
);

pub use ast::{BinaryOp, Expr, ExprKind, MAX_EXPRESSION_DEPTH, Name, Span, Statement, UnaryOp};
pub use encoding::{DecodeError, Decoded, decode, fold_name, windows_1252_byte};
pub use error::{SyntaxError, SyntaxErrorKind};
pub use line::{Line, lines};
