//! The colour displays' borders, scaled by repeating their middle tiles.

use kitc_assets::{Pixel, stored::Border};

use super::{Brush, Canvas};
use crate::geometry::{Angle, Axes, Rect};

/// A border as one command asks for it.
pub struct Bordered<'a> {
    pub border: &'a Border,
    pub pressed: bool,
    pub angle: Angle,
    /// For a border of four colours: the outer frame, the inner frame and the filling.
    pub brushes: [Brush; 3],
}

impl Bordered<'_> {
    pub fn draw(&self, canvas: &mut Canvas, rect: Rect) {
        let pressed = self.border.pressed.as_ref().filter(|_| self.pressed);
        let image = pressed.unwrap_or(&self.border.normal);
        let recolour = self.border.is_recolorable();
        let (axes, extent) = Axes::filling(rect, self.angle);
        canvas.paint_in(axes, extent, |point, _| {
            let (x, y) = (
                Border::tiled(point.x as u16, extent.width()),
                Border::tiled(point.y as u16, extent.height()),
            );
            match image.get(x, y).unwrap_or(0) {
                index @ 1..=3 if recolour => self.brushes[usize::from(index - 1)],
                index => match self.border.colors.pixel(index) {
                    Pixel::Opaque(colour) if !recolour => Brush::colour(colour),
                    _ => Brush::KEEP,
                },
            }
        });
    }
}
