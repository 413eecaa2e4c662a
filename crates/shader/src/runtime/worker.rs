//! The state of one thread that runs routines.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::with_exposed_provenance as pointer;
use std::sync::Arc;

use lacuna_check::{Direction, Watch};
use lacuna_jit::{Entry, Register, Routine, VerifyError};
use lacuna_memory::{DeviceAddress, PageTableView};

use super::block_cache::{self, BlockCache};
use super::{Library, Pulse};
use crate::check::{Admission, Guard};
use crate::key_id::KeyId;
use crate::sampling::{self, RESULT_REGISTERS};
use crate::{Sampler, SamplerInfo, Scrutiny, View};

const CACHED_ROUTINES: usize = 64;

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

type CachedRoutine = Option<([KeyId; 3], Arc<Routine>)>;

/// What one thread needs to run routines. Its address is their first parameter.
#[repr(C)]
pub struct Worker {
    header: WorkerHeader,
    library: Arc<Library>,
    pulse: Arc<Pulse>,
    /// Stands in where an instruction has no sampler.
    no_sampler: Arc<Sampler>,
    /// Direct-mapped, so that an image instruction takes no lock.
    routines: RefCell<[CachedRoutine; CACHED_ROUTINES]>,
    pub(super) blocks: RefCell<BlockCache>,
    fault: Cell<Option<WorkerFault>>,
    pub(crate) guard: Guard,
}

impl Worker {
    /// A worker with empty caches.
    pub fn new(library: Arc<Library>) -> Self {
        let pulse = Arc::new(Pulse::default());
        let header = WorkerHeader {
            pulse: DeviceAddress::direct(Arc::as_ptr(&pulse)),
            page_table: PageTableView::default(),
            device_index: 0,
            image_entry,
            block_entry: block_cache::entry,
            zeros: [0; _],
            sink: UnsafeCell::new([0; _]),
        };
        let routines = RefCell::new([const { None }; CACHED_ROUTINES]);
        let no_sampler = Sampler::new(&SamplerInfo::default());
        Self {
            header,
            library,
            pulse,
            no_sampler,
            routines,
            blocks: RefCell::default(),
            fault: Cell::new(None),
            guard: Guard::new(),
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

    #[cold]
    fn find(
        &self,
        view: &View,
        sampler: &Sampler,
        ids: [KeyId; 3],
        scrutiny: Scrutiny,
    ) -> Option<Arc<Routine>> {
        let find = || {
            let op = self.library.operation(ids[2]).ok_or(WorkerFault::Internal)?;
            let mut key = view.key;
            key.plane.scrutiny = scrutiny;
            Ok(self.library.shared(KeyId::of(&ids), |b| {
                sampling::write_routine(b, &key, &sampler.key, op, self.library.loads())
            })?)
        };
        let found = catch_unwind(AssertUnwindSafe(find)).unwrap_or(Err(WorkerFault::Internal));
        found.map_err(|fault| self.fault.set(Some(fault))).ok()
    }
}

/// Runs the routine for an operation on a view and a sampler. A null view gives zeros, and so does
/// one that the checker denies.
unsafe extern "C" fn image_entry(
    worker: u64,
    view: u64,
    sampler: u64,
    op: u64,
    registers: *mut Register,
    mask: u32,
) {
    // SAFETY: a shader passes its own worker, and the view and sampler of a descriptor. The
    // application keeps those alive.
    let (this, view_object, sampler_object) = unsafe {
        let view = pointer::<View>(view as usize).as_ref();
        (&*pointer::<Worker>(worker as usize), view, pointer::<Sampler>(sampler as usize).as_ref())
    };
    let direction =
        || this.library.operation(KeyId(op)).map_or(Direction::Read, |op| op.action.direction());
    if let Some(view_object) = view_object
        && let Admission::With(scrutiny) = this.guard.admit(view_object, mask, direction)
    {
        let sampler_object = sampler_object.unwrap_or(&this.no_sampler);
        let ids = [KeyId(view_object.id.0 ^ scrutiny as u64), sampler_object.id, KeyId(op)];
        // An image routine makes no image call, so the cache is never borrowed twice.
        let mut routines = this.routines.borrow_mut();
        let slot = &mut routines[(ids[0].0 ^ ids[1].0 ^ op) as usize % CACHED_ROUTINES];
        if slot.as_ref().is_none_or(|(cached, _)| *cached != ids) {
            *slot =
                this.find(view_object, sampler_object, ids, scrutiny).map(|routine| (ids, routine));
        }
        if let Some((_, routine)) = slot {
            let sampler = DeviceAddress::direct(sampler_object).0;
            // SAFETY: the routine was written for this view and sampler, and for the operation whose
            // registers the shader passes.
            return unsafe { routine.call([worker, view, sampler, 0], registers, mask) };
        }
    }
    // SAFETY: every image call has room for the results.
    unsafe { registers.write_bytes(0, RESULT_REGISTERS) };
}
