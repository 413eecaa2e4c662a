//! Attachments that never reach memory.
//!
//! One that is cleared, drawn and discarded within a single flush lives in a buffer of the thread, which
//! every tile uses in turn and which so stays in the cache.

use lacuna_image::{Arrangement, TILE_SIDE};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_shader::stage::fragment::Targets;
use smallvec::SmallVec;

use super::pass::{Pass, SCREEN_TILE_SIDE};
use super::snapshot::DrawState;
use crate::AttachmentSlot;
use crate::EngineError;
use crate::context::{Scratch, Work};

/// The image tiles along a side of a screen tile.
const TILES: u32 = SCREEN_TILE_SIDE / TILE_SIDE;

/// What a thread keeps for the tile that it draws.
#[derive(Default)]
pub(crate) struct TileMemory {
    targets: Box<Targets>,
    texels: Scratch,
}

struct Local {
    slot: AttachmentSlot,
    /// Its place among the pass's clears.
    clear: usize,
    /// The size of one of its image tiles.
    tile_size: Bytes,
}

/// The attachments of a flush that are local.
#[derive(Default)]
pub(super) struct LocalAttachments(SmallVec<[Local; 3]>);

impl LocalAttachments {
    pub fn of(pass: &Pass, states: &[DrawState]) -> Self {
        let reads_attachments = |state: &DrawState| {
            state.pipeline.shaders.fragment.as_ref().is_some_and(|one| one.info().reads_attachments)
        };
        if !pass.is_ending || pass.layers != [0] || states.iter().any(reads_attachments) {
            return Self::default();
        }
        let local = |(clear, &(slot, _)): (usize, &(AttachmentSlot, _))| {
            let target = pass.target(slot).filter(|_| pass.discards.contains(&slot))?;
            let key = target.key();
            let is_plain =
                key.arrangement == Arrangement::Tiled && !(key.paged || key.wide || key.volume);
            is_plain.then(|| Local { slot, clear, tile_size: target.level_layout().tile_size() })
        };
        Self(pass.clears.iter().enumerate().filter_map(local).collect())
    }

    pub fn has(&self, slot: AttachmentSlot) -> bool {
        self.0.iter().any(|local| local.slot == slot)
    }

    /// Clears the local attachments for the tile at `x, y`, and gives the address of its `Targets`.
    pub fn begin_tile(
        &self,
        work: &Work<'_>,
        pass: &Pass,
        memory: &mut TileMemory,
        (x, y): (u32, u32),
    ) -> Result<DeviceAddress, EngineError> {
        if self.0.is_empty() {
            return Ok(DeviceAddress::direct(&raw const *pass.targets));
        }
        // A row is padded by a cache line, so that a column spreads over the cache's sets.
        let row_pitch = |local: &Local| local.tile_size * TILES + Bytes(64);
        let size = |local: &Local| row_pitch(local) * TILES;
        let mut start =
            memory.texels.reserve(Bytes(self.0.iter().map(|local| size(local).0).sum()))?;
        memory.targets.clone_from(&pass.targets);
        for local in &self.0 {
            work.fill(start, size(local), pass.clears[local.clear].1.pattern());
            let corner = (row_pitch(local) * y + local.tile_size * x) * TILES;
            let origin = DeviceAddress(start.0.wrapping_sub(corner.0));
            local.slot.record_in(&mut memory.targets).relocate(origin, row_pitch(local));
            start = start + size(local);
        }
        Ok(DeviceAddress::direct(&raw const *memory.targets))
    }
}
