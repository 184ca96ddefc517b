//! The directives that define an object, and the commands' way into the open macro.

use kitc_device::{Device, Family, Kind, MacroKind, ObjectId};
use kitc_syntax::{ExprKind, Span, compose};

use super::Analyser;
use crate::arguments::Arguments;
use crate::diagnostic::{Checked, Reported};
use crate::directives::Keyword;
use crate::evaluator::Evaluator;
use crate::export::{FontExport, SideFile, number_in_name};
use crate::fonts::FontConverter;
use crate::macro_item::MacroItem;
use crate::objects::Body;
use crate::{Access, Code, DefinitionId, Diagnostic, Placed, limits};

impl Analyser<'_> {
    pub(super) fn define_macro(
        &mut self,
        kind: MacroKind,
        arguments: &mut Arguments,
    ) -> Checked<()> {
        let key = self.define(Kind::Macro(kind), arguments)?;
        self.close_macro();
        self.open_macro = Some(key);
        if let Some(Placed { value, place }) = self.output.exports.macros.clone() {
            let path_length = value.file.as_ref().map_or(0, |file| file.as_os_str().len());
            self.context
                .spend(value.c_type.len() + path_length, arguments.place())?;
            self.exports.add(key, Some(place), SideFile::Macro(value));
        }
        Ok(())
    }

    pub(super) fn define_string(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(Kind::String, arguments)?;
        let parts = arguments.rest;
        arguments.next()?;
        arguments.take_rest();
        self.objects[key].body = Body::String(self.evaluator().text(parts)?);
        Ok(())
    }

    pub(super) fn define_picture(&mut self, kind: Kind, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(kind, arguments)?;
        if let Some(bytes) = self.load_bh7(arguments)? {
            (self.objects[key].bytes, self.objects[key].body) = (bytes, Body::Bh7);
            return Ok(());
        }
        let source = self.pictures.add(key, kind, arguments, &mut self.loader)?;
        let asked_at = self
            .output
            .exports
            .animation_overview
            .filter(|_| kind == Kind::Animation);
        self.exports
            .add(key, asked_at, SideFile::AnimationOverview { source });
        Ok(())
    }

    /// The eDIP320's own picture format is unknown, so such a file is stored as it is.
    fn load_bh7(&mut self, arguments: &mut Arguments) -> Checked<Option<Vec<u8>>> {
        let is_bh7 = |name: &str| name.to_ascii_lowercase().ends_with(".bh7");
        let is_named = matches!(arguments.rest, [only] if matches!(only.kind, ExprKind::File(name) if is_bh7(name.text)));
        if !is_named || self.context.device().family != Family::Edip320 {
            return Ok(None);
        }
        let name = arguments.file()?;
        let bytes = self.loader.load_one(name, limits::ASSET_FILE_SIZE)?.bytes;
        if bytes.is_empty() {
            let hint = "copy the file again, or take it from `kitc decompile`";
            return Err(self
                .context
                .error(Code::BadAsset, name.span, "this file is empty", hint));
        }
        self.context.spend(bytes.len(), name.span)?;
        Ok(Some(bytes))
    }

    pub(super) fn define_gauge(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(Kind::Instrument, arguments)?;
        let evaluator = &mut Evaluator::new(&mut self.environment, &self.objects);
        self.pictures
            .add_gauge(key, arguments, evaluator, &mut self.loader)
    }

    pub(super) fn define_font(
        &mut self,
        keyword: Keyword,
        arguments: &mut Arguments,
    ) -> Checked<()> {
        let key = self.define(Kind::Font, arguments)?;
        let number = number_in_name(self.objects[key].id);
        let evaluator = &mut Evaluator::new(&mut self.environment, &self.objects);
        let mut converter = FontConverter {
            context: self.context,
            cache: self.cache,
            loader: &mut self.loader,
            rle: self.pictures.options().rle,
        };
        let (stem, body) = if keyword == Keyword::TextFont {
            let colours = (self.smooth_text, self.pictures.options().matte);
            let (stem, font) = converter.text_font(&number, colours, arguments, evaluator)?;
            (stem, Body::PendingFont(font.into()))
        } else {
            let (stem, font) = match keyword {
                Keyword::WinFont => {
                    converter.win_font(self.objects[key].id, arguments, evaluator)?
                }
                _ => converter.font(&number, arguments, evaluator)?,
            };
            self.context
                .spend(font.bytes.len().max(font.pixels() / 8), arguments.place())?;
            self.objects[key].bytes = font.bytes.clone();
            (stem, Body::Font(font))
        };
        let options = &self.output.exports;
        let mut request = |asked_at, file| {
            self.exports
                .add(key, asked_at, SideFile::Font(stem.clone(), file))
        };
        request(
            options.win_fonts.filter(|_| keyword != Keyword::Font),
            FontExport::Fxt,
        );
        request(options.font_overview, FontExport::Overview);
        if let Some(Placed { value, place }) = options.width_columns {
            request(Some(place), FontExport::Widths { columns: value });
        }
        self.objects[key].body = body;
        Ok(())
    }

    /// Takes the number and page, and enters an object that has no content yet.
    fn define(&mut self, kind: Kind, arguments: &mut Arguments) -> Checked<DefinitionId> {
        let device = self.context.device();
        let numbers = device
            .numbers(kind)
            .ok_or_else(|| self.unsupported_kind(kind, arguments.span))?;
        let (mut id, mut name, mut span) = (ObjectId::new(kind, 0), None, arguments.span);
        if !kind.is_system_macro() {
            let expr = arguments.next()?;
            span = expr.span;
            match expr.kind {
                ExprKind::File(_) | ExprKind::Page(_) => {
                    let message = format!("the {kind}'s number is missing");
                    return Err(arguments.fault(Code::WrongValueCount, span, message));
                }
                ExprKind::Constant(constant) => name = Some(compose(constant.text).into()),
                _ => {}
            }
            let value = self.evaluator().number(expr)?;
            let number = u8::try_from(value)
                .ok()
                .filter(|number| numbers.contains(number));
            id.number = number.ok_or_else(|| {
                let (first, last) = numbers.into_inner();
                let hint = format!("the {device} numbers its {kind}s {first}..{last}");
                let message = format!("there can be no {kind} {value}");
                self.context
                    .error(Code::ValueDoesNotFit, span, message, hint)
            })?;
        }
        if let Some(bracketed) = arguments.next_if(|expr| matches!(expr.kind, ExprKind::Page(_)))
            && let ExprKind::Page(page) = &bracketed.kind
        {
            id.page = self.evaluator().page(page)?;
            if !device.can_store(id) {
                let message = format!("the {device} has no pages for a {kind}");
                return Err(self.context.error(
                    Code::Unsupported,
                    bracketed.span,
                    message,
                    "leave the page out",
                ));
            }
        }
        self.enter(id, arguments.span, span, name)
    }

    /// `span` is the whole definition, and `number_span` its number.
    pub(super) fn enter(
        &mut self,
        id: ObjectId,
        span: Span,
        number_span: Span,
        name: Option<String>,
    ) -> Checked<DefinitionId> {
        let place = self.context.place(span);
        if let Some(earlier) = self.objects.get(id) {
            let message = format!("{id} is defined twice");
            let diagnostic = Diagnostic::new(Code::DuplicateNumber, place, message)
                .related(self.objects[earlier].place, "this earlier one is dropped")
                .hint("give one of them another number, or remove it");
            self.context.report(diagnostic);
        }
        self.count_statement(span)?;
        self.context
            .record_span(id, Access::Definition, number_span);
        Ok(self.objects.add(id, place, name))
    }

    pub(super) fn unsupported_kind(&self, kind: Kind, span: Span) -> Reported {
        let device = self.context.device();
        let others: Vec<_> = Device::all()
            .iter()
            .filter(|other| other.stores(kind))
            .map(|other| other.name)
            .collect();
        let own: Vec<_> = device.kinds().map(Kind::directive).collect();
        let diagnostic = Diagnostic::new(
            Code::Unsupported,
            self.context.place(span),
            format!("the {device} stores no {kind}s"),
        )
        .hint(format!("these do: {}", others.join(", ")))
        .hint(format!("the {device} has {}", own.join(", ")));
        self.context.fail(diagnostic)
    }

    #[inline(always)]
    pub(super) fn add_item(&mut self, item: MacroItem, span: Span) -> Checked<()> {
        self.count_statement(span)?;
        if self.open_macro.is_none() {
            self.outside_macro(span);
        }
        self.append(item);
        Ok(())
    }

    fn outside_macro(&mut self, span: Span) {
        let start = self.context.device().power_on_macro().kind;
        let number = if start.is_system_macro() { "" } else { " 0" };
        let hint = format!(
            "put `{}:{number}` above it to run it at power-on",
            start.directive()
        );
        self.context.error(
            Code::OutsideMacro,
            span,
            "this command belongs to no macro",
            hint,
        );
        self.open_unnumbered_macro(span);
    }

    #[inline(always)]
    pub(super) fn append(&mut self, item: MacroItem) {
        if self.open_macro.is_some() {
            self.open_items.push(item);
        }
    }

    pub(super) fn close_macro(&mut self) {
        if let Some(key) = self.open_macro.take() {
            let mut items = Vec::with_capacity(self.open_items.len());
            items.append(&mut self.open_items);
            self.objects[key].body = Body::Macro(items);
        }
    }

    pub(super) fn open_unnumbered_macro(&mut self, span: Span) {
        self.close_macro();
        self.open_macro = Some(self.objects.add_unnumbered_macro(self.context.place(span)));
    }

    fn count_statement(&mut self, span: Span) -> Checked<()> {
        self.statement_count += 1;
        if self.statement_count <= limits::COMMANDS {
            return Ok(());
        }
        let message = format!(
            "the project has more than {} commands and definitions",
            limits::COMMANDS
        );
        Err(self.context.stop_at_limit(
            span,
            message,
            "move what repeats into a macro, and call that",
        ))
    }
}
