//! The settings that the project has made, and those that the display has.
//!
//! They differ where a setting names a stored object, and while kitc has borrowed one to draw in
//! the display's place. A borrowed setting is given back before a command that might use it.

use kitc_device::{Action as A, Call, Colour, Gauge, Op, Role, ValueRef, args};

#[derive(Clone)]
pub struct Setting {
    pub wanted: Call,
    /// What the display has; `None` for a setting that only kitc needs.
    pub sent: Option<Call>,
    pub is_borrowed: bool,
    /// It was made before the stream that is being exported.
    pub is_inherited: bool,
}

#[derive(Clone, Default)]
pub struct SentSettings {
    pub list: Vec<Setting>,
    /// The inherited settings and definitions that the output depends on.
    pub assumed: Vec<Call>,
}

impl SentSettings {
    pub fn position(&self, call: &Call) -> Option<usize> {
        let is_same = |own: &Call| own.op() == call.op() && subject(own) == subject(call);
        self.list
            .iter()
            .position(|setting| is_same(&setting.wanted))
    }

    /// Notes that the output depends on a setting.
    pub fn depend_on(&mut self, index: usize) {
        if self.list[index].is_inherited {
            self.assume(self.list[index].wanted.clone());
        }
    }

    pub fn assume(&mut self, call: Call) {
        if !self.assumed.contains(&call) {
            self.assumed.push(call);
        }
    }

    /// From now on, what has been set counts as inherited from an earlier stream.
    pub fn inherit(&mut self) {
        self.assumed.clear();
        for setting in &mut self.list {
            setting.is_inherited = true;
        }
    }

    /// The settings that have been made since [`Self::inherit`].
    pub fn left_behind(&self) -> impl Iterator<Item = &Call> {
        let own = self.list.iter().filter(|setting| !setting.is_inherited);
        own.map(|setting| &setting.wanted)
    }
}

impl Setting {
    /// What the project wants after `call`, with the colours filled in that it leaves unchanged.
    pub fn merged(&self, call: &Call) -> Call {
        let unchanged = ValueRef::Number(Colour::NO_CHANGE.into());
        let values = call
            .args()
            .zip(self.wanted.values())
            .map(|((param, new), old)| {
                let is_kept = param.role == Role::Colour && new == unchanged;
                if is_kept { old } else { new }
            });
        call.command.call(values)
    }
}

/// The setting, animation or instrument that a command makes or uses, as the command that makes
/// it and its channel or number.
pub fn subject(call: &Call) -> (Op, Option<u8>) {
    match call.action() {
        Some(
            A::Font(_, channel, ..)
            | A::Zoom(_, channel, _)
            | A::Angle(_, channel, _)
            | A::Padding(_, channel, _)
            | A::TextColours(_, channel, _),
        ) => (call.op(), channel),
        Some(
            A::DefineInstrument(args::Instrument { number, .. })
            | A::SetGauge(Gauge::Instrument, args::GaugeValue { number, .. })
            | A::GaugeUserValue(Gauge::Instrument, number, ..)
            | A::DeleteGauge(Gauge::Instrument, number, true),
        ) => (Op::DefineInstrument, Some(number)),
        action => match action.and_then(kitc_engine::animation_player) {
            Some(player) => (Op::DefineAnimation, Some(player)),
            None => (call.op(), None),
        },
    }
}
