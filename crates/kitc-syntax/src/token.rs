//! The tokens of a line. Together they hold each of its characters.

use logos::Logos;

use crate::ast::BinaryOp;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(subpattern word = r"[A-Za-z_À-ÖØ-öø-ɏ][A-Za-z0-9_À-ÖØ-öø-ɏ\u{300}-\u{36F}]*")]
pub enum TokenKind {
    #[regex(r"[ \t\x0B\x0C\u{A0}\u{2007}\u{2009}\u{202F}\u{200B}\u{FEFF}]+")]
    Space,
    /// From the `;` to the end of the line.
    #[token(";", |lexer| lexer.bump(lexer.remainder().len()))]
    Comment,
    LineEnd,
    /// The `#` and the letters of a command.
    Command,
    /// The name of a display.
    Model,
    #[regex(r"([0-9]|\$|%[0-9])[0-9A-Za-z_]*")]
    Number,
    #[regex("(?&word)")]
    Word,
    #[regex(r#""[^"]*"|'[^']*'"#)]
    Text,
    #[regex(r"\{[^{}]*\}")]
    Hex,
    #[regex(r"<[^<>]*>")]
    File,
    #[regex("!(?&word)!")]
    TextConstant,
    /// `!NAME(`
    #[regex(r"!(?&word)[ \t]*\(")]
    TextFunction,
    /// `)!`, which only the open bracket tells from `)` followed by `!NAME!`.
    CloseTextFunction,
    #[token("=")]
    Equals,
    #[token("+=", |_| BinaryOp::Add)]
    #[token("-=", |_| BinaryOp::Subtract)]
    #[token("*=", |_| BinaryOp::Multiply)]
    #[token("/=", |_| BinaryOp::Divide)]
    #[token("<<=", |_| BinaryOp::ShiftLeft)]
    #[token(">>=", |_| BinaryOp::ShiftRight)]
    #[token("&=", |_| BinaryOp::And)]
    #[token("|=", |_| BinaryOp::Or)]
    #[token("^=", |_| BinaryOp::Xor)]
    CompoundAssign(BinaryOp),
    #[token("++", |_| BinaryOp::Add)]
    #[token("--", |_| BinaryOp::Subtract)]
    Increment(BinaryOp),
    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Subtract)]
    #[token("*", |_| BinaryOp::Multiply)]
    #[token("/", |_| BinaryOp::Divide)]
    #[token("<<", |_| BinaryOp::ShiftLeft)]
    #[token(">>", |_| BinaryOp::ShiftRight)]
    #[token("&", |_| BinaryOp::And)]
    #[token("|", |_| BinaryOp::Or)]
    #[token("^", |_| BinaryOp::Xor)]
    Operator(BinaryOp),
    #[token("~")]
    Tilde,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenPage,
    #[token("]")]
    ClosePage,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    /// A stray character, or a string or file name that is not closed.
    Error,
}

impl TokenKind {
    /// Whether it means nothing to the compiler.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment | Self::LineEnd)
    }

    pub(crate) fn starts_value(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Number | Word | Text | Hex | File | TextConstant | TextFunction | OpenPage | Error
        )
    }

    pub(crate) fn ends_number(self) -> bool {
        matches!(self, Self::Number | Self::Word | Self::Close)
    }
}
