//! Runs a project's macros on the host, for the events that a display reports.

mod questions;

use std::collections::VecDeque;
use std::time::Duration;

use kitc_device::MacroKind::{self, Analog, Bit, Matrix, Menu, Port, PowerOn, Touch};
use kitc_device::args::Point;
use kitc_device::{
    Action as A, Call, Contact, Family, Firmware, Gauge, Kind, ObjectId, Response, Role,
};
use kitc_engine::{Engine, Instruction, Store};
use kitc_link::Program;

use self::questions::{Questions, Reason};
use crate::flatten::{Flattener, Purpose, Sender};
use crate::{Limit, Notice};

/// A piece of output is about a packet, since after a fault on the line it is sent again whole.
const KIT_PIECE: usize = 64;
/// Macros that send nothing must still let the host have a turn.
const STEPS_AT_ONCE: usize = 10_000;
/// Events beyond these are dropped, as a display's buffer would drop them.
const MAX_EVENTS: usize = 10_000;
/// How often the inputs that a display does not report are read.
const POLL: Duration = Duration::from_millis(100);

/// Plays a project. The host calls [`Self::commands`] until that is empty and sends each piece,
/// hands over what the display has sent with [`Self::receive`], and starts again.
pub struct Player {
    flattener: Flattener,
    /// Nothing else happens until these have been answered.
    questions: Questions,
    events: VecDeque<Response>,
    inputs: Inputs,
}

/// The inputs that the player has to read itself.
#[derive(Default)]
struct Inputs {
    /// A display reports only the new levels, and a bit macro needs the old ones too.
    reads_levels: bool,
    /// The KIT reports no change of its digital inputs.
    polls_levels: bool,
    /// No display reports the events of analog macros.
    polls_voltages: bool,
    next_poll: Duration,
    /// The digital inputs as they were last seen.
    levels: Option<u8>,
    /// The first channel's voltage, until the second's has come.
    first_voltage: Option<u16>,
}

impl Player {
    /// `firmware` is the display's, if it is known.
    pub fn new(program: &Program, firmware: Option<Firmware>) -> Self {
        let mut flattener = Flattener::new(program, Purpose::Live, firmware);
        notice_events(program, &mut flattener.sender);
        let start = program.device.power_on_macro();
        if !flattener.sender.engine.start(start.kind, start.number) {
            flattener.sender.notice(Limit::NoStart(start));
        }
        let store = &flattener.sender.engine.store;
        let inputs = Inputs {
            reads_levels: has_any(store, Bit),
            polls_levels: program.device.family == Family::Kit && has_any(store, Port),
            polls_voltages: has_any(store, Analog),
            ..Inputs::default()
        };
        let mut player = Self {
            flattener,
            questions: Questions::default(),
            events: VecDeque::new(),
            inputs,
        };
        player.read_levels();
        player
    }

    /// The next few whole commands, or nothing if none is due. `now` is any steady clock.
    pub fn commands(&mut self, now: Duration) -> Vec<u8> {
        self.engine().now = now;
        let size = self
            .engine()
            .device
            .packet_size
            .map_or(KIT_PIECE, usize::from);
        let mut piece = Vec::new();
        for _ in 0..STEPS_AT_ONCE {
            let out = &mut self.flattener.sender.out;
            while out
                .front()
                .is_some_and(|next| piece.is_empty() || piece.len() + next.len() <= size)
            {
                piece.extend(out.pop_front().unwrap_or_default());
            }
            if !out.is_empty() || piece.len() >= size || !self.step() {
                break;
            }
        }
        piece
    }

    /// Takes what the display has sent, cut anywhere.
    pub fn receive(&mut self, bytes: &[u8]) {
        for (response, reason) in self.questions.receive(self.flattener.sender.device, bytes) {
            match reason {
                Some(reason) => self.take_answer(reason, response),
                None if self.events.len() < MAX_EVENTS => self.events.push_back(response),
                None => {}
            }
        }
    }

    /// What the display has sent that no macro answers, and what macros send to the host.
    pub fn take_responses(&mut self) -> Vec<Response> {
        std::mem::take(&mut self.flattener.sender.responses)
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.flattener.sender.notices.new)
    }

    fn engine(&mut self) -> &mut Engine {
        &mut self.flattener.sender.engine
    }

    fn ask(&mut self, action: A, reason: Reason) {
        self.questions
            .ask(&mut self.flattener.sender, action, reason);
    }

    /// Does one thing that is due, and says whether there was one.
    fn step(&mut self) -> bool {
        let sender = &mut self.flattener.sender;
        if sender.engine.calls.is_looping() && !self.events.is_empty() {
            sender.engine.calls.stop();
        }
        if self.questions.are_open(sender) || sender.engine.is_waiting() {
            return false;
        }
        if let Some(instruction) = sender.engine.next_instruction() {
            match instruction {
                Instruction::Call(call) => self.perform(&call),
                Instruction::Terminal(byte) => sender.print(&[byte]),
                Instruction::Invalid(problem) => sender.notice(problem.into()),
            }
        } else if let Some(event) = self.events.pop_front() {
            let unanswered = self.handle(event);
            self.flattener.sender.responses.extend(unanswered);
        } else if !self.poll_inputs() {
            let effect = self.engine().fire_timer();
            return effect.map(|effect| self.flattener.show(effect)).is_some();
        }
        true
    }

    /// Questions are asked apart, since their answers could be mistaken for events.
    fn perform(&mut self, call: &Call) {
        let Some(action) = call.action() else { return };
        let sender = &mut self.flattener.sender;
        match (action, sender.device.family) {
            (A::MenuRun(first), _) => self.ask(A::MenuSend, Reason::MenuChoice(first)),
            (A::Hardcopy(_), Family::Edip320) => sender.notice(Limit::UnknownHardcopy),
            // With its keys off, a KIT does not answer.
            (A::SendKey, _) if sender.engine.settings.touch_mode == 0 => {}
            // An eDIP's hardcopy is told by its header, and may take minutes.
            (A::MenuSend | A::ReadPort(_) | A::SendAnalog(_) | A::SendKey, _)
            | (A::Hardcopy(_), Family::Kit) => self.ask(action, Reason::Macro),
            _ => self.flattener.perform(call),
        }
        match action {
            A::PortScan(_) => {
                self.inputs.levels = None;
                self.read_levels();
            }
            A::InvertPort(_) | A::OutputCount(_) | A::OutputMask(_) | A::MatrixKeyboard(_) => {
                self.read_levels();
            }
            _ => {
                for bar in self.flattener.instruments.helpers_moved_by(call.op()) {
                    self.ask(A::SendGauge(Gauge::Bar, bar), Reason::Poll);
                }
            }
        }
    }

    /// Starts the macros for an event, and gives what is left of it for the user.
    fn handle(&mut self, mut event: Response) -> Option<Response> {
        let (sender, keys) = (&mut self.flattener.sender, &mut self.flattener.keys);
        let is_handled = match &mut event {
            Response::Touch(code) => {
                *code = keys.touched(sender, *code);
                let is_sent = sender.engine.handle_touch_code(*code);
                if sender.device.family == Family::Kit {
                    sender.engine.start_for_event(Touch, 0);
                }
                !is_sent
            }
            Response::Menu(code) => sender.engine.start_for_event(Menu, *code),
            Response::Port(new) => {
                let old = self.inputs.levels.replace(*new).unwrap_or(*new);
                sender.engine.handle_inputs(old, *new)
            }
            Response::Matrix(key) => {
                let is_started = sender.engine.start_for_event(Matrix, *key);
                sender.engine.start_for_event(Matrix, 0);
                is_started
            }
            &mut Response::Area(contact, place)
                if self.flattener.instruments.at(place).is_some() =>
            {
                return self.touch_instrument(contact, place);
            }
            Response::Switch { code, .. } | Response::RadioGroup { code, .. } => {
                *code = keys.project_code(*code);
                false
            }
            _ => false,
        };
        (!is_handled).then_some(event)
    }

    /// An instrument that takes touches lies under a free touch area.
    fn touch_instrument(&mut self, contact: Contact, place: Point) -> Option<Response> {
        // Drawing a dial is slow, and the finger may have moved on meanwhile.
        if let (Contact::Drag, Some(Response::Area(Contact::Drag, _))) =
            (contact, self.events.front())
        {
            return None;
        }
        let sender = &mut self.flattener.sender;
        let (value, is_new) = self.flattener.instruments.touch(sender, place)?;
        let (is_new, is_up) = (is_new || contact == Contact::Down, contact == Contact::Up);
        let is_reported = sender.engine.settings.reports_gauge(is_new, is_up);
        is_reported.then_some(Response::Gauge(Gauge::Instrument, value))
    }

    fn take_answer(&mut self, reason: Reason, answer: Response) {
        let (sender, inputs) = (&mut self.flattener.sender, &mut self.inputs);
        let engine = &mut sender.engine;
        match (reason, answer) {
            (Reason::Macro, answer) => sender.responses.push(answer),
            (Reason::MenuChoice(first), Response::Menu(item @ 1..)) => {
                let called = engine.call(Kind::Macro(Menu), first.wrapping_add(item - 1));
                sender.note(called);
            }
            (_, Response::Input(new)) => match inputs.levels.replace(new.value) {
                old if !inputs.polls_levels || old == Some(new.value) => {}
                Some(old) => _ = engine.handle_inputs(old, new.value),
                // The KIT runs the port macro for its inputs as soon as it starts to watch them.
                None => _ = engine.start(Kind::Macro(Port), new.value),
            },
            (_, Response::Voltage(1, millivolts)) => inputs.first_voltage = Some(millivolts),
            (_, Response::Voltage(_, second)) => {
                if let Some(first) = inputs.first_voltage.take() {
                    engine.handle_voltages([first, second].map(i32::from));
                }
            }
            (_, Response::Gauge(_, bar)) => self.flattener.instruments.follow_helper(sender, bar),
            _ => {}
        }
    }

    fn read_levels(&mut self) {
        if self.inputs.reads_levels {
            self.ask(A::ReadPort(0), Reason::Poll);
        }
    }

    /// Asks for the inputs that the display does not report, and says whether it was time to.
    fn poll_inputs(&mut self) -> bool {
        let Engine { now, settings, .. } = &self.flattener.sender.engine;
        let levels = self.inputs.polls_levels && settings.scans_port;
        let voltages = self.inputs.polls_voltages && settings.scans_analog;
        if *now < self.inputs.next_poll || !(levels || voltages) {
            return false;
        }
        self.inputs.next_poll = *now + POLL;
        if levels {
            self.ask(A::ReadPort(0), Reason::Poll);
        }
        for channel in [1, 2].into_iter().filter(|_| voltages) {
            self.ask(A::SendAnalog(channel), Reason::Poll);
        }
        true
    }
}

fn has_any(store: &Store, kind: MacroKind) -> bool {
    store.ids().any(|id| id.kind == Kind::Macro(kind))
}

/// Says which of the project's macros cannot run as they would on the display.
fn notice_events(program: &Program, sender: &mut Sender) {
    let store = sender.engine.store.clone();
    let has_keys = store
        .calls()
        .flat_map(Call::args)
        .any(|(param, _)| param.role == Role::TouchCode);
    let kinds = [Touch, Menu, Port, Bit, Matrix];
    if has_keys || kinds.into_iter().any(|kind| has_any(&store, kind)) {
        sender.notice(Limit::StoredMacros);
    }
    let is_kit = program.device.family == Family::Kit;
    if is_kit {
        sender.notice(Limit::BareCodes);
    }
    let release = ObjectId::new(Kind::Macro(if is_kit { Touch } else { Matrix }), 0);
    if store.resolve(release).is_some() {
        sender.notice(Limit::UnreportedRelease(release));
    }
    // Most projects start alike whatever the cause, and then nothing is lost.
    let bytes = |kind| Some(&program.get(ObjectId::system(kind))?.bytes);
    for kind in MacroKind::ALL.into_iter().filter(|kind| kind.is_system()) {
        if bytes(kind).is_some() && bytes(kind) != bytes(PowerOn) {
            sender.notice(Limit::UnreportedEvent(kind));
        }
    }
}
