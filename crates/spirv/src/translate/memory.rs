//! Loads and stores through pointers. Every access with a limit is checked against it.

use lacuna_check::Direction;
use lacuna_ir::{AtomicOp, Bounded, LANES, LoadKind, Sharing, Type, Val};
use smallvec::{SmallVec, smallvec};
use spirv::StorageClass;

use super::Translator;
use super::pointer::Pointer;
use crate::error::{Reason, Result};
use crate::layout::DESCRIPTOR_SIZE;
use crate::request::{BufferOp, Handle, Request, ResourceOrigin, is_in_bounds};
use crate::values::{Kind, Object, Parts, stored_size};

const UNWRITABLE: Reason = Reason::Malformed("it cannot store through this pointer");

/// Consecutive scalars of one type.
struct Scalars<'b> {
    pointer: Pointer<'b>,
    ty: Type,
    count: usize,
    /// Set if they are one half of a descriptor.
    handle: Option<Handle>,
}

fn stored_type(ty: Type) -> Type {
    if ty == Type::Bool { Type::I32 } else { ty }
}

impl<'b> Translator<'b, '_> {
    pub fn is_private(pointer: &Pointer<'b>) -> bool {
        matches!(pointer.class, StorageClass::Function | StorageClass::Private)
    }

    pub fn is_buffer(pointer: &Pointer<'b>) -> bool {
        use StorageClass::{PhysicalStorageBuffer, StorageBuffer, Uniform};
        matches!(pointer.class, Uniform | StorageBuffer | PhysicalStorageBuffer)
    }

    /// Splits the pointee into what single instructions can access.
    fn runs(&mut self, pointer: Pointer<'b>, runs: &mut Vec<Scalars<'b>>) -> Result<()> {
        self.budget.spend(1)?;
        let at = |bytes: usize| Pointer { offset: pointer.offset + bytes as u32, ..pointer };
        // Private components are a whole subgroup apart.
        let keeps_vectors =
            !Self::is_private(&pointer) && pointer.qualifiers.component_stride.is_none();
        let half = |handle| Scalars { pointer, ty: Type::I64, count: 1, handle: Some(handle) };
        let mut push = |pointer, ty, count| runs.push(Scalars { pointer, ty, count, handle: None });
        match *self.values.types.kind(pointer.pointee)? {
            Kind::Scalar(ty) => push(pointer, ty, 1),
            Kind::Vector(element, count) if keeps_vectors => {
                push(pointer, self.values.types.scalar(element)?, count as usize)
            }
            Kind::Image(_) => runs.push(half(Handle::View)),
            Kind::Sampler => runs.push(half(Handle::Sampler)),
            Kind::SampledImage(_) => runs.extend([Handle::View, Handle::Sampler].map(half)),
            Kind::Pointer(..) => {
                let mut offset = 0;
                for ty in self.values.part_types(pointer.pointee)? {
                    push(at(offset), ty, 1);
                    offset += ty.bytes() as usize;
                }
            }
            _ => {
                for index in 0..self.values.types.child_count(pointer.pointee)? {
                    let child = self.descend(pointer, self.b.int(index))?;
                    self.budget.deeper(|| self.runs(child, runs))?;
                }
            }
        }
        Ok(())
    }

    fn all_runs(&mut self, pointer: Pointer<'b>) -> Result<Vec<Scalars<'b>>> {
        self.values.types.ensure_splittable(pointer.pointee)?;
        let mut runs = Vec::new();
        self.runs(pointer, &mut runs)?;
        Ok(runs)
    }

    /// Where a scalar of type `ty` lies in host memory.
    fn bounded(&self, pointer: &Pointer<'b>, ty: Type) -> Bounded<'b> {
        let (base, offset, limit) =
            (pointer.base, pointer.offset, pointer.limit.unwrap_or(self.b.int(0)));
        if !Self::is_private(pointer) {
            return Bounded { base, offset, limit };
        }
        // Clamping first keeps a wild offset from wrapping back into range.
        let offset = offset.min(limit) * LANES as u32 + self.b.lane() * stored_size(ty);
        Bounded { base, offset, limit: limit * LANES as u32 }
    }

    pub fn load_kind(pointer: &Pointer<'b>, is_volatile: bool) -> LoadKind {
        match pointer.qualifiers {
            qualifiers if qualifiers.invariant => LoadKind::Invariant,
            qualifiers if Self::is_buffer(pointer) && (is_volatile || qualifiers.volatile) => {
                LoadKind::Volatile
            }
            _ => LoadKind::Plain,
        }
    }

    /// Loads one to four consecutive scalars.
    pub fn load_scalars(
        &mut self,
        from: &Pointer<'b>,
        ty: Type,
        count: usize,
        kind: LoadKind,
    ) -> Parts<'b> {
        self.announce(from, (ty, count), Direction::Read);
        match Self::is_buffer(from) {
            true => self.access(from, BufferOp::Load(kind), &[], &[ty; 4][..count]),
            false => self.bounded(from, ty).load(ty, count, kind),
        }
    }

    /// Stores one to four. A workgroup runs on one thread, so its memory is that thread's own.
    pub fn store_scalars(&mut self, to: &Pointer<'b>, values: &[Val<'b>]) {
        self.announce(to, (values[0].ty(), values.len()), Direction::Write);
        match Self::is_buffer(to) {
            true => _ = self.access(to, BufferOp::Store, values, &[]),
            false => self.bounded(to, values[0].ty()).store(values, Sharing::Owned),
        }
    }

    /// Asks for an access to a buffer, which may have to go through the page table and the checker.
    fn access(
        &mut self,
        to: &Pointer<'b>,
        op: BufferOp,
        data: &[Val<'b>],
        results: &[Type],
    ) -> Parts<'b> {
        let origin = to.limit.map_or(ResourceOrigin::DeviceAddress, |_| to.qualifiers.origin);
        self.info.uses_addresses |= to.limit.is_none();
        if !matches!(op, BufferOp::Load(_)) {
            self.note_write(origin);
        }
        let limit = to.limit.unwrap_or(self.b.int(0));
        let mut args = SmallVec::<[_; 8]>::from_slice(&[to.base, to.offset, limit, self.is_real()]);
        args.extend_from_slice(data);
        self.imports.ask(Request::Access(op, origin), &args, results)
    }

    /// Updates an integer, and gives its old value.
    pub fn update_memory(
        &mut self,
        pointer: &Pointer<'b>,
        op: AtomicOp,
        operands: &[Val<'b>],
        direction: Direction,
    ) -> Val<'b> {
        let ty = operands[0].ty();
        self.announce(pointer, (ty, 1), direction);
        match Self::is_buffer(pointer) {
            true => self.access(pointer, BufferOp::Atomic(op, direction), operands, &[ty])[0],
            false => {
                self.bounded(pointer, ty).place(ty.bytes()).atomic(op, operands, Sharing::Owned)
            }
        }
    }

    pub fn load(&mut self, source: &Object<'b>, volatile: bool) -> Result<Parts<'b>> {
        let pointer = match source {
            Object::Cells(cells) => return self.load_cells(cells, None),
            Object::Data(data) => self.pointer(data)?,
            _ => return Err(Reason::Malformed("it cannot load through this pointer")),
        };
        let mut parts = Parts::new();
        for Scalars { pointer, ty, count, handle } in self.all_runs(pointer)? {
            self.budget.spend(count)?;
            let values = if let Some(handle) = handle {
                let limit =
                    pointer.limit.filter(|_| pointer.class == StorageClass::UniformConstant);
                let limit = limit.ok_or(Reason::Malformed(
                    "it loads an image or a sampler from outside a set",
                ))?;
                let inside = is_in_bounds(pointer.offset, DESCRIPTOR_SIZE.0 as u32, limit);
                self.imports.ask(
                    Request::Handle(handle),
                    &[pointer.base, pointer.offset, inside],
                    &[ty],
                )
            } else {
                self.load_scalars(
                    &pointer,
                    stored_type(ty),
                    count,
                    Self::load_kind(&pointer, volatile),
                )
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
            Object::Data(data) => self.values.types.pointer(data.ty)?.1,
            _ => return Err(UNWRITABLE),
        };
        if self.values.types.get(pointee)?.parts != values.len() as u64 {
            return Err(Reason::Malformed("its value does not fit its pointer"));
        }
        let pointer = match target {
            Object::Cells(pointer) => return self.store_cells(pointer, values),
            Object::Data(data) if !data.qualifiers.invariant => self.pointer(data)?,
            _ => return Err(UNWRITABLE),
        };
        let mut values = values.iter();
        for Scalars { pointer, ty, count, .. } in self.all_runs(pointer)? {
            self.budget.spend(count)?;
            let mut stored: SmallVec<[Val<'b>; 4]> = smallvec![];
            stored.extend(values.by_ref().take(count).map(|value| value.to(stored_type(ty))));
            self.store_scalars(&pointer, &stored);
        }
        Ok(())
    }
}
