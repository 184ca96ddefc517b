//! Keys that overlap, and keys that stay live on a cleared screen.
//!
//! Each macro that an event starts is run with no keys on the screen, and then each of its keys is
//! touched once. So whatever is reported does happen, unless the host steps in between.

use std::collections::BTreeSet;

use kitc_device::args::Codes;
use kitc_device::{Action, Kind, MacroKind, NEW_LINE, ObjectId};
use kitc_engine::{
    Angle, AreaId, Key, Point, Rect, TouchAreas, field_rect, is_too_deep, screen_rect,
};

use super::{Linter, Site};
use crate::flow::callee;
use crate::macro_item::MacroItem;
use crate::objects::DefinitionId;
use crate::{Code, Diagnostic, FastMap, Place};

/// Neighbours may share this many pixels, so that their frames merge.
const SHARED_FRAME: i32 = 2;
/// Calls can multiply the work, so the check gives up after this many steps for each event.
const STEPS_PER_EVENT: usize = 2000;

/// What a command does to the keys.
enum Event {
    Define(KeyCommand),
    /// Another kind of touch area replaces the keys that it covers.
    Cover(Rect),
    DeleteCode(u8),
    DeleteAt(Point),
    Clear(Place),
    Call(DefinitionId),
    /// The keys are gone, or nothing more is known of them.
    Forget,
}

struct KeyCommand {
    rect: Rect,
    codes: Codes,
    place: Place,
    /// A key without a label or a picture may be meant to be invisible.
    is_visible: bool,
    /// For pressing and for releasing it.
    touch_macros: [Option<DefinitionId>; 2],
    menu_macros: Box<[DefinitionId]>,
}

impl KeyCommand {
    /// For each way to use the key, the macros that it runs in turn.
    fn uses(&self) -> impl Iterator<Item = [Option<DefinitionId>; 2]> {
        let items = self.menu_macros.iter().map(|&key| [Some(key), None]);
        std::iter::once(self.touch_macros).chain(items)
    }
}

#[derive(Clone, Copy)]
struct LiveKey<'e> {
    command: &'e KeyCommand,
    /// Whether it was there before the touch.
    is_old: bool,
    cleared_at: Option<Place>,
    overlaps: Option<AreaId>,
}

#[derive(Default)]
pub(super) struct KeyEvents {
    by_macro: FastMap<DefinitionId, Box<[Event]>>,
    /// Those of the macro that is being checked.
    latest: Vec<Event>,
    /// The normal macros that others call. Their callers may tidy up after them.
    subroutines: BTreeSet<DefinitionId>,
}

impl KeyEvents {
    pub fn merge(&mut self, other: Self) {
        self.by_macro.extend(other.by_macro);
        self.subroutines.extend(other.subroutines);
    }

    pub fn end_macro(&mut self, key: DefinitionId, items: &[MacroItem]) {
        // Raw bytes and faulty lines may do anything.
        if items.iter().any(|item| item.command().is_none()) {
            self.latest = vec![Event::Forget];
        }
        if !self.latest.is_empty() {
            self.by_macro.insert(key, self.latest.drain(..).collect());
        }
    }
}

impl Linter<'_> {
    pub(super) fn note_key_event(&self, events: &mut KeyEvents, site: &Site) {
        let Some(event) = self.key_event(site) else {
            return;
        };
        if let Event::Call(called) = event
            && self.objects[called].id.kind == Kind::Macro(MacroKind::Normal)
        {
            events.subroutines.insert(called);
        }
        events.latest.push(event);
    }

    fn key_event(&self, site: &Site) -> Option<Event> {
        use Action as A;
        let (call, place) = (&site.command.call, site.command.place);
        let Some(action) = site.action.filter(|_| site.command.is_encoded) else {
            return Some(Event::Forget);
        };
        // Swapped corners have their own warning, and it is not known which area was meant.
        if site.swapped_corners.is_some() {
            return None;
        }
        let resolve = |id| site.settings.resolve(id, self.objects);
        let run_by = |kind, code| resolve(ObjectId::new(Kind::Macro(kind), code));
        let key = |rect, codes: Codes, is_visible| {
            let touch_macro = |code| (code != 0).then(|| run_by(MacroKind::Touch, code))?;
            KeyCommand {
                rect,
                codes,
                place,
                is_visible,
                touch_macros: [codes.down, codes.up].map(touch_macro),
                menu_macros: Box::default(),
            }
        };
        Some(match action {
            A::Key(area, codes, label) | A::Switch(area, codes, label) => {
                Event::Define(key(area.into(), codes, label.len() > 1))
            }
            A::PictureKey(_, _, codes, _) | A::PictureSwitch(_, _, codes, _) => {
                self.picture_rect(site).map_or(Event::Forget, |(_, rect)| {
                    Event::Define(key(rect, codes, true))
                })
            }
            A::MenuKey(area, codes, first, text) => {
                let mut key = key(area.into(), codes, true);
                let items = text.iter().filter(|&&code| code == NEW_LINE).count();
                let macros = (first..=u8::MAX)
                    .take(items)
                    .filter_map(|code| run_by(MacroKind::Menu, code));
                key.menu_macros = macros.collect();
                Event::Define(key)
            }
            A::FieldKey(fields, label) | A::VerticalFieldKey(fields, label) => {
                let [one, other] =
                    [fields.field1, fields.field2].map(|field| field_rect(self.device, field));
                match fields.down {
                    0 => Event::Cover(one.joined(other)),
                    down => Event::Define(key(
                        one.joined(other),
                        Codes { down, up: 0 },
                        !label.is_empty(),
                    )),
                }
            }
            A::FreeArea(area) | A::DrawingArea(area, ..) => Event::Cover(area.into()),
            A::DeleteTouch(code, _) => Event::DeleteCode(code),
            A::DeleteTouchAt(at, _) => Event::DeleteAt(at),
            A::ClearDisplay | A::FillDisplay | A::FillDisplayColour(_) => Event::Clear(place),
            A::ClearArea(area) | A::FillArea(area) | A::FillAreaColour(area, _) => {
                let is_screen = |angle| Rect::from(area).covers(screen_rect(self.device, angle));
                (is_screen(Angle::None) || is_screen(Angle::Quarter))
                    .then_some(Event::Clear(place))?
            }
            A::RunMacro(..) => callee(call)
                .and_then(resolve)
                .map_or(Event::Forget, Event::Call),
            // The clipboard can bring the picture of the keys back.
            A::RestoreArea | A::PasteArea(_) | A::ShowClipboard => Event::Forget,
            A::TouchEnable(0) | A::NumberFields | A::ClearFields => Event::Forget,
            A::DisableMacros(_) | A::Orientation(_) | A::ResetDisplay | A::PowerDown(..) => {
                Event::Forget
            }
            _ => return None,
        })
    }

    pub(super) fn keys(&self, events: KeyEvents) {
        let mut runner = Runner {
            events: &events,
            steps: STEPS_PER_EVENT * events.by_macro.values().map(|own| own.len()).sum::<usize>(),
        };
        let mut reported = BTreeSet::new();
        let [mut screen, mut next] = [(); 2].map(|()| TouchAreas::new(self.device));
        for (key, _) in self
            .objects
            .macros()
            .filter(|(key, _)| !events.subroutines.contains(key))
        {
            screen.list.clear();
            runner.run(key, &mut screen, 1);
            self.report_keys(&screen, &mut reported);
            for area in &mut screen.list {
                area.purpose.is_old = true;
            }
            let uses = screen
                .list
                .iter()
                .flat_map(|area| area.purpose.command.uses());
            for macros in uses.filter(|macros| *macros != [None; 2]) {
                if !runner.spend(screen.list.len()) {
                    return;
                }
                next.copy_from(&screen);
                for key in macros.into_iter().flatten() {
                    runner.run(key, &mut next, 1);
                }
                self.report_keys(&next, &mut reported);
            }
        }
    }

    /// A command gets one warning, however many screens lead to it.
    fn report_keys(&self, screen: &TouchAreas<LiveKey>, reported: &mut BTreeSet<Place>) {
        for key in screen.list.iter().map(|area| area.purpose) {
            if let Some(place) = key
                .cleared_at
                .filter(|_| key.is_old && key.command.is_visible)
                && reported.insert(place)
            {
                self.stale(place, key.command);
            }
            let other = key.overlaps.and_then(|id| screen.get(id));
            if let Some(other) = other.filter(|other| other.purpose.cleared_at == key.cleared_at)
                && reported.insert(key.command.place)
            {
                self.overlap(key.command, other.purpose.command);
            }
        }
    }

    fn stale(&self, place: Place, key: &KeyCommand) {
        let message = "this clears the screen, and its keys still answer to a touch";
        let delete = match self.device.call(Action::DeleteTouch(0, false)) {
            Some(call) => format!("#{} 0, 0", call.command.letters),
            None => "#TR".to_owned(),
        };
        let diagnostic = Diagnostic::new(Code::StaleKeys, place, message)
            .related(key.place, "this key stays live, and cannot be seen")
            .hint(format!("put `{delete}` before it, which deletes all keys"));
        self.context.report(diagnostic);
    }

    fn overlap(&self, key: &KeyCommand, other: &KeyCommand) {
        let Rect {
            left,
            top,
            right,
            bottom,
        } = key.rect.within(other.rect);
        let message =
            format!("this key overlaps another at x {left}..{right} and y {top}..{bottom}");
        let diagnostic = Diagnostic::new(Code::OverlappingKeys, key.place, message)
            .related(other.place, "the other key")
            .hint("only one of them can answer a touch there; move one, or delete the other first");
        self.context.report(diagnostic);
    }
}

struct Runner<'e> {
    events: &'e KeyEvents,
    steps: usize,
}

impl<'e> Runner<'e> {
    /// Gives whether any steps are left.
    fn spend(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_sub(steps);
        self.steps > 0
    }

    fn run(&mut self, key: DefinitionId, screen: &mut TouchAreas<LiveKey<'e>>, level: usize) {
        for event in self.events.by_macro.get(&key).into_iter().flatten() {
            if !self.spend(1 + screen.list.len()) || is_too_deep(level) {
                return screen.list.clear();
            }
            match *event {
                Event::Define(ref command) => define(command, screen),
                Event::Cover(rect) => screen.list.retain(|area| !rect.covers(area.rect)),
                Event::DeleteCode(code) => drop(screen.delete_with(code)),
                Event::DeleteAt(point) => drop(screen.delete_at(point)),
                Event::Clear(place) => {
                    for area in &mut screen.list {
                        area.purpose.cleared_at.get_or_insert(place);
                    }
                }
                Event::Call(called) => self.run(called, screen, level + 1),
                Event::Forget => screen.list.clear(),
            }
        }
    }
}

/// A key that covers another whole replaces it, which is the way to change a label.
fn define<'e>(command: &'e KeyCommand, screen: &mut TouchAreas<LiveKey<'e>>) {
    let KeyCommand { rect, codes, .. } = *command;
    let rival = screen.list.iter().rfind(|other| {
        let shared = rect.within(other.rect);
        shared.width().min(shared.height()) > SHARED_FRAME
            && !rect.covers(other.rect)
            && other.purpose.command.codes != codes
            && (other.purpose.command.is_visible || !other.rect.covers(rect))
    });
    let live = LiveKey {
        command,
        is_old: false,
        cleared_at: None,
        overlaps: rival.map(|rival| rival.id),
    };
    let key = Key {
        codes,
        ..Key::default()
    };
    // The display has no room for more keys either.
    let _ = screen.add(rect, Some(key), live);
}
