//! What commands write outside their shaders, which the host must be shown if it is not coherent.

use lacuna_memory::{Access, Bytes, DeviceRange};

use crate::footprint::Area;
use crate::{Command, Rendering};

fn note_area(access: &Access<'_>, area: &Area) {
    for patch in area.slices().filter(|patch| access.must_note(patch.hull().address)) {
        patch.pieces().for_each(|piece| access.note_write(piece));
    }
}

/// Notes the attachments of a pass. Its draws write no others.
pub(crate) fn note_pass(access: &Access<'_>, pass: &Rendering) {
    for attachment in pass.attachments() {
        let resolved = attachment.resolve.iter().map(|resolve| &resolve.target);
        (resolved.chain([&attachment.target]).flat_map(|image| Area::of_pass(image, pass)))
            .for_each(|area| note_area(access, &area));
    }
}

/// Notes what `command` writes, as far as its arguments tell.
pub(crate) fn note_command(access: &Access<'_>, command: &Command) {
    use Command::*;
    let note = |address, size| access.note_write(DeviceRange { address, size });
    match command {
        &CopyBuffer { destination, size, .. } => note(destination, size),
        FillBuffer { range, .. } => access.note_write(*range),
        UpdateBuffer { destination, bytes } => note(*destination, Bytes(bytes.len() as u64)),
        CopyImageToBuffer(copy) => note_area(access, &Area::of_buffer_and_image(copy)[0]),
        CopyBufferToImage(copy) => note_area(access, &Area::of_buffer_and_image(copy)[1]),
        CopyImage(copy) | ResolveImage(copy) => note_area(access, &Area::of_copy(copy)[1]),
        BlitImage(blit) => note_area(access, &Area::of_blit(blit)[1]),
        ClearImage { image, .. } => note_area(access, &Area::whole(image)),
        EndFeedback(counters) => counters.iter().for_each(|one| note(one.address, Bytes(4))),
        // The attachments are noted when the pass ends.
        BeginRendering(_) | EndRendering | ClearAttachment { .. } => {}
        // Shaders, transform feedback and query results note each write as they make it.
        Draw(_) | DrawIndirect(_) | DrawIndirectByteCount { .. } | CopyQueryResults { .. } => {}
        Dispatch { .. } | DispatchIndirect(_) => {}
        BindGraphicsPipeline(_) | BindComputePipeline(_) | BindDescriptorSet { .. } => {}
        BindVertexBuffer { .. } | BindIndexBuffer { .. } | BindFeedbackBuffer { .. } => {}
        PushConstants { .. } | Set(_) | Call(_) | Origin(_) | Execute(_) | Devices(_) => {}
        BeginQuery { .. } | EndQuery { .. } | WriteTimestamp { .. } | ResetQueries { .. } => {}
        PipelineBarrier(_) | SubpassDependency { .. } => {}
        SetEvent { .. } | ResetEvent { .. } | WaitEvent { .. } => {}
        BeginConditional { .. } | EndConditional | BeginFeedback(_) => {}
    }
}
