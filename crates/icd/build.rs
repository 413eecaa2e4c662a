//! Link options of the shared library.

fn main() {
    // The loader closes a driver after each instance, possibly while worker threads are still on
    // their way out. Staying mapped keeps their code there, and makes the next instance cheap.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    // What is linked statically, LLVM above all, must not meet the application's own copy.
    println!("cargo::rustc-cdylib-link-arg=-Wl,--exclude-libs,ALL");
    // See src/exit.rs.
    println!("cargo::rustc-cdylib-link-arg=-Wl,--wrap=__cxa_atexit");
    // See src/fork.rs.
    for name in [
        "pthread_mutex_lock",
        "pthread_mutex_unlock",
        "pthread_rwlock_rdlock",
        "pthread_rwlock_wrlock",
        "pthread_rwlock_unlock",
        "__cxa_guard_acquire",
        "__cxa_guard_release",
        "pthread_once",
    ] {
        println!("cargo::rustc-cdylib-link-arg=-Wl,--wrap={name}");
    }
}
