//! The pages that a thread's shaders store to, which the host must be shown if they are not coherent.

use std::cell::{Cell, RefCell};

use lacuna_ir::{LANES, Place, Register, Type};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange, PAGE_SHIFT, PAGE_SIZE};

use super::{Accessor, accessor};
use crate::abi::{Callback, field};

/// The tags are direct-mapped, and span 64 MiB.
const TAGS: usize = 1024;
/// A store that starts in a page may reach this far into the next.
const WIDEST_STORE: Bytes = Bytes(32);
/// Whether the lane asks, and its address in two halves.
const QUESTION_REGISTERS: usize = 3;

/// One thread's log.
#[repr(C)]
pub(super) struct WriteLog {
    is_on: u32,
    add: Callback<Self, QUESTION_REGISTERS>,
    /// The low bits of the numbers of pages that are in the log. Nothing stores to page zero.
    tags: [Cell<u32>; TAGS],
    pages: RefCell<Vec<u64>>,
}

impl WriteLog {
    pub fn new() -> Self {
        Self {
            is_on: 0,
            add: Callback(add_lanes),
            tags: [const { Cell::new(0) }; TAGS],
            pages: RefCell::default(),
        }
    }

    pub fn turn(&mut self, is_on: bool) {
        self.is_on = is_on.into();
    }

    pub fn drain(&mut self) -> impl Iterator<Item = DeviceRange> {
        self.pages.get_mut().drain(..).map(|page| {
            self.tags[page as usize % TAGS].set(0);
            DeviceRange {
                address: DeviceAddress(page << PAGE_SHIFT),
                size: PAGE_SIZE + WIDEST_STORE,
            }
        })
    }

    fn add(&self, page: u64) {
        if self.tags[page as usize % TAGS].replace(page as u32) != page as u32 {
            let pages = &mut *self.pages.borrow_mut();
            // Pages that share a tag can take turns for ever.
            if pages.len() == pages.capacity() {
                pages.sort_unstable();
                pages.dedup();
                pages.reserve(pages.len());
            }
            pages.push(page);
        }
    }
}

/// Writes the code that logs a store to `place`, which is a location on the host.
pub fn log_store(place: Place<'_>) {
    let b = place.base.builder();
    let log = field!(accessor(b) => Accessor.written);
    b.when(field!(log => WriteLog.is_on).get().ne(0), || {
        let address = place.base + place.offset.to_signed(Type::I64);
        let page = (address >> PAGE_SHIFT).to(Type::I32);
        let tag = field!(log => WriteLog.tags).index(page & (TAGS as u32 - 1)).content();
        let asks = place.predicate & tag.current().ne(page);
        b.rarely(asks.any(), || {
            let inputs = [asks.to(Type::I32), address.to(Type::I32), (address >> 32).to(Type::I32)];
            field!(log => WriteLog.add).call(log, 0, inputs, &[]);
        });
    });
}

extern "C" fn add_lanes(
    log: &WriteLog,
    _: u64,
    _: u64,
    _: u64,
    [asks, low, high]: &mut [Register; QUESTION_REGISTERS],
    lanes: u32,
) {
    for lane in (0..LANES).filter(|&lane| lanes >> lane & 1 != 0 && asks.0[lane] != 0) {
        log.add((u64::from(high.0[lane]) << 32 | u64::from(low.0[lane])) >> PAGE_SHIFT);
    }
}
