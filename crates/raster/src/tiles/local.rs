//! Attachments that never reach memory.
//!
//! One that is cleared, drawn and discarded within a single batch lives in a buffer of the thread, which
//! every tile uses in turn and which so stays in the cache.

use lacuna_image::{Arrangement, TILE_SIDE};
use lacuna_ir::Register;
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_stage::HostPtr;
use lacuna_stage::fragment::Targets;
use lacuna_tasks::TaskError;
use smallvec::SmallVec;

use crate::buffers::TileMemory;
use crate::pass::Pass;
use crate::rendering::AttachmentSlot;

struct Local {
    slot: AttachmentSlot,
    /// Its place among the pass's clears.
    clear: usize,
    /// The size of one of its image tiles.
    tile_size: Bytes,
}

/// The attachments of a batch that are local.
#[derive(Default)]
pub(super) struct LocalAttachments(SmallVec<[Local; 3]>);

impl LocalAttachments {
    /// Those that a batch can have, if it is the whole pass and no shader reads them.
    pub fn of(pass: &Pass<'_>) -> Self {
        if pass.layers != [0] {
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

    /// Clears the local attachments for a tile, and gives its targets.
    pub fn begin_tile(
        &self,
        pass: &Pass<'_>,
        memory: &mut TileMemory,
        corner: [u32; 2],
        side: u32,
    ) -> Result<HostPtr<Targets>, TaskError> {
        if self.0.is_empty() {
            return Ok(HostPtr::of(&pass.targets));
        }
        let ([x, y], tiles) = (corner.map(|at| at / TILE_SIDE), side / TILE_SIDE);
        // A row is padded by a cache line, so that a column spreads over the cache's sets.
        let row_pitch = |local: &Local| local.tile_size * tiles + Bytes(64);
        let size = |local: &Local| row_pitch(local) * tiles;
        let mut rest =
            memory.texels.lines(Bytes(self.0.iter().map(|local| size(local).0).sum()))?;
        memory.targets.clone_from(&pass.targets);
        for local in &self.0 {
            let own;
            (own, rest) = rest.split_at_mut(size(local).as_usize() / size_of::<Register>());
            own.fill(Register(bytemuck::cast(*pass.clears[local.clear].1.pattern())));
            let offset = row_pitch(local) * y + local.tile_size * x;
            let origin =
                DeviceAddress::direct(own.as_mut_ptr().wrapping_byte_sub(offset.as_usize()));
            local.slot.record_in(&mut memory.targets).relocate(origin, row_pitch(local));
        }
        Ok(HostPtr::of(&memory.targets))
    }
}
