//! Instruments: a dial, and one stored overlay for each position of the needle.

use std::sync::{Arc, OnceLock};

use kitc_assets::Rgb565;
use kitc_assets::stored::{Instrument, InstrumentImage};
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
    /// Of each overlay that shows anything; found at the first touch.
    tips: Arc<OnceLock<Vec<Option<[f64; 2]>>>>,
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
        let finger = self.around_pivot(Axes::filling(rect, self.pose.angle).0.inner(point));
        let overlays = self.instrument.images.get(1..).unwrap_or_default();
        let tips = self
            .tips
            .get_or_init(|| overlays.iter().map(|overlay| self.tip(overlay)).collect());
        let misses = (0..).zip(tips).filter_map(|(index, tip)| {
            let [x, y] = (*tip)?;
            Some((
                index,
                (x * finger[1] - y * finger[0])
                    .atan2(x * finger[0] + y * finger[1])
                    .abs(),
            ))
        });
        let nearest = misses.min_by(|one, other| one.1.total_cmp(&other.1));
        level.value_at(
            nearest.map_or(0, |(index, _)| index),
            overlays.len() as i32 - 1,
        )
    }

    /// The way that a needle points: to its farthest pixel or, if both its ends are as long, away
    /// from the heavier one. The vendor's editor shows the header's last two numbers to be lengths.
    fn tip(&self, overlay: &InstrumentImage) -> Option<[f64; 2]> {
        let corner = Point::new(overlay.x.into(), overlay.y.into());
        let pixels = Rect::sized(overlay.frame.pixels.size())
            .moved_to(corner)
            .points();
        let drawn = pixels
            .zip(overlay.frame.pixels.values())
            .filter(|(_, value)| **value != self.instrument.key.0)
            .map(|(point, _)| self.around_pivot(point));
        let [.., front, back] = self.instrument.angles.map(i32::from);
        if front != 0 && front == -back {
            return Some(drawn.fold([0.0; 2], |[x, y], pixel| [x - pixel[0], y - pixel[1]]));
        }
        let reach = |[x, y]: &[f64; 2]| x * x + y * y;
        drawn.max_by(|one, other| reach(one).total_cmp(&reach(other)))
    }

    fn around_pivot(&self, point: Point) -> [f64; 2] {
        let [x, y] = self.instrument.center.map(i32::from);
        [point.x - x, point.y - y].map(f64::from)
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
                tips: Arc::default(),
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
