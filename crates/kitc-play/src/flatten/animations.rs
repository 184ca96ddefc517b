//! A colour display's animations, sent frame by frame.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use kitc_assets::Bitmap;
use kitc_assets::stored::G16;
use kitc_device::{self as device, Call, Kind, Op, Repeat};

use super::pictures::Look;
use super::{Flattener, Outcome, Purpose, refused};
use crate::Limit;
use crate::command::{Values, tenths};
use crate::series::{Series, next_beat};

/// The frame time that asks for the delays stored with the animation.
const STORED_TIME: u8 = 255;

/// At least one frame, and at most 256.
struct Film {
    /// Each with its delay.
    frames: Vec<(Bitmap, u8)>,
    /// The number by which commands name the first.
    first: u8,
}

impl Film {
    fn last(&self) -> u8 {
        (self.frames.len() - 1) as u8
    }

    fn index(&self, call: &Call) -> Outcome<u8> {
        let number = call.get_byte("frame");
        let index = number
            .checked_sub(self.first)
            .filter(|index| *index <= self.last());
        index.ok_or_else(|| refused(call, format!("the animation has no frame {number}")))
    }

    /// `None` for the playback that only commands move.
    fn series(&self, playback: u8) -> Option<Series> {
        let repeat = [Repeat::Once, Repeat::Cyclic, Repeat::PingPong];
        match usize::from(playback) {
            forwards @ 1..=3 => Some(Series::new(0, self.last(), repeat[forwards - 1])),
            backwards @ 4..=6 => Some(Series::new(self.last(), 0, repeat[backwards - 4])),
            _ => None,
        }
    }
}

#[derive(Clone)]
struct Animation {
    definition: Call,
    is_inherited: bool,
    film: Rc<Film>,
    look: Look,
    shown: u8,
    series: Option<Series>,
    time: u8,
    due: Option<Duration>,
}

impl Animation {
    fn frame(&self) -> &(Bitmap, u8) {
        &self.film.frames[usize::from(self.shown)]
    }

    /// Inferred: a stored delay of 0 is the shortest there is.
    fn schedule(&mut self, since: Duration, now: Duration) {
        let time = if self.time == STORED_TIME {
            self.frame().1.max(1)
        } else {
            self.time
        };
        let is_playing = time > 0 && self.series.is_some();
        self.due = is_playing.then(|| next_beat(since, tenths(time), now));
    }
}

#[derive(Clone, Default)]
pub struct Animations(BTreeMap<u8, Animation>);

impl Animations {
    pub fn inherit(&mut self) {
        self.0
            .values_mut()
            .for_each(|animation| animation.is_inherited = true);
    }
}

impl Flattener {
    fn film(&mut self, call: &Call) -> Outcome<(Film, Look)> {
        let id = self.id(Kind::Animation, call.get_byte("animation"));
        let stored = self.stock.decode(id, G16::decode)?;
        let delays = stored.frames().map(|frame| frame.delay);
        let frames: Vec<_> = stored.bitmaps().zip(delays).collect();
        if frames.is_empty() {
            return Err(Limit::Damaged {
                id,
                cause: "it holds no image".to_owned(),
            });
        }
        let of = device::Bitmap::Animation;
        let [transparency] = self.setting_values(Op::BitmapTransparency(of));
        let look = Look {
            pose: self.pose(of),
            colours: self.setting_values(Op::BitmapColours(of)),
            transparency,
            ..Look::PLAIN
        };
        Ok((
            Film {
                frames,
                first: stored.first,
            },
            look,
        ))
    }

    pub(super) fn draw_still(&mut self, call: &Call) -> Outcome {
        let (film, look) = self.film(call)?;
        let (bitmap, _) = &film.frames[usize::from(film.index(call)?)];
        self.draw_picture(call.point(), bitmap, look)
    }

    pub(super) fn define_animation(&mut self, call: &Call) -> Outcome {
        let (film, look) = self.film(call)?;
        let series = film.series(call.get_byte("playback"));
        if self.purpose == Purpose::Export && series.is_some() {
            self.notice(Limit::StillAnimation);
        }
        let animation = Animation {
            definition: call.clone(),
            is_inherited: false,
            film: Rc::new(film),
            look,
            shown: 0,
            series,
            time: call.get_byte("time"),
            due: None,
        };
        self.show_frame(
            animation,
            series.map_or(0, |series| series.current),
            self.now,
        )
    }

    fn animation(&mut self, call: &Call) -> Option<Animation> {
        let animation = self.animations.0.get(&call.get_byte("player"))?;
        if animation.is_inherited {
            self.state.assume(&animation.definition);
        }
        Some(animation.clone())
    }

    pub(super) fn steer_animation(&mut self, call: &Call) -> Outcome {
        let mut animation = self
            .animation(call)
            .ok_or_else(|| refused(call, "no #WD has defined its animation"))?;
        let (shown, last) = (animation.shown, animation.film.last());
        if self.purpose == Purpose::Export && call.op() != Op::AnimationShow {
            self.notice(Limit::StillAnimation);
        }
        let next = match call.op() {
            // Inferred: past either end it comes round.
            Op::AnimationNext => Some(if shown == last { 0 } else { shown + 1 }),
            Op::AnimationPrevious => Some(shown.checked_sub(1).unwrap_or(last)),
            Op::AnimationShow => Some(animation.film.index(call)?),
            Op::AnimationRunTo => {
                let goal = animation.film.index(call)?;
                animation.series = Some(Series::new(shown, goal, Repeat::Once));
                (self.purpose == Purpose::Export).then_some(goal)
            }
            // Inferred: it goes on from the frame that is shown, or starts again if that is its end.
            Op::AnimationType => {
                animation.series = animation.film.series(call.get_byte("playback"));
                animation.series.map(|mut series| {
                    let start = std::mem::replace(&mut series.current, shown);
                    series.next().map_or(start, |_| shown)
                })
            }
            _ => {
                animation.time = call.get_byte("time");
                None
            }
        };
        if let Some(index) = next {
            return self.show_frame(animation, index, self.now);
        }
        animation.schedule(self.now, self.now);
        self.animations.0.insert(call.get_byte("player"), animation);
        Ok(())
    }

    pub(super) fn delete_animation(&mut self, call: &Call) {
        if let Some(animation) = self.animation(call) {
            self.animations.0.remove(&call.get_byte("player"));
            let (corner, size) = (animation.definition.point(), animation.frame().0.size());
            self.send_area(Op::ClearArea, animation.look.pose.rect(corner, size));
        }
    }

    pub fn next_frame_due(&self) -> Option<Duration> {
        self.animations
            .0
            .values()
            .filter_map(|animation| animation.due)
            .min()
    }

    /// Moves on the animation that is due first.
    pub fn play_frame(&mut self) {
        let Some(due) = self.next_frame_due() else {
            return;
        };
        let mut animations = self.animations.0.values_mut();
        let Some(animation) = animations.find(|animation| animation.due == Some(due)) else {
            return;
        };
        animation.due = None;
        if let Some(series) = animation.series.and_then(Series::next) {
            let animation = Animation {
                series: Some(series),
                ..animation.clone()
            };
            let shown = self.show_frame(animation, series.current, due);
            self.note(shown);
        }
    }

    fn show_frame(&mut self, mut animation: Animation, index: u8, since: Duration) -> Outcome {
        animation.shown = index;
        // A run to a frame ends when a command shows one that is off its way.
        animation.series = animation.series.filter(|series| series.includes(index));
        if let Some(series) = &mut animation.series {
            series.current = index;
        }
        animation.schedule(since, self.now);
        let drawn = self.draw_picture(
            animation.definition.point(),
            &animation.frame().0,
            animation.look,
        );
        self.animations
            .0
            .insert(animation.definition.get_byte("player"), animation);
        drawn
    }
}
