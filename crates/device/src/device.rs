//! Logical devices.

use std::ffi::CStr;
use std::sync::{Arc, OnceLock};

use ash::vk::PeerMemoryFeatureFlags as Peer;
use lacuna_check::{Checker, ObjectLease};
use lacuna_engine::{Engine, Tenancy};
use lacuna_memory::{Bank, Bytes, HeapIndex, MemoryError, MemorySystem, MemoryUse, Profile};

use crate::allocation_count::AllocationCount;
use crate::check::Reporter;
use crate::instance::find_extensions;
use crate::trace::Tracer;
use crate::{
    DebugNames, Error, Extension, Features, Listener, MemoryEvent, Monitor, ObjectId,
    PhysicalDevice, Result, room,
};

/// What the objects of a `VkDevice` share. Its queues are separate values, so that no queue's
/// thread can end up owning itself.
pub struct Device {
    physical: Arc<PhysicalDevice>,
    /// The physical devices, by device index.
    members: Vec<Arc<PhysicalDevice>>,
    tenancy: Tenancy,
    memory_use: MemoryUse,
    features: Features,
    extensions: Vec<Extension>,
    memory_listeners: Vec<Listener<MemoryEvent>>,
    monitor: Arc<Monitor>,
    names: Arc<DebugNames>,
    tracer: Option<Arc<Tracer>>,
    checker: Option<Arc<Checker>>,
    pub(crate) allocations: AllocationCount,
    pub(crate) cause_of_loss: OnceLock<String>,
}

impl Device {
    /// Fails if the physical device lacks one of the features or extensions.
    pub fn new<'a>(
        physical: &Arc<PhysicalDevice>,
        features: Features,
        extensions: impl Iterator<Item = &'a CStr>,
        memory_listeners: Vec<Listener<MemoryEvent>>,
    ) -> Result<Self> {
        let extensions = find_extensions(extensions, Extension::DEVICE)?;
        let mut pairs = features.list().into_iter().zip(physical.features().list());
        if let Some(((name, _), _)) = pairs.find(|&((_, wanted), (_, offered))| wanted && !offered)
        {
            return Err(Error::FeatureNotPresent(name));
        }
        physical.instance().settings.tell_run(lacuna_settings::Mark::Device);
        let physical = Arc::clone(physical);
        let device = Self {
            checker: None,
            allocations: AllocationCount::default(),
            cause_of_loss: OnceLock::new(),
            tracer: Tracer::start(&physical),
            members: vec![Arc::clone(&physical)],
            tenancy: Tenancy::of(physical.engine()),
            memory_use: physical.memory().admit_device(),
            physical,
            features,
            extensions,
            memory_listeners,
            monitor: Arc::default(),
            names: Arc::default(),
        };
        Ok(Self { checker: Reporter::start(&device), ..device })
    }

    /// Makes the device span `members`, which are of one group, if there are any.
    pub fn spanning(mut self, members: Vec<Arc<PhysicalDevice>>) -> Self {
        if !members.is_empty() {
            self.members = members;
        }
        self
    }

    /// Its physical devices, by device index.
    pub fn members(&self) -> &[Arc<PhysicalDevice>] {
        &self.members
    }

    /// Every device of a group reaches every instance of memory in the same way.
    pub fn peer_memory_features(&self) -> Peer {
        Peer::COPY_SRC | Peer::COPY_DST | Peer::GENERIC_SRC | Peer::GENERIC_DST
    }

    /// The bank of the page table that a device index means.
    pub(crate) fn bank(&self, device_index: u32) -> Result<Bank> {
        let member = self.members.get(device_index as usize);
        Ok(member.ok_or(Error::Invalid("a device index is not in the group"))?.memory().bank())
    }

    /// The physical device that it was made from.
    pub fn physical(&self) -> &Arc<PhysicalDevice> {
        &self.physical
    }

    /// The enabled features.
    pub fn features(&self) -> &Features {
        &self.features
    }

    /// The enabled extensions.
    pub fn extensions(&self) -> &[Extension] {
        &self.extensions
    }

    /// Where its threads wait.
    pub fn monitor(&self) -> &Arc<Monitor> {
        &self.monitor
    }

    /// The debug names of its objects.
    pub fn names(&self) -> &Arc<DebugNames> {
        &self.names
    }

    /// Gives `object` a debug name, or takes it away if `name` is empty.
    pub fn name_object(&self, object: ObjectId, name: &CStr) -> Result {
        room::ask_for::<u8>(name.count_bytes())?;
        let name = &name.to_string_lossy();
        self.names.set(object, name);
        self.tracer().inspect(|tracer| tracer.name(object, name));
        Ok(())
    }

    /// Marks the destruction of its handle. Objects that were leaked may keep this value alive.
    pub fn close(&self) {
        self.tenancy.close();
        self.memory_use.close();
        self.checker().inspect(|checker| Reporter::finish(checker));
        self.tracer().inspect(|tracer| tracer.close());
    }

    /// What tells a checker that the application has yet to destroy `object`, for as long as it is held.
    pub fn lease(&self, object: ObjectId) -> Option<ObjectLease> {
        ObjectLease::new(self.checker()?, object)
    }

    /// The checker, if `LACUNA_CHECK` is on.
    pub(crate) fn checker(&self) -> Option<&Arc<Checker>> {
        self.checker.as_ref()
    }

    /// Runs `take`, and once more if it lacked addresses that a checker can give up.
    pub(crate) fn with_room<T>(
        &self,
        take: impl Fn() -> Result<T, MemoryError>,
    ) -> Result<T, MemoryError> {
        match (take(), self.checker()) {
            (Err(MemoryError::Host(_) | MemoryError::AddressSpaceFull(_)), Some(checker)) => {
                checker.make_room();
                take()
            }
            (outcome, _) => outcome,
        }
    }

    /// Passes on a new view or sampler. A checker keeps it past its destruction, so that a stale
    /// descriptor does no harm.
    pub(crate) fn keep<T: Send + Sync + 'static>(&self, object: Arc<T>) -> Arc<T> {
        self.checker().inspect(|checker| checker.keep(Arc::clone(&object) as _));
        object
    }

    /// Puts the device in the lost state.
    pub fn lose(&self) {
        self.monitor.lose();
        self.tenancy.give_up();
    }

    /// The description of its memory and queues.
    pub fn profile(&self) -> &Profile {
        self.physical.profile()
    }

    pub(crate) fn memory(&self) -> &Arc<MemorySystem> {
        self.physical.memory()
    }

    /// Lowers the budget of `heap` to `size`, and says whether it was higher.
    pub(crate) fn limit_budget(&self, heap: HeapIndex, size: Bytes) -> bool {
        let lower = |member: &Arc<PhysicalDevice>| member.memory().limit_budget(heap, size);
        self.members.iter().map(lower).fold(false, |any, lowered| any | lowered)
    }

    pub(crate) fn tracer(&self) -> Option<&Arc<Tracer>> {
        self.tracer.as_ref()
    }

    pub(crate) fn engine(&self) -> &Arc<Engine> {
        self.tenancy.engine()
    }

    pub(crate) fn has_memory_listeners(&self) -> bool {
        !self.memory_listeners.is_empty()
    }

    pub(crate) fn report_memory(&self, event: &MemoryEvent) {
        self.memory_listeners.iter().for_each(|listener| listener(event));
    }
}
