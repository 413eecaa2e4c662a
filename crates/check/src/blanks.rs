//! The touches of pages that have never been near a bind. They are kept as ranges, so that work on a
//! huge resource costs only what is bound of it.

use std::ops::Range;

use lacuna_memory::{Bank, PAGE_SIZE};
use rangemap::RangeMap;
use rustc_hash::FxHashMap;

use crate::memories::Touch;

/// Past this many ranges, a lane's new touches of a resource are not kept, and binds race with them unseen.
const MAX_RANGES: usize = 1 << 16;

/// A touch that is equal to any other of its command, so that their ranges merge.
#[derive(Clone)]
struct ByCommand(Touch);

impl PartialEq for ByCommand {
    fn eq(&self, Self(other): &Self) -> bool {
        let Touch { stamp, origin, direction, .. } = self.0;
        (stamp, origin, direction) == (other.stamp, other.origin, other.direction)
    }
}

impl Eq for ByCommand {}

/// For each bank and lane, the latest touch by page number.
#[derive(Default)]
pub(crate) struct BlankTouches(FxHashMap<(Bank, u32), RangeMap<u64, ByCommand>>);

impl BlankTouches {
    /// As for a single page, the first touch of a batch stands for the rest.
    pub fn note(&mut self, bank: Bank, pages: Range<u64>, touch: Touch) {
        let touches = self.0.entry((bank, touch.stamp.lane)).or_default();
        if touches.len() < MAX_RANGES {
            let earlier: Vec<_> = (touches.overlapping(&pages))
                .filter(|(_, earlier)| earlier.0.stamp == touch.stamp)
                .map(|(pages, earlier)| (pages.clone(), earlier.clone()))
                .collect();
            touches.insert(pages, ByCommand(touch));
            touches.extend(earlier);
        }
    }

    /// The touches of one page of the resource at `start`.
    pub fn of_page(&self, bank: Bank, start: u64, page: u64) -> impl Iterator<Item = Touch> {
        let first = start + page * PAGE_SIZE.0;
        let lanes = self.0.iter().filter(move |((of, _), _)| *of == bank);
        lanes.filter_map(move |(_, touches)| touches.get(&page)).map(move |&ByCommand(touch)| {
            let (address, end) =
                (touch.address.max(first), touch.address.saturating_add(touch.size));
            match address < end.min(first + PAGE_SIZE.0) {
                true => Touch { address, size: end - address, ..touch },
                // It was merged with the touch of another page.
                false => Touch { address: first, size: PAGE_SIZE.0, ..touch },
            }
        })
    }
}
