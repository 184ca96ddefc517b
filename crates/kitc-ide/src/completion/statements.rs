//! What a line can start with.

use kitc_compile::DIRECTIVES;
use kitc_device::{Command, Device};
use kitc_syntax::{Line, Span, lines};

use super::{Completion, CompletionKind, Completions, Part, Trigger};
use super::{constants, end_of_run, fitting, is_name_part};
use crate::Document;
use crate::callee::Callee;

/// Fewer letters are taken for those of a command, not for the start of a word.
const SHORTEST_WORD: usize = 3;

/// None if the cursor is past the line's first word.
pub fn complete(
    document: Document,
    line: Line,
    offset: usize,
    trigger: Trigger,
) -> Option<Completions> {
    let (text, start) = (document.text(), line.trimmed().start.min(offset));
    let typed = &text[start..offset];
    let letters = typed.strip_prefix('#');
    let belongs = |c: char| match letters {
        Some(_) => c.is_alphabetic() || matches!(c, '+' | '@'),
        None => is_name_part(c) || c == '-',
    };
    let word = letters.unwrap_or(typed);
    if !word.chars().all(belongs) {
        return None;
    }
    let span = Span::new(start, end_of_run(text, offset, belongs));
    let mut items = Vec::new();
    if letters.is_none() {
        if trigger == Trigger::Character {
            return Some(Completions::default());
        }
        items = fitting(typed, words(document, start));
    }
    items.extend(commands(document, word));
    // In `#ZLx` a value follows the letters at once.
    if letters.is_some() && items.is_empty() {
        return None;
    }
    let rest = text[span.end()..line.span().end()].trim_start();
    if !rest.is_empty() && !rest.starts_with(';') {
        for item in &mut items {
            item.parts = vec![Part::text(&item.label)];
        }
    }
    Some(Completions { span, items })
}

/// Displays for the first statement, the directives that the display has a use for, and the
/// constants to assign again.
fn words(document: Document, start: usize) -> Vec<Completion> {
    let mut above = lines(&document.text()[..start]).map(|line| line.trimmed().text);
    let is_first = document.source().named_at.is_none()
        && above.all(|line| line.is_empty() || line.starts_with(';'));
    let displays = Device::all().iter().filter(|_| is_first).map(|device| {
        let detail = format!("{} pixels", device.screen);
        let mut item = Completion::plain(device.name, CompletionKind::Display, detail);
        let title = [
            Part::text(" \""),
            Part::placeholder("title"),
            Part::text("\""),
        ];
        item.parts.extend(title);
        item
    });
    let directives = DIRECTIVES.iter().filter(|directive| {
        let stored = directive.defines().zip(document.analysis.device);
        stored.is_none_or(|(kind, device)| device.stores(kind))
    });
    let constants = constants::above(document, start);
    let own = constants.iter().filter(|it| it.is_own && !it.is_text());
    displays
        .chain(directives.map(|directive| Completion::of(Callee::Directive(directive))))
        .chain(own.map(constants::Assigned::completion))
        .collect()
}

fn commands(document: Document, typed: &str) -> Vec<Completion> {
    let typed = typed.to_lowercase();
    let all = document.analysis.device.map_or(&[][..], Device::commands);
    let mut found: Vec<_> = all
        .iter()
        .filter_map(|command| Some((rank(command, &typed)?, command)))
        .collect();
    found.sort_by_key(|&(rank, _)| rank);
    let found = found.into_iter();
    found
        .map(|(_, it)| Completion::of(Callee::Command(it)))
        .collect()
}

/// Lower is better: the letters, then how early the word comes in the description, then the topic.
fn rank(command: &Command, typed: &str) -> Option<usize> {
    let letters = command.letters.to_lowercase();
    if letters.starts_with(typed) {
        return Some(usize::from(letters != typed));
    }
    let position = |text: &str| {
        let text = text.to_lowercase();
        let mut words = text.split(|c: char| !c.is_alphanumeric());
        words.position(|word| typed.len() >= SHORTEST_WORD && word.starts_with(typed))
    };
    let in_topic = || position(command.topic.title()).map(|_| usize::MAX);
    position(command.description)
        .map(|at| 2 + at)
        .or_else(in_topic)
}
