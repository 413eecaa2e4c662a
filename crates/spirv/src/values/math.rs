//! Elementary functions of `F32`, from IR arithmetic alone so that every tier gives the same bits.
//!
//! The polynomials are minimax fits, lowest power first. Each is within about one unit in the last
//! place on its interval.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, LOG2_E, PI};

use lacuna_ir::{Type, Val};
use lacuna_texel::numeric::polynomial;

/// `(2^x - 1) / x` for `0 <= x <= 1`.
const EXP2: [f32; 5] = [0.693_151_3, 0.240_164_44, 0.055_799_913, 0.009_017_029, 0.001_867_130_6];
/// `log2(1 + x) / x` for `1 + x` within a factor of the square root of 2 from 1.
const LOG2: [f32; 9] = [
    std::f32::consts::LOG2_E,
    -0.721_347_33,
    0.480_910_63,
    -0.360_703_68,
    0.287_916_24,
    -0.238_944_95,
    0.215_715_84,
    -0.207_268_94,
    0.125_835_37,
];
/// `sin(x) / x` in `x^2`, for `|x| <= pi / 2`.
const SIN: [f32; 5] = [1.0, -0.166_666_57, 0.008_333_015, -0.000_198_067_33, 2.600_369_3e-6];
/// `atan(x) / x` in `x^2`, for `|x| <= 1`.
const ATAN: [f32; 8] = [
    0.999_999_9,
    -0.333_319_9,
    0.199_697_23,
    -0.140_194_74,
    0.099_142_73,
    -0.059_486_102,
    0.024_252_191,
    -0.004_693_215,
];

/// `magnitude`, negated if the sign bit of `sign` is set.
pub(super) fn with_sign_of<'b>(sign: Val<'b>, magnitude: Val<'b>) -> Val<'b> {
    (magnitude.bits() ^ sign.bits() & sign.like(-0.0).bits()).bitcast(magnitude.ty())
}

/// `x` in a narrower float type, rounded towards zero.
pub(super) fn truncate_to(x: Val<'_>, ty: Type) -> Val<'_> {
    let nearest = x.to(ty);
    (nearest.bits() - nearest.to(x.ty()).abs().gt(x.abs()).to(ty.as_int())).bitcast(ty)
}

/// The nearest `F16`. A double goes through an `F32` that is rounded to odd, so it is rounded once.
pub(super) fn round_to_half(x: Val<'_>) -> Val<'_> {
    if x.ty() != Type::F64 {
        return x.to(Type::F16);
    }
    let single = truncate_to(x, Type::F32);
    (single.bits() | single.to(Type::F64).ne(x).to(Type::I32)).bitcast(Type::F32).to(Type::F16)
}

/// The mantissa's width, and the exponent's bias.
fn float_layout(ty: Type) -> (u32, i32) {
    match ty {
        Type::F16 => (10, 15),
        Type::F64 => (52, 1023),
        _ => (23, 127),
    }
}

/// `x * 2^exponent`. The power is applied in two halves, each of which is a normal number.
fn scale_by_power_of_two<'b>(x: Val<'b>, exponent: Val<'b>) -> Val<'b> {
    let (ty, (mantissa, bias)) = (x.ty(), float_layout(x.ty()));
    let exponent = exponent.to_signed(Type::I32).clamp(2 - 2 * bias, 2 * bias);
    let power = |exponent: Val<'b>| ((exponent + bias).to(ty.as_int()) << mantissa).bitcast(ty);
    let half = exponent.shr_signed(1);
    x * power(half) * power(exponent - half)
}

/// The same for any exponent, though a large number may need to lose more than two halves can take.
pub(super) fn ldexp<'b>(x: Val<'b>, exponent: Val<'b>) -> Val<'b> {
    let exponent = exponent.to_signed(Type::I64).clamp(-4096, 4096).to(Type::I32);
    let first = exponent.shr_signed(1);
    scale_by_power_of_two(scale_by_power_of_two(x, first), exponent - first)
}

/// A significand with a magnitude from 1/2 up to 1, and its `I32` exponent.
pub(super) fn split_exponent(x: Val<'_>) -> (Val<'_>, Val<'_>) {
    let (ty, (mantissa, bias)) = (x.ty(), float_layout(x.ty()));
    let is_denormal = x.abs().lt(2f64.powi(1 - bias));
    let bits = is_denormal.select(x * 2f64.powi(mantissa.cast_signed()), x).bits();
    let field = bits & bits.like(2 * bias + 1) << mantissa;
    let significand = (bits ^ field | x.like(0.5).bits()).bitcast(ty);
    let exponent =
        (field >> mantissa).to(Type::I32) - (bias - 1) - is_denormal.to(Type::I32) * mantissa;
    (x.eq(0).select(x, significand), x.eq(0).select(exponent.like(0), exponent))
}

/// A result below the least normal number is zero.
pub(super) fn exp2(x: Val<'_>) -> Val<'_> {
    // With the constants first, a NaN passes through.
    let x = x.like(128).min(x.like(-127).max(x));
    let whole = x.floor();
    let (fraction, power) = (x - whole, (whole.to_signed(Type::I32) + 127) << 23);
    polynomial(fraction, &EXP2).mul_add(fraction, 1) * power.bitcast(Type::F32)
}

pub(super) fn exp(x: Val<'_>) -> Val<'_> {
    exp2(x * LOG2_E)
}

pub(super) fn log2(x: Val<'_>) -> Val<'_> {
    let exponent = (x.bits() - std::f32::consts::FRAC_1_SQRT_2.to_bits()).shr_signed(23);
    let reduced = (x.bits() - (exponent << 23)).bitcast(Type::F32) - 1;
    let finite = polynomial(reduced, &LOG2).mul_add(reduced, exponent.to_signed(Type::F32));
    // The square root is already right for infinity, NaN and negative numbers.
    let special = x
        .abs()
        .lt(f32::MIN_POSITIVE)
        .select(x.like(f32::NEG_INFINITY), x.lt(0).select(x.like(f32::NAN), x));
    (x.ge(f32::MIN_POSITIVE) & x.le(f32::MAX)).select(finite, special)
}

pub(super) fn pow<'b>(x: Val<'b>, y: Val<'b>) -> Val<'b> {
    match y.as_constant().map(|bits| f32::from_bits(bits as u32)) {
        // Squaring is both quicker and closer.
        Some(power @ 1.0..=256.0) if power.fract() == 0.0 => {
            let power = power as u32;
            (0..power.ilog2()).rev().fold(x, |result, bit| {
                if power >> bit & 1 == 1 { result * result * x } else { result * result }
            })
        }
        _ => exp2(y * log2(x)),
    }
}

/// `sin(x - turns * pi)`, negated where `odd` is odd.
fn reduced_sin<'b>(x: Val<'b>, turns: Val<'b>, odd: Val<'b>) -> Val<'b> {
    let high = f64::from(PI as f32);
    let rest = turns.mul_add(high - PI, turns.mul_add(-high, x));
    // The polynomial overshoots by a rounding error at its peak.
    let sine = (rest * polynomial(rest * rest, &SIN)).clamp(-1, 1);
    (sine.bits() ^ odd.to_signed(Type::I32) << 31).bitcast(Type::F32)
}

pub(super) fn sin(x: Val<'_>) -> Val<'_> {
    let turns = (x * FRAC_1_PI).round();
    reduced_sin(x, turns, turns)
}

pub(super) fn cos(x: Val<'_>) -> Val<'_> {
    let turns = x.mul_add(FRAC_1_PI, 0.5).round();
    reduced_sin(x, turns - 0.5, turns)
}

pub(super) fn atan2<'b>(y: Val<'b>, x: Val<'b>) -> Val<'b> {
    let (smaller, larger) = (y.abs().min(x.abs()), y.abs().max(x.abs()));
    let ratio = larger.eq(0).select(larger, smaller / larger);
    let octant = ratio * polynomial(ratio * ratio, &ATAN);
    let quadrant = y.abs().gt(x.abs()).select(-octant + FRAC_PI_2, octant);
    with_sign_of(y, x.lt(0).select(-quadrant + PI, quadrant))
}

#[cfg(test)]
mod tests {
    use lacuna_ir::Builder;
    use lacuna_texel::numeric::coarse_log2;

    use super::*;

    /// The largest error over `range`, relative to the result or to `floor` if that is larger. The
    /// builder folds constants with the arithmetic that both tiers have.
    fn worst_error(
        f: fn(Val<'_>) -> Val<'_>,
        exact: fn(f64) -> f64,
        range: [f64; 2],
        floor: f64,
    ) -> f64 {
        const STEPS: u32 = 8000;
        let error = |step: u32| {
            let x = (range[0] + (range[1] - range[0]) * f64::from(step) / f64::from(STEPS)) as f32;
            let bits = f(Builder::new().float(x)).as_constant().unwrap();
            let expected = exact(x.into());
            (f64::from(f32::from_bits(bits as u32)) - expected).abs() / expected.abs().max(floor)
        };
        (0..STEPS).map(error).max_by(f64::total_cmp).unwrap()
    }

    #[test]
    fn narrowing_to_half_rounds_once_in_the_mode_asked_for() {
        let b = Builder::new();
        let just_above_a_tie = b.number(Type::F64, 1.0 + 0.5f64.powi(11) + 0.5f64.powi(40));
        assert_eq!(round_to_half(just_above_a_tie).as_constant(), Some(0x3c01));
        assert_eq!(truncate_to(just_above_a_tie, Type::F16).as_constant(), Some(0x3c00));
        assert_eq!(truncate_to(b.float(-1e9), Type::F16).as_constant(), Some(0xfbff));
    }

    #[test]
    fn functions_are_within_a_few_units_in_the_last_place() {
        let ulp = f64::from(f32::EPSILON);
        assert!(worst_error(exp2, f64::exp2, [-120.0, 120.0], 0.0) < 2.0 * ulp);
        assert!(worst_error(log2, f64::log2, [1e-3, 9.0], 1e-9) < 2.0 * ulp);
        assert!(worst_error(sin, f64::sin, [-100.0, 100.0], 1.0) < 2.0 * ulp);
        assert!(worst_error(cos, f64::cos, [-100.0, 100.0], 1.0) < 2.0 * ulp);
        assert!(
            worst_error(|x| atan2(x, x.like(-2)), |x| x.atan2(-2.0), [-30.0, 30.0], 0.0)
                < 4.0 * ulp
        );
        assert!(worst_error(coarse_log2, f64::log2, [0.5, 2.0], 1.0) < 1e-3);
    }
}
