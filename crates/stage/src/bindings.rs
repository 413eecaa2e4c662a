//! What is bound for a draw or a dispatch.

use lacuna_check::CommandIndex;
use lacuna_ir::Val;
use lacuna_texel::abi::{HostPtr, Ptr, field};

use crate::descriptor::Descriptor;
use crate::limits::{MAX_PUSH_CONSTANTS, MAX_SETS};

/// One bound descriptor set. It has its own dynamic offsets, so a shader needs no other set's layout.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct BoundSet {
    pub descriptors: HostPtr<Descriptor>,
    pub dynamic_offsets: HostPtr<u32>,
    pub dynamic_offset_count: u32,
}

impl BoundSet {
    /// The dynamic offset at an `I32` position, or zero if the set has none there.
    pub fn dynamic_offset<'b>(set: Ptr<'b, Self>, position: Val<'b>) -> Val<'b> {
        let exists = position.lt(field!(set => BoundSet.dynamic_offset_count).get());
        field!(set => BoundSet.dynamic_offsets).follow().nth(position).get_if(exists)
    }
}

/// The resources that are bound for a draw or a dispatch.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Bindings {
    pub(crate) sets: [BoundSet; MAX_SETS],
    /// The push constants.
    pub push_constants: [u8; MAX_PUSH_CONSTANTS],
    /// The command that they are for, if there is a checker.
    pub command: CommandIndex,
}

impl Default for Bindings {
    fn default() -> Self {
        Self { sets: Default::default(), push_constants: [0; _], command: CommandIndex::default() }
    }
}

impl Bindings {
    /// Binds the set with this number, if there can be one. It keeps a pointer to `dynamic_offsets`,
    /// which must therefore stay where they are for as long as the descriptors.
    pub fn bind_set(
        &mut self,
        number: u32,
        descriptors: HostPtr<Descriptor>,
        dynamic_offsets: &[u32],
    ) {
        if let Some(set) = self.sets.get_mut(number as usize) {
            let dynamic_offset_count = dynamic_offsets.len() as u32;
            let dynamic_offsets = HostPtr::first(dynamic_offsets);
            *set = BoundSet { descriptors, dynamic_offsets, dynamic_offset_count };
        }
    }
}
