//! The commands on their way to the display, and the settings that they leave there.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use kitc_assets::stored::Border;
use kitc_device::args::{Corners, Padding, Zoom};
use kitc_device::{
    Action as A, Call, Device, ESC, Firmware, Kind, Lettering, Op, Page, Response, Role, Topic,
};
use kitc_engine::{Engine, Problem, Rect, Store, TextStyle, screen_rect};
use kitc_link::{EmptyMacros, Program};

use super::settings::{SentSettings, Setting};
use crate::Limit;
use crate::notice::{Notices, Outcome};
use crate::stand_ins::StandIns;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A player hears from the display, and has a clock.
    Live,
    /// A stream is sent as it is, at any time.
    Export,
}

#[derive(Clone)]
pub struct Sender {
    pub device: &'static Device,
    pub purpose: Purpose,
    pub engine: Engine,
    /// Whole commands, or text for the terminal.
    pub out: VecDeque<Vec<u8>>,
    /// For a player's user.
    pub responses: Vec<Response>,
    pub notices: Notices,
    pub settings: SentSettings,
    firmware: Option<Firmware>,
    stand_ins: Rc<StandIns>,
    empty_macros: Rc<EmptyMacros>,
}

impl Sender {
    pub fn new(program: &Program, purpose: Purpose, firmware: Option<Firmware>) -> Self {
        let store = Arc::new(Store::of(program));
        Self {
            device: program.device,
            purpose,
            out: VecDeque::new(),
            responses: Vec::new(),
            notices: Notices::default(),
            settings: SentSettings::default(),
            firmware,
            stand_ins: StandIns::new(&store).into(),
            empty_macros: program.empty_macros().into(),
            engine: Engine::new(store),
        }
    }

    pub fn notice(&mut self, limit: Limit) {
        self.notices.add(limit, self.engine.calls.running());
    }

    /// Reports a failure, so that the rest of a macro can go on.
    pub fn note(&mut self, outcome: Result<(), impl Into<Limit>>) {
        let page = self.engine.calls.routing.page;
        match outcome.map_err(Into::into) {
            Err(Limit::Missing(id)) if self.empty_macros.contains(id.on(page)) => {}
            Err(limit) => self.notice(limit),
            Ok(()) => {}
        }
    }

    /// Whether the display's model and firmware have this command.
    pub fn knows(&self, op: Op) -> bool {
        let command = self.device.command_for(op);
        command.is_some_and(|command| self.lacks(command.since).is_none())
    }

    fn lacks(&self, since: Option<Firmware>) -> Option<Firmware> {
        since.filter(|since| self.firmware.is_some_and(|own| own < *since))
    }

    /// Puts a command out as it is, if that is possible.
    pub fn emit(&mut self, call: &Call) {
        let letters = call.command.letters;
        match (self.lacks(call.command.since), call.encode()) {
            (Some(since), _) => self.notice(Limit::TooNew { letters, since }),
            (None, Err(error)) => self.notice(Problem::bad_value(call, error).into()),
            (None, Ok(bytes)) => self.out.push_back(bytes),
        }
    }

    /// Emits a command of our own, if the display has it.
    pub fn send(&mut self, action: A) {
        if let Some(call) = self.device.call(action) {
            self.emit(&call);
        }
    }

    /// Sends a command of the project, under the project's settings.
    pub fn forward(&mut self, call: &Call) {
        self.give_back(Some(call.command.topic));
        self.emit(call);
    }

    /// Gives the host an answer that only the project knows.
    pub fn respond(&mut self, response: Response) {
        match self.purpose {
            Purpose::Live => self.responses.push(response),
            Purpose::Export => self.send(A::SendBytes(&response.encode(self.device))),
        }
    }

    /// Sends text for the terminal in a form that cannot be taken for a command.
    pub fn print(&mut self, text: &[u8]) {
        let mut bytes = Vec::new();
        for &byte in text {
            match byte {
                ESC => {}
                b'#' if self.device.has_ascii_mode() => bytes.extend(b"##"),
                _ => bytes.push(byte),
            }
        }
        self.out.push_back(bytes);
    }

    /// The command with a text that needs no stored string.
    pub fn with_plain_text<'a>(&mut self, call: &'a Call) -> Cow<'a, Call> {
        let running = self.engine.calls.running();
        let report = |problem: Problem| self.notices.add(problem.into(), running);
        let Some(plain) = self.engine.expand_text(call, report) else {
            return Cow::Borrowed(call);
        };
        if call.args().all(|(param, _)| param.role != Role::Format) {
            self.depend_on([Op::StringCode]);
        }
        Cow::Owned(plain)
    }

    /// The part of `rect` that is on the screen, which may be empty.
    pub fn visible(&mut self, rect: Rect) -> Rect {
        self.depend_on([Op::Orientation]);
        rect.within(screen_rect(self.device, self.engine.settings.orientation))
    }

    /// For a command that takes just an area.
    pub fn send_area(&mut self, action: fn(Corners) -> A<'static>, rect: Rect) {
        let rect = self.visible(rect);
        if !rect.is_empty() {
            self.send(action(rect.into()));
        }
    }

    /// Makes a setting of the project.
    pub fn set(&mut self, call: &Call) {
        let index = self.settings.position(call);
        let before = index.map(|index| self.settings.list[index].clone());
        let wanted = before.as_ref().map_or(call.clone(), |it| it.merged(call));
        let is_borrowed = before.as_ref().is_some_and(|before| before.is_borrowed);
        if let Some(form) = self.display_form(if is_borrowed { &wanted } else { call }) {
            self.emit(&form);
        }
        let setting = Setting {
            sent: self.display_form(&wanted),
            is_borrowed: false,
            is_inherited: wanted != *call && before.is_some_and(|before| before.is_inherited),
            wanted,
        };
        match index {
            Some(index) => self.settings.list[index] = setting,
            None => self.settings.list.push(setting),
        }
    }

    /// Call this wherever kitc draws by the engine's settings, so that an export can tell when a
    /// stream relies on what another has set.
    pub fn depend_on(&mut self, ops: impl IntoIterator<Item = Op>) {
        for op in ops {
            let mut settings = self.settings.list.iter();
            if let Some(index) = settings.position(|setting| setting.wanted.op() == op) {
                self.settings.depend_on(index);
            }
        }
    }

    /// Changes a setting of the display, but not of the project.
    pub fn borrow(&mut self, action: A) {
        let call = self
            .device
            .call(action)
            .filter(|call| self.knows(call.op()));
        let Some((index, call)) = call.and_then(|it| Some((self.settings.position(&it)?, it)))
        else {
            return;
        };
        let setting = &mut self.settings.list[index];
        if setting.sent.as_ref() != Some(&call) {
            (setting.sent, setting.is_borrowed) = (Some(call.clone()), true);
            self.emit(&call);
        } else if !setting.is_borrowed {
            self.settings.depend_on(index);
        }
    }

    /// Restores the borrowed settings of one topic, or all.
    pub fn give_back(&mut self, topic: Option<Topic>) {
        self.send_again(|setting| {
            setting.is_borrowed && topic.is_none_or(|topic| topic == setting.wanted.command.topic)
        });
    }

    /// On another page, a number may stand for another font, pattern or border.
    pub fn choose_objects_again(&mut self) {
        let paged = self.engine.store.ids().filter(|id| id.page != Page::BASE);
        let kinds: BTreeSet<_> = paged.map(|id| id.kind).collect();
        self.send_again(|setting| {
            let mut roles = setting.wanted.args().map(|(param, _)| param.role);
            roles.any(|role| matches!(role, Role::Object(kind) if kinds.contains(&kind)))
        });
    }

    fn send_again(&mut self, is_meant: impl Fn(&Setting) -> bool) {
        for index in 0..self.settings.list.len() {
            if !is_meant(&self.settings.list[index]) {
                continue;
            }
            self.settings.depend_on(index);
            let form = self.display_form(&self.settings.list[index].wanted.clone());
            let setting = &mut self.settings.list[index];
            setting.is_borrowed = false;
            if std::mem::replace(&mut setting.sent, form.clone()) != form
                && let Some(form) = form
            {
                self.emit(&form);
            }
        }
    }

    /// The command that the display gets for a setting. It needs none for what only kitc draws.
    fn display_form(&mut self, call: &Call) -> Option<Call> {
        let op = call.op();
        match (op, call.command.topic) {
            (Op::StringCode, _) if self.purpose == Purpose::Live && self.knows(op) => {
                return self.device.call(A::StringCode(0));
            }
            (Op::StringCode | Op::ButtonStyle | Op::ButtonColours, _) => return None,
            (_, Topic::Animations | Topic::Instruments) => return None,
            _ => {}
        }
        let mut form = call.clone();
        for (param, number) in call.command.params.iter().zip(form.numbers_mut()) {
            if let Role::Object(kind) = param.role {
                *number = self.stand_in(op, kind, *number as u8).into();
            }
        }
        Some(form)
    }

    /// The settings that make the display's `target` text look as the project's `source` does,
    /// which has `style`. The colours are not among them.
    pub fn text_settings(
        &mut self,
        source: Lettering,
        style: TextStyle,
        target: Lettering,
    ) -> [A<'static>; 4] {
        self.depend_on([Op::Font, Op::Zoom, Op::Padding, Op::Angle].map(|op| op(source)));
        let font = self.stand_in(Op::Font(source), Kind::Font, style.font);
        let (x, y) = (style.layout.zoom_x, style.layout.zoom_y);
        let zoom = Zoom { x, y };
        let (x, y) = (style.layout.extra_width, style.layout.extra_height);
        [
            A::Font(target, None, font, None),
            A::Zoom(target, None, zoom),
            A::Padding(target, None, Padding { x, y }),
            A::Angle(target, None, style.angle as u8),
        ]
    }

    /// Whether the project has a pattern or border of its own under this number.
    pub fn is_custom(&self, kind: Kind, number: u8) -> bool {
        let id = self.engine.store.resolve(self.engine.id(kind, number));
        id.is_some_and(|id| self.stand_ins.custom_tiles.contains(&id))
    }

    /// The border that `setting` has chosen by `number`, unless the display holds it.
    pub fn custom_border(&mut self, setting: Op, number: u8) -> Outcome<Option<Arc<Border>>> {
        let mut tiles = self.stand_ins.custom_tiles.iter();
        if tiles.any(|id| id.kind == Kind::Border) {
            self.depend_on([setting]);
        }
        let border = || {
            self.engine
                .store
                .border(self.engine.id(Kind::Border, number))
        };
        Ok(self
            .is_custom(Kind::Border, number)
            .then(border)
            .transpose()?)
    }

    /// The number of the display's own object that a setting chooses instead of the project's.
    fn stand_in(&mut self, op: Op, kind: Kind, number: u8) -> u8 {
        let Some(object) = self.engine.store.resolve(self.engine.id(kind, number)) else {
            return number;
        };
        if let Some((stand_in, limit)) = self.stand_ins.fonts.get(&object) {
            limit
                .iter()
                .for_each(|it| self.notices.add(it.clone(), None));
            return *stand_in;
        }
        let stand_in = match op {
            _ if !self.is_custom(kind, number) => return number,
            Op::KeyBorder => 0,
            _ if self.stand_ins.factory.resolve(object).is_some() => number,
            _ => u8::from(kind == Kind::Border),
        };
        let is_bordered_bar = |call: &Call| matches!(call.action(), Some(A::DefineBar(_, bar)) if bar.style >= Some(4));
        // Keys and boxes with such a border are drawn as pictures, and lose nothing.
        let is_lost = match op {
            Op::KeyBorder | Op::BorderStyle => false,
            Op::BarBorder => self.engine.store.calls().any(is_bordered_bar),
            _ => true,
        };
        if is_lost {
            self.notice(Limit::CustomTile { object, stand_in });
        }
        stand_in
    }

    /// Says at the start which fonts will not show, on whichever screen they are used.
    pub fn notice_fonts(&mut self) {
        let chosen: BTreeSet<_> = self.engine.store.calls().flat_map(Call::objects).collect();
        for (id, (_, limit)) in &self.stand_ins.fonts {
            if let Some(limit) = limit
                .clone()
                .filter(|_| chosen.contains(&id.on(Page::BASE)))
            {
                self.notices.add(limit, None);
            }
        }
    }
}
