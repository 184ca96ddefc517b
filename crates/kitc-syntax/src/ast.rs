//! The syntax tree of one line.

use crate::{SyntaxError, SyntaxErrorKind};

/// Keeps the recursion of evaluating and dropping a tree far from the end of the stack.
pub const MAX_EXPRESSION_DEPTH: u16 = 256;

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }
}

/// A word as the source spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Statement<'s> {
    /// `eDIP240-7 "title"`
    Display {
        model: Name<'s>,
        title: Vec<Expr<'s>>,
    },
    /// `#GD 0,0,9,9`. The name's span includes the `#`.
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

#[derive(Debug, PartialEq, Eq)]
pub struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
    depth: u16,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind<'s> {
    Number(i32),
    Constant(&'s str),
    /// `"text"` or `'text'`
    Text(&'s str),
    /// `{48 49}`
    Hex(Vec<u8>),
    /// `!NAME!`
    TextConstant(&'s str),
    /// `!STR(value, digits)!`
    TextFunction(Name<'s>, Vec<Expr<'s>>),
    /// `<name.bmp>`
    File(&'s str),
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
    StepBefore(Name<'s>, BinaryOp),
    /// `a++`, `a--`: yields the old value.
    StepAfter(Name<'s>, BinaryOp),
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

impl<'s> Expr<'s> {
    pub(crate) fn new(start: usize, kind: ExprKind<'s>, end: usize) -> Result<Self, SyntaxError> {
        let span = Span::new(start, end);
        let below = match &kind {
            ExprKind::Page(inner)
            | ExprKind::Parenthesised(inner)
            | ExprKind::Unary(_, inner)
            | ExprKind::Assign(_, _, inner) => inner.depth,
            ExprKind::Binary(left, _, right) => left.depth.max(right.depth),
            ExprKind::Function(_, arguments) | ExprKind::TextFunction(_, arguments) => arguments
                .iter()
                .map(|argument| argument.depth)
                .max()
                .unwrap_or(0),
            _ => 0,
        };
        if below >= MAX_EXPRESSION_DEPTH {
            return Err(SyntaxErrorKind::TooDeep.at(span));
        }
        Ok(Self {
            kind,
            span,
            depth: below + 1,
        })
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

    pub(crate) fn assigns(&self) -> bool {
        matches!(
            self.kind,
            ExprKind::Assign(..) | ExprKind::StepBefore(..) | ExprKind::StepAfter(..)
        )
    }
}
