//! Bar graphs and instruments: a value within a range, and a user value beside them.

use std::collections::HashMap;
use std::sync::Arc;

use kitc_device::args::GaugeValue;
use kitc_device::{Action as A, Call, Gauge, Response};
use kitc_engine::{Dial, Level, Outcome, Point, Problem, Rect, Scale, TextStyle};

use super::areas::{Areas, Purpose};
use super::bar::Bar;
use super::system::SendBuffer;
use super::{Painter, UNKNOWN_COMMAND};
use crate::Origin;

/// The kind of a gauge, and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GaugeId(pub Gauge, pub u8);

#[derive(Clone, Debug)]
enum Face {
    Bar(Bar),
    Dial(Dial),
}

#[derive(Clone, Debug)]
pub struct DefinedGauge {
    face: Face,
    pub level: Level,
    user_value: Option<(Point, TextStyle, Scale)>,
    /// Of its definition, which stands for what a finger makes it draw.
    pub origin: Option<Arc<Origin>>,
}

impl DefinedGauge {
    pub fn rect(&self) -> Rect {
        match &self.face {
            Face::Bar(bar) => bar.rect,
            Face::Dial(dial) => dial.rect,
        }
    }

    /// The value that a finger at `point` asks for.
    pub fn value_at(&self, point: Point) -> u8 {
        match &self.face {
            Face::Bar(bar) => bar.value_at(self.level, point),
            Face::Dial(dial) => dial.value_at(self.level, point),
        }
    }

    pub fn show(&mut self, value: u8, painter: &mut Painter) -> Outcome {
        let old = self.level;
        self.level.set(value);
        let (new, background) = (self.level, painter.settings.display.bg);
        match &self.face {
            Face::Bar(bar) => bar.draw(painter, old, new)?,
            Face::Dial(dial) => painter.paint(dial.rect, dial.pixels(Some(old), new, background)),
        }
        let extremes = [new.start, new.end].map(i32::from);
        let draw = |format| painter.draw_user_value(format, new.value.into(), extremes);
        self.user_value.map_or(Ok(()), draw)
    }

    fn redraw(&mut self, painter: &mut Painter) -> Outcome {
        self.show(self.level.value, painter)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Gauges(HashMap<GaugeId, DefinedGauge>);

impl Gauges {
    pub fn get(&mut self, id: GaugeId) -> Outcome<&mut DefinedGauge> {
        let noun = match id.0 {
            Gauge::Bar => "bar graph",
            Gauge::Instrument => "instrument",
        };
        let gauge = self.0.get_mut(&id);
        gauge.ok_or_else(|| Problem::undefined(noun, id.1))
    }

    pub fn send(&mut self, id @ GaugeId(kind, number): GaugeId, sent: &mut SendBuffer) -> Outcome {
        let value = self.get(id)?.level.value;
        sent.send(Response::Gauge(kind, GaugeValue { number, value }))
    }

    pub fn execute(
        &mut self,
        action: A,
        call: &Call,
        painter: &mut Painter,
        areas: &mut Areas,
    ) -> Outcome {
        match action {
            A::DefineBar(direction, args) => {
                let face = Face::Bar(Bar::new(direction, args, painter));
                let id = GaugeId(Gauge::Bar, args.number);
                self.define(id, face, Level::new(args.start, args.end), areas, painter)
            }
            A::DefineInstrument(args) => {
                let face = Face::Dial(Dial::new(painter.engine, args)?);
                let id = GaugeId(Gauge::Instrument, args.number);
                self.define(id, face, Level::new(args.start, args.end), areas, painter)
            }
            A::RedrawGauge(kind, number) => self.get(GaugeId(kind, number))?.redraw(painter),
            A::GaugeUserValue(kind, number, at, _) => {
                let style = match kind {
                    Gauge::Bar => painter.settings.bar_value,
                    Gauge::Instrument => painter.settings.instrument_value,
                };
                let (scale, gauge) = (Scale::of(call)?, self.get(GaugeId(kind, number))?);
                gauge.user_value = Some((at, style, scale));
                gauge.redraw(painter)
            }
            A::TouchGauge(kind, number) => {
                let id = GaugeId(kind, number);
                areas.0.add(self.get(id)?.rect(), None, Purpose::Gauge(id))
            }
            A::DeleteGauge(kind, number, erase) => {
                let deleted = self.delete(GaugeId(kind, number), areas).filter(|_| erase);
                deleted.inspect(|gauge| painter.erase(gauge.rect()));
                Ok(())
            }
            _ => UNKNOWN_COMMAND,
        }
    }

    /// Inferred: it loses the touch area of an earlier gauge of its number.
    fn define(
        &mut self,
        id: GaugeId,
        face: Face,
        level: Level,
        areas: &mut Areas,
        painter: &mut Painter,
    ) -> Outcome {
        self.delete(id, areas);
        let gauge = DefinedGauge {
            face,
            level,
            user_value: None,
            origin: painter.canvas.origin.clone(),
        };
        self.0.entry(id).or_insert(gauge).redraw(painter)
    }

    fn delete(&mut self, id: GaugeId, areas: &mut Areas) -> Option<DefinedGauge> {
        let is_its = |purpose: &Purpose| matches!(purpose, Purpose::Gauge(own) if *own == id);
        areas.0.list.retain(|area| !is_its(&area.purpose));
        self.0.remove(&id)
    }
}
