//! The macros and keys of a source that no scenario has reached.

use std::collections::HashSet;

use kitc_compile::{Analysis, MacroCommand, Placed};
use kitc_device::{Action, Kind};
use kitc_sim::Reached;

use crate::{Names, place_of_command};

pub struct Coverage {
    pub macros: Share,
    /// With the switches, the gauges that a finger moves, and the other touch areas.
    pub keys: Share,
}

#[derive(Default)]
pub struct Share {
    pub total: usize,
    /// In the source's order, each described in words.
    pub missed: Vec<Placed<String>>,
}

impl Share {
    fn count(&mut self, is_reached: bool, described: impl FnOnce() -> Placed<String>) {
        self.total += 1;
        self.missed.extend((!is_reached).then(described));
    }
}

impl Coverage {
    pub fn of(analysis: &Analysis, reached: &Reached) -> Self {
        let names = Names::of(analysis);
        let touched = reached.keys.iter();
        let touched: HashSet<_> = touched
            .filter_map(|&position| place_of_command(analysis, position))
            .collect();
        let (mut macros, mut keys) = (Share::default(), Share::default());
        // An empty macro is not stored, so it cannot run.
        let stored = analysis.objects.stored();
        for definition in
            stored.filter(|own| matches!(own.id.kind, Kind::Macro(_)) && !own.bytes.is_empty())
        {
            let (id, place) = (definition.id, definition.place);
            macros.count(reached.macros.contains(&id), || {
                let name = names.object(id).map(|name| format!(" ({name})"));
                let value = format!("{id}{}", name.unwrap_or_default());
                Placed { value, place }
            });
            for command in definition.commands().filter(defines_area) {
                let place = command.place;
                keys.count(touched.contains(&place), || {
                    let text = &analysis.sources.file(place.file).text;
                    let value = text[place.span.range()].to_owned();
                    Placed { value, place }
                });
            }
        }
        Self { macros, keys }
    }
}

fn defines_area(command: &&MacroCommand) -> bool {
    use Action::*;
    match command.call.action() {
        // With the code 0, this only turns the KIT's fields off.
        Some(FieldKey(key, _) | VerticalFieldKey(key, _)) => key.down != 0,
        Some(Key(..) | Switch(..) | PictureKey(..) | PictureSwitch(..) | MenuKey(..)) => true,
        Some(TouchGauge(..) | DrawingArea(..) | FreeArea(_)) => true,
        _ => false,
    }
}
