//! Facts about this process.

use anyhow::{Context, Result};

/// The most memory that has been resident at once, in MiB.
pub fn peak_memory_mib() -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let kib: f64 = (status.lines())
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")?.trim().parse().ok())
        .context("/proc/self/status does not give the peak resident size")?;
    Ok(kib / 1024.0)
}
