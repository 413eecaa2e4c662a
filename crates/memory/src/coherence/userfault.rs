//! Write protection by `userfaultfd`. Unlike `mprotect` it needs no signal handler, and a system
//! call that writes to a protected page waits instead of failing.

use std::io::{self, PipeReader};
use std::ops::Range;
use std::os::fd::{AsRawFd, OwnedFd};

use linux_raw_sys::general as sys;
use linux_raw_sys::ioctl::{
    UFFDIO_API, UFFDIO_REGISTER, UFFDIO_WAKE, UFFDIO_WRITEPROTECT, UFFDIO_ZEROPAGE,
};
use rustix::mm::{UserfaultfdFlags, userfaultfd};

use crate::{DeviceAddress, HOST_PAGE_SIZE};

/// `UFFDIO_WRITEPROTECT_MODE_WP`, which the bindings lack.
const MODE_PROTECT: u64 = 1;

pub(super) struct Userfault(OwnedFd);

/// An access that waits.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    /// The start of its page.
    pub address: DeviceAddress,
    /// If not, it is a read of a missing page.
    pub is_write: bool,
}

fn span(range: Range<DeviceAddress>) -> sys::uffdio_range {
    sys::uffdio_range { start: range.start.0, len: range.end.0 - range.start.0 }
}

impl Userfault {
    /// Fails before Linux 5.19, and in a process that may not handle the kernel's own faults.
    pub fn open() -> io::Result<Self> {
        // SAFETY: the descriptor acts only on the ranges that `register` is given.
        let file = unsafe { userfaultfd(UserfaultfdFlags::CLOEXEC | UserfaultfdFlags::NONBLOCK) }?;
        let features = sys::UFFD_FEATURE_PAGEFAULT_FLAG_WP | sys::UFFD_FEATURE_WP_HUGETLBFS_SHMEM;
        let api =
            sys::uffdio_api { api: sys::UFFD_API.into(), features: features.into(), ioctls: 0 };
        let this = Self(file);
        // SAFETY: the request takes this structure.
        unsafe { this.control(UFFDIO_API, api) }.map(|()| this)
    }

    /// # Safety
    ///
    /// `T` must be the structure that `request` takes.
    unsafe fn control<T>(&self, request: u32, mut argument: T) -> io::Result<()> {
        // SAFETY: the caller's promise. None of the requests changes what memory reads as.
        let status = unsafe { libc::ioctl(self.0.as_raw_fd(), request as _, &raw mut argument) };
        if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    /// Makes accesses to the pages of a shared mapping wait, while they are protected or have no memory.
    pub fn register(&self, range: Range<DeviceAddress>) -> io::Result<()> {
        let mode = u64::from(sys::UFFDIO_REGISTER_MODE_WP | sys::UFFDIO_REGISTER_MODE_MISSING);
        let register = sys::uffdio_register { range: span(range), mode, ioctls: 0 };
        // SAFETY: the request takes this structure.
        unsafe { self.control(UFFDIO_REGISTER, register) }
    }

    /// Makes writers to these pages wait. Earlier writes are visible when it returns.
    pub fn protect(&self, range: Range<DeviceAddress>) -> io::Result<()> {
        let protect = sys::uffdio_writeprotect { range: span(range), mode: MODE_PROTECT };
        // SAFETY: the request takes this structure.
        unsafe { self.control(UFFDIO_WRITEPROTECT, protect) }
    }

    /// Lets writers to these pages go on.
    pub fn release(&self, range: Range<DeviceAddress>) {
        let release = sys::uffdio_writeprotect { range: span(range.clone()), mode: 0 };
        // SAFETY: the request takes this structure.
        if unsafe { self.control(UFFDIO_WRITEPROTECT, release) }.is_err() {
            self.wake(range);
        }
    }

    /// Makes those who wait for these pages try again. If the pages are gone, they find that out.
    pub fn wake(&self, range: Range<DeviceAddress>) {
        // SAFETY: the request takes this structure.
        _ = unsafe { self.control(UFFDIO_WAKE, span(range)) };
    }

    /// Lets an access go on that no allocation answers for, such as one to freed memory.
    pub fn admit_stray(&self, page: DeviceAddress) {
        let range = page..page + HOST_PAGE_SIZE;
        let zeros = sys::uffdio_zeropage { range: span(range.clone()), mode: 0, zeropage: 0 };
        // SAFETY: the request takes this structure.
        _ = unsafe { self.control(UFFDIO_ZEROPAGE, zeros) };
        self.release(range);
    }

    /// The next access that waits. `None` once `stop` has been written or closed.
    pub fn next_fault(&self, stop: &PipeReader) -> Option<Fault> {
        loop {
            let mut files = [self.0.as_raw_fd(), stop.as_raw_fd()].map(|fd| libc::pollfd {
                fd,
                events: libc::POLLIN,
                revents: 0,
            });
            // SAFETY: the count is that of the array.
            unsafe { libc::poll(files.as_mut_ptr(), files.len() as _, -1) };
            if files[1].revents != 0 || files[0].revents & libc::POLLNVAL != 0 {
                return None;
            }
            let mut bytes = [0; size_of::<sys::uffd_msg>()];
            if rustix::io::read(&self.0, &mut bytes) == Ok(bytes.len()) {
                // SAFETY: a message is plain integers, and page faults are the only kind asked for.
                let fault = unsafe {
                    std::ptr::read_unaligned(bytes.as_ptr().cast::<sys::uffd_msg>()).arg.pagefault
                };
                let is_write = fault.flags & u64::from(sys::UFFD_PAGEFAULT_FLAG_WRITE) != 0;
                return Some(Fault { address: DeviceAddress(fault.address), is_write });
            }
        }
    }
}
