//! The settings that LLVM takes only from a command line. Its copy is private, so they affect no other.

use std::sync::Once;

use inkwell::llvm_sys::support::LLVMParseCommandLineOptions;

/// Sets them, the first time.
pub(super) fn set() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let words = [
            c"lacuna",
            // At its default, register allocation is cubic in the branches that lead to one place. This
            // binds only past a few hundred blocks.
            c"-grow-region-complexity-budget=500",
            // These take time, and find nothing in vector code.
            c"-combiner-store-merging=false",
            c"-x86-cmov-converter=false",
            c"-x86-machine-combiner=false",
        ]
        .map(|word| word.as_ptr());
        // SAFETY: all are C strings that last for ever. No back end exists yet to read the options.
        unsafe { LLVMParseCommandLineOptions(words.len() as i32, words.as_ptr(), c"".as_ptr()) };
    });
}
