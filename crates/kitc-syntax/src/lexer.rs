//! Cuts a line into tokens, and settles what depends on a token's neighbours.

use logos::Logos;

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::span::Span;
use crate::token::{Token, TokenKind};

/// Adds the tokens of `text`, which starts at byte `offset` of its file. Returns the first fault.
pub fn tokenise(text: &str, offset: usize, tokens: &mut Vec<Token>) -> Option<SyntaxError> {
    let mut first_error = None;
    let mut opened_by_text_function = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let start = offset + at;
        if let Some((kind, length)) = list_token(&text.as_bytes()[at..]) {
            let span = Span::new(start, start + length);
            tokens.push(Token { kind, span });
            at += length;
            continue;
        }
        let rest = &text[at..];
        let (mut kind, mut length) = first_token(rest);
        match kind {
            TokenKind::Error if first_error.is_none() => first_error = explain(rest, start),
            TokenKind::Operator(_) if first_error.is_none() => {
                first_error = foreign_comment(rest).map(|mark| {
                    SyntaxErrorKind::ForeignComment(mark).at(Span::new(start, start + mark.len()))
                });
            }
            TokenKind::TextFunction => opened_by_text_function.push(true),
            TokenKind::Open if !opened_by_text_function.is_empty() => {
                opened_by_text_function.push(false);
            }
            TokenKind::Close if opened_by_text_function.pop() == Some(true) => {
                kind = TokenKind::CloseTextFunction;
                if let Some(after) = rest[1..].trim_start().strip_prefix('!') {
                    length = rest.len() - after.len();
                } else {
                    let bracket = Span::new(start, start + 1);
                    first_error.get_or_insert(SyntaxErrorKind::Unclosed('!').at(bracket));
                }
            }
            TokenKind::Increment(op) if !can_increment(tokens, &rest[length..]) => {
                (kind, length) = (TokenKind::Operator(op), 1);
                let span = Span::new(start, start + 1);
                tokens.push(Token { kind, span });
                at += 1;
            }
            _ => {}
        }
        let span = Span::new(offset + at, offset + at + length);
        tokens.push(Token { kind, span });
        at += length;
    }
    first_error
}

/// A comma, the digits before one, or a single space. Most tokens are these, and starting the lexer
/// takes longer.
fn list_token(text: &[u8]) -> Option<(TokenKind, usize)> {
    match text {
        [b',', ..] => Some((TokenKind::Comma, 1)),
        [b'0'..=b'9', ..] => {
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            matches!(text.get(digits), Some(b',') | None).then_some((TokenKind::Number, digits))
        }
        [b' ', b'!'..=b'~', ..] => Some((TokenKind::Space, 1)),
        _ => None,
    }
}

/// The kind and the length of the token that `text` starts with.
fn first_token(text: &str) -> (TokenKind, usize) {
    let mut lexer = TokenKind::lexer(text);
    match lexer.next() {
        Some(Ok(kind)) => (kind, lexer.span().end),
        _ if text.starts_with(['"', '\'', '<', '{']) => (TokenKind::Error, text.len()),
        _ => (
            TokenKind::Error,
            text.chars().next().map_or(0, char::len_utf8),
        ),
    }
}

fn explain(text: &str, start: usize) -> Option<SyntaxError> {
    let mut errors = text.char_indices().map(|(at, c)| {
        SyntaxErrorKind::for_character(c).at(Span::new(start + at, start + at + c.len_utf8()))
    });
    let first = errors.next()?;
    // A text that opens with a straight quote and never closes may end in a typographic one.
    let typographic =
        errors.find(|error| matches!(error.kind, SyntaxErrorKind::TypographicQuote(_)));
    typographic
        .filter(|_| text.starts_with(['"', '\'']))
        .or(Some(first))
}

/// The mark with which `text` would start a comment in C. No calculation can hold it.
pub fn foreign_comment(text: &str) -> Option<&'static str> {
    ["//", "/*"].into_iter().find(|mark| text.starts_with(mark))
}

/// `5--3` and `a--b` subtract a negative number: `--` decrements only where it can.
fn can_increment(before: &[Token], after: &str) -> bool {
    use TokenKind::{Number, Open, Word};
    let before = before
        .iter()
        .map(|token| token.kind)
        .rfind(|kind| !kind.is_trivia());
    let after = first_token(after.trim_start_matches(is_blank)).0;
    let is_postfix = before == Some(Word) && !matches!(after, Word | Number | Open);
    let is_prefix = after == Word && !before.is_some_and(TokenKind::ends_number);
    is_postfix || is_prefix
}

pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// Whether a constant can have this name.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && first_token(text) == (TokenKind::Word, text.len())
}

/// The value of a [`TokenKind::Number`].
pub fn number(text: &str) -> Result<i32, SyntaxErrorKind> {
    let (digits, radix) = match text.as_bytes() {
        [b'$', ..] => (&text[1..], 16),
        [b'%', ..] => (&text[1..], 2),
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        _ => (text, 10),
    };
    i32::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => SyntaxErrorKind::NumberTooLarge,
        _ => SyntaxErrorKind::BadNumber,
    })
}

/// The bytes that stand between the braces of a [`TokenKind::Hex`].
pub fn hex_bytes(text: &str) -> Result<Vec<u8>, SyntaxErrorKind> {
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
