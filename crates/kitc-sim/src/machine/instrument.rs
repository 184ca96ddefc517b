//! Instruments: a dial, and one stored overlay for each position of the needle.

use std::sync::{Arc, OnceLock};

use kitc_assets::Rgb565;
use kitc_assets::stored::{Instrument, InstrumentImage, Needles};
use kitc_device::{Gauge, Kind};

use super::Machine;
use super::args::Args;
use super::gauges::{Face, Level};
use crate::draw::{Brush, Pose};
use crate::geometry::{Axes, Point, Rect};
use crate::report::Outcome;

#[derive(Clone, Debug)]
pub struct Dial {
    instrument: Arc<Instrument>,
    pose: Pose,
    /// Found at the first touch.
    needles: Arc<OnceLock<Needles>>,
}

impl Dial {
    /// Inferred: the overlays are spread evenly from 0% to 100%.
    fn overlay(&self, level: Level) -> Option<&InstrumentImage> {
        let overlays = self.instrument.images.get(1..)?;
        overlays.get(level.part_of(overlays.len() as i32 - 1) as usize)
    }

    fn colour(&self, image: Option<&InstrumentImage>, x: u16, y: u16) -> Option<Rgb565> {
        let image = image?;
        let value = image
            .frame
            .pixels
            .get(x.checked_sub(image.x)?, y.checked_sub(image.y)?);
        value
            .map(Rgb565)
            .filter(|colour| *colour != self.instrument.key)
    }

    /// The value whose needle points most nearly at `point`. How a display reads the angles in the
    /// header is not known, so the overlays themselves are asked.
    pub fn value_at(&self, rect: Rect, level: Level, point: Point) -> u8 {
        let Point { x, y } = Axes::filling(rect, self.pose.angle).0.inner(point);
        let needles = self.needles.get_or_init(|| Needles::of(&self.instrument));
        level.value_at(
            needles.nearest(x, y),
            self.instrument.images.len() as i32 - 2,
        )
    }
}

impl Machine {
    pub(super) fn define_instrument(&mut self, args: Args) -> Outcome {
        let instrument = self
            .store
            .instrument(self.id(Kind::Instrument, args.byte("instrument")))?;
        let pose = Pose {
            angle: args.angle(),
            ..Pose::default()
        };
        let rect = pose.rect(args.point(), instrument.size);
        self.define_gauge(
            args,
            Gauge::Instrument,
            rect,
            Face::Dial(Dial {
                instrument,
                pose,
                needles: Arc::default(),
            }),
        )
    }

    /// Inferred: where the dial is transparent, the old needle gets the display's background.
    pub(super) fn draw_dial(&mut self, dial: &Dial, rect: Rect, old: Level, new: Level) {
        let (instrument, background) = (&dial.instrument, self.style.background());
        let (old, new) = (dial.overlay(old), dial.overlay(new));
        dial.pose.draw(
            &mut self.canvas,
            rect.corner(),
            instrument.size,
            |x, y, _| {
                let colour = dial
                    .colour(new, x, y)
                    .or_else(|| dial.colour(instrument.images.first(), x, y));
                match colour {
                    Some(colour) => Brush::colour(colour),
                    None if !instrument.transparent => Brush::colour(instrument.key),
                    None => dial.colour(old, x, y).map_or(Brush::KEEP, |_| background),
                }
            },
        );
    }
}
