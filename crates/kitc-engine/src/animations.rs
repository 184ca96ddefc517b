//! Which frame of a colour display's animations is shown when.

use std::sync::Arc;
use std::time::Duration;

use kitc_device::{Action as A, Call, Repeat, args};

use crate::series::Series;
use crate::timers::next_due;
use crate::{BitmapStyle, Effect, Images, Outcome, Point, Sprite, tenths};

/// The frame time that asks for the delays stored with the animation.
const STORED_TIME: u8 = 255;

#[derive(Clone, Debug)]
pub struct Animation {
    images: Arc<Images>,
    corner: Point,
    style: BitmapStyle,
    /// The index of the frame that is shown.
    shown: i32,
    /// `None` while only commands move it.
    series: Option<Series>,
    time: u8,
    pub due: Option<Duration>,
}

impl Animation {
    pub fn new(
        args: args::Animation,
        images: Arc<Images>,
        style: BitmapStyle,
        now: Duration,
    ) -> Self {
        let series = Series::of_playback(args.playback, images.last_index());
        let mut animation = Self {
            images,
            corner: args.at,
            style,
            shown: series.map_or(0, |series| series.current),
            series,
            time: args.time,
            due: None,
        };
        animation.schedule(now, now);
        animation
    }

    pub fn sprite(&self) -> Sprite {
        self.images
            .sprite(self.shown as usize, self.corner, self.style)
    }

    /// Carries out a command that changes how it plays or which frame it shows.
    pub fn control(&mut self, call: &Call, now: Duration) -> Outcome<Effect<'static>> {
        let (shown, last) = (self.shown, self.images.last_index());
        let mut next = None;
        match call.action() {
            // Inferred: past either end it comes round.
            Some(A::AnimationNext(_)) => next = Some((shown + 1) % (last + 1)),
            Some(A::AnimationPrevious(_)) => next = Some((shown - 1).rem_euclid(last + 1)),
            Some(A::AnimationShow(to)) => next = Some(self.images.index_of(to.frame, call)?),
            Some(A::AnimationRunTo(to)) => {
                let goal = self.images.index_of(to.frame, call)?;
                self.series = Some(Series::new(shown, goal, Repeat::Once));
            }
            // Inferred: it goes on from the frame that is shown, or starts again if that is its end.
            Some(A::AnimationType(new)) => {
                self.series = Series::of_playback(new.playback, last);
                next = self.series.map(|mut series| {
                    let start = std::mem::replace(&mut series.current, shown);
                    if series.step() { shown } else { start }
                });
            }
            Some(A::AnimationTime(new)) => self.time = new.time,
            _ => {}
        }
        if let Some(index) = next {
            self.shown = index;
            // A run to a frame ends when a command shows one that is off its way.
            self.series = self.series.filter(|series| series.includes(index));
            self.series
                .iter_mut()
                .for_each(|series| series.current = index);
        }
        self.schedule(now, now);
        Ok(next.map_or(Effect::Done, |_| Effect::Show(self.sprite())))
    }

    /// Moves on to the next frame, if that was due by `deadline`.
    pub fn play(&mut self, deadline: Duration, now: Duration) -> Option<Sprite> {
        let due = self.due.take_if(|due| *due <= deadline)?;
        let series = self.series.as_mut()?;
        self.shown = series.step().then_some(series.current)?;
        self.schedule(due, now);
        Some(self.sprite())
    }

    /// Inferred: a stored delay of 0 is the shortest there is.
    fn schedule(&mut self, since: Duration, now: Duration) {
        let stored = self.images.delays.get(self.shown as usize);
        let time = match self.time {
            STORED_TIME => stored.map_or(1, |delay| 1.max(*delay)),
            time => time,
        };
        let is_playing = time > 0 && self.series.is_some();
        self.due = is_playing.then(|| next_due(since, tenths(time), now));
    }
}

/// The number of the animation process that a command is for.
pub fn animation_player(action: A) -> Option<u8> {
    match action {
        A::DefineAnimation(args::Animation { player, .. })
        | A::AnimationType(args::Playback { player, .. })
        | A::AnimationTime(args::FrameTime { player, .. })
        | A::AnimationNext(player)
        | A::AnimationPrevious(player)
        | A::AnimationShow(args::PlayerFrame { player, .. })
        | A::AnimationRunTo(args::PlayerFrame { player, .. })
        | A::DeleteAnimation(player) => Some(player),
        _ => None,
    }
}
