//! Finds where an outline meets the scan lines, in whole numbers so that every machine agrees.

use super::outline::{Point, Segment, halves};

/// How finely positions are resolved.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The units in a dot.
    pub dot: i64,
    /// A piece of a curve that climbs less than this counts as straight.
    straight: i64,
}

impl Precision {
    /// TrueType's own 64ths of a dot do for large glyphs; small ones, where every dot counts, get
    /// more. The figures are FreeType's, so that close calls fall the same way.
    pub fn for_em(em: u16) -> Self {
        let (dot, straight) = if em < 24 { (4096, 256) } else { (64, 32) };
        Self { dot, straight }
    }

    /// The first dot centre or scan line at or after a position.
    pub fn ceil(self, position: i64) -> i64 {
        self.floor(position + self.dot - 1)
    }

    pub fn floor(self, position: i64) -> i64 {
        position >> self.dot.trailing_zeros()
    }
}

/// A stretch of a contour that only rises or only falls.
pub(super) struct Edge {
    pub rising: bool,
    pub low: i64,
    pub high: i64,
    /// The edge that follows in the contour.
    pub next: usize,
}

/// Where an edge meets a scan line.
pub(super) struct Crossing {
    pub line: i64,
    pub at: i64,
    pub edge: usize,
}

/// A straight piece of a contour. One that falls is mirrored, so that all rise.
struct Piece {
    from: Point<i64>,
    to: Point<i64>,
    /// 1, or -1 if mirrored.
    sign: i64,
    is_chord: bool,
}

impl Piece {
    fn x_at(&self, y: i64) -> i64 {
        let (run, rise) = (self.to.x - self.from.x, self.to.y - self.from.y);
        let rounding = if self.is_chord {
            0
        } else {
            run.signum() * rise / 2
        };
        self.from.x + (run * (y - self.from.y) + rounding) / rise
    }
}

pub(super) struct Edges {
    pub edges: Vec<Edge>,
    pub crossings: Vec<Crossing>,
    precision: Precision,
}

impl Edges {
    pub fn new(precision: Precision) -> Self {
        Self {
            edges: Vec::with_capacity(16),
            crossings: Vec::with_capacity(64),
            precision,
        }
    }

    /// Adds a closed contour, in units and with the scan lines at whole dots of y.
    pub fn trace(&mut self, contour: impl Iterator<Item = Segment<i64>>) {
        let mut pieces = Vec::with_capacity(256);
        for segment in contour {
            match *segment.points() {
                [start, end] => self.split_at_turns([start, end], &mut pieces),
                [start, control, end] => self.split_at_turns([start, control, end], &mut pieces),
                [start, one, other, end] => {
                    self.split_at_turns([start, one, other, end], &mut pieces)
                }
                _ => {}
            }
        }
        // Start at a turn, so that no edge is cut in two.
        let Some(turn) = pieces
            .windows(2)
            .position(|pair| pair[0].sign != pair[1].sign)
        else {
            return;
        };
        pieces.rotate_left(turn + 1);

        let first_edge = self.edges.len();
        for run in pieces.chunk_by(|a, b| a.sign == b.sign) {
            let (edge, sign) = (self.edges.len(), run[0].sign);
            let (start, end) = (run[0].from.y, run[run.len() - 1].to.y);
            let mut line = self.precision.ceil(start);
            for piece in run {
                while line * self.precision.dot <= piece.to.y {
                    let at = piece.x_at(line * self.precision.dot);
                    self.crossings.push(Crossing {
                        line: line * sign,
                        at,
                        edge,
                    });
                    line += 1;
                }
            }
            self.edges.push(Edge {
                rising: sign > 0,
                low: (start * sign).min(end * sign),
                high: (start * sign).max(end * sign),
                next: edge + 1,
            });
        }
        if let Some(last) = self.edges.last_mut() {
            last.next = first_edge;
        }
    }

    /// With the number of points as a constant, the compiler unrolls the halving.
    fn split_at_turns<const COUNT: usize>(
        &self,
        points: [Point<i64>; COUNT],
        pieces: &mut Vec<Piece>,
    ) {
        let (start, end) = (points[0].y, points[COUNT - 1].y);
        // Halving rounds, so it cannot shrink a bulge of one unit any further.
        let within = start.min(end) - 1..=start.max(end) + 1;
        if points.iter().all(|point| within.contains(&point.y)) {
            let sign = (end - start).signum();
            self.straighten(
                points.map(|Point { x, y }| Point { x, y: y * sign }),
                sign,
                pieces,
            );
        } else {
            for half in halves(points) {
                self.split_at_turns(half, pieces);
            }
        }
    }

    /// Halves a rising curve only where a scan line passes through it.
    fn straighten<const COUNT: usize>(
        &self,
        points: [Point<i64>; COUNT],
        sign: i64,
        pieces: &mut Vec<Piece>,
    ) {
        let (from, to, is_chord) = (points[0], points[COUNT - 1], COUNT > 2);
        let meets_line = self.precision.ceil(from.y) * self.precision.dot < to.y;
        if is_chord && meets_line && to.y - from.y >= self.precision.straight {
            let [first, second] = halves(points);
            self.straighten(first, sign, pieces);
            self.straighten(second, sign, pieces);
        } else if to.y > from.y {
            pieces.push(Piece {
                from,
                to,
                sign,
                is_chord,
            });
        }
    }
}
