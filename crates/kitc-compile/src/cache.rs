//! Keeps converted pictures and fonts from one analysis to the next.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Twice what the assets of one project may take, and some room for their bookkeeping.
const CAPACITY: usize = 128 << 20;
/// What an error or a tiny asset counts as, so that their number is bounded too.
const LEAST_WEIGHT: usize = 4096;

/// Assets are found by their files' content and their options, so none is ever out of date.
/// When the cache is full, those that were not used for longest are dropped.
pub struct AssetCache {
    capacity: usize,
    /// Its key is random, so no source can make two assets share a hash on purpose.
    hasher: RandomState,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    assets: HashMap<u64, Cached>,
    bytes: usize,
    lookups: u64,
    conversions: u64,
}

struct Cached {
    result: Box<dyn Any + Send>,
    bytes: usize,
    last_lookup: u64,
}

impl Default for AssetCache {
    fn default() -> Self {
        Self::with_capacity(CAPACITY)
    }
}

impl AssetCache {
    pub fn with_capacity(bytes: usize) -> Self {
        Self {
            capacity: bytes,
            hasher: RandomState::new(),
            state: Mutex::default(),
        }
    }

    /// For a single build, which would hash and keep its assets in vain.
    pub fn disabled() -> Self {
        Self::with_capacity(0)
    }

    /// How many assets were asked for and not found.
    pub fn conversions(&self) -> u64 {
        self.state().conversions
    }

    /// The memory that the assets take.
    pub fn bytes(&self) -> usize {
        self.state().bytes
    }

    /// `key` must hold all that `convert` depends on. A failure is kept like a success.
    pub(crate) fn get_or_convert<T: Send + Sync + 'static, E: Clone + Send + 'static>(
        &self,
        key: impl Hash,
        weigh: fn(&T) -> usize,
        convert: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        if self.capacity == 0 {
            return convert().map(Arc::new);
        }
        let hash = self.hash::<T, E>(key);
        if let Some(result) = self.state().look_up(hash) {
            return result;
        }
        let result = convert().map(Arc::new);
        let bytes = LEAST_WEIGHT + result.as_deref().map_or(0, weigh);
        self.state()
            .insert(hash, Box::new(result.clone()), bytes, self.capacity);
        result
    }

    /// What [`Self::get_or_convert`] would give without converting.
    pub(crate) fn get<T: 'static, E: Clone + 'static>(
        &self,
        key: impl Hash,
    ) -> Option<Result<Arc<T>, E>> {
        let hash = (self.capacity > 0).then(|| self.hash::<T, E>(key))?;
        self.state().look_up(hash)
    }

    fn hash<T: 'static, E: 'static>(&self, key: impl Hash) -> u64 {
        self.hasher.hash_one((TypeId::of::<Result<T, E>>(), key))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn look_up<T: Clone + 'static>(&mut self, hash: u64) -> Option<T> {
        self.lookups += 1;
        let cached = self.assets.get_mut(&hash)?;
        cached.last_lookup = self.lookups;
        cached.result.downcast_ref().cloned()
    }

    fn insert(&mut self, hash: u64, result: Box<dyn Any + Send>, bytes: usize, capacity: usize) {
        self.conversions += 1;
        let cached = Cached {
            result,
            bytes,
            last_lookup: self.lookups,
        };
        self.bytes += bytes;
        let mut dropped = self.assets.insert(hash, cached);
        loop {
            self.bytes -= dropped.map_or(0, |cached| cached.bytes);
            if self.bytes <= capacity {
                return;
            }
            let oldest = self
                .assets
                .iter()
                .min_by_key(|(_, cached)| cached.last_lookup);
            dropped = oldest
                .map(|(&hash, _)| hash)
                .and_then(|hash| self.assets.remove(&hash));
        }
    }
}
