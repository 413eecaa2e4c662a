//! Instances, and the debug messengers that listen to them.

use std::ffi::CStr;
use std::sync::{Arc, Weak};

use ash::vk;
use lacuna_memory::Reserve;
use parking_lot::Mutex;

use crate::{
    API_VERSION, AddressEvent, Error, Extension, Listener, Message, MessageListener, NamedObject,
    Result, Settings,
};

/// A `VkDebugUtilsMessengerEXT`. It listens until it is dropped.
pub struct Messenger(MessageListener);

/// A `VkInstance`.
pub struct Instance {
    api_version: u32,
    extensions: Vec<Extension>,
    pub(crate) settings: Settings,
    messengers: Mutex<Vec<Weak<Messenger>>>,
    _reserve: Reserve,
}

impl Instance {
    /// An instance for an application written for `api_version`. Reads the settings.
    pub fn new<'a>(api_version: u32, extensions: impl Iterator<Item = &'a CStr>) -> Result<Self> {
        Ok(Self {
            // First, since all that follows may need it.
            _reserve: Reserve::hold().map_err(|_| Error::OutOfHostMemory)?,
            api_version: api_version.clamp(vk::API_VERSION_1_0, API_VERSION),
            extensions: find_extensions(extensions, Extension::INSTANCE)?,
            settings: Settings::from_environment()?,
            messengers: Mutex::default(),
        })
    }

    /// The newest version that both the application and the driver know.
    pub fn api_version(&self) -> u32 {
        self.api_version
    }

    /// The enabled extensions.
    pub fn extensions(&self) -> &[Extension] {
        &self.extensions
    }

    /// Starts passing the instance's address-binding reports to `listener`.
    pub fn add_messenger(&self, listener: Listener<AddressEvent>) -> Arc<Messenger> {
        self.listen(Box::new(move |message| message.binding.into_iter().for_each(&listener)))
    }

    /// Starts passing all the instance's messages to `listener`.
    pub fn listen(&self, listener: MessageListener) -> Arc<Messenger> {
        let messenger = Arc::new(Messenger(listener));
        let mut all = self.messengers.lock();
        all.retain(|messenger| messenger.strong_count() > 0);
        all.push(Arc::downgrade(&messenger));
        messenger
    }

    /// Passes `message` to every messenger. They call the application, so hold no lock.
    pub fn send(&self, message: &Message<'_>) {
        let live: Vec<_> = self.messengers.lock().iter().filter_map(Weak::upgrade).collect();
        live.iter().for_each(|messenger| messenger.0(message));
    }

    pub(crate) fn report_addresses(&self, event: &AddressEvent) {
        self.send(&Message {
            severity: vk::DebugUtilsMessageSeverityFlagsEXT::INFO,
            kind: vk::DebugUtilsMessageTypeFlagsEXT::DEVICE_ADDRESS_BINDING,
            id: "",
            text: "device address binding",
            objects: &[NamedObject { id: event.object, name: None }],
            binding: Some(event),
        });
    }
}

pub(crate) fn find_extensions<'a>(
    names: impl Iterator<Item = &'a CStr>,
    offered: &[Extension],
) -> Result<Vec<Extension>> {
    let find = |name: &CStr| {
        let found = offered.iter().copied().find(|extension| extension.description().0 == name);
        found.ok_or_else(|| Error::ExtensionNotPresent(name.to_string_lossy().into_owned()))
    };
    names.map(find).collect()
}
