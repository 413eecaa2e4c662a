//! Rearranging the elements of vectors.

use lacuna_ir::{LANES, Type};

use super::lane_loop::Shelf;
use super::text::{Operand, Text, Ty};

pub(super) const INDEX: Ty = Ty::scalar(Type::I32);

impl Text {
    /// A vector of the elements of `a`, then `b`, at `indices`.
    pub fn shuffle(
        &mut self,
        a: &Operand,
        b: &Operand,
        indices: impl Iterator<Item = usize>,
    ) -> Operand {
        let indices = INDEX.vector(indices);
        self.assign(indices.ty.of(a.ty), format_args!("shufflevector {a}, {b}, {indices}"))
    }

    /// A vector of the elements of `a` at `indices`. The index `a.length()` gives zero.
    pub fn pick(&mut self, a: &Operand, indices: impl Iterator<Item = usize>) -> Operand {
        self.shuffle(a, &a.ty.zero(), indices)
    }

    pub fn extract(&mut self, vector: &Operand, index: &Operand) -> Operand {
        self.assign(Ty::named(vector.ty.element), format_args!("extractelement {vector}, {index}"))
    }

    /// Lets `take` have each element as a scalar. Going through memory takes load ports, which are free,
    /// instead of shuffle ports, which are not.
    pub fn map_scalars<T>(
        &mut self,
        vector: &Operand,
        mut take: impl FnMut(&mut Self, Operand) -> T,
    ) -> Vec<T> {
        let (slot, ty) = (Shelf::Addresses.pointer(), Ty::named(vector.ty.element));
        self.statement(format_args!("store volatile {vector}, {slot}, align 64"));
        let element = |index| {
            let at = self.element(ty, &slot, &INDEX.operand(index));
            let scalar = self.assign(ty, format_args!("load volatile {ty}, {at}"));
            take(self, scalar)
        };
        (0..vector.length()).map(element).collect()
    }

    pub fn insert(&mut self, vector: &Operand, element: &Operand, index: &Operand) -> Operand {
        self.assign(vector.ty, format_args!("insertelement {vector}, {element}, {index}"))
    }

    pub fn broadcast(&mut self, scalar: &Operand) -> Operand {
        let ty = scalar.ty.times(LANES);
        if !scalar.name.starts_with('%') {
            return ty.splat(&scalar.name);
        }
        let first = self.insert(&ty.poison(), scalar, &INDEX.zero());
        let zeros = INDEX.times(LANES).zero();
        self.assign(ty, format_args!("shufflevector {first}, {}, {zeros}", ty.poison()))
    }

    /// One vector of all the elements of `parts`, which are of one type, padded to a power of two.
    pub fn concatenate(&mut self, parts: &[Operand]) -> Operand {
        let mut parts = parts.to_vec();
        while parts.len() > 1 {
            let padding = parts[0].ty.zero();
            let join = |pair: &[Operand]| {
                self.shuffle(&pair[0], pair.get(1).unwrap_or(&padding), 0..2 * pair[0].length())
            };
            parts = parts.chunks(2).map(join).collect();
        }
        parts.swap_remove(0)
    }

    /// From a vector for each field, to one vector that holds a record for each lane.
    pub fn interleave(&mut self, fields: &[Operand]) -> Operand {
        let (all, count) = (self.concatenate(fields), fields.len());
        self.pick(&all, (0..LANES * count).map(|index| index % count * LANES + index / count))
    }

    /// The opposite of [`Self::interleave`].
    pub fn deinterleave(&mut self, records: &Operand, count: usize) -> Vec<Operand> {
        let field = |field| self.pick(records, (0..LANES).map(|lane| lane * count + field));
        (0..count).map(field).collect()
    }

    /// The lanes of a mask as the bits of an `i32`.
    pub fn mask_bits(&mut self, mask: &Operand) -> Operand {
        let bits = self.cast("bitcast", mask, Ty::scalar(Type::I16));
        self.cast("zext", &bits, INDEX)
    }

    pub fn any(&mut self, mask: &Operand) -> Operand {
        let bits = self.mask_bits(mask);
        self.compare("icmp ne", &bits, &INDEX.zero())
    }

    pub fn all(&mut self, mask: &Operand) -> Operand {
        let bits = self.mask_bits(mask);
        self.compare("icmp eq", &bits, &INDEX.operand(u16::MAX))
    }

    /// The number of the lowest set bit of a mask's bits, which are not all zero.
    pub fn lowest_lane(&mut self, bits: &Operand) -> Operand {
        self.intrinsic("cttz", INDEX, &[bits, &Ty::scalar(Type::Bool).operand(false)])
    }
}
