//! What a finger does to each kind of touch area.

use kitc_device::{Contact, Response};
use kitc_engine::{Area, AreaId, Outcome, Point};

use super::Painter;
use super::areas::{Areas, Purpose};
use super::gauges::GaugeId;
use super::menu::Menus;
use crate::draw::line;

/// What a touch leads to beyond the areas and menus.
pub enum TouchEvent {
    /// A touch code or a menu code starts its macro instead, if it has one.
    Respond(Response),
    KeyPressed,
    KeyReleased,
    Gauge(GaugeId, Contact, Point),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Finger {
    /// In the coordinates of commands; `None` while it is off the panel.
    pub place: Option<Point>,
    /// The area that it came down on.
    area: Option<AreaId>,
}

impl Finger {
    /// Inferred: an area that has been deleted meanwhile hears no more of the finger.
    pub fn held<'a>(&self, areas: &'a Areas) -> Option<&'a Area<Purpose>> {
        areas.0.get(self.place.and(self.area)?)
    }

    /// `point` means nothing when the finger is lifted.
    pub fn touch(
        &mut self,
        (contact, point): (Contact, Point),
        areas: &mut Areas,
        menus: &mut Menus,
        painter: &mut Painter,
    ) -> Vec<TouchEvent> {
        let (from, to) = match (contact, self.place) {
            (Contact::Down, _) if painter.settings.touch_mode != 0 => (point, point),
            (Contact::Drag, Some(last)) if last != point => (last, point),
            (Contact::Up, Some(last)) => (last, last),
            _ => return Vec::new(),
        };
        // An open touch menu has the finger to itself.
        let in_menu = menus.is_touch_menu_open();
        if contact == Contact::Down {
            self.area = areas.0.at(to).map(|area| area.id).filter(|_| !in_menu);
        }
        self.place = (contact != Contact::Up).then_some(to);
        let response = menus.touch(contact, to, areas, painter);
        let mut events = Vec::from_iter(response.map(TouchEvent::Respond));
        let held = self.area.and_then(|id| areas.0.get(id));
        let Some(area) = held.filter(|_| !(in_menu && contact == Contact::Up)) else {
            return events;
        };
        if let Purpose::Key(.., origin) | Purpose::Drawing(.., origin) = &area.purpose {
            painter.canvas.origin.clone_from(origin);
        }
        match area.purpose {
            Purpose::Key(..) => {
                let outcome = touch_key(area.id, contact, areas, menus, painter, &mut events);
                painter.note(outcome);
            }
            Purpose::Free if contact != Contact::Drag || area.rect.contains(to) => {
                events.push(TouchEvent::Respond(Response::Area(
                    contact,
                    area.rect.nearest(to),
                )));
            }
            Purpose::Drawing(size, brush, _) if contact != Contact::Up => {
                line::line(painter.canvas, [from, to], size, &brush.into(), area.rect);
            }
            Purpose::Gauge(id) => events.push(TouchEvent::Gauge(id, contact, to)),
            _ => {}
        }
        events
    }
}

fn touch_key(
    id: AreaId,
    contact: Contact,
    areas: &mut Areas,
    menus: &mut Menus,
    painter: &mut Painter,
    events: &mut Vec<TouchEvent>,
) -> Outcome {
    let Some(Area {
        key: Some(key),
        purpose,
        ..
    }) = areas.0.get(id)
    else {
        return Ok(());
    };
    let (key, has_menu) = (*key, matches!(purpose, Purpose::Key(_, Some(_), _)));
    let report = |code| TouchEvent::Respond(Response::Touch(code));
    match (contact, key.switch) {
        (Contact::Down, Some(switch)) => {
            // In a group, one switch stays on, and only down codes count.
            let on = !switch.on || switch.group != 0;
            areas.set_switch(id, on, painter);
            let code = if on { key.codes.down } else { key.codes.up };
            events.extend([TouchEvent::KeyPressed, report(code)]);
        }
        (Contact::Down, None) => {
            events.extend([TouchEvent::KeyPressed, report(key.codes.down)]);
            match has_menu {
                true => events.extend(
                    menus
                        .press_key(id, areas, painter)?
                        .map(TouchEvent::Respond),
                ),
                false => areas.flash(id, painter),
            }
        }
        (Contact::Up, None) if !has_menu => {
            areas.flash(id, painter);
            events.extend([report(key.codes.up), TouchEvent::KeyReleased]);
        }
        _ => {}
    }
    Ok(())
}
