//! Commands that count on a colour display's factory fonts and borders without selecting one.

use kitc_device::{Call, Kind, Op, Value};

use super::Linter;
use crate::encode::Usage;
use crate::{Code, Diagnostic};

impl Linter<'_> {
    pub(super) fn factory_objects(&mut self) {
        if !self.device.is_colour() {
            return;
        }
        self.needs(
            Kind::Font,
            |call| matches!(call.op(), Op::Font(_)),
            |call| {
                Usage::of(call).is_some()
                    && matches!(call.values.last(), Some(Value::Bytes(text)) if !text.is_empty())
            },
        );
        self.needs(
            Kind::Border,
            |call| matches!(call.op(), Op::KeyBorder | Op::BorderStyle),
            |call| matches!(call.op(), Op::Key | Op::Switch | Op::BorderBox),
        );
    }

    /// A command that selects one gets its own report, or selects none on purpose.
    fn needs(&mut self, kind: Kind, selects: fn(&Call) -> bool, uses: fn(&Call) -> bool) {
        let draft = self.draft;
        let commands = || {
            draft
                .macros()
                .flat_map(|(_, definition)| definition.commands())
        };
        let is_stored = draft
            .stored()
            .any(|(_, definition)| definition.id.kind == kind);
        if is_stored || commands().any(|command| selects(&command.call)) {
            return;
        }
        if let Some(command) = commands().find(|command| uses(&command.call)) {
            let noun = kind.noun();
            let message = format!(
                "this needs a {noun}, but the project stores none, and flashing removes the factory ones"
            );
            let hint = format!("add `Include <default_{noun}.kmi>` for the usual ones");
            self.diagnostics
                .push(Diagnostic::new(Code::NotStored, command.place, message).hint(hint));
        }
    }
}
