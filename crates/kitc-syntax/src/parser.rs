//! Builds a statement from tokens. After a fault it reads on, so that every line has a tree.

use crate::ast::{BinaryOp, Expr, ExprKind, Name, Statement, UnaryOp};
use crate::error::{MAX_EXPRESSION_DEPTH, SyntaxError, SyntaxErrorKind};
use crate::lexer::{hex_bytes, is_blank, number};
use crate::span::Span;
use crate::token::{Token, TokenKind};

pub struct Parser<'t, 's> {
    /// The line, and where it starts in its file.
    text: &'s str,
    offset: usize,
    /// The tokens that are not read yet. The first is no trivia.
    rest: &'t [Token],
    previous: Token,
    colons_separate: bool,
    nesting: u16,
    missing_commas: Vec<Span>,
    /// A list whose memory the next values may take.
    pub spare: Vec<Expr<'s>>,
    /// The first fault.
    pub error: Option<SyntaxError>,
}

impl<'t, 's> Parser<'t, 's> {
    pub fn new(text: &'s str, offset: usize, tokens: &'t [Token]) -> Self {
        Self {
            text,
            offset,
            rest: without_trivia(tokens),
            previous: Token {
                kind: TokenKind::Space,
                span: Span::new(offset, offset),
            },
            colons_separate: false,
            nesting: 0,
            missing_commas: Vec::new(),
            spare: Vec::new(),
            error: None,
        }
    }

    pub fn statement(&mut self) -> Statement<'s> {
        use TokenKind::*;
        match (self.peek(), self.peek_second()) {
            (None, _) => Statement::Empty,
            (Some(Command), _) => {
                let mut letters = self.name();
                letters.text = letters.text[1..].trim_start_matches(is_blank);
                let values = self.values(None);
                let missing_commas = std::mem::take(&mut self.missing_commas);
                Statement::Command {
                    letters,
                    values,
                    missing_commas,
                }
            }
            (Some(Model), _) => {
                self.colons_separate = true;
                Statement::Display {
                    model: self.name(),
                    title: self.values(None),
                }
            }
            (Some(kind @ (TextConstant | Text)), Some(Equals)) => {
                let mut name = self.name();
                name.text = inside(name.text);
                self.advance();
                match (kind, self.values(None)) {
                    (Text, codes) => Statement::CodeMapping {
                        characters: name,
                        codes,
                    },
                    (_, parts) => Statement::TextConstant { name, parts },
                }
            }
            (Some(Word), Some(Equals | CompoundAssign(_) | Increment(_)))
            | (Some(Increment(_)), _) => {
                let values = self.values(None);
                if let Some(stray) = values.iter().find(|value| value.assigned().is_none()) {
                    self.fail(SyntaxErrorKind::NotAnAssignment, stray.span);
                }
                Statement::Assignments(values)
            }
            (Some(Word), _) => {
                self.colons_separate = true;
                Statement::Directive {
                    keyword: self.name(),
                    values: self.values(None),
                }
            }
            _ => {
                let first = self.advance();
                self.fail(SyntaxErrorKind::NotAStatement, first);
                Statement::Empty
            }
        }
    }

    /// Reads up to and with `closer`. Separators may be doubled, lead, trail or be left out.
    pub fn values(&mut self, closer: Option<TokenKind>) -> Vec<Expr<'s>> {
        let mut values = std::mem::take(&mut self.spare);
        values.clear();
        let mut follows_value = false;
        while let Some(&next) = self.rest.first().filter(|next| Some(next.kind) != closer) {
            if self.is_separator(next.kind) {
                self.advance();
                follows_value = false;
                continue;
            }
            if follows_value {
                self.check_gap(next);
            }
            let left = self.rest.len();
            values.push(self.value());
            if self.rest.len() == left {
                self.advance();
            }
            follows_value = true;
        }
        if let Some(closer) = closer {
            self.expect(closer);
        }
        values
    }

    fn is_separator(&self, kind: TokenKind) -> bool {
        kind == TokenKind::Comma || (kind == TokenKind::Colon && self.colons_separate)
    }

    /// Judges a token that follows a value with no separator between them.
    fn check_gap(&mut self, next: Token) {
        let after_number = self.previous.kind.ends_number();
        match next.kind {
            TokenKind::Number | TokenKind::Word if after_number => {
                self.missing_commas.push(self.previous.span.to(next.span));
            }
            TokenKind::Open if !after_number => {}
            kind if kind.starts_value() => {}
            _ => self.unexpected(),
        }
    }

    fn value(&mut self) -> Expr<'s> {
        let start = self.next_start();
        let kind = match self.peek() {
            Some(TokenKind::File) => {
                let token = self.name();
                ExprKind::File(Name {
                    text: inside(token.text).trim(),
                    ..token
                })
            }
            Some(TokenKind::OpenPage) => {
                self.advance();
                ExprKind::Page(self.enclosed(TokenKind::ClosePage))
            }
            _ => return self.expression(),
        };
        self.node(start, kind)
    }

    fn enclosed(&mut self, closer: TokenKind) -> Box<Expr<'s>> {
        let inner = self.expression();
        self.expect(closer);
        Box::new(inner)
    }

    fn expression(&mut self) -> Expr<'s> {
        let op = match (self.peek(), self.peek_second()) {
            (Some(TokenKind::Word), Some(TokenKind::Equals)) => None,
            (Some(TokenKind::Word), Some(TokenKind::CompoundAssign(op))) => Some(op),
            _ => return self.operation(0),
        };
        self.nested(|parser| {
            let name = parser.name();
            parser.advance();
            ExprKind::Assign(name, op, Box::new(parser.expression()))
        })
    }

    /// Reads operands that are joined by operators above this precedence.
    fn operation(&mut self, above: u8) -> Expr<'s> {
        let mut left = self.nested(Self::term);
        while let Some(TokenKind::Operator(op)) = self.peek()
            && precedence(op) > above
        {
            self.advance();
            let (start, right) = (left.span.start(), self.operation(precedence(op)));
            left = self.node(start, ExprKind::Binary(Box::new(left), op, Box::new(right)));
        }
        left
    }

    fn term(&mut self) -> ExprKind<'s> {
        use TokenKind::*;
        let is_term = |kind| match kind {
            Operator(op) => matches!(op, BinaryOp::Add | BinaryOp::Subtract),
            File | OpenPage => false,
            _ => kind.starts_value() || matches!(kind, Tilde | Open | Increment(_)),
        };
        let Some(kind) = self.peek().filter(|&kind| is_term(kind)) else {
            self.unexpected();
            return ExprKind::Error;
        };
        let token = self.name();
        let mut unary = |op| Ok(ExprKind::Unary(op, Box::new(self.nested(Self::term))));
        let term = match kind {
            Tilde => unary(UnaryOp::Complement),
            Operator(BinaryOp::Add) => unary(UnaryOp::Plus),
            Operator(_) => unary(UnaryOp::Negate),
            Number => number(token.text).map(ExprKind::Number),
            Hex => hex_bytes(inside(token.text)).map(ExprKind::Hex),
            Text => Ok(ExprKind::Text(inside(token.text))),
            TextConstant => Ok(ExprKind::TextConstant(Name {
                text: inside(token.text),
                ..token
            })),
            TextFunction => {
                let (text, start) = (inside(token.text).trim_end(), token.span.start() + 1);
                let span = Span::new(start, start + text.len());
                Ok(ExprKind::TextFunction(
                    Name { text, span },
                    self.values(Some(CloseTextFunction)),
                ))
            }
            Open => Ok(ExprKind::Parenthesised(self.enclosed(Close))),
            Increment(op) if self.peek() == Some(Word) => {
                Ok(ExprKind::PreIncrement(self.name(), op))
            }
            Word => Ok(self.after_word(token)),
            _ => Err(SyntaxErrorKind::Unexpected(
                token.text.chars().take(40).collect(),
            )),
        };
        term.unwrap_or_else(|fault| {
            self.fail(fault, token.span);
            ExprKind::Error
        })
    }

    fn after_word(&mut self, word: Name<'s>) -> ExprKind<'s> {
        match self.peek() {
            Some(TokenKind::Open) => {
                self.advance();
                ExprKind::Function(word, self.values(Some(TokenKind::Close)))
            }
            Some(TokenKind::Increment(op)) => {
                self.advance();
                ExprKind::PostIncrement(word, op)
            }
            _ => ExprKind::Constant(word),
        }
    }

    /// Every recursion passes here, which bounds the stack.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> ExprKind<'s>) -> Expr<'s> {
        let start = self.next_start();
        if self.nesting == MAX_EXPRESSION_DEPTH {
            return self.too_deep(self.previous.span);
        }
        self.nesting += 1;
        let kind = parse(self);
        self.nesting -= 1;
        self.node(start, kind)
    }

    /// Makes the expression that runs from `start` to the last token read.
    fn node(&mut self, start: usize, kind: ExprKind<'s>) -> Expr<'s> {
        let end = self.previous.span.end();
        let expr = Expr::new(kind, Span::new(start.min(end), end));
        if expr.depth > MAX_EXPRESSION_DEPTH {
            return self.too_deep(expr.span);
        }
        expr
    }

    fn too_deep(&mut self, span: Span) -> Expr<'s> {
        self.fail(SyntaxErrorKind::TooDeep, span);
        self.rest = &[];
        Expr::new(ExprKind::Error, span)
    }

    fn expect(&mut self, kind: TokenKind) {
        if self.peek() == Some(kind) {
            self.advance();
        } else {
            self.unexpected();
        }
    }

    fn unexpected(&mut self) {
        match self.rest.first() {
            Some(next) => {
                let text = self.text_of(next.span).chars().take(40).collect();
                self.fail(SyntaxErrorKind::Unexpected(text), next.span);
            }
            None => self.fail(SyntaxErrorKind::UnexpectedEnd, self.previous.span),
        }
    }

    fn fail(&mut self, kind: SyntaxErrorKind, span: Span) {
        self.error.get_or_insert(kind.at(span));
    }

    fn peek(&self) -> Option<TokenKind> {
        self.rest.first().map(|token| token.kind)
    }

    fn peek_second(&self) -> Option<TokenKind> {
        without_trivia(self.rest.get(1..)?)
            .first()
            .map(|token| token.kind)
    }

    fn next_start(&self) -> usize {
        self.rest
            .first()
            .map_or(self.previous.span.end(), |next| next.span.start())
    }

    fn advance(&mut self) -> Span {
        if let Some((&next, rest)) = self.rest.split_first() {
            (self.previous, self.rest) = (next, without_trivia(rest));
        }
        self.previous.span
    }

    /// Reads one token as it is spelt.
    fn name(&mut self) -> Name<'s> {
        let span = self.advance();
        Name {
            text: self.text_of(span),
            span,
        }
    }

    fn text_of(&self, span: Span) -> &'s str {
        &self.text[span.start() - self.offset..span.end() - self.offset]
    }
}

fn without_trivia(tokens: &[Token]) -> &[Token] {
    let trivia = tokens.iter().take_while(|token| token.kind.is_trivia());
    &tokens[trivia.count()..]
}

/// The token without its two delimiters, which are one byte each.
fn inside(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// Operators bind as in C.
fn precedence(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Or => 1,
        BinaryOp::Xor => 2,
        BinaryOp::And => 3,
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight => 4,
        BinaryOp::Add | BinaryOp::Subtract => 5,
        BinaryOp::Multiply | BinaryOp::Divide => 6,
    }
}
