//! Reads .kmc text into a lossless syntax tree.
//!
//! This crate is internal to `kitc`: its API may change in any release.
//!
//! [`decode`] makes a [`File`] of bytes, [`lines`] cuts its text, and [`Line::parse`] gives a
//! line's [`Tree`]. Nothing is dropped on the way, so the bytes can be written again. A statement
//! never spans lines, so each line is parsed alone and an error costs one line.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod ast;
mod encoding;
mod error;
mod format;
mod lexer;
mod line;
mod parser;
mod plain;
mod span;
mod token;

pub use ast::{BinaryOp, Expr, ExprKind, Name, Statement, UnaryOp, span_of};
pub use encoding::{DecodeError, File, compose, decode, fold_name, normalise, windows_1252_byte};
pub use error::{MAX_EXPRESSION_DEPTH, SyntaxError, SyntaxErrorKind};
pub use format::{Nesting, Vocabulary, format};
pub use lexer::is_name;
pub use line::{Line, Tree, lines};
pub use span::Span;
pub use token::{Token, TokenKind};
