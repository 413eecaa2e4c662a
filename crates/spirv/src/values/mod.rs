//! Types, what each ID stands for, and the instructions that compute a value from values alone.

mod alu;
mod composite;
mod decorations;
mod glsl;
mod math;
mod object;
mod port;
mod subgroup;
mod types;

pub(crate) use alu::reinterpret;
use decorations::Decorations;
pub(crate) use decorations::Target;
pub(crate) use glsl::split_number;
use lacuna_ir::{Builder, Type, Val};
pub(crate) use object::{
    BufferArray, Cell, CellPointer, Data, DynamicIndex, Object, Parts, Qualifiers, TexelPointer,
    Vertex,
};
pub(crate) use port::Port;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use spirv::{Decoration, Op};
use types::Types;
pub(crate) use types::{ImageType, Kind, stored_size};

use crate::binary::{Id, Operands};
use crate::budget::Budget;
use crate::error::{Reason, Result};

/// The scalars of the largest matrix.
const MAX_NUMBER_PARTS: usize = 16;

type PartTypes = SmallVec<[Type; 16]>;

/// An instruction that gives a value of type `ty`.
#[derive(Clone, Copy)]
pub(crate) struct Operation<'m> {
    pub op: Op,
    pub ty: Id,
    pub id: Id,
    pub args: Operands<'m>,
}

/// The meaning of the IDs so far.
pub(crate) struct Values<'b, 'm> {
    b: &'b Builder,
    budget: &'m Budget<'b>,
    pub types: Types,
    pub decorations: Decorations,
    id_bound: Id,
    objects: FxHashMap<Id, Object<'b>>,
}

impl<'b, 'm> Values<'b, 'm> {
    pub fn new(b: &'b Builder, budget: &'m Budget<'b>, id_bound: Id) -> Self {
        let expected = (id_bound as usize).min(1 << 12);
        let objects = FxHashMap::with_capacity_and_hasher(expected, Default::default());
        Self {
            b,
            budget,
            types: Types::default(),
            decorations: Decorations::default(),
            id_bound,
            objects,
        }
    }

    pub fn define(&mut self, id: Id, object: Object<'b>) -> Result<()> {
        if id >= self.id_bound {
            return Err(Reason::BadId { id, expected: "below the module's bound" });
        }
        self.budget.spend(object.weight())?;
        self.objects.insert(id, object);
        Ok(())
    }

    /// What `id` was defined as, without the cost of a copy.
    pub fn definition(&self, id: Id) -> Result<&Object<'b>> {
        self.objects.get(&id).ok_or(Reason::BadId { id, expected: "defined" })
    }

    fn data(&self, id: Id) -> Result<Data<'b>> {
        match self.definition(id)? {
            Object::Data(data) => self.budget.spend(data.parts.len()).map(|()| data.clone()),
            _ => Err(Reason::BadId { id, expected: "a value" }),
        }
    }

    /// The type of each scalar of a value.
    pub fn part_types(&self, id: Id) -> Result<PartTypes> {
        self.types.ensure_splittable(id)?;
        let mut types = PartTypes::new();
        self.collect_part_types(id, &mut types)?;
        Ok(types)
    }

    fn collect_part_types(&self, id: Id, types: &mut PartTypes) -> Result<()> {
        self.budget.spend(1)?;
        types.extend_from_slice(self.types.kind(id)?.leaf_parts());
        for index in 0..self.types.child_count(id)? {
            let child = self.types.child(id, index)?;
            self.budget.deeper(|| self.collect_part_types(child, types))?;
        }
        Ok(())
    }

    /// The scalars of an operand that is no larger than a matrix. There is at least one.
    pub fn parts(&self, args: Operands<'_>, index: usize) -> Result<Parts<'b>> {
        let id = args.get(index)?;
        let parts = self.data(id)?.parts;
        let is_number = (1..=MAX_NUMBER_PARTS).contains(&parts.len());
        let expected = "a scalar, a vector or a matrix";
        if is_number { Ok(parts) } else { Err(Reason::BadId { id, expected }) }
    }

    pub fn scalar(&self, args: Operands<'_>, index: usize) -> Result<Val<'b>> {
        Ok(self.parts(args, index)?[0])
    }

    pub fn constant(&self, args: Operands<'_>, index: usize) -> Result<u32> {
        let id = args.get(index)?;
        let bits = self.scalar(args, index)?.as_constant();
        bits.map(|bits| bits.min(u32::MAX.into()) as u32)
            .ok_or(Reason::BadId { id, expected: "a constant" })
    }

    pub fn zeros(&self, ty: Id) -> Result<Parts<'b>> {
        Ok(self.part_types(ty)?.into_iter().map(|ty| self.b.constant(ty, 0)).collect())
    }

    /// Applies `f` to each component of the first `N` operands. A scalar serves every component.
    pub fn map<const N: usize>(
        &self,
        args: Operands<'_>,
        f: impl Fn([Val<'b>; N]) -> Val<'b>,
    ) -> Result<Parts<'b>> {
        let operands: Vec<_> =
            (0..N).map(|index| self.parts(args, index)).collect::<Result<_>>()?;
        let count = operands.iter().map(|parts| parts.len()).max().unwrap_or(0);
        let component =
            |at: usize| std::array::from_fn(|index| operands[index][at % operands[index].len()]);
        Ok((0..count).map(|at| f(component(at))).collect())
    }

    /// Whether the result may be computed with a fused multiply-add.
    fn may_contract(&self, id: Id) -> bool {
        self.decorations.get(id, Decoration::NoContraction).is_none()
    }
}
