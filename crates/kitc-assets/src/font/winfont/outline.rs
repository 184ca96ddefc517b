//! A glyph's outline as polygons, in dots, with y upwards.

use skrifa::outline::OutlinePen;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    fn new(x: f32, y: f32) -> Self {
        Self {
            x: x.into(),
            y: y.into(),
        }
    }

    fn towards(self, other: Self, share: f64) -> Self {
        Self {
            x: self.x + (other.x - self.x) * share,
            y: self.y + (other.y - self.y) * share,
        }
    }
}

/// How far, in dots, a polygon may stray from its curve.
const TOLERANCE: f64 = 1.0 / 512.0;
const MAX_PIECES_PER_CURVE: f64 = 64.0;

#[derive(Default)]
pub(super) struct Outline {
    contours: Vec<Vec<Point>>,
}

impl Outline {
    pub fn contours(&self) -> &[Vec<Point>] {
        &self.contours
    }

    /// The lower left and upper right corner of the box around the outline.
    pub fn extent(&self) -> Option<(Point, Point)> {
        let corner = |pick: fn(f64, f64) -> f64| {
            self.contours
                .iter()
                .filter(|contour| contour.len() > 1)
                .flatten()
                .copied()
                .reduce(|a, b| Point {
                    x: pick(a.x, b.x),
                    y: pick(a.y, b.y),
                })
        };
        corner(f64::min).zip(corner(f64::max))
    }

    /// Leans the outline to the right by `slope` dots per dot of height.
    pub fn slant(&mut self, slope: f64) {
        for point in self.contours.iter_mut().flatten() {
            point.x += point.y * slope;
        }
    }

    /// Adds a Bézier curve. Its first control point is replaced by the pen's position.
    fn curve<const N: usize>(&mut self, mut controls: [Point; N]) {
        let Some(contour) = self.contours.last_mut() else {
            return;
        };
        controls[0] = contour.last().copied().unwrap_or_default();
        let bend = controls
            .windows(3)
            .map(|w| {
                (w[0].x - 2.0 * w[1].x + w[2].x).abs() + (w[0].y - 2.0 * w[1].y + w[2].y).abs()
            })
            .fold(0.0, f64::max);
        let error_of_one_piece = bend * (N - 1) as f64 * (N - 2) as f64 / 8.0;
        let pieces = (error_of_one_piece / TOLERANCE)
            .sqrt()
            .min(MAX_PIECES_PER_CURVE) as u32
            + 1;
        contour.extend((1..pieces).map(|piece| {
            let mut points = controls;
            for count in (1..N).rev() {
                for i in 0..count {
                    points[i] =
                        points[i].towards(points[i + 1], f64::from(piece) / f64::from(pieces));
                }
            }
            points[0]
        }));
        contour.push(controls[N - 1]);
    }
}

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(vec![Point::new(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        if let Some(contour) = self.contours.last_mut() {
            contour.push(Point::new(x, y));
        }
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.curve([Point::default(), Point::new(cx, cy), Point::new(x, y)]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.curve([
            Point::default(),
            Point::new(cx0, cy0),
            Point::new(cx1, cy1),
            Point::new(x, y),
        ]);
    }

    fn close(&mut self) {}
}
