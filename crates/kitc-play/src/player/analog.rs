//! Analog macros. A display reports none of their events, so kitc reads the voltages and compares.

use kitc_device::{AnalogWatch, Call, Kind, MacroKind};

use super::Player;
use crate::command::Values;
use crate::stock::Stock;

#[derive(Default)]
pub struct Analog {
    has_macros: bool,
    scans: bool,
    channels: [AnalogWatch; 2],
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
            self.channels.iter_mut().for_each(AnalogWatch::restart);
        }
    }

    pub fn set_limits(&mut self, call: &Call) {
        self.channels[usize::from(call.get("channel") == 2)].set_limits(call);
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
            let later = two
                .scan(millivolts, first)
                .map(|event| AnalogWatch::EVENTS + event);
            for event in one.scan(first, millivolts).chain(later) {
                self.start(MacroKind::Analog, event);
            }
        }
    }
}
