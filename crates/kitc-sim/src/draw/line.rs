//! Points, lines and outlines. Each paints a pixel once, so that inverting works.

use super::{Canvas, Fill};
use crate::geometry::{Point, Rect};

/// The size of a point. Inferred: it extends right and down from its coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nib {
    pub width: i32,
    pub height: i32,
}

impl Nib {
    pub const FINE: Self = Self {
        width: 1,
        height: 1,
    };

    pub fn new(width: u8, height: u8) -> Self {
        Self {
            width: width.clamp(1, 15).into(),
            height: height.clamp(1, 15).into(),
        }
    }

    fn at(self, point: Point) -> Rect {
        Rect::at(point, self.width, self.height)
    }
}

/// Draws with `nib` along the nearest pixels, both ends included, inside `clip`.
pub fn line(canvas: &mut Canvas, ends: [Point; 2], nib: Nib, fill: &Fill, clip: Rect) {
    let [from, to] = ends;
    let reach = nib.at(from).joined(nib.at(to));
    let clip = clip.within(canvas.bounds()).within(reach);
    if clip.is_empty() {
        return;
    }
    // A straight line covers one stretch of each row.
    let mut rows = vec![(i32::MAX, i32::MIN); clip.height() as usize];
    let steps = (to.x - from.x).abs().max((to.y - from.y).abs());
    canvas.spend(steps as u64);
    for step in 0..=steps {
        let along = |distance| share(distance, step, steps);
        let dot = nib.at(from.moved(along(to.x - from.x), along(to.y - from.y)));
        let dot = dot.within(clip);
        if dot.is_empty() {
            continue;
        }
        for y in dot.top..=dot.bottom {
            let (left, right) = &mut rows[(y - clip.top) as usize];
            (*left, *right) = (dot.left.min(*left), dot.right.max(*right));
        }
    }
    for (y, (left, right)) in (clip.top..)
        .zip(rows)
        .filter(|(_, (left, right))| left <= right)
    {
        let stretch = Rect::between(Point::new(left, y), Point::new(right, y));
        canvas.paint(stretch, |place| fill.at(place));
    }
}

/// `whole * part / parts` to the nearest integer, halves away from zero; 0 if there are no parts.
pub fn share(whole: i32, part: i32, parts: i32) -> i32 {
    let (product, parts) = (i64::from(whole) * i64::from(part), i64::from(parts));
    if parts == 0 {
        return 0;
    }
    let size = (2 * product.abs() + parts.abs()) / (2 * parts.abs());
    (size * product.signum() * parts.signum()).clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// The four lines between the corners of `rect`.
pub fn outline(canvas: &mut Canvas, rect: Rect, nib: Nib, fill: &Fill) {
    let outer = rect.joined(nib.at(rect.far_corner()));
    let hole = outer.inset(nib.width, nib.height);
    if hole.is_empty() {
        return canvas.paint(outer, |place| fill.at(place));
    }
    let sides = [
        Rect {
            bottom: hole.top - 1,
            ..outer
        },
        Rect {
            top: hole.bottom + 1,
            ..outer
        },
        Rect {
            left: outer.left,
            right: hole.left - 1,
            ..hole
        },
        Rect {
            left: hole.right + 1,
            right: outer.right,
            ..hole
        },
    ];
    for side in sides {
        canvas.paint(side, |place| fill.at(place));
    }
}
