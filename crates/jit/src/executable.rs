//! Pages of machine code.

use std::ffi::c_void;
use std::ptr;

use rustix::mm::{self, MapFlags, MprotectFlags, ProtFlags};

use crate::Entry;

/// Read-only, executable memory that starts with an [`Entry`].
pub(crate) struct Executable {
    base: *mut c_void,
    size: usize,
}

// SAFETY: the memory is immutable once mapped.
unsafe impl Send for Executable {}
// SAFETY: as above.
unsafe impl Sync for Executable {}

impl Executable {
    pub fn map(image: &[u8]) -> rustix::io::Result<Self> {
        let (size, writable) = (image.len(), ProtFlags::READ | ProtFlags::WRITE);
        // SAFETY: the kernel chooses a fresh range of `size` bytes, and only that range is touched.
        unsafe {
            let base = mm::mmap_anonymous(ptr::null_mut(), size, writable, MapFlags::PRIVATE)?;
            let executable = Self { base, size };
            ptr::copy_nonoverlapping(image.as_ptr(), base.cast(), size);
            mm::mprotect(base, size, MprotectFlags::READ | MprotectFlags::EXEC)?;
            Ok(executable)
        }
    }

    pub fn entry(&self) -> Entry {
        // SAFETY: a code image starts with a function of this signature.
        unsafe { std::mem::transmute::<*mut c_void, Entry>(self.base) }
    }
}

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: the range came from `mmap`, and a running call would still borrow `self`.
        _ = unsafe { mm::munmap(self.base, self.size) };
    }
}
