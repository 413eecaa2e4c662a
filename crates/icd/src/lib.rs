//! The C ABI of the driver: `libvulkan_lacuna.so`. It translates, and decides nothing.
//!
//! A call arrives at a `generated` entry point, which turns the C arguments into references, slices
//! and handles, and calls the function of the same name in `api` under a panic `guard`. That function
//! reads the `pNext` chain and calls `lacuna_device` or `lacuna_wsi`.
//!
//! # Safety contract
//!
//! The application follows Vulkan's valid usage. The entry points turn that promise into the types of
//! the `abi` module, whose existence proves that a pointer or handle is good for the call. Code in
//! `api` is therefore safe, except where it reads a member that Vulkan sometimes ignores, takes over
//! a resource of the application's, or calls it back.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "turns the application's promise into types")]
mod abi;
mod api;
#[expect(unsafe_code, reason = "defines a symbol in assembly")]
mod exit;
mod failure;
#[cfg(not(test))]
#[expect(unsafe_code, reason = "stands between LLVM and the C library")]
mod fork;
mod guard;
#[expect(unsafe_code, reason = "exports the loader's interface")]
mod loader;
#[expect(unsafe_code, reason = "erases the types of entry points")]
mod lookup;
mod objects;

#[expect(unsafe_code, reason = "takes the application's promise")]
mod generated {
    mod accessors;
    pub mod chains;
    pub mod entry_points;
    pub mod lookup;
}

#[global_allocator]
static HEAP: lacuna_host::GuestHeap = lacuna_host::GuestHeap;
