//! What can be written at the cursor.

mod constants;
mod files;
mod statements;
mod values;

use kitc_compile::{Options, World};
use kitc_syntax::{Span, Token, TokenKind, fold_name};

use crate::Document;
use crate::callee::Callee;

/// An editor asks again after each letter, so a longer list would only cost time.
const MOST_ITEMS: usize = 1000;

#[derive(Debug, Default)]
pub struct Completions {
    /// What an item replaces.
    pub span: Span,
    /// Those that fit what is typed, the likeliest first.
    pub items: Vec<Completion>,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// One line of plain text.
    pub detail: String,
    pub signature: Option<String>,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Command,
    Directive,
    Display,
    Function,
    Constant,
    /// An object or a choice that fits the parameter.
    Value,
    File,
    Folder,
}

/// A piece of the text that an item inserts.
#[derive(Debug, PartialEq, Eq)]
pub enum Part {
    Text(String),
    /// For the user to overwrite.
    Placeholder(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// The user asked, or began a word.
    Asked,
    /// A space, a comma or the like was typed. Only what is sure to fit may pop up then.
    Character,
}

/// `world` and `options` are those of the analysis, and serve to list files.
pub fn complete(
    document: Document,
    offset: usize,
    trigger: Trigger,
    world: &dyn World,
    options: &Options,
) -> Completions {
    let line = document.line_at(offset);
    let tree = document.parse(line);
    let opens_with = |token: &Token, marks: &[char]| {
        let is_open = matches!(token.kind, TokenKind::Error | TokenKind::Comment);
        document.text()[token.span.range()].starts_with(marks)
            && !matches!(
                token.kind,
                TokenKind::Operator(_) | TokenKind::CompoundAssign(_)
            )
            && (offset < token.span.end() || is_open)
    };
    let mut completions = match tree
        .tokens
        .iter()
        .rfind(|token| token.span.start() < offset)
    {
        Some(token) if opens_with(token, &[';', '"', '\'', '{']) => Completions::default(),
        Some(token) if opens_with(token, &['<']) => {
            files::complete(document, &tree, *token, offset, world, options)
        }
        _ => statements::complete(document, line, offset, trigger)
            .unwrap_or_else(|| values::complete(document, &tree, offset, trigger)),
    };
    completions.items.truncate(MOST_ITEMS);
    completions
}

impl Completion {
    /// An item that inserts its label.
    fn plain(label: impl Into<String>, kind: CompletionKind, detail: impl Into<String>) -> Self {
        let label = label.into();
        Self {
            parts: vec![Part::Text(label.clone())],
            label,
            kind,
            detail: detail.into(),
            signature: None,
        }
    }

    /// An item that inserts the signature, with a placeholder for each parameter that is due.
    fn of(callee: Callee) -> Self {
        let signature = callee.signature();
        let (kind, head, tail) = match callee {
            Callee::Command(_) => (CompletionKind::Command, ' ', ""),
            Callee::Directive(_) => (CompletionKind::Directive, ' ', ""),
            Callee::Function(own) => {
                let tail = if own.gives_text() { ")!" } else { ")" };
                (CompletionKind::Function, '(', tail)
            }
        };
        let head = signature.split_inclusive(head).next().unwrap_or_default();
        let label = head.trim_end_matches([' ', ':', '(']).to_owned();
        // The table's `COMx` stands for `COM1`, `COM2` and so on.
        let mut parts = match head.split_once("x:") {
            Some((port, _)) => vec![Part::text(port), Part::placeholder("1"), Part::text(": ")],
            None => vec![Part::text(head)],
        };
        let mut due = callee.parameters();
        match callee {
            Callee::Directive(own) => due.truncate(own.due_parameters().len()),
            _ => due.retain(|name| !name.starts_with('[') && name != "..."),
        }
        let separators = separators(callee, due.len());
        for (separator, written) in separators.into_iter().zip(&due) {
            let written = written.trim_end_matches("[page]").trim_end_matches("...");
            let name = written.trim_matches(['"', '<', '>']);
            let (open, close) = written.split_once(name).unwrap_or_default();
            let before = Part::Text(format!("{separator}{open}"));
            parts.extend([before, Part::placeholder(name), Part::text(close)]);
        }
        parts.push(Part::text(tail));
        Self {
            label,
            kind,
            detail: callee.description().to_owned(),
            signature: Some(signature),
            parts,
        }
    }
}

/// What stands before each value. The formatter knows which commas of a command get a space.
fn separators(callee: Callee, count: usize) -> Vec<&'static str> {
    let values = vec!["0"; count];
    let spaced = match callee {
        Callee::Command(own) => {
            kitc_compile::format(&format!("#{} {}", own.letters, values.join(",")))
        }
        _ => values.join(", "),
    };
    let later = spaced.split(',').skip(1);
    let commas = later.map(|value| if value.starts_with(' ') { ", " } else { "," });
    std::iter::once("").chain(commas).collect()
}

impl Part {
    fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    fn placeholder(name: &str) -> Self {
        Self::Placeholder(name.to_owned())
    }
}

/// The items whose label holds what is typed, with those that start with it first.
fn fitting(typed: &str, items: impl IntoIterator<Item = Completion>) -> Vec<Completion> {
    let typed = fold_name(typed);
    let mut found: Vec<_> = items
        .into_iter()
        .filter_map(|item| Some((fold_name(&item.label).find(&typed)? > 0, item)))
        .collect();
    found.sort_by_key(|(is_inside, _)| *is_inside);
    found.into_iter().map(|(_, item)| item).collect()
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}')
}

/// Where the run of such characters ends that goes on at the offset.
fn end_of_run(text: &str, offset: usize, belongs: impl Fn(char) -> bool) -> usize {
    text.len() - text[offset..].trim_start_matches(belongs).len()
}
