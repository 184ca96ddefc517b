//! Which macro a touch, a menu or an input sets off.

use std::time::Duration;

use kitc_device::{Family, Gauge, Kind, MacroKind, ObjectId, Op};

use super::questions::Reason;
use super::{Contact, Player, Response};
use crate::geometry::Point;
use crate::stock::Stock;

/// How often the inputs that a display does not report are read.
const POLL: Duration = Duration::from_millis(100);
/// The KIT's `#TA` mode that runs touch macros but sends no codes.
const KEEPS_CODES: u8 = 2;

pub struct Inputs {
    /// As `#TA` or `#AA` has set it.
    pub key_scan: u8,
    scans: bool,
    /// The digital inputs as they were last seen.
    levels: Option<u8>,
    has_bit_macros: bool,
    /// The KIT reports no change of its inputs.
    are_polled: bool,
    next_poll: Duration,
}

impl Inputs {
    pub fn new(stock: &Stock) -> Self {
        Self {
            key_scan: 1,
            scans: true,
            levels: None,
            has_bit_macros: stock.has_any(Kind::Macro(MacroKind::Bit)),
            are_polled: stock.device.family == Family::Kit
                && stock.has_any(Kind::Macro(MacroKind::Port)),
            next_poll: Duration::ZERO,
        }
    }

    pub fn set_scanning(&mut self, on: bool) {
        (self.scans, self.levels) = (on, None);
    }
}

impl Player {
    pub(super) fn handle(&mut self, event: Response) {
        let unanswered = match event {
            Response::Touch(reported) => self.touch(reported),
            Response::Menu(code) => (!self.start(MacroKind::Menu, code)).then_some(event),
            Response::Port(levels) => (!self.change_levels(levels)).then_some(event),
            Response::Matrix(key) => {
                let has_macro = self.start(MacroKind::Matrix, key);
                self.start(MacroKind::Matrix, 0);
                (!has_macro).then_some(event)
            }
            Response::Area { contact, x, y } => self.touch_area(
                contact,
                Point {
                    x: x.into(),
                    y: y.into(),
                },
                event,
            ),
            Response::Answer { letter, mut data } => {
                if let (b'X', [code, _]) | (b'G', [_, code]) = (letter, &mut data[..]) {
                    *code = self.flattener.project_code(*code);
                }
                Some(Response::Answer { letter, data })
            }
            Response::Gauge { .. } | Response::Hardcopy(_) | Response::Bytes(_) => Some(event),
        };
        self.responses.extend(unanswered);
    }

    fn touch(&mut self, reported: u8) -> Option<Response> {
        let code = self.flattener.touched(reported);
        let is_answered = code == 0 || self.start(MacroKind::Touch, code);
        match self.device.family {
            Family::Kit => _ = self.start(MacroKind::Touch, 0),
            // Its datasheet has any use of the panel stop automatic macros.
            Family::Edip240 => self.timers.stop_automatic(),
            _ => {}
        }
        (!is_answered && self.inputs.key_scan != KEEPS_CODES).then_some(Response::Touch(code))
    }

    /// An instrument that takes touches lies under a free touch area.
    fn touch_area(&mut self, contact: Contact, place: Point, event: Response) -> Option<Response> {
        // Drawing a dial is slow, and the finger has moved on meanwhile.
        let is_outdated = contact == Contact::Drag
            && matches!(
                self.events.front(),
                Some(Response::Area {
                    contact: Contact::Drag,
                    ..
                })
            );
        if is_outdated && self.flattener.is_instrument_at(place) {
            return None;
        }
        let Some((number, value, is_new)) = self.flattener.touch_instrument(place) else {
            return Some(event);
        };
        let is_reported = match (self.flattener.gauge_reporting(), contact) {
            (0, _) => false,
            (2, _) => is_new || contact == Contact::Down,
            (_, contact) => contact == Contact::Up,
        };
        is_reported.then_some(Response::Gauge {
            kind: Gauge::Instrument,
            number,
            value,
        })
    }

    /// Sets off the macro for an event, and says whether the project has one.
    pub(super) fn start(&mut self, kind: MacroKind, event: u8) -> bool {
        let number = self.assigned.get(&(kind, event)).copied().unwrap_or(event);
        let exists = self.flattener.has(Kind::Macro(kind), number);
        if exists {
            self.waiting
                .push_back(ObjectId::new(Kind::Macro(kind), number));
            if kind != MacroKind::Analog {
                self.timers.stop_automatic();
            }
        }
        exists
    }

    /// Bit macros run first, then the port macro. Says whether there was any.
    fn change_levels(&mut self, new: u8) -> bool {
        let old = self.inputs.levels.replace(new).unwrap_or(new);
        let mut is_answered = false;
        for bit in (0..8).filter(|bit| (old ^ new) >> bit & 1 == 1) {
            is_answered |= self.start(MacroKind::Bit, 1 + bit + 8 * (new >> bit & 1));
        }
        self.start(MacroKind::Port, new) || is_answered
    }

    /// A display reports only the new levels, and an edge needs the old ones too.
    pub(super) fn read_levels(&mut self) {
        if self.inputs.has_bit_macros {
            self.ask(Op::ReadPort, &[0], Reason::Levels);
        }
    }

    /// The KIT runs the port macro for its inputs as soon as it starts to watch them.
    pub(super) fn take_levels(&mut self, levels: Option<u8>) {
        match levels {
            Some(new) if self.inputs.are_polled && self.inputs.levels != levels => {
                self.change_levels(new);
            }
            _ => self.inputs.levels = levels,
        }
    }

    /// Asks for the inputs that the display does not report, and says whether it was time to.
    pub(super) fn poll_inputs(&mut self, now: Duration) -> bool {
        let (levels, voltages) = (
            self.inputs.are_polled && self.inputs.scans,
            self.analog.is_polled(),
        );
        if now < self.inputs.next_poll || !(levels || voltages) {
            return false;
        }
        self.inputs.next_poll = now + POLL;
        if levels {
            self.ask(Op::ReadPort, &[0], Reason::Levels);
        }
        for channel in [1, 2].into_iter().filter(|_| voltages) {
            self.ask(Op::SendAnalog, &[channel], Reason::Voltage);
        }
        true
    }
}
