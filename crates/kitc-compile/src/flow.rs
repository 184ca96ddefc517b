//! Which settings a command meets when it runs, as far as the source decides that.
//!
//! A setting is known only if it has the same value on every way to the command that the project
//! shows. What a host sends between macros cannot be seen.

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;
use kitc_device::{
    Action, Artwork, Call, Command, Device, Kind, Lettering, MacroKind, ObjectId, Op, Orientation,
    Page, Param, Value, Wire,
};
use kitc_engine::{is_too_deep, split_at_string_code};

use crate::macro_item::{MacroCommand, MacroItem};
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
enum State {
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
    const UNTOUCHED: Self = Self([State::Untouched; SETTINGS]);
    pub const UNKNOWN: Self = Self([State::Unknown; SETTINGS]);
    const FAULTY: Self = Self([State::Faulty; SETTINGS]);

    fn at_power_on(device: &Device) -> Self {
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
    fn apply(&mut self, action: Action, state: fn(u8) -> State) {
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
    fn spoil(&mut self, command: Option<&'static Command>) {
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
    fn candidates<'o>(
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

    fn either(self, other: Self) -> Self {
        self.merge(other, |one, other| match (one, other) {
            _ if one == other => one,
            (State::Faulty, _) | (_, State::Faulty) => State::Faulty,
            _ => State::Unknown,
        })
    }

    fn then(self, effect: Self) -> Self {
        self.merge(effect, |before, after| match after {
            State::Untouched => before,
            _ => after,
        })
    }
}

/// The macro that a command runs at once.
pub(crate) fn callee(call: &Call) -> Option<ObjectId> {
    match call.op() {
        Op::RunMacro(_) => call.objects().pop(),
        _ => None,
    }
}

/// Whether the display runs this macro by itself after a start.
pub(crate) fn is_startup(id: ObjectId, device: &Device) -> bool {
    use MacroKind::{BrownOut, PowerOn, Reset, Watchdog};
    id == device.power_on_macro()
        || matches!(id.kind, Kind::Macro(PowerOn | Reset | Watchdog | BrownOut))
}

pub(crate) struct Flow {
    /// The pages that some macro selects.
    pub selected_pages: BTreeSet<Page>,
    /// For each command of the display, whether it can change a setting. Most only draw.
    changing: Vec<bool>,
    /// This list and the next have a place for each definition.
    effects: Vec<Option<Settings>>,
    at_start: Vec<Option<Settings>>,
}

impl Flow {
    pub fn new(objects: &Objects, device: &Device) -> Self {
        let unknown = vec![None; objects.all().count()];
        let changes_settings = |command: &'static Command| {
            let mut settings = Settings::UNTOUCHED;
            settings.spoil(Some(command));
            settings != Settings::UNTOUCHED
        };
        let mut flow = Self {
            selected_pages: BTreeSet::new(),
            changing: device.commands().iter().map(changes_settings).collect(),
            effects: unknown.clone(),
            at_start: unknown,
        };
        for (key, _) in objects.macros() {
            flow.learn_effect(key, objects, 0);
        }
        flow.learn_starts(objects, device);
        flow
    }

    /// Each command of a macro, with the settings in front of it.
    pub fn commands<'a>(
        &'a self,
        key: DefinitionId,
        objects: &'a Objects,
    ) -> impl Iterator<Item = (&'a MacroCommand, Settings)> {
        let mut settings = self.at_start[key.0].unwrap_or(Settings::UNKNOWN);
        if objects[key].id.page != Page::BASE {
            settings = settings.on_page(objects[key].id.page);
        }
        objects[key].items().iter().filter_map(move |item| {
            let before = settings;
            self.run(item, &mut settings, objects);
            Some((item.command()?, before))
        })
    }

    fn run(&self, item: &MacroItem, settings: &mut Settings, objects: &Objects) {
        let call = match item {
            MacroItem::Command(command) => &command.call,
            MacroItem::Raw(_) => return *settings = Settings::UNKNOWN,
            MacroItem::Faulty(command) => return settings.spoil(*command),
        };
        if !self.changing[call.command.index] {
            return;
        }
        match call.action() {
            Some(action) => settings.apply(action, State::Known),
            None => settings.spoil(Some(call.command)),
        }
        if let Some(id) = callee(call) {
            let outcomes = settings
                .candidates(id, objects)
                .map(|key| settings.then(self.effect(key)));
            let if_undefined = if objects.losses.has(id.kind) {
                Settings::FAULTY
            } else {
                *settings
            };
            *settings = outcomes.reduce(Settings::either).unwrap_or(if_undefined);
        }
    }

    fn effect(&self, key: DefinitionId) -> Settings {
        self.effects[key.0].unwrap_or(Settings::UNKNOWN)
    }

    /// A macro in a cycle, or deeper than the display nests, meets its callee's effect as unknown.
    fn learn_effect(&mut self, key: DefinitionId, objects: &Objects, callers: usize) {
        if is_too_deep(callers) || self.effects[key.0].is_some() {
            return;
        }
        self.effects[key.0] = Some(Settings::UNKNOWN);
        for id in objects[key]
            .commands()
            .filter_map(|command| callee(&command.call))
        {
            for called in objects.on_any_page(id) {
                self.learn_effect(called, objects, callers + 1);
            }
        }
        let mut effect = Settings::UNTOUCHED;
        for item in objects[key].items() {
            self.run(item, &mut effect, objects);
        }
        self.effects[key.0] = Some(effect);
    }

    /// A start-up macro meets the power-on settings, a normal macro that others call meets theirs,
    /// and any other meets whatever some macro may have left behind.
    fn learn_starts(&mut self, objects: &Objects, device: &Device) {
        let [mut called, mut scheduled]: [HashSet<_, RandomState>; 2] = Default::default();
        let names_macro = |param: &Param| {
            matches!(
                param.object(1),
                Some(ObjectId {
                    kind: Kind::Macro(_),
                    ..
                })
            )
        };
        let mut calls_others = vec![false; self.at_start.len()];
        for (key, definition) in objects.macros() {
            for call in definition.commands().map(|command| &command.call) {
                if let Some(id) = callee(call) {
                    called.insert(id);
                    calls_others[key.0] = true;
                } else if call.op() == Op::SelectPage
                    && let Some(Action::SelectPage(page)) = call.action()
                {
                    self.selected_pages.extend(Page::new(page));
                } else if call.command.params.iter().any(names_macro) {
                    scheduled.extend(call.objects());
                }
            }
        }
        let is_subroutine = |id: ObjectId| {
            let id = id.on(Page::BASE);
            id.kind == Kind::Macro(MacroKind::Normal)
                && called.contains(&id)
                && !scheduled.contains(&id)
        };

        let (at_power_on, power_on) = (Settings::at_power_on(device), device.power_on_macro());
        let started = match objects.get(power_on) {
            Some(key) => at_power_on.then(self.effect(key)),
            None if objects.losses.has(power_on.kind) => Settings::FAULTY,
            None => at_power_on,
        };
        let left_behind = objects.macros().fold(started, |so_far, (key, _)| {
            so_far.either(so_far.then(self.effect(key)))
        });

        let mut to_visit = Vec::new();
        for (key, definition) in objects.macros() {
            self.at_start[key.0] = Some(match definition.id {
                _ if !definition.is_stored() => Settings::FAULTY,
                id if is_startup(id, device) => at_power_on,
                id if is_subroutine(id) => continue,
                _ => left_behind,
            });
            to_visit.push(key);
        }
        // The settings at a macro's start only ever lose knowledge, so this ends.
        while let Some(caller) = to_visit.pop() {
            if !calls_others[caller.0] {
                continue;
            }
            let commands = self.commands(caller, objects);
            let calls =
                commands.filter_map(|(command, settings)| Some((callee(&command.call)?, settings)));
            for (id, settings) in calls.collect::<Vec<_>>() {
                for key in settings.candidates(id, objects) {
                    let merged =
                        self.at_start[key.0].map_or(settings, |known| known.either(settings));
                    if self.at_start[key.0].replace(merged) != Some(merged) {
                        to_visit.push(key);
                    }
                }
            }
        }
    }
}
