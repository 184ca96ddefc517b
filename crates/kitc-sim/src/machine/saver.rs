//! The PLUG's screen saver. Its timing is documented; how its pictures move is our own.

use std::sync::Arc;
use std::time::Duration;

use kitc_device::Kind;

use super::Machine;
use super::args::Args;
use crate::draw::{Brush, Canvas, Mode, Pen, Pose};
use crate::geometry::{Point, Rect};
use crate::report::Outcome;
use crate::store::Images;

const STARS: u64 = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Effect {
    #[default]
    None,
    Dim,
    Picture,
    Invert,
}

/// What the saver does to the screen at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Saving {
    Nothing,
    Inverted,
    /// For so many tenths of a second.
    Picture(u64),
}

#[derive(Clone, Debug, Default)]
pub struct Saver {
    effect: Effect,
    touch_restarts: bool,
    host_restarts: bool,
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

fn seconds(args: Args, name: &str) -> Duration {
    Duration::from_secs(args.number(name) as u64)
}

impl Saver {
    pub fn choose(&mut self, args: Args, now: Duration) {
        self.effect = match args.byte("mode") {
            1 => Effect::Dim,
            2 => Effect::Picture,
            3 => Effect::Invert,
            _ => Effect::None,
        };
        let mask = args.byte("mask");
        (self.touch_restarts, self.host_restarts) = (mask & 1 != 0, mask > 1);
        self.trigger(true, now);
    }

    pub fn set_dimming(&mut self, args: Args) {
        self.dim_steps = [("seconds1", "brightness1"), ("seconds2", "brightness2")]
            .map(|(delay, percent)| (seconds(args, delay), args.byte(percent)));
    }

    pub fn set_inverting(&mut self, args: Args) {
        (self.invert_delay, self.invert_interval) =
            (seconds(args, "seconds"), seconds(args, "interval"));
    }

    pub fn trigger(&mut self, restart: bool, now: Duration) {
        (self.idle_since, self.forced) = (now, !restart);
    }

    pub fn note_touch(&mut self, now: Duration) {
        if self.touch_restarts {
            self.trigger(true, now);
        }
    }

    pub fn note_host(&mut self, now: Duration) {
        if self.host_restarts {
            self.trigger(true, now);
        }
    }

    /// For how long the saver has been at work, if it has this effect.
    fn active(&self, effect: Effect, delay: Duration, now: Duration) -> Option<Duration> {
        let delay = if self.forced { Duration::ZERO } else { delay };
        (now - self.idle_since)
            .checked_sub(delay)
            .filter(|_| self.effect == effect)
    }

    /// Of the brightness that is set.
    pub fn percent(&self, now: Duration) -> u8 {
        let [(delay, first), (further, second)] = self.dim_steps;
        match self.active(Effect::Dim, delay, now) {
            None => 100,
            Some(time) if time < further => first,
            Some(_) => second,
        }
    }

    pub fn saving(&self, now: Duration) -> Saving {
        if let Some(time) = self.active(Effect::Picture, self.picture_delay, now) {
            return Saving::Picture(time.as_millis() as u64 / 100);
        }
        let turns = |time: Duration| time.as_secs().checked_div(self.invert_interval.as_secs());
        match self.active(Effect::Invert, self.invert_delay, now) {
            Some(time) if turns(time).unwrap_or(0) % 2 == 0 => Saving::Inverted,
            _ => Saving::Nothing,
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
        let (picture, pen) = (&images.first, Pen::from(Mode::Set));
        let size = picture.size();
        let corner = Point::new(
            bounce(screen.width(), size.width),
            bounce(screen.height(), size.height),
        );
        Pose::default().draw(canvas, corner, size, |x, y, place| {
            pen.brush(picture.is_ink(x, y), place)
        });
    }
}

impl Machine {
    pub(super) fn set_saver_picture(&mut self, args: Args) -> Outcome {
        self.saver.picture_delay = seconds(args, "seconds");
        self.saver.picture = match args.byte("picture") {
            0 => None,
            number => Some(self.store.images(self.id(Kind::Picture, number))?),
        };
        Ok(())
    }
}
