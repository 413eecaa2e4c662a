//! Pages of machine code.

use std::ffi::c_void;
use std::ops::Range;
use std::ptr;

use lacuna_ir::Program;
use rustix::mm::{self, MapFlags, MprotectFlags, ProtFlags};

use crate::code::{CodeImage, Launch};
use crate::frame::{Arguments, Cell, Entry, FIRST_GLOBAL_CELL, Frame};

/// Read-only, executable memory that holds a [`CodeImage`].
pub(crate) struct Executable {
    base: *mut c_void,
    size: usize,
    launch: Launch,
}

// SAFETY: the memory is immutable once mapped.
unsafe impl Send for Executable {}
// SAFETY: as above.
unsafe impl Sync for Executable {}

impl Executable {
    pub fn map(image: &CodeImage) -> rustix::io::Result<Self> {
        let (launch, image) = (image.launch(), image.bytes());
        let (size, writable) = (image.len(), ProtFlags::READ | ProtFlags::WRITE);
        // SAFETY: the kernel chooses a fresh range of `size` bytes, and only that range is touched.
        unsafe {
            let base = mm::mmap_anonymous(ptr::null_mut(), size, writable, MapFlags::PRIVATE)?;
            let executable = Self { base, size, launch };
            ptr::copy_nonoverlapping(image.as_ptr(), base.cast(), size);
            mm::mprotect(base, size, MprotectFlags::READ | MprotectFlags::EXEC)?;
            Ok(executable)
        }
    }

    fn start(&self) -> *mut c_void {
        self.base.wrapping_byte_add(self.launch.start as usize)
    }

    /// `None` for code that is in parts.
    #[inline]
    pub fn entry(&self) -> Option<Entry> {
        // SAFETY: code that takes no frame starts with a function of this signature.
        let entry = || unsafe { std::mem::transmute::<*mut c_void, Entry>(self.start()) };
        (self.launch.frame_cells == 0).then(entry)
    }

    pub fn addresses(&self) -> Range<usize> {
        self.base.addr()..self.base.addr() + self.size
    }

    /// Runs the code, which was made from `program`.
    ///
    /// # Safety
    ///
    /// As for [`Routine::call`](crate::Routine::call).
    #[inline]
    pub unsafe fn run(&self, arguments: Arguments, program: &Program) {
        let Arguments { params: [a, b, c, d], registers, mask } = arguments;
        // SAFETY: passed on from the caller.
        unsafe {
            match self.entry() {
                Some(entry) => entry(a, b, c, d, registers, mask as u32),
                None => self.run_parts(arguments, program.global_types().len()),
            }
        }
    }

    unsafe fn run_parts(&self, arguments: Arguments, globals: usize) {
        type Start = unsafe extern "C" fn(*mut Cell, u64) -> u64;
        let mut frame = Frame::with_at_least(self.launch.frame_cells as usize);
        frame.0[FIRST_GLOBAL_CELL..][..globals].fill(Cell::default());
        let cells = frame.0.as_mut_ptr();
        // SAFETY: a cell has room for the arguments, and the code expects them in the first. It stays
        // within the cells that it asked for. The caller vouches for all else that it touches.
        unsafe {
            cells.cast::<Arguments>().write(arguments);
            std::mem::transmute::<*mut c_void, Start>(self.start())(cells, 0);
        }
    }
}

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: the range came from `mmap`, and a running call would still borrow `self`.
        _ = unsafe { mm::munmap(self.base, self.size) };
    }
}
