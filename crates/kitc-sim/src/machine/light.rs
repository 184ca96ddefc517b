//! The backlight, or an OLED's brightness.

use std::time::Duration;

use kitc_device::{Device, Family, Op};

use super::gauges::GaugeId;
use super::{Machine, tenths};
use crate::report::Outcome;

/// Off, on, or on for a time.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimedSwitch {
    on_until: Duration,
}

impl TimedSwitch {
    const ON: Self = Self {
        on_until: Duration::MAX,
    };

    /// 0 is off, 1 on, and any other state on for so many tenths of a second.
    pub fn set(&mut self, state: u8, now: Duration) {
        self.on_until = if state == 1 {
            Duration::MAX
        } else {
            now + tenths(state)
        };
    }

    /// On for a moment, whose length is inferred.
    pub fn chirp(&mut self, now: Duration) {
        self.on_until = self.on_until.max(now + tenths(1));
    }

    pub fn is_on(self, now: Duration) -> bool {
        now < self.on_until
    }
}

/// What `#Y@` keeps for the next start.
#[derive(Clone, Copy, Debug)]
pub struct Saved {
    percent: u8,
    /// From 0% to 100%.
    fade: Duration,
}

impl Saved {
    pub fn new(device: &Device) -> Self {
        let fades = device.command_for(Op::BrightnessFade).is_some();
        Self {
            percent: 100,
            fade: tenths(if fades { 5 } else { 0 }),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Light {
    switch: TimedSwitch,
    settings: Saved,
    /// When the brightness was last set, and how bright it was then.
    faded_from: (Duration, u8),
    gauge: Option<GaugeId>,
}

impl Light {
    pub fn new(settings: Saved) -> Self {
        Self {
            switch: TimedSwitch::ON,
            settings,
            faded_from: (Duration::ZERO, settings.percent),
            gauge: None,
        }
    }

    pub fn settings(&self) -> Saved {
        self.settings
    }

    pub fn switch(&mut self, state: u8, now: Duration) {
        self.switch.set(state, now);
    }

    pub fn switch_or_toggle(&mut self, state: u8, now: Duration) {
        self.switch(
            if state == 2 {
                (!self.switch.is_on(now)).into()
            } else {
                state
            },
            now,
        );
    }

    pub fn set_fade(&mut self, time: u8) {
        self.settings.fade = tenths(time);
    }

    pub fn percent(&self, now: Duration) -> u8 {
        if self.switch.is_on(now) {
            self.faded(now)
        } else {
            0
        }
    }

    fn faded(&self, now: Duration) -> u8 {
        let ((since, from), to) = (self.faded_from, self.settings.percent);
        let reach = ((now - since).as_millis() * 100).checked_div(self.settings.fade.as_millis());
        let reach = reach
            .and_then(|reach| u8::try_from(reach).ok())
            .unwrap_or(u8::MAX);
        to.clamp(from.saturating_sub(reach), from.saturating_add(reach))
    }
}

impl Machine {
    pub(super) fn set_brightness(&mut self, percent: u8) -> Outcome {
        match (self.device.family, percent) {
            (Family::Edip320, 250) => self.lasting.light = self.light.settings,
            (Family::Edip320, 254) => self.fade_to(0),
            _ => self.fade_to(percent),
        }
        match self.light.gauge.filter(|id| self.gauges.has(*id)) {
            Some(id) => self.show_on_gauge(id, self.light.settings.percent),
            None => Ok(()),
        }
    }

    pub(super) fn step_brightness(&mut self, step: i8) -> Outcome {
        self.set_brightness(self.light.settings.percent.saturating_add_signed(step))
    }

    /// Inferred: the gauge's value is the percentage, and it starts at the present brightness.
    pub(super) fn tie_brightness(&mut self, id: GaugeId) -> Outcome {
        self.light.gauge = Some(id);
        self.step_brightness(0)
    }

    pub(super) fn follow_gauge_with_light(&mut self, id: GaugeId, value: u8) {
        if self.light.gauge == Some(id) {
            self.fade_to(value);
        }
    }

    fn fade_to(&mut self, percent: u8) {
        let most = if self.device.family == Family::Plug {
            150
        } else {
            100
        };
        self.light.faded_from = (self.now, self.light.faded(self.now));
        self.light.settings.percent = percent.min(most);
    }
}
