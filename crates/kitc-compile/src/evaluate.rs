//! Expressions to numbers and text. Numbers are signed, have 32 bits and never wrap.

use kitc_syntax::{BinaryOp, Expr, ExprKind, Name, Span, UnaryOp};

use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, did_you_mean};
use crate::text::{Piece, Text};
use crate::{Code, Diagnostic, limits};

impl Compiler<'_> {
    pub fn number(&mut self, expr: &Expr) -> Checked<i32> {
        self.diagnostics.unless_stopped()?;
        match &expr.kind {
            ExprKind::Number(value) => Ok(*value),
            ExprKind::Constant(text) => self.constant(Name {
                text,
                span: expr.span,
            }),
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
                self.numbers.define(name.text, value, self.origin());
                value.and(self.numbers.get(name.text).copied().unwrap_or(value))
            }
            ExprKind::Assign(name, Some(op), value) => {
                let value = self.number(value)?;
                self.update(*name, *op, value, expr.span)
            }
            ExprKind::StepBefore(name, op) => self.update(*name, *op, 1, expr.span),
            ExprKind::StepAfter(name, op) => {
                let before = self.constant(*name)?;
                self.update(*name, *op, 1, expr.span).map(|_| before)
            }
            ExprKind::Text(_)
            | ExprKind::Hex(_)
            | ExprKind::TextConstant(_)
            | ExprKind::TextFunction(..) => self.character_code(expr),
            ExprKind::File(_) | ExprKind::Page(_) => {
                let hint =
                    "a file name belongs to a directive or to #UL, a page to an object's number";
                Err(self.error(
                    Code::WrongValueType,
                    expr.span,
                    "this is neither a number nor text",
                    hint,
                ))
            }
        }
    }

    /// A number that must lie in `T`'s range, such as a byte.
    pub fn number_as<T: TryFrom<i32>>(
        &mut self,
        expr: &Expr,
        what: &str,
        range: &str,
    ) -> Checked<T> {
        let value = self.number(expr)?;
        T::try_from(value).map_err(|_| {
            self.error(
                Code::ValueDoesNotFit,
                expr.span,
                format!("{value} cannot be {what}"),
                format!("use {range}"),
            )
        })
    }

    /// Strings, hex and single bytes, joined.
    pub fn text(&mut self, parts: &[Expr]) -> Checked<Text> {
        let mut text = Text::default();
        let mut outcome = Ok(());
        for part in parts {
            self.diagnostics.unless_stopped()?;
            outcome = outcome.and(self.append(part, &mut text));
            if text.0.len() > limits::TEXT_LENGTH {
                let message = format!(
                    "this string passes the limit of {} characters",
                    limits::TEXT_LENGTH
                );
                return Err(self.error(
                    Code::LimitExceeded,
                    part.span,
                    message,
                    "split it over several commands",
                ));
            }
        }
        if let Some(first) = parts.first() {
            self.spend(text.0.len(), self.place(first.span))?;
        }
        outcome.map(|()| text)
    }

    /// Text for which no font is in play.
    pub fn bytes(&mut self, parts: &[Expr]) -> Checked<Vec<u8>> {
        self.text(parts)?.bytes().map_err(|character| {
            let place = self.place(span_of(parts).unwrap_or_default());
            self.diagnostics
                .error(crate::encode::unencodable(character, place))
        })
    }

    /// A text from `-D` is read before any code table. It counts as written where the source
    /// assigns its name, or else where it is used.
    pub fn apply_code_table_to_define(&mut self, name: &str) {
        if let Some(text) = self.texts.command_line_value(name) {
            self.code_tables.apply(&mut text.0);
        }
    }

    fn append(&mut self, part: &Expr, text: &mut Text) -> Checked<()> {
        match &part.kind {
            ExprKind::Text(written) => text
                .0
                .extend(written.chars().map(|c| self.code_tables.piece(c))),
            ExprKind::Hex(bytes) => text.0.extend(bytes.iter().copied().map(Piece::Byte)),
            ExprKind::TextConstant(name) => {
                self.apply_code_table_to_define(name);
                let Some(value) = self.texts.read(name) else {
                    return Err(self.unknown_text_constant(name, part.span));
                };
                text.0
                    .extend(&value.as_ref().map_err(|reported| *reported)?.0);
            }
            ExprKind::TextFunction(name, values) => {
                let digits = self.text_function(*name, values, part.span)?;
                text.0
                    .extend(digits.chars().map(|c| self.code_tables.piece(c)));
            }
            _ => {
                let range = "0..255 for one byte, or !STR(value, 0)! for a number's digits";
                text.0
                    .push(Piece::Byte(self.number_as(part, "a byte", range)?));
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
                Err(self.error(
                    Code::WrongValueType,
                    expr.span,
                    "a number is due here, not text",
                    hint,
                ))
            }
        }
    }

    fn constant(&mut self, name: Name) -> Checked<i32> {
        if let Some(value) = self.numbers.read(name.text) {
            return *value;
        }
        let hint = if self.texts.get(name.text).is_some() {
            format!("the string constant is written `!{}!`", name.text)
        } else {
            did_you_mean(name.text, self.numbers.names())
                .or_else(|| self.library_include_defining(name.text))
                .unwrap_or_else(|| format!("assign it above this line: `{} = 1`", name.text))
        };
        Err(self.error(
            Code::UnknownConstant,
            name.span,
            format!("the constant `{}` has no value here", name.text),
            hint,
        ))
    }

    /// Points to the default include that the source has probably left out.
    fn library_include_defining(&self, constant: &str) -> Option<String> {
        ["default_constant.kmi", "default_font.kmi"]
            .into_iter()
            .find_map(|include| {
                let bytes = kitc_library::file(self.device?, include)?;
                let text = String::from_utf8_lossy(&bytes);
                let defines = kitc_syntax::lines(&text)
                    .any(|line| line.first_word().eq_ignore_ascii_case(constant));
                defines.then(|| format!("`Include <{include}>` defines it"))
            })
    }

    fn unknown_text_constant(&mut self, name: &str, span: Span) -> Reported {
        let hint = did_you_mean(name, self.texts.names())
            .or_else(|| {
                self.numbers
                    .get(name)
                    .map(|_| format!("for the digits of the number write `!STR({name}, 0)!`"))
            })
            .unwrap_or_else(|| format!("assign it above this line: `!{name}! = \"text\"`"));
        self.error(
            Code::UnknownConstant,
            span,
            format!("the string constant `!{name}!` has no value here"),
            hint,
        )
    }

    fn update(&mut self, name: Name, op: BinaryOp, operand: i32, span: Span) -> Checked<i32> {
        let before = self.constant(name)?;
        let value = self.calculate(before, op, operand, span);
        self.numbers.change(name.text, value, self.origin());
        value
    }

    fn calculate(&mut self, left: i32, op: BinaryOp, right: i32, span: Span) -> Checked<i32> {
        let (wide, other) = (i64::from(left), i64::from(right));
        let result = match op {
            BinaryOp::Divide if right == 0 => {
                let message = format!("this divides {left} by zero");
                return Err(self.error(
                    Code::Arithmetic,
                    span,
                    message,
                    "check the constants in the divisor",
                ));
            }
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight if !(0..32).contains(&right) => {
                return Err(self.error(
                    Code::Arithmetic,
                    span,
                    format!("this shifts by {right} bits"),
                    "shift by 0..31",
                ));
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

    pub fn narrow(&mut self, result: i64, span: Span) -> Checked<i32> {
        i32::try_from(result).map_err(|_| {
            let message = format!("the result, {result}, does not fit in 32 bits");
            let diagnostic = Diagnostic::new(Code::Arithmetic, self.place(span), message);
            self.diagnostics.error(diagnostic.hint(format!(
                "numbers run from {} to {}",
                i32::MIN,
                i32::MAX
            )))
        })
    }
}

/// From the first of these values to the last.
pub(crate) fn span_of(values: &[Expr]) -> Option<Span> {
    Some(values.first()?.span.to(values.last()?.span))
}
