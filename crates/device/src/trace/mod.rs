//! Recording a device's memory for `LACUNA_TRACE`. Without that setting none of these values exist.

mod describe;
mod object;

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use lacuna_memory::{Bytes, HeapIndex};
use lacuna_trace::{self as trace, DeviceId, Event, IncidentKind, Micros, Record, Writer};
use parking_lot::Mutex;

pub(crate) use self::object::{Traced, TracedBinds};
use crate::{Batch, BatchWork, MemoryInfo, ObjectId, PhysicalDevice, tell_user};

/// The most bytes that are kept of a name or a message.
const MAX_TEXT: usize = 4096;
/// Small enough for tools that read JSON's numbers as doubles.
const DEVICE_ID_BITS: u32 = 52;

/// One device's part in a trace.
pub(crate) struct Tracer {
    writer: Arc<Writer>,
    device: DeviceId,
    start: Instant,
    /// Set once the device is destroyed, or the file has refused a record.
    ended: AtomicBool,
    next_id: AtomicU64,
    /// The live objects by their handles, for giving them names.
    handles: Mutex<HashMap<u64, trace::ObjectId>>,
    /// Each heap's budget, as the trace has it.
    budgets: Mutex<Vec<Bytes>>,
}

impl Tracer {
    /// Begins the records of a new device, if its instance has a trace.
    pub fn start(physical: &PhysicalDevice) -> Option<Arc<Self>> {
        let writer = Arc::clone(physical.instance().settings.trace.as_ref()?);
        let info = describe::device(physical.profile());
        // A forked process has the same random keys, but another id.
        let random = RandomState::new().hash_one((info.process, info.created.0));
        let tracer = Self {
            writer,
            device: DeviceId(random >> (u64::BITS - DEVICE_ID_BITS)),
            start: Instant::now(),
            ended: AtomicBool::new(false),
            next_id: AtomicU64::new(1),
            handles: Mutex::default(),
            budgets: Mutex::new(physical.profile().heaps.iter().map(|heap| heap.size).collect()),
        };
        tracer.record(Event::Open(Box::new(info)));
        tracer.budgets(physical);
        Some(Arc::new(tracer))
    }

    fn record(&self, event: Event) {
        if self.ended.load(Ordering::Relaxed) {
            return;
        }
        let time = Micros(self.start.elapsed().as_micros() as u64);
        if let Err(error) = self.writer.append(&Record { device: self.device, time, event })
            && !self.ended.swap(true, Ordering::Relaxed)
        {
            tell_user(format_args!("LACUNA_TRACE: the trace ends here: {error}"));
        }
    }

    /// Ends the records. Objects that are left count as leaked.
    pub fn close(&self) {
        self.record(Event::Close {});
        self.ended.store(true, Ordering::Relaxed);
    }

    /// Records the debug name of an allocation, a buffer or an image, and ignores any other.
    pub fn name(&self, object: ObjectId, name: &str) {
        let id = self.handles.lock().get(&object.handle).copied();
        id.inspect(|&id| self.record(Event::Name { id, name: shortened(name) }));
    }

    /// Records a submission to the queue at `position`.
    pub fn submit(&self, (family, index): (u32, u32), batches: &[Batch]) {
        let work = match batches.first().map(|batch| &batch.work) {
            Some(BatchWork::Binds(_)) => trace::Work::Binds,
            Some(BatchWork::Present(_)) => trace::Work::Present,
            _ => trace::Work::Commands,
        };
        self.record(Event::Submit { family, index, work });
    }

    /// Records the budgets that have changed.
    pub fn budgets(&self, physical: &PhysicalDevice) {
        let mut known = self.budgets.lock();
        for ((heap, known), usage) in (0..).zip(known.iter_mut()).zip(physical.heap_usage()) {
            if std::mem::replace(known, usage.budget) != usage.budget {
                self.record(Event::Budget { heap, size: usage.budget.0 });
            }
        }
    }

    /// Records an allocation that the device could not make.
    pub fn refusal(&self, info: &MemoryInfo<'_>, heap: HeapIndex, cause: impl Display) {
        let (size, index, heap) = (info.size, info.memory_type.0, heap.0);
        let message = format_args!("{size} of type {index} in heap {heap}: {cause}");
        self.incident(IncidentKind::AllocationFailed, message);
    }

    /// Records something that went wrong.
    pub fn incident(&self, kind: IncidentKind, message: impl Display) {
        self.record(Event::Incident { kind, message: shortened(&message.to_string()) });
    }
}

impl Drop for Tracer {
    /// For a device whose creation failed half way.
    fn drop(&mut self) {
        self.close();
    }
}

fn shortened(text: &str) -> String {
    text[..text.floor_char_boundary(MAX_TEXT)].to_owned()
}
