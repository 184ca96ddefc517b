//! What all definitions share: a number and a page. Also macros and strings, which need no file.

use kitc_device::{Device, Kind, MacroKind, ObjectId, Page};
use kitc_syntax::{Expr, ExprKind, Span};

use crate::arguments::Arguments;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported};
use crate::draft::{Body, Definition, DefinitionId, Step};
use crate::{Code, Diagnostic, limits};

/// Where commands go. A macro stays open up to the next one, across includes.
#[derive(Clone, Copy)]
pub(crate) enum OpenMacro {
    None,
    /// Its commands are checked and dropped.
    Faulty,
    Defined(DefinitionId),
}

impl Compiler<'_> {
    pub fn page(&mut self, expr: &Expr) -> Checked<Page> {
        let value = self.number(expr)?;
        u8::try_from(value).ok().and_then(Page::new).ok_or_else(|| {
            self.error(
                Code::ValueDoesNotFit,
                expr.span,
                format!("{value} cannot be a page"),
                "pages are 0..15",
            )
        })
    }

    /// Takes the number and page, and enters an object that has no content yet.
    pub(super) fn define(
        &mut self,
        kind: Kind,
        arguments: &mut Arguments,
    ) -> Checked<DefinitionId> {
        let device = self.device();
        let numbers = device
            .numbers(kind)
            .ok_or_else(|| self.unsupported_kind(kind, arguments.span))?;
        let mut id = ObjectId::new(kind, 0);
        let mut name = None;
        if !kind.is_system_macro() {
            let expr = arguments.next(self)?;
            if matches!(expr.kind, ExprKind::File(_) | ExprKind::Page(_)) {
                return Err(arguments.fault(
                    self,
                    Code::WrongValueCount,
                    expr.span,
                    format!("the {kind}'s number is missing"),
                ));
            }
            let value = self.number(expr)?;
            id.number = u8::try_from(value)
                .ok()
                .filter(|number| numbers.contains(number))
                .ok_or_else(|| {
                    let hint = format!(
                        "the {device} numbers its {kind}s {}..{}",
                        numbers.start(),
                        numbers.end()
                    );
                    self.error(
                        Code::ValueDoesNotFit,
                        expr.span,
                        format!("there can be no {kind} {value}"),
                        hint,
                    )
                })?;
            if let ExprKind::Constant(constant) = expr.kind {
                name = Some(constant.to_owned());
            }
        }
        if let Some(Expr {
            kind: ExprKind::Page(page),
            span,
            ..
        }) = arguments.next_if(|expr| matches!(expr.kind, ExprKind::Page(_)))
        {
            id.page = self.page(page)?;
            if !device.can_store(id) {
                let message = format!("the {device} has no pages for a {kind}");
                return Err(self.error(Code::Unsupported, *span, message, "leave the page out"));
            }
        }
        let place = self.place(arguments.span);
        if let Some(earlier) = self.draft.get(id) {
            let diagnostic = Diagnostic::new(
                Code::DuplicateNumber,
                place,
                format!("{id} is defined twice"),
            )
            .related(self.draft[earlier].place, "this earlier one is dropped")
            .hint("give one of them another number, or remove it");
            self.diagnostics.push(diagnostic);
        }
        self.count_statement(arguments.span)?;
        Ok(self.draft.add(Definition {
            id,
            place,
            name,
            body: Body::Missing,
            bytes: Vec::new(),
        }))
    }

    fn unsupported_kind(&mut self, kind: Kind, span: Span) -> Reported {
        let device = self.device();
        let others: Vec<_> = Device::all()
            .iter()
            .filter(|other| other.stores(kind))
            .map(|other| other.name)
            .collect();
        let own: Vec<_> = device.kinds().map(Kind::directive).collect();
        let diagnostic = Diagnostic::new(
            Code::Unsupported,
            self.place(span),
            format!("the {device} stores no {kind}s"),
        )
        .hint(format!("these do: {}", others.join(", ")))
        .hint(format!("the {device} has {}", own.join(", ")));
        self.diagnostics.error(diagnostic)
    }

    pub(super) fn start_macro(
        &mut self,
        kind: MacroKind,
        arguments: &mut Arguments,
    ) -> Checked<()> {
        self.open_macro = OpenMacro::Faulty;
        let key = self.define(Kind::Macro(kind), arguments)?;
        if let Some(export) = &self.exports.macros {
            self.spend(export.text_length(), self.draft[key].place)?;
        }
        self.draft[key].body = Body::Macro {
            steps: Vec::new(),
            export: self.exports.macros.clone(),
        };
        self.open_macro = OpenMacro::Defined(key);
        Ok(())
    }

    pub(super) fn add_step(&mut self, step: Step, span: Span) -> Checked<()> {
        self.count_statement(span)?;
        match self.open_macro {
            OpenMacro::Defined(key) => {
                if let Body::Macro { steps, .. } = &mut self.draft[key].body {
                    steps.push(step);
                }
                Ok(())
            }
            OpenMacro::Faulty => Ok(()),
            OpenMacro::None => {
                self.open_macro = OpenMacro::Faulty;
                let start = self.device().power_on_macro();
                let number = if start.kind.is_system_macro() {
                    ""
                } else {
                    " 0"
                };
                let hint = format!(
                    "put `{}:{number}` above it to run it at power-on",
                    start.kind.directive()
                );
                Err(self.error(
                    Code::OutsideMacro,
                    span,
                    "this command belongs to no macro",
                    hint,
                ))
            }
        }
    }

    pub(super) fn raw_bytes(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let bytes = self.data(arguments.take_rest())?;
        self.add_step(Step::Raw(bytes), arguments.span)
    }

    /// Like [`Self::bytes`], but a lone `{hex}` may be longer than a string.
    pub(super) fn data(&mut self, parts: &[Expr]) -> Checked<Vec<u8>> {
        match parts {
            [
                Expr {
                    kind: ExprKind::Hex(bytes),
                    span,
                    ..
                },
            ] => self
                .spend(bytes.len(), self.place(*span))
                .map(|()| bytes.clone()),
            _ => self.bytes(parts),
        }
    }

    pub(super) fn define_string(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(Kind::String, arguments)?;
        let parts = arguments.rest();
        arguments.next(self)?;
        arguments.take_rest();
        self.draft[key].body = Body::String(self.text(parts)?);
        Ok(())
    }

    fn count_statement(&mut self, span: Span) -> Checked<()> {
        self.spent.commands += 1;
        if self.spent.commands <= limits::COMMANDS {
            return Ok(());
        }
        let message = format!(
            "the project has more than {} commands and definitions",
            limits::COMMANDS
        );
        let diagnostic = Diagnostic::new(Code::LimitExceeded, self.place(span), message);
        Err(self
            .diagnostics
            .stop(diagnostic.hint("move what repeats into a macro, and call that")))
    }
}
