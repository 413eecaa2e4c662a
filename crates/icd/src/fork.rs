//! LLVM's process-wide locks delay a fork, as the driver's own do.
//!
//! The linker sends here the calls with which the library's C++ takes and releases a lock, or runs an
//! initialiser once. Rust's own locks do not use them, and the rest of the process is not affected.

use std::ffi::{c_int, c_void};

use lacuna_host::ForkDelay;

/// Runs as the library is loaded, and so before any of its locks can be taken.
#[used]
#[unsafe(link_section = ".init_array")]
static AT_LOAD: extern "C" fn() = {
    extern "C" fn install() {
        ForkDelay::install();
    }
    install
};

/// Defines `__wrap_$name`, which passes `$around` a closure that makes the real call.
macro_rules! wrap {
    ($($name:ident($($argument:ident),*) $(-> $result:ty)? => $around:expr;)*) => {$(
        extern "C" fn $name($($argument: *mut c_void),*) $(-> $result)? {
            unsafe extern "C" {
                #[link_name = concat!("__real_", stringify!($name))]
                fn real($($argument: *mut c_void),*) $(-> $result)?;
            }
            // SAFETY: this is the call that the caller made, with its own arguments.
            $around(|| unsafe { real($($argument),*) })
        }
        // In assembly, because Rust can give a function a fixed name only by exporting it.
        std::arch::global_asm!(
            ".pushsection .text",
            concat!(".globl __wrap_", stringify!($name)),
            concat!(".hidden __wrap_", stringify!($name)),
            concat!("__wrap_", stringify!($name), ":"),
            "jmp {}",
            ".popsection",
            sym $name,
        );
    )*};
}

// build.rs has the same list.
wrap! {
    pthread_mutex_lock(mutex) -> c_int => |call| taking(0, call);
    pthread_mutex_unlock(mutex) -> c_int => releasing;
    pthread_rwlock_rdlock(lock) -> c_int => |call| taking(0, call);
    pthread_rwlock_wrlock(lock) -> c_int => |call| taking(0, call);
    pthread_rwlock_unlock(lock) -> c_int => releasing;
    __cxa_guard_acquire(guard) -> c_int => |call| taking(1, call);
    __cxa_guard_release(guard) => releasing;
    pthread_once(state, initialiser) -> c_int => during;
}

/// For a call that gives `taken` if it has taken its lock.
fn taking(taken: c_int, call: impl FnOnce() -> c_int) -> c_int {
    let (delay, result) = (ForkDelay::begin(), call());
    if result == taken {
        delay.keep();
    }
    result
}

fn releasing<T>(call: impl FnOnce() -> T) -> T {
    let result = call();
    ForkDelay::end_kept();
    result
}

fn during<T>(call: impl FnOnce() -> T) -> T {
    let _delay = ForkDelay::begin();
    call()
}
