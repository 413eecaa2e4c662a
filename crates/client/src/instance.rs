//! The instance, its validation messages, and queries about its physical device.

use std::ffi::{CStr, c_void};
use std::sync::{Arc, Mutex, PoisonError};

use ash::{ext, vk};

use crate::{During, Error, Result};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// How to create an [`Instance`].
#[derive(Clone, Copy, Default)]
pub struct InstanceOptions<'a> {
    /// Enables the Khronos validation layer, and collects its warnings and errors here.
    pub validation: Option<&'a Messages>,
    /// Instance extensions to enable.
    pub extensions: &'a [&'a CStr],
}

/// A log of validation messages. It can outlive the instance, so that leaks are caught too.
#[derive(Clone, Default)]
pub struct Messages(Arc<Mutex<Vec<String>>>);

impl Messages {
    /// Removes and returns the messages so far.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The core features of a device, by the version that introduced them.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// Vulkan 1.0.
    pub v10: vk::PhysicalDeviceFeatures,
    /// Vulkan 1.1.
    pub v11: vk::PhysicalDeviceVulkan11Features<'static>,
    /// Vulkan 1.2.
    pub v12: vk::PhysicalDeviceVulkan12Features<'static>,
    /// Vulkan 1.3.
    pub v13: vk::PhysicalDeviceVulkan13Features<'static>,
}

/// A Vulkan instance with its first Vulkan 1.3 physical device. Clones share the instance.
#[derive(Clone)]
pub struct Instance {
    shared: Arc<Shared>,
    physical: vk::PhysicalDevice,
}

struct Shared {
    raw: ash::Instance,
    messenger: Option<(vk::DebugUtilsMessengerEXT, Messages)>,
    entry: ash::Entry,
}

impl Instance {
    /// Loads the system's Vulkan loader and creates an instance.
    pub fn new(options: InstanceOptions<'_>) -> Result<Self> {
        let shared = Arc::new(Shared::new(options)?);
        // SAFETY: the instance is live.
        let devices = unsafe { shared.raw.enumerate_physical_devices() }.unwrap_or_default();
        devices
            .into_iter()
            .map(|physical| Self { shared: Arc::clone(&shared), physical })
            .find(|instance| instance.properties().api_version >= vk::API_VERSION_1_3)
            .ok_or(Error::NoDevice)
    }

    /// The loader's global functions.
    pub fn entry(&self) -> &ash::Entry {
        &self.shared.entry
    }

    /// The instance's functions.
    pub fn raw(&self) -> &ash::Instance {
        &self.shared.raw
    }

    /// The chosen physical device.
    pub fn physical(&self) -> vk::PhysicalDevice {
        self.physical
    }

    /// The device's Vulkan 1.0 properties.
    pub fn properties(&self) -> vk::PhysicalDeviceProperties {
        // SAFETY: the physical device belongs to this live instance.
        unsafe { self.raw().get_physical_device_properties(self.physical) }
    }

    /// One structure of the device's extended properties.
    pub fn extended_properties<T: vk::ExtendsPhysicalDeviceProperties2 + Default>(&self) -> T {
        let mut extended = T::default();
        let mut head = vk::PhysicalDeviceProperties2::default().push_next(&mut extended);
        // SAFETY: the physical device belongs to this live instance, and the chain is well formed.
        unsafe { self.raw().get_physical_device_properties2(self.physical, &mut head) };
        extended
    }

    /// The device's name.
    pub fn device_name(&self) -> String {
        self.properties().device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The device's core features.
    pub fn features(&self) -> Features {
        Features {
            // SAFETY: the physical device belongs to this live instance.
            v10: unsafe { self.raw().get_physical_device_features(self.physical) },
            v11: self.extended_features(),
            v12: self.extended_features(),
            v13: self.extended_features(),
        }
    }

    /// One structure of the device's extended features.
    pub fn extended_features<T: vk::ExtendsPhysicalDeviceFeatures2 + Default>(&self) -> T {
        let mut extended = T::default();
        let mut head = vk::PhysicalDeviceFeatures2::default().push_next(&mut extended);
        // SAFETY: the physical device belongs to this live instance, and the chain is well formed.
        unsafe { self.raw().get_physical_device_features2(self.physical, &mut head) };
        extended
    }

    /// Whether the device offers an extension.
    pub fn has_device_extension(&self, name: &CStr) -> bool {
        // SAFETY: the physical device belongs to this live instance.
        let offered = unsafe { self.raw().enumerate_device_extension_properties(self.physical) };
        offered.unwrap_or_default().iter().any(|each| each.extension_name_as_c_str() == Ok(name))
    }

    /// The device's heaps and memory types.
    pub fn memory_properties(&self) -> vk::PhysicalDeviceMemoryProperties {
        // SAFETY: the physical device belongs to this live instance.
        unsafe { self.raw().get_physical_device_memory_properties(self.physical) }
    }

    /// The budget and usage of each heap. Needs `VK_EXT_memory_budget`.
    pub fn memory_budget(&self) -> vk::PhysicalDeviceMemoryBudgetPropertiesEXT<'static> {
        let mut budget = vk::PhysicalDeviceMemoryBudgetPropertiesEXT::default();
        let mut head = vk::PhysicalDeviceMemoryProperties2::default().push_next(&mut budget);
        // SAFETY: the physical device belongs to this live instance, and the chain is well formed.
        unsafe { self.raw().get_physical_device_memory_properties2(self.physical, &mut head) };
        budget
    }

    /// The device's queue families.
    pub fn queue_families(&self) -> Vec<vk::QueueFamilyProperties> {
        // SAFETY: the physical device belongs to this live instance.
        unsafe { self.raw().get_physical_device_queue_family_properties(self.physical) }
    }
}

impl Shared {
    fn new(options: InstanceOptions<'_>) -> Result<Self> {
        // SAFETY: the library is the system's Vulkan loader, and `Shared` keeps it loaded for as
        // long as any of its functions can be called.
        let entry = unsafe { ash::Entry::load() }?;
        let mut extensions: Vec<_> = options.extensions.iter().map(|name| name.as_ptr()).collect();
        let mut layers = Vec::new();
        if options.validation.is_some() {
            layers.push(VALIDATION_LAYER.as_ptr());
            extensions.push(ext::debug_utils::NAME.as_ptr());
        }
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_layer_names(&layers)
            .enabled_extension_names(&extensions);
        // SAFETY: every name in `info` is a C string that outlives the call.
        let raw = match unsafe { entry.create_instance(&info, None) } {
            Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => Err(Error::NoDevice),
            Err(vk::Result::ERROR_LAYER_NOT_PRESENT) => {
                Err(Error::Unsupported(format!("the layer {VALIDATION_LAYER:?}")))
            }
            Err(vk::Result::ERROR_EXTENSION_NOT_PRESENT) => {
                Err(Error::Unsupported(format!("one of the extensions {:?}", options.extensions)))
            }
            other => other.during("vkCreateInstance"),
        }?;
        let mut shared = Self { raw, messenger: None, entry };
        if let Some(messages) = options.validation {
            shared.listen(messages.clone())?;
        }
        Ok(shared)
    }

    fn listen(&mut self, messages: Messages) -> Result<()> {
        use vk::DebugUtilsMessageSeverityFlagsEXT as Severity;
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            .message_type(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION)
            .pfn_user_callback(Some(collect))
            .user_data(Arc::as_ptr(&messages.0).cast_mut().cast());
        let utils = ext::debug_utils::Instance::new(&self.entry, &self.raw);
        // SAFETY: the extension is enabled, and the log is stored beside the messenger.
        let messenger = unsafe { utils.create_debug_utils_messenger(&info, None) };
        self.messenger = Some((messenger.during("vkCreateDebugUtilsMessengerEXT")?, messages));
        Ok(())
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Some((messenger, _)) = &self.messenger {
            let utils = ext::debug_utils::Instance::new(&self.entry, &self.raw);
            // SAFETY: the messenger belongs to this instance, which nothing else refers to.
            unsafe { utils.destroy_debug_utils_messenger(*messenger, None) };
        }
        // SAFETY: every device holds a reference to the instance, so none is left.
        unsafe { self.raw.destroy_instance(None) };
    }
}

unsafe extern "system" fn collect(
    _severity: vk::DebugUtilsMessageSeverityFlagsEXT,
    _kind: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    log: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the loader passes valid callback data for the length of the call.
    let text = unsafe { (*data).message_as_c_str() }.unwrap_or_default();
    // SAFETY: `listen` registered this pointer, and keeps the log alive with the messenger.
    let log = unsafe { &*log.cast::<Mutex<Vec<String>>>() };
    log.lock().unwrap_or_else(PoisonError::into_inner).push(text.to_string_lossy().into_owned());
    vk::FALSE
}
