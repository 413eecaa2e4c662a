//! What a thread needs to do work.

use std::sync::Arc;

use corosensei::stack::DefaultStack;
use lacuna_host::{ensure_heap_room, ensure_reserve};
use lacuna_ir::Register;
use lacuna_memory::Bytes;
use lacuna_stage::{HostMut, Linker, RoutineThread};

use crate::error::TaskError;
use crate::reach::Reach;

/// Memory for routines that is aligned to a cache line, and only grows.
#[derive(Default)]
pub struct Scratch(Vec<Register>);

impl Scratch {
    /// The address of at least `size` bytes, which are valid until the next call.
    #[inline]
    pub fn reserve(&mut self, size: Bytes) -> Result<HostMut<Register>, TaskError> {
        let lines = size.as_usize().div_ceil(size_of::<Register>());
        if self.0.len() < lines {
            self.grow(size, lines).ok_or(TaskError::OutOfMemory)?;
        }
        Ok(HostMut::first(&mut self.0))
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
    pub thread: Box<RoutineThread>,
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
    pub(crate) fn new(linker: Arc<Linker>) -> Self {
        Self {
            thread: Box::new(RoutineThread::new(linker)),
            private: Scratch::default(),
            shared: Scratch::default(),
            stacks: Vec::new(),
            buffers: B::default(),
        }
    }

    /// Fails if a shader has been stopped since the last call, or if the host is about to run out of
    /// memory.
    pub(crate) fn may_go_on(&self) -> Result<(), TaskError> {
        if self.thread.pulse().take_stop() {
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
        self.thread.set_page_table(reach.access.page_table());
        self.thread.set_device_index(reach.device_index);
        self.thread.set_watch(reach.inspector.as_ref().map(|it| &it.watch));
        self.thread.set_logs_writes(reach.access.logs_writes());
        let (outcome, may_go_on) = (work(self), self.may_go_on());
        self.thread.set_watch(None);
        self.thread.take_writes().for_each(|range| reach.access.note_write(range));
        match self.thread.take_fault() {
            Some(fault) => Err(fault.into()),
            None => outcome.and_then(|result| may_go_on.map(|()| result)),
        }
    }
}

/// Fails unless the heap can grow by `size`. A task that may take several MiB asks this first.
pub fn ask_for_room(size: Bytes) -> Result<(), TaskError> {
    ensure_heap_room(size).map_err(|_| TaskError::OutOfMemory)
}
