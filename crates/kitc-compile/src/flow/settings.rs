//! What is known of the display's settings at one place in a macro.

use std::collections::BTreeSet;

use kitc_device::{
    Action, Artwork, Command, Device, Kind, Lettering, ObjectId, Op, Orientation, Page, Value, Wire,
};
use kitc_engine::split_at_string_code;

use crate::objects::{DefinitionId, Objects};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    TextFont,
    TextZoomX,
    TextZoomY,
    TextPadX,
    TextPadY,
    TextAngle,
    SpaceWidth,
    LabelFont,
    LabelZoomX,
    LabelPadX,
    LabelAngle,
    MenuFont,
    PictureZoomX,
    PictureZoomY,
    PictureAngle,
    Button,
    ButtonZoomX,
    ButtonAngle,
    Orientation,
    Page,
    StringCode,
}

const SETTINGS: usize = Setting::StringCode as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// In the effect of a macro: as before it. Of a font: none has been selected yet.
    Untouched,
    Known(u8),
    Unknown,
    /// Unknown because of an error. Once that is mended, it may be known.
    Faulty,
}

/// Every setting's value; or, for a macro's effect, what it leaves behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings([State; SETTINGS]);

impl Settings {
    pub(super) const UNTOUCHED: Self = Self([State::Untouched; SETTINGS]);
    pub const UNKNOWN: Self = Self([State::Unknown; SETTINGS]);
    pub(super) const FAULTY: Self = Self([State::Faulty; SETTINGS]);

    pub(super) fn at_power_on(device: &Device) -> Self {
        use Setting::{Button, LabelFont, MenuFont, TextFont};
        let mut settings = Self::UNTOUCHED.on_page(Page::BASE);
        for action in device.power_on_actions() {
            settings.apply(action, State::Known);
        }
        // A host may select these before the first macro needs them.
        for selection in [TextFont, LabelFont, MenuFont, Button] {
            settings.0[selection as usize] = State::Untouched;
        }
        settings
    }

    /// Gives the settings that the action changes the `state` of their new values.
    pub(super) fn apply(&mut self, action: Action, state: fn(u8) -> State) {
        use Lettering::{Label, Menu, Text};
        use Setting::*;
        let mut set = |changes: &[(Setting, u8)]| {
            for &(setting, value) in changes {
                self.0[setting as usize] = state(value);
            }
        };
        match action {
            Action::Font(Text, _, font, None) => set(&[(TextFont, font)]),
            Action::Font(Text, _, font, Some(zoom)) => {
                set(&[(TextFont, font), (TextZoomX, zoom.x), (TextZoomY, zoom.y)])
            }
            Action::Zoom(Text, _, zoom) => set(&[(TextZoomX, zoom.x), (TextZoomY, zoom.y)]),
            Action::Padding(Text, _, pad) => set(&[(TextPadX, pad.x), (TextPadY, pad.y)]),
            Action::Angle(Text, _, angle) => set(&[(TextAngle, angle)]),
            Action::SpaceWidth(width) => set(&[(SpaceWidth, width)]),
            Action::Font(Label, _, font, _) => set(&[(LabelFont, font)]),
            Action::Zoom(Label, _, zoom) => set(&[(LabelZoomX, zoom.x)]),
            Action::Padding(Label, _, pad) => set(&[(LabelPadX, pad.x)]),
            Action::Angle(Label, _, angle) => set(&[(LabelAngle, angle)]),
            Action::Font(Menu, _, font, _) => set(&[(MenuFont, font)]),
            Action::BitmapZoom(Artwork::Picture, zoom) => {
                set(&[(PictureZoomX, zoom.x), (PictureZoomY, zoom.y)])
            }
            Action::BitmapAngle(Artwork::Picture, angle) => set(&[(PictureAngle, angle)]),
            Action::ButtonStyle(button) => {
                set(&[(Button, button.number), (ButtonAngle, button.angle)]);
                set(&[(ButtonZoomX, button.zoom.x)]);
            }
            Action::Orientation(angle) => set(&[(Orientation, angle)]),
            Action::SelectPage(page) => set(&[(Page, page)]),
            Action::StringCode(code) => set(&[(StringCode, code)]),
            Action::RestorePage => self.0[Page as usize] = State::Unknown,
            Action::ResetDisplay => *self = Self::UNKNOWN,
            _ => {}
        }
    }

    /// A faulty command spoils only the settings that it would have changed.
    pub(super) fn spoil(&mut self, command: Option<&'static Command>) {
        let Some(command) = command.filter(|command| !matches!(command.op, Op::RunMacro(_))) else {
            return *self = Self::FAULTY;
        };
        let blank = command.call(command.params.iter().map(|param| match param.wire {
            wire if wire.is_number() => Value::Number(0),
            Wire::CountedWords => Value::Numbers(Vec::new()),
            _ => Value::Bytes(Vec::new()),
        }));
        if let Some(action) = blank.action() {
            self.apply(action, |_| State::Faulty);
        }
    }

    pub fn get(&self, setting: Setting) -> Option<u8> {
        match self.0[setting as usize] {
            State::Known(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_untouched(&self, setting: Setting) -> bool {
        self.0[setting as usize] == State::Untouched
    }

    pub fn is_faulty(&self, setting: Setting) -> bool {
        self.0[setting as usize] == State::Faulty
    }

    pub fn page(&self) -> Option<Page> {
        self.get(Setting::Page).and_then(Page::new)
    }

    pub fn on_page(mut self, page: Page) -> Self {
        self.0[Setting::Page as usize] = State::Known(page.number());
        self
    }

    pub fn orientation(&self) -> Orientation {
        self.get(Setting::Orientation)
            .map_or(Orientation::Unknown, |angle| {
                Orientation::from_angle(angle.into())
            })
    }

    /// The stored strings that a text names.
    pub fn strings_in(&self, text: &[u8]) -> Vec<ObjectId> {
        let numbers = split_at_string_code(text, self.get(Setting::StringCode).unwrap_or(0)).1;
        if numbers.is_empty() {
            return Vec::new();
        }
        let numbers = BTreeSet::from_iter(numbers).into_iter();
        numbers
            .map(|&number| ObjectId::new(Kind::String, number))
            .collect()
    }

    /// The definition that `id` stands for here, if only one can be meant.
    pub fn resolve(&self, id: ObjectId, objects: &Objects) -> Option<DefinitionId> {
        let page = self.page();
        // A definition whose page could not be read may be the one that is meant.
        if objects.losses.has(id.kind) && page != Some(Page::BASE) {
            return None;
        }
        if let Some(page) = page {
            return objects.find(id.on(page));
        }
        let mut candidates = objects.on_any_page(id);
        candidates.next().filter(|_| candidates.next().is_none())
    }

    /// The definitions that `id` may stand for here.
    pub(super) fn candidates<'o>(
        &self,
        id: ObjectId,
        objects: &'o Objects,
    ) -> impl Iterator<Item = DefinitionId> + use<'o> {
        let on_known_page = self.page().and_then(|page| objects.find(id.on(page)));
        let on_any_page = self.page().is_none().then(|| objects.on_any_page(id));
        on_known_page
            .into_iter()
            .chain(on_any_page.into_iter().flatten())
    }

    fn merge(self, other: Self, merge: impl Fn(State, State) -> State) -> Self {
        Self(std::array::from_fn(|at| merge(self.0[at], other.0[at])))
    }

    pub(super) fn either(self, other: Self) -> Self {
        self.merge(other, |one, other| match (one, other) {
            _ if one == other => one,
            (State::Faulty, _) | (_, State::Faulty) => State::Faulty,
            _ => State::Unknown,
        })
    }

    pub(super) fn then(self, effect: Self) -> Self {
        self.merge(effect, |before, after| match after {
            State::Untouched => before,
            _ => after,
        })
    }
}
