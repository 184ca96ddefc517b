//! Delayed, automatic and process macros.

use std::collections::BTreeMap;
use std::time::Duration;

use kitc_device::args::{Delay, Process, TimedMacros};
use kitc_device::{Device, MacroKind, Repeat};

use crate::series::Series;

/// The shortest pause between timed macros, in place of none at all.
const TICK: Duration = Duration::from_millis(10);

/// Commands count time in tenths of a second.
pub fn tenths(count: u8) -> Duration {
    Duration::from_millis(100 * u64::from(count))
}

/// When something periodic is next due. Inferred: if it runs late it keeps its rhythm, but does
/// not make up for whole intervals that it has missed.
pub(crate) fn next_due(due: Duration, pause: Duration, now: Duration) -> Duration {
    if due + pause > now {
        due + pause
    } else {
        now + pause
    }
}

#[derive(Clone, Copy, Debug)]
struct Timer {
    series: Series,
    pause: Duration,
    /// `None` while it is stopped.
    due: Option<Duration>,
}

impl Timer {
    fn new(macros: TimedMacros, repeat: Repeat) -> Self {
        Self {
            series: Series::new(macros.first.into(), macros.last.into(), repeat),
            pause: tenths(macros.time).max(TICK),
            due: None,
        }
    }

    /// The macro to run, if one was due by `deadline`.
    fn fire(&mut self, deadline: Duration, now: Duration) -> Option<u8> {
        let due = self.due.filter(|due| *due <= deadline)?;
        let number = self.series.current as u8;
        self.due = self.series.step().then(|| next_due(due, self.pause, now));
        Some(number)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Timers {
    automatic: Option<Timer>,
    /// When an automatic macro last ran.
    automatic_ran: Option<Duration>,
    /// By number, which is their priority (documented).
    processes: BTreeMap<u8, Timer>,
    /// Holds processes and animations.
    pub(crate) paused: bool,
}

impl Timers {
    pub(crate) fn delay_macro(&mut self, Delay { number, time }: Delay, now: Duration) {
        let (first, last) = (number, number);
        let timer = Timer::new(TimedMacros { first, last, time }, Repeat::Once);
        let due = Some((now + tenths(time)).max(self.earliest(TICK, now)));
        self.automatic = Some(Timer { due, ..timer });
    }

    /// Inferred: the first macro runs at once, since the time is called a pause between them.
    pub(crate) fn start_automatic(&mut self, macros: TimedMacros, repeat: Repeat, now: Duration) {
        let timer = Timer::new(macros, repeat);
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

    /// The number of the automatic macro that runs next.
    pub fn next_automatic(&self) -> Option<u8> {
        let timer = self.automatic.filter(|timer| timer.due.is_some());
        timer.map(|timer| timer.series.current as u8)
    }

    /// Inferred: the first macro runs after one interval, since the time is called a delay; and a
    /// time of 0 stops the process, as is documented for changing it.
    pub(crate) fn define_process(&mut self, process: Process, now: Duration) {
        let repeat = match process.repeat {
            2 => Repeat::Cyclic,
            3 => Repeat::PingPong,
            _ => Repeat::Once,
        };
        let timer = Timer::new(process.macros, repeat);
        self.processes.insert(process.number, timer);
        self.set_process_time(process.number, process.macros.time, now);
    }

    pub(crate) fn set_process_time(&mut self, number: u8, time: u8, now: Duration) {
        if let Some(process) = self.processes.get_mut(&number) {
            process.pause = tenths(time);
            process.due = (time > 0).then_some(now + process.pause);
        }
    }

    pub fn next_due(&self) -> Option<Duration> {
        let processes = self.processes.values().filter(|_| !self.paused);
        let timers = processes.chain(&self.automatic);
        timers.filter_map(|timer| timer.due).min()
    }

    /// The macro of the highest priority among those that were due by `deadline`.
    pub(crate) fn fire(
        &mut self,
        device: &Device,
        deadline: Duration,
        now: Duration,
    ) -> Option<(MacroKind, u8)> {
        let mut processes = self.processes.values_mut().filter(|_| !self.paused);
        match processes.find_map(|process| process.fire(deadline, now)) {
            Some(number) if device.is_colour() => Some((MacroKind::Process, number)),
            Some(number) => Some((MacroKind::Normal, number)),
            None => {
                let number = self.automatic.as_mut()?.fire(deadline, now)?;
                self.automatic_ran = Some(now);
                Some((MacroKind::Normal, number))
            }
        }
    }
}
