//! Fetches, writes and atomics. A texel outside the view reads as zeros, and is not written.

use lacuna_ir::{LoadKind, Sharing, Type, Val};

use super::{Action, ImageArgs, ImageOp, Space};
use crate::Scrutiny;
use crate::accessor::{Probes, log_store};
use crate::element::{Plane, Texel, decode_at, encode};
use crate::resource::ViewKey;

/// The texel, and whether it was not resident.
pub(super) fn access<'b>(
    plane: Plane<'b>,
    levels: Val<'b>,
    view: &ViewKey,
    op: ImageOp,
    args: &ImageArgs<'b>,
    probes: Probes,
) -> (Texel<'b>, Val<'b>) {
    let (b, format) = (plane.builder(), plane.key.format);
    let zero = b.int(0);
    let lod = args.lod.unwrap_or(zero);
    let mut inside = b.is_active_in_caller() & lod.lt(levels);
    let level = plane.level(if view.mipmapped { inside.select(lod, 0) } else { zero });

    let mut offset = level.start((op.space != Space::Volume).then_some(args.layer.unwrap_or(zero)));
    let mut within = [zero; 3];
    for (axis, &coordinate) in args.coordinates.iter().enumerate() {
        let coordinate = coordinate + args.offset.get(axis).copied().unwrap_or(zero);
        let element = format.element_extent().to_array()[axis];
        inside = inside & coordinate.lt(level.size(axis));
        (offset, within[axis]) =
            (offset + level.along(axis, coordinate / element), coordinate % element);
    }
    if let Some(layer) = args.layer {
        inside = inside & layer.lt(plane.layers());
    }
    if let Some(sample) = args.sample {
        (inside, offset) =
            (inside & sample.lt(plane.key.samples.count()), offset + level.sample(sample));
    }
    match (plane.key.scrutiny, op.action.direction()) {
        (Scrutiny::None | Scrutiny::Image, direction) => {
            plane.announce_stray(&args.coordinates, !inside);
            plane.announce(&[(offset, inside)], direction);
        }
        (Scrutiny::Buffer, direction) => {
            let index = args.coordinates[0] + args.offset.first().copied().unwrap_or(zero);
            inside = inside & plane.admit_texel(index, level.size(0), direction);
            plane.announce(&[(offset, inside)], direction);
        }
    }

    let data = |index: usize| args.data.get(index).copied().unwrap_or(zero);
    let target = |wanted| {
        let place = plane.place(offset, inside & wanted);
        if probes.logs_writes {
            log_store(place);
        }
        place
    };
    match op.action {
        Action::Write => {
            let words = encode(format, std::array::from_fn(data));
            // Only buffers have elements of other sizes, and those cannot be written.
            let is_whole = b.bool(words.len().is_power_of_two());
            target(is_whole).store(&words);
            ([zero; 4], b.bool(false))
        }
        Action::Atomic(update) => {
            let is_wide = format.element_size().0 == 8;
            let join = |pair: &[Val<'b>]| {
                pair.iter()
                    .rfold(b.constant(Type::I64, 0), |all, word| all << 32 | word.to(Type::I64))
            };
            let operands: Vec<_> =
                if is_wide { args.data.chunks(2).map(join).collect() } else { args.data.to_vec() };
            let fits = b.bool(format.element_size().0 >= 4);
            let old = target(fits).atomic(update, &operands, Sharing::Shared).to(Type::I64);
            ([old.to(Type::I32), (old >> 32).to(Type::I32), zero, zero], b.bool(false))
        }
        _ => {
            let (words, was_read) = plane.load(offset, inside, LoadKind::Plain);
            let mut texel = decode_at(format, &words, [within[0], within[1]]);
            // A block of zeros need not decode to zeros.
            for channel in format.channels().iter().filter(|_| format.is_compressed()) {
                let component = &mut texel[channel.component.index()];
                *component = inside.select(*component, 0);
            }
            (view.swizzle.apply(texel), inside & !was_read)
        }
    }
}
