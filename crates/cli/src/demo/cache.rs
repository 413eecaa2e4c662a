//! Which pages are resident, and in which slot of the memory budget.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::page::Page;

/// The index of a page-sized part of the texture's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub u32);

/// What must happen to the texture before the next frame.
#[derive(Default)]
pub struct Changes {
    /// Pages to unbind.
    pub evictions: Vec<Page>,
    /// Pages to bind and fill.
    pub loads: Vec<(Page, Slot)>,
}

/// A least-recently-wanted cache of pages.
pub struct PageCache {
    capacity: u32,
    frame: u32,
    entries: HashMap<Page, Entry>,
}

struct Entry {
    slot: Slot,
    last_wanted: u32,
}

impl PageCache {
    /// An empty cache of `capacity` slots.
    pub fn new(capacity: u32) -> Self {
        Self { capacity, frame: 0, entries: HashMap::new() }
    }

    /// The number of resident pages.
    pub fn resident(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Loads at most `limit` of the pages in `wanted`, which has the most important first.
    pub fn update(&mut self, wanted: &[Page], limit: usize) -> Changes {
        self.frame += 1;
        let wanted = &wanted[..wanted.len().min(self.capacity as usize)];
        let mut missing = Vec::new();
        for page in wanted {
            match self.entries.get_mut(page) {
                Some(entry) => entry.last_wanted = self.frame,
                None => missing.push(*page),
            }
        }
        let mut stalest_last: Vec<_> = (self.entries.iter())
            .map(|(&page, entry)| (Reverse((entry.last_wanted, entry.slot)), page))
            .collect();
        stalest_last.sort_unstable_by_key(|&(age, _)| age);

        let mut changes = Changes::default();
        for page in missing.into_iter().take(limit) {
            let mut slot = Slot(self.resident());
            if slot.0 == self.capacity {
                let (Reverse((_, freed)), victim) =
                    stalest_last.pop().expect("no more pages are wanted than fit");
                self.entries.remove(&victim);
                changes.evictions.push(victim);
                slot = freed;
            }
            self.entries.insert(page, Entry { slot, last_wanted: self.frame });
            changes.loads.push((page, slot));
        }
        changes
    }
}

#[cfg(test)]
mod tests {
    use glam::UVec2;

    use super::*;

    fn pages<const N: usize>(columns: [u32; N]) -> [Page; N] {
        columns.map(|column| Page { level: 0, origin: UVec2::new(column, 0), size: UVec2::ONE })
    }

    #[test]
    fn the_stalest_page_gives_up_its_slot() {
        let mut cache = PageCache::new(3);
        cache.update(&pages([0, 1, 2]), 9);
        cache.update(&pages([0, 2]), 9);
        let changes = cache.update(&pages([3]), 9);
        assert_eq!(changes.evictions, pages([1]));
        assert_eq!(changes.loads, [(pages([3])[0], Slot(1))]);
    }

    #[test]
    fn the_limit_and_the_budget_favour_the_first_pages() {
        let mut cache = PageCache::new(3);
        let mut load = || -> Vec<_> {
            let changes = cache.update(&pages([0, 1, 2, 3, 4]), 2);
            changes.loads.iter().map(|(page, _)| *page).collect()
        };
        assert_eq!(load(), pages([0, 1]));
        assert_eq!(load(), pages([2]));
        assert_eq!(load(), []);
    }
}
