//! Turns an outline into dots by the scan conversion rules of the TrueType specification:
//!
//! 1. a dot whose centre lies inside the outline is set;
//! 2. so is one whose centre lies on it;
//! 3. where a stroke passes between two centres (a dropout), one of the two dots is set.

use super::dropout::DropoutControl;
use super::outline::{Outline, Point};
use crate::font::ink::{Bounds, Ink};

/// Distances below this count as zero, so that rule 2 survives rounding errors.
const EPSILON: f64 = 1.0 / 4096.0;

pub(super) fn convert(outline: &Outline, control: DropoutControl) -> Ink {
    let Some((low, high)) = outline.extent() else {
        return Ink::default();
    };
    let (left, right) = covered_dots(low.x, high.x);
    let (bottom, top) = covered_dots(low.y, high.y);
    let mut ink = Ink::blank(Bounds {
        left,
        right,
        bottom,
        top,
    });
    for direction in [Direction::Rows, Direction::Columns] {
        sweep(outline, direction, control, &mut ink);
    }
    ink.trimmed()
}

/// The dots, end excluded, whose centres lie in `low..=high`; the nearest one if there is none.
fn covered_dots(low: f64, high: f64) -> (i32, i32) {
    let (first, end) = ((low - 0.5).ceil() as i32, (high + 0.5).floor() as i32);
    if first < end {
        return (first, end);
    }
    let nearest = f64::midpoint(low, high).floor() as i32;
    (nearest, nearest + 1)
}

#[derive(Clone, Copy)]
enum Direction {
    Rows,
    Columns,
}

impl Direction {
    /// A point with `x` along the scan lines and `y` across them, and dot centres on integers.
    fn view(self, point: Point) -> Point {
        let (x, y) = self.swap(point.x - 0.5, point.y - 0.5);
        Point { x, y }
    }

    fn swap<T>(self, x: T, y: T) -> (T, T) {
        match self {
            Self::Rows => (x, y),
            Self::Columns => (y, x),
        }
    }
}

/// A stretch of a contour that only rises or only falls.
struct Edge {
    rising: bool,
    low: f64,
    high: f64,
    /// The edge that follows in the contour.
    next: usize,
}

/// Where an edge meets a scan line.
#[derive(Clone, Copy)]
struct Crossing {
    line: i32,
    at: f64,
    edge: usize,
}

/// A piece of a scan line that lies inside the outline.
struct Span {
    line: i32,
    start: f64,
    end: f64,
    rising: usize,
    falling: usize,
}

impl Span {
    /// The first and last dot within; the last comes before the first at a dropout.
    fn dots(&self) -> (i32, i32) {
        (
            (self.start - EPSILON).ceil() as i32,
            (self.end + EPSILON).floor() as i32,
        )
    }

    /// Whether the stroke ends before the next scan line, and too soon to deserve a dot.
    fn is_stub(&self, edges: &[Edge]) -> bool {
        let (rising, falling) = (&edges[self.rising], &edges[self.falling]);
        let is_wide = self.end - self.start >= 0.5;
        let ends_after = |length: f64| length < if is_wide { 0.5 } else { 1.0 };
        let line = f64::from(self.line);
        (rising.next == self.falling && ends_after(rising.high - line))
            || (falling.next == self.rising && ends_after(line - rising.low))
    }
}

fn sweep(outline: &Outline, direction: Direction, control: DropoutControl, ink: &mut Ink) {
    let mut edges = Vec::new();
    let mut crossings = Vec::new();
    for contour in outline.contours() {
        let points: Vec<Point> = contour.iter().map(|&p| direction.view(p)).collect();
        trace(&points, &mut edges, &mut crossings);
    }
    let spans = pair(crossings, &edges);

    for span in &spans {
        let (first, last) = span.dots();
        for at in first..=last {
            let (x, y) = direction.swap(at, span.line);
            ink.set(x, y);
        }
    }
    for span in &spans {
        let (after, before) = span.dots();
        if after <= before || (!control.keeps_stubs && span.is_stub(&edges)) {
            continue;
        }
        let is_nearer_after = f64::midpoint(span.start, span.end) > f64::from(before) + 0.5 + 0.007;
        let mut choices = [before, after].map(|at| direction.swap(at, span.line));
        if control.picks_nearest && is_nearer_after {
            choices.reverse();
        }
        if choices.iter().any(|&(x, y)| ink.get(x, y)) {
            continue;
        }
        if let Some(&(x, y)) = choices.iter().find(|&&(x, y)| ink.bounds().contains(x, y)) {
            ink.set(x, y);
        }
    }
}

/// Splits a closed contour into edges, and notes where each meets the scan lines.
fn trace(points: &[Point], edges: &mut Vec<Edge>, crossings: &mut Vec<Crossing>) {
    let successors = points.iter().cycle().skip(1);
    let mut steps: Vec<(Point, Point)> = points
        .iter()
        .copied()
        .zip(successors.copied())
        .filter(|(from, to)| from.y != to.y)
        .collect();
    let rises = |&(from, to): &(Point, Point)| to.y > from.y;
    // Start at a turn, so that no edge is cut in two.
    let Some(turn) = steps.windows(2).position(|w| rises(&w[0]) != rises(&w[1])) else {
        return;
    };
    steps.rotate_left(turn + 1);

    let first_edge = edges.len();
    for run in steps.chunk_by(|a, b| rises(a) == rises(b)) {
        let edge = edges.len();
        let rising = rises(&run[0]);
        let (start, end) = (run[0].0.y, run[run.len() - 1].1.y);
        let ahead = if rising { 1 } else { -1 };
        let mut line = if rising { start.ceil() } else { start.floor() } as i32;
        for (from, to) in run {
            while (to.y - f64::from(line)) * f64::from(ahead) >= 0.0 {
                let share = (f64::from(line) - from.y) / (to.y - from.y);
                let at = from.x + share * (to.x - from.x);
                crossings.push(Crossing { line, at, edge });
                line += ahead;
            }
        }
        edges.push(Edge {
            rising,
            low: start.min(end),
            high: start.max(end),
            next: edge + 1,
        });
    }
    if let Some(last) = edges.last_mut() {
        last.next = first_edge;
    }
}

/// Joins the n-th rising and the n-th falling crossing of each line, which fills by the non-zero
/// winding rule.
fn pair(mut crossings: Vec<Crossing>, edges: &[Edge]) -> Vec<Span> {
    crossings.sort_by(|a, b| a.line.cmp(&b.line).then(a.at.total_cmp(&b.at)));
    let mut spans = Vec::new();
    for line in crossings.chunk_by(|a, b| a.line == b.line) {
        let going = |up: bool| line.iter().filter(move |c| edges[c.edge].rising == up);
        spans.extend(going(true).zip(going(false)).map(|(up, down)| Span {
            line: up.line,
            start: up.at.min(down.at),
            end: up.at.max(down.at),
            rising: up.edge,
            falling: down.edge,
        }));
    }
    spans
}

#[cfg(test)]
mod tests {
    use skrifa::outline::OutlinePen;

    use super::*;

    const SIMPLE: DropoutControl = DropoutControl {
        picks_nearest: false,
        keeps_stubs: false,
    };

    /// Scan-converts clockwise rectangles given as left, bottom, right, top.
    fn dots(rectangles: &[[f32; 4]], control: DropoutControl) -> Vec<(i32, i32)> {
        let mut outline = Outline::default();
        for &[left, bottom, right, top] in rectangles {
            outline.move_to(left, bottom);
            outline.line_to(left, top);
            outline.line_to(right, top);
            outline.line_to(right, bottom);
            outline.close();
        }
        let mut dots: Vec<_> = convert(&outline, control).dots().collect();
        dots.sort_unstable();
        dots
    }

    #[test]
    fn centres_inside_and_on_the_outline_are_set() {
        assert_eq!(dots(&[[0.2, 0.2, 1.4, 0.9]], SIMPLE), [(0, 0)]);
        assert_eq!(dots(&[[0.2, 0.2, 1.5, 0.9]], SIMPLE), [(0, 0), (1, 0)]);
    }

    #[test]
    fn overlapping_contours_add_up_and_reversed_ones_cut_holes() {
        let bar = [0.0, 0.0, 3.0, 1.0];
        assert_eq!(dots(&[bar, [1.0, 0.0, 2.0, 1.0]], SIMPLE).len(), 3);
        let ring = dots(&[[0.0, 0.0, 3.0, 3.0], [2.0, 1.0, 1.0, 2.0]], SIMPLE);
        assert_eq!((ring.len(), ring.contains(&(1, 1))), (8, false));
    }

    #[test]
    fn a_hairline_gets_the_dots_that_the_font_asks_for() {
        // The blocks either side only widen the bitmap.
        let shapes = [
            [0.0, 5.0, 1.0, 6.0],
            [5.0, 5.0, 6.0, 6.0],
            [3.1, 0.2, 3.3, 2.8],
        ];
        let hairline = |picks_nearest, keeps_stubs| {
            let control = DropoutControl {
                picks_nearest,
                keeps_stubs,
            };
            let mut dots = dots(&shapes, control);
            dots.retain(|&(_, y)| y < 5);
            dots
        };
        assert_eq!(hairline(false, false), [(2, 1)]);
        assert_eq!(hairline(true, false), [(3, 1)]);
        assert_eq!(hairline(true, true), [(3, 0), (3, 1), (3, 2)]);
    }
}
