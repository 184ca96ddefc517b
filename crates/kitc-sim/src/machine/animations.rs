//! The colour displays' animations.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use kitc_device::{Kind, Repeat, Series};

use super::args::Args;
use super::style::BitmapStyle;
use super::{Machine, tenths};
use crate::geometry::Point;
use crate::report::{Outcome, Problem};
use crate::store::Images;

/// The frame time that asks for the delays stored with the animation.
const STORED_TIME: u8 = 255;

#[derive(Clone, Debug)]
struct Player {
    images: Arc<Images>,
    corner: Point,
    style: BitmapStyle,
    /// The index of the frame that is shown.
    shown: i32,
    /// `None` while only commands move it.
    series: Option<Series>,
    time: u8,
    due: Option<Duration>,
}

impl Player {
    fn last(&self) -> i32 {
        self.images.count() as i32 - 1
    }

    /// Inferred: a stored delay of 0 is the shortest there is.
    fn schedule(&mut self, now: Duration) {
        let time = match self.time {
            STORED_TIME => self
                .images
                .delays
                .get(self.shown as usize)
                .map_or(1, |delay| 1.max(*delay)),
            time => time,
        };
        self.due = (time > 0 && self.series.is_some()).then(|| now + tenths(time));
    }
}

#[derive(Clone, Debug, Default)]
pub struct Players(BTreeMap<u8, Player>);

impl Players {
    pub fn next_due(&self) -> Option<Duration> {
        self.0.values().filter_map(|player| player.due).min()
    }

    fn named(&mut self, args: Args) -> Outcome<&mut Player> {
        let number = args.byte("player");
        self.0
            .get_mut(&number)
            .ok_or_else(|| Problem::undefined("animation process", number))
    }
}

fn frame_index(images: &Images, args: Args) -> Outcome<i32> {
    let (number, first) = (args.number("frame"), i32::from(images.first_number));
    let last = first + images.count() as i32 - 1;
    if (first..=last).contains(&number) {
        Ok(number - first)
    } else {
        Err(args.refuse(format!(
            "the animation has frames {first} to {last}, not {number}"
        )))
    }
}

impl Machine {
    fn animation(&self, args: Args) -> Outcome<Arc<Images>> {
        self.store
            .images(self.id(Kind::Animation, args.byte("animation")))
    }

    pub(super) fn draw_still(&mut self, args: Args) -> Outcome {
        let images = self.animation(args)?;
        let frame = images.get(frame_index(&images, args)? as usize);
        self.draw_bitmap(frame, args.point(), self.style.animation);
        Ok(())
    }

    pub(super) fn define_animation(&mut self, args: Args) -> Outcome {
        let mut player = Player {
            images: self.animation(args)?,
            corner: args.point(),
            style: self.style.animation,
            shown: 0,
            series: None,
            time: args.byte("time"),
            due: None,
        };
        player.series = Series::of_playback(args.byte("playback"), player.last());
        let first = player.series.map_or(0, |series| series.current);
        self.players.0.insert(args.byte("player"), player);
        self.show_frame(args.byte("player"), first);
        Ok(())
    }

    /// Inferred: it goes on from the frame that is shown, or starts again if that is its end.
    pub(super) fn set_playback(&mut self, args: Args) -> Outcome {
        let player = self.players.named(args)?;
        player.series = Series::of_playback(args.byte("playback"), player.last());
        let Some(mut series) = player.series else {
            player.due = None;
            return Ok(());
        };
        let start = std::mem::replace(&mut series.current, player.shown);
        let index = if series.step() { player.shown } else { start };
        self.show_frame(args.byte("player"), index);
        Ok(())
    }

    pub(super) fn set_frame_time(&mut self, args: Args) -> Outcome {
        let player = self.players.named(args)?;
        player.time = args.byte("time");
        player.schedule(self.now);
        Ok(())
    }

    /// Inferred: past either end it comes round.
    pub(super) fn step_animation(&mut self, args: Args, step: i32) -> Outcome {
        let player = self.players.named(args)?;
        let index = (player.shown + step).rem_euclid(player.last() + 1);
        self.show_frame(args.byte("player"), index);
        Ok(())
    }

    pub(super) fn show_animation_frame(&mut self, args: Args) -> Outcome {
        let index = frame_index(&self.players.named(args)?.images, args)?;
        self.show_frame(args.byte("player"), index);
        Ok(())
    }

    pub(super) fn run_animation_to(&mut self, args: Args) -> Outcome {
        let player = self.players.named(args)?;
        let target = frame_index(&player.images, args)?;
        player.series = Some(Series::new(player.shown, target, Repeat::Once));
        player.schedule(self.now);
        Ok(())
    }

    pub(super) fn delete_animation(&mut self, args: Args) {
        if let Some(player) = self.players.0.remove(&args.byte("player")) {
            let size = player.images.get(player.shown as usize).size();
            self.canvas.fill(
                player.style.pose.rect(player.corner, size),
                self.style.background(),
            );
        }
    }

    /// Moves one animation on, and says whether one was due.
    pub(super) fn play_due_animation(&mut self) -> bool {
        let is_due = |player: &Player| player.due.is_some_and(|due| due <= self.now);
        let Some((&number, player)) = self.players.0.iter_mut().find(|(_, player)| is_due(player))
        else {
            return false;
        };
        player.due = None;
        if let Some(index) = player
            .series
            .as_mut()
            .and_then(|series| series.step().then_some(series.current))
        {
            self.show_frame(number, index);
        }
        true
    }

    fn show_frame(&mut self, number: u8, index: i32) {
        let Some(player) = self.players.0.get_mut(&number) else {
            return;
        };
        player.shown = index;
        // A run to a frame ends when a command shows one that is off its way.
        player.series = player.series.filter(|series| series.includes(index));
        if let Some(series) = &mut player.series {
            series.current = index;
        }
        player.schedule(self.now);
        let (images, corner, style) = (Arc::clone(&player.images), player.corner, player.style);
        self.draw_bitmap(images.get(index as usize), corner, style);
    }
}
