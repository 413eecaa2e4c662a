//! What has happened to each byte of an allocation.
//!
//! A [`Shadow`] has a record for each page that work has touched: the accesses that later ones could
//! conflict with, what defined its bytes, and what the host must leave alone. It follows the memory and
//! not the resource, so descriptors, addresses, aliases and sparse pages all meet in it.

mod barrier;
mod contents;
mod deed;
mod hazard;
mod host;
mod log;
mod mask;
mod record;
mod sweep;
mod traps;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use lacuna_memory::{Allocation, Backing, Contents};
use parking_lot::{Mutex, MutexGuard};

pub use barrier::{Confined, LayoutChange, MemoryBarrier};
pub use contents::{Hole, Spoiler};
pub(crate) use deed::Act;
pub use deed::{Deed, Lens, Role};
pub(crate) use host::HostSide;
pub(crate) use mask::{Bitmap, Mask, PAGE};
pub(crate) use record::Outlook;
pub(crate) use sweep::{Locator, Spot};

/// Pages get their records this many at a time.
const CHUNK: usize = 32;

type Chunk = Box<[Mutex<Page>]>;

#[derive(Default)]
pub(crate) struct Page {
    log: log::Log,
    layers: contents::Layers,
    host: host::Page,
}

pub(crate) struct Shadow {
    backing: Arc<Backing>,
    size: u64,
    /// Whether bytes that no work has written are defined.
    starts_defined: bool,
    was_mapped: AtomicBool,
    mapping: Mutex<traps::Mapping>,
    chunks: Box<[OnceLock<Chunk>]>,
}

impl Shadow {
    pub fn new(allocation: &Allocation, contents: Contents) -> Self {
        let (backing, size) = (Arc::clone(allocation.backing()), allocation.size().0);
        Self {
            starts_defined: contents == Contents::Zeroed,
            chunks: (0..size.div_ceil((PAGE * CHUNK) as u64)).map(|_| OnceLock::new()).collect(),
            backing,
            size,
            was_mapped: AtomicBool::new(false),
            mapping: Mutex::default(),
        }
    }

    fn page(&self, number: usize) -> MutexGuard<'_, Page> {
        let count = (self.size.div_ceil(PAGE as u64) as usize).min(CHUNK);
        let chunk = self.chunks[number / CHUNK]
            .get_or_init(|| (0..count).map(|_| Mutex::default()).collect());
        chunk[number % CHUNK].lock()
    }

    /// The same, if there is a record.
    fn known_page(&self, number: usize) -> Option<MutexGuard<'_, Page>> {
        Some(self.chunks.get(number / CHUNK)?.get()?.get(number % CHUNK)?.lock())
    }

    /// A new resource belongs to no queue family, whichever has used its memory before.
    pub fn disown(&self, offsets: &Range<u64>) {
        for (mut page, bytes) in self.known_pages(offsets) {
            page.layers.change_owner(&bytes, |_| contents::Owner::Anyone);
        }
    }

    /// Each page with a record that holds some of `offsets`, and those bytes.
    fn known_pages(
        &self,
        offsets: &Range<u64>,
    ) -> impl Iterator<Item = (MutexGuard<'_, Page>, Mask)> {
        let numbers = offsets.start as usize / PAGE
            ..offsets.end.min(self.size).div_ceil(PAGE as u64) as usize;
        numbers.filter_map(|number| {
            let within = |offset: u64| {
                offset.saturating_sub((number * PAGE) as u64).min(PAGE as u64) as usize
            };
            Some((self.known_page(number)?, (within(offsets.start)..within(offsets.end)).into()))
        })
    }

    /// Whether the host can have stored to it.
    fn was_mapped(&self) -> bool {
        self.was_mapped.load(Ordering::Relaxed)
    }
}
