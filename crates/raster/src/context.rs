//! What a thread needs to do work, and how work is spread over threads.

use std::sync::Arc;

use bytemuck::Pod;
use corosensei::stack::DefaultStack;
use lacuna_check::{Direction, Path, Timeline};
use lacuna_host::ensure_heap_room;
use lacuna_jit::{Register, Routine};
use lacuna_memory::{Access, Bytes, DeviceAddress, DeviceRange};
use lacuna_shader::stage::fragment::QuadList;
use lacuna_shader::{Library, Worker};
use parking_lot::Mutex;

use crate::check::Inspector;
use crate::draw::{GeometryBuffers, TileMemory};
use crate::{Engine, EngineError};

/// Memory for routines that is aligned to a cache line, and only grows.
#[derive(Default)]
pub(crate) struct Scratch(Vec<Register>);

impl Scratch {
    #[inline]
    pub fn reserve(&mut self, size: Bytes) -> Result<DeviceAddress, EngineError> {
        let lines = size.as_usize().div_ceil(size_of::<Register>());
        if self.0.len() < lines {
            self.grow(size, lines).ok_or(EngineError::OutOfMemory)?;
        }
        Ok(DeviceAddress::direct(self.0.as_mut_ptr()))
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

/// The caches and buffers of one thread.
pub(crate) struct Context {
    pub worker: Box<Worker>,
    pub private: Scratch,
    pub shared: Scratch,
    pub stacks: Vec<DefaultStack>,
    pub geometry: GeometryBuffers,
    pub quads: Box<QuadList>,
    pub tile: TileMemory,
}

impl Context {
    pub fn new(library: Arc<Library>) -> Self {
        Self {
            worker: Box::new(Worker::new(library)),
            private: Scratch::default(),
            shared: Scratch::default(),
            stacks: Vec::new(),
            geometry: GeometryBuffers::default(),
            quads: Box::default(),
            tile: TileMemory::default(),
        }
    }
}

/// Calls a routine with the worker and three more parameters.
///
/// # Safety
///
/// The parameters must be the structures that the routine's kind takes, and all that they point at
/// must be alive.
pub(crate) unsafe fn call(routine: &Arc<Routine>, worker: &Worker, params: [DeviceAddress; 3]) {
    let [a, b, c] = params.map(|address| address.0);
    // SAFETY: the caller's promise. These routines use no registers.
    let run = || unsafe { routine.call([worker.address(), a, b, c], std::ptr::null_mut(), 0) };
    worker.pulse().beat(run);
}

/// The execution of one command list. Holding one means that all which its commands name is alive.
pub(crate) struct Work<'e> {
    pub engine: &'e Engine,
    pub access: Access<'e>,
    /// The position of the device in its group.
    pub device_index: u32,
    pub inspector: Option<Inspector>,
}

impl<'e> Work<'e> {
    /// # Safety
    ///
    /// Every direct address that is passed to the result, or to code that takes it, must be alive.
    pub unsafe fn new(engine: &'e Engine, access: Access<'e>, queue: Option<&Timeline>) -> Self {
        let inspector = queue.map(|queue| Inspector::new(queue.watch(access.system().bank())));
        Self { engine, access, device_index: 0, inspector }
    }

    /// Announces a write that its command does not foretell, and says whether the checker allows it.
    #[inline]
    pub fn may_write(&self, path: Path, address: DeviceAddress, size: Bytes) -> bool {
        self.access.note_write(DeviceRange { address, size });
        let allows = |it: &Inspector| it.bytes(path, Direction::Write, address, size).is_ok();
        self.inspector.as_ref().is_none_or(allows)
    }

    pub fn read<T: Pod>(&self, address: DeviceAddress) -> T {
        let mut value = T::zeroed();
        self.read_bytes(address, bytemuck::bytes_of_mut(&mut value));
        value
    }

    pub fn read_bytes(&self, address: DeviceAddress, bytes: &mut [u8]) {
        // SAFETY: the promise made to `new`.
        unsafe { self.access.read(address, bytes) }
    }

    pub fn write(&self, address: DeviceAddress, bytes: &[u8]) {
        // SAFETY: the promise made to `new`.
        unsafe { self.access.write(address, bytes) }
    }

    #[inline]
    pub fn copy(&self, source: DeviceAddress, destination: DeviceAddress, size: Bytes) {
        // SAFETY: the promise made to `new`.
        unsafe { self.access.copy(source, destination, size) }
    }

    #[inline]
    pub fn fill(&self, address: DeviceAddress, size: Bytes, pattern: &[u8; 64]) {
        // SAFETY: the promise made to `new`.
        unsafe { self.access.fill(address, size, pattern) }
    }

    /// Whether the device has ever had a sparse resource.
    pub fn may_be_paged(&self) -> bool {
        self.access.page_table().exists()
    }

    /// Runs `task` on each item, on this thread and on as many helpers as there are items for.
    pub fn parallel<I: Iterator + Send>(
        &self,
        items: I,
        task: impl Fn(&mut Context, I::Item) -> Result<(), EngineError> + Sync,
    ) -> Result<(), EngineError> {
        let wanted = items.size_hint().1.unwrap_or(usize::MAX).saturating_sub(1);
        let (items, failure) = (Mutex::new(Some(items)), Mutex::new(Ok(())));
        let drain = || {
            self.engine.with_context(|context| {
                context.worker.set_page_table(self.access.page_table());
                context.worker.set_device_index(self.device_index);
                context.worker.set_watch(self.inspector.as_ref().map(|it| &it.watch));
                context.worker.set_logs_writes(self.access.logs_writes());
                let result = std::iter::from_fn(|| items.lock().as_mut()?.next())
                    .try_for_each(|item| task(context, item).and(self.engine.may_go_on(context)));
                context.worker.set_watch(None);
                context.worker.take_writes().for_each(|range| self.access.note_write(range));
                if let Some(error) =
                    context.worker.take_fault().map(EngineError::from).or(result.err())
                {
                    *failure.lock() = Err(error);
                    // The work is lost, so no other thread need go on with it.
                    items.lock().take();
                }
            });
        };
        match (wanted > 0).then(|| self.engine.helpers()).flatten() {
            Some(helpers) => helpers.share(wanted, &drain),
            None => drain(),
        }
        failure.into_inner()
    }
}
