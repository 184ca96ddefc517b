//! A rectangle of values, and its size.

use std::fmt;

/// A width and a height in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    pub width: u16,
    pub height: u16,
}

impl Size {
    pub const fn new(width: u16, height: u16) -> Self {
        Self { width, height }
    }

    pub const fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    pub const fn fits_in(self, other: Self) -> bool {
        self.width <= other.width && self.height <= other.height
    }

    /// The smallest size that each of `sizes` fits in.
    pub fn around(sizes: impl IntoIterator<Item = Self>) -> Self {
        sizes.into_iter().fold(Self::default(), |all, one| {
            Self::new(all.width.max(one.width), all.height.max(one.height))
        })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}×{}", self.width, self.height)
    }
}

/// A part of a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rect {
    pub x: u16,
    pub y: u16,
    pub size: Size,
}

/// One value per pixel, row by row from the top left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid<T> {
    size: Size,
    values: Vec<T>,
}

impl<T: Copy> Grid<T> {
    /// `None` unless there is exactly one value per pixel.
    pub fn new(size: Size, values: Vec<T>) -> Option<Self> {
        (values.len() == size.area()).then_some(Self { size, values })
    }

    pub fn filled(size: Size, value: T) -> Self {
        let values = vec![value; size.area()];
        Self { size, values }
    }

    pub fn from_fn(size: Size, mut value_at: impl FnMut(u16, u16) -> T) -> Self {
        let mut values = Vec::with_capacity(size.area());
        for y in 0..size.height {
            values.extend((0..size.width).map(|x| value_at(x, y)));
        }
        Self { size, values }
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, T> {
        self.values.chunks_exact(self.stride())
    }

    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, T> {
        let stride = self.stride();
        self.values.chunks_exact_mut(stride)
    }

    /// `None` outside the grid.
    pub fn get(&self, x: u16, y: u16) -> Option<T> {
        self.position(x, y).map(|position| self.values[position])
    }

    /// Does nothing outside the grid.
    pub fn set(&mut self, x: u16, y: u16, value: T) {
        if let Some(position) = self.position(x, y) {
            self.values[position] = value;
        }
    }

    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Grid<U> {
        Grid {
            size: self.size,
            values: self.values.iter().copied().map(convert).collect(),
        }
    }

    /// Copies `other` to `x`, `y`, leaving out what does not fit.
    pub fn paste(&mut self, x: u16, y: u16, other: &Self) {
        for (row, source) in self.rows_mut().skip(y.into()).zip(other.rows()) {
            for (value, new) in row.iter_mut().skip(x.into()).zip(source) {
                *value = *new;
            }
        }
    }

    /// The part of `rect` that lies inside the grid.
    pub(crate) fn crop(&self, rect: Rect) -> Self {
        let left = rect.x.min(self.size.width);
        let size = Size::new(
            rect.size.width.min(self.size.width - left),
            rect.size
                .height
                .min(self.size.height.saturating_sub(rect.y)),
        );
        let mut values = Vec::with_capacity(size.area());
        for row in self.rows().skip(rect.y.into()).take(size.height.into()) {
            values.extend_from_slice(&row[left.into()..][..size.width.into()]);
        }
        Self { size, values }
    }

    /// The first value that is `wanted`.
    pub(crate) fn find(&self, wanted: impl Fn(T) -> bool) -> Option<T> {
        let row = self.rows().find(|row| has_any(row, &wanted))?;
        row.iter().copied().find(|value| wanted(*value))
    }

    /// The smallest rectangle around the values that are `wanted`; `None` if none is.
    pub(crate) fn bounds(&self, wanted: impl Fn(T) -> bool) -> Option<Rect> {
        let is_used = |row: &[T]| has_any(row, &wanted);
        let top = self.rows().position(is_used)?;
        let bottom = self.rows().rposition(is_used)? + 1;
        let (mut left, mut right) = (self.stride(), 0);
        for row in self.rows().take(bottom).skip(top) {
            if is_used(&row[..left]) {
                left = row.iter().position(|value| wanted(*value))?;
            }
            if is_used(&row[right..]) {
                right = row.iter().rposition(|value| wanted(*value))? + 1;
            }
        }
        Some(Rect {
            x: left as u16,
            y: top as u16,
            size: Size::new((right - left) as u16, (bottom - top) as u16),
        })
    }

    /// A grid of no width has no values, and chunks of no length are not allowed.
    fn stride(&self) -> usize {
        usize::from(self.size.width).max(1)
    }

    fn position(&self, x: u16, y: u16) -> Option<usize> {
        (x < self.size.width && y < self.size.height)
            .then(|| usize::from(y) * self.stride() + usize::from(x))
    }
}

/// Without an early exit, the compiler tests many pixels at once.
fn has_any<T: Copy>(row: &[T], wanted: impl Fn(T) -> bool) -> bool {
    row.iter().fold(false, |any, value| any | wanted(*value))
}
