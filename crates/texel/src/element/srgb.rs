//! The sRGB transfer function, as minimax polynomials. Every 8-bit value survives a round trip.

use lacuna_ir::Val;

use crate::numeric::polynomial;

/// Within 4e-5 of the result, from 0.04 to 1.
const TO_LINEAR: [f32; 8] = [
    0.000_845_654_34,
    0.035_649_687,
    0.480_997_68,
    0.884_325_9,
    -0.904_669_1,
    0.925_210_36,
    -0.575_778_3,
    0.153_454_29,
];
/// In the fourth root of the linear value, within 7e-6.
const FROM_LINEAR: [f32; 6] =
    [-0.061_340_29, 0.162_027_05, 1.255_401_4, -0.577_477_3, 0.289_528_34, -0.068_145_78];

pub(super) fn to_linear(encoded: Val<'_>) -> Val<'_> {
    // The fit ends just above 1, so the limit makes white exact.
    encoded.le(0.04045).select(encoded * (1.0 / 12.92), polynomial(encoded, &TO_LINEAR).min(1))
}

pub(super) fn from_linear(linear: Val<'_>) -> Val<'_> {
    linear.le(0.003_130_8).select(linear * 12.92, polynomial(linear.sqrt().sqrt(), &FROM_LINEAR))
}
