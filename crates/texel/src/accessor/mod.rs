//! One thread's way to memory, and the code that goes around an access.
//!
//! Before an access, a [`Probe`] compares its address with what the thread already trusts. Only a miss
//! calls the host, which asks the checker and remembers the answer. Routines contain no probe and no
//! [`log_store`] unless their [`Probes`] ask for them.

mod block_cache;
mod byte_cache;
mod guard;
pub mod paging;
mod probe;
pub mod track;
mod write_log;

use std::cell::Cell;
use std::sync::Arc;

use block_cache::BlockDecoder;
pub(crate) use block_cache::decode_texel;
use byte_cache::ByteCache;
pub(crate) use byte_cache::decode_bytes;
pub use guard::Admission;
use guard::Guard;
use lacuna_check::{Direction, Watch};
use lacuna_ir::{Builder, Val};
use lacuna_memory::{DeviceRange, PageTableView};
pub use probe::{Addressing, Bounds, Probe, ProbeSite, begin_command, begin_image_call};
use write_log::WriteLog;
pub use write_log::log_store;

use crate::View;
use crate::abi::{Ptr, field};

/// What routines do beside their work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Probes {
    /// They tell the watch of their thread of their accesses.
    pub checks: bool,
    /// They tell it of every access, and where in their shader it is.
    pub tracks: bool,
    /// They can log the pages that they store to.
    pub logs_writes: bool,
}

/// The bytes of four texels of the widest format.
const QUAD_BYTES: usize = 64;

/// What one thread's routines reach memory through. The first parameter of each points at one.
#[repr(C)]
pub struct Accessor {
    page_table: PageTableView,
    blocks: BlockDecoder,
    bytes: ByteCache,
    /// What an unbound quad of an attachment reads.
    zeros: [u8; QUAD_BYTES],
    /// Where it writes.
    sink: Cell<[u8; QUAD_BYTES]>,
    guard: Guard,
    written: WriteLog,
}

impl Default for Accessor {
    fn default() -> Self {
        Self {
            page_table: PageTableView::default(),
            blocks: BlockDecoder::new(),
            bytes: ByteCache::new(),
            zeros: [0; _],
            sink: Cell::new([0; _]),
            guard: Guard::new(),
            written: WriteLog::new(),
        }
    }
}

impl Accessor {
    /// Sets the table that paged addresses go through.
    pub fn set_page_table(&mut self, table: PageTableView) {
        self.page_table = table;
    }

    /// Sets who judges the accesses of routines that check. They need one.
    pub fn set_watch(&mut self, watch: Option<&Arc<Watch>>) {
        self.guard.set_watch(watch);
    }

    /// Says that the workgroup with this number in the watch's dispatch runs next.
    pub fn begin_group(&self, number: u64) {
        self.guard.watch.iter().for_each(|watch| self.guard.trail.begin_group(watch, number));
    }

    /// Whether it has a watch.
    #[inline]
    pub fn is_watched(&self) -> bool {
        self.guard.is_watching()
    }

    /// How the `lanes` of an image instruction may use `view`.
    #[inline]
    pub fn admit(&self, view: &View, lanes: u32, way: impl FnOnce() -> Direction) -> Admission {
        self.guard.admit(view, lanes, way)
    }

    /// Sets whether routines that can log their stores do so.
    pub fn set_logs_writes(&mut self, logs_writes: bool) {
        self.written.turn(logs_writes);
    }

    /// Host addresses that hold all which has been logged since the last call.
    pub fn take_writes(&mut self) -> impl Iterator<Item = DeviceRange> {
        self.written.drain()
    }
}

fn accessor(b: &Builder) -> Ptr<'_, Accessor> {
    Ptr::new(b.param(0))
}

/// The address of a quad of zeros.
pub fn zero_quad(b: &Builder) -> Val<'_> {
    field!(accessor(b) => Accessor.zeros).address()
}

/// The address of a quad that nothing reads.
pub(crate) fn unread_quad(b: &Builder) -> Val<'_> {
    field!(accessor(b) => Accessor.sink).address()
}
