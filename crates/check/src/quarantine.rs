//! Holding on to what the application has destroyed. While the checker has it, nothing else gets its
//! addresses, so a late use is recognised and touches nothing that is unmapped.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::Arc;

use lacuna_memory::Bytes;

use crate::Checker;

/// How many destroyed views and samplers are kept.
const MAX_RELICS: usize = 4096;

/// Things in the order in which they were destroyed, within limits on their number and weight.
pub(crate) struct Quarantine<Key, const COUNT: usize, const WEIGHT: u64> {
    oldest_first: VecDeque<(Key, Bytes)>,
    weight: Bytes,
}

impl<Key, const COUNT: usize, const WEIGHT: u64> Default for Quarantine<Key, COUNT, WEIGHT> {
    fn default() -> Self {
        Self { oldest_first: VecDeque::new(), weight: Bytes::ZERO }
    }
}

impl<Key, const COUNT: usize, const WEIGHT: u64> Quarantine<Key, COUNT, WEIGHT> {
    pub fn admit(&mut self, key: Key, weight: Bytes) {
        self.oldest_first.push_back((key, weight));
        self.weight += weight;
    }

    /// The oldest, while there is too much. The newest always stays.
    pub fn release_excess(&mut self) -> Option<Key> {
        let count = self.oldest_first.len();
        (count > COUNT || count > 1 && self.weight > Bytes(WEIGHT)).then(|| self.release())?
    }

    pub fn release(&mut self) -> Option<Key> {
        let (key, weight) = self.oldest_first.pop_front()?;
        self.weight = self.weight - weight;
        Some(key)
    }
}

/// Something that is only kept alive.
pub(crate) type Kept = Arc<dyn Any + Send + Sync>;

/// What descriptors point at.
#[derive(Default)]
pub(crate) struct Relics {
    maybe_live: Vec<Kept>,
    live_after_sweep: usize,
    destroyed: VecDeque<Kept>,
}

impl Checker {
    /// Keeps a view or a sampler for a while after the application's last use of its handle, since a
    /// stale descriptor may still point at it.
    pub fn keep(&self, object: Arc<dyn Any + Send + Sync>) {
        let Relics { maybe_live, live_after_sweep, destroyed } = &mut *self.relics.lock();
        if maybe_live.len() >= 2 * *live_after_sweep + 64 {
            destroyed.extend(maybe_live.extract_if(.., |kept| Arc::strong_count(kept) == 1));
            destroyed.drain(..destroyed.len().saturating_sub(MAX_RELICS));
            *live_after_sweep = maybe_live.len();
        }
        maybe_live.push(object);
    }
}
