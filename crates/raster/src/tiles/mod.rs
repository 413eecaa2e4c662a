//! Everything that a batch does to one screen tile: clears, triangles, then resolves.

mod batch;
mod coverage;
mod local;
mod packets;

use std::ops::Range;

use fearless_simd::Simd;
use lacuna_image::Samples;
use lacuna_stage::HostPtr;
use lacuna_stage::fragment::{FragmentBatch, QuadList, Targets};
use lacuna_tasks::TaskError;
use lacuna_texel::abi::field;

pub(crate) use self::batch::{Batch, Clear, Piece, Place};
use self::coverage::{SamplePattern, cover};
use self::packets::Packer;
use crate::buffers::Context;
use crate::chunk::Chunk;
use crate::counters::Statistic;
use crate::pass::BIN_SIDE;
use crate::shape::Shape;
use crate::simd::with_simd;
use crate::snapshot::DrawState;
use crate::surface::{NextUse, Rect};

/// A tile that is being drawn.
struct Tile {
    pixels: Rect,
    targets: HostPtr<Targets>,
}

impl Batch<'_> {
    fn draw(&self, context: &mut Context, corner: [u32; 2], side: u32) -> Result<(), TaskError> {
        let (pass, bin) = (&*self.pass, (corner[0] / BIN_SIDE, corner[1] / BIN_SIDE));
        let pixels = Rect::new(corner, [side; 2]).intersect(&pass.area);
        let clears = if self.place.clears() { &pass.clears[..] } else { &[] };
        let resolves = if self.place.resolves() { &pass.resolves[..] } else { &[] };
        let is_absent = |piece: &&Piece<'_>| match piece {
            Piece::Draws(chunk) => chunk.shaded.bins.shapes_in(bin).is_empty(),
            Piece::Clear(_) => false,
        };
        let mut pieces = self.pieces_in(bin).skip_while(is_absent).peekable();
        let is_finished = pieces.peek().is_none() && resolves.is_empty();
        let next_use = if is_finished { NextUse::Later } else { NextUse::Soon };
        for (_, filler) in clears.iter().filter(|(slot, _)| !self.local.has(*slot)) {
            pass.layers.iter().for_each(|&layer| filler.fill(layer, &pixels, next_use));
        }
        if is_finished {
            return Ok(());
        }
        let targets = self.local.begin_tile(pass, &mut context.buffers.tile, corner, side)?;
        let tile = Tile { pixels, targets };
        for piece in pieces {
            match piece {
                Piece::Draws(chunk) => {
                    self.draw_shapes(context, &tile, chunk, chunk.shaded.bins.shapes_in(bin))?
                }
                Piece::Clear(clear) => {
                    let rect = clear.rect.intersect(&tile.pixels);
                    (clear.layers.iter())
                        .for_each(|&layer| clear.filler.fill(layer, &rect, NextUse::Soon));
                }
            }
        }
        for (slot, resolve) in resolves {
            let source = slot.record_at(targets);
            for &layer in &pass.layers {
                // SAFETY: the pass vouches for both images, and has this layer. The record is the
                // source's own, or that of a buffer which holds these pixels.
                unsafe {
                    resolve.run_from(&context.thread, source, layer as f32, layer, &tile.pixels)
                };
            }
        }
        Ok(())
    }

    #[inline]
    fn draw_shapes(
        &self,
        context: &mut Context,
        tile: &Tile,
        chunk: &Chunk,
        mut list: &[u32],
    ) -> Result<(), TaskError> {
        while let [first, others @ ..] = list {
            let first = &chunk.shaded.shapes[*first as usize];
            if first.bounds().intersect(&tile.pixels).is_empty() {
                list = others;
                continue;
            }
            let job = &chunk.draws.jobs[first.job as usize];
            let draw = match chunk.draws.states[job.snapshots.state].samples {
                Samples::X1 => Self::draw_run::<1>,
                Samples::X2 => Self::draw_run::<2>,
                Samples::X4 => Self::draw_run::<4>,
                Samples::X8 => Self::draw_run::<8>,
                Samples::X16 => Self::draw_run::<16>,
            };
            list = draw(self, context, tile, chunk, list)?;
        }
        Ok(())
    }

    /// Draws the first triangles of `list` that share a job and a layer, and gives the rest.
    fn draw_run<'l, const SAMPLES: usize>(
        &self,
        context: &mut Context,
        tile: &Tile,
        chunk: &Chunk,
        list: &'l [u32],
    ) -> Result<&'l [u32], TaskError> {
        let shapes = &chunk.shaded.shapes[..];
        let first = &shapes[list[0] as usize];
        let snapshots = chunk.draws.jobs[first.job as usize].snapshots;
        let state: &DrawState = &chunk.draws.states[snapshots.state];
        let shader = state.pipeline.shaders.fragment.as_ref();
        let mut batch = FragmentBatch {
            primitives: field!(HostPtr::first(&shapes[list[0] as usize..]) => Shape.primitive),
            targets: tile.targets,
            scratch: context
                .private
                .reserve(shader.map(|shader| shader.info().scratch).unwrap_or_default())?,
            layer: first.layer,
            is_view: (self.pass.view_mask != 0).into(),
            ..FragmentBatch::default()
        };
        let (mut samples, mut invocations) = (0, 0);
        let shade = |quads: &QuadList, packets: Range<usize>| {
            let Some(routine) = state.fragment.as_ref().filter(|_| !packets.is_empty()) else {
                return;
            };
            batch.quads = HostPtr::of(quads);
            (batch.start, batch.end) = (packets.start as u32, packets.end as u32);
            let bindings = &chunk.draws.bindings[snapshots.bindings];
            // SAFETY: the quads lie in this tile, which is inside every attachment and belongs to this
            // thread. The batch vouches for the bindings.
            unsafe { routine.run(&context.thread, bindings, &state.fragment_state, &mut batch) };
            samples += u64::from(batch.samples_passed);
            invocations += u64::from(batch.invocations);
        };

        let pattern =
            SamplePattern::<SAMPLES>::new(state.coverage_positions, state.disabled_samples);
        let mut packer = Packer::new(&mut context.buffers.quads, shade);
        let rest = with_simd!(self.vectors, simd => {
            let mut rest = list;
            while let [index, others @ ..] = rest
                && let shape = &shapes[*index as usize]
                && (shape.job, shape.layer) == (first.job, first.layer)
            {
                let offset = (index - list[0]) * size_of::<Shape>() as u32;
                cover(simd, shape, offset, &tile.pixels, &pattern, &mut packer);
                rest = others;
            }
            packer.finish(simd);
            rest
        });
        let counters = &chunk.draws.counters[snapshots.counters];
        counters.add(Statistic::Samples, samples);
        counters.add(Statistic::FragmentInvocations, invocations);
        Ok(rest)
    }
}
