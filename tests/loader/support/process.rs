//! What the test's own process holds.

use std::fs;

use anyhow::{Context, Result};

/// The value of a field of `/proc/self/status`.
pub fn own_status(field: &str) -> Result<String> {
    let status = fs::read_to_string("/proc/self/status")?;
    let rest =
        status.split_once(&format!("{field}:")).with_context(|| format!("there is no {field}"))?.1;
    Ok(rest.split_whitespace().next().unwrap_or_default().to_owned())
}

/// A field of it that is an amount of memory, in bytes.
pub fn own_memory(field: &str) -> Result<u64> {
    Ok(own_status(field)?.parse::<u64>()? << 10)
}

/// The bytes that `malloc` has handed out and not got back. Its spare pages go back to the kernel.
pub fn trimmed_heap() -> u64 {
    // SAFETY: both take the C library's own locks, and touch no block that is in use.
    let info = unsafe {
        libc::malloc_trim(0);
        libc::mallinfo2()
    };
    (info.uordblks + info.hblkhd) as u64
}
