//! Blending, logic operations and write masks.

use ash::vk::{self, BlendFactor as Factor};
use lacuna_image::{Format, Numeric, NumericClass};
use lacuna_ir::{Type, Val};
use lacuna_texel::abi::{Ptr, field};
use lacuna_texel::element::{Texel, Words, channel_mask, decode, encode, saturate};

use super::{ColorKey, FragmentState};
use crate::state::BlendEquation;

fn blend<'b>(
    state: Ptr<'b, FragmentState>,
    equation: &BlendEquation,
    format: Format,
    sources: [Texel<'b>; 2],
    old: Texel<'b>,
) -> Texel<'b> {
    let b = old[0].builder();
    let in_range = |value: Val<'b>| match format.numeric() {
        Numeric::Unorm | Numeric::Srgb => value.clamp(0, 1),
        Numeric::Snorm => value.clamp(-1, 1),
        _ => value,
    };
    let [source, second] =
        sources.map(|texel| texel.map(|value| in_range(value.bitcast(Type::F32))));
    let constant = |index: usize| {
        in_range(field!(state => FragmentState.blend_constants).element(index).get())
    };
    let complement = |value: Val<'b>| b.float(1.0) - value;
    let weigh = |value: Val<'b>, factor: Factor, index: usize| {
        value
            * match factor {
                Factor::ZERO => return b.float(0.0),
                Factor::SRC_COLOR => source[index],
                Factor::ONE_MINUS_SRC_COLOR => complement(source[index]),
                Factor::DST_COLOR => old[index],
                Factor::ONE_MINUS_DST_COLOR => complement(old[index]),
                Factor::SRC_ALPHA => source[3],
                Factor::ONE_MINUS_SRC_ALPHA => complement(source[3]),
                Factor::DST_ALPHA => old[3],
                Factor::ONE_MINUS_DST_ALPHA => complement(old[3]),
                Factor::CONSTANT_COLOR => constant(index),
                Factor::ONE_MINUS_CONSTANT_COLOR => complement(constant(index)),
                Factor::CONSTANT_ALPHA => constant(3),
                Factor::ONE_MINUS_CONSTANT_ALPHA => complement(constant(3)),
                Factor::SRC_ALPHA_SATURATE if index < 3 => source[3].min(complement(old[3])),
                Factor::SRC1_COLOR => second[index],
                Factor::ONE_MINUS_SRC1_COLOR => complement(second[index]),
                Factor::SRC1_ALPHA => second[3],
                Factor::ONE_MINUS_SRC1_ALPHA => complement(second[3]),
                _ => b.float(1.0),
            }
    };
    std::array::from_fn(|index| {
        let (source_factor, old_factor, op) = match index {
            3 => (equation.src_alpha, equation.dst_alpha, equation.alpha_op),
            _ => (equation.src_color, equation.dst_color, equation.color_op),
        };
        let (new_term, old_term) =
            (weigh(source[index], source_factor, index), weigh(old[index], old_factor, index));
        match op {
            vk::BlendOp::SUBTRACT => new_term - old_term,
            vk::BlendOp::REVERSE_SUBTRACT => old_term - new_term,
            vk::BlendOp::MIN => source[index].min(old[index]),
            vk::BlendOp::MAX => source[index].max(old[index]),
            _ => new_term + old_term,
        }
    })
}

/// The number of a logic operation is its truth table: one bit for each of these four terms.
fn logic<'b>(op: vk::LogicOp, new: Val<'b>, old: Val<'b>) -> Val<'b> {
    let terms = [new & old, new & !old, !new & old, !new & !old].into_iter().zip(0..);
    terms
        .filter(|(_, bit)| op.as_raw() >> bit & 1 == 1)
        .fold(new.like(0), |all, (term, _)| all | term)
}

/// Whether what is written changes with the old texel, if it can. Blending an opaque fragment does not.
pub(super) fn depends_on_old<'b>(
    state: Ptr<'b, FragmentState>,
    key: &ColorKey,
    logic_op: Option<vk::LogicOp>,
    sources: [Texel<'b>; 2],
) -> Option<Val<'b>> {
    let (b, format) = (state.builder(), key.plane.format);
    let whole = ColorKey { write_mask: vk::ColorComponentFlags::RGBA, ..*key };
    let [dark, bright] = [0.0, 1.0].map(|value| {
        let old = encode(format, [b.number(lacuna_texel::element::value_type(format), value); 4]);
        combine(state, &whole, logic_op, sources, &old)
    });
    let differs = |(index, (dark, bright)): (usize, (Val<'b>, Val<'b>))| {
        ((dark ^ bright)
            & channel_mask(format, index, |component| {
                key.write_mask.as_raw() >> component.index() & 1 == 1
            }))
        .ne(0)
    };
    let any = dark.into_iter().zip(bright).enumerate().map(differs).reduce(|any, one| any | one);
    any.filter(|_| key.blend.is_some() || logic_op.is_some())
}

/// The words to store over `old`. Where the old words do not matter, their load is dead code.
pub(super) fn combine<'b>(
    state: Ptr<'b, FragmentState>,
    key: &ColorKey,
    logic_op: Option<vk::LogicOp>,
    sources: [Texel<'b>; 2],
    old: &[Val<'b>],
) -> Words<'b> {
    let format = key.plane.format;
    let blends = logic_op.is_none() && format.class() == NumericClass::Float;
    let texel = key.blend.filter(|_| blends).map_or(sources[0], |equation| {
        blend(state, &equation, format, sources, decode(format, old))
    });
    let logic_op = logic_op
        .filter(|_| !matches!(format.numeric(), Numeric::Sfloat | Numeric::Ufloat | Numeric::Srgb));
    let merge = |(index, (new, &old)): (usize, (Val<'b>, &Val<'b>))| {
        let kept = channel_mask(format, index, |component| {
            key.write_mask.as_raw() >> component.index() & 1 == 0
        });
        logic_op.map_or(new, |op| logic(op, new, old)) & !kept | old & kept
    };
    // Vulkan leaves an integer that does not fit undefined, and GPUs saturate it.
    encode(format, saturate(format, texel)).into_iter().zip(old).enumerate().map(merge).collect()
}
