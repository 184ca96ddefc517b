//! A short way through the commonest line: a command whose values need no calculation.
//!
//! It makes no tokens, and leaves every other line to the parser. A test holds the two equal.

use crate::ast::{Expr, ExprKind, Name, Statement};
use crate::line::Line;
use crate::span::Span;

/// So many decimal digits always fit a number.
const MOST_DIGITS: usize = 9;

/// Reads a line such as `#ZL 10,Top, "text" ; comment`. The statement takes the memory of `values`.
pub(crate) fn command<'s>(
    line: Line<'s>,
    values: &mut Vec<Expr<'s>>,
    count_letters: impl FnOnce(&str) -> Option<usize>,
) -> Option<Statement<'s>> {
    let bytes = line.text.as_bytes();
    let [b'#', b'A'..=b'z', ..] = bytes else {
        return None;
    };
    let end = 1 + count_letters(&line.text[1..])?;
    let letters = Name {
        text: line.text.get(1..end)?,
        span: Span::new(line.start, line.start + end),
    };
    values.clear();
    let mut at = skip(bytes, end, is_space);
    while !matches!(bytes.get(at), None | Some(b';')) {
        at = skip(bytes, value(line, at, values)?, is_space);
        match bytes.get(at) {
            Some(b',') => at = skip(bytes, at + 1, is_space),
            None | Some(b';') => break,
            Some(_) => return None,
        }
    }
    Some(Statement::Command {
        letters,
        values: std::mem::take(values),
        missing_commas: Vec::new(),
    })
}

/// Adds the number, constant or text that begins at `start`, and says where it ends.
#[inline(always)]
fn value<'s>(line: Line<'s>, start: usize, values: &mut Vec<Expr<'s>>) -> Option<usize> {
    let bytes = line.text.as_bytes();
    let span = |end| Span::new(line.start + start, line.start + end);
    match bytes[start] {
        b'0'..=b'9' => {
            let (mut number, mut end) = (0_i32, start);
            while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
                number = number.wrapping_mul(10).wrapping_add((digit - b'0').into());
                end += 1;
            }
            add(values, span(end), || ExprKind::Number(number));
            (end - start <= MOST_DIGITS).then_some(end)
        }
        b'A'..=b'Z' | b'a'..=b'z' | b'_' => {
            let end = skip(bytes, start, |byte| {
                byte.is_ascii_alphanumeric() || byte == b'_'
            });
            let (text, span) = (&line.text[start..end], span(end));
            add(values, span, || ExprKind::Constant(Name { text, span }));
            Some(end)
        }
        b'"' => {
            let close = skip(bytes, start + 1, |byte| byte != b'"');
            let text = &line.text[start + 1..close];
            add(values, span(close + 1), || ExprKind::Text(text));
            (close < bytes.len()).then_some(close + 1)
        }
        _ => None,
    }
}

/// Makes the value in its place. `push` would copy it there, which takes longer than reading it.
#[inline(always)]
fn add<'s>(values: &mut Vec<Expr<'s>>, span: Span, kind: impl FnOnce() -> ExprKind<'s>) {
    values.extend(std::iter::once_with(|| Expr {
        kind: kind(),
        span,
        depth: 1,
    }));
}

fn is_space(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

fn skip(bytes: &[u8], mut at: usize, belongs: impl Fn(u8) -> bool) -> usize {
    while bytes.get(at).is_some_and(|&byte| belongs(byte)) {
        at += 1;
    }
    at
}
