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
}

extern "C" fn keep(diagnostic: LLVMDiagnosticInfoRef, _: *mut c_void) {
    // SAFETY: LLVM passes a live diagnostic. Its description is a C string that the caller must free.
    unsafe {
        if matches!(LLVMGetDiagInfoSeverity(diagnostic), LLVMDSError | LLVMDSWarning) {
            let description = LLVMGetDiagInfoDescription(diagnostic);
            COMPLAINT.set(Some(CStr::from_ptr(description).to_string_lossy().into()));
            LLVMDisposeMessage(description);
        }
    }
}

/// Runs `work` in a new context, and fails if LLVM complains meanwhile.
pub(super) fn in_context<T>(work: impl FnOnce(&Context) -> T) -> Result<T, String> {
    let context = Context::create();
    // SAFETY: the context is live, and the handler does not use the pointer.
    unsafe { LLVMContextSetDiagnosticHandler(context.raw(), Some(keep), std::ptr::null_mut()) };
    let result = work(&context);
    COMPLAINT.take().map_or(Ok(result), Err)
}
