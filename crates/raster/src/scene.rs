//! The draws of one render pass instance: where chunks and batches are cut, and what each waits for.
//!
//! Chunks are cut at the same primitives on any number of threads, since vertices are shared only
//! within one. Batches are longer with more threads, unless their length could show.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::Arc;

use lacuna_tasks::{Footprint, Reach, TaskError};
use parking_lot::Mutex;

use crate::buffers::{Schedule, Step};
use crate::chunk::{Chunk, Draws, Job, SpareChunks};
use crate::feedback::Feedback;
use crate::geometry::GeometryStage;
use crate::pass::Pass;
use crate::simd::Vectors;
use crate::snapshot::DrawState;
use crate::tiles::{Batch, Clear, Piece, Place};

/// The primitives in a chunk. Its vertices and its set-up triangles then fit the second-level cache.
const CHUNK_PRIMITIVES: u64 = 512;
/// Every job costs at least as much as this many primitives.
const JOB_OVERHEAD: u64 = 4;
/// A patch counts as this many primitives. Its levels are not known yet, and it may make thousands.
const PATCH_WEIGHT: u64 = 128;
/// A stippled line counts as this many, since each dash is set up on its own.
const STIPPLE_WEIGHT: u64 = 32;
/// A longer strip starts its pattern afresh, which keeps a job's memory bounded.
const MAX_STIPPLED_STRIP: u64 = 1 << 16;

/// The chunks that a batch can take on any number of threads.
const STEADY_CHUNKS: usize = 64;
/// Those that it can take for each thread, and the same for chunks of patches, which can be far larger.
const CHUNKS_PER_THREAD: usize = 32;
const PATCH_CHUNKS_PER_THREAD: usize = 4;
/// So many small draws take the queue's thread longer than their geometry takes the others. The first batch
/// is then short, so that they have its tiles to work on.
const MANY_JOBS: usize = 2048;

/// What all passes of a queue on one device share.
#[derive(Clone, Copy)]
pub(crate) struct Studio<'e> {
    pub reach: &'e Reach<'e>,
    pub vectors: Vectors,
    pub spares: &'e SpareChunks,
}

/// The batches whose tiles may not have ended, each with its number of chunks.
#[derive(Default)]
pub(crate) struct Backlog<'e> {
    batches: VecDeque<(Step<'e>, usize)>,
    chunks: usize,
}

impl<'e> Backlog<'e> {
    fn shrink_to(&mut self, schedule: &mut Schedule<'e>, chunks: usize) -> Result<(), TaskError> {
        while self.chunks > chunks
            && let Some((oldest, count)) = self.batches.pop_front()
        {
            schedule.wait(&oldest)?;
            self.chunks -= count;
        }
        Ok(())
    }
}

/// The memory that some draws touch, apart from their attachments.
#[derive(Default)]
pub(crate) struct DrawUses {
    /// In the stages before rasterisation.
    pub geometry: Footprint,
    pub fragments: Footprint,
    /// As input attachments.
    pub own_pixel: Footprint,
    /// By transform feedback.
    pub captured: Footprint,
}

enum Entry<'e> {
    Draws(Arc<Mutex<Chunk>>),
    Clear(Box<Clear<'e>>),
}

pub(crate) struct Scene<'e> {
    studio: Studio<'e>,
    pub pass: Arc<Pass<'e>>,
    attachments: Footprint,
    /// Present while transform feedback is active.
    pub feedback: Option<Arc<Mutex<Feedback>>>,

    /// The chunk that takes draws, and how many more primitives it takes.
    open: Option<Chunk>,
    room: u64,

    /// The batch so far, and what it touches.
    entries: Vec<Entry<'e>>,
    uses: DrawUses,
    /// How many of the entries have been given to the schedule, and the steps of their chunks.
    started: usize,
    steps: Vec<Step<'e>>,
    /// What those steps wait for, unless the batch's geometry has touched more memory since.
    awaited: Option<Vec<Step<'e>>>,

    /// The entries since the pass began, or since something other than length ended a batch.
    length: usize,
    is_first_batch: bool,
    /// The jobs of the pass so far.
    jobs: usize,
    has_patches: bool,
    /// Whether batches have the same length on any number of threads. All geometry of a batch comes
    /// before its tiles, which shows if one reads what the other writes.
    is_steady: bool,
    /// Since the last barrier that ended a batch: whether a draw may have touched what another pixel's
    /// fragments do, and whether a barrier has come.
    crosses_pixels: bool,
    has_barrier: bool,
}

impl<'e> Scene<'e> {
    pub fn new(studio: Studio<'e>, schedule: &Schedule<'e>, pass: Pass<'e>) -> Self {
        Self {
            studio,
            attachments: pass.footprint(studio.reach),
            pass: Arc::new(pass),
            feedback: None,
            open: None,
            room: 0,
            entries: Vec::new(),
            uses: DrawUses::default(),
            started: 0,
            steps: Vec::new(),
            awaited: None,
            length: 0,
            is_first_batch: true,
            jobs: 0,
            has_patches: false,
            is_steady: !schedule.overlaps(),
            crosses_pixels: false,
            has_barrier: false,
        }
    }

    /// Ends the batch if draws with these uses must not join it.
    pub fn admit(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
        uses: &DrawUses,
    ) -> Result<(), TaskError> {
        let shows_length = [&uses.geometry, &uses.fragments, &uses.captured]
            .into_iter()
            .any(Footprint::has_writes)
            || uses.geometry.conflicts(&self.attachments);
        let crosses_pixels = shows_length || uses.fragments.conflicts(&self.attachments);
        let is_too_late = shows_length && !self.is_steady && self.length > STEADY_CHUNKS;
        if is_too_late || crosses_pixels && self.has_barrier {
            self.flush(schedule, backlog)?;
        }
        self.is_steady |= shows_length;
        self.crosses_pixels |= crosses_pixels;
        Ok(())
    }

    /// Notes that the open chunk has draws with these uses.
    pub fn include(&mut self, uses: &DrawUses) {
        self.uses.geometry.include(&uses.geometry);
        self.uses.fragments.include(&uses.fragments);
        self.uses.fragments.include(&uses.own_pixel);
        self.uses.captured.include(&uses.captured);
        self.awaited = None;
    }

    /// Orders the draws before it and after. A pixel takes its own in order anyway, so this ends the
    /// batch only once some draw reaches beyond its pixel.
    pub fn barrier(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
    ) -> Result<(), TaskError> {
        self.has_barrier = true;
        if self.crosses_pixels || !schedule.overlaps() {
            self.flush(schedule, backlog)
        } else {
            Ok(())
        }
    }

    /// How many primitives one of this state counts as.
    pub fn weight(state: &DrawState) -> u64 {
        let geometry =
            state.pipeline.shaders.geometry.as_ref().map(|shader| shader.info().geometry);
        geometry.map_or(1, |modes| {
            u64::from(modes.invocations.max(1) * modes.max_vertices).div_ceil(4).max(1)
        }) * if state.tessellation.is_some() { PATCH_WEIGHT } else { 1 }
            * if state.lines.stipple.is_some() { STIPPLE_WEIGHT } else { 1 }
    }

    #[inline]
    pub fn has_room_for(&self, weight: u64) -> bool {
        self.room >= weight
    }

    /// The draws of the open chunk.
    #[inline]
    pub fn draws(&mut self) -> &mut Draws {
        &mut self.open.as_mut().expect("a chunk has been opened").draws
    }

    /// Makes room for one more entry, in this batch or the next.
    fn next_entry(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
    ) -> Result<(), TaskError> {
        self.close_chunk(schedule);
        let for_each = if self.has_patches { PATCH_CHUNKS_PER_THREAD } else { CHUNKS_PER_THREAD };
        let limit = match self.is_steady || self.is_first_batch && self.jobs > MANY_JOBS {
            true => STEADY_CHUNKS,
            false => STEADY_CHUNKS.max(for_each * schedule.thread_count()),
        };
        if self.entries.len() >= limit {
            self.submit(schedule, backlog, Place::Within)?;
        }
        self.length += 1;
        // Half a batch of geometry keeps threads busy while the last tiles of the one before end.
        backlog.shrink_to(schedule, limit + limit / 2 - self.entries.len())
    }

    /// Starts the next chunk.
    ///
    /// # Safety
    ///
    /// All that the draws which it is given reach must be alive until the schedule has ended.
    pub unsafe fn open_chunk(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
    ) -> Result<(), TaskError> {
        self.next_entry(schedule, backlog)?;
        (self.open, self.room) = (Some(self.studio.spares.take()), CHUNK_PRIMITIVES);
        Ok(())
    }

    /// Gives the open chunk the first primitives of `job`, and says how many.
    #[inline]
    pub fn add(&mut self, mut job: Job, state: &DrawState, weight: u64) -> u64 {
        let mut count = if weight == 1 { self.room } else { self.room / weight }.max(1);
        if state.lines.stipple.is_some()
            && state.topology.is_line_strip()
            && state.geometry.is_none()
        {
            // The pattern carries on along a strip, so one job takes the rest of it.
            let end = (job.primitives.start + count).next_multiple_of(job.per_instance.into());
            count = (end - job.primitives.start).min(MAX_STIPPLED_STRIP);
        }
        let count = count.min(job.primitives.end - job.primitives.start);
        self.room = self.room.saturating_sub(count * weight + JOB_OVERHEAD);
        self.has_patches |= state.tessellation.is_some();
        job.primitives.end = job.primitives.start + count;
        self.jobs += 1;
        self.draws().jobs.push(job);
        count
    }

    /// Adds a clear, which each tile does between the draws before it and those after.
    pub fn clear(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
        clear: Clear<'e>,
    ) -> Result<(), TaskError> {
        self.next_entry(schedule, backlog)?;
        self.entries.push(Entry::Clear(Box::new(clear)));
        Ok(())
    }

    fn close_chunk(&mut self, schedule: &mut Schedule<'e>) {
        self.room = 0;
        self.entries.extend(self.open.take().map(|chunk| Entry::Draws(Arc::new(chunk.into()))));
        // Geometry that writes would race with this thread, which reads the parameters of later draws.
        if !self.is_steady {
            self.start_chunks(schedule);
        }
    }

    fn start_chunks(&mut self, schedule: &mut Schedule<'e>) {
        let (Studio { reach, vectors, .. }, captures) = (self.studio, self.feedback.is_some());
        for entry in &self.entries[self.started..] {
            let Entry::Draws(chunk) = entry else { continue };
            let (chunk, pass) = (Arc::clone(chunk), Arc::clone(&self.pass));
            let after =
                self.awaited.get_or_insert_with(|| schedule.conflicting(&self.uses.geometry));
            self.steps.push(schedule.spawn(reach, after, move |context| {
                let Chunk { draws, shaded } = &mut *chunk.lock();
                // SAFETY: the promise made when the chunk was opened.
                let stage = unsafe { GeometryStage::new(reach, vectors, &pass, draws, captures) };
                stage.run(context, shaded).map(|()| None)
            }));
        }
        self.started = self.entries.len();
    }

    /// Gives the schedule all draws so far.
    pub fn flush(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
    ) -> Result<(), TaskError> {
        (self.length, self.crosses_pixels, self.has_barrier) = (0, false, false);
        self.submit(schedule, backlog, Place::Within)
    }

    /// Gives it the rest of the pass.
    pub fn end(
        mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
    ) -> Result<(), TaskError> {
        let place = match self.is_first_batch {
            true if self.length <= STEADY_CHUNKS => Place::Whole,
            true => Place::WholeButLong,
            false => Place::Last,
        };
        self.submit(schedule, backlog, place)
    }

    /// Whether all work so far is in the schedule, apart from the load operations.
    pub fn is_idle(&self) -> bool {
        self.entries.is_empty() && self.open.is_none()
    }

    fn submit(
        &mut self,
        schedule: &mut Schedule<'e>,
        backlog: &mut Backlog<'e>,
        place: Place,
    ) -> Result<(), TaskError> {
        let Studio { reach, vectors, spares } = self.studio;
        self.close_chunk(schedule);
        self.start_chunks(schedule);
        let (entries, uses) = (take(&mut self.entries), take(&mut self.uses));
        (self.started, self.awaited) = (0, None);

        let mut after = take(&mut self.steps);
        if !after.is_empty() {
            after = vec![schedule.spawn(reach, &after, |_| Ok(None))];
            schedule.track(after[0].clone(), uses.geometry)?;
        }
        if take(&mut self.is_first_batch) && place == Place::Within {
            // Later batches will draw anywhere, and long rows are cleared much faster than tiles.
            if let Some(clears) = self.pass.clear_tasks(schedule.thread_count()) {
                schedule.add(reach, self.attachments.clone(), clears)?;
            }
        }
        if entries.is_empty() && !place.has_own_work(&self.pass) {
            return Ok(());
        }

        let mut footprint = uses.fragments;
        footprint.include(&uses.captured);
        footprint.include(&self.attachments);
        after.extend(schedule.conflicting(&footprint));
        let (pass, feedback) = (Arc::clone(&self.pass), self.feedback.clone());
        let (count, threads) = (entries.len(), schedule.thread_count());
        let tiles = schedule.spawn(reach, &after, move |_| {
            let piece = |entry| match entry {
                Entry::Draws(chunk) => Piece::Draws(take(&mut *chunk.lock())),
                Entry::Clear(clear) => Piece::Clear(clear),
            };
            let pieces = entries.into_iter().map(piece).collect();
            // SAFETY: the promises made when the chunks were opened. They have been shaded in this pass.
            let batch = unsafe { Batch::new(vectors, spares, pass, place, pieces) };
            if let Some(feedback) = feedback {
                let feedback = &mut *feedback.lock();
                batch.chunks().for_each(|chunk| feedback.store(reach, chunk));
            }
            Ok(Some(batch.into_tasks(threads)))
        });
        if count > 0 {
            backlog.batches.push_back((tiles.clone(), count));
            backlog.chunks += count;
        }
        schedule.track(tiles, footprint)
    }
}
