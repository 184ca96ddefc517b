//! Pixels: a canvas, and the shapes that commands draw on it. Nothing here knows a command.

pub mod border;
mod canvas;
pub mod frame;
pub mod line;
mod pen;
mod sprite;
pub mod text;

pub use canvas::{Canvas, Phase, Snippet};
pub use pen::{Blink, Brush, Dots, Fill, Mode, OFF, Paint, Pen};
pub use sprite::Pose;
