//! Hands each directive to the part that it concerns.

use kitc_assets::Rgb;
use kitc_syntax::{Expr, ExprKind, Name, span_of};

use super::Analyser;
use crate::arguments::Arguments;
use crate::diagnostic::{Checked, Reported, did_you_mean, only_nearest};
use crate::directives::Keyword;
use crate::evaluator::Evaluator;
use crate::export::MacroExport;
use crate::macro_item::MacroItem;
use crate::paths::WrittenPath;
use crate::{Code, DIRECTIVES, Diagnostic, Directive, Fix, Placed};

impl Analyser<'_> {
    pub(super) fn directive(&mut self, word: Name, values: &[Expr]) -> Checked<()> {
        let (directive, is_misspelt) =
            Directive::spelt(word.text).ok_or_else(|| self.unknown_directive(word, values))?;
        let context = self.context;
        if is_misspelt {
            let message = format!("`{}` is taken as `{}`", word.text, directive.name);
            let hint = "correct the spelling; the bytes stay the same";
            context.warn(Code::MisspeltDirective, word.span, message, hint);
        }
        let span = word.span.to(span_of(values).unwrap_or(word.span));
        let arguments = &mut Arguments::new(context, directive, values, span);
        let place = arguments.place();
        let evaluator = &mut Evaluator::new(&mut self.environment, &self.objects);
        let exports = &mut self.output.exports;
        match directive.keyword {
            Keyword::Include => {
                let file = self.loader.include(arguments.file()?)?;
                self.read_file(file);
            }
            Keyword::Path => {
                let name = arguments.file()?;
                let (value, place) = (WrittenPath::new(name.text), context.place(name.span));
                self.loader.search_path = Some(Placed { value, place });
            }
            Keyword::Destination => {
                self.output.destination = Some(self.loader.output_path(arguments.file()?)?)
            }
            Keyword::CodeTable => {
                let number = evaluator.next_in(arguments, 0..=255)?;
                self.environment.code_tables.select(number);
            }
            Keyword::Simulation => {
                let message = "`kitc sim` shows this project on a virtual display";
                context.report(Diagnostic::new(Code::Simulation, None, message));
            }
            Keyword::Transfer(keyword) => self
                .output
                .transfer
                .apply(keyword, word.text, arguments, evaluator)?,
            Keyword::Macro(kind) => self.define_macro(kind, arguments)?,
            Keyword::RawBytes => {
                let bytes = evaluator.data(arguments.take_rest())?;
                self.add_item(MacroItem::Raw(bytes), span)?;
            }
            Keyword::String => self.define_string(arguments)?,
            Keyword::Translations => self.translations(arguments)?,
            Keyword::Font | Keyword::WinFont | Keyword::TextFont => {
                self.define_font(directive.keyword, arguments)?
            }
            Keyword::SmoothText => {
                let expr = arguments.next()?;
                self.smooth_text =
                    Rgb::new(directive.name, evaluator.number(expr)?).map_err(|error| {
                        context.error(Code::ValueDoesNotFit, expr.span, error.cause, error.remedy)
                    })?;
            }
            Keyword::Picture(kind) => self.define_picture(kind, arguments)?,
            Keyword::Gauge => self.define_gauge(arguments)?,
            Keyword::PictureOption(option) => {
                self.pictures.set_option(option, arguments, evaluator)?
            }
            Keyword::Compress => {
                if evaluator.next_in(arguments, 0..=1)? == 1 {
                    let message =
                        "the format of compressed animations is unknown, so full frames are stored";
                    let hint = "they look the same and take more memory; `Compress: 0` says so";
                    context.warn(Code::CompressIgnored, place, message, hint);
                }
            }
            Keyword::ExportMacro => {
                let choice = evaluator.next_in(arguments, 0..=3)?;
                let value = MacroExport {
                    header: choice & 1 != 0,
                    binary: choice & 2 != 0,
                    c_type: evaluator
                        .next_words(arguments)?
                        .unwrap_or("unsigned char".into()),
                    file: match arguments.rest {
                        [] => None,
                        _ => Some(self.loader.output_path(arguments.file()?)?.value),
                    },
                };
                exports.macros = (choice != 0).then_some(Placed { value, place });
            }
            Keyword::ExportOverview => {
                let choice = evaluator.next_in(arguments, 0..=3)?;
                exports.font_overview = (choice & 1 != 0).then_some(place);
                exports.animation_overview = (choice & 2 != 0).then_some(place);
            }
            Keyword::ExportWinFont => {
                exports.win_fonts = (evaluator.next_in(arguments, 0..=1)? == 1).then_some(place)
            }
            Keyword::LogFontWidth => {
                let value = evaluator.next_in(arguments, 0..=255)?;
                exports.width_columns = (value > 0).then_some(Placed { value, place });
            }
        }
        arguments.end()
    }

    fn unknown_directive(&self, Name { text: word, span }: Name, values: &[Expr]) -> Reported {
        let command = self
            .context
            .device
            .get()
            .and_then(|device| device.command(word));
        let has_one_number = matches!(values, [only] if matches!(only.kind, ExprKind::Number(_)));
        let names = DIRECTIVES.iter().map(|directive| directive.name);
        let hint = match did_you_mean(word, names.clone()) {
            _ if command.is_some() => format!("a command starts with `#`: `#{word}`"),
            Some(nearest) => nearest,
            None if has_one_number => format!("to assign a constant write `{word} = ...`"),
            None => "a command starts with `#`, a comment with `;`".to_owned(),
        };
        let meant = match command {
            Some(_) => Some(format!("#{word}")),
            None => only_nearest(word, names)
                .filter(|name| Directive::named(name).is_some())
                .map(str::to_owned),
        };
        let message = format!("`{word}` is not a directive");
        let error = Diagnostic::new(Code::UnknownDirective, self.context.place(span), message);
        self.context
            .fail(error.hint(hint).fix_if(meant.map(Fix::Replace)))
    }
}
