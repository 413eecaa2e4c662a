//! Reading query results on the host.

use std::ops::Range;
use std::time::Duration;

use ash::vk;
use lacuna_memory::Bytes;
use lacuna_raster::QueryPool;

use crate::{Device, Result};

/// How often a wait for a query looks whether the device was lost meanwhile.
const LOSS_CHECK_INTERVAL: Duration = Duration::from_millis(100);

/// Calls `write` with each piece of the results and its offset. Says whether all were available.
pub fn read_query_results(
    device: &Device,
    pool: &QueryPool,
    queries: Range<u32>,
    stride: Bytes,
    flags: vk::QueryResultFlags,
    mut write: impl FnMut(usize, &[u8]),
) -> Result<bool> {
    device.monitor().check()?;
    let mut all_available = true;
    for (index, query) in queries.enumerate() {
        while flags.contains(vk::QueryResultFlags::WAIT) && !pool.wait(query, LOSS_CHECK_INTERVAL) {
            device.monitor().check()?;
        }
        let record = index * stride.as_usize();
        all_available &= pool.encode(query, flags, |offset, bytes| write(record + offset, bytes));
    }
    Ok(all_available)
}
