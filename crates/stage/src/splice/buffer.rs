//! A shader's access to a buffer: its bounds, the checker, the page table and the write log.

use lacuna_check::{Direction, Path};
use lacuna_ir::{AtomicOp, Bounded, ImportUse, LoadKind, Place, Sharing, Type, Val};
use lacuna_spirv::{BufferOp, ResourceOrigin, Stage, is_in_bounds};
use lacuna_texel::accessor::paging::{load_paged, translate};
use lacuna_texel::accessor::track::{Facts, Space, track, track_uniform};
use lacuna_texel::accessor::{Addressing, Bounds, Probe, ProbeSite, log_store};
use smallvec::smallvec;

use super::{Results, Splicer};

/// Where in which buffer an access starts.
#[derive(Clone, Copy)]
struct BufferPointer<'b> {
    origin: ResourceOrigin,
    base: Val<'b>,
    offset: Val<'b>,
    limit: Option<Val<'b>>,
    is_real: Val<'b>,
}

impl<'b> Splicer<'b, '_> {
    pub(super) fn access(
        &self,
        op: BufferOp,
        origin: ResourceOrigin,
        &ImportUse { args, results, is_used, .. }: &ImportUse<'_, 'b>,
    ) -> Option<Results<'b>> {
        let (&[base, offset, limit, is_real], data) = args.split_first_chunk()?;
        let limit = (origin != ResourceOrigin::DeviceAddress).then_some(limit);
        let to = BufferPointer { origin, base, offset, limit, is_real };
        if self.linker.probes.tracks && origin != ResourceOrigin::Inline {
            let ty = data.first().map(|value| value.ty()).or(results.first().copied())?;
            self.track(
                to,
                op,
                (ty, if op == BufferOp::Store { data.len() } else { results.len() }),
                is_used,
            );
        }
        // A vector could straddle a page.
        let scalar =
            |index: u32, ty: Type| BufferPointer { offset: offset + index * ty.bytes(), ..to };
        let is_plain = !self.env.paged && !self.linker.probes.checks;
        let bounded = limit.filter(|_| is_plain).map(|limit| Bounded { base, offset, limit });
        Some(match op {
            BufferOp::Load(kind) if let Some(from) = bounded => {
                from.load(*results.first()?, results.len(), kind)
            }
            BufferOp::Store
                if let Some(to) = bounded
                    && !self.linker.probes.logs_writes =>
            {
                self.b.when(is_real, || to.store(data, Sharing::Shared));
                Results::new()
            }
            BufferOp::Load(kind) if self.env.paged => {
                let load = |(index, &ty): (u32, &Type)| {
                    load_paged(
                        self.device_place(scalar(index, ty), ty.bytes(), Direction::Read),
                        ty,
                        kind,
                    )
                };
                (0..).zip(results).map(load).collect()
            }
            BufferOp::Load(kind) => {
                let (ty, count) = (*results.first()?, results.len());
                self.device_place(to, ty.bytes() * count as u32, Direction::Read)
                    .load_many(ty, count, kind)
            }
            BufferOp::Store => {
                let (ty, at_once) =
                    (data.first()?.ty(), if self.env.paged { 1 } else { data.len() });
                for (index, values) in (0..).zip(data.chunks(at_once)) {
                    let size = ty.bytes() * values.len() as u32;
                    self.writable_place(scalar(index, ty), size, Direction::Write).store(values);
                }
                Results::new()
            }
            BufferOp::Atomic(op, direction) => {
                smallvec![self.writable_place(to, data.first()?.ty().bytes(), direction).atomic(
                    op,
                    data,
                    Sharing::Shared
                )]
            }
        })
    }

    fn track(
        &self,
        to: BufferPointer<'b>,
        op: BufferOp,
        (ty, count): (Type, usize),
        is_used: &dyn Fn(usize) -> bool,
    ) {
        let (size, place) = (ty.bytes() * count as u32, (to.base, to.offset));
        let is_made = to.is_real
            & to.limit.map_or(self.b.bool(true), |limit| is_in_bounds(to.offset, size, limit));
        let whole = |direction| Facts::whole(Space::Buffer, direction, size);
        let bytes_of = |index: usize| u32::MAX >> (32 - ty.bytes()) << (index as u32 * ty.bytes());
        let read = || Facts {
            used: (0..count).filter(|&index| is_used(index)).map(bytes_of).sum(),
            ..whole(Direction::Read)
        };
        let facts = match op {
            BufferOp::Load(LoadKind::Invariant) => {
                return track_uniform(read(), place, self.probes.get(), is_made);
            }
            BufferOp::Load(_) => read(),
            BufferOp::Store => whole(Direction::Write),
            // What an exchange replaces matters only if it is looked at.
            BufferOp::Atomic(AtomicOp::Exchange, direction) => Facts { direction, ..read() },
            BufferOp::Atomic(_, direction) => whole(direction),
        };
        track(facts, place, to.base.like(0), is_made);
    }

    /// Where `size` bytes lie before the page table has its say, in the lanes that may touch them.
    fn device_place(&self, to: BufferPointer<'b>, size: u32, direction: Direction) -> Place<'b> {
        let BufferPointer { origin, base, offset, limit, is_real } = to;
        let inside = limit.map_or(self.b.bool(true), |limit| is_in_bounds(offset, size, limit));
        let place = Place { base, offset, predicate: inside };
        if !self.linker.probes.checks {
            return place;
        }
        self.probes.update(|count| count + 1);
        let site = match origin {
            ResourceOrigin::Inline => return place,
            ResourceOrigin::Descriptor(point) => ProbeSite::binding(point.set, point.binding),
            ResourceOrigin::Unknown | ResourceOrigin::Array(_) | ResourceOrigin::DeviceAddress => {
                ProbeSite::instruction(self.probes.get())
            }
        };
        let probe = Probe {
            site,
            path: if limit.is_some() { Path::Descriptor } else { Path::DeviceAddress },
            direction,
            addressing: if self.env.paged { Addressing::Either } else { Addressing::Direct },
            base,
            offset,
            size,
            bounds: limit.map(|limit| Bounds { limit, inside }),
            is_real,
            helpers_roam: limit.is_none() && self.shader.stage() == Stage::Fragment,
        };
        place.only_if(probe.emit())
    }

    /// Where they lie on the host, for a write, which a helper invocation does not make.
    fn writable_place(&self, to: BufferPointer<'b>, size: u32, direction: Direction) -> Place<'b> {
        let place = self.device_place(to, size, direction);
        let place = if self.env.paged { translate(place) } else { place }.only_if(to.is_real);
        if self.linker.probes.logs_writes {
            log_store(place);
        }
        place
    }
}
