//! Access chains and other arithmetic on pointers.

use lacuna_ir::{BinaryOp, Type, Val};
use smallvec::smallvec;
use spirv::{Decoration, Op, StorageClass};

use super::Translator;
use crate::binary::{Id, Operands};
use crate::error::{Reason, Result};
use crate::layout::DESCRIPTOR_SIZE;
use crate::values::{
    CellPointer, Data, DynamicIndex, Kind, Object, Operation, Parts, Qualifiers, Vertex,
};

const VARIABLE_MEMBER: Reason = Reason::Malformed("a member index is not constant");

/// A pointer into memory, taken apart.
#[derive(Clone, Copy)]
pub(super) struct Pointer<'b> {
    pub class: StorageClass,
    pub pointee: Id,
    pub base: Val<'b>,
    /// An `I32`, so that its shape is known. A buffer device address moves its base instead.
    pub offset: Val<'b>,
    /// The bytes that may be accessed from the base. A buffer device address has no limit.
    pub limit: Option<Val<'b>>,
    pub qualifiers: Qualifiers,
}

impl<'b> Pointer<'b> {
    fn has_explicit_layout(&self) -> bool {
        use StorageClass::{PhysicalStorageBuffer, PushConstant, StorageBuffer, Uniform};
        matches!(self.class, Uniform | StorageBuffer | PhysicalStorageBuffer | PushConstant)
    }

    fn advance(&mut self, index: Val<'b>, stride: u32) {
        if self.limit.is_some() {
            self.offset = self.offset + index.to_signed(Type::I32) * stride;
        } else {
            self.base = self.base + index.to_signed(Type::I64) * stride;
        }
    }

    fn into_object(self, ty: Id) -> Object<'b> {
        let parts = match self.limit {
            Some(limit) => smallvec![self.base, self.offset, limit],
            None => smallvec![self.base],
        };
        Object::Data(Data { ty, parts, qualifiers: self.qualifiers })
    }
}

impl<'b> Translator<'b, '_> {
    pub fn pointer(&self, data: &Data<'b>) -> Result<Pointer<'b>> {
        let (class, pointee) = self.values.types.pointer(data.ty)?;
        let (base, offset, limit) = match data.parts[..] {
            [address] => (address, self.b.int(0), None),
            [base, offset, limit] => (base, offset, Some(limit)),
            _ => return Err(Reason::Malformed("its operand is not a pointer")),
        };
        Ok(Pointer { class, pointee, base, offset, limit, qualifiers: data.qualifiers })
    }

    /// From one element of the pointee to the next, in bytes.
    pub fn stride(&self, pointer: &Pointer<'b>) -> Result<u32> {
        let (ty, qualifiers) = (pointer.pointee, pointer.qualifiers);
        let child = self.values.types.child(ty, 0)?;
        let natural = self.values.types.get(child)?.size as u32;
        Ok(match self.values.types.kind(ty)? {
            _ if pointer.class == StorageClass::UniformConstant => DESCRIPTOR_SIZE.0 as u32,
            _ if !pointer.has_explicit_layout() => natural,
            Kind::Array(..) => {
                self.values.decorations.get(ty, Decoration::ArrayStride).unwrap_or(natural)
            }
            Kind::Matrix(..) if qualifiers.row_major => self.values.types.scalar(ty)?.bytes(),
            Kind::Matrix(..) if qualifiers.matrix_stride != 0 => qualifiers.matrix_stride,
            Kind::Vector(..) => qualifiers.component_stride.unwrap_or(natural),
            _ => natural,
        })
    }

    /// The pointer to one member or element of the pointee.
    pub fn descend(&self, mut pointer: Pointer<'b>, index: Val<'b>) -> Result<Pointer<'b>> {
        let ty = pointer.pointee;
        let kind = self.values.types.kind(ty)?;
        if !matches!(kind, Kind::Struct(_)) {
            pointer.advance(index, self.stride(&pointer)?);
            let count = self.values.types.child_count(ty).unwrap_or(0);
            pointer.offset = self.guard_index(&pointer, index, count);
            if matches!(kind, Kind::Matrix(..)) && pointer.qualifiers.row_major {
                pointer.qualifiers.component_stride = Some(pointer.qualifiers.matrix_stride);
            }
            return Ok(Pointer { pointee: self.values.types.child(ty, 0)?, ..pointer });
        }
        let member = index.as_constant().ok_or(VARIABLE_MEMBER)? as u32;
        pointer.pointee = self.values.types.child(ty, member)?;
        let is_explicit = pointer.has_explicit_layout();
        let decoration =
            |one| self.values.decorations.of((ty, Some(member)), one).filter(|_| is_explicit);
        let offset = match decoration(Decoration::Offset) {
            Some(offset) => offset,
            None => self.values.types.start(ty, member)?.offset as u32,
        };
        pointer.advance(self.b.int(1), offset);
        pointer.qualifiers.matrix_stride = decoration(Decoration::MatrixStride).unwrap_or(0);
        pointer.qualifiers.row_major = decoration(Decoration::RowMajor).is_some();
        pointer.qualifiers.volatile |= decoration(Decoration::Volatile).is_some();
        Ok(pointer)
    }

    fn descend_cells(
        &self,
        mut pointer: CellPointer<'b>,
        index: Val<'b>,
    ) -> Result<CellPointer<'b>> {
        let (ty, count) = (pointer.pointee, self.values.types.child_count(pointer.pointee)?);
        let last =
            count.checked_sub(1).ok_or(Reason::BadId { id: ty, expected: "a sized composite" })?;
        let is_reported = |index: &u64| *index > last.into() && pointer.variable.is_some();
        let known = index.as_constant().filter(|index| !is_reported(index));
        let known = known.map(|index| index.min(last.into()) as u32);
        pointer.pointee = self.values.types.child(ty, known.unwrap_or(0))?;
        match known {
            _ if matches!(pointer.vertex, Vertex::All) => {
                pointer.vertex = Vertex::One(index.to_signed(Type::I32));
            }
            Some(index) => pointer.first += self.values.types.start(ty, index)?.part as usize,
            None if matches!(self.values.types.kind(ty)?, Kind::Struct(_)) => {
                return Err(VARIABLE_MEMBER);
            }
            None => {
                let stride = self.values.types.get(pointer.pointee)?.parts as usize;
                pointer.dynamic.push(DynamicIndex {
                    index: index.to_signed(Type::I32),
                    count,
                    stride,
                });
            }
        }
        Ok(pointer)
    }

    /// The size of what a pointer type points to, as an element of an array.
    fn element_stride(&self, ty: Id) -> Result<u32> {
        let (class, pointee) = self.values.types.pointer(ty)?;
        let explicit = self
            .values
            .decorations
            .get(ty, Decoration::ArrayStride)
            .filter(|_| class != StorageClass::Workgroup);
        Ok(explicit.unwrap_or(self.values.types.get(pointee)?.size as u32))
    }

    pub fn access_chain(
        &mut self,
        Operation { op, ty, args, .. }: Operation<'_>,
    ) -> Result<Object<'b>> {
        let indices: Vec<_> = (1..args.0.len())
            .map(|index| self.values.scalar(args, index))
            .collect::<Result<_>>()?;
        let mut indices = indices.into_iter();
        let element = matches!(op, Op::PtrAccessChain | Op::InBoundsPtrAccessChain)
            .then(|| indices.next())
            .flatten();
        let mut pointer = match self.object(args.get(0)?)? {
            Object::Cells(cells) => {
                return indices
                    .try_fold(cells, |cells, index| self.descend_cells(cells, index))
                    .map(Object::Cells);
            }
            Object::Buffers(array) => {
                let Some(index) = indices.next() else { return Ok(Object::Buffers(array)) };
                let buffer = self.buffer(&array, index.to(Type::I32));
                let buffer = self.pointer(&buffer)?;
                Pointer { pointee: self.values.types.child(buffer.pointee, 0)?, ..buffer }
            }
            Object::Data(data) => {
                let mut pointer = self.pointer(&data)?;
                if let Some(element) = element {
                    pointer.advance(element, self.element_stride(data.ty)?);
                }
                pointer
            }
            _ => return Err(Reason::Malformed("its base is not a pointer")),
        };
        for index in indices {
            pointer = self.descend(pointer, index)?;
        }
        // The class decides how an offset is scaled after it has been bounded.
        if self.values.types.pointer(ty)?.0 != pointer.class {
            return Err(Reason::Malformed("it changes the storage class of its pointer"));
        }
        Ok(pointer.into_object(ty))
    }

    pub fn array_length(&mut self, args: Operands<'_>) -> Result<Parts<'b>> {
        let block = self.data(args.get(0)?)?;
        let array = self.descend(self.pointer(&block)?, self.b.int(args.get(1)?))?;
        let limit =
            array.limit.ok_or(Reason::Malformed("a buffer device address has no length"))?;
        Ok(smallvec![(limit.max(array.offset) - array.offset) / self.stride(&array)?])
    }

    pub fn compare_pointers(&mut self, operation: Operation<'_>) -> Result<Parts<'b>> {
        let Operation { op, ty, args, .. } = operation;
        let (left, right) = (self.data(args.get(0)?)?, self.data(args.get(1)?)?);
        let address = |data| {
            self.pointer(data).map(|pointer| pointer.base + pointer.offset.to_signed(Type::I64))
        };
        let distance = address(&left)? - address(&right)?;
        Ok(smallvec![match op {
            Op::PtrEqual => distance.eq(0),
            Op::PtrNotEqual => distance.ne(0),
            _ => distance
                .binary(BinaryOp::DivS, self.element_stride(left.ty)?)
                .to_signed(self.values.types.scalar(ty)?),
        }])
    }
}
