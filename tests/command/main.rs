//! Tests that run the `lacuna` command, after `cargo build --release`.
//!
//! Where a test needs a Vulkan program, it is its own: the command starts this executable again,
//! and the test takes its `in_child` branch.

#[macro_use]
#[path = "../loader/support/mod.rs"]
#[allow(dead_code, unused_imports, unused_macros, reason = "shared with the loader tests")]
mod support;

mod browser;
mod cache;
mod demo;
mod findings;
mod page;
mod profile;
mod report;
mod run;
mod settings;
mod shell;
mod sweep;
mod trace;
mod usage;
