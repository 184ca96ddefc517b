//! Points, lines and outlines. Each paints a pixel once, so that inverting works.

use kitc_engine::{Point, Rect, share};

use super::{Canvas, Fill};

/// The size of a point. Inferred: it extends right and down from its coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointSize {
    pub width: i32,
    pub height: i32,
}

impl PointSize {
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

/// Draws with `size` along the nearest pixels, both ends included, inside `clip`.
pub fn line(canvas: &mut Canvas, ends: [Point; 2], size: PointSize, fill: &Fill, clip: Rect) {
    let [from, to] = ends;
    let reach = size.at(from).joined(size.at(to));
    let clip = clip.within(canvas.bounds()).within(reach);
    if clip.is_empty() {
        return;
    }
    // A straight line covers one stretch of each row.
    let mut rows = vec![(i32::MAX, i32::MIN); clip.height() as usize];
    let steps = (to.x - from.x).abs().max((to.y - from.y).abs());
    canvas.work += steps as u64;
    for step in 0..=steps {
        let along = |distance| share(distance, step, steps);
        let dot = size.at(from.moved(along(to.x - from.x), along(to.y - from.y)));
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

/// The four lines between the corners of `rect`.
pub fn outline(canvas: &mut Canvas, rect: Rect, size: PointSize, fill: &Fill) {
    let outer = rect.joined(size.at(rect.far_corner()));
    let hole = outer.inset(size.width, size.height);
    if hole.is_empty() {
        return canvas.paint(outer, |place| fill.at(place));
    }
    let (far, height) = (hole.far_corner().moved(1, 1), hole.height());
    let sides = [
        Rect::at(outer.corner(), outer.width(), size.height),
        Rect::at(Point::new(outer.left, far.y), outer.width(), size.height),
        Rect::at(Point::new(outer.left, hole.top), size.width, height),
        Rect::at(Point::new(far.x, hole.top), size.width, height),
    ];
    for side in sides {
        canvas.paint(side, |place| fill.at(place));
    }
}
