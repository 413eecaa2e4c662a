//! The vector instructions of the rasteriser's own code.

use fearless_simd::{Level, Sse2};
use lacuna_jit::Isa;

/// The vector instructions that the rasteriser uses.
#[derive(Clone, Copy)]
pub struct Vectors(pub(crate) Level);

impl Vectors {
    /// The widest set that the host has, up to `cap`.
    pub fn widest(cap: Option<Isa>) -> Self {
        let host = Level::new();
        Self(host.as_avx2().filter(|_| cap == Some(Isa::Avx2)).map_or(host, Level::Avx2))
    }
}

/// The set that every host has.
#[inline(always)]
pub(crate) fn baseline() -> Sse2 {
    Level::baseline().as_sse2().expect("x86-64 includes SSE2")
}

/// Compiles the body once for each set, and runs the copy for `vectors`.
macro_rules! with_simd {
    ($vectors:expr, $simd:ident => $body:expr) => {
        match $vectors.0 {
            fearless_simd::Level::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $body,
            ),
            fearless_simd::Level::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $body,
            ),
            _ => {
                let $simd = $crate::simd::baseline();
                $simd.vectorize(
                    #[inline(always)]
                    || $body,
                )
            }
        }
    };
}
pub(crate) use with_simd;
