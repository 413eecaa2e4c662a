//! The vector instructions of the rasteriser's own code.

use fearless_simd::{Level, Sse2};
use lacuna_jit::Isa;

/// The widest set that the host has, up to `cap`.
pub(crate) fn widest(cap: Option<Isa>) -> Level {
    let host = Level::new();
    host.as_avx2().filter(|_| cap == Some(Isa::Avx2)).map_or(host, Level::Avx2)
}

/// The set that every host has.
#[inline(always)]
pub(crate) fn baseline() -> Sse2 {
    Level::baseline().as_sse2().expect("x86-64 includes SSE2")
}

/// Compiles the body once for each set, and runs the copy for `level`.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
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
