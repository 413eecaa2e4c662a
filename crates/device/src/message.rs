//! What the driver says to `VK_EXT_debug_utils` messengers.

use ash::vk;

use crate::{AddressEvent, NamedObject};

/// A message for the messengers of an instance. Each takes the severities and types it asked for.
#[derive(Clone, Copy, Debug)]
pub struct Message<'a> {
    /// One severity.
    pub severity: vk::DebugUtilsMessageSeverityFlagsEXT,
    /// What it is about.
    pub kind: vk::DebugUtilsMessageTypeFlagsEXT,
    /// `pMessageIdName`: the same for all messages of a sort. It may be empty.
    pub id: &'a str,
    /// The words.
    pub text: &'a str,
    /// The objects, most important first.
    pub objects: &'a [NamedObject],
    /// The details of an address-binding report.
    pub binding: Option<&'a AddressEvent>,
}

/// The callback of a messenger.
pub type MessageListener = Box<dyn Fn(&Message<'_>) + Send + Sync>;
