//! The memory that a shader reaches through its bindings.

use lacuna_stage::{Bindings, MemoryUse, Shader};
use lacuna_tasks::{Footprint, Reach};

/// Whether a shader may meet a sparse buffer, so that it needs the variant that walks the page table.
///
/// # Safety
///
/// The sets that the shader uses must be alive, and have its layout.
pub unsafe fn meets_paged_buffer(reach: &Reach<'_>, shader: &Shader, bindings: &Bindings) -> bool {
    // SAFETY: the caller's promise.
    reach.may_be_paged() && unsafe { shader.meets_paged_buffer(bindings) }
}

/// Adds what a shader may touch to `footprint`. Input attachments go to `own_pixel` instead.
///
/// # Safety
///
/// As for [`meets_paged_buffer`], and so must the views be that it uses.
pub unsafe fn note_shader(
    reach: &Reach<'_>,
    shader: &Shader,
    bindings: &Bindings,
    footprint: &mut Footprint,
    own_pixel: &mut Footprint,
) {
    let note = |range, how| match how {
        MemoryUse::Read => footprint.read(reach, range),
        MemoryUse::ReadAtFragment => own_pixel.read(reach, range),
        MemoryUse::Write => footprint.write(reach, range),
    };
    // SAFETY: the caller's promise.
    unsafe { shader.visit_memory(bindings, note) };
}
