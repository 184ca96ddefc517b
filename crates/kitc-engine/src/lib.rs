//! What macros do: calls, pages, timers, strings and settings. It draws nothing and sends nothing.
//!
//! An [`Engine`] hands out the instructions of the running macros one at a time, and carries out
//! the commands that only change its own state. The simulator draws the others, and the player
//! sends them to a display. The rules that both need for that are here too.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod analog;
mod animations;
mod calls;
mod engine;
mod gauges;
mod geometry;
mod keys;
mod pixels;
mod problem;
mod scale;
mod series;
mod settings;
mod store;
mod strings;
mod style;
mod timers;
mod touch;

pub use analog::{STEP_MILLIVOLTS, channel_index};
pub use animations::animation_player;
pub use calls::{CallStack, Position, Routing, is_too_deep};
pub use engine::{Effect, Engine};
pub use gauges::{Dial, Level};
pub use geometry::{Angle, Axes, Point, Pose, Rect, screen_rect, share};
pub use keys::{Key, KeyLook, Switch};
pub use pixels::{Dots, PixelColour, Sprite, border_pixels, pattern_pixel};
pub use problem::{Outcome, Problem};
pub use scale::Scale;
pub use settings::Settings;
pub use store::{Images, Instruction, Store};
pub use strings::{MAX_TEXT, expand_strings, split_at_string_code};
pub use style::{
    BarStyle, BitmapStyle, Blink, BorderStyle, Ink, KeyStyle, Mode, TextStyle, Transparency,
};
pub use timers::{Timers, tenths};
pub use touch::{Area, AreaId, FIELDS, TouchAreas, field_rect};
