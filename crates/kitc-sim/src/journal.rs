//! The stimuli since power-on, kept so that they can be given again to a new build.

use std::time::Duration;

use kitc_engine::{Instruction, Point};

use crate::{Event, Machine, Stimulus, TimedEvent, TouchArea, TouchKind, Wiring};

/// Longer than any timer of a macro, and short enough that a lunch break costs no time.
const MAX_PAUSE: Duration = Duration::from_secs(60);
/// Of the texts and pictures in the host's commands.
const MAX_DATA: usize = 16 << 20;
/// In pixels drawn. Past the first, pauses are left out; past the second, the replay ends.
const WORK_FOR_PAUSES: u64 = 50_000_000;
const MAX_WORK: u64 = 200_000_000;

#[derive(Clone, Debug)]
pub struct Journal {
    /// As it was at power-on.
    wiring: Wiring,
    /// Each with the pause before it.
    entries: Vec<(Duration, Stimulus)>,
    data: usize,
    is_overfull: bool,
    /// The time that had passed since the last entry when the machine's clock showed `counted_to`.
    pause: Duration,
    counted_to: Duration,
}

/// How far a replay has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replay {
    Whole,
    /// The stimuli drew so much that the later ones were left out.
    Partial,
    /// There were more stimuli than a journal holds, so the display has only been switched on.
    Overfull,
}

impl Journal {
    pub const MAX_ENTRIES: usize = 50_000;

    pub fn new(wiring: Wiring) -> Self {
        Self {
            wiring,
            entries: Vec::new(),
            data: 0,
            is_overfull: false,
            pause: Duration::ZERO,
            counted_to: Duration::ZERO,
        }
    }

    /// The time since the last stimulus, when the machine's clock shows `now`. It is in whole
    /// milliseconds, as a scenario's waits are, so that both replay alike.
    fn pause_until(&self, now: Duration) -> Duration {
        let passed = now.as_millis().saturating_sub(self.counted_to.as_millis());
        (self.pause + Duration::from_millis(passed as u64)).min(MAX_PAUSE)
    }

    pub fn note(&mut self, (time, event): &TimedEvent) {
        match event {
            Event::PowerOn(wiring) => *self = Self::new(*wiring),
            Event::Stimulus(stimulus) if !self.is_overfull => self.add(*time, stimulus),
            _ => {}
        }
    }

    fn add(&mut self, time: Duration, stimulus: &Stimulus) {
        self.entries
            .push((self.pause_until(time), stimulus.clone()));
        self.pause = Duration::ZERO;
        self.counted_to = match stimulus {
            Stimulus::Reset => Duration::ZERO,
            _ => time,
        };
        if let Stimulus::Host(Instruction::Call(call), _) = stimulus {
            self.data += call.data().map_or(0, <[u8]>::len);
        }
        if self.entries.len() > Self::MAX_ENTRIES || self.data > MAX_DATA {
            (self.entries, self.is_overfull) = (Vec::new(), true);
        }
    }

    /// Switches `machine` on, and brings it to where the journal's own machine is at `now`. Its
    /// events go to `note`. What it sends is dropped, since the host has had that. The journal is
    /// then that of `machine`.
    pub fn replay(
        &mut self,
        machine: &mut Machine,
        now: Duration,
        note: &mut dyn FnMut(TimedEvent),
    ) -> Replay {
        let (mut replay, mut last_pause) = (Replay::Whole, self.pause_until(now));
        if self.is_overfull {
            *self = Self::new(machine.wiring());
            (replay, last_pause) = (Replay::Overfull, Duration::ZERO);
        }
        machine.set_wiring(self.wiring);
        machine.note(|| Event::PowerOn(self.wiring));
        machine.power_on();
        let (mut played, mut shift) = (0, Point::default());
        for (pause, stimulus) in &mut self.entries {
            if machine.work() > MAX_WORK {
                replay = Replay::Partial;
                break;
            }
            pass(machine, *pause, note);
            match stimulus {
                Stimulus::TouchDown(point, area) => {
                    let old = *point;
                    if let Some(area) = area {
                        aim(machine, point, area);
                    }
                    shift = Point::new(point.x - old.x, point.y - old.y);
                }
                Stimulus::TouchDrag(point) => *point = point.moved(shift.x, shift.y),
                _ => {}
            }
            machine.apply(stimulus);
            played += 1;
        }
        self.entries.truncate(played);
        pass(machine, last_pause, note);
        (self.pause, self.counted_to) = (last_pause, machine.now());
        replay
    }
}

/// Lets a pause go by, in steps so that the work can be limited.
fn pass(machine: &mut Machine, mut pause: Duration, note: &mut dyn FnMut(TimedEvent)) {
    const STEP: Duration = Duration::from_millis(500);
    while !pause.is_zero() && machine.work() <= WORK_FOR_PAUSES {
        machine.advance(pause.min(STEP));
        machine.take_events().into_iter().for_each(&mut *note);
        pause = pause.saturating_sub(STEP);
    }
    if !pause.is_zero() {
        machine.finish();
    }
    machine.take_sent();
    machine.take_events().into_iter().for_each(note);
}

/// Follows a key or a gauge that the new build has moved. Its codes tell it, or else its label.
fn aim(machine: &Machine, point: &mut Point, old: &mut TouchArea) {
    let on_panel = machine.to_panel(*point);
    let likeness = |area: &TouchArea| {
        let has_label = !old.label.is_empty() && area.label == old.label;
        let has_codes = has_same_codes(area.kind, old.kind);
        (has_codes && has_label, has_label, has_codes)
    };
    let areas = machine.touch_areas().into_iter();
    let alike = areas.filter(|area| likeness(area) != (false, false, false));
    let Some(new) = alike.max_by_key(|area| (likeness(area), area.rect.contains(on_panel))) else {
        return;
    };
    if new.rect != old.rect {
        // The same share of its width and height, so that a bar graph gets the same value.
        let (from, to) = (old.rect, new.rect);
        let scaled = |at: i32, from: i32, to: i32| at * (to - 1) / (from - 1).max(1);
        let x = scaled(on_panel.x - from.left, from.width(), to.width());
        let y = scaled(on_panel.y - from.top, from.height(), to.height());
        *point = machine.to_upright(to.nearest(to.corner().moved(x, y)));
    }
    *old = new;
}

fn has_same_codes(one: TouchKind, other: TouchKind) -> bool {
    match (one, other) {
        (TouchKind::Switch { down, up, .. }, TouchKind::Switch { on, .. }) => {
            other == TouchKind::Switch { down, up, on }
        }
        (TouchKind::Drawing | TouchKind::Free, _) => false,
        _ => one == other,
    }
}
