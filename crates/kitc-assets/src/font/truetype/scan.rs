//! Turns an outline into dots by the scan conversion rules of the TrueType specification:
//!
//! 1. a dot whose centre lies inside the outline is set;
//! 2. so is one whose centre lies on it;
//! 3. where a stroke passes between two centres (a dropout), one of the two dots is set.

use super::dropout::DropoutControl;
use super::edges::{Edge, Edges, Precision};
use super::outline::{Outline, Point};
use crate::font::ink::{Bounds, Ink};

pub(super) fn convert(outline: &Outline, control: DropoutControl, em: u16) -> Ink {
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
    let precision = Precision::for_em(em);
    for direction in [Direction::Rows, Direction::Columns] {
        Sweep {
            direction,
            control,
            precision,
        }
        .run(outline, &mut ink);
    }
    ink.trimmed()
}

/// The dots, end excluded, whose centres lie in `low..=high`; the nearest one if there is none.
fn covered_dots(low: f32, high: f32) -> (i32, i32) {
    let (first, end) = ((low - 0.5).ceil() as i32, (high + 0.5).floor() as i32);
    if first < end {
        return (first, end);
    }
    let nearest = f32::midpoint(low, high).floor() as i32;
    (nearest, nearest + 1)
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Rows,
    Columns,
}

impl Direction {
    /// Turns x and y into positions along and across the scan lines, and back.
    fn swap<T>(self, x: T, y: T) -> (T, T) {
        match self {
            Self::Rows => (x, y),
            Self::Columns => (y, x),
        }
    }
}

/// A piece of a scan line that lies inside the outline.
struct Span<'a> {
    line: i64,
    start: i64,
    end: i64,
    /// Its rising edge, if that joins its falling edge further on.
    closing_above: Option<&'a Edge>,
    /// Its rising edge, if that comes from its falling edge.
    closing_below: Option<&'a Edge>,
}

/// One pass over the outline. Each direction finds the dropouts in strokes that cross it.
struct Sweep {
    direction: Direction,
    control: DropoutControl,
    precision: Precision,
}

impl Sweep {
    fn run(&self, outline: &Outline, ink: &mut Ink) {
        let mut edges = Edges::new(self.precision);
        for contour in outline.contours() {
            edges.trace(
                contour
                    .iter()
                    .map(|segment| segment.map(|point| self.in_units(point))),
            );
        }
        edges
            .crossings
            .sort_unstable_by_key(|crossing| (crossing.line, crossing.at, crossing.edge));
        let spans = spans(&edges);
        for span in &spans {
            self.fill(span, ink);
        }
        for span in &spans {
            self.mend_dropout(span, ink);
        }
    }

    /// Puts the dots' centres on multiples of a dot.
    fn in_units(&self, point: Point<f32>) -> Point<i64> {
        let units = |dots: f32| ((dots - 0.5) * self.precision.dot as f32) as i64;
        let (x, y) = self.direction.swap(units(point.x), units(point.y));
        Point { x, y }
    }

    fn dot(&self, at: i64, line: i64) -> (i32, i32) {
        self.direction.swap(at as i32, line as i32)
    }

    /// The rows do the filling. The columns add the centres on flat edges, which rows run along.
    fn fill(&self, span: &Span, ink: &mut Ink) {
        let is_on_edge = |at: i64| [span.start, span.end].contains(&(at * self.precision.dot));
        for at in self.precision.ceil(span.start)..=self.precision.floor(span.end) {
            if self.direction == Direction::Rows || is_on_edge(at) {
                let (x, y) = self.dot(at, span.line);
                ink.set(x, y);
            }
        }
    }

    fn mend_dropout(&self, span: &Span, ink: &mut Ink) {
        let (before, after) = (
            self.precision.floor(span.end),
            self.precision.ceil(span.start),
        );
        if after <= before || (!self.control.keeps_stubs && self.is_stub(span)) {
            return;
        }
        let mut choices = [before, after].map(|at| self.dot(at, span.line));
        // A stroke within a 128th of a dot of the middle counts as in the middle.
        let dot = self.precision.dot;
        let is_nearer_after = span.start + span.end >= (before + after) * dot + dot / 64;
        if self.control.picks_nearest && is_nearer_after {
            choices.reverse();
        }
        if choices.iter().any(|&(x, y)| ink.get(x, y)) {
            return;
        }
        if let Some(&(x, y)) = choices.iter().find(|&&(x, y)| ink.bounds().contains(x, y)) {
            ink.set(x, y);
        }
    }

    /// Whether the stroke ends before the next scan line, and is too slight to deserve a dot.
    fn is_stub(&self, span: &Span) -> bool {
        let dot = self.precision.dot;
        let is_wide = span.end - span.start >= dot / 2;
        let is_short = |length: i64| length < if is_wide { dot / 2 } else { dot };
        let line = span.line * dot;
        span.closing_above
            .is_some_and(|edge| is_short(edge.high - line))
            || span
                .closing_below
                .is_some_and(|edge| is_short(line - edge.low))
    }
}

/// Joins the n-th rising and the n-th falling crossing of each line, which fills by the non-zero
/// winding rule. The crossings must be in order.
fn spans(traced: &Edges) -> Vec<Span<'_>> {
    let edges = &traced.edges;
    let mut spans = Vec::with_capacity(traced.crossings.len() / 2);
    for line in traced.crossings.chunk_by(|a, b| a.line == b.line) {
        let going = |up: bool| {
            line.iter()
                .filter(move |crossing| edges[crossing.edge].rising == up)
        };
        spans.extend(going(true).zip(going(false)).map(|(up, down)| {
            let (rising, falling) = (&edges[up.edge], &edges[down.edge]);
            Span {
                line: up.line,
                start: up.at.min(down.at),
                end: up.at.max(down.at),
                closing_above: (rising.next == down.edge).then_some(rising),
                closing_below: (falling.next == up.edge).then_some(rising),
            }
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
        let mut dots: Vec<_> = convert(&outline, control, 12).dots().collect();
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
