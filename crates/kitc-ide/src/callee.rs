//! Commands, directives and functions, treated alike as things that take values.

use kitc_compile::{Directive, Function};
use kitc_device::{Command, Orientation, Param, Wire};
use kitc_syntax::{Expr, ExprKind, Statement, TokenKind, Tree};

use crate::Document;

#[derive(Clone, Copy)]
pub enum Callee {
    Command(&'static Command),
    Directive(&'static Directive),
    Function(&'static Function),
}

impl Callee {
    pub fn of(document: Document, statement: &Statement) -> Option<Self> {
        match statement {
            Statement::Command { letters, .. } => {
                let command = document.analysis.device?.command(letters.text);
                command.map(Self::Command)
            }
            Statement::Directive { keyword, .. } => {
                Directive::named(keyword.text).map(Self::Directive)
            }
            _ => None,
        }
    }

    pub fn signature(self) -> String {
        match self {
            Self::Command(command) => command.signature(),
            Self::Directive(directive) => directive.to_string(),
            Self::Function(function) => function.to_string(),
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Command(command) => command.description,
            Self::Directive(directive) => directive.description,
            Self::Function(function) => function.description,
        }
    }

    /// As the signature writes them.
    pub fn parameters(self) -> Vec<String> {
        let written = match self {
            Self::Command(command) => return command.params.iter().map(Param::to_string).collect(),
            Self::Directive(directive) => directive.parameters,
            Self::Function(function) => function.parameters,
        };
        written.iter().map(|&name| name.to_owned()).collect()
    }

    /// The parameter that takes the value of this index. A last text or list takes all the rest.
    pub fn parameter_for(self, index: usize) -> Option<usize> {
        let last = self.parameters().len().checked_sub(1)?;
        let takes_rest = match self {
            Self::Command(command) => !command.params[last].wire.is_number(),
            Self::Directive(_) => true,
            Self::Function(function) => function.parameters[last] == "...",
        };
        (index <= last || takes_rest).then_some(index.min(last))
    }
}

/// A callee, and which of its values the cursor is in.
#[derive(Clone, Copy)]
pub struct Argument {
    pub callee: Callee,
    pub index: usize,
}

impl Argument {
    /// The innermost one. Tokens decide, since the line is mostly unfinished.
    pub fn at(document: Document, tree: &Tree, offset: usize) -> Option<Self> {
        let mut open: Vec<Option<Self>> = Vec::new();
        let (mut word, mut last_comma) = ("", None);
        let function = |name: &str| {
            let callee = Callee::Function(Function::named(name)?);
            Some(Self { callee, index: 0 })
        };
        for token in tree
            .tokens
            .iter()
            .filter(|token| token.span.start() < offset)
        {
            let text = &document.text()[token.span.range()];
            match token.kind {
                TokenKind::Comment => return None,
                TokenKind::Space => continue,
                TokenKind::Open => open.push(function(word)),
                TokenKind::TextFunction => {
                    open.push(function(text.trim_matches(['!', '(', ' ', '\t'])));
                }
                TokenKind::Close | TokenKind::CloseTextFunction => drop(open.pop()),
                TokenKind::Comma | TokenKind::Colon => match open.last_mut() {
                    Some(Some(argument)) => argument.index += 1,
                    _ => last_comma = Some(token.span.start()),
                },
                _ => {}
            }
            word = text;
        }
        if let Some(innermost) = open.into_iter().flatten().next_back() {
            return Some(innermost);
        }
        let name = tree.tokens.iter().find(|token| !token.kind.is_trivia())?;
        let callee = Callee::of(document, &tree.statement).filter(|_| name.span.end() <= offset)?;
        let begun = without_page(tree.statement.values()).filter(|it| it.span.start() <= offset);
        let index = begun.enumerate().last().map_or(0, |(index, value)| {
            index + usize::from(last_comma.is_some_and(|comma| comma >= value.span.end()))
        });
        Some(Self { callee, index })
    }

    /// Only a command's parameters have ranges and meanings.
    pub fn param(self) -> Option<&'static Param> {
        let Callee::Command(command) = self.callee else {
            return None;
        };
        command.params.get(self.callee.parameter_for(self.index)?)
    }
}

/// The page in `Macro: 1[2]` is part of the first parameter.
pub fn without_page<'a, 's>(values: &'a [Expr<'s>]) -> impl Iterator<Item = &'a Expr<'s>> {
    values
        .iter()
        .filter(|value| !matches!(value.kind, ExprKind::Page(_)))
}

/// The range and the meanings: `0..15; tenths of a second; 0 = no blinking`.
pub fn describe(param: &Param) -> String {
    let [range, turned] = [Orientation::Landscape, Orientation::Portrait].map(|it| param.range(it));
    let values = range.spans().iter().cloned().flatten();
    let limits = match param.wire {
        Wire::Text { limit: Some(limit) } => format!("up to {limit} characters"),
        Wire::Text { .. } | Wire::OpenText => "text".to_owned(),
        Wire::CountedBytes { most } => format!("1 to {most} bytes"),
        Wire::Picture(_) => "a picture".to_owned(),
        _ if values.eq(param.meanings.iter().map(|meaning| meaning.value)) => {
            return param.explanation();
        }
        _ if turned != range => format!("{range} ({turned} in portrait)"),
        _ => param.spell(range),
    };
    match param.explanation().as_str() {
        "" => limits,
        explanation => format!("{limits}; {explanation}"),
    }
}
