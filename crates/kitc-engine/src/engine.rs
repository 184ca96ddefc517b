//! The state that macros run in, and the commands and events that change it.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use kitc_device::{
    Action as A, Call, Device, Family, Kind, MacroKind, ObjectId, Page, Role, Value,
};

use crate::analog::AnalogWatch;
use crate::animations::{Animation, animation_player};
use crate::{
    CallStack, Instruction, MAX_TEXT, Outcome, Problem, Rect, Settings, Sprite, Store, Timers,
    channel_index, expand_strings, tenths,
};

/// The KIT's `#TA` mode that runs touch macros but sends no codes.
const KEEPS_CODES: u8 = 2;

/// What is left for the engine's user to do after a command or a timer.
#[derive(Clone, Debug)]
pub enum Effect<'a> {
    Done,
    /// The engine has noted this in its [`Settings`].
    Setting(A<'a>),
    /// A frame of an animation is to be drawn.
    Show(Sprite),
    /// The area of an animation is to be cleared.
    Erase(Rect),
    /// The command is not the engine's to carry out.
    Other(A<'a>),
}

/// A display's macros from one start on. A clone shares the stored objects.
///
/// Its user repeats three steps, in this order of precedence and unless the engine is waiting:
/// carry out [`Self::next_instruction`], or handle an input, or [`Self::fire_timer`].
#[derive(Clone, Debug)]
pub struct Engine {
    pub device: &'static Device,
    pub store: Arc<Store>,
    /// The user sets this from a steady clock, which may be virtual.
    pub now: Duration,
    pub settings: Settings,
    pub calls: CallStack,
    pub timers: Timers,
    animations: BTreeMap<u8, Animation>,
    /// The timers that were due by this time all run before any runs again.
    round: Duration,
    /// The macros that events have started. They run when the present macro has ended.
    started: VecDeque<ObjectId>,
    /// Where an event has been given another macro than that of its own number.
    assigned: HashMap<(MacroKind, u8), u8>,
    analog: AnalogWatch,
}

impl Engine {
    /// Has the settings of power-on, and runs no macro yet.
    pub fn new(store: Arc<Store>) -> Self {
        Self {
            device: store.device,
            now: Duration::ZERO,
            settings: Settings::new(store.device),
            calls: CallStack::default(),
            timers: Timers::default(),
            animations: BTreeMap::new(),
            round: Duration::ZERO,
            started: VecDeque::new(),
            assigned: HashMap::new(),
            analog: AnalogWatch::default(),
            store,
        }
    }

    /// The object that a command means by this number, on the page that is selected.
    pub fn id(&self, kind: Kind, number: u8) -> ObjectId {
        let id = ObjectId::new(kind, number);
        match self.device.pages_of(kind) {
            1 => id,
            _ => id.on(self.calls.routing.page),
        }
    }

    pub fn holds(&self, kind: Kind, number: u8) -> bool {
        self.store.resolve(self.id(kind, number)).is_some()
    }

    /// Inferred: during `#X`, input, timed macros and animations wait too.
    pub fn is_waiting(&self) -> bool {
        self.calls.wait_until > self.now
    }

    /// Whether input has to wait. It does not wait for an endless loop, which it stops instead.
    pub fn is_busy(&self) -> bool {
        self.is_waiting() && !self.calls.is_looping()
    }

    /// Of the running macro, or else of the next that an event has started.
    pub fn next_instruction(&mut self) -> Option<Instruction> {
        loop {
            if let Some(instruction) = self.calls.next() {
                return Some(instruction);
            }
            if let Err(problem) = self.calls.enter(&self.store, self.started.pop_front()?) {
                return Some(Instruction::Invalid(problem));
            }
        }
    }

    /// Calls a macro from the one that is running, or as the host does if none is.
    pub fn call(&mut self, kind: Kind, number: u8) -> Outcome {
        self.calls.enter(&self.store, self.id(kind, number))
    }

    /// Ends the running macro, those that events have started, automatic macros and processes.
    pub fn stop_macros(&mut self) {
        self.calls.stop();
        self.started.clear();
        self.timers = Timers::default();
    }

    pub fn execute<'a>(&mut self, call: &'a Call) -> Outcome<Effect<'a>> {
        let misfit = || Problem::bad_value(call, "a value does not fit its parameter");
        let action = call.action().ok_or_else(misfit)?;
        let (now, routing) = (self.now, &mut self.calls.routing);
        let mut assign = |kind, event, number| _ = self.assigned.insert((kind, event), number);
        match action {
            A::RunMacro(kind, number) => self.call(Kind::Macro(kind), number)?,
            A::DisableMacros(macros) => routing.set_enabled(macros, false),
            A::EnableMacros(macros) => routing.set_enabled(macros, true),
            A::SelectPage(page) => routing.page = Page::new(page).unwrap_or(routing.page),
            A::SavePage => routing.saved_page = routing.page,
            A::RestorePage => routing.page = routing.saved_page,
            A::Wait(0) => {}
            A::Wait(time) => self.calls.wait_until = now + tenths(time),

            A::DelayedMacro(delay) => self.timers.delay_macro(delay, now),
            A::AutoMacros(repeat, macros) => self.timers.start_automatic(macros, repeat, now),
            A::DefineProcess(process) => self.timers.define_process(process, now),
            A::ProcessTime(new) => self.timers.set_process_time(new.process, new.time, now),
            A::RunProcesses(on) => self.timers.paused = !on,

            A::AssignBitMacro(to) => assign(MacroKind::Bit, edge(to.input, to.rising), to.number),
            A::AssignMatrixMacro(to) => assign(MacroKind::Matrix, to.key, to.number),
            A::AssignAnalogMacro(to) => assign(MacroKind::Analog, to.event, to.number),
            A::AnalogLimits(channel, limits) => {
                self.analog.limits[channel_index(channel)] = limits;
                return Ok(Effect::Setting(action));
            }

            A::AnimationStill(at, still) => {
                let images = self
                    .store
                    .images(self.id(Kind::Animation, still.animation))?;
                let index = images.index_of(still.frame, call)? as usize;
                return Ok(Effect::Show(images.sprite(
                    index,
                    at,
                    self.settings.animation,
                )));
            }
            A::DefineAnimation(args) => {
                let images = self
                    .store
                    .images(self.id(Kind::Animation, args.animation))?;
                let animation = Animation::new(args, images, self.settings.animation, now);
                let first = animation.sprite();
                self.animations.insert(args.player, animation);
                return Ok(Effect::Show(first));
            }
            A::DeleteAnimation(player) => {
                let deleted = self.animations.remove(&player);
                return Ok(deleted.map_or(Effect::Done, |it| Effect::Erase(it.sprite().rect())));
            }

            _ if self.settings.apply(action) => {
                self.analog.last.take_if(|_| !self.settings.scans_analog);
                return Ok(Effect::Setting(action));
            }
            _ => {
                let Some(player) = animation_player(action) else {
                    return Ok(Effect::Other(action));
                };
                let undefined = || Problem::undefined("animation process", player);
                let animation = self.animations.get_mut(&player).ok_or_else(undefined)?;
                return animation.control(call, now);
            }
        }
        Ok(Effect::Done)
    }

    /// The command with its text as the display shows it, or `None` if it has no text. Stored
    /// strings are put in, and CR or LF ends a graphic text on all but the KIT (documented).
    pub fn expand_text(&self, call: &Call, mut report: impl FnMut(Problem)) -> Option<Call> {
        let role = call.command.params.last()?.role;
        let code = match role {
            Role::Text | Role::Label | Role::MenuLabel | Role::MenuItems | Role::TerminalText => {
                self.settings.string_code
            }
            Role::Format => 0,
            _ => return None,
        };
        let mut text = expand_strings(call.data()?, code, |number| {
            let string = self.store.string(self.id(Kind::String, number));
            string.map_err(&mut report).ok()
        });
        if text.len() > MAX_TEXT {
            report(Problem::LongText);
            text.truncate(MAX_TEXT);
        }
        if role != Role::TerminalText && self.device.family != Family::Kit {
            let line = text
                .iter()
                .take_while(|code| !matches!(code, b'\r' | b'\n'));
            text.truncate(line.count());
        }
        let mut call = call.clone();
        call.push(Value::Bytes(text));
        Some(call)
    }

    pub fn next_frame_due(&self) -> Option<Duration> {
        let playing = self.animations.values().filter(|_| !self.timers.paused);
        playing.filter_map(|animation| animation.due).min()
    }

    /// Moves one animation on, or starts one timed macro, if any is due.
    ///
    /// Processes run in the order of their numbers (documented). Inferred: animations come before
    /// them and automatic macros after them, and none runs twice while another is overdue.
    pub fn fire_timer(&mut self) -> Option<Outcome<Effect<'static>>> {
        for deadline in [self.round, self.now] {
            self.round = deadline;
            let mut playing = self.animations.values_mut().filter(|_| !self.timers.paused);
            if let Some(frame) = playing.find_map(|animation| animation.play(deadline, self.now)) {
                return Some(Ok(Effect::Show(frame)));
            }
            if let Some((kind, number)) = self.timers.fire(self.device, deadline, self.now) {
                return Some(self.call(Kind::Macro(kind), number).map(|()| Effect::Done));
            }
        }
        None
    }

    /// Starts a macro once the present one has ended, and says whether it is stored. Inferred: a
    /// disabled macro counts as stored.
    pub fn start(&mut self, kind: Kind, number: u8) -> bool {
        let is_stored = self.holds(kind, number);
        if is_stored {
            self.started.push_back(self.id(kind, number));
        }
        is_stored
    }

    /// Starts the macro for an event, and says whether there is one. All but analog macros end
    /// automatic macros.
    pub fn start_for_event(&mut self, kind: MacroKind, event: u8) -> bool {
        let number = *self.assigned.get(&(kind, event)).unwrap_or(&event);
        let is_started = self.start(Kind::Macro(kind), number);
        if is_started && kind != MacroKind::Analog {
            self.timers.stop_automatic();
        }
        is_started
    }

    /// Starts the touch macro of a key's code, and says whether the host gets the code instead.
    pub fn handle_touch_code(&mut self, code: u8) -> bool {
        // The eDIP240's datasheet has any use of the panel stop automatic macros.
        if self.device.family == Family::Edip240 {
            self.timers.stop_automatic();
        }
        let is_handled = code == 0 || self.start_for_event(MacroKind::Touch, code);
        !is_handled && self.settings.touch_mode != KEEPS_CODES
    }

    /// Starts the bit macros for a change of the digital inputs and then the port macro, and says
    /// whether there was any.
    pub fn handle_inputs(&mut self, old: u8, new: u8) -> bool {
        let mut is_handled = false;
        for bit in (0..8).filter(|bit| (old ^ new) >> bit & 1 == 1) {
            is_handled |= self.start_for_event(MacroKind::Bit, edge(1 + bit, new >> bit & 1 == 1));
        }
        self.start_for_event(MacroKind::Port, new) || is_handled
    }

    /// Whether `#VA` has turned the scan on, and there has been no reading since.
    pub fn awaits_voltages(&self) -> bool {
        self.settings.scans_analog && self.analog.last.is_none()
    }

    /// Starts the analog macros for new readings of the two inputs.
    pub fn handle_voltages(&mut self, millivolts: [i32; 2]) {
        if self.settings.scans_analog {
            for event in self.analog.scan(millivolts) {
                self.start_for_event(MacroKind::Analog, event);
            }
        }
    }
}

/// Bit macros 1 to 8 are for falling edges, and 9 to 16 for rising ones.
fn edge(input: u8, is_rising: bool) -> u8 {
    input.saturating_add(if is_rising { 8 } else { 0 })
}
