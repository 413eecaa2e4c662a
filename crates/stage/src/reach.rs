//! The device memory that a shader can reach through what is bound.

use lacuna_memory::{Bytes, DeviceRange};
use lacuna_spirv::{BindingKind, BindingPoint, BindingUse, ResourceKind};

use crate::bindings::Bindings;
use crate::descriptor::Descriptor;
use crate::shader::Shader;

/// A longer array of descriptors counts as reaching anything, since walking it for each draw is slow.
const MAX_WALKED_DESCRIPTORS: u32 = 16;

/// What a shader does with some memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemoryUse {
    /// It may read any of it.
    Read,
    /// It is an input attachment, of which each fragment reads only its own texel.
    ReadAtFragment,
    /// It may read and write any of it.
    Write,
}

/// # Safety
///
/// The set, unless none is bound, must be alive and have the descriptor.
unsafe fn descriptor(
    bindings: &Bindings,
    point: BindingPoint,
    used: &BindingUse,
    index: u32,
) -> Descriptor {
    let first = bindings.sets[point.set as usize].descriptors;
    if first.as_ptr().is_null() {
        return Descriptor::default();
    }
    // SAFETY: the caller's promise.
    unsafe { first.byte_add(used.layout.offset + Descriptor::SIZE * index).as_ptr().read() }
}

/// # Safety
///
/// The dynamic offsets of the set must be alive.
unsafe fn dynamic_offset(
    bindings: &Bindings,
    point: BindingPoint,
    used: &BindingUse,
    index: u32,
) -> Bytes {
    let set = &bindings.sets[point.set as usize];
    match used.layout.kind {
        BindingKind::DynamicBuffers { first_offset }
            if first_offset.saturating_add(index) < set.dynamic_offset_count =>
        {
            // SAFETY: the caller's promise, and the position is below the count.
            Bytes(
                unsafe { set.dynamic_offsets.as_ptr().add((first_offset + index) as usize).read() }
                    .into(),
            )
        }
        _ => Bytes::ZERO,
    }
}

impl Shader {
    /// Whether the shader may meet a sparse buffer, so that its routine must walk the page table.
    ///
    /// # Safety
    ///
    /// Each bound set that the shader uses must be alive, and have the layout that it was made for.
    pub unsafe fn meets_paged_buffer(&self, bindings: &Bindings) -> bool {
        let is_paged = |(&point, used): (&BindingPoint, &BindingUse)| match used.layout.count {
            _ if used.kind != ResourceKind::Buffer => false,
            0 => false,
            // The last binding of a set may be shorter than its layout says, so arrays are not walked.
            2.. if used.is_array => true,
            // SAFETY: the caller's promise.
            _ => unsafe { descriptor(bindings, point, used, 0) }.range().address.is_paged(),
        };
        self.info().uses_addresses || self.info().bindings.iter().any(is_paged)
    }

    /// Calls `visit` with ranges that hold all the device memory which the shader can touch. `None`
    /// stands for any.
    ///
    /// # Safety
    ///
    /// As for [`Self::meets_paged_buffer`]. The dynamic offsets must be alive too, and so must the
    /// views in each binding that the shader uses, unless that is partial.
    pub unsafe fn visit_memory(
        &self,
        bindings: &Bindings,
        mut visit: impl FnMut(Option<DeviceRange>, MemoryUse),
    ) {
        let info = self.info();
        if info.uses_addresses {
            visit(None, if info.has_side_effects { MemoryUse::Write } else { MemoryUse::Read });
        }
        for (&point, used) in &info.bindings {
            let how = match used.kind {
                ResourceKind::HostOnly => continue,
                _ if used.is_written || info.writes_any_binding => MemoryUse::Write,
                ResourceKind::InputAttachment => MemoryUse::ReadAtFragment,
                ResourceKind::Buffer | ResourceKind::View => MemoryUse::Read,
            };
            let count = if used.is_array { used.layout.count } else { used.layout.count.min(1) };
            if used.layout.is_partial || count > MAX_WALKED_DESCRIPTORS {
                visit(None, how);
                continue;
            }
            for index in 0..count {
                // SAFETY: the caller's promise. A binding that is not partial has all its descriptors.
                unsafe {
                    let descriptor = descriptor(bindings, point, used, index);
                    if used.kind == ResourceKind::Buffer {
                        let DeviceRange { address, size } = descriptor.range();
                        let address = address + dynamic_offset(bindings, point, used, index);
                        visit(Some(DeviceRange { address, size }), how);
                    } else if let Some(view) = descriptor.view().as_ref() {
                        view.memory().iter().for_each(|&range| visit(Some(range), how));
                    }
                }
            }
        }
    }
}
