//! Running with and without `userfaultfd`, which ordinary users and containers lack.

use std::mem::offset_of;

use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_K, BPF_LD, BPF_RET, BPF_W, sock_filter, sock_fprog};
use rustix::mm::{UserfaultfdFlags, userfaultfd};

const DENIED: &str = "LACUNA_TEST_NO_USERFAULTFD";

/// The setting under which a child lacks it, whoever runs the tests.
pub const NO_USERFAULTFD: (&str, &str) = (DENIED, "1");

/// Whether the driver can protect pages in this process.
pub fn has_userfaultfd() -> bool {
    super::select_driver();
    // SAFETY: the descriptor is closed unused.
    unsafe { userfaultfd(UserfaultfdFlags::CLOEXEC) }.is_ok()
}

/// Under [`NO_USERFAULTFD`], makes the system call fail in all threads, as Docker does.
pub(super) fn heed_denial() {
    if std::env::var_os(DENIED).is_none() {
        return;
    }
    let step = |code: u32, k: u32, jf| sock_filter { code: code as u16, jt: 0, jf, k };
    let mut steps = [
        step(BPF_LD | BPF_W | BPF_ABS, offset_of!(libc::seccomp_data, nr) as u32, 0),
        step(BPF_JMP | BPF_JEQ | BPF_K, libc::SYS_userfaultfd as u32, 1),
        step(BPF_RET | BPF_K, libc::SECCOMP_RET_ERRNO | libc::EPERM as u32, 0),
        step(BPF_RET | BPF_K, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let program = sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
    rustix::thread::set_no_new_privs(true).expect("any process may give up privileges");
    let (mode, flags) = (libc::SECCOMP_SET_MODE_FILTER, libc::SECCOMP_FILTER_FLAG_TSYNC);
    // SAFETY: the program is readable, and the kernel copies it.
    assert_eq!(unsafe { libc::syscall(libc::SYS_seccomp, mode, flags, &raw const program) }, 0);
}
