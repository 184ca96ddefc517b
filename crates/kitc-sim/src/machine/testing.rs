//! A machine as a test sees it: its text, its keys, and what has been reached.

use std::collections::HashSet;

use kitc_device::{Device, ObjectId, PRESSED_LABEL};
use kitc_engine::{AreaId, Point, Position, Rect};

use super::interpreter::Interpreter;
use super::{Machine, TouchArea, TouchKind};
use crate::draw::letters::{VisibleText, single_spaced};

/// What has run or been touched, through all resets.
#[derive(Clone, Debug, Default)]
pub struct Reached {
    pub macros: HashSet<ObjectId>,
    /// The commands that have defined the areas.
    pub keys: HashSet<Position>,
    /// The command behind each area that there is now, unless a host has sent it.
    definitions: Vec<(AreaId, Option<Position>)>,
}

impl Reached {
    pub fn add(&mut self, other: Self) {
        self.macros.extend(other.macros);
        self.keys.extend(other.keys);
    }

    /// A restart deletes the areas.
    pub(super) fn continued(&self) -> Self {
        Self {
            definitions: Vec::new(),
            ..self.clone()
        }
    }
}

impl Interpreter {
    /// After each step. `within` is the macro's command that it has carried out.
    pub(super) fn note_reach(&mut self, within: Option<Position>) {
        let (reached, areas) = (&mut self.reached, &self.areas);
        let known = &mut reached.definitions;
        reached.macros.extend(within.map(|position| position.id));
        if let Some(newest) = areas.0.list.last()
            && !known.iter().any(|(id, _)| *id == newest.id)
        {
            known.retain(|(id, _)| areas.0.get(*id).is_some());
            known.push((newest.id, within));
        }
        if let Some(held) = self.finger.held(areas) {
            let definition = known.iter().find(|(id, _)| *id == held.id);
            reached.keys.extend(definition.and_then(|(_, at)| *at));
        }
    }
}

impl Machine {
    /// As [`Machine::start_tracing`], and it also keeps track of its text and of what is reached.
    pub fn start_testing(&mut self) {
        self.start_tracing();
        self.parts.canvas.keeps_letters = true;
    }

    pub fn reached(&self) -> &Reached {
        &self.parts.reached
    }

    /// Text that blinks counts, and text in a picture does not.
    pub fn visible_texts(&self) -> Vec<VisibleText> {
        self.panel().texts()
    }

    /// The screen in the coordinates of commands.
    pub fn upright_bounds(&self) -> Rect {
        self.parts.canvas.bounds()
    }

    /// Whether a touch at this point of the panel does anything. Beside an open menu, it closes
    /// that.
    pub fn answers_at(&self, point: Point) -> bool {
        let answers = |area: &TouchArea| {
            area.rect.contains(point) || matches!(area.kind, TouchKind::MenuItem { .. })
        };
        self.is_asleep() || self.touch_areas().iter().any(answers)
    }

    /// Each area that a finger can reach, with its centre or else another point that no later area
    /// has taken.
    pub fn touch_targets(&self) -> Vec<(TouchArea, Point)> {
        let areas = self.touch_areas();
        let with_point = |(index, area): (usize, &TouchArea)| {
            let later = &areas[index + 1..];
            let mut points = std::iter::once(area.rect.centre()).chain(area.rect.points());
            let is_free = |point: &Point| !later.iter().any(|other| other.rect.contains(*point));
            Some((area.clone(), points.find(is_free)?))
        };
        areas.iter().enumerate().filter_map(with_point).collect()
    }
}

impl TouchArea {
    /// The label as it reads now, in one line and without the marks that are not drawn.
    pub fn shown_label(&self, device: &Device) -> Vec<u8> {
        let syntax = device.text_syntax();
        let label = match (self.kind, syntax.split(&self.label, PRESSED_LABEL)) {
            (TouchKind::MenuItem { .. }, _) => return single_spaced(&self.label),
            _ if !device.is_colour() => &self.label,
            (TouchKind::Switch { on: true, .. }, (_, Some(pressed))) => pressed,
            (_, (normal, _)) => normal,
        };
        single_spaced(&syntax.lines(label).join(&b' '))
    }
}

/// Sets [`TouchArea::shares_label`].
pub(super) fn mark_shared_labels(areas: &mut [TouchArea], device: &Device) {
    let labels = Vec::from_iter(areas.iter().map(|area| area.shown_label(device)));
    for (area, label) in areas.iter_mut().zip(&labels) {
        let alike = labels.iter().filter(|other| *other == label);
        area.shares_label = !label.is_empty() && alike.count() > 1;
    }
}
