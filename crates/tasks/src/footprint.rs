//! The memory that a step may touch, which decides what it may run beside.
//!
//! Footprints hold host addresses, so resources that alias each other need no case of their own.

use std::ops::Range;

use lacuna_memory::{Bytes, DeviceAddress, DeviceRange, PAGE_SIZE};
use smallvec::SmallVec;

use crate::reach::Reach;

/// More spans than this become one around them all, which keeps comparisons cheap.
const MAX_SPANS: usize = 256;
/// A paged range with more pages than this counts as all memory, to save looking them up.
const MAX_PAGES: u64 = 32;
const ALL_MEMORY: Range<u64> = 0..u64::MAX;

/// In ascending order, and none touching the next.
#[derive(Clone, Debug, Default)]
struct Spans(SmallVec<[Range<u64>; 4]>);

impl Spans {
    fn add(&mut self, span: Range<u64>) {
        if span.is_empty() {
            return;
        }
        let first = self.0.partition_point(|other| other.end < span.start);
        let end = self.0.partition_point(|other| other.start <= span.end);
        if first == end {
            self.0.insert(first, span);
        } else {
            self.0[first] = span.start.min(self.0[first].start)..span.end.max(self.0[end - 1].end);
            self.0.drain(first + 1..end);
        }
        if self.0.len() > MAX_SPANS {
            self.0[0].end = self.0[MAX_SPANS].end;
            self.0.truncate(1);
        }
    }

    fn add_range(&mut self, reach: &Reach<'_>, range: Option<DeviceRange>) {
        let is_known =
            |it: &DeviceRange| !it.address.is_paged() || it.size <= PAGE_SIZE * MAX_PAGES;
        let Some(DeviceRange { mut address, size }) = range.filter(is_known) else {
            return self.add(ALL_MEMORY);
        };
        let mut rest = size.as_usize();
        while rest > 0 {
            let run = reach.access.run(address, rest);
            if let Some(host) = run.host {
                let start = DeviceAddress::direct(host.as_ptr()).0;
                self.add(start..start.saturating_add(run.length as u64));
            }
            (address, rest) = (address + Bytes(run.length as u64), rest - run.length);
        }
    }

    fn overlap(&self, other: &Self) -> bool {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.0.iter().any(|span| {
            let next = many.0.partition_point(|other| other.end <= span.start);
            many.0.get(next).is_some_and(|other| other.start < span.end)
        })
    }
}

/// At least the bytes that some work reads, and those that it writes.
#[derive(Clone, Debug, Default)]
pub struct Footprint {
    reads: Spans,
    writes: Spans,
}

impl Footprint {
    /// Adds bytes that are read. `None` stands for any.
    pub fn read(&mut self, reach: &Reach<'_>, range: impl Into<Option<DeviceRange>>) {
        self.reads.add_range(reach, range.into());
    }

    /// Adds bytes that are written, and perhaps read. `None` stands for any.
    pub fn write(&mut self, reach: &Reach<'_>, range: impl Into<Option<DeviceRange>>) {
        self.writes.add_range(reach, range.into());
    }

    /// Adds all of another.
    pub fn include(&mut self, other: &Self) {
        other.reads.0.iter().for_each(|span| self.reads.add(span.clone()));
        other.writes.0.iter().for_each(|span| self.writes.add(span.clone()));
    }

    /// Whether anything is written.
    pub fn has_writes(&self) -> bool {
        !self.writes.0.is_empty()
    }

    /// The direct addresses that it writes.
    pub fn writes(&self) -> &[Range<u64>] {
        &self.writes.0
    }

    /// Whether the order of the two pieces of work could matter.
    pub fn conflicts(&self, other: &Self) -> bool {
        self.writes.overlap(&other.writes)
            || self.writes.overlap(&other.reads)
            || self.reads.overlap(&other.writes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scattered(seed: u64, count: u64) -> impl Iterator<Item = Range<u64>> {
        (0..count)
            .map(move |n| (seed * 31 + n * n * 17) % 211)
            .map(move |at| at..at + (at + seed) % 9)
    }

    fn spans(all: impl Iterator<Item = Range<u64>>) -> Spans {
        let mut spans = Spans::default();
        all.for_each(|span| spans.add(span));
        spans
    }

    #[test]
    fn spans_overlap_exactly_when_they_share_a_byte() {
        for (a, b) in (0..40).flat_map(|a| (0..40).map(move |b| (a, b))) {
            let shares = |at| scattered(b, b % 7).any(|span| span.contains(&at));
            let expected = scattered(a, a).flatten().any(shares);
            let overlap = spans(scattered(a, a)).overlap(&spans(scattered(b, b % 7)));
            assert_eq!(overlap, expected, "seeds {a} and {b}");
        }
    }

    #[test]
    fn too_many_spans_lose_no_byte() {
        let each = || (0..3 * MAX_SPANS as u64).map(|n| 4 * n..4 * n + 1);
        let all = spans(each());
        assert!(all.0.len() <= MAX_SPANS);
        assert!(each().all(|span| all.overlap(&spans([span].into_iter()))));
    }
}
