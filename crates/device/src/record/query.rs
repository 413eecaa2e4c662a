//! Recording queries.

use std::sync::Arc;

use ash::vk;
use lacuna_engine::{Command, QueryPool};
use lacuna_memory::Bytes;

use crate::{BufferPlace, QuerySpan, Recorder};

impl Recorder {
    /// Begins a query, which counts the primitives of `stream` if it counts any.
    pub fn begin_query(&mut self, pool: &Arc<QueryPool>, query: u32, stream: u32) {
        self.push(Command::BeginQuery { pool: Arc::clone(pool), query, stream });
    }

    /// Ends a query.
    pub fn end_query(&mut self, pool: &Arc<QueryPool>, query: u32) {
        self.push(Command::EndQuery { pool: Arc::clone(pool), query });
    }

    /// A timestamp follows all earlier work, whatever stage the application names.
    pub fn write_timestamp(&mut self, pool: &Arc<QueryPool>, query: u32) {
        self.push(Command::WriteTimestamp { pool: Arc::clone(pool), query });
    }

    /// Makes queries unavailable.
    pub fn reset_queries(&mut self, span: QuerySpan) {
        self.push(Command::ResetQueries { pool: Arc::clone(span.pool), queries: span.range() });
    }

    /// Copies results into a buffer.
    pub fn copy_query_results(
        &mut self,
        span: QuerySpan,
        destination: BufferPlace,
        stride: Bytes,
        flags: vk::QueryResultFlags,
    ) {
        self.try_push(|| {
            Ok(Command::CopyQueryResults {
                pool: Arc::clone(span.pool),
                queries: span.range(),
                destination: destination.address::<()>()?,
                stride,
                flags,
            })
        });
    }
}
