//! The frames that monochrome displays have built in.
//!
//! The datasheets picture 18: three kinds of corner, each with a thin, a thick and a shadowed line,
//! each empty and filled. These rules give shapes of those proportions.

use kitc_engine::{Point, Rect};

use super::{Brush, Canvas};

/// How many pixels each row lacks at a corner, from the outermost row in.
const CORNERS: [&[i32]; 3] = [&[], &[2, 1], &[7, 5, 4, 3, 2, 1, 1]];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stroke {
    Thin,
    Thick,
    /// Thick on the right and at the bottom.
    Shadow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Outside,
    Line,
    /// One pixel between the line and the middle.
    Gap,
    Middle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    corner: &'static [i32],
    stroke: Stroke,
    filled: bool,
}

impl Frame {
    /// The KIT's rectangle with round corners. Their size is inferred.
    pub const ROUNDED: Self = Self {
        corner: CORNERS[1],
        stroke: Stroke::Thin,
        filled: false,
    };

    /// `None` for 0, which is no frame, and past 18.
    pub fn numbered(number: u8) -> Option<Self> {
        let index = usize::from(number.checked_sub(1)?);
        Some(Self {
            corner: CORNERS.get(index / 6)?,
            stroke: [Stroke::Thin, Stroke::Thick, Stroke::Shadow][index / 2 % 3],
            filled: index % 2 == 1,
        })
    }

    /// Sets the frame's pixels, and gives the others within it `background`.
    pub fn draw(self, canvas: &mut Canvas, rect: Rect, background: Brush) {
        self.paint(canvas, rect, |part, _| match part {
            Part::Outside => Brush::KEEP,
            Part::Line => Brush::ON,
            Part::Middle if self.filled => Brush::ON,
            Part::Gap | Part::Middle => background,
        });
    }

    pub fn paint(self, canvas: &mut Canvas, rect: Rect, brush_at: impl Fn(Part, Point) -> Brush) {
        let plain = rect.inset(8, 8);
        canvas.paint(rect, |place| {
            let part = if plain.contains(place) {
                Part::Middle
            } else {
                self.part(rect, place)
            };
            brush_at(part, place)
        });
    }

    fn part(self, rect: Rect, point: Point) -> Part {
        let inside_line = |point: Point| match self.stroke {
            Stroke::Thin => self.is_inside(rect, point, 1),
            Stroke::Thick => self.is_inside(rect, point, 2),
            Stroke::Shadow => Rect::at(point, 2, 2)
                .points()
                .all(|point| self.is_inside(rect, point, 1)),
        };

        if !self.is_inside(rect, point, 0) {
            Part::Outside
        } else if !inside_line(point) {
            Part::Line
        } else if Rect::at(point.moved(-1, -1), 3, 3)
            .points()
            .all(inside_line)
        {
            Part::Middle
        } else {
            Part::Gap
        }
    }

    /// Whether no `depth` steps along rows and columns lead out of the shape.
    fn is_inside(self, rect: Rect, point: Point, depth: i32) -> bool {
        let from_side = (point.x - rect.left).min(rect.right - point.x);
        let from_end = (point.y - rect.top).min(rect.bottom - point.y);
        // A round frame is round on its inside too.
        let is_cut = !self.corner.is_empty() && (from_side, from_end) == (depth, depth);
        !is_cut
            && (0..=depth).all(|rows| {
                let row = usize::try_from(from_end - rows);
                row.is_ok_and(|row| {
                    from_side - (depth - rows) >= *self.corner.get(row).unwrap_or(&0)
                })
            })
    }
}
