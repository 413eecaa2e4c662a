//! Chunks of one nature. Each new one is a fixed share of those before it, so their number grows only
//! with the logarithm of what they hold.

use std::sync::{Arc, Weak};

use lacuna_host::ensure_headroom;
use parking_lot::Mutex;

use super::chunk::{Chunk, Nature, Span};
use super::whole_pages;
use crate::{Bytes, MemoryError};

const LEAST_CHUNK: Bytes = Bytes::mib(16);

pub(super) struct Arena {
    nature: Nature,
    /// A chunk is unmapped with its last span.
    chunks: Mutex<Vec<Weak<Chunk>>>,
}

impl Arena {
    pub fn new(nature: Nature) -> Self {
        Self { nature, chunks: Mutex::default() }
    }

    /// At least `size` zeroed bytes.
    pub fn take(&self, size: Bytes) -> Result<Span, MemoryError> {
        let (size, chunks) = (whole_pages(size), &mut *self.chunks.lock());
        chunks.retain(|chunk| chunk.strong_count() > 0);
        let live = || chunks.iter().filter_map(Weak::upgrade);
        if let Some(span) = live().find_map(|chunk| chunk.cut(size)) {
            return Ok(span);
        }
        ensure_headroom(size)?;
        let held: u64 = live().map(|chunk| chunk.size().0).sum();
        let tight = whole_pages(Bytes(held / 64)).max(size);
        // Under a cap, idle addresses would be missed by the heap, and by the program.
        let roomy = if lacuna_host::is_capped() {
            tight
        } else {
            whole_pages(Bytes(held / 4)).max(LEAST_CHUNK)
        };
        let chunk = Chunk::common(self.nature, roomy.max(size))
            .or_else(|_| Chunk::common(self.nature, tight))?;
        chunks.push(Arc::downgrade(&chunk));
        Ok(chunk.cut(size).expect("a new chunk has room"))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering::Relaxed;

    use proptest::prelude::*;

    use super::*;
    use lacuna_host::Commit;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(7),
            failure_persistence: None,
            ..ProptestConfig::with_cases(24)
        })]

        #[test]
        fn spans_start_as_zeros_and_never_overlap(
            nature in 0..4usize,
            steps in prop::collection::vec((any::<bool>(), 1..3_000_000u64), 1..60),
        ) {
            let natures = [Nature::Private(Commit::Fine), Nature::Shared, Nature::Doubled, Nature::File];
            let (arena, mut live) = (Arena::new(natures[nature]), Vec::new());
            let samples = |span: &Span| (0..span.cells().len()).step_by(512);
            for ((frees, size), mark) in steps.into_iter().zip(1..) {
                if frees && !live.is_empty() {
                    live.swap_remove(size as usize % live.len());
                }
                let span = arena.take(Bytes(size)).unwrap();
                prop_assert!(span.size() >= Bytes(size));
                prop_assert!(samples(&span).all(|at| span.back_door()[at].swap(mark, Relaxed) == 0));
                live.push((span, mark));
            }
            for (span, mark) in &live {
                prop_assert!(samples(span).all(|at| span.cells()[at].load(Relaxed) == *mark));
            }
        }
    }

    #[test]
    fn a_million_spans_take_few_chunks() {
        let arena = Arena::new(Nature::Private(Commit::Fine));
        let spans: Vec<_> = (0..1_000_000).map(|_| arena.take(Bytes(1)).unwrap()).collect();
        assert!(arena.chunks.lock().len() < 32);
        spans.into_iter().for_each(Span::leave_as_it_is);
    }
}
