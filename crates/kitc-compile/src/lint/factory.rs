//! Commands that count on a colour display's factory fonts and borders without selecting one.

use kitc_device::{Call, Kind, Op};

use super::Linter;
use crate::Code;
use crate::encode::TextKind;
use crate::macro_item::MacroItem;

impl Linter<'_> {
    pub(super) fn factory_objects(&self) {
        if !self.device.is_colour() {
            return;
        }
        self.needs(
            Kind::Font,
            |op| matches!(op, Op::Font(_)),
            |call| TextKind::of(call).is_some() && call.data().is_some_and(|text| !text.is_empty()),
        );
        self.needs(
            Kind::Border,
            |op| matches!(op, Op::KeyBorder | Op::BorderStyle),
            |call| matches!(call.op(), Op::Key | Op::Switch | Op::BorderBox),
        );
    }

    /// A command that selects one gets its own report, or selects none on purpose.
    fn needs(&self, kind: Kind, selects: fn(Op) -> bool, uses: fn(&Call) -> bool) {
        let objects = self.objects;
        let may_select = |item: &MacroItem| match item {
            MacroItem::Command(command) => selects(command.call.op()),
            MacroItem::Faulty(command) => command.is_none_or(|command| selects(command.op)),
            MacroItem::Raw(_) => false,
        };
        if objects.losses.has(kind)
            || objects
                .stored()
                .any(|definition| definition.id.kind == kind)
            || objects
                .macros()
                .any(|(_, definition)| definition.items().iter().any(may_select))
        {
            return;
        }
        if let Some(command) = objects.commands().find(|command| uses(&command.call)) {
            let noun = kind.noun();
            let message = format!(
                "this needs a {noun}, but the project stores none, and flashing removes the factory ones"
            );
            let hint = format!("add `Include <default_{noun}.kmi>` for the usual ones");
            self.context
                .warn(Code::NotStored, command.place, message, hint);
        }
    }
}
