//! `VK_EXT_debug_utils`. The loader serves the layers' messengers; the driver keeps its own, for
//! its own messages. Labels show in the checker's reports, and tags change nothing.

use std::ffi::{CString, c_void};
use std::ptr;

use ash::vk;
use lacuna_device::{Message, NameLease, ObjectId, Recorder};

use crate::abi::{Handle, New, Valid, name_lease};
use crate::failure::Result;
use crate::objects::MessengerObject;

pub fn create_debug_utils_messenger_ext(
    instance: &Handle<vk::Instance>,
    info: &Valid<vk::DebugUtilsMessengerCreateInfoEXT>,
    new: New<vk::DebugUtilsMessengerEXT>,
) -> Result {
    let (severities, kinds) = (info.message_severity, info.message_type);
    let (callback, user_data) = (info.pfn_user_callback, info.p_user_data.expose_provenance());
    let messenger = instance.instance.listen(Box::new(move |message| {
        let wanted = severities.intersects(message.severity) && kinds.intersects(message.kind);
        let Some(callback) = callback.filter(|_| wanted) else { return };
        let user_data: *mut c_void = ptr::with_exposed_provenance_mut(user_data);
        with_callback_data(message, |data| {
            // SAFETY: the application keeps its callback usable until it destroys the messenger.
            unsafe { callback(message.severity, message.kind, data, user_data) };
        });
    }));
    new.put(MessengerObject(messenger))
}

#[expect(clippy::disallowed_methods, reason = "a message names only a few objects")]
fn with_callback_data(
    message: &Message<'_>,
    call: impl FnOnce(&vk::DebugUtilsMessengerCallbackDataEXT<'_>),
) {
    let c_string = |text: &str| CString::new(text.replace('\0', " ")).unwrap_or_default();
    let (id, text) = (c_string(message.id), c_string(message.text));
    let names: Vec<_> =
        message.objects.iter().map(|object| object.name.as_deref().map(c_string)).collect();
    let objects: Vec<_> = (message.objects.iter().zip(&names))
        .map(|(object, name)| vk::DebugUtilsObjectNameInfoEXT {
            object_type: object.id.object_type,
            object_handle: object.id.handle,
            p_object_name: name.as_ref().map_or(ptr::null(), |name| name.as_ptr()),
            ..Default::default()
        })
        .collect();
    let mut binding = message.binding.map(|event| {
        vk::DeviceAddressBindingCallbackDataEXT::default()
            .base_address(event.range.address.0)
            .size(event.range.size.0)
            .binding_type(event.kind)
    });
    let mut data =
        vk::DebugUtilsMessengerCallbackDataEXT::default().message(&text).objects(&objects);
    if !id.is_empty() {
        data = data.message_id_name(&id);
    }
    if let Some(binding) = &mut binding {
        data = data.push_next(binding);
    }
    call(&data);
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
    device: &Handle<vk::Device>,
    info: &Valid<vk::DebugUtilsObjectNameInfoEXT>,
) -> Result {
    use vk::ObjectType as Type;
    let object = ObjectId { object_type: info.object_type, handle: info.object_handle };
    // The handles of the instance's objects may be the loader's, not the driver's.
    let foreign = matches!(
        object.object_type,
        Type::UNKNOWN
            | Type::INSTANCE
            | Type::PHYSICAL_DEVICE
            | Type::SURFACE_KHR
            | Type::DISPLAY_KHR
            | Type::DISPLAY_MODE_KHR
            | Type::DEBUG_REPORT_CALLBACK_EXT
            | Type::DEBUG_UTILS_MESSENGER_EXT
            | Type::VALIDATION_CACHE_EXT
    );
    if foreign || object.handle == 0 {
        return Ok(());
    }
    // SAFETY: valid usage makes the handle a live one of this device.
    let lease = unsafe { name_lease(object.handle) };
    lease.get_or_init(|| NameLease::new(device.names(), object).into());
    Ok(device.name_object(object, info.object_name())?)
}

pub fn set_debug_utils_object_tag_ext(
    _: &Handle<vk::Device>,
    _: &Valid<vk::DebugUtilsObjectTagInfoEXT>,
) {
}

pub fn queue_begin_debug_utils_label_ext(
    queue: &Handle<vk::Queue>,
    label: &Valid<vk::DebugUtilsLabelEXT>,
) {
    queue.label(Some(label.label_name()));
}

pub fn queue_insert_debug_utils_label_ext(
    _: &Handle<vk::Queue>,
    _: &Valid<vk::DebugUtilsLabelEXT>,
) {
}

pub fn queue_end_debug_utils_label_ext(queue: &Handle<vk::Queue>) {
    queue.label(None);
}

pub fn cmd_begin_debug_utils_label_ext(
    recorder: &mut Recorder,
    label: &Valid<vk::DebugUtilsLabelEXT>,
) {
    recorder.label(Some(label.label_name()));
}

pub fn cmd_insert_debug_utils_label_ext(_: &mut Recorder, _: &Valid<vk::DebugUtilsLabelEXT>) {}

pub fn cmd_end_debug_utils_label_ext(recorder: &mut Recorder) {
    recorder.label(None);
}
