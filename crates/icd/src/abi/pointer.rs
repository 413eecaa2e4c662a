//! From C pointers to references and slices.
//!
//! # Safety
//!
//! Every `unsafe` function here needs the same promise: the pointer is what Vulkan's valid usage asks
//! for, down to the pointers and handles behind it, and stays so for the lifetime of the result. A null
//! pointer where one is required gives the call up, with a message that has the pointer's `name`.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;

use lacuna_device::refuse;

use super::{Handle, Kind, Valid};

/// A place for a result.
pub type Out<T> = MaybeUninit<T>;

/// A type through which safe code may see a `C` that the application passed.
///
/// # Safety
///
/// `Self` has the layout of `C`.
pub unsafe trait View<C> {}

// SAFETY: the same type.
unsafe impl<T> View<T> for T {}
// SAFETY: a transparent wrapper.
unsafe impl<T> View<T> for Valid<T> {}
// SAFETY: a transparent wrapper.
unsafe impl<H: Kind> View<H> for Handle<H> {}
// SAFETY: a transparent wrapper.
unsafe impl View<*const c_char> for Name {}

/// An element of an array of strings.
#[repr(transparent)]
pub struct Name(*const c_char);

impl Name {
    pub fn get(&self) -> &CStr {
        // SAFETY: a `Name` exists only as a view of a valid string pointer.
        unsafe { string(self.0) }
    }
}

/// A pointer to something that the registry does not describe.
#[derive(Clone, Copy)]
pub struct Opaque(*mut c_void);

impl Opaque {
    pub unsafe fn new<T>(pointer: *const T) -> Self {
        Self(pointer.cast_mut().cast())
    }

    pub fn get(self) -> *mut c_void {
        self.0
    }
}

#[cold]
pub fn refuse_null(name: &str) -> ! {
    refuse(format_args!("{name} is NULL"))
}

pub unsafe fn optional<'a, C, V: View<C>>(pointer: *const C) -> Option<&'a V> {
    // SAFETY: the module's promise.
    unsafe { pointer.cast::<V>().as_ref() }
}

pub unsafe fn required<'a, C, V: View<C>>(pointer: *const C, name: &str) -> &'a V {
    // SAFETY: the module's promise.
    unsafe { optional(pointer) }.unwrap_or_else(|| refuse_null(name))
}

/// A member that a valid struct holds by value.
pub unsafe fn member<C, V: View<C>>(member: &C) -> &V {
    // SAFETY: the module's promise.
    unsafe { &*std::ptr::from_ref(member).cast() }
}

/// An array that may be null only if it is empty.
pub unsafe fn required_slice<'a, C, V: View<C>>(
    pointer: *const C,
    count: impl TryInto<usize>,
    name: &str,
) -> &'a [V] {
    // SAFETY: the module's promise.
    unsafe { slice(pointer, checked_count(pointer, count, name)) }
}

/// An array of results that may be null only if it is empty.
pub unsafe fn required_out_slice<'a, T>(
    pointer: *mut T,
    count: impl TryInto<usize>,
    name: &str,
) -> &'a mut [Out<T>] {
    // SAFETY: the module's promise.
    unsafe { out_slice(pointer, checked_count(pointer, count, name)) }
}

fn checked_count<T>(pointer: *const T, count: impl TryInto<usize>, name: &str) -> usize {
    match count.try_into().unwrap_or(0) {
        1.. if pointer.is_null() => refuse_null(name),
        count => count,
    }
}

/// A null array is empty, whatever its count.
pub unsafe fn slice<'a, C, V: View<C>>(pointer: *const C, count: impl TryInto<usize>) -> &'a [V] {
    match count.try_into() {
        // SAFETY: the module's promise.
        Ok(count @ 1..) if !pointer.is_null() => unsafe {
            std::slice::from_raw_parts(pointer.cast(), count)
        },
        _ => &[],
    }
}

/// A null string is empty.
pub unsafe fn string<'a>(pointer: *const c_char) -> &'a CStr {
    // SAFETY: the module's promise.
    if pointer.is_null() { c"" } else { unsafe { CStr::from_ptr(pointer) } }
}

pub unsafe fn out<'a, T>(pointer: *mut T, name: &str) -> &'a mut Out<T> {
    // SAFETY: the module's promise.
    unsafe { pointer.cast::<Out<T>>().as_mut() }.unwrap_or_else(|| refuse_null(name))
}

pub unsafe fn out_slice<'a, T>(pointer: *mut T, count: impl TryInto<usize>) -> &'a mut [Out<T>] {
    match count.try_into() {
        // SAFETY: the module's promise.
        Ok(count @ 1..) if !pointer.is_null() => unsafe {
            std::slice::from_raw_parts_mut(pointer.cast(), count)
        },
        _ => &mut [],
    }
}

/// A result whose `sType` and `pNext` the application has set.
pub unsafe fn chained_out<'a, T>(pointer: *mut T, name: &str) -> &'a mut Valid<T> {
    // SAFETY: the module's promise.
    unsafe { pointer.cast::<Valid<T>>().as_mut() }.unwrap_or_else(|| refuse_null(name))
}
