//! The value of a bar graph or an instrument, and how an instrument shows it.

use std::sync::{Arc, OnceLock};

use kitc_assets::Rgb565;
use kitc_assets::stored::{Instrument, InstrumentImage, Needles};
use kitc_device::{Kind, args};

use crate::{Axes, Engine, Outcome, PixelColour, Point, Pose, Rect, share};

/// A value between those for 0% and 100%, which may be in either order.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub start: u8,
    pub end: u8,
    pub value: u8,
}

impl Level {
    /// A gauge starts at 0%.
    pub fn new(start: u8, end: u8) -> Self {
        let value = start;
        Self { start, end, value }
    }

    pub fn set(&mut self, value: u8) {
        self.value = value.clamp(self.start.min(self.end), self.start.max(self.end));
    }

    /// How much of `whole` the value makes up.
    pub fn part_of(self, whole: i32) -> i32 {
        let [start, end, value] = [self.start, self.end, self.value].map(i32::from);
        share(whole, value - start, end - start)
    }

    /// How much of a bar that is `length` long the value fills. The compiler manual's screens
    /// confirm that it is rounded down.
    pub fn pixels_of(self, length: i32) -> i32 {
        let [start, end, value] = [self.start, self.end, self.value].map(i32::from);
        (length * (value - start))
            .checked_div(end - start)
            .unwrap_or(0)
    }

    /// The value that makes up `part` of `whole`.
    pub fn value_at(self, part: i32, whole: i32) -> u8 {
        let [start, end] = [self.start, self.end].map(i32::from);
        (start + share(end - start, part.min(whole).max(0), whole)) as u8
    }
}

/// An instrument on the screen: a face, and one stored overlay for each position of the needle.
#[derive(Clone, Debug)]
pub struct Dial {
    pub rect: Rect,
    pub instrument: Arc<Instrument>,
    pose: Pose,
    /// Found at the first touch.
    needles: Arc<OnceLock<Needles>>,
}

impl Dial {
    pub fn new(engine: &Engine, args: args::Instrument) -> Outcome<Self> {
        let id = engine.id(Kind::Instrument, args.instrument);
        let (instrument, pose) = (
            engine.store.instrument(id)?,
            Pose::turned(args.angle.into()),
        );
        Ok(Self {
            rect: pose.rect(args.at, instrument.size),
            instrument,
            pose,
            needles: Arc::default(),
        })
    }

    /// The value whose needle points most nearly at `place`. How a display reads the angles in the
    /// header is not known, so the directions are measured on the overlays.
    pub fn value_at(&self, level: Level, place: Point) -> u8 {
        let Point { x, y } = Axes::filling(self.rect, self.pose.angle).0.inner(place);
        let needles = self.needles.get_or_init(|| Needles::of(&self.instrument));
        level.value_at(needles.nearest(x, y), self.overlays().len() as i32 - 1)
    }

    /// The colour of the face alone; `None` where it is transparent.
    pub fn face(&self, place: Point) -> Option<Rgb565> {
        let key = (!self.instrument.transparent).then_some(self.instrument.key);
        let face = self.instrument.images.get(..1).unwrap_or_default();
        self.colour(face, place).or(key)
    }

    /// What moves the needle from `old` to `new`. With no `old`, the needle may be anywhere.
    /// Inferred: where the face is transparent, the old needle gets the display's background.
    pub fn pixels(
        &self,
        old: Option<Level>,
        new: Level,
        background: u8,
    ) -> impl Fn(Point) -> PixelColour {
        let old = old.map_or(self.overlays(), |old| self.needle(old));
        let new = self.needle(new);
        move |place| match self.colour(new, place).or_else(|| self.face(place)) {
            Some(colour) => PixelColour::Direct(colour),
            None if self.colour(old, place).is_some() => PixelColour::Palette(background),
            None => PixelColour::TRANSPARENT,
        }
    }

    fn overlays(&self) -> &[InstrumentImage] {
        self.instrument.images.get(1..).unwrap_or_default()
    }

    /// Inferred: the overlays are spread evenly from 0% to 100%.
    fn needle(&self, level: Level) -> &[InstrumentImage] {
        let index = level.part_of(self.overlays().len() as i32 - 1) as usize;
        self.overlays().get(index..=index).unwrap_or_default()
    }

    fn colour(&self, images: &[InstrumentImage], place: Point) -> Option<Rgb565> {
        let (x, y) = self.pose.source(self.rect)(place);
        let pixel = |image: &InstrumentImage| {
            let (x, y) = (x.checked_sub(image.x)?, y.checked_sub(image.y)?);
            image.frame.pixels.get(x, y).map(Rgb565)
        };
        let mut colours = images.iter().filter_map(pixel);
        colours.find(|colour| *colour != self.instrument.key)
    }
}
