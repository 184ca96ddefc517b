//! The backlight, or an OLED's brightness.

use std::time::Duration;

use kitc_device::{Action as A, Device, Family, Op};
use kitc_engine::{Outcome, tenths};

use super::gauges::{GaugeId, Gauges};
use super::{Painter, UNKNOWN_COMMAND};

/// Off, on, or on for a time.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimedSwitch {
    on_until: Duration,
}

impl TimedSwitch {
    /// 0 is off, 1 on, and any other state on for so many tenths of a second.
    pub fn set(&mut self, state: u8, now: Duration) {
        self.on_until = match state {
            1 => Duration::MAX,
            time => now + tenths(time),
        };
    }

    /// On for a moment, whose length is inferred.
    pub fn beep(&mut self, now: Duration) {
        self.on_until = self.on_until.max(now + tenths(1));
    }

    pub fn is_on(self, now: Duration) -> bool {
        now < self.on_until
    }
}

#[derive(Clone, Copy, Debug)]
struct Brightness {
    percent: u8,
    /// How long a change from 0% to 100% takes.
    fade: Duration,
}

#[derive(Clone, Debug)]
pub struct Light {
    switch: TimedSwitch,
    brightness: Brightness,
    /// What `#Y@` has kept for the next start.
    saved: Brightness,
    /// When the brightness was last set, and how bright it was then.
    faded_from: (Duration, u8),
    /// The PLUG goes past 100%.
    max_percent: u8,
    gauge: Option<GaugeId>,
}

impl Light {
    /// With the brightness that was saved `before` a restart.
    pub fn new(device: &Device, before: Option<&Self>) -> Self {
        let fades = device.command_for(Op::BrightnessFade).is_some();
        let (percent, fade) = (100, tenths(if fades { 5 } else { 0 }));
        let saved = before.map_or(Brightness { percent, fade }, |light| light.saved);
        let on_until = Duration::MAX;
        Self {
            switch: TimedSwitch { on_until },
            brightness: saved,
            saved,
            faded_from: (Duration::ZERO, saved.percent),
            max_percent: if device.family == Family::Plug {
                150
            } else {
                100
            },
            gauge: None,
        }
    }

    pub fn execute(&mut self, action: A, gauges: &mut Gauges, painter: &mut Painter) -> Outcome {
        let (now, percent) = (painter.engine.now, self.brightness.percent);
        let is_edip320 = painter.device.family == Family::Edip320;
        let mut new = None;
        match action {
            A::ToggleBacklight(2) => self.switch.set((!self.switch.is_on(now)).into(), now),
            A::Backlight(state) | A::ToggleBacklight(state) => self.switch.set(state, now),
            A::BrightnessFade(time) => self.brightness.fade = tenths(time),
            A::SaveBrightness => self.saved = self.brightness,
            A::Brightness(250) if is_edip320 => self.saved = self.brightness,
            A::Brightness(254) if is_edip320 => new = Some(0),
            A::Brightness(percent) => new = Some(percent),
            A::BrightnessUp => new = Some(percent.saturating_add(1)),
            A::BrightnessDown => new = Some(percent.saturating_sub(1)),
            // Inferred: the gauge's value is the percentage, and starts at the present brightness.
            A::BrightnessGauge(kind, number) => {
                (self.gauge, new) = (Some(GaugeId(kind, number)), Some(percent))
            }
            _ => return UNKNOWN_COMMAND,
        }
        let Some(percent) = new else { return Ok(()) };
        self.fade_to(percent, now);
        let gauge = self.gauge.and_then(|id| gauges.get(id).ok());
        gauge.map_or(Ok(()), |gauge| gauge.show(self.brightness.percent, painter))
    }

    pub fn follow_gauge(&mut self, id: GaugeId, value: u8, now: Duration) {
        if self.gauge == Some(id) {
            self.fade_to(value, now);
        }
    }

    pub fn percent(&self, now: Duration) -> u8 {
        u8::from(self.switch.is_on(now)) * self.faded(now)
    }

    fn fade_to(&mut self, percent: u8, now: Duration) {
        self.faded_from = (now, self.faded(now));
        self.brightness.percent = percent.min(self.max_percent);
    }

    fn faded(&self, now: Duration) -> u8 {
        let ((since, from), Brightness { percent, fade }) = (self.faded_from, self.brightness);
        let reach = ((now - since).as_millis() * 100).checked_div(fade.as_millis());
        let reach = reach.map_or(u8::MAX, |reach| reach.min(u8::MAX.into()) as u8);
        percent.clamp(from.saturating_sub(reach), from.saturating_add(reach))
    }
}
