//! Which settings a command meets when it runs, as far as the source decides that.
//!
//! A setting is known only if it has the same value on every way to the command that the project
//! shows. What a host sends between macros cannot be seen.

use std::collections::{HashMap, HashSet};

use kitc_device::{Artwork, Call, Device, Kind, Lettering, ObjectId, Op, Orientation, Page};

use crate::draft::{DefinitionId, Draft, Step};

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

/// The settings that a command changes, each with the parameter that gives the value.
fn changes(op: Op) -> &'static [(Setting, &'static str)] {
    use Setting::*;
    match op {
        // The KIT's one command sets the zoom too.
        Op::Font(Lettering::Text) => &[
            (TextFont, "font"),
            (TextZoomX, "zoom_x"),
            (TextZoomY, "zoom_y"),
        ],
        Op::Zoom(Lettering::Text) => &[(TextZoomX, "zoom_x"), (TextZoomY, "zoom_y")],
        Op::Padding(Lettering::Text) => &[(TextPadX, "pad_x"), (TextPadY, "pad_y")],
        Op::Angle(Lettering::Text) => &[(TextAngle, "angle")],
        Op::SpaceWidth => &[(SpaceWidth, "width")],
        Op::Font(Lettering::Label) => &[(LabelFont, "font")],
        Op::Zoom(Lettering::Label) => &[(LabelZoomX, "zoom_x")],
        Op::Padding(Lettering::Label) => &[(LabelPadX, "pad_x")],
        Op::Angle(Lettering::Label) => &[(LabelAngle, "angle")],
        Op::Font(Lettering::Menu) => &[(MenuFont, "font")],
        Op::BitmapZoom(Artwork::Picture) => &[(PictureZoomX, "zoom_x"), (PictureZoomY, "zoom_y")],
        Op::BitmapAngle(Artwork::Picture) => &[(PictureAngle, "angle")],
        Op::ButtonStyle => &[
            (Button, "button"),
            (ButtonZoomX, "zoom_x"),
            (ButtonAngle, "angle"),
        ],
        Op::Orientation => &[(Orientation, "angle")],
        Op::SelectPage => &[(Page, "page")],
        Op::StringCode => &[(StringCode, "code")],
        _ => &[],
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Value {
    /// In the effect of a macro: as before it. Of a font: none has been selected yet.
    Untouched,
    Known(u8),
    Unknown,
}

/// Every setting's value; or, for a macro's effect, what it leaves behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings([Value; SETTINGS]);

impl Settings {
    const UNTOUCHED: Self = Self([Value::Untouched; SETTINGS]);
    pub const UNKNOWN: Self = Self([Value::Unknown; SETTINGS]);

    /// Inferred for every display from the defaults that some datasheets list.
    fn at_power_on() -> Self {
        use Setting::*;
        let mut settings = Self([Value::Known(0); SETTINGS]);
        for zoom in [
            TextZoomX,
            TextZoomY,
            LabelZoomX,
            PictureZoomX,
            PictureZoomY,
            ButtonZoomX,
        ] {
            settings.0[zoom as usize] = Value::Known(1);
        }
        for chosen in [TextFont, LabelFont, MenuFont, Button] {
            settings.0[chosen as usize] = Value::Untouched;
        }
        settings
    }

    pub fn get(&self, setting: Setting) -> Option<u8> {
        match self.0[setting as usize] {
            Value::Known(value) => Some(value),
            Value::Untouched | Value::Unknown => None,
        }
    }

    pub fn is_untouched(&self, setting: Setting) -> bool {
        self.0[setting as usize] == Value::Untouched
    }

    pub fn page(&self) -> Option<Page> {
        self.get(Setting::Page).and_then(Page::new)
    }

    pub fn on_page(mut self, page: Page) -> Self {
        self.0[Setting::Page as usize] = Value::Known(page.number());
        self
    }

    pub fn orientation(&self) -> Orientation {
        self.get(Setting::Orientation)
            .map_or(Orientation::Unknown, |angle| {
                Orientation::from_angle(angle.into())
            })
    }

    /// The definition that `id` stands for here, if only one can be meant.
    pub fn resolve(&self, id: ObjectId, draft: &Draft) -> Option<DefinitionId> {
        match self.candidates(id, draft)[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The definitions that `id` may stand for here.
    fn candidates(&self, id: ObjectId, draft: &Draft) -> Vec<DefinitionId> {
        match self.page() {
            Some(page) => draft.find(id.on(page)).into_iter().collect(),
            None => draft.on_any_page(id).collect(),
        }
    }

    fn merge(self, other: Self, merge: impl Fn(Value, Value) -> Value) -> Self {
        Self(std::array::from_fn(|at| merge(self.0[at], other.0[at])))
    }

    fn either(self, other: Self) -> Self {
        self.merge(
            other,
            |one, other| if one == other { one } else { Value::Unknown },
        )
    }

    fn then(self, effect: Self) -> Self {
        self.merge(effect, |before, after| {
            if after == Value::Untouched {
                before
            } else {
                after
            }
        })
    }
}

/// The macro that a command runs at once.
pub(crate) fn callee(call: &Call) -> Option<ObjectId> {
    matches!(call.op(), Op::RunMacro(_))
        .then(|| call.objects().pop())
        .flatten()
}

/// Whether the display runs this macro by itself after a start.
pub(crate) fn is_startup(id: ObjectId, device: &Device) -> bool {
    use kitc_device::MacroKind::{BrownOut, PowerOn, Reset, Watchdog};
    id == device.power_on_macro()
        || matches!(id.kind, Kind::Macro(PowerOn | Reset | Watchdog | BrownOut))
}

pub(crate) struct Flow {
    effects: HashMap<DefinitionId, Settings>,
    entries: HashMap<DefinitionId, Settings>,
}

impl Flow {
    pub fn new(draft: &Draft, device: &Device) -> Self {
        let mut flow = Self {
            effects: HashMap::new(),
            entries: HashMap::new(),
        };
        for (key, _) in draft.macros() {
            flow.learn_effect(key, draft, 0);
        }
        flow.learn_entries(draft, device);
        flow
    }

    /// The settings in front of each step of a macro.
    pub fn settings(&self, key: DefinitionId, draft: &Draft) -> Vec<Settings> {
        let mut settings = self.entries.get(&key).copied().unwrap_or(Settings::UNKNOWN);
        if draft[key].id.page != Page::BASE {
            settings = settings.on_page(draft[key].id.page);
        }
        let before = |step| {
            let after = self.after(step, settings, draft);
            std::mem::replace(&mut settings, after)
        };
        draft[key].steps().iter().map(before).collect()
    }

    fn after(&self, step: &Step, mut settings: Settings, draft: &Draft) -> Settings {
        let Step::Command(command) = step else {
            return Settings::UNKNOWN;
        };
        let call = &command.call;
        for &(setting, parameter) in changes(call.op()) {
            if let Some(value) = call.byte(parameter) {
                settings.0[setting as usize] = Value::Known(value);
            }
        }
        match call.op() {
            Op::RestorePage => settings.0[Setting::Page as usize] = Value::Unknown,
            Op::ResetDisplay => return Settings::UNKNOWN,
            _ => {}
        }
        let callees = callee(call)
            .map(|id| settings.candidates(id, draft))
            .unwrap_or_default();
        let after =
            |key| settings.then(self.effects.get(&key).copied().unwrap_or(Settings::UNKNOWN));
        callees
            .into_iter()
            .map(after)
            .reduce(Settings::either)
            .unwrap_or(settings)
    }

    /// A macro in a cycle, or deeper than the display nests, meets its callee's effect as unknown.
    fn learn_effect(&mut self, key: DefinitionId, draft: &Draft, depth: usize) {
        if depth > Device::CALL_DEPTH || self.effects.contains_key(&key) {
            return;
        }
        self.effects.insert(key, Settings::UNKNOWN);
        for id in draft[key]
            .commands()
            .filter_map(|command| callee(&command.call))
        {
            for called in draft.on_any_page(id) {
                self.learn_effect(called, draft, depth + 1);
            }
        }
        let effect = draft[key]
            .steps()
            .iter()
            .fold(Settings::UNTOUCHED, |so_far, step| {
                self.after(step, so_far, draft)
            });
        self.effects.insert(key, effect);
    }

    /// A start-up macro meets the power-on settings, a normal macro that others call meets theirs,
    /// and any other meets whatever some macro may have left behind.
    fn learn_entries(&mut self, draft: &Draft, device: &Device) {
        let mut called = HashSet::new();
        let mut scheduled = HashSet::new();
        for command in draft
            .macros()
            .flat_map(|(_, definition)| definition.commands())
        {
            match callee(&command.call) {
                Some(id) => drop(called.insert(id)),
                None => scheduled.extend(command.call.objects()),
            }
        }
        let is_subroutine = |id: ObjectId| {
            let id = id.on(Page::BASE);
            id.kind == Kind::Macro(kitc_device::MacroKind::Normal)
                && called.contains(&id)
                && !scheduled.contains(&id)
        };

        let effect = |key| self.effects.get(&key).copied().unwrap_or(Settings::UNKNOWN);
        let started = Settings::at_power_on().then(
            draft
                .get(device.power_on_macro())
                .map_or(Settings::UNTOUCHED, effect),
        );
        let left_behind = draft.macros().fold(started, |so_far, (key, _)| {
            so_far.either(so_far.then(effect(key)))
        });

        let mut to_visit = Vec::new();
        for (key, definition) in draft.macros() {
            let entry = match definition.id {
                id if is_startup(id, device) => Settings::at_power_on(),
                id if is_subroutine(id) => continue,
                _ => left_behind,
            };
            self.entries.insert(key, entry);
            to_visit.push(key);
        }
        // An entry only ever loses knowledge, so this ends.
        while let Some(caller) = to_visit.pop() {
            for (step, settings) in draft[caller]
                .steps()
                .iter()
                .zip(self.settings(caller, draft))
            {
                let Step::Command(command) = step else {
                    continue;
                };
                for key in callee(&command.call)
                    .map(|id| settings.candidates(id, draft))
                    .unwrap_or_default()
                {
                    let entry = self
                        .entries
                        .get(&key)
                        .map_or(settings, |entry| entry.either(settings));
                    if self.entries.insert(key, entry) != Some(entry) {
                        to_visit.push(key);
                    }
                }
            }
        }
    }
}
