//! A glyph's pixels, and how to make them fit a smaller cell.

use std::cmp::Reverse;

pub type Rows = Vec<Vec<bool>>;

/// The smallest box around a glyph's set pixels.
pub struct Ink {
    rows: Rows,
    /// Rows from the baseline to the top. For a mark that floats, such as a quote, this exceeds the height.
    top: isize,
    /// Blank columns that the source left before the glyph.
    pub left: usize,
}

impl Ink {
    /// Trims a cell that has `ascent` rows above its baseline.
    pub fn new(mut rows: Rows, ascent: isize) -> Self {
        let top = ascent - trim(&mut rows) as isize;
        let mut columns = transposed(&rows);
        let left = trim(&mut columns);
        let rows = transposed(&columns);
        Self { rows, top, left }
    }

    pub fn width(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    pub fn narrow_to(&mut self, width: usize) {
        let mut columns = transposed(&self.rows);
        while columns.len() > width {
            columns.remove(most_redundant(&columns));
        }
        self.rows = transposed(&columns);
    }

    /// Drops rows until at most `ascent` are above the baseline and `descent` below.
    pub fn flatten_to(&mut self, ascent: usize, descent: usize) {
        while self.top > ascent as isize {
            let above = self.rows.len().min(self.top as usize);
            // A floating mark, such as a quote, moves down instead.
            if above == self.top as usize {
                self.rows.remove(most_redundant(&self.rows[..above]));
            }
            self.top -= 1;
        }
        while self.rows.len() as isize - self.top > descent as isize && !self.rows.is_empty() {
            if self.top <= 0 {
                self.top += 1;
            } else {
                self.rows.remove(most_redundant(&self.rows));
            }
        }
    }

    /// A cell with the ink, which must fit, `left` columns from its edge.
    pub fn placed(&self, left: usize, width: usize, ascent: usize, descent: usize) -> Rows {
        let mut cell = vec![vec![false; width]; ascent + descent];
        let first = (ascent as isize - self.top) as usize;
        for (y, row) in self.rows.iter().enumerate() {
            cell[first + y][left..left + row.len()].copy_from_slice(row);
        }
        cell
    }
}

/// Repeats rows evenly until there are `height`.
pub fn stretched(rows: &Rows, height: usize) -> Rows {
    let source = |y| (2 * y + 1) * rows.len() / (2 * height);
    (0..height).map(|y| rows[source(y)].clone()).collect()
}

/// Removes blank lines at both ends, and counts those at the start.
fn trim(lines: &mut Rows) -> usize {
    let has_ink = |line: &Vec<bool>| line.contains(&true);
    lines.truncate(lines.iter().rposition(has_ink).map_or(0, |last| last + 1));
    let first = lines.iter().position(has_ink).unwrap_or(0);
    lines.drain(..first);
    first
}

fn transposed(rows: &Rows) -> Rows {
    let width = rows.first().map_or(0, Vec::len);
    let column = |x| rows.iter().map(|row: &Vec<bool>| row[x]).collect();
    (0..width).map(column).collect()
}

/// The row or column to drop. It is the one most like a neighbour, in the longest run of equal ones.
/// The gap under an accent is dropped last.
fn most_redundant(lines: &[Vec<bool>]) -> usize {
    let difference = |a: usize, b: usize| {
        let pairs = lines[a].iter().zip(&lines[b]);
        pairs.filter(|(a, b)| a != b).count()
    };
    let cost = |&index: &usize| {
        let neighbours = [index.wrapping_sub(1), index + 1].into_iter();
        let unlike = neighbours
            .filter(|&other| other < lines.len())
            .map(|other| difference(index, other))
            .min();
        let only_gap = !lines[index].contains(&true) && unlike != Some(0);
        let twins = lines[index..]
            .iter()
            .take_while(|line| **line == lines[index]);
        let off_centre = (2 * index + 1).abs_diff(lines.len());
        (only_gap, unlike, Reverse(twins.count()), off_centre)
    };
    (0..lines.len()).min_by_key(cost).unwrap_or(0)
}
