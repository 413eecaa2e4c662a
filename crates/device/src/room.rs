//! Asking for host memory before taking it, since Rust's heap aborts when it is refused.
//!
//! What an application can repeat without end passes one of two gates: [`admit`] for an object, and
//! `Recorder::push` for a command. What it can make as long as it likes is copied by [`gather`]. The small
//! allocations in between come out of the room that a successful answer leaves.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use ash::vk::ObjectType;
use lacuna_memory::Bytes;

use crate::injection::count_creation;
use crate::{Error, Result};

/// Comes before the making of every object. Fails if the host has no room for one, or if
/// `LACUNA_FAULTS` says that it must.
#[inline]
pub fn admit(object: ObjectType) -> Result {
    count_creation(object)?;
    match object {
        // These are of no use without room for some work on them.
        ObjectType::DEVICE | ObjectType::PIPELINE | ObjectType::SHADER_EXT => {
            lacuna_host::ensure_headroom(Bytes::ZERO).map_err(|_| Error::OutOfHostMemory)
        }
        _ => ask_for::<u8>(0),
    }
}

/// A list of `items`, unless the host has no room for it or for what the items own.
#[inline]
pub fn gather<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    try_gather(items.into_iter().map(Ok))
}

/// The same, up to the first item that is an error.
#[inline]
pub fn try_gather<T, E: From<Error>>(
    items: impl IntoIterator<Item = Result<T, E>>,
) -> Result<Vec<T>, E> {
    let (items, mut list) = (items.into_iter(), Vec::new());
    let (expected, _) = items.size_hint();
    ask_for::<T>(expected)?;
    list.try_reserve_exact(expected).map_err(|_| Error::OutOfHostMemory)?;
    for item in items {
        try_push(&mut list, item?)?;
    }
    Ok(list)
}

/// Lets `table` take `more` entries without growing.
pub fn make_room_in<K: Eq + Hash, V>(
    table: &mut HashMap<K, V, impl BuildHasher>,
    more: usize,
) -> Result {
    if table.len() + more > table.capacity() {
        // A table is never full, and its size is a power of two.
        ask_for::<[(K, V); 2]>(table.len() + more)?;
        table.try_reserve(more).map_err(|_| Error::OutOfHostMemory)?;
    }
    Ok(())
}

/// Adds `item` to `list`, unless the host has no room for that or for what the item owns.
#[inline]
pub(crate) fn try_push<T>(list: &mut Vec<T>, item: T) -> Result {
    #[cold]
    fn grow<T>(list: &mut Vec<T>) -> Result {
        ask_for::<T>(list.len())?;
        list.try_reserve(1).map_err(|_| Error::OutOfHostMemory)
    }
    if list.len() == list.capacity() { grow(list) } else { ask_for::<u8>(0) }?;
    list.push(item);
    Ok(())
}

/// Fails unless there is room for `count` values of `T`, and as much again for what is made from them.
/// It is for a block that is filled at once, and not item by item.
#[inline]
pub(crate) fn ask_for<T>(count: usize) -> Result {
    let size = Bytes(count.saturating_mul(2 * size_of::<T>()) as u64);
    lacuna_host::ensure_heap_room(size).map_err(|_| Error::OutOfHostMemory)
}
