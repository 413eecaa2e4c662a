//! Copies, fills, clears, blits and resolves.

#[expect(unsafe_code, reason = "calls routines")]
mod convert;
#[expect(unsafe_code, reason = "swizzles tiles through raw pointers")]
mod copy;
#[expect(unsafe_code, reason = "calls routines, and stores past the cache")]
mod fill;
mod slice;

pub(crate) use convert::{Converter, blit_image, resolve_image};
pub(crate) use copy::{Direction, buffer_layout, copy_buffer_and_image, copy_image, slice_indices};
pub(crate) use fill::{Filler, NextUse, clear_image};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
pub(crate) use slice::{Rect, Slice};

use crate::EngineError;
use crate::context::Work;

/// Work below this size is not worth waking another thread for.
const TASK_SIZE: Bytes = Bytes(256 << 10);

fn pieces(size: Bytes) -> impl Iterator<Item = (Bytes, Bytes)> {
    (0..size.0)
        .step_by(TASK_SIZE.as_usize())
        .map(move |start| (Bytes(start), TASK_SIZE.min(size - Bytes(start))))
}

pub(crate) fn copy_buffer(
    work: &Work<'_>,
    source: DeviceAddress,
    destination: DeviceAddress,
    size: Bytes,
) -> Result<(), EngineError> {
    work.parallel(pieces(size), |_, (start, size)| {
        work.copy(source + start, destination + start, size);
        Ok(())
    })
}

pub(crate) fn fill_buffer(
    work: &Work<'_>,
    range: DeviceRange,
    word: u32,
) -> Result<(), EngineError> {
    work.parallel(pieces(Bytes(range.size.0 & !3)), |_, (start, size)| {
        work.fill(range.address + start, size, &bytemuck::cast([word; 16]));
        Ok(())
    })
}
