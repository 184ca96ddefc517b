//! The tokens of a line.

use logos::{Lexer, Logos};

use crate::{BinaryOp, SyntaxErrorKind};

#[derive(Clone, Debug, PartialEq, Eq, Logos)]
#[logos(error = SyntaxErrorKind)]
#[logos(skip r"[ \t\x0B\x0C\u{A0}\u{2007}\u{2009}\u{202F}\u{200B}\u{FEFF}]+")]
pub enum Token<'s> {
    #[regex(r"[0-9][0-9A-Za-z_]*", decimal_or_prefixed)]
    #[regex(r"\$[0-9A-Za-z_]*", |lexer| number(&lexer.slice()[1..], 16))]
    #[regex(r"%[0-9][0-9A-Za-z_]*", |lexer| number(&lexer.slice()[1..], 2))]
    Number(i32),
    #[regex(r"[A-Za-z_À-ÖØ-öø-ɏ][A-Za-z0-9_À-ÖØ-öø-ɏ]*")]
    Word(&'s str),
    #[regex(r#""[^"]*""#, inside)]
    #[regex(r"'[^']*'", inside)]
    Text(&'s str),
    #[regex(r"\{[^{}]*\}", |lexer| hex_bytes(inside(lexer)))]
    Hex(Vec<u8>),
    #[regex(r"<[^<>]*>", |lexer| inside(lexer).trim())]
    File(&'s str),
    #[regex(r"![A-Za-z_À-ÖØ-öø-ɏ][A-Za-z0-9_À-ÖØ-öø-ɏ]*!", inside)]
    TextConstant(&'s str),
    /// `!NAME(`
    #[regex(r"![A-Za-z_À-ÖØ-öø-ɏ][A-Za-z0-9_À-ÖØ-öø-ɏ]*[ \t]*\(", |lexer| inside(lexer).trim_end())]
    TextFunction(&'s str),

    #[token("=", |_| Assignment(None))]
    #[token("+=", |_| Assignment(Some(BinaryOp::Add)))]
    #[token("-=", |_| Assignment(Some(BinaryOp::Subtract)))]
    #[token("*=", |_| Assignment(Some(BinaryOp::Multiply)))]
    #[token("/=", |_| Assignment(Some(BinaryOp::Divide)))]
    #[token("<<=", |_| Assignment(Some(BinaryOp::ShiftLeft)))]
    #[token(">>=", |_| Assignment(Some(BinaryOp::ShiftRight)))]
    #[token("&=", |_| Assignment(Some(BinaryOp::And)))]
    #[token("|=", |_| Assignment(Some(BinaryOp::Or)))]
    #[token("^=", |_| Assignment(Some(BinaryOp::Xor)))]
    Assign(Assignment),
    #[token("++", |_| BinaryOp::Add)]
    #[token("--", |_| BinaryOp::Subtract)]
    Step(BinaryOp),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("&")]
    And,
    #[token("|")]
    Or,
    #[token("^")]
    Xor,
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
    #[token(";")]
    Comment,
    /// `)!`, which only the open bracket tells from `)` followed by `!NAME!`.
    CloseTextFunction,
    /// Stands where a comma was left out.
    Gap,
}

/// `=`, or the operator in front of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment(pub Option<BinaryOp>);

impl Token<'_> {
    pub fn starts_value(&self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Word(_) | Self::TextFunction(_) | Self::OpenPage
        ) || self.is_enclosed()
    }

    pub fn ends_value(&self) -> bool {
        self.ends_number()
            || self.is_enclosed()
            || matches!(self, Self::CloseTextFunction | Self::ClosePage)
    }

    pub fn ends_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Word(_) | Self::Close)
    }

    fn is_enclosed(&self) -> bool {
        matches!(
            self,
            Self::Text(_) | Self::Hex(_) | Self::File(_) | Self::TextConstant(_)
        )
    }
}

/// The token without its two delimiters, which are one byte each.
fn inside<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> &'s str {
    let slice = lexer.slice();
    &slice[1..slice.len() - 1]
}

fn decimal_or_prefixed<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Result<i32, SyntaxErrorKind> {
    let slice = lexer.slice();
    match slice
        .strip_prefix("0x")
        .or_else(|| slice.strip_prefix("0X"))
    {
        Some(digits) => number(digits, 16),
        None => number(slice, 10),
    }
}

fn number(digits: &str, radix: u32) -> Result<i32, SyntaxErrorKind> {
    i32::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => SyntaxErrorKind::NumberTooLarge,
        _ => SyntaxErrorKind::BadNumber,
    })
}

fn hex_bytes(text: &str) -> Result<Vec<u8>, SyntaxErrorKind> {
    let digit = |byte: u8| {
        char::from(byte)
            .to_digit(16)
            .and_then(|value| u8::try_from(value).ok())
    };
    text.split(|c: char| c.is_whitespace() || c == ',')
        .flat_map(|group| group.as_bytes().chunks(2))
        .map(|pair| match *pair {
            [high, low] => Some(digit(high)? << 4 | digit(low)?),
            _ => None,
        })
        .collect::<Option<_>>()
        .ok_or(SyntaxErrorKind::BadHex)
}
