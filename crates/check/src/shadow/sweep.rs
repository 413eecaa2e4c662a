//! From device addresses to the pages of shadows.

use std::ops::Range;
use std::sync::Arc;

use lacuna_memory::{DeviceAddress, DeviceRange, PAGE_SIZE};
use parking_lot::MutexGuard;

use super::{Bitmap, Lens, Mask, PAGE, Page, Shadow};
use crate::Watch;

/// One page of a shadow, as some addresses reach it.
#[derive(Clone)]
pub(crate) struct Spot {
    pub shadow: Arc<Shadow>,
    pub number: usize,
    /// The address of its first byte.
    pub start: u64,
    /// How many of its bytes the allocation has.
    pub length: usize,
    sparse_page: Option<u64>,
}

impl Spot {
    pub fn page(&self) -> MutexGuard<'_, Page> {
        self.shadow.page(self.number)
    }

    pub fn lens(&self, of_resource: Lens) -> Lens {
        of_resource.at_sparse_page(self.sparse_page)
    }

    /// Where it starts in its allocation.
    pub fn offset(&self) -> u64 {
        (self.number * PAGE) as u64
    }

    pub fn is_sparse(&self) -> bool {
        self.sparse_page.is_some()
    }

    /// The page of `shadow` at its own addresses.
    pub fn direct(shadow: &Arc<Shadow>, number: usize) -> Self {
        let offset = (number * PAGE) as u64;
        let (start, length) =
            (shadow.backing.address().0 + offset, (shadow.size - offset).min(PAGE as u64) as usize);
        Self { shadow: Arc::clone(shadow), number, start, length, sparse_page: None }
    }
}

/// Finds spots, and keeps the last stretch of consecutive memory that it found.
#[derive(Default)]
pub(crate) struct Locator {
    addresses: Range<u64>,
    /// The shadow behind them, and the offset there of the first.
    target: Option<(Arc<Shadow>, u64)>,
    sparse_page: Option<u64>,
}

impl Locator {
    /// The spot of an address, or else the end of the addresses from it on that have no memory.
    pub fn find(&mut self, watch: &Watch, address: u64) -> Result<Spot, u64> {
        if !self.addresses.contains(&address) {
            *self = Self::at(watch, address)
                .unwrap_or(Self { addresses: address..u64::MAX, ..Self::default() });
        }
        let Some((shadow, first)) = &self.target else {
            return Err(std::mem::take(&mut self.addresses).end);
        };
        let offset = first + (address - self.addresses.start);
        let start = address - offset % PAGE as u64;
        Ok(Spot {
            start,
            sparse_page: self.sparse_page,
            ..Spot::direct(shadow, offset as usize / PAGE)
        })
    }

    fn at(watch: &Watch, address: u64) -> Option<Self> {
        let records = &mut *watch.checker.records.lock();
        if !DeviceAddress(address).is_paged() {
            let found = records.memories.at(address);
            let (key, memory) = found.first()?;
            let target = memory.shadow.clone().map(|shadow| (shadow, 0));
            return Some(Self { addresses: memory.addresses(*key), target, sparse_page: None });
        }
        let (start, resource) = records.paged.at(address)?;
        let (page, address_of) =
            ((address - start) / PAGE_SIZE.0, |page: u64| start + page * PAGE_SIZE.0);
        let target = resource.target(watch.bank, page).and_then(|target| {
            let shadow = records.memories.get(target.memory)?.shadow.clone()?;
            (target.offset + (address - address_of(page)) < shadow.size)
                .then_some((shadow, target.offset))
        });
        let end = match &target {
            Some((shadow, offset)) => address_of(page) + PAGE_SIZE.0.min(shadow.size - offset),
            None => address_of(resource.next_bound(watch.bank, page + 1)),
        };
        Some(Self { addresses: address_of(page)..end, target, sparse_page: Some(page) })
    }
}

impl Watch {
    /// Visits the pages that hold `ranges`. Ranges that follow each other in one page come as one mask.
    pub(super) fn sweep(
        &self,
        ranges: impl Iterator<Item = DeviceRange>,
        mut visit: impl FnMut(&Spot, &Mask),
    ) {
        let (mut locator, mut gathered, mut current) =
            (Locator::default(), Bitmap::EMPTY, None::<Spot>);
        for DeviceRange { address, size } in ranges {
            let (mut next, end) = (address.0, address.0.saturating_add(size.0));
            while next < end {
                let spot = match current
                    .take_if(|spot| next.wrapping_sub(spot.start) < spot.length as u64)
                {
                    Some(spot) => spot,
                    None => {
                        current.take().iter().for_each(|spot| visit(spot, &gathered.take()));
                        match locator.find(self, next) {
                            Ok(spot) => spot,
                            Err(after) => {
                                next = after;
                                continue;
                            }
                        }
                    }
                };
                let bytes = (next - spot.start) as usize
                    ..(end - spot.start).min(spot.length as u64) as usize;
                next = spot.start + bytes.end as u64;
                if bytes == (0..PAGE) {
                    gathered = Bitmap::EMPTY;
                    visit(&spot, &Mask::ALL);
                } else {
                    gathered.add(bytes);
                    current = Some(spot);
                }
            }
        }
        current.iter().for_each(|spot| visit(spot, &gathered.take()));
    }
}
