//! Loads and stores through pointers. Every access with a limit is checked against it.

use std::mem::offset_of;

use lacuna_check::{Direction, Path};
use lacuna_jit::{LANES, LoadKind, Place, Type, Val};
use smallvec::{SmallVec, smallvec};
use spirv::StorageClass;

use super::object::{Object, Parts, Source};
use super::pointer::Pointer;
use super::translator::{Result, Translator};
use super::types::{Kind, stored_size};
use crate::check::{Addressing, Bounds, Probe, Site};
use crate::error::Reason;
use crate::paging::{load_paged, translate};
use crate::runtime::log_store;
use crate::{Descriptor, Stage};

const UNWRITABLE: Reason = Reason::Malformed("it cannot store through this pointer");

/// Consecutive scalars of one type.
struct Run<'b> {
    pointer: Pointer<'b>,
    ty: Type,
    count: usize,
}

fn stored_type(ty: Type) -> Type {
    if ty == Type::Bool { Type::I32 } else { ty }
}

impl<'b> Translator<'b, '_> {
    fn is_private(pointer: &Pointer<'b>) -> bool {
        matches!(pointer.class, StorageClass::Function | StorageClass::Private)
    }

    fn is_buffer(pointer: &Pointer<'b>) -> bool {
        use StorageClass::{PhysicalStorageBuffer, StorageBuffer, Uniform};
        matches!(pointer.class, Uniform | StorageBuffer | PhysicalStorageBuffer)
    }

    /// Splits the pointee into what single instructions can access.
    fn runs(&mut self, pointer: Pointer<'b>, runs: &mut Vec<Run<'b>>) -> Result<()> {
        self.spend(1)?;
        let at = |bytes: usize| Pointer { offset: pointer.offset + bytes as u32, ..pointer };
        let (view, sampler) = (offset_of!(Descriptor, resource), offset_of!(Descriptor, detail));
        // A vector could straddle a page, and private components are a whole subgroup apart.
        let is_split = Self::is_private(&pointer) || self.is_paged(&pointer);
        let keeps_vectors = !is_split && pointer.qualifiers.component_stride.is_none();
        let mut push = |pointer, ty, count| runs.push(Run { pointer, ty, count });
        match *self.types.kind(pointer.pointee)? {
            Kind::Scalar(ty) => push(pointer, ty, 1),
            Kind::Vector(element, count) if keeps_vectors => {
                push(pointer, self.types.scalar(element)?, count as usize)
            }
            Kind::Image(_) => push(at(view), Type::I64, 1),
            Kind::Sampler => push(at(sampler), Type::I64, 1),
            Kind::SampledImage(_) => {
                [view, sampler].into_iter().for_each(|field| push(at(field), Type::I64, 1))
            }
            Kind::Pointer(..) => {
                let mut offset = 0;
                for ty in self.part_types(pointer.pointee)? {
                    push(at(offset), ty, 1);
                    offset += ty.bytes() as usize;
                }
            }
            _ => {
                for index in 0..self.types.child_count(pointer.pointee)? {
                    let child = self.descend(pointer, self.b.int(index))?;
                    self.deeper(|this| this.runs(child, runs))?;
                }
            }
        }
        Ok(())
    }

    fn all_runs(&mut self, pointer: Pointer<'b>) -> Result<Vec<Run<'b>>> {
        self.types.ensure_splittable(pointer.pointee)?;
        let mut runs = Vec::new();
        self.runs(pointer, &mut runs)?;
        Ok(runs)
    }

    /// Where `count` scalars of type `ty` lie, in the lanes where that is in bounds and resident.
    fn place(
        &mut self,
        pointer: &Pointer<'b>,
        ty: Type,
        count: usize,
        way: Direction,
    ) -> Place<'b> {
        let place = self.device_place(pointer, ty, count, way);
        if self.is_paged(pointer) { translate(self.page_table(), place) } else { place }
    }

    fn is_paged(&self, pointer: &Pointer<'b>) -> bool {
        self.env.paged && Self::is_buffer(pointer)
    }

    /// The place before the page table has its say.
    fn device_place(
        &mut self,
        pointer: &Pointer<'b>,
        ty: Type,
        count: usize,
        way: Direction,
    ) -> Place<'b> {
        let mut place = pointer.base.at(pointer.offset);
        match pointer.limit {
            Some(limit) => {
                let last = stored_size(ty) * count as u32 - 1;
                place.predicate = pointer.offset.lt(limit.max(last) - last);
            }
            None => self.info.uses_addresses = true,
        }
        if self.checks() && Self::is_buffer(pointer) && pointer.qualifiers.source != Source::Inline
        {
            let size = stored_size(ty) * count as u32;
            place = place.only_if(self.probe(pointer, size, place.predicate, way));
        }
        if Self::is_private(pointer) {
            place.offset = pointer.offset * LANES as u32 + self.b.lane() * stored_size(ty);
        }
        place
    }

    /// Tells the checker of an access to a buffer, and gives whether the lane may make it.
    fn probe(&mut self, to: &Pointer<'b>, size: u32, inside: Val<'b>, way: Direction) -> Val<'b> {
        self.probes += 1;
        let site = match to.qualifiers.source {
            Source::Descriptor(site) => site,
            _ => Site::instruction(self.probes),
        };
        let probe = Probe {
            site,
            path: if to.limit.is_some() { Path::Descriptor } else { Path::DeviceAddress },
            direction: way,
            addressing: if self.env.paged { Addressing::Either } else { Addressing::Direct },
            base: to.base,
            offset: to.offset,
            size,
            bounds: to.limit.map(|limit| Bounds { limit, inside }),
            is_real: self.is_real(),
            helpers_roam: to.limit.is_none() && self.shader.stage == Stage::Fragment,
        };
        probe.emit()
    }

    /// [`Self::place`] for a write, which a helper invocation makes to private memory only.
    pub fn writable_place(
        &mut self,
        pointer: &Pointer<'b>,
        ty: Type,
        count: usize,
        direction: Direction,
    ) -> Place<'b> {
        let place = self.place(pointer, ty, count, direction);
        if !Self::is_buffer(pointer) {
            return place;
        }
        let place = place.only_if(self.may_write());
        if self.logs_writes() {
            log_store(place);
        }
        place
    }

    pub fn load(&mut self, source: &Object<'b>, volatile: bool) -> Result<Parts<'b>> {
        let pointer = match source {
            Object::Cells(cells) => return self.load_cells(cells, None),
            Object::Data(data) => self.pointer(data)?,
            _ => return Err(Reason::Malformed("it cannot load through this pointer")),
        };
        let mut parts = Parts::new();
        for Run { pointer, ty, count } in self.all_runs(pointer)? {
            self.spend(count)?;
            let kind = match pointer.qualifiers {
                qualifiers if qualifiers.invariant => LoadKind::Invariant,
                qualifiers if Self::is_buffer(&pointer) && (volatile || qualifiers.volatile) => {
                    LoadKind::Volatile
                }
                _ => LoadKind::Plain,
            };
            let place = self.device_place(&pointer, ty, count, Direction::Read);
            let values = if self.is_paged(&pointer) {
                std::iter::once(load_paged(self.page_table(), place, stored_type(ty), kind))
                    .collect()
            } else {
                place.load_many(stored_type(ty), count, kind)
            };
            parts.extend(
                values.into_iter().map(|value| if ty == Type::Bool { value.ne(0) } else { value }),
            );
        }
        Ok(parts)
    }

    pub fn store(&mut self, target: &Object<'b>, values: &[Val<'b>]) -> Result<()> {
        let pointee = match target {
            Object::Cells(pointer) => pointer.pointee,
            Object::Data(data) => self.types.pointer(data.ty)?.1,
            _ => return Err(UNWRITABLE),
        };
        if self.types.get(pointee)?.parts != values.len() as u64 {
            return Err(Reason::Malformed("its value does not fit its pointer"));
        }
        let pointer = match target {
            Object::Cells(pointer) => return self.store_cells(pointer, values),
            Object::Data(data) if !data.qualifiers.invariant => self.pointer(data)?,
            _ => return Err(UNWRITABLE),
        };
        let mut values = values.iter();
        for Run { pointer, ty, count } in self.all_runs(pointer)? {
            self.spend(count)?;
            let mut stored: SmallVec<[Val<'b>; 4]> = smallvec![];
            stored.extend(values.by_ref().take(count).map(|value| value.to(stored_type(ty))));
            self.writable_place(&pointer, ty, count, Direction::Write).store(&stored);
        }
        Ok(())
    }
}
