//! The touch panel: its areas, and what a finger does to each kind.

use kitc_device::{Family, Gauge, MacroKind};

use super::Machine;
use super::args::Args;
use super::gauges::GaugeId;
use super::keys::{Key, Role};
use super::macros::Job;
use crate::draw::Brush;
use crate::draw::line::{self, Nib};
use crate::geometry::{Point, Rect};
use crate::report::{Outcome, Problem};

/// An area that answers to a touch just now.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TouchArea {
    /// In the panel's coordinates.
    pub rect: Rect,
    pub kind: TouchKind,
    /// In the codes of its font.
    pub label: Vec<u8>,
}

/// A code of 0 is not reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TouchKind {
    Key { down: u8, up: u8 },
    Switch { down: u8, up: u8, on: bool },
    MenuKey { down: u8, up: u8, first_item: u8 },
    MenuItem { code: u8 },
    Gauge { kind: Gauge, number: u8 },
    Drawing,
    Free,
}

/// In the panel's coordinates.
#[derive(Clone, Copy, Debug)]
pub enum Contact {
    Down(Point),
    Drag(Point),
    Up,
}

/// Tells an area from every other that there has been.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AreaId(u64);

#[derive(Clone, Debug)]
pub enum Purpose {
    Key(Box<Key>),
    Gauge(GaugeId),
    Drawing(Nib, Brush),
    Free,
    /// Fields of the KIT that are turned off.
    Dead,
}

#[derive(Clone, Debug)]
pub struct Area {
    pub id: AreaId,
    pub rect: Rect,
    pub purpose: Purpose,
}

impl Area {
    pub fn key(&self) -> Option<&Key> {
        match &self.purpose {
            Purpose::Key(key) => Some(key),
            _ => None,
        }
    }
}

/// When a value that is set by touch is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reporting {
    Never,
    OnRelease,
    OnChange,
}

impl From<u8> for Reporting {
    fn from(number: u8) -> Self {
        match number {
            0 => Self::Never,
            2 => Self::OnChange,
            _ => Self::OnRelease,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Touch {
    /// Inferred: where areas overlap, the later one answers.
    pub areas: Vec<Area>,
    last_id: AreaId,
    /// Where the finger is, in the coordinates of commands, and the area that it came down on.
    pub finger: Option<(Point, Option<AreaId>)>,
    pub enabled: bool,
    /// The KIT can keep its key codes until it is asked.
    sends_codes: bool,
    pub inverts: bool,
    pub beeps: bool,
    pub opens_menus: bool,
    /// The key whose menu the host has been asked to open.
    pub menu_asked_for: Option<AreaId>,
    pub reporting: Reporting,
    /// The radio group of new switches; 0 is none.
    pub group: u8,
}

impl Default for Touch {
    fn default() -> Self {
        Self {
            areas: Vec::new(),
            last_id: AreaId::default(),
            finger: None,
            enabled: true,
            sends_codes: true,
            inverts: true,
            beeps: true,
            opens_menus: true,
            menu_asked_for: None,
            reporting: Reporting::OnRelease,
            group: 0,
        }
    }
}

impl Touch {
    pub fn set_scan(&mut self, mode: u8) {
        (self.enabled, self.sends_codes) = (mode != 0, mode != 2);
    }

    pub fn area(&self, id: AreaId) -> Option<&Area> {
        self.areas.iter().find(|area| area.id == id)
    }

    pub fn held(&self) -> Option<&Area> {
        self.area(self.finger?.1?)
    }

    pub fn forget_gauge(&mut self, id: GaugeId) {
        self.areas
            .retain(|area| !matches!(area.purpose, Purpose::Gauge(gauge) if gauge == id));
    }

    pub fn area_at(&self, point: Point) -> Option<AreaId> {
        self.areas
            .iter()
            .rfind(|area| area.rect.contains(point))
            .map(|area| area.id)
    }
}

impl Machine {
    /// Puts a finger on the panel. A point outside it counts as the nearest on it.
    pub fn touch_down(&mut self, point: Point) {
        self.submit([Job::Touch(Contact::Down(point))]);
    }

    pub fn touch_drag(&mut self, point: Point) {
        self.submit([Job::Touch(Contact::Drag(point))]);
    }

    pub fn touch_up(&mut self) {
        self.submit([Job::Touch(Contact::Up)]);
    }

    /// Touches the panel and lets go at once.
    pub fn tap(&mut self, point: Point) {
        self.submit([Contact::Down(point), Contact::Up].map(Job::Touch));
    }

    /// What answers to a touch, later areas lying over earlier ones. While a touch menu is open,
    /// that is its items alone.
    pub fn touch_areas(&self) -> Vec<TouchArea> {
        if !self.touch.enabled || self.system.is_asleep() {
            return Vec::new();
        }
        let own = || self.touch.areas.iter().filter_map(describe).collect();
        let mut areas: Vec<_> = self
            .menu
            .as_ref()
            .and_then(|menu| menu.touch_areas())
            .unwrap_or_else(own);
        for area in &mut areas {
            area.rect = self
                .canvas
                .axes()
                .outer_rect(area.rect.within(self.canvas.bounds()));
        }
        areas.retain(|area| !area.rect.is_empty());
        areas
    }

    /// Inferred: an area replaces those that it covers, so that defining a key anew uses no room.
    pub(super) fn add_area(&mut self, rect: Rect, purpose: Purpose) -> Outcome<AreaId> {
        let touch = &mut self.touch;
        touch.areas.retain(|area| !rect.covers(area.rect));
        if touch.areas.len() >= self.device.touch_areas.into() {
            return Err(Problem::TooManyTouchAreas(self.device.touch_areas));
        }
        touch.last_id.0 += 1;
        touch.areas.push(Area {
            id: touch.last_id,
            rect,
            purpose,
        });
        Ok(touch.last_id)
    }

    pub(super) fn define_free_area(&mut self, rect: Rect) -> Outcome {
        self.add_area(rect, Purpose::Free).map(drop)
    }

    pub(super) fn define_drawing_area(&mut self, args: Args) -> Outcome {
        let brush = if self.device.is_colour() {
            self.style.named_brush(args)
        } else {
            Brush::ON
        };
        let nib = Nib::new(args.byte("width"), args.byte("width"));
        self.add_area(args.rect(), Purpose::Drawing(nib, brush))
            .map(drop)
    }

    pub(super) fn define_gauge_area(&mut self, id: GaugeId) -> Outcome {
        let rect = self.gauges.rect(id)?;
        self.add_area(rect, Purpose::Gauge(id)).map(drop)
    }

    /// Code 0 is all areas.
    pub(super) fn delete_areas_with(&mut self, code: u8, erase: bool) {
        self.delete_areas(erase, |area| {
            code == 0 || area.key().is_some_and(|key| key.has_code(code))
        });
    }

    pub(super) fn delete_area_at(&mut self, point: Point, erase: bool) {
        let id = self.touch.area_at(point);
        self.delete_areas(erase, |area| Some(area.id) == id);
    }

    fn delete_areas(&mut self, erase: bool, is_meant: impl Fn(&Area) -> bool) {
        for area in self.touch.areas.extract_if(.., |area| is_meant(area)) {
            if erase {
                self.canvas.fill(area.rect, self.style.background());
            }
        }
    }

    pub(super) fn handle_touch(&mut self, contact: Contact) -> Outcome {
        self.saver.note_touch(self.now);
        match contact {
            // The release that was missed comes first, with its macro.
            Contact::Down(_) if self.touch.finger.is_some() => {
                self.macros.queue.push_front(Job::Touch(contact));
                self.lift_finger()
            }
            Contact::Down(point) => self.press(self.to_upright(point)),
            Contact::Drag(point) => self.drag(self.to_upright(point)),
            Contact::Up => self.lift_finger(),
        }
    }

    fn press(&mut self, point: Point) -> Outcome {
        if !self.touch.enabled {
            return Ok(());
        }
        self.touch.finger = Some((point, None));
        if self.press_in_menu(point) {
            return Ok(());
        }
        self.touch.finger = Some((point, self.touch.area_at(point)));
        match self.touch.held().map(|area| (area.id, &area.purpose)) {
            Some((id, Purpose::Key(_))) => self.press_key(id),
            Some((_, Purpose::Free)) => self.report_free(1, point),
            _ => self.trace(point, point, true),
        }
    }

    fn drag(&mut self, point: Point) -> Outcome {
        let Some((last, _)) = self
            .touch
            .finger
            .as_mut()
            .filter(|(last, _)| *last != point)
        else {
            return Ok(());
        };
        let from = std::mem::replace(last, point);
        self.drag_in_menu(point);
        match self.touch.held() {
            Some(Area {
                purpose: Purpose::Free,
                rect,
                ..
            }) if rect.contains(point) => self.report_free(2, point),
            _ => self.trace(from, point, false),
        }
    }

    /// Draws in a drawing area, or moves a gauge.
    fn trace(&mut self, from: Point, to: Point, is_first: bool) -> Outcome {
        match self.touch.held().map(|area| (area.rect, &area.purpose)) {
            Some((rect, &Purpose::Drawing(nib, brush))) => {
                line::line(&mut self.canvas, [from, to], nib, &brush.into(), rect);
            }
            Some((_, &Purpose::Gauge(id))) => {
                let (old, new) = (self.gauges.value(id)?, self.gauges.value_at(id, to)?);
                let drawn = self.set_gauge(id, new);
                self.note(drawn);
                if self.touch.reporting == Reporting::OnChange && (is_first || old != new) {
                    self.send_gauge(id)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Inferred: an area that has been deleted meanwhile reports no release.
    fn lift_finger(&mut self) -> Outcome {
        let held = self.touch.held().cloned();
        let Some((point, _)) = self.touch.finger.take() else {
            return Ok(());
        };
        if self.release_in_menu(point) {
            return Ok(());
        }
        let Some(area) = held else { return Ok(()) };
        match area.purpose {
            Purpose::Key(_) => self.release_key(area.id),
            Purpose::Free => self.report_free(0, area.rect.nearest(point)),
            Purpose::Gauge(id) if self.touch.reporting == Reporting::OnRelease => {
                self.send_gauge(id)
            }
            Purpose::Gauge(_) | Purpose::Drawing(..) | Purpose::Dead => Ok(()),
        }
    }

    /// The eDIP128 sends 16-bit coordinates, although its commands take 8.
    fn report_free(&mut self, event: u8, point: Point) -> Outcome {
        let width = if matches!(self.device.family, Family::Edip240 | Family::Plug) {
            1
        } else {
            2
        };
        let mut data = vec![event];
        for coordinate in [point.x, point.y] {
            data.extend(&coordinate.to_le_bytes()[..width]);
        }
        self.respond(b'H', &data);
        Ok(())
    }

    /// Runs the touch macro of a key's code or, if there is none, sends the code.
    pub(super) fn report_code(&mut self, code: u8) {
        // The eDIP240's datasheet has any use of the panel stop automatic macros.
        if self.device.family == Family::Edip240 {
            self.timers.stop_automatic();
        }
        if code != 0 && !self.start_for_user(MacroKind::Touch, code) && self.touch.sends_codes {
            self.respond(b'A', &[code]);
        }
    }
}

fn describe(area: &Area) -> Option<TouchArea> {
    let kind = match &area.purpose {
        Purpose::Key(key) => {
            let (down, up) = (key.down, key.up);
            match &key.role {
                Role::Momentary => TouchKind::Key { down, up },
                &Role::Switch { on, .. } => TouchKind::Switch { down, up, on },
                Role::Menu(menu) => TouchKind::MenuKey {
                    down,
                    up,
                    first_item: menu.first_code,
                },
            }
        }
        &Purpose::Gauge(GaugeId { kind, number }) => TouchKind::Gauge { kind, number },
        Purpose::Drawing(..) => TouchKind::Drawing,
        Purpose::Free => TouchKind::Free,
        Purpose::Dead => return None,
    };
    Some(TouchArea {
        rect: area.rect,
        kind,
        label: area
            .key()
            .map(|key| key.look.label.clone())
            .unwrap_or_default(),
    })
}
