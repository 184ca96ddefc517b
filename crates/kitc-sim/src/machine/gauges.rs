//! What bar graphs and instruments share: a value within a range, and a user value beside them.

use std::collections::HashMap;

use kitc_device::Gauge as GaugeKind;

use super::Machine;
use super::args::Args;
use super::bar::Bar;
use super::instrument::Dial;
use super::style::TextStyle;
use crate::draw::line::share;
use crate::geometry::{Point, Rect};
use crate::report::{Outcome, Problem};
use crate::scale::Scale;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GaugeId {
    pub kind: GaugeKind,
    pub number: u8,
}

impl Args<'_> {
    pub fn gauge(self, kind: GaugeKind) -> GaugeId {
        GaugeId {
            kind,
            number: self.byte("number"),
        }
    }

    pub fn scale(self) -> Outcome<Scale> {
        Scale::parse(self.bytes("format"))
            .ok_or_else(|| self.refuse("the format is not two points such as \"0=0.0;100=12.5\""))
    }
}

/// A value between those for 0% and 100%, which may be in either order.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    start: i32,
    end: i32,
    value: i32,
}

impl Level {
    /// How much of `whole` the value makes up.
    pub fn part_of(self, whole: i32) -> i32 {
        share(whole, self.value - self.start, self.end - self.start)
    }

    /// How much of a bar that is `length` long the value fills. The compiler manual's screens
    /// confirm that it is rounded down.
    pub fn pixels_of(self, length: i32) -> i32 {
        let covered = length * (self.value - self.start);
        covered.checked_div(self.end - self.start).unwrap_or(0)
    }

    /// The value that makes up `part` of `whole`.
    pub fn value_at(self, part: i32, whole: i32) -> u8 {
        (self.start + share(self.end - self.start, part.min(whole).max(0), whole)) as u8
    }

    fn set(&mut self, value: u8) {
        self.value = i32::from(value).clamp(self.start.min(self.end), self.start.max(self.end));
    }
}

#[derive(Clone, Debug)]
pub enum Face {
    Bar(Bar),
    Dial(Dial),
}

#[derive(Clone, Debug)]
struct Gauge {
    face: Face,
    rect: Rect,
    level: Level,
    /// What the screen shows.
    drawn: Level,
    user_value: Option<((Point, TextStyle), Scale)>,
}

#[derive(Clone, Debug, Default)]
pub struct Gauges(HashMap<GaugeId, Gauge>);

impl Gauges {
    pub fn has(&self, id: GaugeId) -> bool {
        self.0.contains_key(&id)
    }

    fn get(&mut self, id: GaugeId) -> Outcome<&mut Gauge> {
        let noun = match id.kind {
            GaugeKind::Bar => "bar graph",
            GaugeKind::Instrument => "instrument",
        };
        self.0
            .get_mut(&id)
            .ok_or_else(|| Problem::undefined(noun, id.number))
    }

    pub fn rect(&mut self, id: GaugeId) -> Outcome<Rect> {
        Ok(self.get(id)?.rect)
    }

    pub fn value(&mut self, id: GaugeId) -> Outcome<u8> {
        Ok(self.get(id)?.level.value as u8)
    }

    /// The value that a finger at `point` asks for.
    pub fn value_at(&mut self, id: GaugeId, point: Point) -> Outcome<u8> {
        let gauge = self.get(id)?;
        Ok(match &gauge.face {
            Face::Bar(bar) => bar.value_at(gauge.rect, gauge.level, point),
            Face::Dial(dial) => dial.value_at(gauge.rect, gauge.level, point),
        })
    }
}

impl Machine {
    /// It starts at 0%. Inferred: it loses the touch area of an earlier gauge of its number.
    pub(super) fn define_gauge(
        &mut self,
        args: Args,
        kind: GaugeKind,
        rect: Rect,
        face: Face,
    ) -> Outcome {
        let (id, start) = (args.gauge(kind), args.number("start"));
        self.delete_gauge(id, false);
        let level = Level {
            start,
            end: args.number("end"),
            value: start,
        };
        let gauge = Gauge {
            face,
            rect,
            level,
            drawn: level,
            user_value: None,
        };
        self.gauges.0.insert(id, gauge);
        self.draw_gauge(id)
    }

    pub(super) fn define_user_value(&mut self, args: Args, kind: GaugeKind) -> Outcome {
        let style = match kind {
            GaugeKind::Bar => self.style.bar_value,
            GaugeKind::Instrument => self.style.instrument_value,
        };
        let id = args.gauge(kind);
        self.gauges.get(id)?.user_value = Some(((args.point(), style), args.scale()?));
        self.draw_gauge(id)
    }

    /// Sets a gauge, and with it the light or the analogue output that is tied to it.
    pub(super) fn set_gauge(&mut self, id: GaugeId, value: u8) -> Outcome {
        let shown = self.show_on_gauge(id, value);
        let value = self.gauges.value(id)?;
        self.follow_gauge_with_light(id, value);
        self.analog.follow_gauge(id, value);
        shown
    }

    pub(super) fn show_on_gauge(&mut self, id: GaugeId, value: u8) -> Outcome {
        self.gauges.get(id)?.level.set(value);
        self.draw_gauge(id)
    }

    pub(super) fn draw_gauge(&mut self, id: GaugeId) -> Outcome {
        let stored = self.gauges.get(id)?;
        let Gauge {
            face,
            rect,
            level,
            drawn,
            user_value,
        } = stored.clone();
        stored.drawn = level;
        match face {
            Face::Bar(bar) => self.draw_bar(bar, rect, drawn, level)?,
            Face::Dial(dial) => self.draw_dial(&dial, rect, drawn, level),
        }
        user_value.map_or(Ok(()), |(place, scale)| {
            self.draw_user_value(place, scale, level.value, [level.start, level.end])
        })
    }

    pub(super) fn send_gauge(&mut self, id: GaugeId) -> Outcome {
        let letter = match id.kind {
            GaugeKind::Bar => b'B',
            GaugeKind::Instrument => b'F',
        };
        let value = self.gauges.value(id)?;
        self.respond(letter, &[id.number, value]);
        Ok(())
    }

    pub(super) fn delete_gauge(&mut self, id: GaugeId, erase: bool) {
        self.touch.forget_gauge(id);
        if let Some(gauge) = self.gauges.0.remove(&id).filter(|_| erase) {
            self.canvas.fill(gauge.rect, self.style.background());
        }
    }
}
