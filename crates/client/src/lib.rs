//! A small Vulkan client library for the demo, the benchmark and the tests.
