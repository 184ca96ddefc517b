//! The settings that the project has made, and those that the display has.
//!
//! They differ where a setting names a stored object, and while kitc has borrowed one to draw in
//! the display's place. A borrowed setting is given back before a command that might use it.

use kitc_device::{Artwork, Call, Colour, Gauge, Kind, Lettering, Op, Role, Topic, Value};

use super::{Flattener, Purpose};
use crate::Limit;
use crate::command::{Values, have_one_subject, make, numbers, with};

#[derive(Clone)]
struct Setting {
    wanted: Call,
    /// What the display has; `None` for a setting that only kitc needs.
    sent: Option<Call>,
    is_borrowed: bool,
    /// It was made before the stream that is being exported.
    is_inherited: bool,
}

#[derive(Clone, Default)]
pub struct State {
    settings: Vec<Setting>,
    /// The inherited settings and definitions that the output depends on.
    assumed: Vec<Call>,
}

impl State {
    pub fn assume(&mut self, call: &Call) {
        if !self.assumed.contains(call) {
            self.assumed.push(call.clone());
        }
    }

    fn position(&self, call: &Call) -> Option<usize> {
        self.settings
            .iter()
            .position(|setting| have_one_subject(&setting.wanted, call))
    }

    fn read(&mut self, index: usize) -> Call {
        let Setting {
            wanted,
            is_inherited,
            ..
        } = self.settings[index].clone();
        if is_inherited {
            self.assume(&wanted);
        }
        wanted
    }
}

impl Flattener {
    pub(super) fn set(&mut self, call: &Call) {
        let index = self.state.position(call);
        let before = index.map(|index| self.state.settings[index].clone());
        let wanted = before
            .as_ref()
            .map_or(call.clone(), |before| merged(call, &before.wanted));
        let is_borrowed = before.as_ref().is_some_and(|before| before.is_borrowed);
        if let Some(form) = self.display_form(if is_borrowed { &wanted } else { call }) {
            self.emit(&form);
        }
        let setting = Setting {
            sent: self.display_form(&wanted),
            is_borrowed: false,
            is_inherited: wanted != *call && before.is_some_and(|before| before.is_inherited),
            wanted,
        };
        match index {
            Some(index) => self.state.settings[index] = setting,
            None => self.state.settings.push(setting),
        }
    }

    /// The project's last command of this kind, if the display has one.
    pub(super) fn setting(&mut self, op: Op) -> Option<Call> {
        let settings = &self.state.settings;
        let index = settings
            .iter()
            .position(|setting| setting.wanted.op() == op)?;
        Some(self.state.read(index))
    }

    pub(super) fn setting_value(&mut self, op: Op, name: &str) -> Option<i32> {
        self.setting(op)?.number(name)
    }

    /// The first values of a setting; zeros if the display lacks it.
    pub(super) fn setting_values<const N: usize>(&mut self, op: Op) -> [i32; N] {
        let values = self
            .setting(op)
            .map(|call| numbers(&call))
            .unwrap_or_default();
        std::array::from_fn(|index| values.get(index).copied().unwrap_or(0))
    }

    /// The value of a setting that the display applies itself, so that no stream depends on it.
    pub(super) fn setting_quietly(&self, op: Op) -> i32 {
        let setting = self
            .state
            .settings
            .iter()
            .find(|setting| setting.wanted.op() == op);
        setting
            .and_then(|setting| numbers(&setting.wanted).first().copied())
            .unwrap_or(0)
    }

    /// Changes a setting of the display, but not of the project.
    pub(super) fn borrow(&mut self, op: Op, values: &[i32]) {
        let Some(call) = make(self.device, op, values, &[]).filter(|_| self.knows(op)) else {
            return;
        };
        let Some(index) = self.state.position(&call) else {
            return;
        };
        let setting = &mut self.state.settings[index];
        if setting.sent.as_ref() != Some(&call) {
            (setting.sent, setting.is_borrowed) = (Some(call.clone()), true);
            self.emit(&call);
        } else if !setting.is_borrowed {
            self.state.read(index);
        }
    }

    /// Restores the borrowed settings of one topic, or all.
    pub fn give_back(&mut self, topic: Option<Topic>) {
        self.send_again(|setting| {
            setting.is_borrowed && topic.is_none_or(|topic| topic == setting.wanted.command.topic)
        });
    }

    /// On another page, a number may stand for another font, pattern or border.
    pub fn choose_objects_again(&mut self) {
        let stock = std::rc::Rc::clone(&self.stock);
        let has_pages = |kind| {
            stock
                .ids()
                .any(|id| id.kind == kind && id.page.number() > 0)
        };
        self.send_again(|setting| {
            let mut roles = setting.wanted.args().map(|(param, _)| param.role);
            roles.any(|role| matches!(role, Role::Object(kind) if has_pages(kind)))
        });
    }

    fn send_again(&mut self, is_meant: impl Fn(&Setting) -> bool) {
        for index in 0..self.state.settings.len() {
            if !is_meant(&self.state.settings[index]) {
                continue;
            }
            let wanted = self.state.read(index);
            let form = self.display_form(&wanted);
            let setting = &mut self.state.settings[index];
            setting.is_borrowed = false;
            if std::mem::replace(&mut setting.sent, form.clone()) != form
                && let Some(form) = form
            {
                self.emit(&form);
            }
        }
    }

    /// The command that the display gets for a setting.
    fn display_form(&mut self, call: &Call) -> Option<Call> {
        let op = call.op();
        match op {
            Op::StringCode => Some(with(call, "code", 0))
                .filter(|_| self.purpose == Purpose::Live && self.knows(op)),
            Op::ButtonStyle
            | Op::ButtonColours
            | Op::BitmapColours(Artwork::Animation)
            | Op::BitmapZoom(Artwork::Animation)
            | Op::BitmapAngle(Artwork::Animation)
            | Op::BitmapMirror(Artwork::Animation)
            | Op::BitmapTransparency(Artwork::Animation)
            | Op::Font(Lettering::Gauge(Gauge::Instrument))
            | Op::Zoom(Lettering::Gauge(Gauge::Instrument))
            | Op::Angle(Lettering::Gauge(Gauge::Instrument))
            | Op::Padding(Lettering::Gauge(Gauge::Instrument))
            | Op::TextColours(Lettering::Gauge(Gauge::Instrument)) => None,
            _ => {
                let mut form = call.clone();
                for (param, value) in call.command.params.iter().zip(&mut form.values) {
                    if let (Role::Object(kind), Value::Number(number)) = (param.role, value) {
                        *number = self.stand_in(op, kind, *number as u8).into();
                    }
                }
                Some(form)
            }
        }
    }

    /// The number of the display's own object that a setting chooses instead of the project's.
    pub(super) fn stand_in(&mut self, op: Op, kind: Kind, number: u8) -> u8 {
        let id = self.id(kind, number);
        if let Some((stand_in, limit)) = self.stock.font(id).cloned() {
            limit
                .into_iter()
                .for_each(|limit| self.notices.add(limit, None));
            return stand_in;
        }
        if !self.stock.is_custom_tile(id) {
            return number;
        }
        let stand_in = match op {
            Op::KeyBorder => 0,
            _ if self.stock.standard(id).is_some() => number,
            _ => u8::from(kind == Kind::Border),
        };
        // Keys and boxes with such a border are drawn as pictures, and lose nothing.
        let is_lost = match op {
            Op::KeyBorder | Op::BorderStyle => false,
            Op::BarBorder => self.stock.calls().any(is_bordered_bar),
            _ => true,
        };
        if is_lost {
            let object = self.stock.resolve(id).unwrap_or(id);
            self.notice(Limit::CustomTile { object, stand_in });
        }
        stand_in
    }

    /// Says at the start which fonts will not show, on whichever screen they are used.
    pub(super) fn notice_fonts(&mut self) {
        let chosen: std::collections::BTreeSet<_> =
            self.stock.calls().flat_map(Call::objects).collect();
        let fonts = self
            .stock
            .ids()
            .filter(|id| chosen.contains(&id.on(Default::default())));
        for limit in fonts.filter_map(|id| self.stock.font(id)?.1.clone()) {
            self.notices.add(limit, None);
        }
    }

    /// From now on, what is set and defined counts as inherited from an earlier stream.
    pub fn inherit(&mut self) {
        self.state.assumed.clear();
        for setting in &mut self.state.settings {
            setting.is_inherited = true;
        }
        self.keys.forget_all();
        self.animations.inherit();
        self.instruments.inherit();
    }

    pub fn assumed(&self) -> &[Call] {
        &self.state.assumed
    }

    /// The settings that have been made since [`Self::inherit`].
    pub fn left_behind(&self) -> impl Iterator<Item = &Call> {
        let own = self
            .state
            .settings
            .iter()
            .filter(|setting| !setting.is_inherited);
        own.map(|setting| &setting.wanted)
    }
}

fn is_bordered_bar(call: &Call) -> bool {
    matches!(call.op(), Op::DefineBar(_)) && call.get("style") >= 4
}

/// Fills in the colours that a command leaves unchanged.
fn merged(call: &Call, before: &Call) -> Call {
    let unchanged = Value::Number(Colour::NO_CHANGE.into());
    let values = call.args().zip(&before.values).map(|((param, new), old)| {
        let is_kept = param.role == Role::Colour && *new == unchanged;
        if is_kept { old } else { new }.clone()
    });
    call.command.call(values)
}
