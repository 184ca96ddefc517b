//! Expressions to numbers and text. Numbers are signed, have 32 bits and never wrap.

use std::ops::RangeInclusive;

use kitc_device::Page;
use kitc_syntax::{BinaryOp, Expr, ExprKind, Name, Span, UnaryOp, compose, span_of};

use crate::arguments::Arguments;
use crate::context::Context;
use crate::diagnostic::{Checked, counted};
use crate::environment::Environment;
use crate::text::{Piece, Text, unencodable};
use crate::{Code, Objects, limits};

/// Evaluates the expressions of one line against what is defined above it.
pub(crate) struct Evaluator<'a, 'c> {
    pub context: &'c Context,
    pub environment: &'a mut Environment<'c>,
    pub objects: &'a Objects,
}

impl<'a, 'c> Evaluator<'a, 'c> {
    pub fn new(environment: &'a mut Environment<'c>, objects: &'a Objects) -> Self {
        Self {
            context: environment.context,
            environment,
            objects,
        }
    }

    pub fn number(&mut self, expr: &Expr) -> Checked<i32> {
        self.context.diagnostics.unless_stopped()?;
        match &expr.kind {
            ExprKind::Number(value) => Ok(*value),
            ExprKind::Constant(name) => self.environment.number(*name),
            ExprKind::Parenthesised(inner) => self.number(inner),
            ExprKind::Function(name, values) => self.function(*name, values, expr.span),
            ExprKind::Unary(op, inner) => {
                let value = self.number(inner)?;
                match op {
                    UnaryOp::Plus => Ok(value),
                    UnaryOp::Complement => Ok(!value),
                    UnaryOp::Negate => self.calculate(0, BinaryOp::Subtract, value, expr.span),
                }
            }
            ExprKind::Binary(left, op, right) => {
                let (left, right) = (self.number(left), self.number(right));
                self.calculate(left?, *op, right?, expr.span)
            }
            ExprKind::Assign(name, None, value) => {
                let value = self.number(value);
                value.and(self.environment.define_number(*name, value))
            }
            ExprKind::Assign(name, Some(op), value) => {
                let value = self.number(value)?;
                Ok(self.update(*name, *op, value, expr.span)?.1)
            }
            ExprKind::PreIncrement(name, op) => Ok(self.update(*name, *op, 1, expr.span)?.1),
            ExprKind::PostIncrement(name, op) => Ok(self.update(*name, *op, 1, expr.span)?.0),
            _ if expr.is_text() => self.character_code(expr),
            _ => {
                let hint =
                    "a file name belongs to a directive or to #UL, a page to an object's number";
                Err(self.context.error(
                    Code::WrongValueType,
                    expr.span,
                    "this is neither a number nor text",
                    hint,
                ))
            }
        }
    }

    /// A number that `convert` accepts. `what` names it, and `hint` says what fits.
    pub fn convert<T>(
        &mut self,
        expr: &Expr,
        convert: impl FnOnce(i32) -> Option<T>,
        what: &str,
        hint: &str,
    ) -> Checked<T> {
        let value = self.number(expr)?;
        convert(value).ok_or_else(|| {
            let message = format!("{value} cannot be {what}");
            self.context
                .error(Code::ValueDoesNotFit, expr.span, message, hint)
        })
    }

    /// A number that must lie in `T`'s range, such as a byte.
    pub fn number_as<T: TryFrom<i32>>(
        &mut self,
        expr: &Expr,
        what: &str,
        hint: &str,
    ) -> Checked<T> {
        self.convert(expr, |value| value.try_into().ok(), what, hint)
    }

    pub fn next_number(&mut self, arguments: &mut Arguments) -> Checked<i32> {
        self.number(arguments.next()?)
    }

    pub fn next_in(&mut self, arguments: &mut Arguments, range: RangeInclusive<u8>) -> Checked<u8> {
        let expr = arguments.next()?;
        let value = self.number(expr)?;
        let choice = u8::try_from(value)
            .ok()
            .filter(|choice| range.contains(choice));
        choice.ok_or_else(|| {
            let message = format!("{value} is outside {}..{}", range.start(), range.end());
            arguments.fault(Code::ValueDoesNotFit, expr.span, message)
        })
    }

    pub fn page(&mut self, expr: &Expr) -> Checked<Page> {
        let page = |value: i32| Page::new(value.try_into().ok()?);
        self.convert(expr, page, "a page", "pages are 0..15")
    }

    /// Takes the next value if it is a text for kitc itself, such as a font's name.
    pub fn next_words(&mut self, arguments: &mut Arguments) -> Checked<Option<String>> {
        let expr = arguments.next_if(Expr::is_text);
        expr.map(|expr| Ok(self.text(std::slice::from_ref(expr))?.written()))
            .transpose()
    }

    /// Strings, hex and single bytes, joined.
    pub fn text(&mut self, parts: &[Expr]) -> Checked<Text> {
        if let [
            Expr {
                kind: ExprKind::Text(written),
                span,
                ..
            },
        ] = *parts
            && written.len() <= limits::TEXT_LENGTH
        {
            self.context.spend(written.len(), span)?;
            return Ok(self.environment.code_tables.text(&compose(written)));
        }
        let mut text = Vec::new();
        let mut outcome = Ok(());
        for part in parts {
            self.context.diagnostics.unless_stopped()?;
            outcome = outcome.and(self.append(part, &mut text));
            if text.len() > limits::TEXT_LENGTH {
                let message = format!(
                    "this string passes the limit of {} characters",
                    limits::TEXT_LENGTH
                );
                return Err(self.context.error(
                    Code::LimitExceeded,
                    part.span,
                    message,
                    "split it over several commands",
                ));
            }
        }
        if let Some(first) = parts.first() {
            self.context.spend(text.len(), first.span)?;
        }
        outcome.map(|()| Text::Pieces(text.into()))
    }

    /// Text for which no font is in play.
    pub fn bytes(&mut self, parts: &[Expr]) -> Checked<Vec<u8>> {
        self.text(parts)?.bytes().map_err(|character| {
            let place = self.context.place(span_of(parts).unwrap_or_default());
            self.context.fail(unencodable(character, place))
        })
    }

    /// Like [`Self::bytes`], but a lone `{hex}` may be longer than a string.
    pub fn data(&mut self, parts: &[Expr]) -> Checked<Vec<u8>> {
        if let [only] = parts
            && let ExprKind::Hex(bytes) = &only.kind
        {
            self.context.spend(bytes.len(), only.span)?;
            return Ok(bytes.clone());
        }
        self.bytes(parts)
    }

    /// `'äö' = $84,$94`
    pub fn map_codes(&mut self, characters: Name, codes: &[Expr]) -> Checked<()> {
        let Some(table) = self.environment.code_tables.in_force() else {
            let message = "no code table is selected to take these characters";
            return Err(self.context.error(
                Code::Syntax,
                characters.span,
                message,
                "put `CodeTable: 1` above this line",
            ));
        };
        // A code given as a character is that character's own, not one from the table being filled.
        self.environment.code_tables.select(0);
        let bytes = self.bytes(codes);
        self.environment.code_tables.select(table.get());
        let (bytes, written) = (bytes?, compose(characters.text));
        let count = written.chars().count();
        if bytes.len() != count {
            let message = format!(
                "{} cannot take {}",
                counted(count, "character"),
                counted(bytes.len(), "code")
            );
            let hint = "give one code for each character: 'äö' = $84,$94";
            return Err(self.context.error(
                Code::WrongValueCount,
                span_of(codes).unwrap_or(characters.span),
                message,
                hint,
            ));
        }
        for (character, code) in written.chars().zip(bytes) {
            self.environment.code_tables.assign(table, character, code);
        }
        Ok(())
    }

    fn append(&mut self, part: &Expr, text: &mut Vec<Piece>) -> Checked<()> {
        match &part.kind {
            ExprKind::Text(written) => {
                text.extend(self.environment.code_tables.text(&compose(written)).iter())
            }
            ExprKind::Hex(bytes) => text.extend(bytes.iter().copied().map(Piece::Byte)),
            ExprKind::TextConstant(name) => text.extend(self.environment.text(*name)?.iter()),
            ExprKind::TextFunction(name, values) => {
                let digits = self.text_function(*name, values, part.span)?;
                text.extend(self.environment.code_tables.text(&digits).iter());
            }
            _ => {
                let hint = "use 0..255 for one byte, or !STR(value, 0)! for a number's digits";
                text.push(Piece::Byte(self.number_as(part, "a byte", hint)?));
            }
        }
        Ok(())
    }

    /// `'A'` where a number is due.
    fn character_code(&mut self, expr: &Expr) -> Checked<i32> {
        match self.bytes(std::slice::from_ref(expr))?[..] {
            [code] => Ok(code.into()),
            _ => {
                let hint = "only a single character, such as 'A', counts as a number; a string constant is !NAME! = \"text\"";
                Err(self.context.error(
                    Code::WrongValueType,
                    expr.span,
                    "a number is due here, not text",
                    hint,
                ))
            }
        }
    }

    /// Gives the value before and the value after.
    fn update(
        &mut self,
        name: Name,
        op: BinaryOp,
        operand: i32,
        span: Span,
    ) -> Checked<(i32, i32)> {
        let before = self.environment.number_to_update(name)?;
        let after = self.calculate(before, op, operand, span);
        Ok((before, self.environment.update_number(name, after)?))
    }

    fn calculate(&self, left: i32, op: BinaryOp, right: i32, span: Span) -> Checked<i32> {
        let (wide, other) = (i64::from(left), i64::from(right));
        let fault = |message, hint| Err(self.context.error(Code::Arithmetic, span, message, hint));
        let result = match op {
            BinaryOp::Divide if right == 0 => {
                let message = format!("this divides {left} by zero");
                return fault(message, "check the constants in the divisor");
            }
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight if !(0..32).contains(&right) => {
                return fault(format!("this shifts by {right} bits"), "shift by 0..31");
            }
            BinaryOp::Add => wide + other,
            BinaryOp::Subtract => wide - other,
            BinaryOp::Multiply => wide * other,
            BinaryOp::Divide => wide / other,
            BinaryOp::ShiftLeft => wide << right,
            BinaryOp::ShiftRight => wide >> right,
            BinaryOp::And => wide & other,
            BinaryOp::Or => wide | other,
            BinaryOp::Xor => wide ^ other,
        };
        self.narrow(result, span)
    }

    pub fn narrow(&self, result: i64, span: Span) -> Checked<i32> {
        i32::try_from(result).map_err(|_| {
            let message = format!("the result, {result}, does not fit in 32 bits");
            let hint = format!("numbers run from {} to {}", i32::MIN, i32::MAX);
            self.context.error(Code::Arithmetic, span, message, hint)
        })
    }
}
