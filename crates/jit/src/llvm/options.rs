//! The settings that LLVM takes only from a command line. Its copy is private, so they affect no other.

use std::sync::Once;

use inkwell::llvm_sys::support::LLVMParseCommandLineOptions;

/// Sets them, the first time.
pub(super) fn set() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // At its default, register allocation is cubic in the branches that lead to one place. This
        // binds only past a few hundred blocks.
        let words = [c"lacuna", c"-grow-region-complexity-budget=500"].map(|word| word.as_ptr());
        // SAFETY: all are C strings that last for ever. No back end exists yet to read the options.
        unsafe { LLVMParseCommandLineOptions(words.len() as i32, words.as_ptr(), c"".as_ptr()) };
    });
}
