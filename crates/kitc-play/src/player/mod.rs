//! The macro engine: what the display would do with the project in its memory.

mod analog;
mod events;
mod questions;
mod response;
mod timers;

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use kitc_device::{Call, Device, Family, Firmware, Kind, MacroKind, ObjectId, Op};
use kitc_link::Program;

use self::questions::{Question, Reason};
pub use self::response::{Contact, Response};
use crate::command::{Values, with};
use crate::flatten::{Duty, Flattener, Progress, Purpose};
use crate::{Limit, Notice};

/// A piece of output is about a packet, since after a fault on the line it is sent again whole.
const KIT_PIECE: usize = 64;
/// Macros that send nothing must still let the host have a turn.
const STEPS_AT_ONCE: usize = 10_000;

/// Plays a project. The host calls [`Self::commands`] until that is empty and sends each piece,
/// hands over what the display has sent with [`Self::receive`], and starts again.
pub struct Player {
    device: &'static Device,
    flattener: Flattener,
    /// The macros that events have set off, which run when the present one has ended.
    waiting: VecDeque<ObjectId>,
    events: VecDeque<Response>,
    wait_until: Duration,
    timers: timers::Timers,
    /// Nothing else happens until these have been answered.
    questions: VecDeque<Question>,
    /// The start of a response.
    received: Vec<u8>,
    responses: Vec<Response>,
    /// Where an event has been given another macro than that of its own number.
    assigned: HashMap<(MacroKind, u8), u8>,
    inputs: events::Inputs,
    analog: analog::Analog,
}

impl Player {
    /// `firmware` is the display's, if it is known.
    pub fn new(program: &Program, firmware: Option<Firmware>) -> Self {
        let flattener = Flattener::new(program, Purpose::Live, firmware);
        let mut player = Self {
            device: program.device,
            inputs: events::Inputs::new(&flattener.stock),
            analog: analog::Analog::new(&flattener.stock),
            flattener,
            waiting: VecDeque::new(),
            events: VecDeque::new(),
            wait_until: Duration::ZERO,
            timers: timers::Timers::default(),
            questions: VecDeque::new(),
            received: Vec::new(),
            responses: Vec::new(),
            assigned: HashMap::new(),
        };
        player.notice_events();
        player.read_levels();
        let start = program.device.power_on_macro();
        if player.flattener.has(start.kind, start.number) {
            player.waiting.push_back(start);
        } else {
            player.flattener.notice(Limit::NoStart(start));
        }
        player
    }

    /// The next few whole commands, or nothing if none is due. `now` is any steady clock.
    pub fn commands(&mut self, now: Duration) -> Vec<u8> {
        self.flattener.now = now;
        let size = self.device.packet_size.map_or(KIT_PIECE, usize::from);
        let mut piece = Vec::new();
        for _ in 0..STEPS_AT_ONCE {
            let out = &mut self.flattener.out;
            while out
                .front()
                .is_some_and(|next| piece.is_empty() || piece.len() + next.len() <= size)
            {
                piece.extend(out.pop_front().unwrap_or_default());
            }
            if !out.is_empty() || piece.len() >= size || !self.step(now) {
                break;
            }
        }
        piece
    }

    /// What the display has sent that no macro answers, and what macros send to the host.
    pub fn take_responses(&mut self) -> Vec<Response> {
        std::mem::take(&mut self.responses)
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.flattener.notices.new)
    }

    /// Does one thing that is due, and says whether there was one.
    fn step(&mut self, now: Duration) -> bool {
        if self.awaits_answer(now) || now < self.wait_until {
            return false;
        }
        match self.flattener.step() {
            Progress::Stepped => {}
            Progress::Duty(duty) => self.carry_out(duty, now),
            Progress::Idle => {
                if let Some(id) = self.waiting.pop_front() {
                    self.flattener.enter(id.kind, id.number);
                } else if let Some(event) = self.events.pop_front() {
                    self.handle(event);
                } else {
                    return self.poll_inputs(now) || self.fire_timer(now);
                }
            }
        }
        true
    }

    fn carry_out(&mut self, duty: Duty, now: Duration) {
        match duty {
            Duty::Wait(call) => self.wait_until = now + call.time(),
            Duty::Timer(call) => self.timers.set(self.device, &call, now),
            Duty::Assignment(call) => self.assign(&call),
            Duty::Scanning(call) => self.set_scanning(&call),
            Duty::MenuChoice(call) => {
                self.ask(Op::MenuSend, &[], Reason::MenuChoice(call.get_byte("menu")))
            }
            Duty::Query(call) => self.pass_query(&call),
            Duty::Link(call) => self.flattener.notice(Limit::Disconnects {
                letters: call.command.letters,
            }),
            Duty::Send(bytes) => self.responses.push(Response::Bytes(bytes)),
            Duty::Answer(letter, data) => self.responses.push(Response::new(letter, data)),
            Duty::Follow(bars) => {
                for bar in bars {
                    self.ask(
                        Op::SendGauge(kitc_device::Gauge::Bar),
                        &[bar.into()],
                        Reason::Helper(bar),
                    );
                }
            }
        }
    }

    /// Bit macros 1 to 8 are for falling edges, and 9 to 16 for rising ones.
    fn assign(&mut self, call: &Call) {
        let event = match call.op() {
            Op::AssignBitMacro => {
                let rising = if call.flag("edge") { 8 } else { 0 };
                (
                    MacroKind::Bit,
                    call.get_byte("input").saturating_add(rising),
                )
            }
            Op::AssignMatrixMacro => (MacroKind::Matrix, call.get_byte("key")),
            _ => (MacroKind::Analog, call.get_byte("event")),
        };
        self.assigned.insert(event, call.get_byte("macro"));
    }

    fn set_scanning(&mut self, call: &Call) {
        // A KIT that keeps its codes still runs touch macros, for which kitc needs the codes.
        if call.op() == Op::TouchEnable {
            self.inputs.key_scan = call.get_byte("on");
            self.flattener
                .forward(&with(call, "on", i32::from(call.flag("on"))));
            return;
        }
        self.flattener.forward(call);
        match call.op() {
            Op::AnalogScan => self.analog.set_scanning(call.flag("on")),
            Op::AnalogLimits => self.analog.set_limits(call),
            Op::PortScan => {
                self.inputs.set_scanning(call.flag("on"));
                self.read_levels();
            }
            _ => self.read_levels(),
        }
    }

    /// Says which of the project's macros cannot run as they would on the display.
    fn notice_events(&mut self) {
        use MacroKind::{Bit, Matrix, Menu, Port, PowerOn, Touch};
        let stock = self.flattener.stock.clone();
        let mut notice = |limit| self.flattener.notice(limit);
        let has_keys = stock.calls().any(|call| call.number("down").is_some());
        if has_keys
            || [Touch, Menu, Port, Bit, Matrix]
                .map(Kind::Macro)
                .into_iter()
                .any(|kind| stock.has_any(kind))
        {
            notice(Limit::StoredMacros);
        }
        let is_kit = self.device.family == Family::Kit;
        if is_kit {
            notice(Limit::BareCodes);
        }
        let release = ObjectId::new(Kind::Macro(if is_kit { Touch } else { Matrix }), 0);
        if stock.resolve(release).is_some() {
            notice(Limit::UnreportedRelease(release));
        }
        // Most projects start alike whatever the cause, and then nothing is lost.
        let bytes = |kind| stock.bytes(ObjectId::system(kind)).ok();
        for kind in MacroKind::ALL.into_iter().filter(|kind| kind.is_system()) {
            if bytes(kind).is_some() && bytes(kind) != bytes(PowerOn) {
                notice(Limit::UnreportedEvent(kind));
            }
        }
    }
}
