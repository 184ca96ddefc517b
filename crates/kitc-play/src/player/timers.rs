//! Delayed, automatic and process macros, on the host's clock.

use std::collections::BTreeMap;
use std::time::Duration;

use kitc_device::{Call, Device, Kind, MacroKind, Op, Repeat, Series};

use super::Player;
use crate::clock::next_beat;
use crate::command::Values;

/// The shortest pause between timed macros, in place of none at all.
const TICK: Duration = Duration::from_millis(10);

struct Timer {
    kind: MacroKind,
    series: Series,
    pause: Duration,
    /// `None` while it is stopped.
    due: Option<Duration>,
}

#[derive(Default)]
pub struct Timers {
    automatic: Option<Timer>,
    /// By number, which is their priority.
    processes: BTreeMap<u8, Timer>,
    /// Holds processes and animations.
    is_paused: bool,
}

impl Timers {
    /// Inferred: the first automatic macro runs at once, the first of a process after one interval.
    pub fn set(&mut self, device: &Device, call: &Call, now: Duration) {
        let timer = |kind, [first, last]: [&str; 2], repeat, due| Timer {
            kind,
            series: Series::new(call.get(first), call.get(last), repeat),
            pause: call.time().max(TICK),
            due,
        };
        let after_interval = || call.flag("time").then(|| now + call.time());
        match call.op() {
            Op::DelayedMacro => {
                let due = Some(now + call.time().max(TICK));
                self.automatic = Some(timer(MacroKind::Normal, ["macro"; 2], Repeat::Once, due));
            }
            Op::AutoMacros(repeat) => {
                self.automatic = Some(timer(
                    MacroKind::Normal,
                    ["first", "last"],
                    repeat,
                    Some(now),
                ));
            }
            Op::DefineProcess => {
                let kind = if device.is_colour() {
                    MacroKind::Process
                } else {
                    MacroKind::Normal
                };
                let repeat = match call.get("repeat") {
                    2 => Repeat::Cyclic,
                    3 => Repeat::PingPong,
                    _ => Repeat::Once,
                };
                let process = timer(kind, ["first", "last"], repeat, after_interval());
                self.processes.insert(call.get_byte("process"), process);
            }
            Op::ProcessTime => {
                if let Some(process) = self.processes.get_mut(&call.get_byte("process")) {
                    (process.pause, process.due) = (call.time(), after_interval());
                }
            }
            _ => self.is_paused = !call.flag("on"),
        }
    }

    pub fn stop_automatic(&mut self) {
        self.automatic = None;
    }
}

impl Player {
    /// Starts what has been due the longest, so that nothing starves on a slow line. Says whether
    /// anything was due.
    pub(super) fn fire_timer(&mut self, now: Duration) -> bool {
        let Timers {
            automatic,
            processes,
            is_paused,
        } = &mut self.timers;
        let timers = processes
            .values_mut()
            .filter(|_| !*is_paused)
            .chain(automatic);
        let due = timers.filter_map(|timer| Some((timer.due.filter(|due| *due <= now)?, timer)));
        let first = due.min_by_key(|(due, _)| *due);
        let frame = self
            .flattener
            .next_frame_due()
            .filter(|due| !*is_paused && *due <= now);
        match (first, frame) {
            (None, None) => return false,
            (Some((due, timer)), frame) if frame.is_none_or(|frame| due < frame) => {
                let number = timer.series.current as u8;
                timer.due = timer
                    .series
                    .step()
                    .then(|| next_beat(due, timer.pause, now));
                self.flattener.enter(Kind::Macro(timer.kind), number);
            }
            _ => self.flattener.play_frame(),
        }
        true
    }
}
