//! Pixels: a canvas, and the shapes that commands draw on it. Nothing here knows a command.

mod canvas;
pub mod frame;
pub mod letters;
pub mod line;
mod origins;
mod pen;
pub mod text;

pub use canvas::{Canvas, Phase, Snippet};
pub use pen::{Brush, Fill, OFF, Paint, Pen};
