//! A colour display's instruments, drawn as pictures.
//!
//! What an instrument shares with a bar graph (a user value, an analogue channel, the brightness)
//! is left to the display: a tiny bar that the project does not use follows the instrument's value,
//! and is painted over with the piece of the dial that it lies on.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use kitc_assets::Rgb565;
use kitc_assets::stored::{Instrument, InstrumentImage, Needles};
use kitc_device::{Call, Direction, Gauge, Kind, Lettering, Op, Orientation};

use super::pictures::Paint;
use super::{Duty, Flattener, Outcome, Purpose, refused};
use crate::Limit;
use crate::command::{Values, make, numbers, with};
use crate::geometry::{Point, Pose, Rect, share};
use crate::stock::Stock;

/// The side of a helper bar, in pixels.
const HELPER_SIZE: i32 = 2;

#[derive(Clone)]
struct Dial {
    definition: Call,
    is_inherited: bool,
    instrument: Rc<Instrument>,
    pose: Pose,
    rect: Rect,
    value: i32,
    /// The value on the screen; `None` if an earlier stream has drawn it.
    drawn: Option<i32>,
    helper: Option<(u8, Rect)>,
    takes_touch: bool,
    follows_channel: bool,
    follows_brightness: bool,
}

#[derive(Clone)]
pub struct Instruments {
    dials: BTreeMap<u8, Dial>,
    /// For each instrument that needs one, a bar graph that the project does not use.
    helpers: BTreeMap<u8, u8>,
}

impl Instruments {
    pub fn new(stock: &Stock) -> Self {
        let named = |is_meant: fn(Op) -> bool| -> BTreeSet<u8> {
            let calls = stock.calls().filter(|call| is_meant(call.op()));
            calls.filter_map(|call| call.byte("number")).collect()
        };
        let used = named(|op| matches!(op, Op::DefineBar(_)));
        let in_need = named(|op| {
            [Op::GaugeUserValue, Op::BrightnessGauge, Op::AnalogGauge]
                .map(|op| op(Gauge::Instrument))
                .contains(&op)
        });
        let command = stock.device.command_for(Op::SetGauge(Gauge::Bar));
        let bars = command.and_then(|command| command.param("number"));
        let exists = |number: u8| {
            bars.is_some_and(|bars| bars.range(Orientation::Unknown).contains(number.into()))
        };
        let spare = (0..=255)
            .rev()
            .filter(|number| exists(*number) && !used.contains(number));
        Self {
            dials: BTreeMap::new(),
            helpers: in_need.into_iter().zip(spare).collect(),
        }
    }

    pub fn inherit(&mut self) {
        for dial in self.dials.values_mut() {
            (dial.is_inherited, dial.drawn) = (true, None);
        }
    }

    /// Of the instrument at a point, or of all.
    pub fn forget_touch(&mut self, at: Option<Point>) {
        for dial in self.dials.values_mut() {
            dial.takes_touch &= at.is_some_and(|point| !dial.rect.contains(point));
        }
    }
}

impl Dial {
    fn range(&self) -> [i32; 2] {
        ["start", "end"].map(|name| self.definition.get(name))
    }

    fn is_touched_at(&self, place: Point) -> bool {
        self.takes_touch && self.rect.contains(place)
    }

    fn set(&mut self, value: i32) {
        let [start, end] = self.range();
        self.value = value.clamp(start.min(end), start.max(end));
    }

    /// Inferred: the needles are spread evenly from 0% to 100%.
    fn needle(&self, value: i32) -> &[InstrumentImage] {
        let ([start, end], needles) = (self.range(), self.needles());
        let index = share(needles.len() as i32 - 1, value - start, end - start) as usize;
        needles.get(index..=index).unwrap_or_default()
    }

    fn needles(&self) -> &[InstrumentImage] {
        self.instrument.images.get(1..).unwrap_or_default()
    }

    fn face(&self) -> &[InstrumentImage] {
        self.instrument.images.get(..1).unwrap_or_default()
    }

    fn colour(&self, images: &[InstrumentImage], place: Point) -> Option<Rgb565> {
        let (x, y) = self.pose.source(self.rect, place);
        let pixel = |image: &InstrumentImage| {
            image
                .frame
                .pixels
                .get(x.checked_sub(image.x)?, y.checked_sub(image.y)?)
        };
        images
            .iter()
            .filter_map(pixel)
            .map(Rgb565)
            .find(|colour| *colour != self.instrument.key)
    }

    /// The face, which is its key colour too unless that is transparent.
    fn ground(&self, place: Point) -> Option<Rgb565> {
        let key = (!self.instrument.transparent).then_some(self.instrument.key);
        self.colour(self.face(), place).or(key)
    }

    fn value_at(&self, place: Point) -> i32 {
        let (x, y) = self.pose.source(self.rect, place);
        let needle = Needles::of(&self.instrument).nearest(x.into(), y.into());
        let [start, end] = self.range();
        start + share(end - start, needle, self.needles().len() as i32 - 1)
    }
}

impl Flattener {
    pub(super) fn define_instrument(&mut self, call: &Call) -> Outcome {
        let id = self.id(Kind::Instrument, call.get_byte("instrument"));
        let instrument = self.stock.decode(id, Instrument::decode)?;
        let (number, start) = (call.get_byte("number"), call.get("start"));
        self.delete_instrument(number, false);
        let pose = Pose::turned(call.get("angle"));
        let mut dial = Dial {
            definition: call.clone(),
            is_inherited: false,
            rect: pose.rect(self.point_of(call), instrument.size),
            instrument: Rc::new(instrument),
            pose,
            value: start,
            drawn: Some(start),
            helper: None,
            takes_touch: false,
            follows_channel: false,
            follows_brightness: false,
        };
        dial.helper = self
            .instruments
            .helpers
            .get(&number)
            .copied()
            .zip(self.opaque_spot(&dial));
        if let Some((bar, spot)) = dial.helper {
            let values = [&[bar.into()], &spot.values()[..], &dial.range(), &[0]].concat();
            self.send(Op::DefineBar(Direction::Right), &values);
        }
        let drawn = self.draw_dial(&mut dial, None);
        self.instruments.dials.insert(number, dial);
        drawn
    }

    fn opaque_spot(&mut self, dial: &Dial) -> Option<Rect> {
        let area = self.visible(dial.rect)?;
        let mut spots = area
            .points()
            .map(|corner| Rect::at(corner, HELPER_SIZE, HELPER_SIZE));
        spots.find(|spot| {
            area.covers(*spot) && spot.points().all(|place| dial.ground(place).is_some())
        })
    }

    pub(super) fn steer_instrument(&mut self, call: &Call) -> Outcome<Option<Duty>> {
        let (number, letters) = (call.get_byte("number"), call.command.letters);
        let dial = self.instruments.dials.get(&number).cloned();
        let mut dial = dial.ok_or_else(|| refused(call, "no #IP has placed its instrument"))?;
        if dial.is_inherited {
            self.state.assume(&dial.definition);
        }
        let bar = dial
            .helper
            .map(|(bar, _)| bar)
            .ok_or(Limit::NoHelperBar(number));
        let for_bar = |op: Op, bar: u8| {
            let data = call.bytes("format").unwrap_or_default();
            make(
                self.device,
                op,
                &numbers(&with(call, "number", i32::from(bar))),
                data,
            )
        };
        let mut duty = None;
        match call.op() {
            Op::SetGauge(_) => {
                dial.set(call.get("value"));
                self.draw_dial(&mut dial, Some(Op::SetGauge))?;
            }
            Op::GaugeUserValue(_) => {
                let command = for_bar(Op::GaugeUserValue(Gauge::Bar), bar?);
                let letterings = [Gauge::Instrument, Gauge::Bar].map(Lettering::Gauge);
                for (op, values) in self.lettering_as(letterings[0], letterings[1]) {
                    self.borrow(op, &values);
                }
                if let Some(command) = command {
                    let command = self.with_plain_text(&command);
                    self.emit(&command);
                }
                self.hide_helper(&dial)?;
            }
            _ if self.purpose == Purpose::Export => return Err(Limit::StillInstrument { letters }),
            Op::RedrawGauge(_) => self.draw_dial(&mut dial, Some(Op::RedrawGauge))?,
            Op::SendGauge(_) => duty = Some(Duty::Answer(b'F', vec![number, dial.value as u8])),
            Op::TouchGauge(_) => {
                dial.takes_touch = true;
                self.send_area(Op::FreeArea, dial.rect);
            }
            Op::AnalogGauge(_) => {
                dial.follows_channel = true;
                for_bar(Op::AnalogGauge(Gauge::Bar), bar?)
                    .inspect(|command| _ = self.emit(command));
            }
            _ => {
                let bar = bar?;
                dial.follows_brightness = true;
                self.send(Op::BrightnessGauge(Gauge::Bar), &[bar.into()]);
                duty = Some(Duty::Follow(vec![bar]));
            }
        }
        self.instruments.dials.insert(number, dial);
        Ok(duty)
    }

    pub(super) fn delete_instrument(&mut self, number: u8, erase: bool) {
        let Some(dial) = self.instruments.dials.remove(&number) else {
            return;
        };
        if let Some((bar, _)) = dial.helper {
            self.send(Op::DeleteGauge(Gauge::Bar), &[bar.into(), 0]);
        }
        if dial.takes_touch {
            self.send(Op::DeleteTouchAt, &[dial.rect.left, dial.rect.top, 0]);
        }
        if erase {
            if dial.is_inherited {
                self.state.assume(&dial.definition);
            }
            self.send_area(Op::ClearArea, dial.rect);
        }
    }

    /// The helper bars that the display may have moved for this command.
    pub(super) fn follow_instruments(&self, op: Op) -> Option<Duty> {
        let follows = |dial: &&Dial| match op {
            Op::RedrawAnalogGauges => dial.follows_channel,
            _ => dial.follows_brightness,
        };
        let dials = self.instruments.dials.values().filter(follows);
        let bars: Vec<_> = dials.filter_map(|dial| Some(dial.helper?.0)).collect();
        (!bars.is_empty()).then_some(Duty::Follow(bars))
    }

    /// Takes the value that the display has given to a helper bar.
    pub fn helper_moved(&mut self, bar: u8, value: u8) {
        let is_helped = |dial: &Dial| dial.helper.is_some_and(|(own, _)| own == bar);
        self.change_dial(is_helped, |_| value.into(), Op::RedrawGauge);
    }

    pub fn is_instrument_at(&self, place: Point) -> bool {
        self.instruments
            .dials
            .values()
            .any(|dial| dial.is_touched_at(place))
    }

    /// Moves the instrument under a finger, and returns its number, its value and whether that is new.
    pub fn touch_instrument(&mut self, place: Point) -> Option<(u8, u8, bool)> {
        self.change_dial(
            |dial| dial.is_touched_at(place),
            |dial| dial.value_at(place),
            Op::SetGauge,
        )
    }

    /// As `#AQ` has set it.
    pub fn gauge_reporting(&self) -> i32 {
        self.setting_quietly(Op::GaugeReporting)
    }

    fn change_dial(
        &mut self,
        is_meant: impl Fn(&Dial) -> bool,
        value: impl FnOnce(&Dial) -> i32,
        tell_helper: fn(Gauge) -> Op,
    ) -> Option<(u8, u8, bool)> {
        let (&number, dial) = self
            .instruments
            .dials
            .iter()
            .rfind(|(_, dial)| is_meant(dial))?;
        let (mut dial, before) = (dial.clone(), dial.value);
        dial.set(value(&dial));
        let (value, is_new) = (dial.value as u8, dial.value != before);
        let drawn = match is_new {
            true => self.draw_dial(&mut dial, Some(tell_helper)),
            false => self.hide_helper(&dial),
        };
        self.note(drawn);
        self.instruments.dials.insert(number, dial);
        Some((number, value, is_new))
    }

    /// Inferred: where the dial is transparent, the old needle gets the display's background.
    fn draw_dial(&mut self, dial: &mut Dial, tell_helper: Option<fn(Gauge) -> Op>) -> Outcome {
        let background = match dial.instrument.transparent {
            true => self.setting_value(Op::DisplayColours, "bg").unwrap_or(0),
            false => 0,
        };
        let drawn = dial.drawn.replace(dial.value);
        let old = drawn.map_or(dial.needles(), |value| dial.needle(value));
        let new = dial.needle(dial.value);
        let layers = self.layers(dial.rect, |place| {
            match dial.colour(new, place).or_else(|| dial.ground(place)) {
                Some(colour) => Paint::Colour(colour),
                None => dial
                    .colour(old, place)
                    .map_or(Paint::Keep, |_| Paint::Swatch(background)),
            }
        });
        self.draw_layers(&layers)?;
        if let Some((op, (bar, _))) = tell_helper.zip(dial.helper) {
            self.send(op(Gauge::Bar), &[bar.into(), dial.value]);
            self.hide_helper(dial)?;
        }
        Ok(())
    }

    fn hide_helper(&mut self, dial: &Dial) -> Outcome {
        let Some((_, spot)) = dial.helper else {
            return Ok(());
        };
        let layers = self.layers(spot, |place| {
            let colour = dial
                .colour(dial.needle(dial.value), place)
                .or_else(|| dial.ground(place));
            colour.map_or(Paint::Keep, Paint::Colour)
        });
        self.draw_layers(&layers)
    }
}
