//! Virtual time, and the macros that run by it.

use std::collections::BTreeMap;
use std::time::Duration;

use kitc_device::{MacroKind, Repeat, Series};

use super::args::Args;
use super::macros::MAX_WORK;
use super::{Machine, tenths};

/// The shortest pause between timed macros, in place of none at all.
const TICK: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug)]
struct Timer {
    series: Series,
    pause: Duration,
    /// `None` while it is stopped.
    due: Option<Duration>,
}

impl Timer {
    fn new(args: Args, repeat: Repeat) -> Self {
        Self {
            series: Series::new(args.number("first"), args.number("last"), repeat),
            pause: tenths(args.byte("time")).max(TICK),
            due: None,
        }
    }

    /// The macro to run, if its time has come.
    fn fire(&mut self, now: Duration) -> Option<u8> {
        self.due.filter(|due| *due <= now)?;
        let number = self.series.current as u8;
        self.due = self.series.step().then_some(now + self.pause);
        Some(number)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Timers {
    automatic: Option<Timer>,
    /// When an automatic macro last ran.
    automatic_ran: Option<Duration>,
    /// By number, which is their priority.
    processes: BTreeMap<u8, Timer>,
    /// Holds processes and animations.
    pub paused: bool,
}

impl Timers {
    pub fn delay_macro(&mut self, args: Args, now: Duration) {
        let (number, pause) = (args.number("macro"), tenths(args.byte("time")));
        self.automatic = Some(Timer {
            series: Series::new(number, number, Repeat::Once),
            pause,
            due: Some((now + pause).max(self.earliest(TICK, now))),
        });
    }

    /// Inferred: the first macro runs at once, since the time is called a pause between them.
    pub fn start_automatic(&mut self, args: Args, repeat: Repeat, now: Duration) {
        let timer = Timer::new(args, repeat);
        let due = Some(self.earliest(timer.pause, now));
        self.automatic = Some(Timer { due, ..timer });
    }

    /// Keeps an automatic macro that starts itself again from running without end at one instant.
    fn earliest(&self, pause: Duration, now: Duration) -> Duration {
        if self.automatic_ran == Some(now) {
            now + pause
        } else {
            now
        }
    }

    pub fn stop_automatic(&mut self) {
        (self.automatic, self.automatic_ran) = (None, None);
    }

    /// Inferred: the first macro runs after one interval, since the time is called a delay; and a
    /// time of 0 stops the process, as is documented for changing it.
    pub fn define_process(&mut self, args: Args, now: Duration) {
        let repeat = match args.byte("repeat") {
            2 => Repeat::Cyclic,
            3 => Repeat::PingPong,
            _ => Repeat::Once,
        };
        self.processes
            .insert(args.byte("process"), Timer::new(args, repeat));
        self.set_process_time(args, now);
    }

    pub fn set_process_time(&mut self, args: Args, now: Duration) {
        if let Some(process) = self.processes.get_mut(&args.byte("process")) {
            process.pause = tenths(args.byte("time"));
            process.due = args.flag("time").then_some(now + process.pause);
        }
    }

    fn next_due(&self) -> Option<Duration> {
        let processes = self.processes.values().filter(|_| !self.paused);
        processes
            .chain(&self.automatic)
            .filter_map(|timer| timer.due)
            .min()
    }
}

impl Machine {
    /// The most time that one call of [`Machine::advance`] lets pass.
    pub const MAX_ADVANCE: Duration = Duration::from_secs(24 * 60 * 60);

    /// Virtual time since power-on or reset.
    pub fn now(&self) -> Duration {
        self.now
    }

    /// Lets time pass. Inferred: during a wait, timed macros and animations wait too.
    pub fn advance(&mut self, time: Duration) {
        let end = self.now + time.min(Self::MAX_ADVANCE);
        while self.now < end {
            let animation = self.players.next_due().filter(|_| self.runs_background());
            let due = self.next_macro_due().into_iter().chain(animation);
            let next = due.fold(end, Duration::min).max(self.now);
            self.macros.let_pass(next - self.now);
            self.now = next;
            self.run();
        }
    }

    /// Lets time pass until the macro that is running has ended, and all input has been dealt with.
    /// Timed macros that start afterwards are not waited for: they may never end.
    pub fn finish(&mut self) {
        let (end, timed_runs) = (self.now + Self::MAX_ADVANCE, self.macros.timed_runs);
        let most_work = self.macros.past_work + 10 * MAX_WORK;
        while self.is_busy() && self.macros.timed_runs == timed_runs {
            if self.now < end && self.macros.past_work < most_work {
                self.advance(self.macros.wait_until - self.now);
            } else {
                self.give_up();
                self.run();
            }
        }
    }

    /// When a macro next runs or goes on without any input.
    pub(crate) fn next_macro_due(&self) -> Option<Duration> {
        if self.is_waiting() {
            Some(self.macros.wait_until)
        } else {
            self.timers.next_due().filter(|_| !self.system.is_asleep())
        }
    }

    pub(crate) fn pending_automatic_macro(&self) -> Option<i32> {
        let timer = self.timers.automatic.filter(|timer| timer.due.is_some());
        timer.map(|timer| timer.series.current)
    }

    fn runs_background(&self) -> bool {
        !self.timers.paused && !self.is_waiting() && !self.system.is_asleep()
    }

    /// Starts one timed thing that is due, and says whether there was one.
    pub(super) fn fire_timer(&mut self) -> bool {
        let (now, background) = (self.now, self.runs_background());
        if background && self.play_due_animation() {
            return true;
        }
        let timers = &mut self.timers;
        let mut processes = timers.processes.values_mut().filter(|_| background);
        let (kind, number) = if let Some(number) = processes.find_map(|process| process.fire(now)) {
            let kind = if self.device.is_colour() {
                MacroKind::Process
            } else {
                MacroKind::Normal
            };
            (kind, number)
        } else if let Some(number) = timers.automatic.as_mut().and_then(|timer| timer.fire(now)) {
            timers.automatic_ran = Some(now);
            (MacroKind::Normal, number)
        } else {
            return false;
        };
        self.macros.timed_runs += 1;
        let outcome = self.call_macro(kind, number);
        self.note(outcome);
        true
    }
}
