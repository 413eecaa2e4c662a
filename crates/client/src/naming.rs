//! Debug names, which tools show in place of handles.

use std::ffi::CStr;

use ash::{ext, vk};

use crate::{Device, During, Result};

impl Device {
    /// Names one of the device's objects. The instance must have `VK_EXT_debug_utils` enabled.
    pub fn set_name(&self, object: impl vk::Handle, name: &CStr) -> Result<()> {
        let utils = ext::debug_utils::Device::new(self.instance().raw(), self.raw());
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(object);
        // SAFETY: the device is live, and the name outlives the call.
        unsafe { utils.set_debug_utils_object_name(&info.object_name(name)) }
            .during("vkSetDebugUtilsObjectNameEXT")
    }
}
