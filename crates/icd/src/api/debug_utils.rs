//! `VK_EXT_debug_utils`. The loader serves the layers' messengers; the driver keeps its own, to
//! report address bindings. Names, tags and labels are for tools, and change nothing here.

use std::ffi::c_void;
use std::ptr;

use ash::vk;
use lacuna_device::{AddressEvent, Recorder};

use crate::abi::{Handle, New, Valid};
use crate::failure::Result;

const SEVERITY: vk::DebugUtilsMessageSeverityFlagsEXT = vk::DebugUtilsMessageSeverityFlagsEXT::INFO;
const KIND: vk::DebugUtilsMessageTypeFlagsEXT =
    vk::DebugUtilsMessageTypeFlagsEXT::DEVICE_ADDRESS_BINDING;

pub fn create_debug_utils_messenger_ext(
    instance: &Handle<vk::Instance>,
    info: &Valid<vk::DebugUtilsMessengerCreateInfoEXT>,
    new: New<vk::DebugUtilsMessengerEXT>,
) -> Result {
    let wanted = info.message_severity.contains(SEVERITY) && info.message_type.contains(KIND);
    let callback = info.pfn_user_callback.filter(|_| wanted);
    let user_data = info.p_user_data.expose_provenance();
    new.put(instance.instance.add_messenger(Box::new(move |event: &AddressEvent| {
        let Some(callback) = callback else { return };
        let mut binding = vk::DeviceAddressBindingCallbackDataEXT::default()
            .base_address(event.range.address.0)
            .size(event.range.size.0)
            .binding_type(event.kind);
        let objects = [vk::DebugUtilsObjectNameInfoEXT {
            object_type: event.object.object_type,
            object_handle: event.object.handle,
            ..Default::default()
        }];
        let data = vk::DebugUtilsMessengerCallbackDataEXT::default()
            .message(c"device address binding")
            .objects(&objects)
            .push_next(&mut binding);
        let user_data: *mut c_void = ptr::with_exposed_provenance_mut(user_data);
        // SAFETY: the application keeps its callback usable until it destroys the messenger.
        unsafe { callback(SEVERITY, KIND, &raw const data, user_data) };
    })))
}

/// The loader delivers the application's own messages.
pub fn submit_debug_utils_message_ext(
    _: &Handle<vk::Instance>,
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    _: &Valid<vk::DebugUtilsMessengerCallbackDataEXT>,
) {
}

pub fn set_debug_utils_object_name_ext(
    _: &Handle<vk::Device>,
    _: &Valid<vk::DebugUtilsObjectNameInfoEXT>,
) {
}

pub fn set_debug_utils_object_tag_ext(
    _: &Handle<vk::Device>,
    _: &Valid<vk::DebugUtilsObjectTagInfoEXT>,
) {
}

pub fn queue_begin_debug_utils_label_ext(_: &Handle<vk::Queue>, _: &Valid<vk::DebugUtilsLabelEXT>) {
}
pub use queue_begin_debug_utils_label_ext as queue_insert_debug_utils_label_ext;
pub fn queue_end_debug_utils_label_ext(_: &Handle<vk::Queue>) {}

pub fn cmd_begin_debug_utils_label_ext(_: &mut Recorder, _: &Valid<vk::DebugUtilsLabelEXT>) {}
pub use cmd_begin_debug_utils_label_ext as cmd_insert_debug_utils_label_ext;
pub fn cmd_end_debug_utils_label_ext(_: &mut Recorder) {}
