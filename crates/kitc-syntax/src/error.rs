//! What can be wrong with a line, and how to mend it.

use std::fmt;

use crate::span::Span;

/// Keeps the recursion of parsing, evaluating and dropping a tree far from the end of the stack.
pub const MAX_EXPRESSION_DEPTH: u16 = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    StrayCharacter(char),
    TypographicQuote(char),
    /// Holds the character that would close it.
    Unclosed(char),
    /// `//` or `/*`
    ForeignComment(&'static str),
    BadNumber,
    NumberTooLarge,
    BadHex,
    Unexpected(String),
    UnexpectedEnd,
    NotAStatement,
    NotAnAssignment,
    TooDeep,
}

impl SyntaxErrorKind {
    pub(crate) fn at(self, span: Span) -> SyntaxError {
        SyntaxError { kind: self, span }
    }

    pub(crate) fn for_character(character: char) -> Self {
        match character {
            '“' | '”' | '„' | '‟' | '‘' | '’' | '‚' | '«' | '»' | '‹' | '›' | '´' | '`' | '″'
            | '′' => Self::TypographicQuote(character),
            '"' | '\'' | '!' => Self::Unclosed(character),
            '<' => Self::Unclosed('>'),
            '{' => Self::Unclosed('}'),
            _ => Self::StrayCharacter(character),
        }
    }

    /// The way out.
    pub fn hint(&self) -> &'static str {
        match self {
            Self::TypographicQuote(_) => {
                "a word processor has probably replaced the quotes; type a straight \" or ' instead"
            }
            Self::StrayCharacter('%') => {
                "`%` starts a binary number such as %1010; for a remainder write a - a/b*b"
            }
            Self::StrayCharacter('#') => "a command stands at the start of a line of its own",
            Self::StrayCharacter('.') => {
                "numbers are whole; text goes between quotes, a file name between < and >"
            }
            Self::StrayCharacter('–' | '—' | '−') => "type a plain hyphen `-` for minus",
            Self::StrayCharacter(_) => {
                "text goes between quotes, a file name between < and >, and a comment after `;`"
            }
            Self::Unclosed('!') => {
                "a string constant is written !NAME!, a string function !STR(value, digits)!"
            }
            Self::Unclosed(_) => "close it on the same line",
            Self::ForeignComment(_) => "a comment starts with `;` and runs to the end of the line",
            Self::BadNumber => {
                "numbers are written 163, $A3 or %10100011; a name starts with a letter"
            }
            Self::NumberTooLarge => {
                "numbers are signed and have 32 bits, so the largest is 2147483647"
            }
            Self::BadHex => "write two hex digits for each byte, as in {48 69 21}",
            Self::Unexpected(_) | Self::UnexpectedEnd => {
                "values are separated by commas; each operator needs its operands and each bracket its partner"
            }
            Self::NotAStatement => {
                "a line holds a command (#DL), a directive (Macro: 1), an assignment (x = 5) or a comment (; text)"
            }
            Self::NotAnAssignment => {
                "a constant takes one value; for several bytes use a string constant, !NAME! = 1,2"
            }
            Self::TooDeep => "split the expression, using constants for its parts",
        }
    }
}

impl fmt::Display for SyntaxErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = |character: char| format!("U+{:04X}", u32::from(character));
        match *self {
            Self::StrayCharacter(c) if c.is_ascii_graphic() => {
                write!(f, "`{c}` has no meaning here")
            }
            Self::StrayCharacter(c) => write!(
                f,
                "`{}` ({}) has no meaning here",
                c.escape_debug(),
                code(c)
            ),
            Self::TypographicQuote(c) => write!(
                f,
                "the typographic quote {c} ({}) cannot enclose text",
                code(c)
            ),
            Self::Unclosed(closer) => write!(f, "the closing {closer} is missing"),
            Self::ForeignComment(mark) => write!(f, "`{mark}` does not start a comment"),
            Self::BadNumber => f.write_str("this is not a number"),
            Self::NumberTooLarge => f.write_str("this number is too large"),
            Self::BadHex => f.write_str("these are not bytes in hex"),
            Self::Unexpected(ref token) => write!(f, "`{token}` was not expected here"),
            Self::UnexpectedEnd => f.write_str("the line ends in the middle of a value"),
            Self::NotAStatement => f.write_str("a line cannot start like this"),
            Self::NotAnAssignment => f.write_str("this value is not assigned to anything"),
            Self::TooDeep => write!(
                f,
                "this expression is nested more than {MAX_EXPRESSION_DEPTH} operations deep"
            ),
        }
    }
}
