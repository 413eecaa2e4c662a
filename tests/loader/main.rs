//! Tests that reach the driver only as a program does: through the Vulkan loader.
//!
//! They need `cargo build --release` first; `cargo xtask test` does both. The Khronos validation
//! layer is on, and any message from it fails the test. Expected values are computed here, on the
//! host, and never taken from a driver.
//!
//! `LACUNA_TEST_ICD=MANIFEST` runs them on another driver, which tells a fault in a test from one
//! in Lacuna. Only then may a test be skipped, or an unbound page read as other than zero.

#[macro_use]
mod support;

mod absent_attachments;
mod bugs;
mod callbacks;
mod capabilities;
mod checker;
mod command_buffers;
mod compressed;
mod compute;
mod cooperative_matrices;
mod descriptors;
mod drawing;
mod dynamic_state;
mod external_memory;
mod failures;
mod faults;
mod filtering;
mod float_atomics;
mod fragment_tests;
mod geometry;
mod guest;
mod identity;
mod large_shaders;
mod lines;
mod malformed;
mod memory;
mod memory_reports;
mod multiview;
mod objects;
mod overlap;
mod pipeline_caches;
mod pipeline_flags;
mod pipeline_libraries;
mod precision;
mod presentation;
mod primitives;
mod profiles;
mod queues;
mod render_passes;
mod robustness;
mod sampling;
mod shader_objects;
mod shader_types;
mod soak;
mod sparse_binds;
mod sparse_buffers;
mod sparse_formats;
mod sparse_images;
mod sparse_shaders;
mod tessellation;
mod threads;
mod time_limit;
mod transfers;
