//! The PLUG's screen saver. Its timing is documented; how its pictures move is our own.

use std::sync::Arc;
use std::time::Duration;

use kitc_device::{Action as A, Kind};
use kitc_engine::{Engine, Images, Outcome, Point, Rect};

use super::UNKNOWN_COMMAND;
use crate::draw::{Brush, Canvas};

const STARS: u64 = 24;

/// The modes of `#DZ`.
const DIM: u8 = 1;
const PICTURE: u8 = 2;
const INVERT: u8 = 3;

/// What the saver does to the screen at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SaverEffect {
    Nothing,
    Inverted,
    /// For so many tenths of a second.
    Picture(u64),
}

#[derive(Clone, Debug, Default)]
pub struct Saver {
    mode: u8,
    /// What restarts its delay.
    mask: u8,
    idle_since: Duration,
    /// Started by command, without its delay.
    forced: bool,
    /// A delay and a percentage. Inferred: the second delay follows the first.
    dim_steps: [(Duration, u8); 2],
    picture_delay: Duration,
    /// `None` is the star field.
    picture: Option<Arc<Images>>,
    invert_delay: Duration,
    invert_interval: Duration,
}

impl Saver {
    /// The bits of the mask for the touch panel, and for any interface.
    pub const TOUCH: u8 = 1;
    pub const HOST: u8 = !1;

    pub fn execute(&mut self, action: A, engine: &Engine) -> Outcome {
        let seconds = |count: u16| Duration::from_secs(count.into());
        match action {
            A::ScreenSaver(saver) => {
                (self.mode, self.mask) = (saver.mode, saver.mask);
                (self.idle_since, self.forced) = (engine.now, false);
            }
            A::ScreenSaverDim(dim) => {
                self.dim_steps[0] = (seconds(dim.seconds1), dim.brightness1);
                self.dim_steps[1] = (seconds(dim.seconds2), dim.brightness2);
            }
            A::ScreenSaverPicture(number, delay) => {
                self.picture_delay = seconds(delay);
                let stored = || engine.store.images(engine.id(Kind::Picture, number));
                self.picture = (number != 0).then(stored).transpose()?;
            }
            A::ScreenSaverInvert(invert) => {
                self.invert_delay = seconds(invert.seconds);
                self.invert_interval = seconds(invert.interval);
            }
            A::ScreenSaverTrigger(restart) => {
                (self.idle_since, self.forced) = (engine.now, !restart)
            }
            _ => return UNKNOWN_COMMAND,
        }
        Ok(())
    }

    /// Starts its delay again, if the mask has one of these bits.
    pub fn note_activity(&mut self, source: u8, now: Duration) {
        if self.mask & source != 0 {
            (self.idle_since, self.forced) = (now, false);
        }
    }

    /// For how long the saver has been at work, if it is in this mode.
    fn active(&self, mode: u8, delay: Duration, now: Duration) -> Option<Duration> {
        let delay = if self.forced { Duration::ZERO } else { delay };
        (now - self.idle_since)
            .checked_sub(delay)
            .filter(|_| self.mode == mode)
    }

    /// Of the brightness that is set.
    pub fn percent(&self, now: Duration) -> u8 {
        let [(delay, first), (further, second)] = self.dim_steps;
        match self.active(DIM, delay, now) {
            None => 100,
            Some(time) if time < further => first,
            Some(_) => second,
        }
    }

    pub fn effect(&self, now: Duration) -> SaverEffect {
        if let Some(time) = self.active(PICTURE, self.picture_delay, now) {
            return SaverEffect::Picture(time.as_millis() as u64 / 100);
        }
        let turns = |time: Duration| time.as_secs().checked_div(self.invert_interval.as_secs());
        match self.active(INVERT, self.invert_delay, now) {
            Some(time) if turns(time).unwrap_or(0) % 2 == 0 => SaverEffect::Inverted,
            _ => SaverEffect::Nothing,
        }
    }

    /// A picture that bounces off the edges, or stars that drift to the right.
    pub fn draw_picture(&self, canvas: &mut Canvas, ticks: u64) {
        let screen = canvas.bounds();
        let Some(images) = &self.picture else {
            for star in 1..=STARS {
                let x = (star * star * 37 + ticks * (1 + star % 3)) % screen.width() as u64;
                let y = star * 29 % screen.height() as u64;
                canvas.fill(Rect::at(Point::new(x as i32, y as i32), 1, 1), Brush::ON);
            }
            return;
        };
        let bounce = |room: i32, size: u16| {
            let free = (room - i32::from(size)).max(1) as u64;
            (free - (ticks % (2 * free)).abs_diff(free)) as i32
        };
        let (picture, size) = (images.get(0), images.get(0).size());
        let x = bounce(screen.width(), size.width);
        let y = bounce(screen.height(), size.height);
        canvas.paint(
            Rect::sized(size).moved_to(Point::new(x, y)),
            |place| match picture.is_ink((place.x - x) as u16, (place.y - y) as u16) {
                true => Brush::ON,
                false => Brush::KEEP,
            },
        );
    }
}
