//! The two analogue inputs, and the PLUG's analogue output.

use std::collections::HashMap;
use std::time::Duration;

use kitc_device::{AnalogWatch, Device, Family, Gauge, Kind, MacroKind, Op};

use super::args::Args;
use super::gauges::GaugeId;
use super::macros::Job;
use super::{Machine, tenths};
use crate::draw::line::share;
use crate::report::Outcome;
use crate::scale::Scale;

/// The index of the output among the channels.
const OUTPUT: usize = 2;
/// Gauges count in these.
const STEP_MILLIVOLTS: i32 = 20;
const PLUG_MILLIVOLTS: u16 = 3100;

/// The index of the channel that a command names.
pub fn channel(args: Args) -> usize {
    match args.byte("channel") {
        128 => OUTPUT,
        2 => 1,
        _ => 0,
    }
}

/// A voltage, and what the display has been told to read for it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Calibration(Option<(i32, i32)>);

#[derive(Clone, Debug)]
struct Channel {
    scale: Scale,
    gauges: Vec<GaugeId>,
    watch: AnalogWatch,
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            scale: Scale::VOLTS,
            gauges: Vec::new(),
            watch: AnalogWatch::default(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Output {
    /// In mV.
    from: i32,
    to: i32,
    start: Duration,
    time: Duration,
    ramp: u8,
    /// Percentages of the way, for ramp 4.
    curve: Vec<u8>,
}

impl Output {
    /// Inferred: 255 is the full voltage.
    pub fn start_ramp(&mut self, args: Args, now: Duration) {
        self.from = self.millivolts(now).into();
        self.to = share(PLUG_MILLIVOLTS.into(), args.number("value"), 255);
        (self.start, self.time, self.ramp) = (now, tenths(args.byte("time")), args.byte("ramp"));
    }

    pub fn set_curve(&mut self, args: Args) {
        self.curve = args.bytes("points").to_vec();
    }

    /// Inferred: the eased ramps are parabolas.
    pub fn millivolts(&self, now: Duration) -> u16 {
        const WHOLE: i32 = 1000;
        let passed = now - self.start;
        if passed >= self.time {
            return self.to as u16;
        }
        let time = (passed.as_millis() * WHOLE as u128 / self.time.as_millis()) as i32;
        let squared = |part| share(part, part, WHOLE);
        let way = match self.ramp {
            1 => squared(time),
            2 => WHOLE - squared(WHOLE - time),
            3 if time < WHOLE / 2 => 2 * squared(time),
            3 => WHOLE - 2 * squared(WHOLE - time),
            4 => self
                .curve
                .get(time as usize / 10)
                .map_or(time, |percent| i32::from(*percent).min(100) * 10),
            _ => time,
        };
        (self.from + share(self.to - self.from, way, WHOLE)) as u16
    }
}

#[derive(Clone, Debug, Default)]
pub struct Analog {
    pub output: Output,
    scans: bool,
    channels: [Channel; 3],
    /// Where an event has been given another macro than that of its own number.
    assigned: HashMap<u8, u8>,
}

impl Analog {
    pub fn assign_macro(&mut self, args: Args) {
        self.assigned.insert(args.byte("event"), args.byte("macro"));
    }

    pub fn tie(&mut self, args: Args, kind: Gauge) {
        let id = args.gauge(kind);
        for channel in &mut self.channels {
            channel.gauges.retain(|tied| *tied != id);
        }
        self.channels[channel(args)].gauges.push(id);
    }

    pub fn set_scale(&mut self, args: Args) -> Outcome {
        self.channels[channel(args)].scale = args.scale()?;
        Ok(())
    }

    pub fn follow_gauge(&mut self, id: GaugeId, value: u8) {
        if self.channels[OUTPUT].gauges.contains(&id) {
            self.output.to = (i32::from(value) * STEP_MILLIVOLTS).min(PLUG_MILLIVOLTS.into());
            self.output.time = Duration::ZERO;
        }
    }
}

/// The highest voltage that the inputs measure; `None` without analogue inputs.
pub fn full_scale_millivolts(device: &Device) -> Option<u16> {
    device.command_for(Op::SendAnalog)?;
    Some(if device.family == Family::Plug {
        PLUG_MILLIVOLTS
    } else {
        5000
    })
}

impl Machine {
    /// The voltages at AIN1 and AIN2, in mV.
    pub fn analog_inputs(&self) -> [u16; 2] {
        self.lasting.millivolts
    }

    /// A voltage above [`full_scale_millivolts`] counts as that.
    pub fn set_analog_inputs(&mut self, millivolts: [u16; 2]) {
        let most = full_scale_millivolts(self.device).unwrap_or(0);
        let millivolts = millivolts.map(|voltage| voltage.min(most));
        if std::mem::replace(&mut self.lasting.millivolts, millivolts) != millivolts {
            self.submit([Job::AnalogInput]);
        }
    }

    fn reading(&self, channel: usize) -> i32 {
        let Some(&applied) = self.lasting.millivolts.get(channel) else {
            return self.analog.output.millivolts(self.now).into();
        };
        let (actual, told) = self.lasting.calibration[channel].0.unwrap_or((1, 1));
        share(applied.into(), told, actual).min(u16::MAX.into())
    }

    /// With no voltage applied there is nothing to calibrate against.
    pub(super) fn calibrate_analog(&mut self, args: Args) {
        let index = channel(args);
        if let Some(&applied @ 1..) = self.lasting.millivolts.get(index) {
            self.lasting.calibration[index].0 = Some((applied.into(), args.number("millivolts")));
        }
    }

    /// Inferred: the first scan counts as a change, so that macros show the present state.
    pub(super) fn set_analog_scan(&mut self, on: bool) {
        if std::mem::replace(&mut self.analog.scans, on) != on {
            for channel in &mut self.analog.channels {
                channel.watch.restart();
            }
            self.macros.queue.push_back(Job::AnalogScan);
        }
    }

    pub(super) fn set_analog_limits(&mut self, args: Args) {
        self.analog.channels[channel(args)].watch.set_limits(args.0);
    }

    pub(super) fn scan_analog(&mut self) {
        if !self.analog.scans {
            return;
        }
        let readings = [self.reading(0), self.reading(1)];
        for (index, first_event) in [(0, 0), (1, AnalogWatch::EVENTS)] {
            for event in self.analog.channels[index]
                .watch
                .scan(readings[index], readings[1 - index])
            {
                let event = first_event + event;
                let number = *self.analog.assigned.get(&event).unwrap_or(&event);
                self.start_if_stored(Kind::Macro(MacroKind::Analog), number);
            }
        }
    }

    pub(super) fn send_analog(&mut self, args: Args) {
        let [low, high, ..] = self.reading(channel(args)).to_le_bytes();
        self.respond(b'D', &[args.byte("channel"), low, high]);
    }

    pub(super) fn update_analog_gauges(&mut self, args: Args) {
        // Inferred from one screen of the compiler manual: a gauge shows the nearest step.
        let steps = (self.reading(channel(args)) + STEP_MILLIVOLTS / 2) / STEP_MILLIVOLTS;
        let value = steps.min(255) as u8;
        for id in self.analog.channels[channel(args)].gauges.clone() {
            if self.gauges.has(id) {
                let drawn = self.set_gauge(id, value);
                self.note(drawn);
            }
        }
    }

    pub(super) fn analog_value(&self, args: Args) -> Vec<u8> {
        self.analog.channels[channel(args)]
            .scale
            .text(self.reading(channel(args)))
    }

    pub(super) fn send_analog_value(&mut self, args: Args) {
        self.respond(
            b'W',
            &[vec![args.byte("channel")], self.analog_value(args)].concat(),
        );
    }

    pub(super) fn draw_analog_value(&mut self, args: Args) -> Outcome {
        let index = channel(args);
        let place = (args.point(), self.style.analog_values[index]);
        let extremes = [0, full_scale_millivolts(self.device).unwrap_or(0).into()];
        self.draw_user_value(
            place,
            self.analog.channels[index].scale,
            self.reading(index),
            extremes,
        )
    }
}
