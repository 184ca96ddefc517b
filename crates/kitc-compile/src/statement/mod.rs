//! What each kind of line does.

mod command;
mod directive;
mod font;
mod keyword;
mod object;
mod picture;
mod transfer;

use kitc_link::Layout;
use kitc_syntax::{Expr, Line, Name, Span, Statement, SyntaxError, SyntaxErrorKind};

use self::keyword::Keyword;
pub(crate) use self::object::OpenMacro;
pub(crate) use self::picture::PendingPictures;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, counted};
use crate::evaluate::span_of;
use crate::{Code, Diagnostic, Place, limits};

/// Documented for the colour displays, which store it.
const TITLE_LENGTH: usize = 32;

impl Compiler<'_> {
    pub fn line(&mut self, line: Line) -> Checked<()> {
        let whole = line.span();
        if whole.end - whole.start > limits::LINE_LENGTH {
            let message = format!(
                "this line is longer than {}",
                limits::in_mib(limits::LINE_LENGTH)
            );
            return Err(self.error(
                Code::LimitExceeded,
                Span::new(whole.start, whole.start),
                message,
                "split it",
            ));
        }
        let parsed = line.parse(|rest| {
            self.device()
                .command_at(rest)
                .map(|command| command.letters.len())
        });
        match parsed.map_err(|error| self.syntax_error(&error, line))? {
            Statement::Display { model, title } => self.display_line(model, &title),
            Statement::Command {
                letters,
                values,
                missing_commas,
            } => self.command(letters, &values, &missing_commas),
            Statement::UnknownCommand { letters } => Err(self.unknown_command(letters)),
            Statement::Directive { keyword, values } => self.directive(keyword, &values),
            Statement::Assignments(values) => values
                .iter()
                .try_for_each(|value| self.number(value).map(drop)),
            Statement::TextConstant { name, parts } => {
                let text = self.text(&parts);
                self.apply_code_table_to_define(name.text);
                self.texts.define(name.text, text, self.origin());
                Ok(())
            }
            Statement::CodeMapping { characters, codes } => self.code_mapping(characters, &codes),
        }
    }

    /// Also marks what the line was to define as faulty, so that its uses raise no further errors.
    fn syntax_error(&mut self, error: &SyntaxError, line: Line) -> Reported {
        let code = match error.kind {
            SyntaxErrorKind::TypographicQuote(_) => Code::TypographicQuote,
            SyntaxErrorKind::TooDeep => Code::LimitExceeded,
            _ => Code::Syntax,
        };
        let reported = self.error(code, error.span, error.kind.to_string(), error.kind.hint());
        let word = line.first_word();
        if let Some(name) = line.text_constant_name() {
            self.texts.change(name, Err(reported), self.origin());
        } else if matches!(Keyword::of(word), Some(Keyword::Macro { .. })) {
            self.open_macro = OpenMacro::Faulty;
        } else if !word.is_empty() {
            self.numbers.change(word, Err(reported), self.origin());
        }
        reported
    }

    fn display_line(&mut self, model: Name, title: &[Expr]) -> Checked<()> {
        if self.options.device.is_none() {
            let named = self.device_named(model.text, self.place(model.span))?;
            let device = *self.device.get_or_insert(named);
            if device != named {
                let message = format!(
                    "this names the {named}, but the project is being built for the {device}"
                );
                let hint = "name one display, in the first line of the main file";
                return Err(self.error(Code::UnknownDevice, model.span, message, hint));
            }
        }
        match span_of(title) {
            Some(span) => self.set_title(title, self.place(span)),
            None => Ok(()),
        }
    }

    fn set_title(&mut self, title: &[Expr], place: Place) -> Checked<()> {
        self.title = self.bytes(title)?;
        let length = self.title.len();
        if length > TITLE_LENGTH && Layout::of(self.device()).stores_title() {
            let message =
                format!("the title has {length} characters, and the display keeps {TITLE_LENGTH}");
            self.diagnostics
                .push(Diagnostic::new(Code::TitleTooLong, place, message).hint("shorten it"));
        }
        // Inferred: the upload file has the title amid its own commands in ASCII form.
        let is_command = |pair: &[u8]| pair[0] == b'#' && pair[1].is_ascii_alphabetic();
        if self.title.windows(2).any(is_command) {
            let message = "the display may take this `#` for a command while it is flashed";
            self.diagnostics.push(
                Diagnostic::new(Code::CommandInTitle, place, message).hint("leave the `#` out"),
            );
        }
        Ok(())
    }

    fn code_mapping(&mut self, characters: Name, codes: &[Expr]) -> Checked<()> {
        let Some(table) = self.code_tables.in_force() else {
            let message = "no code table is selected to take these characters";
            return Err(self.error(
                Code::Syntax,
                characters.span,
                message,
                "put `CodeTable: 1` above this line",
            ));
        };
        // A code given as a character is that character's own, not one from the table being filled.
        self.code_tables.select(0);
        let bytes = self.bytes(codes);
        self.code_tables.select(table.get());
        let (bytes, count) = (bytes?, characters.text.chars().count());
        if bytes.len() != count {
            let message = format!(
                "{} cannot take {}",
                counted(count, "character"),
                counted(bytes.len(), "code")
            );
            let hint = "give one code for each character: 'äö' = $84,$94";
            return Err(self.error(
                Code::WrongValueCount,
                span_of(codes).unwrap_or(characters.span),
                message,
                hint,
            ));
        }
        for (character, code) in characters.text.chars().zip(bytes) {
            self.code_tables.assign(table, character, code);
        }
        Ok(())
    }
}
