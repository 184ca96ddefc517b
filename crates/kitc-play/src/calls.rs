//! Macros that call macros: pages, disabled macros, the depth limit and loops.

use std::collections::BTreeSet;
use std::rc::Rc;

use kitc_device::{Call, Device, Kind, MacroKind, ObjectId, Page};

use crate::Limit;
use crate::command::Values;
use crate::stock::{Step, Stock};

/// All that decides which macro a call reaches.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Routing {
    pub page: Page,
    pub saved_page: Page,
    disabled: Rc<BTreeSet<ObjectId>>,
}

impl Routing {
    pub fn on(page: Page) -> Self {
        Self {
            page,
            ..Self::default()
        }
    }

    /// `#ML` and `#MU`
    pub fn set_enabled(&mut self, call: &Call, is_enabled: bool) {
        use MacroKind::{Analog, Bit, Matrix, Menu, Normal, Port, Process, Touch};
        let kinds = [Normal, Touch, Menu, Port, Bit, Matrix, Process, Analog];
        let wanted = call.get_byte("kind").to_ascii_uppercase();
        let is_meant = |(letter, _): &(&u8, _)| wanted == b'A' || wanted == **letter;
        let disabled = Rc::make_mut(&mut self.disabled);
        for (_, kind) in b"NTMPBXCV".iter().zip(kinds).filter(is_meant) {
            for number in call.get_byte("from")..=call.get_byte("to") {
                let id = ObjectId::new(Kind::Macro(kind), number);
                if is_enabled {
                    disabled.remove(&id);
                } else {
                    disabled.insert(id);
                }
            }
        }
    }
}

#[derive(Clone)]
struct Level {
    id: ObjectId,
    steps: Rc<[Step]>,
    next: usize,
    routing: Routing,
}

#[derive(Clone, Default)]
pub struct Calls {
    pub routing: Routing,
    levels: Vec<Level>,
}

impl Calls {
    pub fn running(&self) -> Option<ObjectId> {
        self.levels.last().map(|level| level.id)
    }

    /// Goes one level down. A loop ends all the running macros.
    pub fn enter(&mut self, stock: &Stock, kind: Kind, number: u8) -> Result<(), Limit> {
        let wanted = ObjectId::new(kind, number);
        if self.routing.disabled.contains(&wanted) {
            return Ok(());
        }
        let (id, steps) = stock.steps(wanted.on(self.routing.page))?;
        // Macros have no conditions: a call that comes round with the same routing always will.
        let is_again = |level: &Level| level.id == id && level.routing == self.routing;
        if self.levels.iter().any(is_again) {
            self.levels.clear();
            return Err(Limit::Loop(id));
        }
        if self.levels.len() >= Device::CALL_DEPTH {
            return Err(Limit::TooDeep(id));
        }
        let routing = self.routing.clone();
        self.levels.push(Level {
            id,
            steps,
            next: 0,
            routing,
        });
        Ok(())
    }

    /// `None` once the outermost macro has ended.
    pub fn next(&mut self) -> Option<Step> {
        while let Some(level) = self.levels.last_mut() {
            if let Some(step) = level.steps.get(level.next) {
                level.next += 1;
                return Some(step.clone());
            }
            self.levels.pop();
        }
        None
    }
}
