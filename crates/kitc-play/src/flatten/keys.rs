//! Follows the display's keys and switches, so that kitc can draw those that it cannot.
//!
//! While playing, a key with a pressed look of its own reports to kitc by two codes that the project
//! does not use: its own may be 0, equal, or shared with other keys.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use kitc_device::args::Codes;
use kitc_device::{Action as A, Call, Kind, MacroKind, Op, Role, ValueRef};
use kitc_engine::{Area, Key, KeyLook, Rect, Store, TouchAreas};

use super::faces::Faces;
use super::{Purpose, Sender};
use crate::Limit;
use crate::notice::Outcome;

/// What the display has in place of a key of the project.
#[derive(Clone)]
pub struct SentKey {
    codes: Codes,
    /// `None` unless kitc redraws it when it changes.
    faces: Option<Rc<Faces>>,
}

#[derive(Clone)]
pub struct Keys {
    pub areas: TouchAreas<SentKey>,
    /// The codes that the project does not use. They are given out in turn, so that the late report
    /// of a deleted key is not taken for a new one's.
    spare: VecDeque<u8>,
    /// The spare codes that keys have had.
    lent: BTreeSet<u8>,
}

impl Keys {
    pub fn new(store: &Store) -> Self {
        let macros = store
            .ids()
            .filter(|id| id.kind == Kind::Macro(MacroKind::Touch));
        let mut spare: VecDeque<_> = (1..=u8::MAX).rev().collect();
        let codes = store.calls().flat_map(touch_codes);
        let used: BTreeSet<_> = codes.chain(macros.map(|id| id.number)).collect();
        spare.retain(|code| !used.contains(code));
        Self {
            areas: TouchAreas::new(store.device),
            spare,
            lent: BTreeSet::new(),
        }
    }

    pub fn define(&mut self, sender: &mut Sender, call: &Call, key: Key, look: KeyLook) -> Outcome {
        let (rect, mut codes) = (look.rect, key.codes);
        let Some(drawn) = Faces::of(sender, look)?.map(Rc::new) else {
            sender.forward(call);
            // A display ignores keys past its limit.
            _ = self
                .areas
                .add(rect, Some(key), SentKey { codes, faces: None });
            return Ok(());
        };
        let mut faces = None;
        match sender.purpose {
            _ if !drawn.look.has_pressed_look(sender.device) => {}
            Purpose::Live => match self.spare_codes(rect) {
                Some(spare) => (codes, faces) = (spare, Some(Rc::clone(&drawn))),
                None => sender.notice(Limit::NoSpareCodes),
            },
            Purpose::Export => {
                sender.notice(Limit::StillKeys);
                // Each touch inverts a monochrome key, which is right only for its first picture.
                faces = sender.device.is_colour().then(|| Rc::clone(&drawn));
            }
        }
        _ = self.areas.add(rect, Some(key), SentKey { codes, faces });
        let define = key.switch.map_or(A::Key as fn(_, _, _) -> _, |_| A::Switch);
        let (area, label) = (sender.visible(rect), call.data().unwrap_or_default());
        if area.is_empty() {
            return Ok(());
        }
        drawn.draw_new(sender, define(area.into(), codes, label))
    }

    /// Two codes that no key has, apart from those that a new key at `rect` replaces.
    fn spare_codes(&mut self, rect: Rect) -> Option<Codes> {
        let mut next = || {
            let kept = self
                .areas
                .list
                .iter()
                .filter(|area| !rect.covers(area.rect));
            let is_free = |&code: &u8| kept.clone().all(|area| project_code(area, code).is_none());
            let code = self.spare.iter().position(is_free)?;
            self.spare.rotate_left(code + 1);
            self.lent.extend(self.spare.back());
            self.spare.back().copied()
        };
        let (down, up) = (next()?, next()?);
        (down != up).then_some(Codes { down, up })
    }

    /// Carries out `#AN`, `#AP` or `#AX` for the key with this `code`.
    pub fn control(&mut self, sender: &mut Sender, call: &Call, code: u8) {
        let found = match call.op() {
            Op::InvertKey => self.areas.key_with(code),
            _ => self.areas.switch_with(code),
        };
        let Ok(area) = found else {
            return sender.emit(call);
        };
        let (id, Codes { down, up }) = (area.id, area.purpose.codes);
        let is_down = area.key.is_some_and(|key| key.codes.down == code);
        sender.emit(&with_code(call, if is_down { down } else { up }));
        match call.action() {
            Some(A::InvertKey(_)) => redraw(sender, self.areas.invert(id)),
            Some(A::SetSwitch(_, on)) => redraw(sender, self.areas.set_switch(id, on)),
            _ => {}
        }
    }

    /// Carries out `#AL` for the keys with this `code`.
    pub fn delete_with(&mut self, sender: &mut Sender, call: &Call, code: u8) {
        sender.emit(call);
        for area in self.areas.delete_with(code) {
            if code != 0 && area.key.is_some_and(|key| key.codes != area.purpose.codes) {
                sender.emit(&with_code(call, area.purpose.codes.down));
            }
        }
    }

    /// Shows what a touch has done, and returns the project's code for it; 0 is none.
    pub fn touched(&mut self, sender: &mut Sender, reported: u8) -> u8 {
        if let Some((area, _)) = self.reporting(reported) {
            let (id, is_down) = (area.id, area.purpose.codes.down == reported);
            if area.key.is_some_and(|key| key.switch.is_some()) {
                redraw(sender, self.areas.set_switch(id, is_down));
            } else if sender.engine.settings.touch_inverts {
                redraw(sender, self.areas.invert(id));
            }
        }
        self.project_code(reported)
    }

    pub fn project_code(&self, reported: u8) -> u8 {
        match self.reporting(reported) {
            Some((_, code)) => code,
            None if self.lent.contains(&reported) => 0,
            None => reported,
        }
    }

    /// The key for which the display reports this code, and the project's code for it.
    fn reporting(&self, reported: u8) -> Option<(&Area<SentKey>, u8)> {
        let mut areas = self.areas.list.iter().rev();
        areas.find_map(|area| Some((area, project_code(area, reported)?)))
    }
}

fn project_code(area: &Area<SentKey>, reported: u8) -> Option<u8> {
    let (sent, own) = (area.purpose.codes, area.key?.codes);
    let down = (sent.down == reported).then_some(own.down);
    down.or((sent.up == reported).then_some(own.up))
}

/// For a command whose first value is a key's code. Its other values stay exactly as they are.
fn with_code(call: &Call, code: u8) -> Call {
    let others = call.values().skip(1);
    call.command
        .call([ValueRef::Number(code.into())].into_iter().chain(others))
}

fn redraw<'a>(sender: &mut Sender, areas: impl IntoIterator<Item = &'a Area<SentKey>>) {
    for area in areas {
        if let (Some(faces), Some(key)) = (&area.purpose.faces, area.key) {
            let changed = faces.change(sender, key.is_lit);
            sender.note(changed);
        }
    }
}

/// The codes that a command gives to a key, or names one by.
fn touch_codes(call: &Call) -> Vec<u8> {
    match call.action() {
        Some(A::InvertKey(code) | A::SendSwitch(code)) => vec![code],
        Some(A::SetSwitch(code, _) | A::DeleteTouch(code, _)) => vec![code],
        _ => Vec::from_iter(call.with_role(Role::TouchCode).map(|code| code as u8)),
    }
}
