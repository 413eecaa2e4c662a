//! Host allocation callbacks.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

use ash::vk;

/// Where the host memory of a handle comes from: the application's callbacks, or Rust's heap.
#[derive(Clone, Copy, Default)]
pub struct Allocator(Option<vk::AllocationCallbacks<'static>>);

impl Allocator {
    /// # Safety
    ///
    /// `callbacks` is null, or points at callbacks that work for as long as the result is used.
    pub unsafe fn new(callbacks: *const vk::AllocationCallbacks<'_>) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { callbacks.cast::<vk::AllocationCallbacks<'static>>().as_ref() }.copied())
    }

    /// This allocator if it has callbacks, or else `fallback`.
    pub fn or(self, fallback: Self) -> Self {
        Self(self.0.or(fallback.0))
    }

    pub(super) fn allocate<T>(&self, scope: vk::SystemAllocationScope) -> Option<NonNull<T>> {
        const { assert!(size_of::<T>() > 0) };
        // SAFETY: the callbacks work by the promise of `new`, and the size is not zero.
        let block = unsafe {
            match self.0 {
                Some(callbacks) => {
                    let allocate = callbacks.pfn_allocation?;
                    allocate(callbacks.p_user_data, size_of::<T>(), align_of::<T>(), scope).cast()
                }
                None => alloc::alloc(Layout::new::<T>()).cast(),
            }
        };
        NonNull::new(block)
    }

    /// # Safety
    ///
    /// `block` came from `allocate` on a compatible allocator, and is not used again.
    pub(super) unsafe fn free<T>(&self, block: NonNull<T>) {
        // SAFETY: the caller's promise.
        unsafe {
            match self.0.and_then(|callbacks| callbacks.pfn_free.zip(Some(callbacks.p_user_data))) {
                Some((free, user_data)) => free(user_data, block.as_ptr().cast()),
                None => alloc::dealloc(block.as_ptr().cast(), Layout::new::<T>()),
            }
        }
    }
}
