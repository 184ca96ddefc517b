//! Statements and expressions.

use crate::span::Span;

/// A name as the source spells it. The span includes any `#`, `!` or brackets, and the text does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub enum Statement<'s> {
    /// A blank line, a comment, or a line whose start cannot be read.
    #[default]
    Empty,
    /// `eDIP240-7 "title"`
    Display {
        model: Name<'s>,
        title: Vec<Expr<'s>>,
    },
    /// `#GD 0,0,9,9`
    Command {
        letters: Name<'s>,
        values: Vec<Expr<'s>>,
        /// Where two numbers follow each other without a comma.
        missing_commas: Vec<Span>,
    },
    /// `#QQ 1`, where the display has no such letters.
    UnknownCommand { letters: Name<'s> },
    /// `Picture: 1[2] <a.bmp>`
    Directive {
        keyword: Name<'s>,
        values: Vec<Expr<'s>>,
    },
    /// `x += 2`, `y++`
    Assignments(Vec<Expr<'s>>),
    /// `!NAME! = "text",13`
    TextConstant {
        name: Name<'s>,
        parts: Vec<Expr<'s>>,
    },
    /// `'äö' = $84,$94`
    CodeMapping {
        characters: Name<'s>,
        codes: Vec<Expr<'s>>,
    },
}

impl<'s> Statement<'s> {
    pub fn values(&self) -> &[Expr<'s>] {
        match self {
            Self::Empty | Self::UnknownCommand { .. } => &[],
            Self::Display { title: values, .. }
            | Self::Command { values, .. }
            | Self::Directive { values, .. }
            | Self::Assignments(values)
            | Self::TextConstant { parts: values, .. }
            | Self::CodeMapping { codes: values, .. } => values,
        }
    }

    pub(crate) fn into_values(self) -> Vec<Expr<'s>> {
        match self {
            Self::Command { values, .. } | Self::Directive { values, .. } => values,
            _ => Vec::new(),
        }
    }

    /// Visits every expression, each before its operands.
    pub fn walk(&self, mut visit: impl FnMut(&Expr<'s>)) {
        self.values()
            .iter()
            .for_each(|value| value.walk(&mut visit));
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
    pub(crate) depth: u16,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind<'s> {
    Number(i32),
    Constant(Name<'s>),
    /// `"text"` or `'text'`
    Text(&'s str),
    /// `{48 49}`
    Hex(Vec<u8>),
    /// `!NAME!`
    TextConstant(Name<'s>),
    /// `!STR(value, digits)!`
    TextFunction(Name<'s>, Vec<Expr<'s>>),
    /// `<name.bmp>`
    File(Name<'s>),
    /// `[page]`
    Page(Box<Expr<'s>>),
    Function(Name<'s>, Vec<Expr<'s>>),
    /// Kept, because in a `WinFont`'s regions `(a-b)` is a difference and `a-b` a range.
    Parenthesised(Box<Expr<'s>>),
    Unary(UnaryOp, Box<Expr<'s>>),
    Binary(Box<Expr<'s>>, BinaryOp, Box<Expr<'s>>),
    /// `a = b`, or with an operator `a += b`
    Assign(Name<'s>, Option<BinaryOp>, Box<Expr<'s>>),
    /// `++a`, `--a`: yields the new value.
    PreIncrement(Name<'s>, BinaryOp),
    /// `a++`, `a--`: yields the old value.
    PostIncrement(Name<'s>, BinaryOp),
    /// Stands where a value is missing or cannot be read. Its line has an error.
    Error,
}

impl<'s> ExprKind<'s> {
    fn for_each_operand(&self, mut visit: impl FnMut(&Expr<'s>)) {
        match self {
            Self::Page(inner)
            | Self::Parenthesised(inner)
            | Self::Unary(_, inner)
            | Self::Assign(_, _, inner) => visit(inner),
            Self::Binary(left, _, right) => [&**left, right].into_iter().for_each(visit),
            Self::Function(_, values) | Self::TextFunction(_, values) => {
                values.iter().for_each(visit)
            }
            _ => {}
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
}

/// From the first of these values to the last.
pub fn span_of(values: &[Expr]) -> Option<Span> {
    Some(values.first()?.span.to(values.last()?.span))
}

impl<'s> Expr<'s> {
    #[inline]
    pub(crate) fn new(kind: ExprKind<'s>, span: Span) -> Self {
        let mut depth = 1;
        kind.for_each_operand(|operand| depth = depth.max(operand.depth + 1));
        Self { kind, span, depth }
    }

    #[inline]
    fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if self.depth > 1 {
            self.walk_operands(visit);
        }
    }

    fn walk_operands(&self, visit: &mut impl FnMut(&Self)) {
        self.kind.for_each_operand(|operand| operand.walk(visit));
    }

    /// Whether this is written as text rather than as a number.
    pub fn is_text(&self) -> bool {
        matches!(
            self.kind,
            ExprKind::Text(_)
                | ExprKind::Hex(_)
                | ExprKind::TextConstant(_)
                | ExprKind::TextFunction(..)
        )
    }

    /// The constant that this gives a new value.
    pub fn assigned(&self) -> Option<Name<'s>> {
        match self.kind {
            ExprKind::Assign(name, ..)
            | ExprKind::PreIncrement(name, _)
            | ExprKind::PostIncrement(name, _) => Some(name),
            _ => None,
        }
    }
}
