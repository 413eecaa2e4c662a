//! The product of cooperative matrices. Both tiers call the same code, which keeps its sums in registers.

use lacuna_ir::{Register, Type, Val};
use lacuna_jit::{Entry, Isa};
use lacuna_spirv::TileNumbers;
use lacuna_spirv::limits::TILE_SIDE;
use lacuna_texel::abi::{Ptr, field};
use smallvec::SmallVec;

const SIDE: usize = TILE_SIDE as usize;
type Tile = [Register; SIDE];

/// The code for each kind of number.
#[repr(C)]
pub(super) struct TileProducts {
    floats: Entry,
    integers: Entry,
}

/// Adds `left * right` to `sum`, `ROWS` rows at a time. Each sum takes its terms in the same order.
#[inline(always)]
fn multiply<T: Copy, const ROWS: usize>(
    [sum, left, right]: &mut [Tile; 3],
    (from_bits, to_bits): (impl Fn(u32) -> T + Copy, impl Fn(T) -> u32 + Copy),
    mul_add: impl Fn(T, T, T) -> T,
) {
    for (sums, factors) in sum.as_chunks_mut::<ROWS>().0.iter_mut().zip(left.as_chunks::<ROWS>().0)
    {
        let mut rows = [[from_bits(0); SIDE]; ROWS];
        for (row, sum) in rows.iter_mut().zip(sums.iter()) {
            row.iter_mut().zip(sum.0).for_each(|(value, bits)| *value = from_bits(bits));
        }
        for (inner, terms) in right.iter().enumerate() {
            for (row, factors) in rows.iter_mut().zip(factors) {
                let factor = from_bits(factors.0[inner]);
                for (value, &term) in row.iter_mut().zip(&terms.0) {
                    *value = mul_add(factor, from_bits(term), *value);
                }
            }
        }
        for (sum, row) in sums.iter_mut().zip(&rows) {
            sum.0.iter_mut().zip(row).for_each(|(bits, &value)| *bits = to_bits(value));
        }
    }
}

macro_rules! products {
    ($rows:literal $(, $features:literal)?) => {{
        $(#[target_feature(enable = $features)])?
        unsafe extern "C" fn floats(_: u64, _: u64, _: u64, _: u64, tiles: *mut Register, _: u32) {
            // SAFETY: `emit` passes three tiles.
            let tiles = unsafe { &mut *tiles.cast() };
            multiply::<_, $rows>(tiles, (f32::from_bits, f32::to_bits), f32::mul_add);
        }
        $(#[target_feature(enable = $features)])?
        unsafe extern "C" fn integers(_: u64, _: u64, _: u64, _: u64, tiles: *mut Register, _: u32) {
            // SAFETY: as above.
            let tiles = unsafe { &mut *tiles.cast() };
            let same = |bits: u32| bits;
            multiply::<_, $rows>(tiles, (same, same), |a, b, c| a.wrapping_mul(b).wrapping_add(c));
        }
        Self { floats, integers }
    }};
}

impl TileProducts {
    /// The code for the widest set that the host has, up to `cap`.
    pub fn new(cap: Option<Isa>) -> Self {
        match Isa::of_host().map(|host| host.min(cap.unwrap_or(host))) {
            Some(Isa::Avx512) => products!(8, "avx512f,fma"),
            Some(Isa::Avx2) => products!(4, "avx2,fma"),
            None => products!(2),
        }
    }

    /// Answers [`Request::TileProduct`](lacuna_spirv::Request::TileProduct).
    pub fn emit<'b>(
        all: Ptr<'b, Self>,
        numbers: TileNumbers,
        rows: &[Val<'b>],
    ) -> Option<SmallVec<[Val<'b>; 4]>> {
        let (entry, ty) = match numbers {
            TileNumbers::Floats => (field!(all => TileProducts.floats).get(), Type::F32),
            TileNumbers::Integers => (field!(all => TileProducts.integers).get(), Type::I32),
        };
        let unused = all.builder().constant(Type::I64, 0);
        (rows.len() == 3 * SIDE).then(|| all.builder().call(entry, [unused; 4], rows, &[ty; SIDE]))
    }
}
