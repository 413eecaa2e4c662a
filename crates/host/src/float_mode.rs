//! The floating-point mode, which belongs to the application.

use std::arch::asm;

/// MXCSR at reset: round to nearest, keep denormals, and trap nothing.
const STANDARD: u32 = 0x1f80;
/// The bits that record exceptions, and change no result.
const FLAGS: u32 = 0x3f;

#[inline]
fn read() -> u32 {
    let mut mode = 0;
    // SAFETY: this stores one word in `mode`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack, preserves_flags)) };
    mode
}

#[inline]
fn write(mode: u32) {
    // SAFETY: the mode is the standard one, which Rust assumes, or the caller's own on the way back to it.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
}

/// Keeps the thread in the standard mode until it is dropped. Threads that start meanwhile inherit that.
pub struct StandardFloats {
    outside: u32,
}

impl StandardFloats {
    /// Sets that mode.
    #[inline]
    pub fn enter() -> Self {
        let outside = read();
        if outside & !FLAGS != STANDARD {
            write(STANDARD);
        }
        Self { outside }
    }
}

impl Drop for StandardFloats {
    #[inline]
    fn drop(&mut self) {
        if read() != self.outside {
            write(self.outside);
        }
    }
}
