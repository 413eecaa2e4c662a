//! Telling the application about memory: `VK_EXT_device_memory_report` and
//! `VK_EXT_device_address_binding_report`. Each pair of events is one value, which sends the first
//! when it is made and the second when it is dropped.

use std::sync::Arc;

use ash::vk;
use lacuna_memory::{Bytes, DeviceRange, HeapIndex};

use crate::{Device, Instance, ObjectId};

/// Something that happened to device memory.
#[derive(Clone, Copy, Debug)]
pub struct MemoryEvent {
    /// What happened.
    pub kind: vk::DeviceMemoryReportEventTypeEXT,
    /// Names the memory itself, which several objects may share.
    pub memory_id: u64,
    /// The size of the allocation.
    pub size: Bytes,
    /// The object that holds it.
    pub object: ObjectId,
    /// The heap that pays for it.
    pub heap: HeapIndex,
}

/// A range of device addresses that became an object's, or stopped being so.
#[derive(Clone, Copy, Debug)]
pub struct AddressEvent {
    /// Which of the two.
    pub kind: vk::DeviceAddressBindingTypeEXT,
    /// The addresses.
    pub range: DeviceRange,
    /// The object.
    pub object: ObjectId,
}

/// A callback of the application's.
pub type Listener<Event> = Box<dyn Fn(&Event) + Send + Sync>;

/// The life of an allocation or an import.
pub(crate) struct MemoryReport {
    device: Arc<Device>,
    event: MemoryEvent,
}

impl MemoryReport {
    pub fn begin(device: &Arc<Device>, event: MemoryEvent) -> Self {
        device.report_memory(&event);
        Self { device: Arc::clone(device), event }
    }
}

impl Drop for MemoryReport {
    fn drop(&mut self) {
        use vk::DeviceMemoryReportEventTypeEXT as Kind;
        let kind = if self.event.kind == Kind::IMPORT { Kind::UNIMPORT } else { Kind::FREE };
        self.device.report_memory(&MemoryEvent { kind, ..self.event });
    }
}

/// The time for which an object has its addresses.
pub(crate) struct AddressReport {
    instance: Arc<Instance>,
    event: AddressEvent,
}

impl AddressReport {
    /// Nothing, unless the device has `reportAddressBinding` enabled.
    pub fn begin(device: &Device, object: ObjectId, range: DeviceRange) -> Option<Self> {
        device.features().report_address_binding.then(|| {
            let instance = Arc::clone(device.physical().instance());
            let event = AddressEvent { kind: vk::DeviceAddressBindingTypeEXT::BIND, range, object };
            instance.report_addresses(&event);
            Self { instance, event }
        })
    }
}

impl Drop for AddressReport {
    fn drop(&mut self) {
        let kind = vk::DeviceAddressBindingTypeEXT::UNBIND;
        self.instance.report_addresses(&AddressEvent { kind, ..self.event });
    }
}
