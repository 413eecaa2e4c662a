//! What the checker is asked before a command runs: about transfers, attachments and indices.

use lacuna_check::{Direction, Faulted, Mode, Overrun, Path, Stage, Survey, Usage};
use lacuna_memory::{Bytes, DeviceRange};
use lacuna_raster::{Draw, IndexType, Rendering};
use lacuna_tasks::Inspector;

use crate::area::Area;

type Outcome = Result<(), Faulted>;

pub(crate) fn judge_area(
    checks: &Inspector,
    path: Path,
    direction: Direction,
    area: &Area,
) -> Outcome {
    if let &Area::Bytes(range) = area {
        return checks.bytes(path, direction, range);
    }
    for patch in area.patches() {
        let hull = checks.access(path, direction, patch.hull());
        match checks.with_trust(|trust| trust.survey(&checks.watch, &hull)) {
            Survey::Denied => return Err(Faulted),
            Survey::Whole => {}
            Survey::Piecemeal => {
                patch.pieces().try_for_each(|piece| checks.bytes(path, direction, piece))?
            }
        }
    }
    Ok(())
}

/// A pass's load, store and resolve operations cover its whole render area.
pub(crate) fn judge_attachments(checks: &Inspector, pass: &Rendering) -> Outcome {
    for attachment in pass.attachments() {
        let direction = if attachment.load { Direction::Update } else { Direction::Write };
        let resolved = attachment.resolve.iter().map(|one| (&one.target, Direction::Write));
        for (image, direction) in resolved.chain([(&attachment.target, direction)]) {
            Area::of_pass(image, pass)
                .try_for_each(|area| judge_area(checks, Path::Attachment, direction, &area))?;
        }
    }
    Ok(())
}

pub(crate) fn judge_indices(
    checks: &Inspector,
    (bound, index_type): (DeviceRange, IndexType),
    draw: &Draw,
) -> Outcome {
    if draw.vertex_offset.is_none() || draw.instances == 0 || draw.count == 0 {
        return Ok(());
    }
    let [offset, size] = [draw.first, draw.count].map(|n| Bytes(index_type as u64) * n);
    let present = bound.slice(offset, size);
    if present.size < size {
        let range = DeviceRange { address: bound.address + offset, size };
        let access = checks.access(Path::IndexFetch, Direction::Read, range);
        let overrun = Overrun { base: bound.address, limit: bound.size };
        checks.with_trust(|trust| trust.overrun(&checks.watch, &access, overrun));
    }
    checks.buffer(
        (Path::IndexFetch, Mode { stage: Stage::IndexInput, usage: Usage::Index }),
        Direction::Read,
        present,
    )
}
