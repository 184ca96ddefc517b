//! A glyph's dots relative to its origin on the baseline, before it is given a cell.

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

    fn positions(self) -> impl Iterator<Item = (i32, i32)> + Clone {
        (self.bottom..self.top).flat_map(move |y| (self.left..self.right).map(move |x| (x, y)))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ink {
    bounds: Bounds,
    dots: Vec<bool>,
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
            dots: vec![false; bounds.width() as usize * bounds.height() as usize],
        }
    }

    /// Ink from packed rows: top down, the leftmost dot in the high bit.
    pub fn from_bits(bounds: Bounds, bits: &[u8], bits_per_row: usize) -> Self {
        Self::from_dots(bounds.positions().filter(|&(x, y)| {
            let bit = (bounds.top - 1 - y) as usize * bits_per_row + (x - bounds.left) as usize;
            bits.get(bit / 8)
                .is_some_and(|byte| byte & (0x80 >> (bit % 8)) != 0)
        }))
    }

    fn from_dots(dots: impl Iterator<Item = (i32, i32)> + Clone) -> Self {
        let each = dots.clone().map(|(x, y)| Bounds::sized(x, y, 1, 1));
        let mut ink = Self::blank(each.fold(Bounds::default(), Bounds::union));
        dots.for_each(|(x, y)| ink.set(x, y));
        ink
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

    pub fn get(&self, x: i32, y: i32) -> bool {
        self.index(x, y).is_some_and(|index| self.dots[index])
    }

    /// Sets a dot, if it lies within the bounds.
    pub fn set(&mut self, x: i32, y: i32) {
        if let Some(index) = self.index(x, y) {
            self.dots[index] = true;
        }
    }

    pub fn dots(&self) -> impl Iterator<Item = (i32, i32)> + Clone {
        let positions = self.bounds.positions().zip(&self.dots);
        positions.filter_map(|(position, &is_set)| is_set.then_some(position))
    }

    /// The same dots within the smallest bounds.
    pub fn trimmed(&self) -> Self {
        Self::from_dots(self.dots())
    }

    /// Leans to the right by `slope` dots per row.
    pub fn slanted(&self, slope: f32) -> Self {
        Self::from_dots(
            self.dots()
                .map(|(x, y)| (x + (y as f32 * slope).round() as i32, y)),
        )
    }

    /// Widens every stroke to the right by `extra` dots.
    pub fn thickened(&self, extra: i32) -> Self {
        Self::from_dots(
            self.dots()
                .flat_map(|(x, y)| (x..=x + extra).map(move |x| (x, y))),
        )
    }
}
