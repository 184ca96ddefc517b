//! Follows the display's keys and switches, so that kitc can draw those that it cannot.
//!
//! While playing, a key with a pressed look of its own reports to kitc by two codes that the project
//! does not use: its own may be 0, equal, or shared with other keys.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use kitc_device::{Call, Kind, MacroKind, Op, Role};

use super::faces::Faces;
use super::{Flattener, Outcome, Purpose};
use crate::Limit;
use crate::command::{Values, with};
use crate::geometry::Rect;
use crate::stock::Stock;

#[derive(Clone)]
struct Key {
    rect: Rect,
    /// Down and up, as the project knows them.
    codes: [u8; 2],
    /// Down and up, as the display knows them.
    reported: [u8; 2],
    /// Of a switch; 0 is none.
    group: Option<i32>,
    is_lit: bool,
    faces: Option<Rc<Faces>>,
}

#[derive(Clone)]
pub struct Keys {
    defined: Vec<Key>,
    /// The codes that the project does not use. They are given out in turn, so that the late report
    /// of a deleted key is not taken for a new one's.
    spare: VecDeque<u8>,
    /// The spare codes that keys have had.
    lent: BTreeSet<u8>,
}

impl Keys {
    pub fn new(stock: &Stock) -> Self {
        let codes = stock.calls().flat_map(|call| {
            let params = call.command.params.iter();
            let codes =
                params.filter(|param| param.role == Role::TouchCode || param.name == "code");
            codes.filter_map(|param| call.byte(param.name))
        });
        let macros = stock
            .ids()
            .filter(|id| id.kind == Kind::Macro(MacroKind::Touch));
        let used: BTreeSet<u8> = codes.chain(macros.map(|id| id.number)).collect();
        Self {
            defined: Vec::new(),
            lent: BTreeSet::new(),
            spare: (1..=255)
                .rev()
                .filter(|code| !used.contains(code))
                .collect(),
        }
    }

    pub fn forget_all(&mut self) {
        self.defined.clear();
    }

    fn spare_code(&mut self) -> Option<u8> {
        let is_free = |code: &u8| self.defined.iter().all(|key| !key.reported.contains(code));
        let passed = self.spare.iter().position(is_free)? + 1;
        self.spare.rotate_left(passed);
        self.spare
            .back()
            .copied()
            .inspect(|code| _ = self.lent.insert(*code))
    }

    fn spare_codes(&mut self) -> Option<[u8; 2]> {
        Some([self.spare_code()?, self.spare_code()?]).filter(|[down, up]| down != up)
    }

    /// The key that reports this code, and whether for down (0) or up (1).
    fn reporting(&self, code: u8) -> Option<(usize, usize)> {
        let mut keys = self.defined.iter().enumerate().rev();
        keys.find_map(|(index, key)| {
            Some((index, key.reported.iter().position(|own| *own == code)?))
        })
    }
}

impl Key {
    /// The display's code for one of the project's.
    fn reported_for(&self, code: u8) -> Option<u8> {
        Some(self.reported[self.codes.iter().position(|own| *own == code)?])
    }
}

impl Flattener {
    pub(super) fn define_key(&mut self, call: &Call) -> Outcome {
        let is_switch = matches!(call.op(), Op::Switch | Op::PictureSwitch);
        let codes = ["down", "up"].map(|name| call.get_byte(name));
        let label = self.graphic_text(call.bytes("label").unwrap_or_default());
        let faces = self.faces(call, &label)?;
        let rect = faces
            .as_ref()
            .map_or_else(|| self.rect_of(call), |faces| faces.rect);
        // Inferred: a key replaces those that it covers.
        self.keys.defined.retain(|key| !rect.covers(key.rect));
        let mut key = Key {
            rect,
            codes,
            reported: codes,
            group: None,
            is_lit: false,
            faces: None,
        };
        if is_switch {
            key.group = Some(self.setting_quietly(Op::RadioGroup));
        }
        let Some(faces) = faces.map(Rc::new) else {
            self.forward(call);
            self.keep_key(key);
            return Ok(());
        };

        match self.purpose {
            _ if !faces.has_pressed_look() => {}
            Purpose::Live => match self.keys.spare_codes() {
                Some(spare) => (key.reported, key.faces) = (spare, Some(Rc::clone(&faces))),
                None => self.notice(Limit::NoSpareCodes),
            },
            Purpose::Export => {
                self.notice(Limit::StillKeys);
                // A monochrome key is inverted by each touch, which only its first picture bears.
                key.faces = self.device.is_colour().then(|| Rc::clone(&faces));
            }
        }
        let Some(area) = self.visible(rect) else {
            return Ok(());
        };
        let values = [&area.values()[..], &key.reported.map(i32::from)].concat();
        let op = if is_switch { Op::Switch } else { Op::Key };
        self.keep_key(key);
        self.draw_new_key(&faces, |flattener| flattener.send_with(op, &values, &label))
    }

    /// A display ignores keys past its limit.
    fn keep_key(&mut self, key: Key) {
        if self.keys.defined.len() < self.device.touch_areas.into() {
            self.keys.defined.push(key);
        }
    }

    /// `#AN`, `#AP` and `#AX`
    pub(super) fn steer_key(&mut self, call: &Call) {
        let (op, code) = (call.op(), call.get_byte("code"));
        let keys = self.keys.defined.iter().enumerate().rev();
        let found = keys
            .filter(|(_, key)| op == Op::InvertKey || key.group.is_some())
            .find_map(|(index, key)| Some((index, key.reported_for(code)?)));
        let reported = found.map_or(code, |(_, reported)| reported);
        self.emit(&with(call, "code", i32::from(reported)));
        match (op, found) {
            (Op::InvertKey, Some((index, _))) => {
                self.light(index, !self.keys.defined[index].is_lit)
            }
            (Op::SetSwitch, Some((index, _))) => self.throw(index, call.flag("on")),
            _ => {}
        }
    }

    /// `#AL` and `#AV`
    pub(super) fn delete_keys(&mut self, call: &Call) {
        let mut commands = vec![call.clone()];
        let call = &*call.clamped(self.orientation());
        let keys = &mut self.keys.defined;
        match call.byte("code") {
            Some(0) => {
                keys.clear();
                self.instruments.forget_touch(None);
            }
            Some(code) => {
                let deleted = keys.extract_if(.., |key| key.codes.contains(&code));
                let renamed = deleted.filter(|key| key.reported != key.codes);
                commands.extend(renamed.map(|key| with(call, "code", i32::from(key.reported[0]))));
            }
            None => match keys.iter().rposition(|key| key.rect.contains(call.point())) {
                Some(index) => _ = keys.remove(index),
                None => self.instruments.forget_touch(Some(call.point())),
            },
        }
        commands.iter().for_each(|command| _ = self.emit(command));
    }

    /// Shows what a touch has done, and returns the project's code for it; 0 is none.
    pub fn touched(&mut self, reported: u8) -> u8 {
        let code = self.project_code(reported);
        if let Some((index, side)) = self.keys.reporting(reported) {
            let Key { group, is_lit, .. } = self.keys.defined[index];
            if group.is_some() {
                self.throw(index, side == 0);
            } else if self.setting_quietly(Op::TouchInvert) != 0 {
                self.light(index, !is_lit);
            }
        }
        code
    }

    pub fn project_code(&self, reported: u8) -> u8 {
        match self.keys.reporting(reported) {
            Some((index, side)) => self.keys.defined[index].codes[side],
            None if self.keys.lent.contains(&reported) => 0,
            None => reported,
        }
    }

    fn throw(&mut self, index: usize, on: bool) {
        let group = self.keys.defined[index]
            .group
            .filter(|group| on && *group != 0);
        for rival in (0..self.keys.defined.len()).filter(|rival| *rival != index) {
            if group.is_some() && self.keys.defined[rival].group == group {
                self.light(rival, false);
            }
        }
        self.light(index, on);
    }

    fn light(&mut self, index: usize, is_lit: bool) {
        let key = &mut self.keys.defined[index];
        if std::mem::replace(&mut key.is_lit, is_lit) != is_lit
            && let Some(faces) = key.faces.clone()
        {
            let changed = self.change_face(&faces, is_lit);
            self.note(changed);
        }
    }
}
