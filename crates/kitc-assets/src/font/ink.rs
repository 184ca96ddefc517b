//! A glyph's dots relative to its origin on the baseline, before it is given a cell.

/// The level of a dot that is wholly covered. A smooth font's edges have those from 1 up to it.
pub(super) const SOLID: u8 = 15;

/// A rectangle of dots with y upwards; `right` and `top` lie just outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Bounds {
    pub left: i32,
    pub right: i32,
    pub bottom: i32,
    pub top: i32,
}

impl Bounds {
    pub fn sized(left: i32, bottom: i32, width: u16, height: u16) -> Self {
        Self {
            left,
            right: left + i32::from(width),
            bottom,
            top: bottom + i32::from(height),
        }
    }

    /// The box around the ink of all `glyphs`, drawn at one origin.
    pub fn around<'a>(glyphs: impl IntoIterator<Item = &'a PlacedGlyph>) -> Self {
        glyphs
            .into_iter()
            .map(|glyph| glyph.ink.bounds)
            .fold(Self::default(), Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        match (self.height(), other.height()) {
            (0, _) => other,
            (_, 0) => self,
            _ => Self {
                left: self.left.min(other.left),
                right: self.right.max(other.right),
                bottom: self.bottom.min(other.bottom),
                top: self.top.max(other.top),
            },
        }
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.top - self.bottom
    }

    pub fn contains(self, x: i32, y: i32) -> bool {
        (self.left..self.right).contains(&x) && (self.bottom..self.top).contains(&y)
    }

    pub fn positions(self) -> impl Iterator<Item = (i32, i32)> + Clone {
        (self.bottom..self.top).flat_map(move |y| (self.left..self.right).map(move |x| (x, y)))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ink {
    bounds: Bounds,
    levels: Vec<u8>,
}

/// Ink, and how far the pen moves on after it.
#[derive(Clone, Debug)]
pub(super) struct PlacedGlyph {
    pub ink: Ink,
    pub advance: i32,
}

impl Ink {
    pub fn blank(bounds: Bounds) -> Self {
        Self {
            bounds,
            levels: vec![0; bounds.width() as usize * bounds.height() as usize],
        }
    }

    /// Ink from packed rows: top down, the leftmost dot in the high bits. `depth` is 1, 2, 4 or 8.
    pub fn from_bits(bounds: Bounds, bits: &[u8], bits_per_row: usize, depth: usize) -> Self {
        let darkest = (1 << depth) - 1;
        Self::from_levels(bounds.positions().map(|(x, y)| {
            let row = (bounds.top - 1 - y) as usize * bits_per_row;
            let bit = row + (x - bounds.left) as usize * depth;
            let byte = u16::from(bits.get(bit / 8).copied().unwrap_or(0));
            let value = byte >> (8 - depth - bit % 8) & darkest;
            ((x, y), (value * u16::from(SOLID) / darkest) as u8)
        }))
    }

    /// Within the smallest bounds.
    fn from_levels(levels: impl Iterator<Item = ((i32, i32), u8)> + Clone) -> Self {
        let dots = levels.filter(|&(_, level)| level > 0);
        let each = dots.clone().map(|((x, y), _)| Bounds::sized(x, y, 1, 1));
        let mut ink = Self::blank(each.fold(Bounds::default(), Bounds::union));
        dots.for_each(|((x, y), level)| ink.shade(x, y, level));
        ink
    }

    pub fn is_blank(&self) -> bool {
        self.dots().next().is_none()
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        let bounds = self.bounds;
        bounds
            .contains(x, y)
            .then(|| ((y - bounds.bottom) * bounds.width() + x - bounds.left) as usize)
    }

    pub fn level(&self, x: i32, y: i32) -> u8 {
        self.index(x, y).map_or(0, |index| self.levels[index])
    }

    pub fn get(&self, x: i32, y: i32) -> bool {
        self.level(x, y) > 0
    }

    /// Sets a dot, if it lies within the bounds.
    pub fn set(&mut self, x: i32, y: i32) {
        self.shade(x, y, SOLID);
    }

    /// Darkens a dot to `level`, if it lies within the bounds.
    pub fn shade(&mut self, x: i32, y: i32, level: u8) {
        if let Some(index) = self.index(x, y) {
            self.levels[index] = self.levels[index].max(level);
        }
    }

    fn levels(&self) -> impl Iterator<Item = ((i32, i32), u8)> + Clone {
        let all = self.bounds.positions().zip(self.levels.iter().copied());
        all.filter(|&(_, level)| level > 0)
    }

    pub fn dots(&self) -> impl Iterator<Item = (i32, i32)> + Clone {
        self.levels().map(|(position, _)| position)
    }

    /// The same dots within the smallest bounds.
    pub fn trimmed(self) -> Self {
        let Bounds {
            left,
            right,
            bottom,
            top,
        } = self.bounds;
        let has_row = |y| (left..right).any(|x| self.get(x, y));
        let has_column = |x| (bottom..top).any(|y| self.get(x, y));
        if has_row(bottom) && has_row(top - 1) && has_column(left) && has_column(right - 1) {
            return self;
        }
        Self::from_levels(self.levels())
    }

    /// Keeps the dots that are more than half covered.
    pub fn without_shades(&self) -> Self {
        let kept = self.levels().filter(|&(_, level)| level > SOLID / 2);
        Self::from_levels(kept.map(|(position, _)| (position, SOLID)))
    }

    /// Leans to the right by `slope` dots per row.
    pub fn slanted(&self, slope: f32) -> Self {
        let shifted = |((x, y), level)| ((x + (y as f32 * slope).round() as i32, y), level);
        Self::from_levels(self.levels().map(shifted))
    }

    /// Widens every stroke to the right by `extra` dots.
    pub fn thickened(&self, extra: i32) -> Self {
        let widened =
            |((x, y), level): ((i32, i32), u8)| (x..=x + extra).map(move |x| ((x, y), level));
        Self::from_levels(self.levels().flat_map(widened))
    }
}
