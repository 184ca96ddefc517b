//! Touch areas, and the commands that define, change and delete them.

use std::sync::Arc;

use kitc_device::args::{Codes, FieldKey};
use kitc_device::{Action as A, Family, Gauge, Response};
use kitc_engine::{
    Angle, Area, AreaId, Engine, FIELDS, Key, KeyLook, Outcome, Rect, Switch, TouchAreas,
    field_rect,
};

use super::gauges::GaugeId;
use super::menu::MenuPlan;
use super::system::SendBuffer;
use super::{Painter, UNKNOWN_COMMAND, key_look};
use crate::Origin;
use crate::draw::Brush;
use crate::draw::line::PointSize;

/// The numbered frame that stands for the KIT's, whose look is inferred.
const FIELD_FRAME: u8 = 7;

/// An area that answers to a touch just now.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TouchArea {
    /// In the panel's coordinates.
    pub rect: Rect,
    pub kind: TouchKind,
    /// In the codes of its font.
    pub label: Vec<u8>,
    /// Whether another area has a label that reads the same.
    pub shares_label: bool,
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

/// What a key or a drawing area draws has the origin of the command that defined it.
#[derive(Clone, Debug)]
pub enum Purpose {
    Key(Box<KeyLook>, Option<MenuPlan>, Option<Arc<Origin>>),
    Gauge(GaugeId),
    Drawing(PointSize, Brush, Option<Arc<Origin>>),
    Free,
    /// Fields of the KIT that are turned off.
    Disabled,
}

#[derive(Clone, Debug)]
pub struct Areas(pub TouchAreas<Purpose>);

impl Areas {
    /// Inferred: after power-on, each of the KIT's fields has its own number as its code.
    pub fn new(engine: &Engine) -> Self {
        let mut areas = Self(TouchAreas::new(engine.device));
        if engine.device.family == Family::Kit {
            areas.number_fields(engine);
        }
        areas
    }

    pub fn execute(&mut self, action: A, painter: &mut Painter, sent: &mut SendBuffer) -> Outcome {
        if let Some((key, look)) = Key::defined_by(action, painter.engine)? {
            let drawn = key_look::draw(painter, &look, false);
            painter.note(drawn);
            let menu = MenuPlan::of(action, painter.engine);
            let (rect, origin) = (look.rect, painter.canvas.origin.clone());
            let purpose = Purpose::Key(look.into(), menu, origin);
            return self.0.add(rect, Some(key), purpose);
        }
        match action {
            A::FreeArea(area) => self.0.add(area.into(), None, Purpose::Free)?,
            A::DrawingArea(area, width, colour) => {
                let brush = colour.map_or(Brush::ON, |colour| painter.brush(colour));
                let origin = painter.canvas.origin.clone();
                let purpose = Purpose::Drawing(PointSize::new(width, width), brush, origin);
                self.0.add(area.into(), None, purpose)?;
            }
            A::FieldKey(key, label) => self.define_field_key(key, Angle::None, label, painter)?,
            A::VerticalFieldKey(key, label) => {
                self.define_field_key(key, Angle::ThreeQuarters, label, painter)?
            }
            A::NumberFields => self.number_fields(painter.engine),
            A::ClearFields => self.0.list.clear(),
            A::DeleteTouch(code, erase) => erase_areas(painter, self.0.delete_with(code), erase),
            A::DeleteTouchAt(at, erase) => erase_areas(painter, self.0.delete_at(at), erase),

            A::InvertKey(code) => redraw(painter, self.0.invert(self.0.key_with(code)?.id)),
            // Inferred: this reports nothing and starts no macro.
            A::SetSwitch(code, on) => self.set_switch(self.0.switch_with(code)?.id, on, painter),
            A::SendSwitch(code) => {
                let switch = self.0.switch_with(code)?.key.and_then(|key| key.switch);
                let state = switch.is_some_and(|switch| switch.on).into();
                sent.send(Response::Switch { code, state })?;
            }
            // Inferred: with no switch on, the code is 0.
            A::SendRadioGroup(group) => {
                let mut keys = self.0.list.iter().filter_map(|area| area.key);
                let key = keys.find(|key| key.switch == Some(Switch { on: true, group }));
                let code = key.map_or(0, |key| key.codes.down);
                sent.send(Response::RadioGroup { group, code })?;
            }
            _ => return UNKNOWN_COMMAND,
        }
        Ok(())
    }

    pub fn set_switch(&mut self, id: AreaId, on: bool, painter: &mut Painter) {
        redraw(painter, self.0.set_switch(id, on));
    }

    /// Inverts a key as it is touched or let go, unless that is turned off.
    pub fn flash(&mut self, id: AreaId, painter: &mut Painter) {
        if painter.settings.touch_inverts {
            redraw(painter, self.0.invert(id));
        }
    }

    /// Later areas lie over earlier ones.
    pub fn describe(&self) -> Vec<TouchArea> {
        self.0.list.iter().filter_map(describe).collect()
    }

    fn number_fields(&mut self, engine: &Engine) {
        self.0.list.clear();
        for number in 1..=FIELDS {
            let look = field_look(
                engine,
                field_rect(engine.device, number),
                0,
                Angle::None,
                &[],
            );
            // The display has room for a key on each field.
            _ = self.add_field_key(engine, number, look, None);
        }
    }

    fn define_field_key(
        &mut self,
        key: FieldKey,
        angle: Angle,
        label: &[u8],
        painter: &mut Painter,
    ) -> Outcome {
        let engine = painter.engine;
        let rect =
            field_rect(engine.device, key.field1).joined(field_rect(engine.device, key.field2));
        if key.form != 0 {
            painter.canvas.fill(rect, Brush::OFF);
        }
        let frame = if key.form >= 2 { FIELD_FRAME } else { 0 };
        let look = field_look(engine, rect, frame, angle, label);
        let drawn = key_look::draw(painter, &look, false);
        painter.note(drawn);
        self.add_field_key(engine, key.down, look, painter.canvas.origin.clone())
    }

    /// A key with the code 0 only takes its fields away from the keys that had them.
    fn add_field_key(
        &mut self,
        engine: &Engine,
        down: u8,
        look: KeyLook,
        origin: Option<Arc<Origin>>,
    ) -> Outcome {
        // Keys that have lost all their fields to several later ones must not use up the room.
        let (rect, fields) = (
            look.rect,
            (1..=FIELDS).map(|number| field_rect(engine.device, number)),
        );
        let others = fields.filter(|field| !rect.covers(*field));
        let owners: Vec<_> = others
            .filter_map(|field| Some(self.0.at(field.centre())?.id))
            .collect();
        self.0.list.retain(|area| owners.contains(&area.id));
        let key = Key {
            codes: Codes { down, up: 0 },
            ..Key::default()
        };
        match down {
            0 => self.0.add(rect, None, Purpose::Disabled),
            _ => self
                .0
                .add(rect, Some(key), Purpose::Key(look.into(), None, origin)),
        }
    }
}

/// The KIT's labels are always centred, and take the font of text.
fn field_look(engine: &Engine, rect: Rect, frame: u8, angle: Angle, label: &[u8]) -> KeyLook {
    let mut style = engine.settings.key;
    style.borders[0].number = frame;
    style.label = engine.settings.text;
    style.label.angle = angle;
    KeyLook::framed(style, rect, &[b"C", label].concat())
}

fn redraw<'a>(painter: &mut Painter, areas: impl IntoIterator<Item = &'a Area<Purpose>>) {
    for area in areas {
        if let (Some(key), Purpose::Key(look, _, origin)) = (area.key, &area.purpose) {
            let running = std::mem::replace(&mut painter.canvas.origin, origin.clone());
            let drawn = key_look::change(painter, look, key.is_lit);
            painter.canvas.origin = running;
            painter.note(drawn);
        }
    }
}

fn erase_areas(painter: &mut Painter, deleted: Vec<Area<Purpose>>, erase: bool) {
    for area in deleted.iter().filter(|_| erase) {
        painter.erase(area.rect);
    }
}

fn describe(area: &Area<Purpose>) -> Option<TouchArea> {
    let (rect, key, mut label) = (area.rect, area.key.unwrap_or_default(), Vec::new());
    let Codes { down, up } = key.codes;
    let kind = match &area.purpose {
        Purpose::Key(look, menu, _) => {
            label.clone_from(&look.label);
            match (key.switch, menu.as_ref().map(|menu| menu.first_code)) {
                (Some(Switch { on, .. }), _) => TouchKind::Switch { down, up, on },
                (_, Some(first_item)) => TouchKind::MenuKey {
                    down,
                    up,
                    first_item,
                },
                _ => TouchKind::Key { down, up },
            }
        }
        &Purpose::Gauge(GaugeId(kind, number)) => TouchKind::Gauge { kind, number },
        Purpose::Drawing(..) => TouchKind::Drawing,
        Purpose::Free => TouchKind::Free,
        Purpose::Disabled => return None,
    };
    Some(TouchArea {
        rect,
        kind,
        label,
        shares_label: false,
    })
}
