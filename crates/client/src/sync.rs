//! Fences, semaphores and events.

use ash::vk;

use crate::{Device, During, Owned, Result};

/// A fence.
pub struct Fence(Owned<vk::Fence>);

/// A binary or timeline semaphore.
pub struct Semaphore(Owned<vk::Semaphore>);

/// An event.
pub struct Event(Owned<vk::Event>);

impl Device {
    /// An unsignalled fence.
    pub fn fence(&self) -> Result<Fence> {
        self.create_fence(&Default::default()).map(Fence)
    }

    /// A binary semaphore.
    pub fn semaphore(&self) -> Result<Semaphore> {
        self.create_semaphore(&Default::default()).map(Semaphore)
    }

    /// A timeline semaphore at zero.
    pub fn timeline(&self) -> Result<Semaphore> {
        let mut kind =
            vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
        self.create_semaphore(&vk::SemaphoreCreateInfo::default().push_next(&mut kind))
            .map(Semaphore)
    }

    /// An event that is not set.
    pub fn event(&self) -> Result<Event> {
        self.create_event(&Default::default()).map(Event)
    }
}

impl Fence {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Fence {
        *self.0
    }

    /// Whether the fence is signalled now.
    pub fn is_signalled(&self) -> Result<bool> {
        // SAFETY: the fence is a live child of the device.
        unsafe { self.0.device().raw().get_fence_status(*self.0) }.during("vkGetFenceStatus")
    }

    /// Waits until the fence is signalled, then resets it.
    pub fn wait_and_reset(&self) -> Result<()> {
        let device = self.0.device().raw();
        // SAFETY: the fence is a live child of the device.
        unsafe { device.wait_for_fences(&[*self.0], true, u64::MAX) }.during("vkWaitForFences")?;
        // SAFETY: as above, and no queue uses the fence now that it is signalled.
        unsafe { device.reset_fences(&[*self.0]) }.during("vkResetFences")
    }
}

impl Semaphore {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Semaphore {
        *self.0
    }

    /// A timeline's current value.
    pub fn value(&self) -> Result<u64> {
        // SAFETY: the semaphore is a live child of the device.
        unsafe { self.0.device().raw().get_semaphore_counter_value(*self.0) }
            .during("vkGetSemaphoreCounterValue")
    }

    /// Advances a timeline from the host.
    pub fn signal(&self, value: u64) -> Result<()> {
        let info = vk::SemaphoreSignalInfo::default().semaphore(*self.0).value(value);
        // SAFETY: the semaphore is a live child of the device.
        unsafe { self.0.device().raw().signal_semaphore(&info) }.during("vkSignalSemaphore")
    }

    /// Waits until a timeline reaches `value`.
    pub fn wait(&self, value: u64) -> Result<()> {
        let (semaphores, values) = ([*self.0], [value]);
        let info = vk::SemaphoreWaitInfo::default().semaphores(&semaphores).values(&values);
        // SAFETY: the semaphore is a live child of the device.
        unsafe { self.0.device().raw().wait_semaphores(&info, u64::MAX) }.during("vkWaitSemaphores")
    }
}

impl Event {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Event {
        *self.0
    }

    /// Whether the event is set now.
    pub fn is_set(&self) -> Result<bool> {
        // SAFETY: the event is a live child of the device.
        unsafe { self.0.device().raw().get_event_status(*self.0) }.during("vkGetEventStatus")
    }

    /// Sets the event from the host.
    pub fn set(&self) -> Result<()> {
        // SAFETY: the event is a live child of the device.
        unsafe { self.0.device().raw().set_event(*self.0) }.during("vkSetEvent")
    }
}
