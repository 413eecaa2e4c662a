//! Asking for host memory before taking it, since Rust's heap aborts when it is refused.
//!
//! Whatever the application can repeat without end, or make as large as it likes, asks here first. The
//! small allocations in between come out of the room that a successful answer leaves.

use lacuna_memory::Bytes;

use crate::{Error, Result};

/// Fails unless there is room for a device or a pipeline, and for some work on it.
pub(crate) fn ensure_working_room() -> Result {
    lacuna_host::ensure_headroom(Bytes::ZERO).map_err(|_| Error::OutOfHostMemory)
}

/// Fails unless a list can grow to `count` values of `T`, for which it may take twice their size.
#[inline]
pub fn ensure_room_for<T>(count: usize) -> Result {
    let size = Bytes(count.saturating_mul(2 * size_of::<T>()) as u64);
    lacuna_host::ensure_heap_room(size).map_err(|_| Error::OutOfHostMemory)
}

/// Fails unless there is room for one more small object.
#[inline]
pub fn ensure_room() -> Result {
    ensure_room_for::<u8>(0)
}

/// Adds `item` to `list`, unless the host has no room for that or for what the item owns.
#[inline]
pub(crate) fn try_push<T>(list: &mut Vec<T>, item: T) -> Result {
    #[cold]
    fn grow<T>(list: &mut Vec<T>) -> Result {
        ensure_room_for::<T>(list.len())?;
        list.try_reserve(1).map_err(|_| Error::OutOfHostMemory)
    }
    if list.len() == list.capacity() { grow(list) } else { ensure_room() }?;
    list.push(item);
    Ok(())
}
