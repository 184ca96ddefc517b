//! A glyph's outline as the font's hinting left it: in dots, with y upwards.

use skrifa::outline::OutlinePen;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point<T> {
    pub x: T,
    pub y: T,
}

/// A line or a Bézier curve: its start, up to two control points, and its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment<T> {
    points: [Point<T>; 4],
    count: usize,
}

impl<T: Copy> Segment<T> {
    fn new<const N: usize>(given: [Point<T>; N]) -> Self {
        let mut points = [given[0]; 4];
        points[..N].copy_from_slice(&given);
        Self { points, count: N }
    }

    pub fn points(&self) -> &[Point<T>] {
        &self.points[..self.count]
    }

    pub fn start(&self) -> Point<T> {
        self.points[0]
    }

    pub fn end(&self) -> Point<T> {
        self.points[self.count - 1]
    }

    pub fn map<U>(&self, convert: impl Fn(Point<T>) -> Point<U>) -> Segment<U> {
        Segment {
            points: self.points.map(convert),
            count: self.count,
        }
    }
}

/// The two halves of a curve by de Casteljau's construction, rounded down.
#[inline]
pub(super) fn halves<const COUNT: usize>(points: [Point<i64>; COUNT]) -> [[Point<i64>; COUNT]; 2] {
    let (mut first, mut second, mut sums) = (points, points, points);
    for (level, point) in first.iter_mut().enumerate().skip(1) {
        let last = COUNT - 1 - level;
        for i in 0..last + 1 {
            sums[i].x += sums[i + 1].x;
            sums[i].y += sums[i + 1].y;
        }
        let mean = |sum: Point<i64>| Point {
            x: sum.x >> level,
            y: sum.y >> level,
        };
        *point = mean(sums[0]);
        second[last] = mean(sums[last]);
    }
    [first, second]
}

/// Closed contours.
#[derive(Default)]
pub(super) struct Outline {
    contours: Vec<Vec<Segment<f32>>>,
    pen: Point<f32>,
}

impl Outline {
    pub fn contours(&self) -> &[Vec<Segment<f32>>] {
        &self.contours
    }

    /// The lower left and upper right corner of the box around all points.
    pub fn extent(&self) -> Option<(Point<f32>, Point<f32>)> {
        let mut points = self.contours.iter().flatten().flat_map(Segment::points);
        let first = *points.next()?;
        Some(points.fold((first, first), |(low, high), point| {
            let (x, y) = (low.x.min(point.x), low.y.min(point.y));
            let low = Point { x, y };
            let (x, y) = (high.x.max(point.x), high.y.max(point.y));
            (low, Point { x, y })
        }))
    }

    /// Leans the outline to the right by `slope` dots per dot of height.
    pub fn slant(&mut self, slope: f32) {
        for segment in self.contours.iter_mut().flatten() {
            *segment = segment.map(|Point { x, y }| Point {
                x: x + y * slope,
                y,
            });
        }
    }

    /// Moves a pixel font's outline by less than a dot, so that its corners meet those of the dots.
    pub fn snap_to_grid(&mut self) {
        // Rounding just short of a half moves all glyphs alike in a font that is off by half a dot.
        let offset = |at: f32| (at + 0.4).floor() - at;
        let (corner, _) = self.extent().unwrap_or_default();
        for segment in self.contours.iter_mut().flatten() {
            *segment = segment.map(|Point { x, y }| Point {
                x: x + offset(corner.x),
                y: y + offset(corner.y),
            });
        }
    }

    fn add<const N: usize>(&mut self, points: [(f32, f32); N]) {
        let segment = Segment::new(points.map(|(x, y)| Point { x, y }));
        self.pen = segment.end();
        if let Some(contour) = self.contours.last_mut() {
            contour.push(segment);
        }
    }
}

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.contours.push(Vec::with_capacity(16));
        self.pen = Point { x, y };
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add([(self.pen.x, self.pen.y), (x, y)]);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.add([(self.pen.x, self.pen.y), (cx, cy), (x, y)]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.add([(self.pen.x, self.pen.y), (cx0, cy0), (cx1, cy1), (x, y)]);
    }

    fn close(&mut self) {
        let first = self.contours.last().and_then(|contour| contour.first());
        if let Some(start) = first.map(Segment::start).filter(|&start| start != self.pen) {
            self.line_to(start.x, start.y);
        }
    }
}
