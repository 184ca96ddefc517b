//! A colour display's animations, sent frame by frame.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use kitc_assets::Bitmap;
use kitc_assets::stored::G16;
use kitc_device::{self as device, Call, Kind, Op, Repeat, Series};

use super::pictures::Look;
use super::{Flattener, Outcome, Purpose, refused};
use crate::Limit;
use crate::clock::{next_beat, tenths};
use crate::command::Values;

/// The frame time that asks for the delays stored with the animation.
const STORED_TIME: u8 = 255;

/// At least one frame.
struct Film {
    /// Each with its delay.
    frames: Vec<(Bitmap, u8)>,
    /// The number by which commands name the first.
    first: i32,
}

impl Film {
    fn last(&self) -> i32 {
        self.frames.len() as i32 - 1
    }

    fn index(&self, call: &Call) -> Outcome<i32> {
        let number = call.get("frame");
        let index = Some(number - self.first).filter(|index| (0..=self.last()).contains(index));
        index.ok_or_else(|| refused(call, format!("the animation has no frame {number}")))
    }
}

#[derive(Clone)]
struct Animation {
    definition: Call,
    is_inherited: bool,
    film: Rc<Film>,
    look: Look,
    shown: i32,
    series: Option<Series>,
    time: u8,
    due: Option<Duration>,
}

impl Animation {
    fn frame(&self) -> &(Bitmap, u8) {
        &self.film.frames[self.shown as usize]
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
        let of = device::Artwork::Animation;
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
                first: stored.first.into(),
            },
            look,
        ))
    }

    pub(super) fn draw_still(&mut self, call: &Call) -> Outcome {
        let (film, look) = self.film(call)?;
        let (bitmap, _) = &film.frames[film.index(call)? as usize];
        let corner = self.point_of(call);
        self.draw_picture(corner, bitmap, look)
    }

    pub(super) fn define_animation(&mut self, call: &Call) -> Outcome {
        let (film, look) = self.film(call)?;
        let series = Series::of_playback(call.get_byte("playback"), film.last());
        if self.purpose == Purpose::Export && series.is_some() {
            self.notice(Limit::StillAnimation);
        }
        let animation = Animation {
            definition: call.clamped(self.orientation()).into_owned(),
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
            Op::AnimationNext => Some((shown + 1) % (last + 1)),
            Op::AnimationPrevious => Some((shown - 1).rem_euclid(last + 1)),
            Op::AnimationShow => Some(animation.film.index(call)?),
            Op::AnimationRunTo => {
                let goal = animation.film.index(call)?;
                animation.series = Some(Series::new(shown, goal, Repeat::Once));
                (self.purpose == Purpose::Export).then_some(goal)
            }
            // Inferred: it goes on from the frame that is shown, or starts again if that is its end.
            Op::AnimationType => {
                animation.series = Series::of_playback(call.get_byte("playback"), last);
                animation.series.map(|mut series| {
                    let start = std::mem::replace(&mut series.current, shown);
                    if series.step() { shown } else { start }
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
        if let Some(mut series) = animation.series
            && series.step()
        {
            let animation = Animation {
                series: Some(series),
                ..animation.clone()
            };
            let shown = self.show_frame(animation, series.current, due);
            self.note(shown);
        }
    }

    fn show_frame(&mut self, mut animation: Animation, index: i32, since: Duration) -> Outcome {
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
