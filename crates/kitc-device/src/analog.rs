//! The events that start analog macros.

use crate::Call;

/// Limits count in these.
const STEP_MILLIVOLTS: i32 = 20;

#[derive(Clone, Copy, Debug)]
struct Reading {
    millivolts: i32,
    /// The lower limit, and the upper one.
    is_above: [bool; 2],
    is_below_other: bool,
}

impl Reading {
    /// Whether the conditions of events 3 to 9 hold.
    fn conditions(self) -> [bool; 7] {
        let [lower, upper] = self.is_above;
        let inside = lower && !upper;
        [
            !lower,
            lower,
            !upper,
            upper,
            !inside,
            inside,
            self.is_below_other,
        ]
    }
}

/// Watches one analogue input.
#[derive(Clone, Copy, Debug, Default)]
pub struct AnalogWatch {
    limits: [i32; 2],
    hysteresis: i32,
    last: Option<Reading>,
}

impl AnalogWatch {
    /// The second channel's events follow this many of the first.
    pub const EVENTS: u8 = 10;

    /// From `#VK`.
    pub fn set_limits(&mut self, call: &Call) {
        let value = |name| call.number(name).unwrap_or(0);
        self.limits = ["lower", "upper"].map(|name| value(name) * STEP_MILLIVOLTS);
        self.hysteresis = value("hysteresis");
    }

    /// Makes the next reading a first one.
    pub fn restart(&mut self) {
        self.last = None;
    }

    /// The events of a new reading. Inferred: the first reading counts as a change, a condition
    /// counts when it begins to hold, and a limit is crossed once it is passed by the hysteresis.
    pub fn scan(&mut self, millivolts: i32, other: i32) -> impl Iterator<Item = u8> + use<> {
        let old = self.last;
        let is_above = [0, 1].map(|side| match old.map(|old| old.is_above[side]) {
            Some(true) => millivolts >= self.limits[side] - self.hysteresis,
            Some(false) => millivolts > self.limits[side] + self.hysteresis,
            None => millivolts > self.limits[side],
        });
        let new = Reading {
            millivolts,
            is_above,
            is_below_other: millivolts < other,
        };
        self.last = Some(new);
        let change = old.map_or(0, |old| millivolts - old.millivolts);
        let held = old.map_or([false; 7], Reading::conditions);
        let begun = new
            .conditions()
            .into_iter()
            .zip(held)
            .map(|(holds, held)| holds && !held);
        let moves = [old.is_none() || change != 0, change < 0, change > 0];
        let events = (0..Self::EVENTS).zip(moves.into_iter().chain(begun));
        events.filter_map(|(event, has_happened)| has_happened.then_some(event))
    }
}
