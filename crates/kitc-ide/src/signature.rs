//! Signature help, and the names of parameters in front of their values.

use kitc_compile::Function;
use kitc_syntax::{Expr, ExprKind, Span, Statement, lines};

use crate::Document;
use crate::callee::{Argument, Callee, describe, without_page};

#[derive(Debug)]
pub struct Signature {
    pub label: String,
    pub description: &'static str,
    /// Where each stands in the label, and what it takes.
    pub parameters: Vec<(Span, Option<String>)>,
    /// None past the last one.
    pub active: Option<usize>,
}

pub fn signature(document: Document, offset: usize) -> Option<Signature> {
    let tree = document.parse(document.line_at(offset));
    let Argument { callee, index } = Argument::at(document, &tree, offset)?;
    let label = callee.signature();
    let mut end = label.find([' ', '('])?;
    let mut parameters = Vec::new();
    for (index, written) in callee.parameters().iter().enumerate() {
        // A function's signature puts the comma inside the brackets of an optional parameter.
        let name = match written.strip_prefix('[') {
            Some(optional) => optional.trim_end_matches(']'),
            None => written,
        };
        let start = end + label[end..].find(name)?;
        end = start + name.len();
        let takes = Argument { callee, index }.param().map(describe);
        parameters.push((Span::new(start, end), takes));
    }
    Some(Signature {
        label,
        description: callee.description(),
        parameters,
        active: callee.parameter_for(index),
    })
}

#[derive(Debug, PartialEq, Eq)]
pub struct InlayHint {
    /// Where the value starts.
    pub offset: usize,
    pub name: String,
}

/// The hints for the lines that `span` touches.
pub fn inlay_hints(document: Document, span: Span) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    let shown = lines(document.text())
        .skip_while(|line| line.span().end() < span.start())
        .take_while(|line| line.start <= span.end());
    for line in shown {
        let (statement, first) = (document.parse(line).statement, hints.len());
        if let Some(callee) = Callee::of(document, &statement) {
            name_values(callee, statement.values(), &mut hints);
        }
        // A hint right behind the letters would split a word such as `#bar` while it is typed.
        if let Statement::Command { letters, .. } = statement {
            let own = hints.split_off(first).into_iter();
            hints.extend(own.filter(|hint| hint.offset != letters.span.end()));
        }
        statement.walk(|expr| {
            if let ExprKind::Function(name, values) | ExprKind::TextFunction(name, values) =
                &expr.kind
                && let Some(function) = Function::named(name.text)
            {
                name_values(Callee::Function(function), values, &mut hints);
            }
        });
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn name_values(callee: Callee, values: &[Expr], hints: &mut Vec<InlayHint>) {
    let parameters = callee.parameters();
    // With optional or repeated parameters, only the full count says which value is which.
    let is_plain = parameters.len() > 1
        && without_page(values).count() == parameters.len()
        && parameters.iter().all(|name| name != "...");
    if !is_plain && !matches!(callee, Callee::Command(_)) {
        return;
    }
    for (written, value) in parameters.iter().zip(without_page(values)) {
        let name = written.trim_end_matches("...");
        // A text or a file explains itself, as does a constant that is named like its parameter.
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let repeats =
            matches!(value.kind, ExprKind::Constant(own) if own.text.eq_ignore_ascii_case(name));
        if is_word && !repeats {
            let (offset, name) = (value.span.start(), name.to_owned());
            hints.push(InlayHint { offset, name });
        }
    }
}
