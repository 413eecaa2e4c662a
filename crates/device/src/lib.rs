//! Vulkan objects, command recording, queues and synchronisation.
