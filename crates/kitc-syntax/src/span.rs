//! Places in a text.

/// A range of bytes in the decoded text of a file.
///
/// Nearly everything has one, so it is small. kitc reads no text that comes near 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        debug_assert!(u32::try_from(start.max(end)).is_ok());
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start()..self.end()
    }
}
