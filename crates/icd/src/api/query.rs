//! Queries.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use lacuna_device::{Error, Recorder, read_query_results};
use lacuna_memory::Bytes;
use lacuna_raster::{Command, QueryKind, QueryPool};

use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

type Pool = Handle<vk::QueryPool>;

fn queries(first: u32, count: u32) -> Range<u32> {
    first..first.saturating_add(count)
}

pub fn create_query_pool(
    _: &Handle<vk::Device>,
    info: &Valid<vk::QueryPoolCreateInfo>,
    new: New<vk::QueryPool>,
) -> Result {
    let kind = match info.query_type {
        vk::QueryType::OCCLUSION => QueryKind::Occlusion,
        vk::QueryType::TIMESTAMP => QueryKind::Timestamp,
        vk::QueryType::PIPELINE_STATISTICS => QueryKind::Statistics(info.pipeline_statistics),
        vk::QueryType::TRANSFORM_FEEDBACK_STREAM_EXT => QueryKind::Feedback,
        vk::QueryType::PRIMITIVES_GENERATED_EXT => QueryKind::PrimitivesGenerated,
        _ => return Err(Error::Unsupported("the query type").into()),
    };
    new.put(QueryPool::try_new(kind, info.query_count).ok_or(Error::OutOfHostMemory)?)
}

pub fn reset_query_pool(_: &Handle<vk::Device>, pool: &Pool, first: u32, count: u32) {
    pool.reset(queries(first, count));
}

pub fn get_query_pool_results(
    device: &Handle<vk::Device>,
    pool: &Pool,
    first: u32,
    count: u32,
    out: &mut [Out<u8>],
    stride: vk::DeviceSize,
    flags: vk::QueryResultFlags,
) -> Result<vk::Result> {
    let write = |offset, bytes: &[u8]| {
        out.iter_mut().skip(offset).zip(bytes).for_each(|(out, &byte)| _ = out.write(byte));
    };
    let ready =
        read_query_results(device, pool, queries(first, count), Bytes(stride), flags, write)?;
    if ready {
        device.host_saw_progress();
    }
    Ok(if ready { vk::Result::SUCCESS } else { vk::Result::NOT_READY })
}

pub fn cmd_begin_query(
    recorder: &mut Recorder,
    pool: &Pool,
    query: u32,
    flags: vk::QueryControlFlags,
) {
    cmd_begin_query_indexed_ext(recorder, pool, query, flags, 0);
}

pub fn cmd_begin_query_indexed_ext(
    recorder: &mut Recorder,
    pool: &Pool,
    query: u32,
    _: vk::QueryControlFlags,
    stream: u32,
) {
    recorder.push(Command::BeginQuery { pool: Arc::clone(pool), query, stream });
}

pub fn cmd_end_query(recorder: &mut Recorder, pool: &Pool, query: u32) {
    recorder.push(Command::EndQuery { pool: Arc::clone(pool), query });
}

pub fn cmd_end_query_indexed_ext(recorder: &mut Recorder, pool: &Pool, query: u32, _stream: u32) {
    cmd_end_query(recorder, pool, query);
}

/// Both forms of the command: a timestamp follows all earlier work, whatever the stage.
pub fn cmd_write_timestamp<Stage>(recorder: &mut Recorder, _: Stage, pool: &Pool, query: u32) {
    recorder.push(Command::WriteTimestamp { pool: Arc::clone(pool), query });
}
pub use cmd_write_timestamp as cmd_write_timestamp2;

pub fn cmd_reset_query_pool(recorder: &mut Recorder, pool: &Pool, first: u32, count: u32) {
    recorder.push(Command::ResetQueries { pool: Arc::clone(pool), queries: queries(first, count) });
}

#[expect(clippy::too_many_arguments, reason = "Vulkan's signature")]
pub fn cmd_copy_query_pool_results(
    recorder: &mut Recorder,
    pool: &Pool,
    first: u32,
    count: u32,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    stride: vk::DeviceSize,
    flags: vk::QueryResultFlags,
) {
    recorder.try_push(|| {
        Ok(Command::CopyQueryResults {
            pool: Arc::clone(pool),
            queries: queries(first, count),
            destination: buffer.address_of(Bytes(offset), Bytes::ZERO)?,
            stride: Bytes(stride),
            flags,
        })
    });
}
