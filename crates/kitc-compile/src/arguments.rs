//! Takes a directive's or function's values in turn, with its signature as the hint for any fault.

use kitc_syntax::{Expr, ExprKind, Span};

use crate::Code;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported};
use crate::evaluate::span_of;
use crate::files::FileName;

pub(crate) struct Arguments<'a, 's> {
    rest: &'a [Expr<'s>],
    /// The whole statement or call.
    pub span: Span,
    signature: String,
}

impl<'a, 's> Arguments<'a, 's> {
    pub fn new(values: &'a [Expr<'s>], span: Span, signature: impl Into<String>) -> Self {
        Self {
            rest: values,
            span,
            signature: signature.into(),
        }
    }

    pub fn next(&mut self, compiler: &mut Compiler) -> Checked<&'a Expr<'s>> {
        self.next_if(|_| true).ok_or_else(|| {
            self.fault(
                compiler,
                Code::WrongValueCount,
                self.span,
                "a value is missing",
            )
        })
    }

    pub fn next_if(&mut self, wanted: impl FnOnce(&Expr<'s>) -> bool) -> Option<&'a Expr<'s>> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| wanted(first))?;
        self.rest = rest;
        Some(first)
    }

    pub fn number(&mut self, compiler: &mut Compiler) -> Checked<i32> {
        let expr = self.next(compiler)?;
        compiler.number(expr)
    }

    /// One of the numbers `0..=last`.
    pub fn choice(&mut self, compiler: &mut Compiler, last: u8) -> Checked<u8> {
        let expr = self.next(compiler)?;
        let value = compiler.number(expr)?;
        u8::try_from(value)
            .ok()
            .filter(|&choice| choice <= last)
            .ok_or_else(|| {
                self.fault(
                    compiler,
                    Code::ValueDoesNotFit,
                    expr.span,
                    format!("{value} is outside 0..{last}"),
                )
            })
    }

    pub fn file(&mut self, compiler: &mut Compiler) -> Checked<FileName<'s>> {
        let expr = self.next(compiler)?;
        match expr.kind {
            ExprKind::File(text) => Ok(FileName {
                text,
                span: expr.span,
            }),
            _ => Err(self.fault(
                compiler,
                Code::WrongValueType,
                expr.span,
                "a file name between < and > is due here",
            )),
        }
    }

    pub fn rest(&self) -> &'a [Expr<'s>] {
        self.rest
    }

    pub fn take_rest(&mut self) -> &'a [Expr<'s>] {
        std::mem::take(&mut self.rest)
    }

    pub fn end(&self, compiler: &mut Compiler) -> Checked<()> {
        match span_of(self.rest) {
            Some(span) => Err(self.fault(
                compiler,
                Code::WrongValueCount,
                span,
                "there are too many values",
            )),
            None => Ok(()),
        }
    }

    pub fn fault(
        &self,
        compiler: &mut Compiler,
        code: Code,
        span: Span,
        message: impl Into<String>,
    ) -> Reported {
        compiler.error(code, span, message, format!("write `{}`", self.signature))
    }
}
