//! Where each pixel of a canvas comes from: which command, or which letter.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

/// Counts from 1. Pixels hold these, since counting references for each would be slow.
pub type OriginId = NonZeroU32;

/// It takes no memory until something is drawn that has an origin.
#[derive(Clone, Debug)]
pub struct Origins<T> {
    pixels: Vec<Option<OriginId>>,
    table: Vec<Arc<T>>,
    /// The length of the table at which those that no pixel has any more are dropped.
    limit: usize,
}

/// In reading order, each with the number of pixels in a row that have it.
pub type Runs<T> = Vec<(Option<Arc<T>>, usize)>;

impl<T> Origins<T> {
    pub const NONE: Self = Self {
        pixels: Vec::new(),
        table: Vec::new(),
        limit: 0,
    };
    const SMALLEST_LIMIT: usize = 4096;

    pub fn is_empty(&self) -> bool {
        self.pixels.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<&Arc<T>> {
        let id = (*self.pixels.get(index)?)?;
        self.table.get(id.get() as usize - 1)
    }

    /// The origins of these pixels, each with the number of pixels in a row that have it.
    pub fn runs(&self, indices: impl Iterator<Item = usize>) -> Runs<T> {
        let (mut runs, mut latest) = (Vec::new(), None);
        for index in indices.take_while(|_| !self.is_empty()) {
            let id = self.pixels.get(index);
            match runs.last_mut() {
                Some((_, length)) if id == latest => *length += 1,
                _ => runs.push((self.get(index).cloned(), 1)),
            }
            latest = id;
        }
        runs
    }

    pub fn set(&mut self, index: usize, id: Option<OriginId>) {
        if let Some(pixel) = self.pixels.get_mut(index) {
            *pixel = id;
        }
    }

    pub fn fill(&mut self, indices: Range<usize>, id: Option<OriginId>) {
        self.pixels.get_mut(indices).unwrap_or_default().fill(id);
    }

    /// Gives the pixels the origins of `runs`. One without an index is off the canvas.
    pub fn paste(
        &mut self,
        runs: &Runs<T>,
        mut indices: impl Iterator<Item = Option<usize>>,
        pixel_count: usize,
    ) {
        for (origin, length) in runs {
            let id = origin.as_ref().and_then(|own| self.add(own, pixel_count));
            for index in indices.by_ref().take(*length).flatten() {
                self.set(index, id);
            }
        }
    }

    /// Those that have an origin, each by its index.
    pub fn pixels(&self) -> impl Iterator<Item = (usize, &Arc<T>)> {
        (0..self.pixels.len()).filter_map(|index| Some((index, self.get(index)?)))
    }

    /// An id for the pixels of a canvas that has `pixel_count`. It holds until the next call.
    pub fn add(&mut self, origin: &Arc<T>, pixel_count: usize) -> Option<OriginId> {
        let latest = self.table.last();
        if !latest.is_some_and(|latest| Arc::ptr_eq(latest, origin)) {
            self.pixels.resize(pixel_count, None);
            if self.table.len() >= self.limit {
                self.drop_unused();
            }
            self.table.push(Arc::clone(origin));
        }
        OriginId::new(self.table.len() as u32)
    }

    fn drop_unused(&mut self) {
        let old = std::mem::take(&mut self.table);
        let mut new_ids = vec![None; old.len()];
        for id in self.pixels.iter_mut().flatten() {
            let index = id.get() as usize - 1;
            *id = *new_ids[index].get_or_insert_with(|| {
                self.table.push(Arc::clone(&old[index]));
                OriginId::MIN.saturating_add(self.table.len() as u32 - 1)
            });
        }
        self.limit = Self::SMALLEST_LIMIT.max(2 * self.table.len());
    }
}
