//! A line that starts with `#`, read against the display's command table.

use std::sync::Arc;

use kitc_device::{Command, Param, Value, Wire};
use kitc_syntax::{Expr, ExprKind, Name, Span};

use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, counted};
use crate::draft::{DraftCommand, Step};
use crate::encode::signature_hint;
use crate::evaluate::span_of;
use crate::files::FileName;
use crate::{Code, Diagnostic};

impl Compiler<'_> {
    pub(super) fn command(
        &mut self,
        letters: Name,
        values: &[Expr],
        missing_commas: &[Span],
    ) -> Checked<()> {
        let command = self
            .device()
            .command(letters.text)
            .ok_or_else(|| self.unknown_command(letters))?;
        self.refuse_longer_name(command, letters, values)?;
        let span = letters.span.to(span_of(values).unwrap_or(letters.span));
        self.check_value_count(command, values, span)?;
        for &gap in missing_commas {
            let diagnostic = Diagnostic::new(
                Code::MissingComma,
                self.place(gap),
                "these are taken as two values",
            );
            self.diagnostics
                .push(diagnostic.hint("put a comma between them, or the operator that was meant"));
        }

        let mut draft = DraftCommand {
            call: command.call(Vec::<Value>::new()),
            text: None,
            place: self.place(span),
            value_spans: Vec::with_capacity(command.params.len()),
            picture_size: None,
        };
        let mut outcome = Ok(());
        for (index, param) in command.params.iter().enumerate() {
            let parts = if param.wire.is_number() {
                &values[index..=index]
            } else {
                &values[index..]
            };
            match self.value(param, parts, &mut draft) {
                Ok(value) => draft.call.values.push(value),
                Err(reported) => outcome = Err(reported),
            }
            draft.value_spans.push(span_of(parts).unwrap_or(span));
        }
        outcome.and_then(|()| self.add_step(Step::Command(draft), span))
    }

    fn value(&mut self, param: &Param, parts: &[Expr], draft: &mut DraftCommand) -> Checked<Value> {
        Ok(match (param.wire, parts) {
            (Wire::Byte | Wire::Word | Wire::Long, [number]) => Value::Number(self.number(number)?),
            (Wire::CountedWords, _) => Value::Numbers(
                parts
                    .iter()
                    .map(|part| self.number(part))
                    .collect::<Checked<_>>()?,
            ),
            (
                Wire::Picture(format),
                [
                    Expr {
                        kind: ExprKind::File(text),
                        span,
                        ..
                    },
                ],
            ) => {
                let (bytes, size) = self.inline_picture(FileName { text, span: *span }, format)?;
                draft.picture_size = Some(size);
                Value::Bytes(bytes)
            }
            (Wire::Text { .. } | Wire::OpenText, _) => {
                draft.text = Some(self.text(parts)?);
                Value::Bytes(Vec::new())
            }
            _ => Value::Bytes(self.data(parts)?),
        })
    }

    fn check_value_count(&mut self, command: &Command, values: &[Expr], span: Span) -> Checked<()> {
        let (letters, due) = (command.letters, command.params.len());
        let numbers = command
            .params
            .iter()
            .filter(|param| param.wire.is_number())
            .count();
        let is_no_number = |value: &&Expr| match value.kind {
            ExprKind::Text(text) => text.chars().count() != 1,
            ExprKind::File(_) => true,
            _ => false,
        };
        let early_text = values
            .iter()
            .take(numbers)
            .position(|value| is_no_number(&value));
        let (code, span, message) = match early_text {
            Some(index) if values.len() >= due => {
                let message = format!(
                    "`{}` of #{letters} is a number, not text",
                    command.params[index].name
                );
                (Code::WrongValueType, values[index].span, message)
            }
            _ if values.len() < due || (values.len() > due && numbers == due) => {
                let message = format!(
                    "#{letters} takes {}, not {}",
                    counted(due, "value"),
                    values.len()
                );
                (Code::WrongValueCount, span, message)
            }
            _ => return Ok(()),
        };
        Err(self.error(code, span, message, signature_hint(command)))
    }

    /// `#XY 1` would read as `#X` with a constant `Y`. If there is none, the name was meant.
    fn refuse_longer_name(
        &mut self,
        command: &Command,
        letters: Name,
        values: &[Expr],
    ) -> Checked<()> {
        let source = Arc::clone(&self.sources.file(self.scope.file).text);
        let after = source.get(letters.span.end..).unwrap_or_default();
        let word = after
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .unwrap_or_default();
        let rest = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_name = match rest.len() {
            0 => false,
            1 if command.letters.len() == 1 => true,
            _ => command.params.is_empty(),
        };
        // With a constant of that name, the count of values tells `#G D,0,9,9` from `#GD 0,0,9,9`.
        let takes_list = command.params.iter().any(|param| !param.wire.is_number());
        let reads_as_value = self.numbers.get(word).is_some()
            && (takes_list || values.len() == command.params.len());
        if !is_name || reads_as_value {
            return Ok(());
        }
        let span = Span::new(letters.span.start, letters.span.end + rest.len());
        Err(self.unknown_command(Name {
            text: &format!("{}{rest}", letters.text),
            span,
        }))
    }

    pub(super) fn unknown_command(&mut self, letters: Name) -> Reported {
        let device = self.device();
        let name: String = letters
            .text
            .chars()
            .take(20)
            .flat_map(char::to_uppercase)
            .collect();
        let help = device.unknown_command(&name);
        let message = match name.as_str() {
            "" => "a command's letters must follow the `#`".to_owned(),
            _ => format!("the {device} has no command #{name}"),
        };
        let elsewhere: Vec<_> = help
            .elsewhere
            .iter()
            .map(|other| other.name)
            .filter(|_| name.len() <= 2)
            .collect();
        let nearest = device
            .command_at(&name)
            .filter(|_| name.len() > 2)
            .or(help.nearest);
        let diagnostic = Diagnostic::new(Code::UnknownCommand, self.place(letters.span), message)
            .hint_if(
                (!elsewhere.is_empty())
                    .then(|| format!("it exists on the {}", elsewhere.join(", "))),
            )
            .hint(match nearest {
                Some(command) => format!(
                    "the nearest here is `{}`: {}",
                    command.signature(),
                    command.description
                ),
                None => format!("`kitc devices {device}` lists its commands"),
            });
        self.diagnostics.error(diagnostic)
    }
}
