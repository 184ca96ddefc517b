//! Lays a source out in one style. Only the blanks between tokens change, so line n stays line n.

mod columns;
mod spacing;

use crate::ast::Statement;
use crate::line::{Line, Tree, lines};
use crate::token::{Token, TokenKind};

const INDENT: usize = 4;
/// A longer line stays as it is, so that added blanks never take it past the compiler's limit.
const LONGEST_CODE: usize = 1 << 16;

/// What the formatter must know of the commands and directives.
///
/// It is the same for every display, so that an include looks the same in every project.
pub trait Vocabulary {
    /// Whether some display has a command with exactly these letters.
    fn has_command(&self, letters: &str) -> bool;
    /// Whether it has values on every display that has it.
    fn takes_values(&self, letters: &str) -> bool;
    /// Which of a command's `count` values are an x that its y follows.
    fn points(&self, letters: &str, count: usize) -> Vec<usize>;
    /// None if the word is no directive.
    fn directive(&self, word: &str) -> Option<Nesting>;
}

/// How a line stands to the macros around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    OpensMacro,
    InMacro,
    Anywhere,
}

/// A line, cut into the parts that go into columns.
struct Row<'s> {
    line: Line<'s>,
    content: Content,
    nesting: Nesting,
    indent: usize,
    /// The statement. Neighbours with the same `table` start their `tail` in one column.
    head: String,
    tail: String,
    table: Option<String>,
    comment: &'s str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Blank,
    Statement,
    Comment,
    /// A comment that goes on with the one at the end of the line above.
    Continuation,
    /// It stays as it is.
    Verbatim,
}

pub fn format(text: &str, vocabulary: &impl Vocabulary) -> String {
    let mut rows: Vec<Row> = Vec::new();
    for line in lines(text) {
        let mut row = Row::read(line, vocabulary).unwrap_or_else(|| Row::verbatim(line));
        // Without its blanks, this line's LF would join the CR above it to one line end.
        let follows_cr = rows.last().is_some_and(|above| above.line.end == "\r");
        if row.content == Content::Blank && follows_cr && line.end == "\n" {
            row = Row::verbatim(line);
        }
        rows.push(row);
    }
    find_continuations(&mut rows);
    indent(&mut rows);
    columns::write(&mut rows)
}

impl<'s> Row<'s> {
    fn verbatim(line: Line<'s>) -> Self {
        Self {
            line,
            content: Content::Verbatim,
            nesting: Nesting::Anywhere,
            indent: 0,
            head: String::new(),
            tail: String::new(),
            table: None,
            comment: "",
        }
    }

    fn read(line: Line<'s>, vocabulary: &impl Vocabulary) -> Option<Self> {
        let line = Line { start: 0, ..line };
        let tree = line.parse(|rest| readings(rest, vocabulary).next());
        let (nesting, table) = match &tree.statement {
            Statement::Command { .. } | Statement::UnknownCommand { .. } => {
                (Nesting::InMacro, None)
            }
            Statement::Directive { keyword, .. } => (
                vocabulary.directive(keyword.text)?,
                Some(keyword.text.to_lowercase()),
            ),
            Statement::Empty | Statement::Display { .. } => (Nesting::Anywhere, None),
            _ => (Nesting::Anywhere, Some("=".to_owned())),
        };
        let mut row = Self {
            nesting,
            ..Self::verbatim(line)
        };
        // To drop a no-break space could make a Windows-1252 file read as UTF-8.
        let is_odd_blank = |token: &Token| {
            matches!(token.kind, TokenKind::Space | TokenKind::Command)
                && !text_of(line, token).is_ascii()
        };
        if tree.error.is_some()
            || matches!(tree.statement, Statement::UnknownCommand { .. })
            || tree.tokens.iter().any(is_odd_blank)
        {
            return Some(row);
        }

        let (head, tail) = spacing::space(line, &tree, vocabulary);
        if head.len() + tail.len() > LONGEST_CODE {
            return Some(row);
        }
        row.comment = comment(line, &tree);
        row.content = match (head.is_empty(), row.comment.is_empty()) {
            (true, true) => Content::Blank,
            (true, false) => Content::Comment,
            (false, _) => Content::Statement,
        };
        row.table = table.filter(|_| !tail.is_empty());
        (row.head, row.tail) = (head, tail);
        Some(row)
    }

    fn old_indent(&self) -> usize {
        let blanks = &self.line.text[..self.line.trimmed().start - self.line.start];
        blanks.chars().fold(0, |column, blank| match blank {
            '\t' => (column + 1).next_multiple_of(INDENT),
            _ => column + 1,
        })
    }
}

fn text_of<'s>(line: Line<'s>, token: &Token) -> &'s str {
    &line.text[token.span.range()]
}

fn comment<'s>(line: Line<'s>, tree: &Tree) -> &'s str {
    let mut tokens = tree.tokens.iter();
    let comment = tokens.rfind(|token| token.kind == TokenKind::Comment);
    comment.map_or("", |token| text_of(line, token).trim_ascii_end())
}

/// How many letters after a `#` may name the command, the longest first. `#GD0` is `#GD 0` on an
/// eDIP, and `#G D0` on a KIT.
fn readings(rest: &str, vocabulary: &impl Vocabulary) -> impl Iterator<Item = usize> {
    let names_command = move |count: &usize| {
        rest.get(..*count)
            .is_some_and(|letters| vocabulary.has_command(letters))
    };
    [2, 1].into_iter().filter(names_command)
}

fn find_continuations(rows: &mut [Row]) {
    let mut statement_indent = None;
    for row in rows {
        match (row.content, statement_indent) {
            (Content::Comment, Some(indent)) if row.old_indent() > indent + INDENT => {
                row.content = Content::Continuation;
            }
            (Content::Statement, _) if !row.comment.is_empty() => {
                statement_indent = Some(row.old_indent());
            }
            _ => statement_indent = None,
        }
    }
}

/// A macro has no end mark, so it is taken to reach to its last command. The lines right below that
/// may belong to it or to what follows: they stay in if they were indented.
fn indent(rows: &mut [Row]) {
    let mut below = Nesting::OpensMacro;
    let mut precedes_command = vec![false; rows.len()];
    for (row, precedes) in rows.iter().zip(&mut precedes_command).rev() {
        *precedes = below == Nesting::InMacro;
        if row.nesting != Nesting::Anywhere {
            below = row.nesting;
        }
    }
    let (mut has_begun, mut follows_macro) = (false, false);
    for (row, precedes_command) in rows.iter_mut().zip(precedes_command) {
        let is_inside = match row.nesting {
            Nesting::OpensMacro => false,
            Nesting::InMacro => true,
            Nesting::Anywhere if row.content == Content::Continuation => continue,
            Nesting::Anywhere if has_begun && precedes_command => true,
            Nesting::Anywhere => {
                follows_macro && row.content != Content::Blank && row.old_indent() > 0
            }
        };
        has_begun |= row.nesting != Nesting::Anywhere;
        follows_macro = is_inside || row.nesting == Nesting::OpensMacro;
        row.indent = if is_inside { INDENT } else { 0 };
    }
}
