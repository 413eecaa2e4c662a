//! The lane IR, its interpreter and its LLVM back end.
