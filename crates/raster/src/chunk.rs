//! A few hundred primitives: the draws that they come from, and what the geometry stage makes of them.

use std::ops::Range;
use std::sync::Arc;

use lacuna_stage::Bindings;
use lacuna_stage::VertexState;
use parking_lot::Mutex;
use smallvec::SmallVec;

use crate::assembly::IndexBuffer;
use crate::bins::Bins;
use crate::counters::Counters;
use crate::draw::Draw;
use crate::shape::Shape;
use crate::snapshot::DrawState;

/// Words in a block of records.
const BLOCK_WORDS: usize = 16 << 10;

/// Places in the lists of a chunk.
#[derive(Clone, Copy)]
pub(crate) struct Snapshots {
    pub state: usize,
    pub bindings: usize,
    pub vertex_buffers: usize,
    pub counters: usize,
}

/// Some primitives of one strip of a draw.
pub(crate) struct Job {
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

/// Jobs, and copies of all that they read. Jobs share a copy while it is unchanged.
#[derive(Default)]
pub(crate) struct Draws {
    pub states: Vec<Arc<DrawState>>,
    pub bindings: Vec<Bindings>,
    pub vertex_buffers: Vec<VertexState>,
    pub counters: Vec<Counters>,
    pub jobs: Vec<Job>,
}

/// Vertex records. They never move, since triangles point at them.
#[derive(Default)]
pub(crate) struct Records {
    blocks: Vec<Vec<u32>>,
    current: usize,
    used: usize,
}

impl Records {
    pub fn allocate(&mut self, words: usize) -> &mut [u32] {
        if self.used > 0 && self.used + words > self.blocks[self.current].len() {
            (self.current, self.used) = (self.current + 1, 0);
        }
        if self.current == self.blocks.len() {
            self.blocks.push(Vec::new());
        }
        let block = &mut self.blocks[self.current];
        if block.len() < words {
            *block = vec![0; words.max(BLOCK_WORDS)];
        }
        self.used += words;
        &mut block[self.used - words..self.used]
    }
}

/// A primitive that transform feedback may store.
pub(crate) struct Captured {
    pub job: usize,
    pub stream: u32,
    /// Where the record of each corner starts among the captured words.
    pub records: SmallVec<[usize; 3]>,
}

/// What the geometry stage leaves for the tiles.
#[derive(Default)]
pub(crate) struct Shaded {
    pub records: Records,
    pub shapes: Vec<Shape>,
    pub bins: Bins,
    pub captured: Vec<Captured>,
    pub captured_words: Vec<u32>,
}

impl Shaded {
    pub fn clear(&mut self) {
        (self.records.current, self.records.used) = (0, 0);
        self.shapes.clear();
        self.captured.clear();
        self.captured_words.clear();
    }
}

#[derive(Default)]
pub(crate) struct Chunk {
    pub draws: Draws,
    pub shaded: Shaded,
}

/// Chunks that have been drawn, which a queue keeps for their buffers.
#[derive(Default)]
pub struct SpareChunks(Mutex<Vec<Chunk>>);

impl SpareChunks {
    /// A chunk without draws.
    pub(crate) fn take(&self) -> Chunk {
        self.0.lock().pop().unwrap_or_default()
    }

    pub(crate) fn put_back(&self, chunks: impl DoubleEndedIterator<Item = Chunk>) {
        // In reverse, so that the next batch gets each where it has grown to fit before.
        self.0.lock().extend(chunks.rev().map(|mut chunk| {
            let Draws { states, bindings, vertex_buffers, counters, jobs } = &mut chunk.draws;
            states.clear();
            bindings.clear();
            vertex_buffers.clear();
            counters.clear();
            jobs.clear();
            chunk
        }));
    }
}
