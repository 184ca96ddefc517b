//! Which settings a command meets when it runs, as far as the source decides that.
//!
//! A setting is known only if it has the same value on every way to the command that the project
//! shows. What a host sends between macros cannot be seen.

mod settings;

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;
use kitc_device::{Action, Call, Command, Device, Kind, MacroKind, ObjectId, Op, Page, Param};
use kitc_engine::is_too_deep;

use self::settings::State;
pub(crate) use self::settings::{Setting, Settings};
use crate::macro_item::{MacroCommand, MacroItem};
use crate::objects::{DefinitionId, Objects};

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

fn names_macro_or_page(command: &Command) -> bool {
    let names_macro = |param: &Param| {
        param
            .object(1)
            .is_some_and(|id| matches!(id.kind, Kind::Macro(_)))
    };
    command.op == Op::SelectPage || command.params.iter().any(names_macro)
}

/// Which macros run others, at once or later.
#[derive(Default)]
struct Calls {
    callers: HashSet<DefinitionId, RandomState>,
    called: HashSet<ObjectId, RandomState>,
    scheduled: HashSet<ObjectId, RandomState>,
}

impl Calls {
    fn add(&mut self, caller: DefinitionId, call: &Call) {
        match callee(call) {
            Some(id) => {
                self.called.insert(id);
                self.callers.insert(caller);
            }
            None => self.scheduled.extend(call.objects()),
        }
    }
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
        let mut calls = Calls::default();
        let naming: Vec<_> = device.commands().iter().map(names_macro_or_page).collect();
        for (key, definition) in objects.macros() {
            let own = definition.commands().map(|command| &command.call);
            for call in own.filter(|call| naming[call.command.index]) {
                calls.add(key, call);
                if let Some(Action::SelectPage(page)) = call.action() {
                    flow.selected_pages.extend(Page::new(page));
                }
            }
            flow.learn_effect(key, objects, 0);
        }
        flow.learn_starts(objects, device, &calls);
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

    #[inline]
    fn run(&self, item: &MacroItem, settings: &mut Settings, objects: &Objects) {
        match item {
            MacroItem::Command(command) if self.changing[command.call.command.index] => {
                self.change(&command.call, settings, objects);
            }
            MacroItem::Command(_) => {}
            MacroItem::Raw(_) => *settings = Settings::UNKNOWN,
            MacroItem::Faulty(command) => settings.spoil(*command),
        }
    }

    fn change(&self, call: &Call, settings: &mut Settings, objects: &Objects) {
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
    fn learn_starts(&mut self, objects: &Objects, device: &Device, calls: &Calls) {
        let Calls {
            called,
            scheduled,
            callers,
        } = calls;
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
            if !callers.contains(&caller) {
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
