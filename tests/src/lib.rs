//! Tests that reach the driver through the Vulkan loader.
