//! Query pools, as the host makes, resets and reads them.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use lacuna_engine::{QueryKind, QueryPool};
use lacuna_memory::Bytes;

use crate::image::span;
use crate::{Device, Error, Result};

/// How often a wait for a query looks whether the device was lost meanwhile.
const LOSS_CHECK_INTERVAL: Duration = Duration::from_millis(100);

/// A `VkQueryPool`.
pub fn query_pool(info: &vk::QueryPoolCreateInfo) -> Result<Arc<QueryPool>> {
    let kind = match info.query_type {
        vk::QueryType::OCCLUSION => QueryKind::Occlusion,
        vk::QueryType::TIMESTAMP => QueryKind::Timestamp,
        vk::QueryType::PIPELINE_STATISTICS => QueryKind::Statistics(info.pipeline_statistics),
        vk::QueryType::TRANSFORM_FEEDBACK_STREAM_EXT => QueryKind::Feedback,
        vk::QueryType::PRIMITIVES_GENERATED_EXT => QueryKind::PrimitivesGenerated,
        _ => return Err(Error::Unsupported("the query type")),
    };
    QueryPool::try_new(kind, info.query_count).ok_or(Error::OutOfHostMemory)
}

/// Consecutive queries of a pool.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub struct QuerySpan<'a> {
    pub pool: &'a Arc<QueryPool>,
    pub first: u32,
    pub count: u32,
}

impl QuerySpan<'_> {
    pub(crate) fn range(self) -> Range<u32> {
        span(self.first, self.count)
    }

    /// Makes them unavailable.
    pub fn reset(self) {
        self.pool.reset(self.range());
    }

    /// Calls `write` with each piece of the results and its offset. Says whether all were available.
    pub fn read(
        self,
        device: &Device,
        stride: Bytes,
        flags: vk::QueryResultFlags,
        mut write: impl FnMut(usize, &[u8]),
    ) -> Result<bool> {
        device.monitor().check()?;
        let (pool, mut all_available) = (self.pool, true);
        for (index, query) in self.range().enumerate() {
            while flags.contains(vk::QueryResultFlags::WAIT)
                && !pool.wait(query, LOSS_CHECK_INTERVAL)
            {
                device.monitor().check()?;
            }
            let record = index * stride.as_usize();
            all_available &=
                pool.encode(query, flags, |offset, bytes| write(record + offset, bytes));
        }
        if all_available {
            device.host_saw_progress();
        }
        Ok(all_available)
    }
}
