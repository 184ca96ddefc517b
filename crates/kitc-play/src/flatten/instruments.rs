//! A colour display's instruments, drawn as pictures.
//!
//! What an instrument shares with a bar graph (a user value, an analogue channel, the brightness)
//! is left to the display: a tiny bar that the project does not use follows the instrument's value,
//! and is painted over with the piece of the dial that it lies on.

use std::collections::{BTreeMap, BTreeSet};

use kitc_device::Gauge::{Bar, Instrument};
use kitc_device::args::{self, ChannelGauge, Colours, GaugeValue};
use kitc_device::{Action as A, Call, Colour, Direction, Lettering, Op, Response};
use kitc_engine::{Dial, Level, Point, Problem, Rect, Store};

use super::{Purpose, Sender, pictures, reset};
use crate::Limit;
use crate::notice::Outcome;

/// The side of a helper bar, in pixels.
const HELPER_SIZE: i32 = 2;

#[derive(Clone)]
struct Placed {
    dial: Dial,
    level: Level,
    /// What the screen shows; `None` if an earlier stream has drawn it.
    drawn: Option<Level>,
    /// The number and the place of its helper bar.
    helper: Option<(u8, Rect)>,
    takes_touch: bool,
    follows_channel: bool,
    follows_brightness: bool,
}

#[derive(Clone, Default)]
pub struct Instruments {
    placed: BTreeMap<u8, Placed>,
    /// For each instrument that needs one, a bar graph that the project does not use.
    helpers: BTreeMap<u8, u8>,
}

impl Instruments {
    pub fn new(store: &Store) -> Self {
        let (mut used, mut in_need) = (BTreeSet::new(), BTreeSet::new());
        for action in store.calls().filter_map(Call::action) {
            match action {
                A::DefineBar(_, bar) => _ = used.insert(bar.number),
                A::GaugeUserValue(Instrument, number, ..)
                | A::BrightnessGauge(Instrument, number)
                | A::AnalogGauge(Instrument, ChannelGauge { number, .. }) => {
                    _ = in_need.insert(number)
                }
                _ => {}
            }
        }
        let bars = reset::gauge_numbers(store.device, Bar).rev();
        let spare = bars.filter(|number| !used.contains(number));
        Self {
            placed: BTreeMap::new(),
            helpers: in_need.into_iter().zip(spare).collect(),
        }
    }

    /// From now on, the needles may be wherever an earlier stream has left them.
    pub fn inherit(&mut self) {
        self.placed.values_mut().for_each(|it| it.drawn = None);
    }

    pub fn forget_touch(&mut self, is_meant: impl Fn(Rect) -> bool) {
        for placed in self.placed.values_mut() {
            placed.takes_touch &= !is_meant(placed.dial.rect);
        }
    }

    pub fn define(&mut self, sender: &mut Sender, args: args::Instrument) -> Outcome {
        let (dial, level) = (
            Dial::new(&sender.engine, args)?,
            Level::new(args.start, args.end),
        );
        self.delete(sender, args.number, false);
        let area = sender.visible(dial.rect);
        let is_opaque = |spot: &Rect| {
            area.covers(*spot) && spot.points().all(|place| dial.face(place).is_some())
        };
        let mut spots = area
            .points()
            .map(|at| Rect::at(at, HELPER_SIZE, HELPER_SIZE));
        let helper = self.helpers.get(&args.number);
        let helper = helper.and_then(|&bar| Some((bar, spots.find(is_opaque)?)));
        if let Some((number, spot)) = helper {
            let bar = args::Bar {
                number,
                area: spot.into(),
                start: args.start,
                end: args.end,
                style: Some(0),
                pattern: None,
            };
            sender.send(A::DefineBar(Direction::Right, bar));
        }
        let placed = Placed {
            dial,
            level,
            drawn: Some(level),
            helper,
            takes_touch: false,
            follows_channel: false,
            follows_brightness: false,
        };
        self.placed
            .entry(args.number)
            .or_insert(placed)
            .draw(sender)
    }

    pub fn delete(&mut self, sender: &mut Sender, number: u8, erase: bool) {
        let Some(placed) = self.placed.remove(&number) else {
            return;
        };
        if let Some((bar, _)) = placed.helper {
            sender.send(A::DeleteGauge(Bar, bar, false));
        }
        if placed.takes_touch {
            sender.send(A::DeleteTouchAt(placed.dial.rect.corner(), false));
        }
        if erase {
            sender.send_area(A::ClearArea, placed.dial.rect);
        }
    }

    /// Carries out a command for an instrument that is placed, and says whether it is such a one.
    pub fn control(
        &mut self,
        sender: &mut Sender,
        action: A,
        letters: &'static str,
    ) -> Outcome<bool> {
        let (A::SetGauge(Instrument, GaugeValue { number, .. })
        | A::RedrawGauge(Instrument, number)
        | A::SendGauge(Instrument, number)
        | A::GaugeUserValue(Instrument, number, ..)
        | A::TouchGauge(Instrument, number)
        | A::BrightnessGauge(Instrument, number)
        | A::AnalogGauge(Instrument, ChannelGauge { number, .. })) = action
        else {
            return Ok(false);
        };
        let placed = self.placed.get_mut(&number);
        let placed = placed.ok_or_else(|| Problem::undefined("instrument", number))?;
        let bar = placed
            .helper
            .map(|(bar, _)| bar)
            .ok_or(Limit::NoHelperBar(number));
        match action {
            A::SetGauge(_, new) => {
                placed.level.set(new.value);
                placed.redraw(sender, true)?;
            }
            A::GaugeUserValue(_, _, at, format) => {
                let (bar, style) = (bar?, sender.engine.settings.instrument_value);
                let [source, target] = [Instrument, Bar].map(Lettering::Gauge);
                let text_settings = sender.text_settings(source, style, target);
                sender.depend_on([Op::TextColours(source)]);
                let (fg, bg) = (style.ink.fg, style.ink.bg);
                let colours = A::TextColours(target, None, Colours { fg, bg });
                text_settings
                    .into_iter()
                    .chain([colours])
                    .for_each(|it| sender.borrow(it));
                sender.send(A::GaugeUserValue(Bar, bar, at, format));
                placed.hide_helper(sender)?;
            }
            _ if sender.purpose == Purpose::Export => {
                return Err(Limit::StillInstrument { letters });
            }
            A::RedrawGauge(..) => placed.redraw(sender, false)?,
            A::SendGauge(..) => {
                let value = placed.level.value;
                sender.respond(Response::Gauge(Instrument, GaugeValue { number, value }));
            }
            A::TouchGauge(..) => {
                placed.takes_touch = true;
                sender.send_area(A::FreeArea, placed.dial.rect);
            }
            A::AnalogGauge(_, tied) => {
                sender.send(A::AnalogGauge(
                    Bar,
                    ChannelGauge {
                        number: bar?,
                        ..tied
                    },
                ));
                placed.follows_channel = true;
            }
            _ => {
                sender.send(A::BrightnessGauge(Bar, bar?));
                placed.follows_brightness = true;
            }
        }
        Ok(true)
    }

    /// The helper bars that the display may have moved for a command.
    pub fn helpers_moved_by(&self, op: Op) -> Vec<u8> {
        let follows = |placed: &&Placed| match op {
            Op::RedrawAnalogGauges => placed.follows_channel,
            Op::Brightness | Op::BrightnessUp | Op::BrightnessDown => placed.follows_brightness,
            _ => op == Op::BrightnessGauge(Instrument) && placed.follows_brightness,
        };
        let moved = self.placed.values().filter(follows);
        moved.filter_map(|placed| Some(placed.helper?.0)).collect()
    }

    /// Takes the value that the display has given to a helper bar.
    pub fn follow_helper(&mut self, sender: &mut Sender, bar: GaugeValue) {
        let is_helped = |it: &&mut Placed| it.helper.is_some_and(|(own, _)| own == bar.number);
        if let Some(placed) = self.placed.values_mut().find(is_helped) {
            placed.change(sender, bar.value, false);
        }
    }

    /// The number of the instrument that takes a touch at this place.
    pub fn at(&self, place: Point) -> Option<u8> {
        let is_touched = |it: &Placed| it.takes_touch && it.dial.rect.contains(place);
        let found = self.placed.iter().rfind(|(_, placed)| is_touched(placed));
        found.map(|(number, _)| *number)
    }

    /// Moves the instrument under a finger, and gives its value and whether that is new.
    pub fn touch(&mut self, sender: &mut Sender, place: Point) -> Option<(GaugeValue, bool)> {
        let number = self.at(place)?;
        let placed = self.placed.get_mut(&number)?;
        let value = placed.dial.value_at(placed.level, place);
        Some((
            GaugeValue { number, value },
            placed.change(sender, value, true),
        ))
    }
}

impl Placed {
    /// Shows a value that the display or a finger has set, and says whether it is new.
    fn change(&mut self, sender: &mut Sender, value: u8, sets_helper: bool) -> bool {
        let before = self.level.value;
        self.level.set(value);
        let is_new = self.level.value != before;
        let drawn = match is_new {
            true => self.redraw(sender, sets_helper),
            false => self.hide_helper(sender),
        };
        sender.note(drawn);
        is_new
    }

    fn draw(&mut self, sender: &mut Sender) -> Outcome {
        sender.depend_on(
            self.dial
                .instrument
                .transparent
                .then_some(Op::DisplayColours),
        );
        let (old, background) = (
            self.drawn.replace(self.level),
            sender.engine.settings.display.bg,
        );
        pictures::paint(
            sender,
            self.dial.rect,
            self.dial.pixels(old, self.level, background),
        )
    }

    /// Draws the dial, and has the display draw the user value again, by way of the helper bar.
    fn redraw(&mut self, sender: &mut Sender, sets_helper: bool) -> Outcome {
        self.draw(sender)?;
        if let Some((number, _)) = self.helper {
            let value = self.level.value;
            sender.send(match sets_helper {
                true => A::SetGauge(Bar, GaugeValue { number, value }),
                false => A::RedrawGauge(Bar, number),
            });
        }
        self.hide_helper(sender)
    }

    fn hide_helper(&self, sender: &mut Sender) -> Outcome {
        let pixels = self
            .dial
            .pixels(Some(self.level), self.level, Colour::TRANSPARENT);
        self.helper
            .map_or(Ok(()), |(_, spot)| pictures::paint(sender, spot, pixels))
    }
}
