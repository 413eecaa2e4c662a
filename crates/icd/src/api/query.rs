//! Queries.

use ash::vk;
use lacuna_device::{QuerySpan, Recorder, query_pool};
use lacuna_memory::Bytes;

use super::buffer::place;
use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

type Pool = Handle<vk::QueryPool>;

pub fn create_query_pool(
    _: &Handle<vk::Device>,
    info: &Valid<vk::QueryPoolCreateInfo>,
    new: New<vk::QueryPool>,
) -> Result {
    new.build(|_| Ok(query_pool(info)?))
}

pub fn reset_query_pool(_: &Handle<vk::Device>, pool: &Pool, first: u32, count: u32) {
    QuerySpan { pool, first, count }.reset();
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
    let ready = QuerySpan { pool, first, count }.read(device, Bytes(stride), flags, write)?;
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
    recorder.begin_query(pool, query, stream);
}

pub fn cmd_end_query(recorder: &mut Recorder, pool: &Pool, query: u32) {
    recorder.end_query(pool, query);
}

pub fn cmd_end_query_indexed_ext(recorder: &mut Recorder, pool: &Pool, query: u32, _stream: u32) {
    cmd_end_query(recorder, pool, query);
}

/// Both forms of the command.
pub fn cmd_write_timestamp<Stage>(recorder: &mut Recorder, _: Stage, pool: &Pool, query: u32) {
    recorder.write_timestamp(pool, query);
}
pub use cmd_write_timestamp as cmd_write_timestamp2;

pub fn cmd_reset_query_pool(recorder: &mut Recorder, pool: &Pool, first: u32, count: u32) {
    recorder.reset_queries(QuerySpan { pool, first, count });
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
    let queries = QuerySpan { pool, first, count };
    recorder.copy_query_results(queries, place(buffer, offset), Bytes(stride), flags);
}
