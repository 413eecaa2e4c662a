//! The free parts of a range of numbers. Taking and giving cost a logarithm, however many holes there are.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Default)]
pub(crate) struct FreeList {
    /// The end of each hole, by its start. No two touch.
    ends: BTreeMap<u64, u64>,
    /// The length and the start of each.
    by_length: BTreeSet<(u64, u64)>,
}

impl FreeList {
    pub fn of(range: Range<u64>) -> Self {
        let mut list = Self::default();
        list.insert(range);
        list
    }

    /// The start of `length` numbers, from the smallest hole that has them.
    pub fn take(&mut self, length: u64) -> Option<u64> {
        let &(whole, start) = self.by_length.range((length, 0)..).next()?;
        self.remove(start);
        self.insert(start + length..start + whole);
        Some(start)
    }

    /// Frees what [`Self::take`] gave, or a part of it.
    pub fn give(&mut self, range: Range<u64>) {
        let before = self.ends.range(..range.start).next_back();
        let start = before.filter(|&(_, &end)| end == range.start).map_or(range.start, |it| *it.0);
        self.remove(start);
        let end = self.remove(range.end).unwrap_or(range.end);
        self.insert(start..end);
    }

    fn insert(&mut self, hole: Range<u64>) {
        if !hole.is_empty() {
            self.ends.insert(hole.start, hole.end);
            self.by_length.insert((hole.end - hole.start, hole.start));
        }
    }

    /// Gives the end of the hole at `start`, if there was one.
    fn remove(&mut self, start: u64) -> Option<u64> {
        self.ends.remove(&start).inspect(|end| _ = self.by_length.remove(&(end - start, start)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holes_merge_in_any_order_and_the_smallest_is_used() {
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let mut list = FreeList::of(0..9);
            assert_eq!([3, 3, 3, 1].map(|n| list.take(n)), [Some(0), Some(3), Some(6), None]);
            order.into_iter().for_each(|part| list.give(3 * part..3 * part + 3));
            assert_eq!(list.take(9), Some(0));
            [0..4, 6..8].into_iter().for_each(|hole| list.give(hole));
            assert_eq!([2, 5, 4].map(|n| list.take(n)), [Some(6), None, Some(0)]);
        }
    }
}
