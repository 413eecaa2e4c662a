//! Arithmetic that sampling and shaders share.

use lacuna_ir::{Type, Val};

/// `log2(1 + x) / x` for `0 <= x < 1`, to 11 bits.
const COARSE_LOG2: [f32; 4] = [1.442_128_1, -0.701_746_6, 0.366_478_8, -0.107_253_23];

/// The coefficients come lowest power first.
pub fn polynomial<'b>(x: Val<'b>, coefficients: &[f32]) -> Val<'b> {
    let (&highest, lower) = coefficients.split_last().unwrap_or((&0.0, &[]));
    lower.iter().rfold(x.like(highest), |sum, &coefficient| sum.mul_add(x, coefficient))
}

/// The sum of products. `left` is not empty.
pub fn dot<'b>(left: &[Val<'b>], right: &[Val<'b>]) -> Val<'b> {
    left.iter().zip(right).skip(1).fold(left[0] * right[0], |sum, (&a, &b)| a.mul_add(b, sum))
}

/// `from` where `weight` is 0, and `to` where it is 1.
pub(crate) fn lerp<'b>(from: Val<'b>, to: Val<'b>, weight: Val<'b>) -> Val<'b> {
    (to - from).mul_add(weight, from)
}

/// Good enough for a level of detail, and exact at powers of two. Zero gives -127.
pub fn coarse_log2(x: Val<'_>) -> Val<'_> {
    let exponent = ((x.bits() >> 23 & 0xff) - 127).to_signed(Type::F32);
    let reduced = (x.bits() & 0x7f_ffff | 1f32.to_bits()).bitcast(Type::F32) - 1;
    polynomial(reduced, &COARSE_LOG2).mul_add(reduced, exponent)
}

/// A direction on the screen. Its value is the bit of a lane's number that moves along it.
#[derive(Clone, Copy)]
pub enum Axis {
    /// To the right.
    X = 1,
    /// Downwards.
    Y = 2,
}

fn difference(value: Val<'_>, axis: Axis, cleared: u32) -> Val<'_> {
    let from = |set: u32| value.shuffle(value.builder().lanes(|lane| lane & !cleared | set));
    from(axis as u32) - from(0)
}

/// The derivative in the lane's own row or column of its quad.
pub fn fine_derivative(value: Val<'_>, axis: Axis) -> Val<'_> {
    difference(value, axis, axis as u32)
}

/// One derivative for the whole quad.
pub fn coarse_derivative(value: Val<'_>, axis: Axis) -> Val<'_> {
    difference(value, axis, 3)
}
