//! The state of one thread that runs routines.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::sync::Arc;

use lacuna_check::Watch;
use lacuna_jit::{Entry, VerifyError};
use lacuna_memory::{DeviceAddress, DeviceRange, PageTableView};

use super::block_cache::{self, BlockCache};
use super::image_call::{self, ImageRoutines};
use super::write_log::WriteLog;
use super::{Library, Pulse};
use crate::check::Guard;

/// Why an image instruction gave zeros instead of running.
#[derive(Clone, Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum WorkerFault {
    #[error("an image instruction does not fit the view or the sampler that is bound to it: {0}")]
    Mismatch(#[from] VerifyError),
    #[error("an internal error stopped an image instruction")]
    Internal,
}

/// The part of a worker that generated code reads.
#[repr(C)]
pub(crate) struct WorkerHeader {
    pub page_table: PageTableView,
    /// The address of its [`Pulse`].
    pub pulse: DeviceAddress,
    /// `DeviceIndex`.
    pub device_index: u32,
    /// Takes the worker, a view, a sampler and the ID of an operation.
    pub image_entry: Entry,
    /// Takes the worker and a raw `VkFormat`.
    pub block_entry: Entry,
    /// What an unbound quad of an attachment reads.
    pub zeros: [u8; 64],
    /// Where it writes.
    pub sink: UnsafeCell<[u8; 64]>,
}

/// What one thread needs to run routines. Its address is their first parameter.
#[repr(C)]
pub struct Worker {
    header: WorkerHeader,
    pub(super) library: Arc<Library>,
    pulse: Arc<Pulse>,
    pub(super) images: ImageRoutines,
    pub(super) blocks: RefCell<BlockCache>,
    pub(super) fault: Cell<Option<WorkerFault>>,
    pub(crate) guard: Guard,
    pub(super) written: WriteLog,
}

impl Worker {
    /// A worker with empty caches.
    pub fn new(library: Arc<Library>) -> Self {
        let pulse = Arc::new(Pulse::default());
        let header = WorkerHeader {
            pulse: DeviceAddress::direct(Arc::as_ptr(&pulse)),
            page_table: PageTableView::default(),
            device_index: 0,
            image_entry: image_call::entry,
            block_entry: block_cache::entry,
            zeros: [0; _],
            sink: UnsafeCell::new([0; _]),
        };
        Self {
            header,
            library,
            pulse,
            images: ImageRoutines::new(),
            blocks: RefCell::default(),
            fault: Cell::new(None),
            guard: Guard::new(),
            written: WriteLog::new(),
        }
    }

    /// Sets the table that paged addresses go through.
    pub fn set_page_table(&mut self, table: PageTableView) {
        self.header.page_table = table;
    }

    /// Sets which device of a group the worker acts as.
    pub fn set_device_index(&mut self, index: u32) {
        self.header.device_index = index;
    }

    /// Sets who judges the accesses of a checking library's routines. They need one.
    pub fn set_watch(&mut self, watch: Option<&Arc<Watch>>) {
        self.guard.set_watch(watch);
    }

    /// Sets whether routines that can log their stores do so.
    pub fn set_logs_writes(&mut self, logs_writes: bool) {
        self.written.turn(logs_writes);
    }

    /// Host addresses that hold all which has been logged since the last call.
    pub fn take_writes(&mut self) -> impl Iterator<Item = DeviceRange> {
        self.written.drain()
    }

    /// Its signs of life.
    pub fn pulse(&self) -> &Arc<Pulse> {
        &self.pulse
    }

    /// The first parameter of every routine.
    pub fn address(&self) -> u64 {
        DeviceAddress::direct(self).0
    }

    /// What has gone wrong since the last call.
    pub fn take_fault(&self) -> Option<WorkerFault> {
        self.fault.take()
    }
}
