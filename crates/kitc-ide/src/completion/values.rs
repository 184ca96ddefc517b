//! The values that fit a parameter, and then any constant or function.

use std::collections::{BTreeMap, HashMap, HashSet};

use kitc_compile::{FUNCTIONS, object_named};
use kitc_device::{DEFAULT_COLOURS, Orientation, Param, Role};
use kitc_syntax::{Span, TokenKind, Tree, fold_name};

use super::constants::{self, Assigned};
use super::{Completion, CompletionKind, Completions, Part, Trigger};
use super::{end_of_run, fitting, is_name_part};
use crate::Document;
use crate::callee::{Argument, Callee};

pub fn complete(document: Document, tree: &Tree, offset: usize, trigger: Trigger) -> Completions {
    let text = document.text();
    let before = tree
        .tokens
        .iter()
        .rfind(|token| token.span.start() < offset);
    let start = match before {
        Some(token) if matches!(token.kind, TokenKind::Word | TokenKind::Number) => {
            token.span.start()
        }
        Some(token) if token.kind == TokenKind::TextConstant && offset < token.span.end() => {
            token.span.start() + 1
        }
        _ => offset,
    };
    let mut span = Span::new(start, end_of_run(text, offset, is_name_part));
    // The `!` that closes a string constant starts no token.
    let wants_text = text[..start].ends_with('!')
        && tree
            .tokens
            .iter()
            .any(|token| token.span.start() + 1 == start);
    if wants_text {
        span = Span::new(
            start - 1,
            span.end() + usize::from(text[span.end()..].starts_with('!')),
        );
    }
    let constants = constants::above(document, offset);
    let param = Argument::at(document, tree, offset).and_then(Argument::param);
    // A placeholder that is still in its place narrows nothing down.
    let is_placeholder = param.is_some_and(|param| param.name == &text[span.range()]);
    let typed = if is_placeholder {
        ""
    } else {
        &text[span.start()..offset]
    };

    let choices = param.filter(|_| !wants_text);
    let mut items = choices.map_or(Vec::new(), |param| choices_for(document, param, &constants));
    let is_narrow = typed.is_empty() && (trigger == Trigger::Character || !items.is_empty());
    if !is_narrow && !typed.starts_with(|c: char| c.is_ascii_digit()) {
        let takes_text = param.is_some_and(|param| !param.wire.is_number());
        let fits = |is_text: bool| is_text == wants_text || (is_text && takes_text);
        let offered: HashSet<_> = items.iter().map(|item| item.label.clone()).collect();
        let constants = constants.iter().filter(|constant| fits(constant.is_text()));
        let constants = constants.map(Assigned::completion);
        items.extend(constants.filter(|item| !offered.contains(&item.label)));
        let functions = FUNCTIONS
            .iter()
            .filter(|function| fits(function.gives_text()));
        items.extend(functions.map(|function| Completion::of(Callee::Function(function))));
    }
    let items = fitting(typed, items);
    Completions { span, items }
}

/// In the order of their numbers. Each is written by its name if that has this value here.
fn choices_for(document: Document, param: &Param, constants: &[Assigned]) -> Vec<Completion> {
    let numbers: HashMap<_, _> = constants
        .iter()
        .filter_map(|it| Some((fold_name(it.name), (it.name, it.number()?))))
        .collect();
    let named = |value: i32, name: Option<&str>, detail: String| {
        let constant = name.and_then(|name| numbers.get(&fold_name(name)));
        match constant.filter(|(_, own)| *own == value) {
            Some((name, _)) => Completion::plain(*name, CompletionKind::Value, detail),
            None => Completion::plain(value.to_string(), CompletionKind::Value, detail),
        }
    };
    let mut choices = BTreeMap::new();
    let range = param.range(Orientation::Landscape);
    if range.spans().iter().all(|span| span.start() == span.end()) {
        let values = range.spans().iter().map(|span| *span.start());
        choices.extend(values.map(|value| (value, named(value, None, String::new()))));
    }
    for meaning in &param.meanings {
        let value = param.format_value(meaning.value);
        let label = format!("{value} = {}", meaning.text);
        let mut item = Completion::plain(label, CompletionKind::Value, "");
        item.parts = vec![Part::Text(value)];
        choices.insert(meaning.value, item);
    }
    for colour in DEFAULT_COLOURS
        .iter()
        .filter(|_| param.role == Role::Colour)
    {
        let (value, name) = (colour.number.into(), colour.name);
        let detail = format!("colour {value}, {} at power-on", name.to_lowercase());
        choices.insert(value, named(value, Some(name), detail));
    }
    let mut seen = HashSet::new();
    for object in document.analysis.objects.stored() {
        let value = object.id.number.into();
        if object_named(param, value).is_some_and(|id| id.kind == object.id.kind)
            && seen.insert(value)
        {
            let line = document.of(object.place).line_at(object.place.span.start());
            let directive: String = line.text.trim().chars().take(80).collect();
            let directive = directive.split_whitespace().collect::<Vec<_>>().join(" ");
            choices.insert(value, named(value, object.name.as_deref(), directive));
        }
    }
    choices.into_values().collect()
}
