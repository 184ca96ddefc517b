//! Analog macros. A display reports none of their events, so kitc reads the voltages and compares.

use kitc_device::{Call, Kind, MacroKind};

use super::Player;
use crate::command::Values;
use crate::stock::Stock;

/// Limits count in these.
const STEP_MILLIVOLTS: i32 = 20;
/// The second channel's events follow the first's.
const EVENTS: u8 = 10;

#[derive(Clone, Copy)]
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

#[derive(Clone, Copy, Default)]
struct Channel {
    limits: [i32; 2],
    hysteresis: i32,
    last: Option<Reading>,
}

impl Channel {
    /// Whether each event has happened. Inferred: the first reading counts as a change, a condition
    /// counts when it begins to hold, and a limit is crossed once it is passed by the hysteresis.
    fn scan(&mut self, millivolts: i32, other: i32) -> impl Iterator<Item = bool> + use<> {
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
        [old.is_none() || change != 0, change < 0, change > 0]
            .into_iter()
            .chain(begun)
    }
}

#[derive(Default)]
pub struct Analog {
    has_macros: bool,
    scans: bool,
    channels: [Channel; 2],
    /// The first channel's voltage, until the second's has come.
    first: Option<i32>,
}

impl Analog {
    pub fn new(stock: &Stock) -> Self {
        Self {
            has_macros: stock.has_any(Kind::Macro(MacroKind::Analog)),
            ..Self::default()
        }
    }

    pub fn is_polled(&self) -> bool {
        self.has_macros && self.scans
    }

    pub fn set_scanning(&mut self, on: bool) {
        if std::mem::replace(&mut self.scans, on) != on {
            self.channels
                .iter_mut()
                .for_each(|channel| channel.last = None);
        }
    }

    pub fn set_limits(&mut self, call: &Call) {
        let channel = &mut self.channels[usize::from(call.get("channel") == 2)];
        channel.limits = ["lower", "upper"].map(|name| call.get(name) * STEP_MILLIVOLTS);
        channel.hysteresis = call.get("hysteresis");
    }
}

impl Player {
    /// `data` is the channel and its voltage.
    pub(super) fn take_voltage(&mut self, data: &[u8]) {
        let &[channel, low, high] = data else { return };
        let millivolts = u16::from_le_bytes([low, high]).into();
        if channel == 1 {
            self.analog.first = Some(millivolts);
        } else if let Some(first) = self.analog.first.take() {
            let [one, two] = &mut self.analog.channels;
            let happened = one
                .scan(first, millivolts)
                .chain(two.scan(millivolts, first));
            for (event, _) in (0..2 * EVENTS)
                .zip(happened)
                .filter(|(_, happened)| *happened)
            {
                self.start(MacroKind::Analog, event);
            }
        }
    }
}
