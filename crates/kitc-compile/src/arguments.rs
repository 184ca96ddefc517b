//! Takes a directive's or function's values in turn, with its signature as the hint for any fault.

use std::fmt::Display;

use kitc_syntax::{Expr, ExprKind, Name, Span, span_of};

use crate::context::Context;
use crate::diagnostic::{Checked, Reported};
use crate::{Code, Place};

pub(crate) struct Arguments<'a> {
    pub context: &'a Context,
    /// The values that are not taken yet.
    pub rest: &'a [Expr<'a>],
    /// The whole statement or call.
    pub span: Span,
    pub signature: &'a dyn Display,
}

impl<'a> Arguments<'a> {
    pub fn new(
        context: &'a Context,
        signature: &'a dyn Display,
        rest: &'a [Expr<'a>],
        span: Span,
    ) -> Self {
        Self {
            context,
            rest,
            span,
            signature,
        }
    }

    pub fn place(&self) -> Place {
        self.context.place(self.span)
    }

    pub fn next(&mut self) -> Checked<&'a Expr<'a>> {
        self.optional()
            .ok_or_else(|| self.fault(Code::WrongValueCount, self.span, "a value is missing"))
    }

    pub fn optional(&mut self) -> Option<&'a Expr<'a>> {
        self.rest.split_off_first()
    }

    pub fn next_if(&mut self, wanted: impl FnOnce(&Expr<'a>) -> bool) -> Option<&'a Expr<'a>> {
        self.rest
            .first()
            .is_some_and(wanted)
            .then(|| self.optional())?
    }

    pub fn file(&mut self) -> Checked<Name<'a>> {
        let expr = self.next()?;
        let ExprKind::File(name) = expr.kind else {
            let message = "a file name between < and > is due here";
            return Err(self.fault(Code::WrongValueType, expr.span, message));
        };
        Ok(name)
    }

    pub fn take_rest(&mut self) -> &'a [Expr<'a>] {
        std::mem::take(&mut self.rest)
    }

    pub fn end(&self) -> Checked<()> {
        span_of(self.rest).map_or(Ok(()), |span| {
            Err(self.fault(Code::WrongValueCount, span, "there are too many values"))
        })
    }

    pub fn fault(&self, code: Code, span: Span, message: impl ToString) -> Reported {
        self.context
            .error(code, span, message, format!("write `{}`", self.signature))
    }
}
