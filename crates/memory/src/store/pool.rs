//! Recently freed spans, kept so that the next allocation pays for no system call or page fault.

use std::collections::VecDeque;

use parking_lot::Mutex;

use super::Span;
use crate::{Bytes, HOST_PAGE_SIZE};

const MAX_BYTES: Bytes = Bytes::mib(128);
const MAX_SPANS: usize = 512;

/// Rounds a size up by at most a quarter, so that similar requests share spans.
pub(super) fn size_class(size: Bytes) -> Bytes {
    let step = Bytes(size.0.next_power_of_two() / 8).max(HOST_PAGE_SIZE);
    size.max(Bytes(1)).align_up(step)
}

#[derive(Default)]
struct Idle {
    oldest_first: VecDeque<Span>,
    total: Bytes,
}

impl Idle {
    fn remove_if(&mut self, is_wanted: impl Fn(&Span) -> bool) -> Option<Span> {
        let index = self.oldest_first.iter().rposition(is_wanted)?;
        self.oldest_first.remove(index)
    }
}

#[derive(Default)]
pub(super) struct Pool(Mutex<Idle>);

impl Pool {
    /// The start of the most recently freed span that is large enough, which is the most likely to
    /// be in the cache.
    pub fn take(&self, size: Bytes) -> Option<Span> {
        let mut idle = self.0.lock();
        let index = idle.oldest_first.iter().rposition(|span| span.size() >= size)?;
        idle.total = idle.total - size;
        match idle.oldest_first[index].split_off(size) {
            Some(rest) => Some(std::mem::replace(&mut idle.oldest_first[index], rest)),
            None => idle.oldest_first.remove(index),
        }
    }

    /// Returns everything to the host.
    pub fn release_all(&self) {
        *self.0.lock() = Idle::default();
    }

    pub fn give(&self, mut span: Span) {
        // Under a cap, idle addresses would be missed by the heap, and by the program.
        if span.size() * 2u64 > MAX_BYTES || lacuna_host::is_capped() {
            return;
        }
        let mut idle = self.0.lock();
        idle.total += span.size();
        if let Some(next) = idle.remove_if(|other| span.ends_at_start_of(other)) {
            span.append(next);
        }
        if let Some(mut previous) = idle.remove_if(|other| other.ends_at_start_of(&span)) {
            previous.append(span);
            span = previous;
        }
        idle.oldest_first.push_back(span);
        while (idle.total > MAX_BYTES || idle.oldest_first.len() > MAX_SPANS)
            && let Some(mut evicted) = idle.oldest_first.pop_front()
        {
            let excess = Bytes(idle.total.0.saturating_sub(MAX_BYTES.0));
            if let Some(rest) = (excess > Bytes::ZERO).then(|| evicted.split_off(excess)).flatten()
            {
                idle.oldest_first.push_front(rest);
            }
            idle.total = idle.total - evicted.size();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Store;

    fn fresh(size: Bytes) -> Span {
        Store::default().private(size).unwrap()
    }

    #[test]
    fn a_span_is_cut_up_and_joined_again() {
        let (pool, whole) = (Pool::default(), fresh(Bytes::mib(4)));
        let start = whole.address();
        pool.give(whole);
        let [first, second, third] = [1, 2, 1].map(|size| pool.take(Bytes::mib(size)).unwrap());
        assert_eq!([first.address(), third.address()], [start, start + Bytes::mib(3)]);
        assert!(pool.take(HOST_PAGE_SIZE).is_none());
        [first, third, second].into_iter().for_each(|part| pool.give(part));
        assert_eq!(pool.take(Bytes::mib(4)).map(|again| again.address()), Some(start));
    }

    #[test]
    fn only_the_excess_is_evicted() {
        let pool = Pool::default();
        (0..3).for_each(|_| pool.give(fresh(Bytes::mib(50))));
        assert_eq!(std::iter::from_fn(|| pool.take(Bytes::mib(1))).collect::<Vec<_>>().len(), 128);
    }
}
