//! Cooperative matrices. Each is a square *tile*: a lane holds one column, so each scalar is one row.

use lacuna_ir::{Conversion, Type, Val};
use smallvec::smallvec;
use spirv::{
    CooperativeMatrixLayout as Layout, CooperativeMatrixOperands as Signs, MemoryAccess, Op, Scope,
};

use super::Translator;
use super::pointer::Pointer;
use crate::binary::{Id, Operands};
use crate::error::{Reason, Result};
use crate::limits::TILE_SIDE;
use crate::request::{Request, TileNumbers};
use crate::values::{Kind, Operation, Parts, reinterpret};

/// A part of a tile that each lane accesses at once.
struct Piece<'b> {
    pointer: Pointer<'b>,
    ty: Type,
    count: usize,
}

impl<'b> Translator<'b, '_> {
    /// The operands of `OpTypeCooperativeMatrixKHR`.
    pub fn tile_type(&self, words: Operands<'_>) -> Result<Kind> {
        let shape = [
            self.values.constant(words, 2)?,
            self.values.constant(words, 3)?,
            self.values.constant(words, 4)?,
        ];
        if shape != [Scope::Subgroup as u32, TILE_SIDE, TILE_SIDE] {
            let [scope, rows, columns] = shape;
            return Err(Reason::Unsupported(format!(
                "a {rows} x {columns} matrix of scope {scope}"
            )));
        }
        Ok(Kind::Tile(words.get(1)?))
    }

    fn tile_element(&self, ty: Id) -> Result<Type> {
        match *self.values.types.kind(ty)? {
            Kind::Tile(element) => self.values.types.scalar(element),
            _ => Err(Reason::BadId { id: ty, expected: "a cooperative matrix type" }),
        }
    }

    fn tile(&mut self, id: Id) -> Result<Parts<'b>> {
        let data = self.data(id)?;
        self.tile_element(data.ty).map(|_| data.parts)
    }

    /// Where a tile of `ty` lies. `layout` is that operand, and then the stride.
    fn pieces(&mut self, target: Id, layout: Operands<'_>, ty: Type) -> Result<Vec<Piece<'b>>> {
        let data = self.data(target)?;
        let (first, lane) = (self.pointer(&data)?, self.b.lane());
        if Self::is_private(&first) {
            return Err(Reason::Malformed("its pointer is not to a buffer or to workgroup memory"));
        }
        let unit = self.values.types.get(first.pointee)?.size as u32;
        let stride = self.values.scalar(layout, 1)?.to(Type::I32) * unit;
        let at = |bytes: Val<'b>| Pointer { offset: first.offset + bytes, ..first };
        match Layout::from_u32(self.values.constant(layout, 0)?) {
            Some(Layout::RowMajorKHR) => {
                let row =
                    |row| Piece { pointer: at(stride * row + lane * ty.bytes()), ty, count: 1 };
                Ok((0..TILE_SIDE).map(row).collect())
            }
            // A column is aligned to 16 bytes, so it can be taken as whole words.
            Some(Layout::ColumnMajorKHR) => {
                let words =
                    |start| Piece { pointer: at(stride * lane + start), ty: Type::I32, count: 4 };
                Ok((0..TILE_SIDE * ty.bytes()).step_by(16).map(words).collect())
            }
            _ => Err(Reason::Unsupported("this layout of a cooperative matrix".into())),
        }
    }

    pub fn store_tile(&mut self, words: Operands<'_>) -> Result<()> {
        let rows = self.tile(words.get(1)?)?;
        let pieces = self.pieces(words.get(0)?, Operands(words.from(2)), rows[0].ty())?;
        let scalars = reinterpret(&rows, pieces[0].ty);
        if pieces[0].pointer.qualifiers.invariant {
            return Err(Reason::Malformed("it cannot store through this pointer"));
        }
        for (piece, values) in pieces.iter().zip(scalars.chunks(pieces[0].count)) {
            self.store_scalars(&piece.pointer, values);
        }
        Ok(())
    }

    fn load_tile(&mut self, Operation { ty, args, .. }: Operation<'_>) -> Result<Parts<'b>> {
        let element = self.tile_element(ty)?;
        let ordered = (MemoryAccess::VOLATILE | MemoryAccess::MAKE_POINTER_VISIBLE).bits();
        let is_volatile = args.get(3).is_ok_and(|access| access & ordered != 0);
        let mut scalars = Parts::new();
        for Piece { pointer, ty, count } in
            self.pieces(args.get(0)?, Operands(args.from(1)), element)?
        {
            let kind = Self::load_kind(&pointer, is_volatile);
            scalars.extend(self.load_scalars(&pointer, ty, count, kind));
        }
        Ok(reinterpret(&scalars, element))
    }

    /// Products are summed in 32 bits, whatever the types.
    fn multiply_tiles(&mut self, Operation { ty, args, .. }: Operation<'_>) -> Result<Parts<'b>> {
        let signs = Signs::from_bits_retain(args.get(3).unwrap_or(0));
        let result = self.tile_element(ty)?;
        if signs.contains(Signs::SATURATING_ACCUMULATION_KHR) || result.bits() > 32 {
            return Err(Reason::Unsupported("a product that saturates or has 64 bits".into()));
        }
        let (numbers, wide) = if result.is_float() {
            (TileNumbers::Floats, Type::F32)
        } else {
            (TileNumbers::Integers, Type::I32)
        };
        let mut rows = Vec::new();
        for (operand, sign) in [
            (2, Signs::MATRIX_C_SIGNED_COMPONENTS_KHR),
            (0, Signs::MATRIX_A_SIGNED_COMPONENTS_KHR),
            (1, Signs::MATRIX_B_SIGNED_COMPONENTS_KHR),
        ] {
            let conversion =
                if signs.contains(sign) { Conversion::Signed } else { Conversion::Unsigned };
            rows.extend(
                self.tile(args.get(operand)?)?.iter().map(|row| row.convert(conversion, wide)),
            );
        }
        let sums =
            self.imports.ask(Request::TileProduct(numbers), &rows, &[wide; TILE_SIDE as usize]);
        Ok(sums.iter().map(|row| row.to(result)).collect())
    }

    pub fn tile_operation(&mut self, operation: Operation<'_>) -> Result<Option<Parts<'b>>> {
        Ok(Some(match operation.op {
            Op::CooperativeMatrixLoadKHR => self.load_tile(operation)?,
            Op::CooperativeMatrixMulAddKHR => self.multiply_tiles(operation)?,
            Op::CooperativeMatrixLengthKHR => smallvec![self.b.int(TILE_SIDE)],
            _ => return Ok(None),
        }))
    }
}
