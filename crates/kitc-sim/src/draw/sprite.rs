//! Placing a picture.

use kitc_assets::Size;

use super::{Brush, Canvas};
use crate::geometry::{Angle, Axes, Point, Rect};

/// How a picture is enlarged, mirrored and turned, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pose {
    /// At least 1 each way.
    pub zoom: [u8; 2],
    pub mirror: bool,
    pub angle: Angle,
}

impl Default for Pose {
    fn default() -> Self {
        Self {
            zoom: [1, 1],
            mirror: false,
            angle: Angle::None,
        }
    }
}

impl Pose {
    /// What the picture covers. Inferred: `corner` is its top left corner at every angle.
    pub fn rect(self, corner: Point, size: Size) -> Rect {
        let [across, down] = self.zoom.map(i32::from);
        let (width, height) = (self.angle).turn(
            i32::from(size.width) * across,
            i32::from(size.height) * down,
        );
        Rect::at(corner, width, height)
    }

    /// The brush is asked with a pixel's x and y in the picture, and its place on the canvas.
    pub fn draw(
        self,
        canvas: &mut Canvas,
        corner: Point,
        size: Size,
        mut brush_at: impl FnMut(u16, u16, Point) -> Brush,
    ) {
        let (axes, extent) = Axes::filling(self.rect(corner, size), self.angle);
        let [across, down] = self.zoom.map(i32::from);
        canvas.paint_in(axes, extent, |Point { x, y }, place| {
            let x = if self.mirror { extent.right - x } else { x };
            brush_at((x / across) as u16, (y / down) as u16, place)
        });
    }
}
