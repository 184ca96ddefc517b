//! Virtual time, power-down, and the limit on what macros may do in that time.

use std::time::Duration;

use kitc_device::{Contact, Kind, MacroKind};
use kitc_engine::Problem;

use super::Machine;
use super::interpreter::{Input, Interpreter};
use crate::draw::Canvas;

/// Work is counted in pixels. A command costs this much besides those that it draws.
const COMMAND_WORK: u64 = 200;
/// How much work each virtual millisecond makes up for: several times what a display manages.
const WORK_PER_MILLISECOND: u64 = 20_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Scheduler {
    /// Counts whatever may have changed the screen.
    pub changes: u64,
    /// The work that time has made up for.
    past_work: u64,
    /// All the work that there has been.
    pub total_work: u64,
}

impl Scheduler {
    /// Queues inputs, and does all that is due. Inferred: the touch that wakes a display does
    /// nothing else.
    pub fn submit(&mut self, parts: &mut Interpreter, inputs: impl IntoIterator<Item = Input>) {
        for input in inputs {
            if parts.engine.calls.is_looping() {
                parts.engine.calls.stop();
            }
            match (parts.sleep, &input) {
                // The finger whose touch powered it down may still be on the panel.
                (None, _) | (_, Input::Touch(Contact::Up, _)) => parts.inputs.push_back(input),
                (_, Input::Touch(Contact::Drag, _)) => {}
                (Some(sleep), Input::Touch(..)) if sleep.touch_wakes => {
                    self.wake(parts, MacroKind::WakeupTouch)
                }
                _ => parts
                    .reports
                    .add(Problem::Asleep, parts.engine.calls.position()),
            }
        }
        self.run(parts);
    }

    pub fn wake(&mut self, parts: &mut Interpreter, kind: MacroKind) {
        parts.sleep = None;
        parts.engine.start(Kind::Macro(kind), 0);
        self.changes += 1;
    }

    /// Does all that is due, until a wait or until nothing is left.
    pub fn run(&mut self, parts: &mut Interpreter) {
        while !parts.engine.is_waiting() && parts.sleep.is_none() && parts.step() {
            self.changes += 1;
            self.total_work += std::mem::take(&mut parts.canvas.painted) + COMMAND_WORK;
            parts.canvas.work += COMMAND_WORK;
            if parts.canvas.is_overloaded() {
                give_up(parts);
            }
            if parts.engine.calls.is_looping() && parts.inputs.iter().any(Input::is_from_outside) {
                parts.engine.calls.stop();
            }
        }
        parts.trace_results();
    }

    pub fn advance(&mut self, parts: &mut Interpreter, time: Duration) {
        let end = parts.engine.now + time.min(Machine::MAX_ADVANCE);
        while parts.engine.now < end {
            let engine = &parts.engine;
            let is_free = !engine.is_waiting() && parts.sleep.is_none();
            let frame = engine.next_frame_due().filter(|_| is_free);
            let due = next_macro_due(parts).into_iter().chain(frame);
            let next = due.fold(end, Duration::min).max(engine.now);
            let allowed = (next - engine.now).as_millis() as u64 * WORK_PER_MILLISECOND;
            let done = parts.canvas.work.min(allowed);
            (parts.canvas.work, self.past_work) = (parts.canvas.work - done, self.past_work + done);
            parts.engine.now = next;
            self.run(parts);
        }
    }

    pub fn finish(&mut self, parts: &mut Interpreter) {
        let (end, timed_runs) = (parts.engine.now + Machine::MAX_ADVANCE, parts.timed_runs);
        let most_work = self.past_work + 10 * Canvas::MAX_WORK;
        while parts.engine.is_busy() && parts.timed_runs == timed_runs {
            if parts.engine.now < end && self.past_work < most_work {
                self.advance(parts, parts.engine.calls.wait_until - parts.engine.now);
            } else {
                give_up(parts);
                self.run(parts);
            }
        }
    }
}

/// When a macro next runs or goes on without any input.
pub fn next_macro_due(parts: &Interpreter) -> Option<Duration> {
    match parts.engine.is_waiting() {
        true => Some(parts.engine.calls.wait_until),
        false => parts
            .engine
            .timers
            .next_due()
            .filter(|_| parts.sleep.is_none()),
    }
}

/// Stops all macros, and keeps the input that has queued up behind them.
fn give_up(parts: &mut Interpreter) {
    parts
        .reports
        .add(Problem::Overload, parts.engine.calls.position());
    parts.engine.stop_macros();
    parts.inputs.retain(Input::is_from_outside);
    parts.canvas.work = 0;
}
