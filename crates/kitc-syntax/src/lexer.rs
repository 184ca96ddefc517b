//! Cuts a line into tokens, and settles what depends on a token's neighbours.

use logos::Logos;

use crate::token::Token;
use crate::{BinaryOp, Span, SyntaxError, SyntaxErrorKind};

pub type Spanned<'s> = (usize, Token<'s>, usize);

/// The tokens of `text`, which starts at byte `offset` of its file, up to a comment.
pub fn tokens(text: &str, offset: usize) -> Result<Vec<Spanned<'_>>, SyntaxError> {
    let mut lexer = Token::lexer(text);
    let mut tokens = Vec::new();
    let mut opened_by_text_function = Vec::new();
    while let Some(result) = lexer.next() {
        let start = lexer.span().start;
        let mut token =
            result.map_err(|kind| explain(kind, text, start, lexer.span().end, offset))?;
        match token {
            Token::Comment => break,
            Token::Open => opened_by_text_function.push(false),
            Token::TextFunction(_) => opened_by_text_function.push(true),
            Token::Close if opened_by_text_function.pop() == Some(true) => {
                let rest = lexer.remainder();
                let Some(after) = rest.trim_start().strip_prefix('!') else {
                    return Err(SyntaxErrorKind::Unclosed('!')
                        .at(Span::new(offset + start, offset + start + 1)));
                };
                lexer.bump(rest.len() - after.len());
                token = Token::CloseTextFunction;
            }
            _ => {}
        }
        tokens.push((offset + start, token, offset + lexer.span().end));
    }
    Ok(split_false_steps(tokens))
}

fn explain(
    kind: SyntaxErrorKind,
    text: &str,
    start: usize,
    end: usize,
    offset: usize,
) -> SyntaxError {
    let rest = text.get(start..).unwrap_or_default();
    let (SyntaxErrorKind::Unreadable, Some(first)) = (&kind, rest.chars().next()) else {
        return kind.at(Span::new(offset + start, offset + end));
    };
    let at = |index: usize, c: char| {
        let start = offset + start + index;
        SyntaxErrorKind::for_character(c).at(Span::new(start, start + c.len_utf8()))
    };
    // A text that opens with a straight quote and never closes may end in a typographic one.
    let typographic = rest
        .char_indices()
        .map(|(index, c)| at(index, c))
        .find(|error| matches!(error.kind, SyntaxErrorKind::TypographicQuote(_)));
    typographic
        .filter(|_| matches!(first, '"' | '\''))
        .unwrap_or_else(|| at(0, first))
}

/// `5--3` and `a--b` subtract a negative number: `--` steps only where it can.
fn split_false_steps(tokens: Vec<Spanned<'_>>) -> Vec<Spanned<'_>> {
    let mut settled: Vec<Spanned> = Vec::with_capacity(tokens.len());
    let mut rest = tokens.into_iter().peekable();
    while let Some((start, token, end)) = rest.next() {
        if let Token::Step(op) = token {
            let before = settled.last().map(|(_, token, _)| token);
            let after = rest.peek().map(|(_, token, _)| token);
            let steps_after = matches!(before, Some(Token::Word(_)))
                && !matches!(after, Some(Token::Word(_) | Token::Number(_) | Token::Open));
            let steps_before =
                matches!(after, Some(Token::Word(_))) && !before.is_some_and(Token::ends_number);
            if !steps_after && !steps_before {
                let sign = if op == BinaryOp::Add {
                    Token::Plus
                } else {
                    Token::Minus
                };
                settled.extend([(start, sign.clone(), start + 1), (start + 1, sign, end)]);
                continue;
            }
        }
        settled.push((start, token, end));
    }
    settled
}

/// Marks each place where one value follows another, so that the grammar needs no optional
/// separator. Also returns the places between two numbers, where a comma is due.
pub fn mark_gaps(tokens: Vec<Spanned<'_>>) -> (Vec<Spanned<'_>>, Vec<Span>) {
    let mut marked: Vec<Spanned> = Vec::with_capacity(tokens.len());
    let mut missing_commas = Vec::new();
    for (start, token, end) in tokens {
        let ends_step = matches!(
            marked[..],
            [.., (_, Token::Word(_), _), (_, Token::Step(_), _)]
        );
        if let Some((before_start, before, _)) = marked.last() {
            let opens_after_text = token == Token::Open && !before.ends_number();
            if (before.ends_value() || ends_step) && (token.starts_value() || opens_after_text) {
                if before.ends_number() && matches!(token, Token::Number(_) | Token::Word(_)) {
                    missing_commas.push(Span::new(*before_start, end));
                }
                marked.push((start, Token::Gap, end));
            }
        }
        marked.push((start, token, end));
    }
    (marked, missing_commas)
}
