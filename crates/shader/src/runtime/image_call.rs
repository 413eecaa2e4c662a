//! From an image instruction to the routine for its view, its sampler and its operation.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::with_exposed_provenance as pointer;
use std::sync::Arc;

use lacuna_check::Direction;
use lacuna_jit::{Entry, Register, Routine};
use lacuna_memory::DeviceAddress;

use super::{Worker, WorkerFault};
use crate::check::Admission;
use crate::key_id::KeyId;
use crate::sampling::{self, RESULT_REGISTERS};
use crate::{Sampler, SamplerInfo, Scrutiny, View};

const SLOTS: usize = 64;

/// The IDs of a view, a sampler and an operation.
type Ids = [KeyId; 3];
type Slot<T> = Option<(Ids, T)>;

fn slot_of([view, sampler, op]: Ids) -> usize {
    (view.0 ^ sampler.0 ^ op.0) as usize % SLOTS
}

/// The routines that one thread has used lately. It is direct-mapped, and takes no lock.
pub(super) struct ImageRoutines {
    /// The machine code of the routine in the same slot of `routines`, which keeps it alive.
    entries: [Cell<Slot<Entry>>; SLOTS],
    routines: RefCell<[Slot<Arc<Routine>>; SLOTS]>,
    /// Stands in where an instruction has no sampler.
    no_sampler: Arc<Sampler>,
}

impl ImageRoutines {
    pub fn new() -> Self {
        Self {
            entries: [const { Cell::new(None) }; SLOTS],
            routines: RefCell::new([const { None }; SLOTS]),
            no_sampler: Sampler::new(&SamplerInfo::default()),
        }
    }
}

/// # Safety
///
/// A shader must have passed its own worker, and the view and sampler of a descriptor.
#[inline(always)]
unsafe fn objects<'c>(
    worker: u64,
    view: u64,
    sampler: u64,
) -> (&'c Worker, Option<&'c View>, &'c Sampler) {
    // SAFETY: the worker runs the shader, and the application keeps the others alive.
    unsafe {
        let worker = &*pointer::<Worker>(worker as usize);
        let sampler = pointer::<Sampler>(sampler as usize).as_ref();
        let view = pointer::<View>(view as usize).as_ref();
        (worker, view, sampler.unwrap_or(&worker.images.no_sampler))
    }
}

/// Runs the routine for an operation on a view and a sampler. Either way out is a jump, so this saves
/// no register.
pub(super) unsafe extern "C" fn entry(
    worker: u64,
    view: u64,
    sampler: u64,
    op: u64,
    registers: *mut Register,
    mask: u32,
) {
    // SAFETY: only shaders call this.
    let (this, view_object, sampler_object) = unsafe { objects(worker, view, sampler) };
    let mut target: Entry = find_and_run;
    if let Some(view_object) = view_object.filter(|_| !this.guard.is_watching()) {
        let ids = [view_object.id, sampler_object.id, KeyId(op)];
        if let Some((cached, code)) = this.images.entries[slot_of(ids)].get()
            && cached[0] == ids[0]
            && cached[1] == ids[1]
            && cached[2] == ids[2]
        {
            target = code;
        }
    }
    // SAFETY: the code was written for this view and sampler, and for the operation whose registers
    // the shader passes.
    unsafe { target(worker, view, DeviceAddress::direct(sampler_object).0, op, registers, mask) }
}

/// A null view gives zeros, and so does one that the checker denies.
#[inline(never)]
unsafe extern "C" fn find_and_run(
    worker: u64,
    view: u64,
    sampler: u64,
    op: u64,
    registers: *mut Register,
    mask: u32,
) {
    // SAFETY: `entry` passes on what it was given, with a sampler in place of none.
    let (this, view_object, sampler_object) = unsafe { objects(worker, view, sampler) };
    let direction =
        || this.library.operation(KeyId(op)).map_or(Direction::Read, |op| op.action.direction());
    if let Some(view_object) = view_object
        && let Admission::With(scrutiny) = this.guard.admit(view_object, mask, direction)
    {
        let ids = [KeyId(view_object.id.0 ^ scrutiny as u64), sampler_object.id, KeyId(op)];
        // An image routine makes no image call, so the cache is never borrowed twice.
        let slot = &mut this.images.routines.borrow_mut()[slot_of(ids)];
        if slot.as_ref().is_none_or(|(cached, _)| *cached != ids) {
            *slot = find(this, view_object, sampler_object, ids, scrutiny).map(|it| (ids, it));
        }
        let code = slot.as_ref().and_then(|(_, routine)| routine.entry());
        this.images.entries[slot_of(ids)].set(code.map(|code| (ids, code)));
        if let Some((_, routine)) = slot {
            // SAFETY: as in `entry`.
            return unsafe { routine.call([worker, view, sampler, op], registers, mask) };
        }
    }
    // SAFETY: every image call has room for the results.
    unsafe { registers.write_bytes(0, RESULT_REGISTERS) };
}

#[cold]
fn find(
    worker: &Worker,
    view: &View,
    sampler: &Sampler,
    ids: Ids,
    scrutiny: Scrutiny,
) -> Option<Arc<Routine>> {
    let library = &worker.library;
    let find = || {
        let op = library.operation(ids[2]).ok_or(WorkerFault::Internal)?;
        let mut key = view.key;
        key.plane.scrutiny = scrutiny;
        Ok(library.shared(KeyId::of(&ids), |b| {
            sampling::write_routine(b, &key, &sampler.key, op, library)
        })?)
    };
    let found = catch_unwind(AssertUnwindSafe(find)).unwrap_or(Err(WorkerFault::Internal));
    found.map_err(|fault| worker.fault.set(Some(fault))).ok()
}
