//! The library runs nothing at exit.
//!
//! A program may exit while a shader is being compiled, and the destructors of LLVM's globals would then
//! pull them from under that thread. The linker sends their registration here, where it is dropped. The
//! library is never unloaded, so nothing leaks.

// In assembly, because Rust can give a function a fixed name only by exporting it.
std::arch::global_asm!(
    ".pushsection .text",
    ".globl __wrap___cxa_atexit",
    ".hidden __wrap___cxa_atexit",
    "__wrap___cxa_atexit:",
    "xor eax, eax",
    "ret",
    ".popsection",
);
