//! A line that starts with `#`, read against the display's command table.

use kitc_device::{Call, Command, Kind, MacroKind, ObjectId, Param, Role, Value, Wire};
use kitc_syntax::{Expr, ExprKind, Name, Span, compose, span_of};

use super::Analyser;
use crate::diagnostic::{Checked, Reported, counted};
use crate::encode::signature_hint;
use crate::macro_item::{MacroItem, ValueSpans};
use crate::{Access, Code, Diagnostic, MacroCommand};

impl Analyser<'_> {
    /// It is inlined, as are those that store its result, since each call would copy the command.
    #[inline(always)]
    pub(super) fn command(
        &mut self,
        letters: Name,
        after_letters: &str,
        values: &[Expr],
        missing_commas: &[Span],
    ) -> Checked<MacroCommand> {
        let command = self
            .context
            .device()
            .command(letters.text)
            .ok_or_else(|| self.unknown_command(letters))?;
        if let Some(more) = self.longer_name(command, after_letters, values) {
            let text = &format!("{}{more}", letters.text);
            let span = Span::new(letters.span.start(), letters.span.end() + more.len());
            // Which command was meant is not known, so it may have changed any setting.
            self.append(MacroItem::Faulty(None));
            return Err(self.unknown_command(Name { text, span }));
        }
        let span = letters.span.to(span_of(values).unwrap_or(letters.span));
        self.check_value_count(command, values, span)?;
        for &gap in missing_commas {
            let hint = "put a comma between them, or the operator that was meant";
            self.context.warn(
                Code::MissingComma,
                gap,
                "these are taken as two values",
                hint,
            );
        }

        let mut read = MacroCommand {
            call: Call::new(command),
            place: self.context.place(span),
            value_spans: ValueSpans::new(span, command.params.len()),
            is_encoded: false,
            text: None,
            picture_size: None,
        };
        let mut outcome = Ok(());
        for (index, (param, value)) in command.params.iter().zip(values).enumerate() {
            let mut own = value.span;
            if param.wire.is_number() {
                match self.number(param, value) {
                    Ok(number) => read.call.push_number(number),
                    Err(reported) => outcome = Err(reported),
                }
            } else {
                own = own.to(span);
                let list = self.list(param, &values[index..], &mut read);
                outcome = outcome.and(list.map(|list| read.call.push(list)));
            }
            read.value_spans.set(index, own, span);
        }
        outcome.map(|()| read)
    }

    #[inline(always)]
    fn number(&mut self, param: &Param, expr: &Expr) -> Checked<i32> {
        let number = match expr.kind {
            ExprKind::Number(number) => number,
            _ => self.evaluator().number(expr)?,
        };
        if let Some(id) = object_named(param, number) {
            self.context.record_span(id, Access::Use, expr.span);
        }
        Ok(number)
    }

    #[inline(never)]
    fn list(&mut self, param: &Param, parts: &[Expr], read: &mut MacroCommand) -> Checked<Value> {
        Ok(match (param.wire, parts) {
            (Wire::CountedWords, _) => {
                let numbers = parts.iter().map(|part| self.evaluator().number(part));
                Value::Numbers(numbers.collect::<Checked<_>>()?)
            }
            (
                Wire::Picture(format),
                &[
                    Expr {
                        kind: ExprKind::File(name),
                        ..
                    },
                ],
            ) => {
                let picture = self.pictures.inline(name, format, &mut self.loader)?;
                read.picture_size =
                    Some(picture.size).filter(|_| !self.pictures.sizes_are_uncertain);
                Value::Bytes(picture.bytes.clone())
            }
            (Wire::Text { .. } | Wire::OpenText, _) => {
                read.text = Some(self.evaluator().text(parts)?);
                Value::Bytes(Vec::new())
            }
            _ => Value::Bytes(self.evaluator().data(parts)?),
        })
    }

    fn check_value_count(&self, command: &Command, values: &[Expr], span: Span) -> Checked<()> {
        let (letters, due) = (command.letters, command.params.len());
        let takes_list = (command.params.last()).is_some_and(|last| !last.wire.is_number());
        let numbers = due - usize::from(takes_list);
        let is_no_number = |value: &&Expr| match value.kind {
            ExprKind::Text(text) => compose(text).chars().count() != 1,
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
        Err(self
            .context
            .error(code, span, message, signature_hint(command)))
    }

    /// `#XY 1` would read as `#X` with a constant `Y`. If there is none, the name was meant.
    fn longer_name<'s>(
        &self,
        command: &Command,
        after_letters: &'s str,
        values: &[Expr],
    ) -> Option<&'s str> {
        if after_letters.starts_with(' ') {
            return None;
        }
        let word = after_letters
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
        let reads_as_value = || {
            self.environment.has_number(word)
                && (takes_list || values.len() == command.params.len())
        };
        (is_name && !reads_as_value()).then_some(rest)
    }

    pub(super) fn unknown_command(&self, letters: Name) -> Reported {
        let device = self.context.device();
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
        let diagnostic = Diagnostic::new(
            Code::UnknownCommand,
            self.context.place(letters.span),
            message,
        )
        .hint_if(
            (!elsewhere.is_empty()).then(|| format!("it exists on the {}", elsewhere.join(", "))),
        )
        .hint(match nearest {
            Some(command) => format!(
                "the nearest here is `{}`: {}",
                command.signature(),
                command.description
            ),
            None => format!("`kitc devices {device}` lists its commands"),
        });
        self.context.fail(diagnostic)
    }
}

/// The object that a value stands for. A touch or menu code counts as its macro's number.
pub fn object_named(param: &Param, number: i32) -> Option<ObjectId> {
    let kind = match param.role {
        Role::TouchCode if number != 0 => MacroKind::Touch,
        Role::MenuCode => MacroKind::Menu,
        _ => return param.object(number),
    };
    Some(ObjectId::new(Kind::Macro(kind), number.try_into().ok()?))
}
