//! What a debugger can learn of a run: its events, and the command behind each pixel.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use kitc_device::{Action, MacroKind, ObjectId, Page, Response, Value};
use kitc_engine::{Instruction, Point, Position};

use crate::{Fault, Refusal, Report, TouchArea};

/// Counts the data packets that a display has accepted, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PacketNumber(pub u64);

impl fmt::Display for PacketNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "packet {}", self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sender {
    Macro(Position),
    /// With the packet in which the command began, if it came in one.
    Host(Option<PacketNumber>),
}

/// One run of a command.
#[derive(Clone, Debug)]
pub struct Origin {
    pub sender: Sender,
    /// Of a host's text or picture, only the first [`Origin::MAX_DATA`] bytes are kept.
    pub instruction: Instruction,
    pub time: Duration,
}

impl Origin {
    /// Each pixel may hold on to another command, so each must be small.
    pub const MAX_DATA: usize = 100;

    fn new(sender: Sender, instruction: &Instruction, time: Duration) -> Self {
        let mut instruction = instruction.clone();
        if let (Sender::Host(_), Instruction::Call(call)) = (sender, &mut instruction)
            && let Some(start) = call.data().and_then(|data| data.get(..Self::MAX_DATA))
        {
            let start = Value::Bytes(start.to_vec());
            Arc::make_mut(call).push(start);
        }
        Self {
            sender,
            instruction,
            time,
        }
    }
}

/// What the outside does to a display. Points are in the coordinates of commands.
#[derive(Clone, Debug)]
pub enum Stimulus {
    Host(Instruction, Option<PacketNumber>),
    Macro(MacroKind, u8),
    Page(Page),
    /// With the area that the finger has met.
    TouchDown(Point, Option<TouchArea>),
    TouchDrag(Point),
    TouchUp,
    Port(u8),
    Analog([u16; 2]),
    /// `None` releases the key.
    MatrixKey(Option<u8>),
    Reset,
    Wake,
}

/// What is wired to the inputs, and so outlasts a restart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wiring {
    pub port: u8,
    pub millivolts: [u16; 2],
}

#[derive(Clone, Debug)]
pub enum Event {
    PowerOn(Wiring),
    Stimulus(Stimulus),
    /// A macro has begun. The outermost has the depth 1.
    Macro {
        id: ObjectId,
        depth: usize,
        /// Whether a timer has set it off, or one of its callers.
        is_timed: bool,
    },
    /// This has gone into the send buffer.
    Sent(Response),
    /// A request of the small protocol has been served. Polling is left out.
    Request(Vec<u8>),
    /// A part of an upload has been written.
    Written {
        address: usize,
        length: usize,
    },
    /// A problem has arisen for the first time. [`crate::Machine::take_reports`] has it too.
    Report(Report),
    Refused(Refusal, Vec<u8>),
    /// The line has spoilt these bytes, or the answer to them.
    Fault(Fault, Vec<u8>),
    /// More has happened at once than is kept. No stimulus is ever left out.
    Gap,
}

/// An event, and its time since power-on or reset.
pub type TimedEvent = (Duration, Event);

/// While it is off, it costs neither time nor memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    pub is_on: bool,
    pub events: Vec<TimedEvent>,
    /// Whether a timer has started the macros that are running.
    pub is_timed: bool,
    /// Of the key or area that was last touched, which also draws its menu.
    pub touched: Option<Arc<Origin>>,
    /// The corner of each animation process, and the command that has defined it.
    animations: BTreeMap<u8, (Point, Arc<Origin>)>,
}

impl Trace {
    /// Runaway macros make a quarter of a million calls before anybody can take the events.
    const MAX_EVENTS: usize = 10_000;

    /// What is left of it after a restart.
    pub fn continued(&self) -> Self {
        Self {
            is_on: self.is_on,
            events: self.events.clone(),
            ..Self::default()
        }
    }

    pub fn add(&mut self, time: Duration, event: impl FnOnce() -> Event) {
        if !self.is_on {
            return;
        }
        match event() {
            event @ (Event::PowerOn(_) | Event::Stimulus(_)) => self.events.push((time, event)),
            event if self.events.len() < Self::MAX_EVENTS => self.events.push((time, event)),
            _ if matches!(self.events.last(), Some((_, Event::Gap))) => {}
            _ => self.events.push((time, Event::Gap)),
        }
    }

    /// For a command that is about to be carried out.
    pub fn origin(
        &mut self,
        sender: Sender,
        instruction: &Instruction,
        time: Duration,
    ) -> Option<Arc<Origin>> {
        let make = || Arc::new(Origin::new(sender, instruction, time));
        let origin = self.is_on.then(make)?;
        if let Instruction::Call(call) = instruction
            && let Some(Action::DefineAnimation(args)) = call.action()
        {
            let animation = (args.at, Arc::clone(&origin));
            self.animations.insert(args.player, animation);
        }
        Some(origin)
    }

    pub fn origin_of_animation(&self, corner: Point) -> Option<Arc<Origin>> {
        let there = self.animations.values().filter(|(at, _)| *at == corner);
        let latest = there.max_by_key(|(_, origin)| origin.time);
        latest.map(|(_, origin)| Arc::clone(origin))
    }
}
