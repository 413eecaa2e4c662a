//! Catches LLVM's warnings and errors. Left alone it prints them, and ends the process after an error.

use std::cell::Cell;
use std::ffi::{CStr, c_void};

use inkwell::context::Context;
use inkwell::llvm_sys::LLVMDiagnosticSeverity::{LLVMDSError, LLVMDSWarning};
use inkwell::llvm_sys::core::{
    LLVMContextSetDiagnosticHandler, LLVMDisposeMessage, LLVMGetDiagInfoDescription,
    LLVMGetDiagInfoSeverity,
};
use inkwell::llvm_sys::prelude::LLVMDiagnosticInfoRef;

thread_local! {
    /// LLVM calls back on the thread that called it.
    static COMPLAINT: Cell<Option<String>> = const { Cell::new(None) };
    static STACK_FRAME: Cell<usize> = const { Cell::new(0) };
}

/// LLVM's C interface tells the size of a stack frame only in the warning that it is too large.
fn stack_frame_in(warning: &str) -> Option<usize> {
    warning.split_once("stack frame size (")?.1.split_once(')')?.0.parse().ok()
}

extern "C" fn keep(diagnostic: LLVMDiagnosticInfoRef, _: *mut c_void) {
    // SAFETY: LLVM passes a live diagnostic. Its description is a C string that the caller must free.
    unsafe {
        if matches!(LLVMGetDiagInfoSeverity(diagnostic), LLVMDSError | LLVMDSWarning) {
            let description = LLVMGetDiagInfoDescription(diagnostic);
            let text = CStr::from_ptr(description).to_string_lossy();
            match stack_frame_in(&text) {
                Some(size) => STACK_FRAME.set(size),
                None => COMPLAINT.set(Some(text.into())),
            }
            LLVMDisposeMessage(description);
        }
    }
}

/// Runs `work` in a new context, and fails if LLVM complains meanwhile. Also gives the bytes of the
/// stack frame of the function that it compiled.
pub(super) fn in_context<T>(work: impl FnOnce(&Context) -> T) -> Result<(T, usize), String> {
    let context = Context::create();
    // SAFETY: the context is live, and the handler does not use the pointer.
    unsafe { LLVMContextSetDiagnosticHandler(context.raw(), Some(keep), std::ptr::null_mut()) };
    let result = work(&context);
    let stack_frame = STACK_FRAME.take();
    COMPLAINT.take().map_or(Ok((result, stack_frame)), Err)
}
