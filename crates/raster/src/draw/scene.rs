//! The draws that are waiting for a flush.

use std::ops::Range;

use lacuna_shader::Bindings;
use lacuna_shader::stage::VertexState;

use super::assembly::IndexBuffer;
use super::bins::Bins;
use super::feedback::Feedback;
use super::geometry::{Chunk, Stage};
use super::local::LocalAttachments;
use super::pass::{Pass, tiles_of};
use super::snapshot::DrawState;
use super::tile::TileDrawer;
use crate::context::Work;
use crate::counters::Counters;
use crate::transfer::Rect;
use crate::{Draw, EngineError};

/// The primitives in a chunk. Its vertices and its set-up triangles then fit the second-level cache.
const CHUNK_PRIMITIVES: u64 = 512;
/// A scene is flushed at this many chunks, or at this many jobs.
const MAX_CHUNKS: usize = 64;
const MAX_JOBS: usize = 4096;
/// Every job costs at least as much as this many primitives.
const JOB_OVERHEAD: u64 = 4;
/// A patch counts as this many primitives. Its levels are not known yet, and it may make thousands.
const PATCH_WEIGHT: u64 = 128;
/// A stippled line counts as this many, since each dash is set up on its own.
const STIPPLE_WEIGHT: u64 = 32;
/// A longer strip starts its pattern afresh, which keeps a job's memory bounded.
const MAX_STIPPLED_STRIP: u64 = 1 << 16;

/// A task is at most this many tiles, and at most this share of what is left for each thread.
const MAX_SPAN: usize = 8;
const SPANS_PER_THREAD: usize = 8;

/// Places in a scene's lists.
#[derive(Clone, Copy)]
pub(super) struct Snapshots {
    pub state: usize,
    pub bindings: usize,
    pub vertex_buffers: usize,
}

/// Some primitives of one strip of a draw.
pub(super) struct Job {
    pub snapshots: Snapshots,
    pub draw: Draw,
    pub draw_index: u32,
    pub view: u32,
    pub indices: Option<IndexBuffer>,
    /// Where the strip starts among the draw's vertices or indices.
    pub first_position: u32,
    pub first_instance: u32,
    /// The ID of the strip's first primitive.
    pub first_id: u32,
    /// The primitives in the strip.
    pub per_instance: u32,
    /// Which of them, counting on through the instances.
    pub primitives: Range<u64>,
}

#[derive(Default)]
pub(crate) struct Scene {
    pub(super) states: Vec<DrawState>,
    pub(super) bindings: Vec<Bindings>,
    pub(super) vertex_buffers: Vec<VertexState>,
    pub(super) jobs: Vec<Job>,
    /// The first job of each chunk.
    starts: Vec<usize>,
    /// What the last chunk can still take, in primitives.
    room: u64,
    /// Kept between flushes for their buffers.
    chunks: Vec<Chunk>,
}

impl Scene {
    pub(super) fn clear(&mut self) {
        self.states.clear();
        self.bindings.clear();
        self.vertex_buffers.clear();
        self.jobs.clear();
        self.starts.clear();
        self.room = 0;
    }

    /// Takes the first primitives of `job`, and says how many.
    pub(super) fn add(&mut self, mut job: Job) -> u64 {
        let state = &self.states[job.snapshots.state];
        let geometry =
            state.pipeline.shaders.geometry.as_ref().map(|shader| shader.info().geometry);
        let weight = geometry.map_or(1, |modes| {
            u64::from(modes.invocations.max(1) * modes.max_vertices).div_ceil(4).max(1)
        }) * if state.tessellation.is_some() { PATCH_WEIGHT } else { 1 }
            * if state.lines.stipple.is_some() { STIPPLE_WEIGHT } else { 1 };
        if self.room < weight {
            self.starts.push(self.jobs.len());
            self.room = CHUNK_PRIMITIVES;
        }
        let mut count = (self.room / weight).max(1);
        if state.lines.stipple.is_some() && state.topology.is_line_strip() && geometry.is_none() {
            // The pattern carries on along a strip, so one job takes the rest of it.
            let end = (job.primitives.start + count).next_multiple_of(job.per_instance.into());
            count = (end - job.primitives.start).min(MAX_STIPPLED_STRIP);
        }
        let count = count.min(job.primitives.end - job.primitives.start);
        self.room = self.room.saturating_sub(count * weight + JOB_OVERHEAD);
        job.primitives.end = job.primitives.start + count;
        self.jobs.push(job);
        count
    }

    pub(super) fn is_full(&self) -> bool {
        self.starts.len() >= MAX_CHUNKS && self.room == 0
            || self.starts.len() > MAX_CHUNKS
            || self.jobs.len() >= MAX_JOBS
    }

    pub(super) fn flush(
        &mut self,
        work: &Work<'_>,
        pass: &mut Pass,
        counters: &mut Counters,
        feedback: &mut Feedback,
    ) -> Result<(), EngineError> {
        let mut all_chunks = std::mem::take(&mut self.chunks);
        all_chunks.resize_with(all_chunks.len().max(self.starts.len()), Chunk::default);
        let chunks = &mut all_chunks[..self.starts.len()];

        let stage = Stage { work, scene: self, pass, counters, captures: feedback.is_active };
        let ends = self.starts.iter().skip(1).copied().chain([self.jobs.len()]);
        work.parallel(
            chunks.iter_mut().zip(self.starts.iter().zip(ends)),
            |context, (chunk, (&start, end))| stage.run(context, start..end, chunk),
        )?;
        for primitive in chunks.iter().flat_map(|chunk| &chunk.captured) {
            feedback.store(work, counters, &self.states[primitive.state].pipeline, primitive);
        }

        if !pass.is_ending {
            // Later flushes will draw anywhere, and long rows are cleared much faster than tiles.
            for (_, filler) in pass.clears.drain(..) {
                filler.fill_layers(work, &pass.layers, &pass.area)?;
            }
        }
        let (local, tiles) =
            (&LocalAttachments::of(pass, &self.states), tiles_with_work(pass, chunks));
        let drawer = TileDrawer { work, scene: self, pass, counters, chunks, local };
        work.parallel(spans(&tiles, work.engine.thread_count()), |context, tiles| {
            tiles.iter().try_for_each(|&tile| drawer.draw(context, tile))
        })?;

        pass.clears.clear();
        self.chunks = all_chunks;
        self.clear();
        Ok(())
    }
}

fn tiles_with_work(pass: &Pass, chunks: &[Chunk]) -> Vec<(u32, u32)> {
    if pass.area.is_empty() {
        return Vec::new();
    }
    if !pass.clears.is_empty() || pass.is_ending && !pass.resolves.is_empty() {
        return tiles_of(&pass.area).points().collect();
    }
    let bins = || chunks.iter().filter(|chunk| !chunk.shapes.is_empty()).map(|chunk| &chunk.bins);
    let has_shapes = |&tile: &(u32, u32)| bins().any(|bins| !bins.shapes_in(tile).is_empty());
    Rect::around(bins().map(Bins::tiles)).points().filter(has_shapes).collect()
}

/// Cuts a list of tiles into tasks. A core reads ahead into the tiles to its right, so it had better
/// draw them too. Tasks get shorter towards the end, so that the threads finish together.
fn spans<T>(mut tiles: &[T], threads: usize) -> impl Iterator<Item = &[T]> {
    (0..tiles.len()).map_while(move |_| {
        tiles.split_off(..(tiles.len() / (SPANS_PER_THREAD * threads)).clamp(1, MAX_SPAN))
    })
}
