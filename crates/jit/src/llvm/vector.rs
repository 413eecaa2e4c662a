//! Rearranging the elements of vectors.

use lacuna_ir::{LANES, Type};

use super::lane_loop::Shelf;
use super::text::{Operand, Text, Ty};
use crate::Isa;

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

    /// Lets `take` have each element of offsets or of pointers as a scalar.
    pub fn map_scalars<T>(
        &mut self,
        isa: Isa,
        vector: &Operand,
        mut take: impl FnMut(&mut Self, Operand) -> T,
    ) -> Vec<T> {
        // Processors that lack AVX-512 are slow to pass a part of a vector store on to a scalar load.
        if isa == Isa::Avx2 {
            let each = |lane| {
                let scalar = self.through_registers(vector, lane);
                take(self, scalar)
            };
            return (0..LANES).map(each).collect();
        }
        let (slot, ty) = (Shelf::Addresses.pointer(), Ty::named(vector.ty.element));
        self.statement(format_args!("store volatile {vector}, {slot}, align 64"));
        let element = |index| {
            let at = self.element(ty, &slot, &INDEX.operand(index));
            let scalar = self.assign(ty, format_args!("load volatile {ty}, {at}"));
            take(self, scalar)
        };
        (0..vector.length()).map(element).collect()
    }

    /// An offset leaves its vector together with its neighbour, and comes as an `i64`.
    fn through_registers(&mut self, vector: &Operand, lane: usize) -> Operand {
        if vector.ty.element != INDEX.element {
            return self.extract(vector, &INDEX.operand(lane));
        }
        let wide = Ty::scalar(Type::I64);
        let pairs = self.cast("bitcast", vector, wide.times(LANES / 2));
        let pair = self.extract(&pairs, &INDEX.operand(lane / 2));
        // Without this, LLVM would take each half from the vector by itself.
        let pair = self.assign(
            wide,
            format_args!("call i64 asm \"\", \"=r,0\"({pair}) nounwind willreturn memory(none)"),
        );
        let at_top = self.binary("shl", &pair, &wide.operand(32 - lane % 2 * 32));
        self.binary("ashr", &at_top, &wide.operand(32))
    }

    /// Transposes each 4 x 4 matrix whose rows are the same four elements of four vectors.
    pub fn transpose_fours(&mut self, rows: [&Operand; 4]) -> [Operand; 4] {
        let mut unpack = |[a, b]: [&Operand; 2], sources: [usize; 4]| {
            self.shuffle(a, b, (0..LANES).map(|at| at / 4 * 4 + sources[at % 4]))
        };
        let [low, high] = [0, 2].map(|at| [at, LANES + at, at + 1, LANES + at + 1]);
        let [upper, lower] = [[rows[0], rows[1]], [rows[2], rows[3]]];
        let pairs =
            [[unpack(upper, low), unpack(lower, low)], [unpack(upper, high), unpack(lower, high)]];
        std::array::from_fn(|row| {
            let at = row % 2 * 2;
            unpack(pairs[row / 2].each_ref(), [at, at + 1, LANES + at, LANES + at + 1])
        })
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
