//! How keys and switches behave.

use kitc_device::{Family, MacroKind, Op};

use super::Machine;
use super::args::Args;
use super::key_look::Look;
use super::menu::MenuPlan;
use super::touch::{Area, AreaId, Purpose};
use crate::report::{Outcome, Problem};

#[derive(Clone, Debug)]
pub enum Role {
    Momentary,
    /// Group 0 is none.
    Switch {
        on: bool,
        group: u8,
    },
    Menu(MenuPlan),
}

#[derive(Clone, Debug)]
pub struct Key {
    pub down: u8,
    pub up: u8,
    pub role: Role,
    pub look: Look,
    /// Whether it is drawn as pressed.
    pub lit: bool,
}

impl Key {
    pub fn has_code(&self, code: u8) -> bool {
        code == self.down || code == self.up
    }

    fn switch(&self) -> Option<(bool, u8)> {
        match self.role {
            Role::Switch { on, group } => Some((on, group)),
            _ => None,
        }
    }
}

impl Machine {
    pub(super) fn define_key(&mut self, op: Op, args: Args) -> Outcome {
        let mut label = self.graphic_text(args.bytes("label"));
        let role = match op {
            Op::Switch | Op::PictureSwitch => Role::Switch {
                on: false,
                group: self.touch.group,
            },
            Op::MenuKey => Role::Menu(MenuPlan::split_off(
                self.device.text_syntax(),
                &mut label,
                args.byte("menu"),
                self.style.menu,
            )),
            _ => Role::Momentary,
        };
        let (rect, look) = match op {
            Op::PictureKey | Op::PictureSwitch => self.picture_look(args, &label)?,
            _ => (args.rect(), Look::framed(self.style.key, &label)),
        };
        let drawn = self.draw_key(rect, &look, false);
        self.note(drawn);
        let key = Key {
            down: args.byte("down"),
            up: args.byte("up"),
            role,
            look,
            lit: false,
        };
        self.add_area(rect, Purpose::Key(key.into())).map(drop)
    }

    pub(super) fn key(&mut self, id: AreaId) -> Option<&mut Key> {
        match &mut self
            .touch
            .areas
            .iter_mut()
            .find(|area| area.id == id)?
            .purpose
        {
            Purpose::Key(key) => Some(key),
            _ => None,
        }
    }

    pub(super) fn light_key(&mut self, id: AreaId, lit: bool) {
        let Some(key) = self.key(id).filter(|key| key.lit != lit) else {
            return;
        };
        key.lit = lit;
        let look = key.look.clone();
        if let Some(&Area { rect, .. }) = self.touch.area(id) {
            let drawn = self.change_key(rect, &look, lit);
            self.note(drawn);
        }
    }

    /// Inverts a key as it is touched or let go, unless that is turned off.
    pub(super) fn flash_key(&mut self, id: AreaId) {
        if let Some(lit) = self
            .key(id)
            .map(|key| key.lit)
            .filter(|_| self.touch.inverts)
        {
            self.light_key(id, !lit);
        }
    }

    pub(super) fn press_key(&mut self, id: AreaId) -> Outcome {
        let Some(Key { down, up, role, .. }) = self.key(id).cloned() else {
            return Ok(());
        };
        if self.touch.beeps {
            self.system.buzzer.chirp(self.now);
        }
        match role {
            Role::Momentary => {
                self.flash_key(id);
                self.report_code(down);
            }
            Role::Switch { on, group } => {
                // In a group, one switch stays on, and only down codes count.
                let on = !on || group != 0;
                self.throw_switch(id, on);
                self.report_code(if on { down } else { up });
            }
            Role::Menu(_) => {
                self.report_code(down);
                if self.touch.opens_menus {
                    return self.open_touch_menu(id);
                }
                self.touch.menu_asked_for = Some(id);
                self.respond(b'T', &[]);
            }
        }
        Ok(())
    }

    pub(super) fn release_key(&mut self, id: AreaId) -> Outcome {
        if let Some(&mut Key {
            up,
            role: Role::Momentary,
            ..
        }) = self.key(id)
        {
            self.flash_key(id);
            self.report_code(up);
            if self.device.family == Family::Kit {
                self.start_for_user(MacroKind::Touch, 0);
            }
        }
        Ok(())
    }

    fn keys_where(&self, is_meant: impl Fn(&Key) -> bool) -> Vec<AreaId> {
        let areas = self.touch.areas.iter();
        areas
            .filter(|area| area.key().is_some_and(&is_meant))
            .map(|area| area.id)
            .collect()
    }

    fn throw_switch(&mut self, id: AreaId, on: bool) {
        let group = self
            .key(id)
            .and_then(|key| key.switch())
            .map_or(0, |(_, group)| group);
        let rivals = self.keys_where(|key| on && group != 0 && key.switch() == Some((true, group)));
        let rivals = rivals
            .into_iter()
            .filter(|rival| *rival != id)
            .map(|rival| (rival, false));
        for (id, state) in rivals.chain([(id, on)]) {
            if let Some(Key {
                role: Role::Switch { on, .. },
                ..
            }) = self.key(id)
            {
                *on = state;
            }
            self.light_key(id, state);
        }
    }

    fn switch_with(&self, code: u8) -> Outcome<AreaId> {
        let mut switches = self.keys_where(|key| key.switch().is_some() && key.has_code(code));
        switches
            .pop()
            .ok_or_else(|| Problem::undefined("a switch with the code", code))
    }

    /// Inferred: this reports nothing and starts no macro.
    pub(super) fn set_switch(&mut self, code: u8, on: bool) -> Outcome {
        self.throw_switch(self.switch_with(code)?, on);
        Ok(())
    }

    pub(super) fn send_switch(&mut self, code: u8) -> Outcome {
        let state = self
            .key(self.switch_with(code)?)
            .and_then(|key| key.switch());
        self.respond(b'X', &[code, state.is_some_and(|(on, _)| on).into()]);
        Ok(())
    }

    /// Inferred: with no switch on, the code is 0.
    pub(super) fn send_radio_group(&mut self, group: u8) {
        let mut keys = self.touch.areas.iter().filter_map(Area::key);
        let code = keys
            .find(|key| key.switch() == Some((true, group)))
            .map_or(0, |key| key.down);
        self.respond(b'G', &[group, code]);
    }

    pub(super) fn invert_key(&mut self, code: u8) -> Outcome {
        let id = self.keys_where(|key| key.has_code(code)).pop();
        let id = id.ok_or_else(|| Problem::undefined("a key with the code", code))?;
        let lit = self.key(id).is_some_and(|key| key.lit);
        self.light_key(id, !lit);
        Ok(())
    }
}
