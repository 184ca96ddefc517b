//! The outline of a file, and the ranges that can be folded.

use std::collections::{HashMap, HashSet};

use kitc_compile::Directive;
use kitc_device::Kind;
use kitc_syntax::{ExprKind, Span, Statement, TokenKind, Tree, fold_name, lines};

use crate::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    Constant,
    Object(Kind),
}

#[derive(Debug)]
pub struct OutlineItem {
    /// As written: `TouchMacro: Start`.
    pub name: String,
    /// An object's number and size, or a constant's value as written.
    pub detail: String,
    pub kind: OutlineKind,
    /// All of it: a macro reaches to its last command.
    pub span: Span,
    pub name_span: Span,
    /// What is defined between a macro's commands.
    pub children: Vec<OutlineItem>,
}

/// The objects, and the first assignment to each constant.
pub fn outline(document: Document) -> Vec<OutlineItem> {
    let stored = document.analysis.objects.stored();
    let details: HashMap<_, _> = stored
        .filter(|object| object.place.file == document.file)
        .map(|object| {
            let detail = format!("{}, {} bytes", object.id, object.bytes.len());
            (object.place.span.start(), detail)
        })
        .collect();
    let mut items: Vec<OutlineItem> = Vec::new();
    let mut open_macro: Option<usize> = None;
    let mut assigned = HashSet::new();
    for (line, tree) in document.trees() {
        if let Some(index) = open_macro.filter(|_| is_command(&tree.statement)) {
            let mut inside = items.split_off(index + 1);
            items[index].children.append(&mut inside);
            items[index].span = items[index].span.to(line.span());
        }
        let Some((kind, name_span, span)) = defined(&tree) else {
            continue;
        };
        let name = document.text()[name_span.range()].to_owned();
        let detail = match kind {
            OutlineKind::Constant if !assigned.insert(fold_name(&name)) => continue,
            OutlineKind::Constant => {
                let value = document.text()[name_span.end()..span.end()].trim();
                Some(value.chars().take(40).collect())
            }
            OutlineKind::Object(_) => details.get(&span.start()).cloned(),
        };
        if matches!(kind, OutlineKind::Object(Kind::Macro(_))) {
            open_macro = Some(items.len());
        }
        items.push(OutlineItem {
            name,
            detail: detail.unwrap_or_default(),
            kind,
            span,
            name_span,
            children: Vec::new(),
        });
    }
    items
}

fn is_command(statement: &Statement) -> bool {
    match statement {
        Statement::Directive { keyword, .. } => {
            Directive::named(keyword.text).is_some_and(Directive::is_part_of_macro)
        }
        other => matches!(
            other,
            Statement::Command { .. } | Statement::UnknownCommand { .. }
        ),
    }
}

/// What a line defines, the span of its name, and that of the statement.
fn defined(tree: &Tree) -> Option<(OutlineKind, Span, Span)> {
    let (kind, name) = match &tree.statement {
        Statement::Directive { keyword, values } => {
            let kind = Directive::named(keyword.text)?.defines()?;
            let number = match &values[..] {
                [_, page, ..] if matches!(page.kind, ExprKind::Page(_)) => page.span,
                [number, ..] => number.span,
                [] => keyword.span,
            };
            (OutlineKind::Object(kind), keyword.span.to(number))
        }
        Statement::TextConstant { name, .. } => (OutlineKind::Constant, name.span),
        Statement::Assignments(values) => match values.first()?.kind {
            ExprKind::Assign(name, None, _) => (OutlineKind::Constant, name.span),
            _ => return None,
        },
        _ => return None,
    };
    let last = tree.tokens.iter().rfind(|token| !token.kind.is_trivia())?;
    Some((kind, name, name.to(last.span)))
}

#[derive(Debug, PartialEq, Eq)]
pub struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

/// Macros, and comments of several lines.
pub fn folds(document: Document) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    let mut continues = false;
    for (line, tree) in document.trees() {
        let first = tree.tokens.iter().find(|it| it.kind != TokenKind::Space);
        let is_comment = first.is_some_and(|token| token.kind == TokenKind::Comment);
        let span = line.span();
        match folds.last_mut() {
            Some(above) if is_comment && continues => above.span = above.span.to(span),
            _ if is_comment => folds.push(Fold { span, is_comment }),
            _ => {}
        }
        continues = is_comment;
    }
    folds.extend(outline(document).into_iter().map(|item| Fold {
        span: item.span,
        is_comment: false,
    }));
    folds.retain(|fold| lines(&document.text()[fold.span.range()]).nth(1).is_some());
    folds.sort_by_key(|fold| fold.span);
    folds
}
