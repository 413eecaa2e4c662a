//! What a thread needs to do work.

use std::sync::Arc;

use corosensei::stack::DefaultStack;
use lacuna_host::{ensure_heap_room, ensure_reserve};
use lacuna_ir::Register;
use lacuna_jit::Routine;
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_shader::{Library, Worker};

use crate::error::TaskError;
use crate::reach::Reach;

/// Memory for routines that is aligned to a cache line, and only grows.
#[derive(Default)]
pub struct Scratch(Vec<Register>);

impl Scratch {
    /// The address of at least `size` bytes, which are valid until the next call.
    #[inline]
    pub fn reserve(&mut self, size: Bytes) -> Result<DeviceAddress, TaskError> {
        let lines = size.as_usize().div_ceil(size_of::<Register>());
        if self.0.len() < lines {
            self.grow(size, lines).ok_or(TaskError::OutOfMemory)?;
        }
        Ok(DeviceAddress::direct(self.0.as_mut_ptr()))
    }

    /// The first `size` bytes, in whole cache lines.
    pub fn lines(&mut self, size: Bytes) -> Result<&mut [Register], TaskError> {
        self.reserve(size)?;
        Ok(&mut self.0[..size.as_usize().div_ceil(size_of::<Register>())])
    }

    /// A shader's private arrays can take gigabytes.
    #[cold]
    fn grow(&mut self, size: Bytes, lines: usize) -> Option<()> {
        self.0 = Vec::new();
        // Work that has begun may use up the headroom, as long as it does so in small steps.
        if size > Bytes::mib(4) {
            ensure_heap_room(size).ok()?;
        }
        self.0.try_reserve_exact(lines).ok()?;
        self.0.resize(lines, Register::default());
        Some(())
    }
}

/// The caches and buffers of one thread, which outlast the work that they are lent for.
pub struct Context<B> {
    /// What routines run with.
    pub worker: Box<Worker>,
    /// The private memory of shaders.
    pub private: Scratch,
    /// The memory of a workgroup.
    pub shared: Scratch,
    /// The stacks of fibers.
    pub stacks: Vec<DefaultStack>,
    /// What the user of the pool keeps for each thread.
    pub buffers: B,
}

impl<B: Default> Context<B> {
    pub(crate) fn new(library: Arc<Library>) -> Self {
        Self {
            worker: Box::new(Worker::new(library)),
            private: Scratch::default(),
            shared: Scratch::default(),
            stacks: Vec::new(),
            buffers: B::default(),
        }
    }

    /// Fails if a shader has been stopped since the last call, or if the host is about to run out of
    /// memory.
    pub(crate) fn may_go_on(&self) -> Result<(), TaskError> {
        if self.worker.pulse().take_stop() {
            return Err(TaskError::Stopped);
        }
        ensure_reserve().map_err(|_| TaskError::OutOfMemory)
    }

    /// Does some work as a thread of the device of `reach`.
    pub(crate) fn within<R>(
        &mut self,
        reach: &Reach<'_>,
        work: impl FnOnce(&mut Self) -> Result<R, TaskError>,
    ) -> Result<R, TaskError> {
        self.worker.set_page_table(reach.access.page_table());
        self.worker.set_device_index(reach.device_index);
        self.worker.set_watch(reach.inspector.as_ref().map(|it| &it.watch));
        self.worker.set_logs_writes(reach.access.logs_writes());
        let (outcome, may_go_on) = (work(self), self.may_go_on());
        self.worker.set_watch(None);
        self.worker.take_writes().for_each(|range| reach.access.note_write(range));
        match self.worker.take_fault() {
            Some(fault) => Err(fault.into()),
            None => outcome.and_then(|result| may_go_on.map(|()| result)),
        }
    }
}

/// Calls a routine with the worker and three more parameters.
///
/// # Safety
///
/// The parameters must be the structures that the routine's kind takes, and all that they point at
/// must be alive.
#[inline]
pub unsafe fn call(routine: &Arc<Routine>, worker: &Worker, params: [DeviceAddress; 3]) {
    let [a, b, c] = params.map(|address| address.0);
    // SAFETY: the caller's promise. These routines use no registers.
    let run = || unsafe { routine.call([worker.address(), a, b, c], std::ptr::null_mut(), 0) };
    worker.pulse().beat(run);
}
