//! The two analogue inputs, and the PLUG's analogue output.

use std::time::Duration;

use kitc_device::{Action as A, Call, Device, Family, Op, Response};
use kitc_engine::{Outcome, STEP_MILLIVOLTS, Scale, channel_index, share, tenths};

use super::gauges::GaugeId;
use super::system::SendBuffer;
use super::{Painter, UNKNOWN_COMMAND};

/// The number by which commands name the output.
const OUTPUT: u8 = 128;
const PLUG_MILLIVOLTS: u16 = 3100;

/// The highest voltage that the inputs measure; `None` without analogue inputs.
pub fn full_scale_millivolts(device: &Device) -> Option<u16> {
    device.command_for(Op::SendAnalog)?;
    let is_plug = device.family == Family::Plug;
    Some(if is_plug { PLUG_MILLIVOLTS } else { 5000 })
}

/// The state of the inputs, which outlasts a restart.
#[derive(Clone, Copy, Debug, Default)]
pub struct AnalogInputs {
    pub millivolts: [u16; 2],
    /// A voltage, and what the display has been told to read for it.
    calibration: [Option<(u16, u16)>; 2],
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
    pub inputs: AnalogInputs,
    pub output: Output,
    /// By [`channel_index`]. `None` shows volts.
    scales: [Option<Scale>; 3],
    /// Each gauge that is tied to a channel, with the index of that channel.
    gauges: Vec<(GaugeId, usize)>,
}

impl Analog {
    pub fn execute(
        &mut self,
        action: A,
        call: &Call,
        painter: &mut Painter,
        sent: &mut SendBuffer,
    ) -> Outcome {
        let now = painter.engine.now;
        match action {
            // With no voltage applied there is nothing to calibrate against.
            A::CalibrateAnalog(channel, told) => {
                let index = channel_index(channel);
                if let Some(&applied @ 1..) = self.inputs.millivolts.get(index) {
                    self.inputs.calibration[index] = Some((applied, told));
                }
            }
            A::SendAnalog(channel) => sent.send(Response::Voltage(
                channel,
                self.reading(channel, now) as u16,
            ))?,
            A::AnalogGauge(kind, tie) => {
                let id = GaugeId(kind, tie.number);
                self.gauges.retain(|(tied, _)| *tied != id);
                self.gauges.push((id, channel_index(tie.channel)));
            }
            A::AnalogScale(channel, _) => {
                self.scales[channel_index(channel)] = Some(Scale::of(call)?)
            }
            A::SendAnalogValue(channel) => {
                sent.send(Response::UserValue(channel, self.user_value(channel, now)))?
            }
            A::DrawAnalogValue(channel, at) => {
                let style = painter.settings.analog_values[channel_index(channel)];
                let extremes = [0, full_scale_millivolts(painter.device).unwrap_or(0).into()];
                let format = (at, style, self.scale(channel));
                painter.draw_user_value(format, self.reading(channel, now), extremes)?;
            }
            // Inferred: 255 is the full voltage.
            A::AnalogOutput(_, ramp) => {
                let output = &mut self.output;
                output.from = output.millivolts(now).into();
                output.to = share(PLUG_MILLIVOLTS.into(), ramp.value.into(), 255);
                (output.start, output.time, output.ramp) = (now, tenths(ramp.time), ramp.shape);
            }
            A::AnalogRamp(_, points) => self.output.curve = points.to_vec(),
            _ => return UNKNOWN_COMMAND,
        }
        Ok(())
    }

    /// In mV.
    pub fn reading(&self, channel: u8, now: Duration) -> i32 {
        let index = channel_index(channel);
        let Some(&applied) = self.inputs.millivolts.get(index) else {
            return self.output.millivolts(now).into();
        };
        let (actual, told) = self.inputs.calibration[index].unwrap_or((1, 1));
        share(applied.into(), told.into(), actual.into()).min(u16::MAX.into())
    }

    pub fn user_value(&self, channel: u8, now: Duration) -> Vec<u8> {
        self.scale(channel).text(self.reading(channel, now))
    }

    fn scale(&self, channel: u8) -> Scale {
        self.scales[channel_index(channel)].unwrap_or(Scale::VOLTS)
    }

    /// The gauges that are tied to a channel, and the value that they are to show. Inferred from
    /// one screen of the compiler manual: a gauge shows the nearest step.
    pub fn gauges_of(&self, channel: u8, now: Duration) -> (Vec<GaugeId>, u8) {
        let tied = self
            .gauges
            .iter()
            .filter(|(_, index)| *index == channel_index(channel));
        let steps = share(self.reading(channel, now), 1, STEP_MILLIVOLTS);
        (tied.map(|(id, _)| *id).collect(), steps.min(255) as u8)
    }

    pub fn follow_gauge(&mut self, id: GaugeId, value: u8) {
        if self.gauges.contains(&(id, channel_index(OUTPUT))) {
            self.output.to = (i32::from(value) * STEP_MILLIVOLTS).min(PLUG_MILLIVOLTS.into());
            self.output.time = Duration::ZERO;
        }
    }
}
