//! Carrying out `LACUNA_FAULTS`. A fault is raised before its call has had any effect.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ash::vk;
use lacuna_faults::{Call, Counts, Failure, Plan, SharedCounts};
use lacuna_host::ProcessLock;
use lacuna_memory::HeapIndex;
use lacuna_memory::profile::Size;
use lacuna_trace::IncidentKind;

use crate::{Device, Error, Result, tell_user};

/// The injector of the newest instance. Calls are numbered through all instances of a process.
static CURRENT: ProcessLock<Option<Arc<Injector>>> = ProcessLock::new(None);
/// Whether making an object has to look at [`CURRENT`].
static COUNTS_OBJECTS: AtomicBool = AtomicBool::new(false);

/// A plan, and how far the program has come in it.
#[derive(Debug)]
pub(crate) struct Injector {
    plan: Plan,
    shared: Option<SharedCounts>,
    counts: Counts,
}

impl Injector {
    /// The injector for a new instance. It goes on counting if the one before had the same settings.
    pub fn install(plan: Option<Plan>, shared: Option<SharedCounts>) -> Option<Arc<Self>> {
        let mut current = CURRENT.lock();
        *current = plan.map(|plan| match current.take() {
            Some(same) if same.plan == plan && same.shared == shared => same,
            _ => Arc::new(Self { plan, counts: Counts::new(shared.clone()), shared }),
        });
        let counts_objects = current.as_ref().is_some_and(|it| it.plan.counts(Call::Create));
        COUNTS_OBJECTS.store(counts_objects, Ordering::Relaxed);
        current.clone()
    }

    #[cold]
    fn count(&self, call: Call, device: &Device) -> Result {
        if !self.plan.counts(call) {
            return Ok(());
        }
        let number = self.counts.next(call);
        let announce = |what: String| {
            let message = format!("{call} {number} {what}");
            tell_user(format_args!("fault: {message}"));
            device.tracer().inspect(|tracer| tracer.incident(IncidentKind::Fault, &message));
        };
        for budget in self.plan.budgets(call, number) {
            for (heap, described) in (0..).map(HeapIndex).zip(&device.profile().heaps) {
                let size = budget.size.of(described.size);
                if budget.heap.is_none_or(|only| only == heap) && device.limit_budget(heap, size) {
                    announce(format!("finds heap {}'s budget cut to {}", heap.0, Size(size)));
                }
            }
        }
        device.tracer().inspect(|tracer| tracer.budgets(device.physical()));
        let Some(failure) = self.plan.failure(call, number) else { return Ok(()) };
        announce(format!("fails with VK_{:?}", code_of(failure)));
        if failure == Failure::DeviceLost {
            device.lose_because(format!("LACUNA_FAULTS lost the device at {call} {number}"));
            // Returns once the queues have stopped.
            device.monitor().check()?;
        }
        Err(Error::Injected(failure))
    }
}

impl Device {
    /// Counts a call of the application's, and fails if `LACUNA_FAULTS` says that it must.
    #[inline]
    pub(crate) fn count_call(&self, call: Call) -> Result {
        let injector = &self.physical().instance().settings.faults;
        injector.as_ref().map_or(Ok(()), |injector| injector.count(call, self))
    }
}

/// The same for the making of an object, which has no device at hand.
#[inline]
pub(crate) fn count_creation(object: vk::ObjectType) -> Result {
    if COUNTS_OBJECTS.load(Ordering::Relaxed) { count_object(object) } else { Ok(()) }
}

#[cold]
fn count_object(object: vk::ObjectType) -> Result {
    use vk::ObjectType as Type;
    // The loader makes an instance's objects when it likes, a queue is a part of its device, and
    // memory has faults of its own.
    let is_exempt = matches!(
        object,
        Type::INSTANCE
            | Type::PHYSICAL_DEVICE
            | Type::SURFACE_KHR
            | Type::DEBUG_UTILS_MESSENGER_EXT
            | Type::QUEUE
            | Type::DEVICE_MEMORY
    );
    let Some(injector) = CURRENT.lock().clone().filter(|_| !is_exempt) else { return Ok(()) };
    let (call, number) = (Call::Create, injector.counts.next(Call::Create));
    let Some(failure) = injector.plan.failure(call, number) else { return Ok(()) };
    tell_user(format_args!(
        "fault: {call} {number} ({object:?}) fails with VK_{:?}",
        code_of(failure)
    ));
    Err(Error::Injected(failure))
}

/// What the application is told.
pub(crate) fn code_of(failure: Failure) -> vk::Result {
    match failure {
        Failure::DeviceOom | Failure::SparseBind => vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
        Failure::HostOom | Failure::ObjectOom => vk::Result::ERROR_OUT_OF_HOST_MEMORY,
        Failure::Map => vk::Result::ERROR_MEMORY_MAP_FAILED,
        Failure::DeviceLost => vk::Result::ERROR_DEVICE_LOST,
    }
}
