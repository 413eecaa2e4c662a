//! How reports refer to the application's objects.

use std::fmt;
use std::sync::Arc;

use ash::vk;
use lacuna_host::CallStack;

/// How the application knows an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectId {
    /// The type of the handle.
    pub object_type: vk::ObjectType,
    /// The handle.
    pub handle: u64,
}

/// An object that a message is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NamedObject {
    /// Its handle, which may have been destroyed.
    pub id: ObjectId,
    /// Its debug name.
    pub name: Option<Arc<str>>,
    /// Where the host created it, if it has no name and the checker is thorough.
    pub created: Option<CallStack>,
}

impl NamedObject {
    pub(crate) fn noun(&self) -> String {
        match self.id.object_type {
            vk::ObjectType::DEVICE_MEMORY => "memory".to_owned(),
            other => format!("{other:?}").trim_end_matches("_KHR").replace('_', " ").to_lowercase(),
        }
    }
}

impl fmt::Display for NamedObject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = self.noun();
        match (&self.name, self.id.handle) {
            // Quoting keeps a name with line breaks or control codes on one line.
            (Some(name), _) => write!(f, "{noun} {name:?}"),
            (None, 0) => write!(f, "a swapchain's {noun}"),
            (None, handle) => write!(f, "{noun} {handle:#x}"),
        }
    }
}

/// An object whose name is looked up while it lives, and kept once it is destroyed.
#[derive(Clone, Debug)]
pub(crate) enum Identity {
    Live(ObjectId),
    Destroyed(NamedObject),
}

impl Identity {
    pub fn is_live(&self) -> bool {
        matches!(self, Self::Live(_))
    }
}
