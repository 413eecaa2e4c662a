//! Instances, and the debug messengers that listen to them.

use std::ffi::CStr;
use std::sync::{Arc, Weak};

use ash::vk;
use lacuna_host::Reserve;
use parking_lot::{Mutex, RwLock};

use crate::{
    API_VERSION, AddressEvent, Error, Extension, Listener, Message, MessageListener, NamedObject,
    Result, Settings,
};

/// A `VkDebugUtilsMessengerEXT`. It listens until it is closed or dropped.
pub struct Messenger(RwLock<Option<MessageListener>>);

impl Messenger {
    /// Returns once no thread is in the listener, and none will be. A queue's thread may be sending
    /// while the application, which cannot know, destroys the messenger.
    pub fn close(&self) {
        *self.0.write() = None;
    }
}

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
        let messenger = Arc::new(Messenger(Some(listener).into()));
        let mut all = self.messengers.lock();
        all.retain(|messenger| messenger.strong_count() > 0);
        all.push(Arc::downgrade(&messenger));
        messenger
    }

    /// Passes `message` to every messenger. They call the application, so the list is not locked.
    pub fn send(&self, message: &Message<'_>) {
        let live: Vec<_> = self.messengers.lock().iter().filter_map(Weak::upgrade).collect();
        for messenger in live {
            messenger.0.read().iter().for_each(|listener| listener(message));
        }
    }

    pub(crate) fn report_addresses(&self, event: &AddressEvent) {
        self.send(&Message {
            severity: vk::DebugUtilsMessageSeverityFlagsEXT::INFO,
            kind: vk::DebugUtilsMessageTypeFlagsEXT::DEVICE_ADDRESS_BINDING,
            id: "",
            text: "device address binding",
            objects: &[NamedObject { id: event.object, name: None, created: None }],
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

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
    use std::thread;
    use std::time::Duration;

    use super::*;

    #[test]
    fn closing_a_messenger_waits_for_its_listener_and_silences_it() {
        let instance = Instance::new(0, std::iter::empty()).unwrap();
        let shared = Arc::new((Barrier::new(2), AtomicU32::new(0)));
        let inside = Arc::clone(&shared);
        let messenger = instance.listen(Box::new(move |_| {
            if inside.1.load(SeqCst) == 0 {
                inside.0.wait();
                thread::sleep(Duration::from_millis(5));
            }
            inside.1.fetch_add(1, SeqCst);
        }));
        let (severity, kind) = Default::default();
        let message = Message { severity, kind, id: "", text: "", objects: &[], binding: None };
        thread::scope(|scope| {
            scope.spawn(|| instance.send(&message));
            shared.0.wait();
            messenger.close();
            assert_eq!(shared.1.load(SeqCst), 1);
        });
        instance.send(&message);
        assert_eq!(shared.1.load(SeqCst), 1);
    }
}
