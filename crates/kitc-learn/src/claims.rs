//! Keeps track of which bytes of the header are explained.

use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Claims<'a> {
    pub bytes: &'a [u8],
    pub fill: u8,
    is_taken: Vec<bool>,
}

impl<'a> Claims<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            fill: 0,
            is_taken: vec![false; bytes.len()],
        }
    }

    /// What lies past the header is passed over.
    pub fn take(&mut self, range: Range<usize>) {
        let end = range.end.min(self.bytes.len());
        self.is_taken[range.start.min(end)..end].fill(true);
    }

    /// The bytes of this range, if it lies in the header and none of them is explained.
    pub fn free(&self, range: Range<usize>) -> Option<&'a [u8]> {
        let bytes = self.bytes.get(range.clone())?;
        (!self.is_taken[range].contains(&true)).then_some(bytes)
    }

    pub fn free_byte(&self, at: usize) -> Option<u8> {
        self.free(at..at + 1).map(|bytes| bytes[0])
    }

    /// How many free bytes of this value follow from `at`.
    pub fn run(&self, at: usize, value: u8) -> usize {
        (at..)
            .take_while(|&at| self.free_byte(at) == Some(value))
            .count()
    }

    pub fn is_blank(&self, range: Range<usize>) -> bool {
        let free = self.free(range);
        free.is_some_and(|bytes| bytes.iter().all(|&byte| byte == self.fill))
    }

    /// The stretches that are neither explained nor fill, by their addresses.
    pub fn unexplained(&self) -> Vec<(usize, &'a [u8])> {
        let is_open = |&at: &usize| !self.is_taken[at] && self.bytes[at] != self.fill;
        let open: Vec<usize> = (0..self.bytes.len()).filter(is_open).collect();
        let runs = open.chunk_by(|a, b| a + 1 == *b);
        runs.map(|run| (run[0], &self.bytes[run[0]..][..run.len()]))
            .collect()
    }
}
