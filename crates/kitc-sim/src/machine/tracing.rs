//! A machine as a debugger sees it.

use std::sync::Arc;

use kitc_device::Contact;
use kitc_engine::{Point, Rect};

use super::Machine;
use super::interpreter::Input;
use crate::{Event, Origin, Refusal, Stimulus, TimedEvent, Wiring};

impl Machine {
    /// From now on it lists its events, and remembers the origin of each pixel that it draws.
    pub fn start_tracing(&mut self) {
        self.parts.trace.is_on = true;
    }

    /// The events since the last call.
    pub fn take_events(&mut self) -> Vec<TimedEvent> {
        std::mem::take(&mut self.parts.trace.events)
    }

    /// Adds an event that the machine cannot know of.
    pub fn note(&mut self, event: impl FnOnce() -> Event) {
        self.parts.trace.add(self.parts.engine.now, event);
    }

    /// The command that drew a point of [`Machine::upright_screen`], and the box around all that
    /// is still to be seen of its drawing.
    pub fn origin_at(&self, point: Point) -> Option<(Arc<Origin>, Rect)> {
        let panel = self.panel();
        let origin = panel.origin_at(point)?;
        let is_its = |other: &Point| {
            let other = panel.origin_at(*other);
            other.is_some_and(|other| Arc::ptr_eq(origin, other))
        };
        let own = self.parts.canvas.bounds().points().filter(is_its);
        let extent = own.map(|at| Rect::between(at, at)).reduce(Rect::joined)?;
        Some((Arc::clone(origin), extent))
    }

    pub fn apply(&mut self, stimulus: &Stimulus) {
        match *stimulus {
            Stimulus::Host(ref instruction, packet) => {
                self.take_from_host([instruction.clone()], packet);
            }
            Stimulus::Macro(kind, number) => self.run_macro(kind, number),
            Stimulus::Page(page) => self.select_page(page),
            Stimulus::TouchDown(point, _) => self.touch_down(self.to_panel(point)),
            Stimulus::TouchDrag(point) => self.touch_drag(self.to_panel(point)),
            Stimulus::TouchUp => self.touch_up(),
            Stimulus::Port(levels) => self.set_inputs(levels),
            Stimulus::Analog(millivolts) => self.set_analog_inputs(millivolts),
            Stimulus::MatrixKey(Some(key)) => self.press_matrix_key(key),
            Stimulus::MatrixKey(None) => self.release_matrix_key(),
            Stimulus::Reset => self.reset(),
            Stimulus::Wake => self.pull_wake_pin(),
        }
    }

    pub fn wiring(&self) -> Wiring {
        Wiring {
            port: self.inputs(),
            millivolts: self.analog_inputs(),
        }
    }

    /// For a machine that is off: this is no change that it would notice.
    pub(crate) fn set_wiring(&mut self, wiring: Wiring) {
        self.parts.ports.pins = wiring.port;
        self.parts.analog.inputs.millivolts = wiring.millivolts;
    }

    /// Roughly the number of pixels that it has drawn, through all resets.
    pub(crate) fn work(&self) -> u64 {
        self.scheduler.total_work
    }

    /// Single bytes that are refused one after another, for one reason, make one event.
    pub(crate) fn note_refusal(&mut self, refusal: Refusal, bytes: &[u8]) {
        match (self.parts.trace.events.last_mut(), bytes) {
            (_, []) => {}
            (Some((_, Event::Refused(last, before))), [byte]) if *last == refusal => {
                before.push(*byte);
            }
            _ => self.note(|| Event::Refused(refusal, bytes.to_vec())),
        }
    }

    pub(super) fn note_stimulus(&mut self, stimulus: Stimulus) {
        self.note(|| Event::Stimulus(stimulus));
    }

    pub(super) fn note_input(&mut self, input: &Input) {
        self.note_stimulus(match *input {
            Input::Host(ref instruction, packet) => Stimulus::Host(instruction.clone(), packet),
            Input::HostMacro(kind, number) => Stimulus::Macro(kind, number),
            Input::Page(page) => Stimulus::Page(page),
            Input::Touch(Contact::Down, point) => {
                let mut areas = self.touch_areas().into_iter();
                let area = areas.rfind(|area| area.rect.contains(point));
                Stimulus::TouchDown(self.to_upright(point), area)
            }
            Input::Touch(Contact::Drag, point) => Stimulus::TouchDrag(self.to_upright(point)),
            Input::Touch(Contact::Up, _) => Stimulus::TouchUp,
            Input::Pins(_, levels) => Stimulus::Port(levels),
            Input::MatrixKey(key) => Stimulus::MatrixKey(key),
            Input::Voltages => Stimulus::Analog(self.analog_inputs()),
            Input::FirstPortScan | Input::FirstAnalogScan => return,
        });
    }
}
