//! The names that an application gives its objects with `vkSetDebugUtilsObjectNameEXT`.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use crate::ObjectId;

/// The names of a device's live objects. An object can still find its own while it is dropped.
#[derive(Default)]
pub struct DebugNames(Mutex<HashMap<u64, Arc<str>>>);

impl DebugNames {
    /// The name of `object`, if it has one.
    pub fn get(&self, object: ObjectId) -> Option<Arc<str>> {
        self.0.lock().get(&object.handle).cloned()
    }

    /// An empty name removes the one that was there.
    pub(crate) fn set(&self, object: ObjectId, name: &str) {
        let mut names = self.0.lock();
        if name.is_empty() {
            names.remove(&object.handle);
        } else {
            names.insert(object.handle, name.into());
        }
    }
}

/// Forgets an object's name when it is dropped, because a later object may get the same handle.
pub struct NameLease {
    names: Arc<DebugNames>,
    object: ObjectId,
}

impl NameLease {
    /// A lease that should last as long as the handle of `object`.
    pub fn new(names: &Arc<DebugNames>, object: ObjectId) -> Self {
        Self { names: Arc::clone(names), object }
    }
}

impl Drop for NameLease {
    fn drop(&mut self) {
        self.names.set(self.object, "");
    }
}
