//! The list of touch areas, and the switching of keys in it.

use kitc_device::Device;

use crate::{Angle, Key, Outcome, Point, Problem, Rect, Switch, screen_rect, share};

/// The KIT's touch panel is a fixed grid of fields, numbered in reading order.
pub const FIELDS: u8 = 15;
const FIELD_COLUMNS: i32 = 5;
const FIELD_ROWS: i32 = 3;

/// Tells an area from every other that there has been.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AreaId(u64);

#[derive(Clone, Debug)]
pub struct Area<T> {
    pub id: AreaId,
    pub rect: Rect,
    pub key: Option<Key>,
    /// What the engine's user needs to know about it besides.
    pub purpose: T,
}

/// Inferred: where areas overlap, or share a code, the later one answers.
#[derive(Clone, Debug)]
pub struct TouchAreas<T> {
    pub list: Vec<Area<T>>,
    limit: u8,
    added: u64,
}

impl<T> TouchAreas<T> {
    pub fn new(device: &Device) -> Self {
        Self {
            list: Vec::new(),
            limit: device.touch_areas,
            added: 0,
        }
    }

    /// Like `clone`, but in the memory that this list has already.
    pub fn copy_from(&mut self, other: &Self)
    where
        T: Clone,
    {
        self.list.clone_from(&other.list);
        (self.limit, self.added) = (other.limit, other.added);
    }

    /// Inferred: an area replaces those that it covers, so that defining a key anew uses no room.
    pub fn add(&mut self, rect: Rect, key: Option<Key>, purpose: T) -> Outcome {
        self.list.retain(|area| !rect.covers(area.rect));
        if self.list.len() >= self.limit.into() {
            return Err(Problem::TooManyTouchAreas(self.limit));
        }
        self.added += 1;
        self.list.push(Area {
            id: AreaId(self.added),
            rect,
            key,
            purpose,
        });
        Ok(())
    }

    pub fn get(&self, id: AreaId) -> Option<&Area<T>> {
        self.list.iter().find(|area| area.id == id)
    }

    pub fn at(&self, point: Point) -> Option<&Area<T>> {
        self.list.iter().rfind(|area| area.rect.contains(point))
    }

    pub fn find_key(&self, is_meant: impl Fn(Key) -> bool) -> Option<&Area<T>> {
        let mut areas = self.list.iter();
        areas.rfind(|area| area.key.is_some_and(&is_meant))
    }

    pub fn key_with(&self, code: u8) -> Outcome<&Area<T>> {
        let key = self.find_key(|key| key.has_code(code));
        key.ok_or_else(|| Problem::undefined("a key with the code", code))
    }

    pub fn switch_with(&self, code: u8) -> Outcome<&Area<T>> {
        let switch = self.find_key(|key| key.switch.is_some() && key.has_code(code));
        switch.ok_or_else(|| Problem::undefined("a switch with the code", code))
    }

    /// Code 0 deletes all areas.
    pub fn delete_with(&mut self, code: u8) -> Vec<Area<T>> {
        let is_meant =
            |area: &mut Area<T>| code == 0 || area.key.is_some_and(|key| key.has_code(code));
        self.list.extract_if(.., is_meant).collect()
    }

    pub fn delete_at(&mut self, point: Point) -> Vec<Area<T>> {
        let id = self.at(point).map(|area| area.id);
        self.list
            .extract_if(.., |area| Some(area.id) == id)
            .collect()
    }

    /// Shows a key in its other state. Like [`Self::set_switch`], it gives what must be redrawn.
    pub fn invert(&mut self, id: AreaId) -> Option<&Area<T>> {
        let area = self.list.iter_mut().find(|area| area.id == id)?;
        area.key.as_mut()?.is_lit ^= true;
        Some(area)
    }

    /// Turning a switch on turns off the others of its group. Gives the keys whose look changes.
    pub fn set_switch(&mut self, id: AreaId, on: bool) -> Vec<&Area<T>> {
        let own = self.get(id).and_then(|area| area.key?.switch);
        let rival = own.map(|own| Switch { on: true, ..own });
        let rival = rival.filter(|rival| on && rival.group != 0);
        let mut changed = Vec::new();
        for area in &mut self.list {
            if let Some(Key {
                switch: Some(switch),
                is_lit,
                ..
            }) = &mut area.key
                && (area.id == id || rival == Some(*switch))
            {
                switch.on = on && area.id == id;
                if std::mem::replace(is_lit, switch.on) != switch.on {
                    changed.push(&*area);
                }
            }
        }
        // The switch itself is drawn last.
        changed.sort_by_key(|area| area.id == id);
        changed
    }
}

/// Inferred: the KIT's fields share the screen evenly.
pub fn field_rect(device: &Device, number: u8) -> Rect {
    let screen = screen_rect(device, Angle::None);
    let corner = |column, row| {
        let x = share(screen.width(), column, FIELD_COLUMNS);
        Point::new(x, share(screen.height(), row, FIELD_ROWS))
    };
    let index = i32::from(number.clamp(1, FIELDS)) - 1;
    let (column, row) = (index % FIELD_COLUMNS, index / FIELD_COLUMNS);
    let far_corner = corner(column + 1, row + 1).moved(-1, -1);
    Rect::between(corner(column, row), far_corner)
}
