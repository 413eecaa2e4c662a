//! The records of allocations, resources and their binds.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use lacuna_memory::{Bytes, PAGE_SIZE, PageRun};
use lacuna_trace::{self as trace, Allocation, Event, Resource, ResourceKind, SparseBind};

use super::{Tracer, describe};
use crate::{BindTarget, Device, DeviceMemory, ImagePlan, MemoryInfo, ObjectId};

/// Keeps a line of the trace short.
const BINDS_PER_RECORD: usize = 4096;

/// The life of an allocation or a resource. It is recorded as destroyed when this is dropped.
pub(crate) struct Traced {
    tracer: Arc<Tracer>,
    id: trace::ObjectId,
    handle: Option<u64>,
}

impl Traced {
    fn begin(
        device: &Device,
        owner: Option<ObjectId>,
        event: impl FnOnce(trace::ObjectId, Option<u64>) -> Event,
    ) -> Option<Self> {
        let tracer = Arc::clone(device.tracer()?);
        let id = trace::ObjectId(tracer.next_id.fetch_add(1, Ordering::Relaxed));
        let handle = owner.map(|owner| owner.handle);
        tracer.handles.lock().extend(handle.map(|handle| (handle, id)));
        tracer.record(event(id, handle));
        Some(Self { tracer, id, handle })
    }

    pub fn memory(device: &Device, owner: Option<ObjectId>, info: &MemoryInfo<'_>) -> Option<Self> {
        let (memory_type, size) = (info.memory_type.0, info.size.0);
        Self::begin(device, owner, |id, handle| {
            Event::Allocate(Allocation { id, handle, memory_type, size })
        })
    }

    pub fn buffer(device: &Device, owner: ObjectId, size: Bytes, sparse: bool) -> Option<Self> {
        Self::begin(device, Some(owner), |id, handle| {
            resource(id, handle, size, sparse, ResourceKind::Buffer)
        })
    }

    pub fn image(
        device: &Device,
        owner: Option<ObjectId>,
        plan: &ImagePlan,
        sparse: bool,
    ) -> Option<Self> {
        Self::begin(device, owner, |id, handle| {
            resource(id, handle, plan.layout().size, sparse, describe::image(plan))
        })
    }

    /// Records that this resource, or a plane of it, has taken `size` bytes of `memory`.
    pub fn bind(&self, memory: &DeviceMemory, Bytes(offset): Bytes, Bytes(size): Bytes) {
        if let Some(memory) = memory.traced.as_ref().map(|memory| memory.id) {
            self.tracer.record(Event::Bind { resource: self.id, memory, offset, size });
        }
    }

    /// No sparse binds of this resource yet.
    pub fn binds(&self) -> Box<TracedBinds> {
        let tracer = Arc::clone(&self.tracer);
        Box::new(TracedBinds { tracer, resource: self.id, binds: Vec::new() })
    }
}

fn resource(
    id: trace::ObjectId,
    handle: Option<u64>,
    size: Bytes,
    sparse: bool,
    kind: ResourceKind,
) -> Event {
    let Bytes(size) = if sparse { size.max(Bytes(1)).align_up(PAGE_SIZE) } else { size };
    Event::Create(Box::new(Resource { id, handle, size, sparse, kind }))
}

impl Drop for Traced {
    fn drop(&mut self) {
        self.handle.inspect(|handle| _ = self.tracer.handles.lock().remove(handle));
        self.tracer.record(Event::Destroy { id: self.id });
    }
}

/// Sparse binds of one resource, on their way to a queue.
pub(crate) struct TracedBinds {
    tracer: Arc<Tracer>,
    resource: trace::ObjectId,
    binds: Vec<SparseBind>,
}

impl TracedBinds {
    #[cold]
    pub fn push(&mut self, run: PageRun, target: BindTarget<'_>) {
        let target =
            target.and_then(|(memory, offset)| Some((memory.traced.as_ref()?.id, offset.0)));
        let (offset, size) = (run.first.bytes().0, run.count.bytes().0);
        self.binds.push(SparseBind { offset, size, target });
    }

    /// Records that the queue has carried them out.
    pub fn applied(&self) {
        for binds in self.binds.chunks(BINDS_PER_RECORD) {
            let (resource, binds) = (self.resource, binds.to_vec());
            self.tracer.record(Event::BindSparse { resource, binds });
        }
    }
}
