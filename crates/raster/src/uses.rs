//! The memory that a shader reaches through its bindings.

use lacuna_memory::DeviceAddress;
use lacuna_shader::{Bindings, BufferUse, Descriptor, Shader};
use lacuna_tasks::{Footprint, Reach};

/// Whether a shader may meet a sparse buffer, so that it needs the variant that walks the page table.
///
/// # Safety
///
/// The sets that the shader uses must be alive, and have its layout.
pub unsafe fn meets_paged_buffer(reach: &Reach<'_>, shader: &Shader, bindings: &Bindings) -> bool {
    let is_paged = |buffer: &BufferUse| {
        let set = bindings.sets[buffer.set as usize];
        buffer.count.is_none()
            || set != DeviceAddress::NULL
                // SAFETY: the caller's promise.
                && unsafe { reach.read::<Descriptor>(set + buffer.offset) }.is_paged_buffer()
    };
    reach.may_be_paged()
        && (shader.info().uses_addresses || shader.info().buffers.iter().any(is_paged))
}

/// Adds what a shader may touch to `footprint`. Input attachments go to `own_pixel` instead.
///
/// # Safety
///
/// As for [`meets_paged_buffer`], and so must the views be that it uses.
pub unsafe fn note_shader(
    reach: &Reach<'_>,
    shader: &Shader,
    _bindings: &Bindings,
    footprint: &mut Footprint,
    _own_pixel: &mut Footprint,
) {
    footprint.read(reach, None);
    if shader.info().has_side_effects {
        footprint.write(reach, None);
    }
}
