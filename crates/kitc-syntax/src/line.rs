//! The lines of a text, and the tree of each.

use crate::ast::{Expr, Name, Statement};
use crate::error::SyntaxError;
use crate::lexer::{foreign_comment, is_blank, tokenise};
use crate::parser::Parser;
use crate::plain;
use crate::span::Span;
use crate::token::{Token, TokenKind};

#[derive(Clone, Copy, Debug)]
pub struct Line<'s> {
    /// The line without its end.
    pub text: &'s str,
    /// Where it starts in its file.
    pub start: usize,
    /// LF, CR LF or CR. The last line may have none.
    pub end: &'s str,
}

/// A parsed line. A faulty line has one too, with all that could be read of it.
#[derive(Debug, Default)]
pub struct Tree<'s> {
    /// They cover the line without a gap, from its indentation to its line end.
    pub tokens: Vec<Token>,
    pub statement: Statement<'s>,
    /// The first fault.
    pub error: Option<SyntaxError>,
}

/// Every line of a text, the blank ones too.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    Lines {
        rest: text,
        start: 0,
    }
}

struct Lines<'s> {
    rest: &'s str,
    start: usize,
}

impl<'s> Iterator for Lines<'s> {
    type Item = Line<'s>;

    #[inline(always)]
    fn next(&mut self) -> Option<Line<'s>> {
        let Self { rest, start } = *self;
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes());
        let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
        let (end, after) =
            after.split_at(after.len().min(1 + usize::from(after.starts_with("\r\n"))));
        (self.rest, self.start) = (after, start + text.len() + end.len());
        (!rest.is_empty()).then_some(Line { text, start, end })
    }
}

impl<'s> Line<'s> {
    /// `count_letters` gets what follows a `#` and says how much of it names a command. Only the
    /// display's table can tell, since no space need follow the letters.
    pub fn parse(self, count_letters: impl FnOnce(&str) -> Option<usize>) -> Tree<'s> {
        let mut tree = Tree::default();
        self.parse_tokens(&mut tree, Vec::new(), count_letters);
        tree
    }

    /// Like [`Self::parse`], but quicker: it uses the memory of an earlier line's tree, and may
    /// leave the tokens out.
    #[inline]
    pub fn parse_statement(
        self,
        tree: &mut Tree<'s>,
        count_letters: impl Fn(&str) -> Option<usize>,
    ) {
        let mut spare = std::mem::take(&mut tree.statement).into_values();
        tree.tokens.clear();
        match plain::command(self, &mut spare, &count_letters) {
            Some(statement) => (tree.statement, tree.error) = (statement, None),
            None => self.parse_tokens(tree, spare, count_letters),
        }
    }

    fn parse_tokens(
        self,
        tree: &mut Tree<'s>,
        spare: Vec<Expr<'s>>,
        count_letters: impl FnOnce(&str) -> Option<usize>,
    ) {
        let tokens = &mut tree.tokens;
        let mut rest = self.trimmed();
        let token = |kind, span: Span| (span.start() < span.end()).then_some(Token { kind, span });
        tokens.extend(token(TokenKind::Space, Span::new(self.start, rest.start)));
        let mut unknown_letters = None;
        if rest.text.starts_with('#') {
            let after = rest.skip(1).trimmed();
            let known = count_letters(after.text).and_then(|count| after.text.get(..count));
            let text = known
                .unwrap_or_else(|| after.prefix(|c| c.is_alphabetic() || matches!(c, '+' | '@')));
            let span = Span::new(rest.start, after.start + text.len());
            tokens.extend(token(TokenKind::Command, span));
            unknown_letters = known.is_none().then_some(Name { text, span });
            rest = after.skip(text.len());
        } else if let Some(model) = rest.display_model() {
            tokens.extend(token(TokenKind::Model, model.span));
            rest = rest.skip(model.text.len());
        }
        let unreadable = tokenise(rest.text, rest.start, tokens);
        let end = Span::new(self.span().end(), self.span().end() + self.end.len());
        tokens.extend(token(TokenKind::LineEnd, end));

        let mut parser = Parser::new(self.text, self.start, tokens);
        parser.spare = spare;
        (tree.statement, tree.error) = match unknown_letters {
            // It is not known where its values start, so they cannot be at fault.
            Some(letters) => (Statement::UnknownCommand { letters }, None),
            None => (parser.statement(), unreadable.or(parser.error)),
        };
    }

    /// Reads the line as values alone, such as `10,Top+2`.
    pub fn parse_values(self) -> Result<Vec<Expr<'s>>, SyntaxError> {
        let mut tokens = Vec::new();
        let unreadable = tokenise(self.text, self.start, &mut tokens);
        let mut parser = Parser::new(self.text, self.start, &tokens);
        let values = parser.values(None);
        unreadable.or(parser.error).map_or(Ok(values), Err)
    }

    /// The place of [`Self::text`].
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    /// The line without its indentation.
    #[inline(always)]
    pub fn trimmed(self) -> Self {
        let spaces = self.text.bytes().take_while(|&byte| byte == b' ').count();
        let line = self.skip(spaces);
        match line.text.as_bytes().first() {
            Some(first) if first.is_ascii_graphic() => line,
            _ => line.skip(blanks_at_start(line.text)),
        }
    }

    /// The word that the line starts with, after a `!` if there is one. It tells what a faulty
    /// line was meant to assign.
    pub fn first_word(self) -> Name<'s> {
        let line = self.trimmed();
        let line = line.skip(line.text.starts_with('!').into());
        let text = line.prefix(|c| c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36F}'));
        let span = Span::new(line.start, line.start + text.len());
        Name { text, span }
    }

    /// The model, if this line names the display: a family's name with a digit in the same word.
    pub fn display_model(self) -> Option<Name<'s>> {
        let line = self.trimmed();
        let has_maker = starts_with_ignoring_case(line.text, "EA");
        let rest = line.skip(if has_maker { 2 } else { 0 }).trimmed();
        let families = ["eDIP", "KIT", "PLUG"];
        families
            .into_iter()
            .find(|family| starts_with_ignoring_case(rest.text, family))?;
        let word = rest
            .prefix(|c| c.is_ascii_alphanumeric() || c == '-')
            .trim_end_matches('-');
        let is_model = word.contains(|c: char| c.is_ascii_digit());
        let after = rest.skip(word.len()).trimmed().text;
        let is_constant = after
            .starts_with(['=', '+', '-', '*', '/', '<', '>', '&', '|', '^', '_'])
            && foreign_comment(after).is_none();
        let length = rest.start - line.start + word.len();
        (is_model && !is_constant).then(|| Name {
            text: &line.text[..length],
            span: Span::new(line.start, line.start + length),
        })
    }

    /// The line without its first bytes.
    #[inline]
    pub fn skip(self, bytes: usize) -> Self {
        Self {
            text: self.text.get(bytes..).unwrap_or_default(),
            start: self.start + bytes,
            ..self
        }
    }

    fn prefix(self, belongs: impl Fn(char) -> bool) -> &'s str {
        &self.text[..self.text.find(|c| !belongs(c)).unwrap_or(self.text.len())]
    }
}

#[cold]
fn blanks_at_start(text: &str) -> usize {
    text.len() - text.trim_start_matches(is_blank).len()
}

fn starts_with_ignoring_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}
