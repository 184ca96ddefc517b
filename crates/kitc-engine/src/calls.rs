//! Macros that call macros: pages, disabled macros, waits, the depth limit and loops.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use kitc_device::args::MacroRange;
use kitc_device::{Device, Kind, MacroKind, ObjectId, Page};

use crate::{Instruction, Outcome, Problem, Store};

/// Whether a display cannot run this many macros within one another.
///
/// The datasheets say "max. 7 levels". Inferred: the outermost macro takes the first level,
/// whether power-on, an event, a timer or the host has started it.
pub fn is_too_deep(running: usize) -> bool {
    running > Device::CALL_DEPTH
}

/// All that decides which macro a call reaches.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Routing {
    pub page: Page,
    pub(crate) saved_page: Page,
    /// For the kinds that have any, a bit for each disabled number.
    disabled: BTreeMap<Kind, [u8; 32]>,
}

impl Routing {
    pub(crate) fn set_enabled(&mut self, macros: MacroRange, enabled: bool) {
        use MacroKind::{Analog, Bit, Matrix, Menu, Normal, Port, Process, Touch};
        let kinds = [Normal, Touch, Menu, Port, Bit, Matrix, Process, Analog];
        let wanted = macros.kind.to_ascii_uppercase();
        let is_meant = |&(&letter, _): &(&u8, _)| wanted == b'A' || wanted == letter;
        for (_, kind) in b"NTMPBXCV".iter().zip(kinds).filter(is_meant) {
            let bits = self.disabled.entry(Kind::Macro(kind)).or_default();
            for number in macros.from..=macros.to {
                let (byte, bit) = (&mut bits[usize::from(number / 8)], 1 << (number % 8));
                *byte = if enabled { *byte & !bit } else { *byte | bit };
            }
        }
        self.disabled.retain(|_, bits| *bits != [0; 32]);
    }

    fn is_disabled(&self, id: ObjectId) -> bool {
        let bits = self.disabled.get(&id.kind);
        bits.is_some_and(|bits| bits[usize::from(id.number / 8)] >> (id.number % 8) & 1 == 1)
    }
}

/// An instruction of a stored macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub id: ObjectId,
    /// Counts from 0.
    pub index: usize,
}

/// A running macro, with the routing and the end of the latest wait as they were when it began.
#[derive(Clone, Debug)]
struct StackFrame {
    id: ObjectId,
    instructions: Arc<[Instruction]>,
    next: usize,
    routing: Routing,
    wait_until: Duration,
}

#[derive(Clone, Debug, Default)]
pub struct CallStack {
    pub routing: Routing,
    /// When the latest `#X` ends.
    pub wait_until: Duration,
    frames: Vec<StackFrame>,
    is_looping: bool,
}

impl CallStack {
    pub fn running(&self) -> Option<ObjectId> {
        self.frames.last().map(|frame| frame.id)
    }

    /// The instruction of the running macro that was handed out last, or else its first.
    pub fn position(&self) -> Option<Position> {
        self.frames.last().map(|frame| Position {
            id: frame.id,
            index: frame.next.saturating_sub(1),
        })
    }

    /// How many macros run within one another.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Whether the macros are in an endless loop that waits. Any input should [`Self::stop`] it.
    pub fn is_looping(&self) -> bool {
        self.is_looping
    }

    pub fn stop(&mut self) {
        self.frames.clear();
        (self.is_looping, self.wait_until) = (false, Duration::ZERO);
    }

    /// Goes one level down. An endless loop keeps a real display busy for good (documented). Here
    /// it is an error, and it goes on only if it waits, since it would otherwise hang kitc.
    pub(crate) fn enter(&mut self, store: &Store, wanted: ObjectId) -> Outcome {
        if self.routing.is_disabled(wanted) {
            return Ok(());
        }
        let id = store.resolve(wanted).unwrap_or(wanted);
        let frame = StackFrame {
            id,
            instructions: store.instructions(wanted)?,
            next: 0,
            routing: self.routing.clone(),
            wait_until: self.wait_until,
        };
        // Macros have no conditions, so a call that recurs with the same routing always will.
        let is_same = |earlier: &StackFrame| earlier.id == id && earlier.routing == frame.routing;
        match self.frames.iter().position(is_same) {
            None if is_too_deep(self.frames.len() + 1) => return Err(Problem::NestingTooDeep(id)),
            None => {
                self.frames.push(frame);
                return Ok(());
            }
            Some(start) if self.frames[start].wait_until == self.wait_until => self.stop(),
            Some(start) => {
                self.frames.splice(start.., [frame]);
                self.is_looping = true;
            }
        }
        Err(Problem::EndlessMacro(id))
    }

    /// `None` once the outermost macro has ended.
    pub(crate) fn next(&mut self) -> Option<Instruction> {
        loop {
            let frame = self.frames.last_mut()?;
            if let Some(instruction) = frame.instructions.get(frame.next) {
                frame.next += 1;
                return Some(instruction.clone());
            }
            self.frames.pop();
        }
    }
}
