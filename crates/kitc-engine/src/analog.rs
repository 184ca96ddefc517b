//! The events that start analog macros.

use kitc_device::args::Limits;

/// The unit of limits, and of gauges that are tied to a channel.
pub const STEP_MILLIVOLTS: i32 = 20;
/// How many events each input has. Those of the second follow those of the first.
const EVENTS: u8 = 10;

/// The inputs are 0 and 1, and the PLUG's output is 2.
pub fn channel_index(channel: u8) -> usize {
    match channel {
        128 => 2,
        2 => 1,
        _ => 0,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    millivolts: i32,
    /// The lower limit, and the upper one.
    is_above: [bool; 2],
    /// Whether the conditions of events 3 to 9 hold.
    conditions: [bool; 7],
}

/// Compares the two analogue inputs with their limits.
#[derive(Clone, Copy, Debug, Default)]
pub struct AnalogWatch {
    pub limits: [Limits; 3],
    /// `None` until the first scan.
    pub last: Option<[Reading; 2]>,
}

impl AnalogWatch {
    /// The events of new readings. Inferred: the first reading counts as a change, a condition
    /// counts when it begins to hold, and a limit is crossed once it is passed by the hysteresis.
    pub fn scan(&mut self, millivolts: [i32; 2]) -> Vec<u8> {
        let mut events = Vec::new();
        self.last = Some([0, 1].map(|input| {
            let old = self.last.map(|last| last[input]);
            let new = read(
                self.limits[input],
                old,
                millivolts[input],
                millivolts[1 - input],
            );
            let change = old.map_or(0, |old| new.millivolts - old.millivolts);
            let moves = [old.is_none() || change != 0, change < 0, change > 0];
            let held = old.map_or([false; 7], |old| old.conditions);
            let begun = (0..7).map(|index| new.conditions[index] && !held[index]);
            let numbered = moves.into_iter().chain(begun).zip(EVENTS * input as u8..);
            events
                .extend(numbered.filter_map(|(has_happened, event)| has_happened.then_some(event)));
            new
        }));
        events
    }
}

fn read(limits: Limits, old: Option<Reading>, millivolts: i32, other: i32) -> Reading {
    let hysteresis = i32::from(limits.hysteresis);
    let [lower, upper] = [0, 1].map(|side| {
        let limit = i32::from([limits.lower, limits.upper][side]) * STEP_MILLIVOLTS;
        match old.map(|old| old.is_above[side]) {
            Some(true) => millivolts >= limit - hysteresis,
            Some(false) => millivolts > limit + hysteresis,
            None => millivolts > limit,
        }
    });
    let (inside, is_less) = (lower && !upper, millivolts < other);
    Reading {
        millivolts,
        is_above: [lower, upper],
        conditions: [!lower, lower, !upper, upper, !inside, inside, is_less],
    }
}
