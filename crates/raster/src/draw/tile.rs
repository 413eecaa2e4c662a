//! Everything that a flush does to one screen tile: clears, triangles, then resolves.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::Simd;
use lacuna_image::Samples;
use lacuna_memory::DeviceAddress;
use lacuna_shader::stage::fragment::{FragmentBatch, QuadList};

use super::coverage::{SamplePattern, cover};
use super::geometry::Chunk;
use super::local::LocalAttachments;
use super::packets::Packer;
use super::pass::{Pass, pixels_of_tile};
use super::scene::Scene;
use super::shape::Shape;
use super::snapshot::DrawState;
use crate::EngineError;
use crate::context::{Context, Work, call};
use crate::counters::{Counters, Statistic};
use crate::simd::with_simd;
use crate::transfer::{NextUse, Rect};

pub(super) struct TileDrawer<'d> {
    pub work: &'d Work<'d>,
    pub scene: &'d Scene,
    pub pass: &'d Pass,
    pub counters: &'d Counters,
    pub chunks: &'d [Chunk],
    pub local: &'d LocalAttachments,
}

/// A tile that is being drawn.
struct Tile {
    pixels: Rect,
    /// The address of its `Targets`.
    targets: DeviceAddress,
}

impl TileDrawer<'_> {
    pub fn draw(&self, context: &mut Context, position: (u32, u32)) -> Result<(), EngineError> {
        let (pass, pixels) = (self.pass, pixels_of_tile(position).intersect(&self.pass.area));
        let is_empty = self.chunks.iter().all(|chunk| chunk.bins.shapes_in(position).is_empty());
        let is_finished = is_empty && pass.resolves.is_empty();
        let next_use = if is_finished { NextUse::Later } else { NextUse::Soon };
        for (_, filler) in pass.clears.iter().filter(|(slot, _)| !self.local.has(*slot)) {
            pass.layers.iter().for_each(|&layer| filler.fill(self.work, layer, &pixels, next_use));
        }
        if is_finished {
            return Ok(());
        }
        let targets = self.local.begin_tile(self.work, pass, &mut context.tile, position)?;
        let tile = Tile { pixels, targets };
        for chunk in self.chunks {
            let mut rest = chunk.bins.shapes_in(position);
            while let Some(&first) = rest.first() {
                let first = &chunk.shapes[first as usize];
                let state = &self.scene.states[self.scene.jobs[first.job as usize].snapshots.state];
                let draw = match state.samples {
                    Samples::X1 => Self::draw_run::<1>,
                    Samples::X2 => Self::draw_run::<2>,
                    Samples::X4 => Self::draw_run::<4>,
                    Samples::X8 => Self::draw_run::<8>,
                    Samples::X16 => Self::draw_run::<16>,
                };
                rest = draw(self, context, &tile, &chunk.shapes, rest)?;
            }
        }
        for (slot, resolve) in pass.resolves.iter().filter(|_| pass.is_ending) {
            let source = targets + slot.offset_in_targets();
            for &layer in &pass.layers {
                resolve.run_from(context, source, layer as f32, layer, &tile.pixels);
            }
        }
        Ok(())
    }

    /// Draws the first triangles of `list` that share a job and a layer, and gives the rest.
    fn draw_run<'l, const SAMPLES: usize>(
        &self,
        context: &mut Context,
        tile: &Tile,
        shapes: &[Shape],
        list: &'l [u32],
    ) -> Result<&'l [u32], EngineError> {
        let first = &shapes[list[0] as usize];
        let snapshots = self.scene.jobs[first.job as usize].snapshots;
        let state: &DrawState = &self.scene.states[snapshots.state];
        let shader = state.pipeline.shaders.fragment.as_ref();
        let mut batch = FragmentBatch {
            primitives: DeviceAddress::direct(&raw const first.primitive),
            targets: tile.targets,
            scratch: context
                .private
                .reserve(shader.map(|shader| shader.info().scratch).unwrap_or_default())?,
            layer: first.layer,
            is_view: (self.pass.view_mask != 0).into(),
            ..FragmentBatch::default()
        };
        let shade = |quads: &QuadList, packets: Range<usize>| {
            let Some(routine) = state.fragment.as_ref().filter(|_| !packets.is_empty()) else {
                return;
            };
            batch.quads = DeviceAddress::direct(quads);
            (batch.start, batch.end) = (packets.start as u32, packets.end as u32);
            let params = [
                DeviceAddress::direct(&raw const self.scene.bindings[snapshots.bindings]),
                DeviceAddress::direct(&raw const state.fragment_state),
                DeviceAddress::direct(&raw mut batch),
            ];
            // SAFETY: these are a fragment routine's parameters. The quads lie in this tile, which is
            // inside every attachment and belongs to this thread. `Work` vouches for the bindings.
            unsafe { call(routine, &context.worker, params) };
            if self.counters.are_wanted() {
                self.counters.samples.fetch_add(batch.samples_passed.into(), Relaxed);
                self.counters.add(Statistic::FragmentInvocations, batch.invocations.into());
            }
        };

        let pattern =
            SamplePattern::<SAMPLES>::new(state.coverage_positions, state.disabled_samples);
        let mut packer = Packer::new(&mut context.quads, shade);
        with_simd!(self.work.engine.simd, simd => {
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
            Ok(rest)
        })
    }
}
