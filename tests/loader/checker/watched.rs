//! A device whose reports are collected by a messenger.

use std::ffi::{CStr, c_void};
use std::ops::Deref;
use std::sync::Mutex;

use ash::ext;

use crate::support::*;

/// What a messenger was given.
#[derive(Debug)]
pub struct Received {
    pub id: String,
    pub text: String,
    pub objects: Vec<(vk::ObjectType, u64, String)>,
}

type Inbox = Mutex<Vec<Received>>;

/// A messenger. Every report that it gets must be expected.
pub struct Listener {
    instance: Instance,
    messenger: vk::DebugUtilsMessengerEXT,
    inbox: Box<Inbox>,
}

unsafe extern "system" fn receive(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    inbox: *mut c_void,
) -> vk::Bool32 {
    let owned = |text: Option<&CStr>| text.unwrap_or_default().to_string_lossy().into_owned();
    // SAFETY: the data is valid for the call, and the inbox outlives the messenger.
    unsafe {
        let data = &*data;
        let objects = (0..data.object_count as usize).map(|index| &*data.p_objects.add(index));
        (*inbox.cast::<Inbox>()).lock().unwrap().push(Received {
            id: owned(data.message_id_name_as_c_str()),
            text: owned(data.message_as_c_str()),
            objects: objects
                .map(|it| (it.object_type, it.object_handle, owned(it.object_name_as_c_str())))
                .collect(),
        });
    }
    vk::FALSE
}

impl Listener {
    fn new(instance: &Instance) -> Result<Self> {
        let inbox = Box::<Inbox>::default();
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
            .message_type(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION)
            .pfn_user_callback(Some(receive))
            .user_data((&raw const *inbox).cast_mut().cast());
        let utils = ext::debug_utils::Instance::new(instance.entry(), instance.raw());
        // SAFETY: the extension is enabled, and the inbox is stored beside the messenger.
        let messenger = unsafe { utils.create_debug_utils_messenger(&info, None) }?;
        Ok(Self { instance: instance.clone(), messenger, inbox })
    }

    /// Takes the oldest report, which must be of this `kind` and contain all of `words`.
    #[track_caller]
    pub fn expect(&self, kind: &str, words: &[&str]) -> Received {
        let mut inbox = self.inbox.lock().unwrap();
        assert!(!inbox.is_empty(), "no report of {kind} with {words:?}");
        let report = inbox.remove(0);
        drop(inbox);
        let has_words = words.iter().all(|word| report.text.contains(word));
        assert!(report.id == kind && has_words, "expected {kind} with {words:?}, got {report:?}");
        report
    }

    #[track_caller]
    pub fn expect_no_more(&self) {
        let left = std::mem::take(&mut *self.inbox.lock().unwrap());
        assert!(left.is_empty(), "unexpected reports: {left:#?}");
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let utils = ext::debug_utils::Instance::new(self.instance.entry(), self.instance.raw());
        // SAFETY: the messenger belongs to this instance.
        unsafe { utils.destroy_debug_utils_messenger(self.messenger, None) };
        if !std::thread::panicking() {
            self.expect_no_more();
        }
    }
}

/// A device with device faults and transform feedback. Declare it first, so that it is dropped last.
pub struct Watched {
    pub gpu: Gpu,
    pub reports: Listener,
}

impl Watched {
    pub fn new() -> Result<Self> {
        Self::from(Device::new)
    }

    pub fn from(
        create: fn(&Instance, DeviceOptions<'_>) -> lacuna_client::Result<Device>,
    ) -> Result<Self> {
        let mut fault = vk::PhysicalDeviceFaultFeaturesEXT::default().device_fault(true);
        let mut feedback =
            vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default().transform_feedback(true);
        let extensions = &[ext::device_fault::NAME, ext::transform_feedback::NAME];
        let options = DeviceOptions { extensions, chain: vec![&mut fault, &mut feedback] };
        let gpu = Gpu::with_names(|instance| create(instance, options))?;
        Ok(Self { reports: Listener::new(gpu.instance())?, gpu })
    }

    /// One that can present to headless surfaces.
    pub fn presenting() -> Result<Self> {
        let options = DeviceOptions { extensions: &[ash::khr::swapchain::NAME], chain: Vec::new() };
        let extensions =
            [ash::khr::surface::NAME, ext::headless_surface::NAME, ext::debug_utils::NAME];
        let gpu = Gpu::build(false, &extensions, |instance| Ok(Device::new(instance, options)?))?;
        Ok(Self { reports: Listener::new(gpu.instance())?, gpu })
    }

    /// A buffer named "victim" that serves every path.
    pub fn victim(&self, size: u64, flags: vk::BufferCreateFlags) -> Result<Buffer> {
        let info = self.buffer_info(size).flags(flags);
        let usage = info.usage | vk::BufferUsageFlags::TRANSFORM_FEEDBACK_BUFFER_EXT;
        let buffer = self.unbound_buffer(&info.usage(usage))?;
        self.set_name(buffer.raw(), c"victim")?;
        Ok(buffer)
    }

    /// Memory named "pool".
    pub fn pool(
        &self,
        of: vk::MemoryRequirements,
        flags: vk::MemoryPropertyFlags,
    ) -> Result<Memory> {
        let memory = self.memory(of, flags)?;
        self.set_name(memory.raw(), c"pool")?;
        Ok(memory)
    }

    /// The description and the addresses of `VK_EXT_device_fault`.
    pub fn fault(&self) -> Result<(String, Vec<vk::DeviceFaultAddressInfoEXT>)> {
        let functions = ext::device_fault::Device::new(self.instance().raw(), self.raw());
        let (query, device) = (functions.fp().get_device_fault_info_ext, self.raw().handle());
        let (mut counts, mut info) = Default::default();
        // SAFETY: the array is as long as the first call says.
        let addresses = unsafe {
            query(device, &raw mut counts, std::ptr::null_mut()).result()?;
            let mut addresses = vec![Default::default(); counts.address_info_count as usize];
            info = vk::DeviceFaultInfoEXT { p_address_infos: addresses.as_mut_ptr(), ..info };
            query(device, &raw mut counts, &raw mut info).result()?;
            addresses
        };
        Ok((info.description_as_c_str()?.to_str()?.to_owned(), addresses))
    }
}

impl Deref for Watched {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        &self.gpu
    }
}

/// The flags of a buffer whose pages may stay unbound.
pub const RESIDENCY: vk::BufferCreateFlags = vk::BufferCreateFlags::from_raw(
    vk::BufferCreateFlags::SPARSE_BINDING.as_raw()
        | vk::BufferCreateFlags::SPARSE_RESIDENCY.as_raw(),
);
