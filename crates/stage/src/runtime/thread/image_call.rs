//! From an image instruction to the routine for its view, its sampler and its operation.
//!
//! Every call here takes the thread, the view, the sampler and the ID of the operation, in that order.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::with_exposed_provenance as pointer;
use std::sync::Arc;

use lacuna_check::Direction;
use lacuna_ir::{Register, Type, Val};
use lacuna_jit::{Entry, Routine};
use lacuna_texel::abi::{HostPtr, Ptr, field};
use lacuna_texel::accessor::Admission;
use lacuna_texel::sampling::{ImageKey, ImageOp, ImageParams, RESULT_REGISTERS, write_routine};
use lacuna_texel::{KeyId, Sampler, SamplerInfo, Scrutiny, View};
use smallvec::SmallVec;

use super::{ImageFault, RoutineThread, thread};

const SLOTS: usize = 64;

/// The IDs of a view, a sampler and an operation.
type Ids = [KeyId; 3];
type Slot<T> = Option<(Ids, T)>;

fn slot_of([view, sampler, op]: Ids) -> usize {
    (view.0 ^ sampler.0 ^ op.0) as usize % SLOTS
}

/// The routines that one thread has used lately. It is direct-mapped, and takes no lock.
#[repr(C)]
pub(super) struct ImageRoutines {
    /// What shaders call.
    entry: Entry,
    /// The machine code of the routine in the same slot of `routines`, which keeps it alive.
    entries: [Cell<Slot<Entry>>; SLOTS],
    routines: RefCell<[Slot<Arc<Routine>>; SLOTS]>,
    /// Stands in where an instruction has no sampler.
    no_sampler: Arc<Sampler>,
}

impl ImageRoutines {
    pub fn new() -> Self {
        Self {
            entry,
            entries: [const { Cell::new(None) }; SLOTS],
            routines: RefCell::new([const { None }; SLOTS]),
            no_sampler: Sampler::new(&SamplerInfo::default()),
        }
    }
}

/// Writes the code that calls the routine once for each view and sampler among the lanes.
pub(crate) fn call_image_routine<'b>(
    view: Ptr<'b, View>,
    sampler: Ptr<'b, Sampler>,
    (op, id): (ImageOp, KeyId),
    operands: &[Val<'b>],
) -> SmallVec<[Val<'b>; 4]> {
    let (b, view, sampler) = (view.builder(), view.address(), sampler.address());
    let entry = field!(thread(b) => RoutineThread.images.entry).get();
    let params = [thread(b).address(), view, sampler, b.constant(Type::I64, id.0)];
    let call = || {
        let types = &[Type::I32; RESULT_REGISTERS][..op.result_count()];
        let mut results = b.call(entry, params, operands, types);
        results.resize(RESULT_REGISTERS, b.int(0));
        results
    };
    if view.is_common() && sampler.is_common() {
        return call();
    }
    b.block(|done| {
        b.forever(|| {
            b.branch(view.eq(view.first()) & sampler.eq(sampler.first()), || {
                let results = call();
                b.exit(done);
                results
            })
        })
    })
}

/// # Safety
///
/// A shader must have passed its own thread, and the view and sampler of a descriptor.
#[inline(always)]
unsafe fn objects<'c>(
    thread: u64,
    view: u64,
    sampler: u64,
) -> (&'c RoutineThread, Option<&'c View>, &'c Sampler) {
    // SAFETY: the thread runs the shader, and the application keeps the others alive.
    unsafe {
        let thread = &*pointer::<RoutineThread>(thread as usize);
        let sampler = pointer::<Sampler>(sampler as usize).as_ref();
        let view = pointer::<View>(view as usize).as_ref();
        (thread, view, sampler.unwrap_or(&thread.images.no_sampler))
    }
}

/// Runs the routine for an operation on a view and a sampler. Either way out is a jump, so this saves
/// no register.
unsafe extern "C" fn entry(
    thread: u64,
    view: u64,
    sampler: u64,
    op: u64,
    registers: *mut Register,
    mask: u32,
) {
    // SAFETY: only shaders call this.
    let (this, view_object, sampler_object) = unsafe { objects(thread, view, sampler) };
    let mut target: Entry = find_and_run;
    if let Some(view_object) = view_object.filter(|_| !this.accessor.is_watched()) {
        let ids = [view_object.id(), sampler_object.id(), KeyId(op)];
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
    unsafe { target(thread, view, HostPtr::of(sampler_object).address(), op, registers, mask) }
}

/// A null view gives zeros, and so does one that the checker denies.
#[inline(never)]
unsafe extern "C" fn find_and_run(
    thread: u64,
    view: u64,
    sampler: u64,
    op: u64,
    registers: *mut Register,
    mask: u32,
) {
    // SAFETY: `entry` passes on what it was given, with a sampler in place of none.
    let (this, view_object, sampler_object) = unsafe { objects(thread, view, sampler) };
    let direction =
        || this.linker.operation(KeyId(op)).map_or(Direction::Read, |op| op.action.direction());
    if let Some(view_object) = view_object
        && let Admission::With(scrutiny) = this.accessor.admit(view_object, mask, direction)
    {
        let ids = [KeyId(view_object.id().0 ^ scrutiny as u64), sampler_object.id(), KeyId(op)];
        // An image routine makes no image call, so the cache is never borrowed twice.
        let slot = &mut this.images.routines.borrow_mut()[slot_of(ids)];
        if slot.as_ref().is_none_or(|(cached, _)| *cached != ids) {
            *slot = find(this, view_object, sampler_object, ids, scrutiny).map(|it| (ids, it));
        }
        let code = slot.as_ref().and_then(|(_, routine)| routine.entry());
        this.images.entries[slot_of(ids)].set(code.map(|code| (ids, code)));
        if let Some((_, routine)) = slot {
            // SAFETY: as in `entry`.
            return unsafe { routine.call([thread, view, sampler, op], registers, mask) };
        }
    }
    let count = this.linker.operation(KeyId(op)).map_or(0, |op| op.result_count());
    // SAFETY: every image call has room for the results of its operation.
    unsafe { registers.write_bytes(0, count) };
}

#[cold]
fn find(
    thread: &RoutineThread,
    view: &View,
    sampler: &Sampler,
    ids: Ids,
    scrutiny: Scrutiny,
) -> Option<Arc<Routine>> {
    let linker = &thread.linker;
    let find = || {
        let op = linker.operation(ids[2]).ok_or(ImageFault::Internal)?;
        let key =
            ImageKey { view, sampler, op, scrutiny, probes: linker.probes, loads: linker.loads() };
        linker.shared(KeyId::of(&ids), |b| {
            write_routine(
                ImageParams { view: Ptr::new(b.param(1)), sampler: Ptr::new(b.param(2)) },
                key,
            );
            Ok(())
        })
    };
    let found = catch_unwind(AssertUnwindSafe(find)).unwrap_or(Err(ImageFault::Internal));
    found.map_err(|fault| thread.fault.set(Some(fault))).ok()
}
