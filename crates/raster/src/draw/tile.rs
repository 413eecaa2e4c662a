//! Everything that a flush does to one screen tile: clears, triangles, then resolves.

use std::sync::atomic::Ordering::Relaxed;

use lacuna_image::Samples;
use lacuna_memory::DeviceAddress;
use lacuna_shader::stage::fragment::FragmentBatch;

use super::coverage::{Packer, cover};
use super::geometry::Chunk;
use super::pass::{Pass, pixels_of_tile};
use super::scene::Scene;
use super::setup::Shape;
use super::snapshot::DrawState;
use crate::context::{Context, Work, call};
use crate::counters::{Counters, Statistic};
use crate::transfer::Rect;

/// Packets are shaded once this many wait, while their triangles are still in the cache.
const BATCH_PACKETS: usize = 64;

pub(super) struct TileDrawer<'d> {
    pub work: &'d Work<'d>,
    pub scene: &'d Scene,
    pub pass: &'d Pass,
    pub counters: &'d Counters,
    pub chunks: &'d [Chunk],
}

impl TileDrawer<'_> {
    pub fn draw(&self, context: &mut Context, tile: (u32, u32)) {
        let pixels = pixels_of_tile(tile).intersect(&self.pass.area);
        for filler in &self.pass.clears {
            self.pass.layers.iter().for_each(|&layer| filler.fill(self.work, layer, &pixels));
        }
        for chunk in self.chunks {
            let shape = |&index: &u32| &chunk.shapes[index as usize];
            let key = |index: &u32| (shape(index).job, shape(index).layer);
            for run in chunk.bins.shapes_in(tile).chunk_by(|a, b| key(a) == key(b)) {
                let draw = match self.scene.states
                    [self.scene.jobs[shape(&run[0]).job as usize].snapshots.state]
                    .samples
                {
                    Samples::X1 => Self::draw_run::<1>,
                    Samples::X2 => Self::draw_run::<2>,
                    Samples::X4 => Self::draw_run::<4>,
                    Samples::X8 => Self::draw_run::<8>,
                    Samples::X16 => Self::draw_run::<16>,
                };
                draw(self, context, &pixels, &chunk.shapes, run);
            }
        }
        for resolve in self.pass.resolves.iter().filter(|_| self.pass.is_ending) {
            self.pass
                .layers
                .iter()
                .for_each(|&layer| resolve.run(context, layer as f32, layer, &pixels));
        }
    }

    /// Draws triangles of one job in one layer.
    fn draw_run<const SAMPLES: usize>(
        &self,
        context: &mut Context,
        pixels: &Rect,
        shapes: &[Shape],
        run: &[u32],
    ) {
        let first = &shapes[run[0] as usize];
        let snapshots = self.scene.jobs[first.job as usize].snapshots;
        let state: &DrawState = &self.scene.states[snapshots.state];
        let Some(routine) = &state.fragment else { return };
        let private = state
            .pipeline
            .shaders
            .fragment
            .as_ref()
            .map(|shader| shader.info().scratch)
            .unwrap_or_default();
        let mut batch = FragmentBatch {
            scratch: context.private.reserve(private),
            layer: first.layer,
            is_view: (self.pass.view_mask != 0).into(),
            ..FragmentBatch::default()
        };
        let mut shade = |packer: &mut Packer<'_>| {
            (batch.packets, batch.count) =
                (DeviceAddress::direct(packer.packets.as_ptr()), packer.packets.len() as u32);
            let params = [
                DeviceAddress::direct(&raw const self.scene.bindings[snapshots.bindings]),
                DeviceAddress::direct(&raw const state.fragment_state),
                DeviceAddress::direct(&raw mut batch),
            ];
            // SAFETY: these are a fragment routine's parameters. The packets lie in this tile, which is
            // inside every attachment and belongs to this thread. `Work` vouches for the bindings.
            unsafe { call(routine, &context.worker, params) };
            packer.packets.clear();
            if self.counters.are_wanted() {
                self.counters.samples.fetch_add(batch.samples_passed.into(), Relaxed);
                self.counters.add(Statistic::FragmentInvocations, batch.invocations.into());
            }
        };

        let positions = &state.coverage_positions[..SAMPLES];
        let enabled: [u16; SAMPLES] =
            std::array::from_fn(
                |sample| if state.disabled_samples >> sample & 1 == 0 { 15 } else { 0 },
            );
        let mut packer = Packer::new(&mut context.packets);
        for &index in run {
            cover(&shapes[index as usize], pixels, positions, enabled, &mut packer);
            if packer.packets.len() >= BATCH_PACKETS {
                shade(&mut packer);
            }
        }
        packer.close();
        if !packer.packets.is_empty() {
            shade(&mut packer);
        }
    }
}
