//! Running macros, and the order in which work is done.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use kitc_device::{Device, Kind, MacroKind, ObjectId, Page};

use super::Machine;
use super::args::Args;
use super::touch::Contact;
use crate::report::{Outcome, Problem};
use crate::store::Step;

/// Work is counted in pixels. A command costs this much besides those that it draws.
const COMMAND_WORK: u64 = 200;
/// How far drawing may get ahead of time before it is stopped: 130 screens of the largest display.
pub const MAX_WORK: u64 = 50_000_000;
/// How much of that each virtual millisecond makes up for: several times what a display manages.
const WORK_PER_MILLISECOND: u64 = 20_000;

/// Something to do once the display is free.
#[derive(Clone, Debug)]
pub enum Job {
    Host(Step),
    HostMacro(MacroKind, u8),
    Page(Page),
    Touch(Contact),
    /// The pins as they were, and as they are.
    Inputs(u8, u8),
    FirstPortScan,
    MatrixKey(Option<u8>),
    AnalogInput,
    /// The first look at the analogue inputs, which a command has asked for.
    AnalogScan,
    /// A macro that an event has set off.
    Event(ObjectId),
}

impl Job {
    fn is_from_outside(&self) -> bool {
        !matches!(
            self,
            Self::Event(_) | Self::AnalogScan | Self::FirstPortScan
        )
    }
}

/// All that decides which macro a call reaches.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Routing {
    page: Page,
    saved_page: Page,
    /// For the kinds that have any, a bit for each disabled number.
    disabled: BTreeMap<MacroKind, [u8; 32]>,
}

#[derive(Clone, Debug)]
struct Level {
    id: ObjectId,
    steps: Arc<[Step]>,
    next: usize,
    entered: Duration,
    routing: Routing,
}

#[derive(Clone, Debug, Default)]
pub struct Macros {
    pub queue: VecDeque<Job>,
    pub wait_until: Duration,
    pub routing: Routing,
    /// How many macros timers have started.
    pub timed_runs: u64,
    /// The work that time has made up for.
    pub past_work: u64,
    stack: Vec<Level>,
    /// The stack holds an endless loop, which its waits keep from hanging the simulator.
    looping: bool,
    work: u64,
}

impl Macros {
    pub fn running(&self) -> Option<ObjectId> {
        self.stack.last().map(|level| level.id)
    }

    pub fn select_page(&mut self, number: u8) {
        self.routing.page = Page::new(number).unwrap_or(self.routing.page);
    }

    pub fn save_page(&mut self) {
        self.routing.saved_page = self.routing.page;
    }

    pub fn restore_page(&mut self) {
        self.routing.page = self.routing.saved_page;
    }

    pub fn set_enabled(&mut self, args: Args, enabled: bool) {
        use MacroKind::{Analog, Bit, Matrix, Menu, Normal, Port, Process, Touch};
        let kinds = b"NTMPBXCV"
            .iter()
            .zip([Normal, Touch, Menu, Port, Bit, Matrix, Process, Analog]);
        let wanted = args.byte("kind").to_ascii_uppercase();
        for (_, kind) in kinds.filter(|(letter, _)| wanted == b'A' || wanted == **letter) {
            let bits = self.routing.disabled.entry(kind).or_default();
            for number in args.byte("from")..=args.byte("to") {
                let (byte, bit) = (&mut bits[usize::from(number / 8)], 1 << (number % 8));
                *byte = if enabled { *byte & !bit } else { *byte | bit };
            }
        }
        self.routing.disabled.retain(|_, bits| *bits != [0; 32]);
    }

    fn is_disabled(&self, id: ObjectId) -> bool {
        let Kind::Macro(kind) = id.kind else {
            return false;
        };
        let bits = self.routing.disabled.get(&kind);
        bits.is_some_and(|bits| bits[usize::from(id.number / 8)] >> (id.number % 8) & 1 == 1)
    }

    pub fn let_pass(&mut self, time: Duration) {
        let done = self
            .work
            .min(time.as_millis() as u64 * WORK_PER_MILLISECOND);
        self.work -= done;
        self.past_work += done;
    }

    fn stop(&mut self) {
        self.stack.clear();
        self.looping = false;
        self.wait_until = Duration::ZERO;
    }
}

impl Machine {
    pub fn page(&self) -> Page {
        self.macros.routing.page
    }

    pub(crate) fn routing(&self) -> &Routing {
        &self.macros.routing
    }

    /// Ends the running macro, automatic macros and processes, and drops the input that is queued.
    pub fn stop_macros(&mut self) {
        self.macros.stop();
        self.macros.queue.clear();
        self.timers = Default::default();
    }

    /// Whether a wait holds the display up, so that input has to queue. A macro that has been
    /// reported as endless does not count: any input stops it.
    pub fn is_busy(&self) -> bool {
        self.is_waiting() && !self.macros.looping
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.macros.wait_until > self.now
    }

    /// Takes input from outside.
    pub(super) fn submit(&mut self, jobs: impl IntoIterator<Item = Job>) {
        for job in jobs {
            if self.macros.looping {
                self.macros.stop();
            }
            if self.is_awake_for(&job) {
                self.macros.queue.push_back(job);
            }
        }
        self.run();
    }

    /// Does all that is due, until a wait or until nothing is left.
    pub(super) fn run(&mut self) {
        while !self.is_waiting() && !self.system.is_asleep() {
            if let Some(level) = self.macros.stack.last_mut() {
                let (steps, next) = (Arc::clone(&level.steps), level.next);
                level.next += 1;
                match steps.get(next) {
                    Some(step) => self.take_step(step),
                    None => _ = self.macros.stack.pop(),
                }
            } else if let Some(job) = self.macros.queue.pop_front() {
                self.start_job(job);
            } else if !self.fire_timer() {
                break;
            }
            self.lasting.changes += 1;
            self.count_work();
        }
    }

    pub(super) fn is_overloaded(&mut self) -> bool {
        self.macros.work += self.canvas.take_work() + self.terminal.take_work();
        self.macros.work > MAX_WORK
    }

    fn count_work(&mut self) {
        self.macros.work += COMMAND_WORK;
        if self.is_overloaded() {
            self.give_up();
        }
    }

    /// Stops all macros, and keeps the input that has queued up behind them.
    pub(super) fn give_up(&mut self) {
        self.report(Problem::Overload);
        self.macros.stop();
        self.macros.queue.retain(Job::is_from_outside);
        self.macros.work = 0;
        self.timers = Default::default();
    }

    fn take_step(&mut self, step: &Step) {
        match step {
            Step::Call(call) => self.perform(call),
            Step::Terminal(byte) => self.print(&[*byte]),
            Step::Report(problem) => self.report(problem.clone()),
        }
    }

    fn start_job(&mut self, job: Job) {
        if matches!(job, Job::Host(_) | Job::HostMacro(..)) {
            self.timers.stop_automatic();
            self.saver.note_host(self.now);
        }
        // What comes from outside is finite, however much of it there is.
        if job.is_from_outside() {
            self.macros.work = 0;
        }
        let mut outcome = Ok(());
        match job {
            Job::Host(step) => self.take_step(&step),
            Job::HostMacro(kind, number) => outcome = self.call_macro(kind, number),
            Job::Event(id) => outcome = self.enter(id),
            Job::Page(page) => self.macros.routing.page = page,
            Job::Touch(contact) => outcome = self.handle_touch(contact),
            Job::Inputs(old, new) => self.handle_inputs(old, new),
            Job::FirstPortScan => self.run_kit_port_macro(),
            Job::MatrixKey(key) => outcome = self.handle_matrix_key(key),
            Job::AnalogInput | Job::AnalogScan => self.scan_analog(),
        }
        self.note(outcome);
    }

    /// Sets off the macro for an event, and says whether there is one. It runs when the present
    /// macro has ended, ahead of later input. Inferred: a disabled macro still counts as there.
    pub(super) fn start_if_stored(&mut self, kind: Kind, number: u8) -> bool {
        let stored = self.holds(kind, number);
        if stored {
            let (id, queue) = (self.id(kind, number), &mut self.macros.queue);
            let events = queue
                .iter()
                .take_while(|job| matches!(job, Job::Event(_)))
                .count();
            queue.insert(events, Job::Event(id));
            self.macros.work += events as u64;
        }
        stored
    }

    /// As [`Self::start_if_stored`], for the user's doing, which ends automatic macros.
    pub(super) fn start_for_user(&mut self, kind: MacroKind, number: u8) -> bool {
        let started = self.start_if_stored(Kind::Macro(kind), number);
        if started {
            self.timers.stop_automatic();
        }
        started
    }

    pub(super) fn call_macro(&mut self, kind: MacroKind, number: u8) -> Outcome {
        self.enter(self.id(Kind::Macro(kind), number))
    }

    fn enter(&mut self, wanted: ObjectId) -> Outcome {
        if self.macros.is_disabled(wanted) {
            return Ok(());
        }
        let steps = self.store.steps(wanted)?;
        let id = self.store.resolve(wanted).unwrap_or(wanted);
        let routing = self.macros.routing.clone();
        // Macros have no conditions: a call that comes round with the same routing always will.
        let stack = &self.macros.stack;
        if let Some(start) = stack
            .iter()
            .position(|level| level.id == id && level.routing == routing)
        {
            let takes_time = stack[start].entered < self.now;
            self.report(Problem::EndlessMacro(id));
            if !takes_time || self.macros.queue.iter().any(Job::is_from_outside) {
                self.macros.stop();
                return Ok(());
            }
            self.macros.stack.truncate(start);
            self.macros.looping = true;
        }
        if self.macros.stack.len() >= Device::CALL_DEPTH {
            return Err(Problem::NestingTooDeep(id));
        }
        self.macros.stack.push(Level {
            id,
            steps,
            next: 0,
            entered: self.now,
            routing,
        });
        Ok(())
    }
}
