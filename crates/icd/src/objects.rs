//! What each type of handle stands for. An object is behind an `Arc` if something else may hold it
//! after its handle is destroyed.

use std::ops::Deref;
use std::sync::Arc;

use ash::vk;
use lacuna_device as device;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::abi::{Allocator, Handle, Kind, Out, Owned};
use crate::failure::Result;

macro_rules! kinds {
    ($($handle:ident => $object:ty,)*) => {
        $(impl Kind for vk::$handle {
            const NAME: &str = concat!("Vk", stringify!($handle));
            type Object = $object;
        })*
    };
}

kinds! {
    Buffer => device::Buffer,
    BufferView => device::BufferView,
    CommandBuffer => device::CommandBuffer,
    CommandPool => Children<vk::CommandBuffer>,
    DebugUtilsMessengerEXT => MessengerObject,
    DescriptorPool => DescriptorPoolObject,
    DescriptorSet => device::DescriptorSet,
    DescriptorSetLayout => Arc<device::DescriptorSetLayout>,
    DescriptorUpdateTemplate => device::UpdateTemplate,
    Device => DeviceObject,
    DeviceMemory => device::DeviceMemory,
    Event => Arc<device::Event>,
    Fence => Arc<device::Fence>,
    Framebuffer => device::Framebuffer,
    Image => Arc<device::Image>,
    ImageView => Arc<device::ImageView>,
    Instance => InstanceObject,
    PhysicalDevice => Arc<device::PhysicalDevice>,
    Pipeline => device::Pipeline,
    PipelineCache => device::PipelineCache,
    PipelineLayout => device::PipelineLayout,
    PrivateDataSlot => device::PrivateDataSlot,
    QueryPool => Arc<device::QueryPool>,
    Queue => device::Queue,
    RenderPass => Arc<device::RenderPass>,
    Sampler => Arc<device::Sampler>,
    SamplerYcbcrConversion => device::YcbcrConversion,
    Semaphore => Arc<device::Semaphore>,
    ShaderEXT => Arc<device::ShaderObject>,
    ShaderModule => device::SpirvModule,
    SurfaceKHR => lacuna_wsi::Surface,
    SwapchainKHR => SwapchainObject,
}

pub struct InstanceObject {
    pub physical_devices: Vec<Owned<vk::PhysicalDevice>>,
    pub instance: Arc<device::Instance>,
}

pub struct DeviceObject {
    pub queues: Vec<Owned<vk::Queue>>,
    pub device: Arc<device::Device>,
}

impl Drop for DeviceObject {
    fn drop(&mut self) {
        self.queues.clear();
        self.device.close();
    }
}

impl Deref for DeviceObject {
    type Target = Arc<device::Device>;
    fn deref(&self) -> &Self::Target {
        &self.device
    }
}

pub struct MessengerObject(pub Arc<device::Messenger>);

impl Drop for MessengerObject {
    fn drop(&mut self) {
        self.0.close();
    }
}

pub struct DescriptorPoolObject {
    pub sets: Children<vk::DescriptorSet>,
    pub pool: device::DescriptorPool,
}

pub struct SwapchainObject {
    pub images: Vec<Owned<vk::Image>>,
    pub swapchain: lacuna_wsi::Swapchain,
}

/// The handles that were allocated from a pool, and go when it does.
pub struct Children<H: Kind>(Mutex<FxHashMap<u64, Owned<H>>>);

impl<H: Kind> Default for Children<H> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<H: Kind> Children<H> {
    /// Fills `out` with handles for `objects`. If one of them fails, all are null.
    pub fn allocate(
        &self,
        allocator: Allocator,
        out: &mut [Out<H>],
        objects: impl Iterator<Item = Result<H::Object>>,
    ) -> Result {
        out.fill(Out::new(H::from_raw(0)));
        let mut children = self.0.lock();
        device::make_room_in(&mut children, out.len())?;
        let made = device::try_gather(objects.map(|object| Owned::<H>::new(allocator, object?)))?;
        for (out, child) in out.iter_mut().zip(made) {
            children.insert(out.write(child.raw()).as_raw(), child);
        }
        Ok(())
    }

    pub fn free(&self, handles: &[Handle<H>]) {
        let mut children = self.0.lock();
        handles.iter().for_each(|handle| _ = children.remove(&handle.raw().as_raw()));
    }

    pub fn free_all(&self) {
        self.0.lock().clear();
    }

    pub fn for_each(&self, visit: impl Fn(&H::Object)) {
        self.0.lock().values().for_each(|child| visit(child));
    }
}
