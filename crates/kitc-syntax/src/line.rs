//! Tells from the start of a line what kind of statement it is.

use lalrpop_util::ParseError;

use crate::grammar::ValuesParser;
use crate::lexer::{Spanned, mark_gaps, tokens};
use crate::token::{Assignment, Token};
use crate::{Expr, Name, Span, Statement, SyntaxError, SyntaxErrorKind};

/// A line that holds more than blanks and a comment.
#[derive(Clone, Copy, Debug)]
pub struct Line<'s> {
    text: &'s str,
    start: usize,
}

/// The lines of a text that [`decode`](crate::decode) returned.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next_start = 0;
    text.split('\n').filter_map(move |text| {
        let line = Line {
            text,
            start: next_start,
        }
        .trimmed();
        next_start += text.len() + 1;
        (!line.text.is_empty() && !line.text.starts_with(';')).then_some(line)
    })
}

impl<'s> Line<'s> {
    /// `count_letters` gets what follows a `#` and says how much of it names a command. Only the
    /// display's table can tell, since no space need follow the letters.
    pub fn parse(
        self,
        count_letters: impl FnOnce(&str) -> Option<usize>,
    ) -> Result<Statement<'s>, SyntaxError> {
        if self.text.starts_with('#') {
            return self.command(count_letters);
        }
        if let Some(model) = self.display_model() {
            let rest = self.skip(model.text.len());
            let (title, _) = rest.values(colons_as_commas(rest.tokens()?))?;
            return Ok(Statement::Display { model, title });
        }
        let mut tokens = self.tokens()?;
        const EQUALS: Token = Token::Assign(Assignment(None));
        let name = |start, text, end| Name {
            text,
            span: Span::new(start, end),
        };
        match tokens[..] {
            [(start, Token::TextConstant(text), end), (_, EQUALS, _), ..] => {
                Ok(Statement::TextConstant {
                    name: name(start, text, end),
                    parts: self.values(tokens.split_off(2))?.0,
                })
            }
            [(start, Token::Text(text), end), (_, EQUALS, _), ..] => Ok(Statement::CodeMapping {
                characters: name(start, text, end),
                codes: self.values(tokens.split_off(2))?.0,
            }),
            [
                (_, Token::Word(_), _),
                (_, Token::Assign(_) | Token::Step(_), _),
                ..,
            ]
            | [(_, Token::Step(_), _), ..] => {
                let (values, _) = self.values(tokens)?;
                match values.iter().find(|value| !value.assigns()) {
                    Some(stray) => Err(SyntaxErrorKind::NotAnAssignment.at(stray.span)),
                    None => Ok(Statement::Assignments(values)),
                }
            }
            [(start, Token::Word(text), end), ..] => Ok(Statement::Directive {
                keyword: name(start, text, end),
                values: self.values(colons_as_commas(tokens.split_off(1)))?.0,
            }),
            [(start, _, end), ..] => Err(SyntaxErrorKind::NotAStatement.at(Span::new(start, end))),
            [] => Ok(Statement::Assignments(Vec::new())),
        }
    }

    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.trim_end().len())
    }

    /// The word that the line starts with, if any. It tells what a faulty line was meant to be.
    pub fn first_word(self) -> &'s str {
        self.prefix(|c| c.is_alphanumeric() || c == '_')
    }

    /// The `NAME` of a line that starts with `!NAME`.
    pub fn text_constant_name(self) -> Option<&'s str> {
        self.text
            .starts_with('!')
            .then(|| self.skip(1).first_word())
    }

    /// The model, if this line names the display: a family's name with a digit in the same word.
    pub fn display_model(self) -> Option<Name<'s>> {
        let maker = if starts_with_ignoring_case(self.text, "EA") {
            2
        } else {
            0
        };
        let rest = self.skip(maker).trimmed();
        let word = rest
            .prefix(|c| c.is_ascii_alphanumeric() || c == '-')
            .trim_end_matches('-');
        let is_model = ["eDIP", "KIT", "PLUG"]
            .iter()
            .any(|family| starts_with_ignoring_case(word, family))
            && word.contains(|c: char| c.is_ascii_digit());
        let after = rest.skip(word.len()).trimmed().text;
        let is_constant =
            after.starts_with(['=', '+', '-', '*', '/', '<', '>', '&', '|', '^', '_']);
        let length = rest.start - self.start + word.len();
        (is_model && !is_constant).then(|| Name {
            text: &self.text[..length],
            span: Span::new(self.start, self.start + length),
        })
    }

    fn command(
        self,
        count_letters: impl FnOnce(&str) -> Option<usize>,
    ) -> Result<Statement<'s>, SyntaxError> {
        let rest = self.skip(1).trimmed();
        let name = |text: &'s str| Name {
            text,
            span: Span::new(self.start, rest.start + text.len()),
        };
        let Some(letters) = count_letters(rest.text).and_then(|count| rest.text.get(..count))
        else {
            let letters = name(rest.prefix(|c| c.is_alphabetic() || matches!(c, '+' | '@')));
            return Ok(Statement::UnknownCommand { letters });
        };
        let (values, missing_commas) = self.values(rest.skip(letters.len()).tokens()?)?;
        Ok(Statement::Command {
            letters: name(letters),
            values,
            missing_commas,
        })
    }

    fn tokens(self) -> Result<Vec<Spanned<'s>>, SyntaxError> {
        tokens(self.text, self.start)
    }

    fn values(self, tokens: Vec<Spanned<'s>>) -> Result<(Vec<Expr<'s>>, Vec<Span>), SyntaxError> {
        let last = tokens
            .last()
            .map_or(self.span(), |&(start, _, end)| Span::new(start, end));
        let (tokens, missing_commas) = mark_gaps(tokens);
        let values = ValuesParser::new()
            .parse(tokens.into_iter().map(Ok))
            .map_err(|error| match error {
                ParseError::User { error } => error,
                ParseError::UnrecognizedToken {
                    token: (start, _, end),
                    ..
                }
                | ParseError::ExtraToken {
                    token: (start, _, end),
                } => {
                    let token = self
                        .text
                        .get(start - self.start..end - self.start)
                        .unwrap_or_default();
                    SyntaxErrorKind::Unexpected(token.chars().take(40).collect())
                        .at(Span::new(start, end))
                }
                ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } => {
                    SyntaxErrorKind::UnexpectedEnd.at(last)
                }
            })?;
        Ok((values, missing_commas))
    }

    fn skip(self, bytes: usize) -> Self {
        Self {
            text: self.text.get(bytes..).unwrap_or_default(),
            start: self.start + bytes,
        }
    }

    fn trimmed(self) -> Self {
        self.skip(
            self.prefix(|c| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'))
                .len(),
        )
    }

    fn prefix(self, belongs: impl Fn(char) -> bool) -> &'s str {
        &self.text[..self.text.find(|c| !belongs(c)).unwrap_or(self.text.len())]
    }
}

fn colons_as_commas(mut tokens: Vec<Spanned<'_>>) -> Vec<Spanned<'_>> {
    for (_, token, _) in &mut tokens {
        if *token == Token::Colon {
            *token = Token::Comma;
        }
    }
    tokens
}

fn starts_with_ignoring_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}
