//! Turns the steps of macros into commands that need nothing of the project in the display.

mod animations;
mod dispatch;
mod dots;
mod faces;
mod instruments;
mod keys;
mod pictures;
mod reset;
mod state;
mod text;
mod tiles;

use std::collections::{HashSet, VecDeque};
use std::rc::Rc;
use std::time::Duration;

use kitc_device::{Call, Device, Firmware, Kind, ObjectId, Op, Orientation};
use kitc_link::Program;

pub use self::dispatch::Duty;
use crate::calls::Calls;
use crate::command::{Values, make};
use crate::geometry::{Point, Rect};
use crate::stock::{Step, Stock};
use crate::{Limit, Notice};

/// Past this many notices, further ones add nothing that a person would read.
const MAX_NOTICES: usize = 200;

type Outcome<T = ()> = Result<T, Limit>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A player hears from the display, and has a clock.
    Live,
    /// A stream is sent as it is, at any time.
    Export,
}

/// What one step has led to.
pub enum Progress {
    /// No macro is running.
    Idle,
    Stepped,
    Duty(Duty),
}

#[derive(Clone)]
pub struct Flattener {
    pub stock: Rc<Stock>,
    pub calls: Calls,
    /// Whole commands, or text for the terminal.
    pub out: VecDeque<Vec<u8>>,
    pub notices: Notices,
    pub now: Duration,
    device: &'static Device,
    purpose: Purpose,
    firmware: Option<Firmware>,
    state: state::State,
    keys: keys::Keys,
    animations: animations::Animations,
    instruments: instruments::Instruments,
}

#[derive(Clone, Default)]
pub struct Notices {
    pub new: Vec<Notice>,
    seen: HashSet<Limit>,
}

impl Notices {
    pub fn add(&mut self, limit: Limit, within: Option<ObjectId>) {
        // An export fails for a loop, so that one must never be dropped.
        let has_room = self.seen.len() < MAX_NOTICES || matches!(limit, Limit::Loop(_));
        if has_room && self.seen.insert(limit.clone()) {
            self.new.push(Notice { limit, within });
        }
    }
}

impl Flattener {
    /// Its first output brings a display into its state after power-on.
    pub fn new(program: &Program, purpose: Purpose, firmware: Option<Firmware>) -> Self {
        let stock = Rc::new(Stock::of(program));
        let mut flattener = Self {
            calls: Calls::default(),
            out: VecDeque::new(),
            notices: Notices::default(),
            now: Duration::ZERO,
            device: program.device,
            purpose,
            firmware,
            state: state::State::default(),
            keys: keys::Keys::new(&stock),
            animations: animations::Animations::default(),
            instruments: instruments::Instruments::new(&stock),
            stock,
        };
        flattener.reset_display();
        flattener.notice_fonts();
        flattener
    }

    /// Starts a macro of the selected page, or calls it from the one that is running.
    pub fn enter(&mut self, kind: Kind, number: u8) {
        if let Err(limit) = self.calls.enter(&self.stock, kind, number) {
            self.notice(limit);
        }
    }

    pub fn has(&self, kind: Kind, number: u8) -> bool {
        self.stock.resolve(self.id(kind, number)).is_some()
    }

    pub fn step(&mut self) -> Progress {
        match self.calls.next() {
            None => return Progress::Idle,
            Some(Step::Call(call)) => {
                return self
                    .perform(&call)
                    .map_or(Progress::Stepped, Progress::Duty);
            }
            Some(Step::Terminal(byte)) => self.print(&[byte]),
            Some(Step::Forbidden) => self.notice(Limit::RawBytes),
        }
        Progress::Stepped
    }

    pub fn perform(&mut self, call: &Call) -> Option<Duty> {
        let outcome = self.dispatch(call);
        self.note(outcome).flatten()
    }

    pub fn notice(&mut self, limit: Limit) {
        self.notices.add(limit, self.calls.running());
    }

    fn note<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|limit| self.notice(limit)).ok()
    }

    /// Whether the display's model and firmware have this command.
    pub fn knows(&self, op: Op) -> bool {
        let command = self.device.command_for(op);
        command.is_some_and(|command| self.lacks(command.since).is_none())
    }

    fn lacks(&self, since: Option<Firmware>) -> Option<Firmware> {
        since.filter(|since| self.firmware.is_some_and(|own| own < *since))
    }

    /// Puts a command out as it is, and says whether that was possible.
    pub fn emit(&mut self, call: &Call) -> bool {
        let letters = call.command.letters;
        let bytes = match self.lacks(call.command.since) {
            Some(since) => Err(Limit::TooNew { letters, since }),
            None => call.encode().map_err(|error| refused(call, error)),
        };
        self.note(bytes)
            .map(|bytes| self.out.push_back(bytes))
            .is_some()
    }

    /// Emits a command of our own, if the display has it.
    pub fn send(&mut self, op: Op, numbers: &[i32]) {
        self.send_with(op, numbers, &[]);
    }

    pub fn send_with(&mut self, op: Op, numbers: &[i32], data: &[u8]) {
        if let Some(call) = make(self.device, op, numbers, data) {
            self.emit(&call);
        }
    }

    /// Sends a command of the project, under the project's settings.
    pub fn forward(&mut self, call: &Call) -> bool {
        self.give_back(Some(call.command.topic));
        let call = self.with_plain_text(call);
        self.emit(&call)
    }

    fn id(&self, kind: Kind, number: u8) -> ObjectId {
        ObjectId::new(kind, number).on(self.calls.routing.page)
    }

    fn orientation(&mut self) -> Orientation {
        Orientation::from_angle(self.setting_value(Op::Orientation, "angle").unwrap_or(0))
    }

    /// The point of a command that kitc draws in the display's place.
    fn point_of(&mut self, call: &Call) -> Point {
        call.clamped(self.orientation()).point()
    }

    /// The area of a command that kitc draws in the display's place.
    fn rect_of(&mut self, call: &Call) -> Rect {
        call.clamped(self.orientation()).rect()
    }

    /// The part of `rect` that is on the screen.
    fn visible(&mut self, rect: Rect) -> Option<Rect> {
        let mut sides = [self.device.screen.width, self.device.screen.height].map(i32::from);
        if self.orientation() == Orientation::Portrait {
            sides.reverse();
        }
        rect.within(Rect::at(Point { x: 0, y: 0 }, sides[0], sides[1]))
    }

    /// For a command that takes just an area.
    fn send_area(&mut self, op: Op, rect: Rect) {
        if let Some(rect) = self.visible(rect) {
            self.send(op, &rect.values());
        }
    }
}

fn refused(call: &Call, cause: impl ToString) -> Limit {
    Limit::BadCommand {
        letters: call.command.letters,
        cause: cause.to_string(),
    }
}
