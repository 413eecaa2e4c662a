//! Which screen tiles a batch has work in, and how they are cut into tasks.

use std::ops::Range;
use std::sync::Arc;

use lacuna_tasks::Tasks;

use super::local::LocalAttachments;
use crate::buffers::ThreadBuffers;
use crate::chunk::{Chunk, SpareChunks};
use crate::pass::{BIN_SIDE, Pass, bins_of};
use crate::simd::Vectors;
use crate::surface::{Filler, Rect};

/// With fewer tiles than this for each further thread, they are halved along both sides.
const TILES_PER_THREAD: usize = 16;
/// A task is at most this many tiles, and at most this share of what is left for each thread.
const MAX_SPAN: usize = 8;
const SPANS_PER_THREAD: usize = 8;

/// Where a batch lies in its pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// It is the whole pass, on any number of threads.
    Whole,
    /// It is the whole pass, but would not be on fewer threads.
    WholeButLong,
    /// More follows. The load operations have been done.
    Within,
    Last,
}

impl Place {
    pub(super) fn clears(self) -> bool {
        matches!(self, Self::Whole | Self::WholeButLong)
    }

    pub(super) fn resolves(self) -> bool {
        self != Self::Within
    }

    /// Whether every tile has something to do, even without a draw.
    pub fn has_own_work(self, pass: &Pass<'_>) -> bool {
        self.clears() && !pass.clears.is_empty() || self.resolves() && !pass.resolves.is_empty()
    }
}

/// A rectangle of `vkCmdClearAttachments`.
pub(crate) struct Clear<'e> {
    pub filler: Filler<'e>,
    pub layers: Vec<u32>,
    pub rect: Rect,
}

#[expect(clippy::large_enum_variant, reason = "nearly all are draws, which tiles read often")]
pub(crate) enum Piece<'e> {
    Draws(Chunk),
    Clear(Box<Clear<'e>>),
}

/// Shaded chunks and clears, in their order.
pub(crate) struct Batch<'e> {
    pub(super) vectors: Vectors,
    spares: &'e SpareChunks,
    pub(super) pass: Arc<Pass<'e>>,
    pub(super) place: Place,
    pub(super) local: LocalAttachments,
    pieces: Vec<Piece<'e>>,
    /// The bins of the render area.
    bins: Rect,
    /// For each row of those, the pieces that reach it, with the columns that they reach.
    rows: Vec<Vec<(u32, Range<u32>)>>,
}

impl<'e> Batch<'e> {
    /// # Safety
    ///
    /// The chunks must have been shaded for `pass`, and all that their draws reach must outlive the batch.
    pub unsafe fn new(
        vectors: Vectors,
        spares: &'e SpareChunks,
        pass: Arc<Pass<'e>>,
        place: Place,
        pieces: Vec<Piece<'e>>,
    ) -> Self {
        let bins = if pass.area.is_empty() { Rect::default() } else { bins_of(&pass.area) };
        let mut rows = vec![Vec::new(); bins.y.len()];
        for (piece, number) in pieces.iter().zip(0..) {
            let Rect { x, y } = bins.intersect(&match piece {
                Piece::Draws(chunk) => chunk.shaded.bins.tiles().clone(),
                Piece::Clear(clear) => bins_of(&clear.rect),
            });
            y.for_each(|row| rows[(row - bins.y.start) as usize].push((number, x.clone())));
        }
        let keeps_to_tiles = |piece: &Piece<'_>| match piece {
            Piece::Draws(chunk) => !chunk.draws.states.iter().any(|it| it.reads_attachments()),
            Piece::Clear(_) => false,
        };
        let is_local = place == Place::Whole && pieces.iter().all(keeps_to_tiles);
        let local =
            if is_local { LocalAttachments::of(&pass) } else { LocalAttachments::default() };
        Self { vectors, spares, pass, place, local, pieces, bins, rows }
    }

    pub fn chunks(&self) -> impl Iterator<Item = &Chunk> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Draws(chunk) => Some(chunk),
            Piece::Clear(_) => None,
        })
    }

    /// The pieces that may have something in a bin.
    #[inline]
    pub(super) fn pieces_in(&self, (x, y): (u32, u32)) -> impl Iterator<Item = &Piece<'e>> {
        let row = self.rows[(y - self.bins.y.start) as usize].iter();
        row.filter(move |(_, columns)| columns.contains(&x))
            .map(|&(at, _)| &self.pieces[at as usize])
    }

    /// The pixels of each row of bins that may have work.
    fn strips(&self) -> Vec<Rect> {
        let is_everywhere = self.place.has_own_work(&self.pass);
        let strip = |(row, y): (&Vec<(u32, Range<u32>)>, u32)| {
            let reached = row.iter().map(|(_, columns)| columns.clone());
            let x = match is_everywhere {
                true => self.bins.x.clone(),
                false => reached.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?,
            };
            let pixels = Rect::new(
                [x.start * BIN_SIDE, y * BIN_SIDE],
                [x.len() as u32 * BIN_SIDE, BIN_SIDE],
            );
            Some(pixels.intersect(&self.pass.area)).filter(|pixels| !pixels.is_empty())
        };
        self.rows.iter().zip(self.bins.y.clone()).filter_map(strip).collect()
    }

    pub fn into_tasks(self, threads: usize) -> Tasks<'e, ThreadBuffers> {
        let strips = self.strips();
        let count =
            |side| strips.iter().map(|it| it.cells([side; 2]).area() as usize).sum::<usize>();
        // The size of a tile decides which quads share a subgroup.
        let shows_side =
            || self.chunks().flat_map(|it| &it.draws.states).any(|it| it.sees_subgroup());
        let is_coarse = count(BIN_SIDE) < TILES_PER_THREAD * (threads - 1);
        let side = if is_coarse && !shows_side() { BIN_SIDE / 2 } else { BIN_SIDE };

        // A core reads ahead into the tiles to its right, so it had better draw them too. Tasks get
        // shorter towards the end, so that the threads finish together.
        let (mut spans, mut left) = (Vec::new(), count(side));
        for Rect { x: columns, y: rows } in strips.iter().map(|strip| strip.cells([side; 2])) {
            for y in rows {
                let mut x = columns.start;
                while x < columns.end {
                    let length = (left / (SPANS_PER_THREAD * threads)).clamp(1, MAX_SPAN);
                    let span = x..columns.end.min(x + length as u32);
                    (x, left) = (span.end, left - span.len());
                    spans.push((span, y));
                }
            }
        }
        Tasks::over(spans, move |context, (columns, y)| {
            columns.clone().try_for_each(|x| self.draw(context, [x * side, y * side], side))
        })
    }
}

impl Drop for Batch<'_> {
    fn drop(&mut self) {
        self.spares.put_back(self.pieces.drain(..).filter_map(|piece| match piece {
            Piece::Draws(chunk) => Some(chunk),
            Piece::Clear(_) => None,
        }));
    }
}
