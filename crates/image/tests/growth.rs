//! maintenance4: an image never needs less memory than a smaller one that is otherwise the same.

use lacuna_image::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Sizes change in steps at the edges of tiles and blocks, which are multiples of powers of two.
fn side(most_bits: u32) -> impl Strategy<Value = u32> {
    let near_an_edge = (0..=most_bits - 2, 1..=3u32, -5..=5i32)
        .prop_map(|(bits, factor, off)| (factor << bits).saturating_add_signed(off).max(1));
    prop_oneof![3 => near_an_edge, 1 => 1..1u32 << most_bits]
}

fn shape() -> impl Strategy<Value = ImageShape> {
    let geometry = prop_oneof![
        1 => side(14).prop_map(|w| (Dimensions::One, [w, 1, 1], Samples::X1)),
        4 => (side(12), side(12)).prop_map(|(w, h)| (Dimensions::Two, [w, h, 1], Samples::X1)),
        2 => (side(10), side(10), select(Samples::ALL.to_vec()))
            .prop_map(|(w, h, samples)| (Dimensions::Two, [w, h, 1], samples)),
        2 => [side(9), side(9), side(9)].prop_map(|all| (Dimensions::Three, all, Samples::X1)),
    ];
    let tilings = [Tiling::Linear, Tiling::Optimal, Tiling::SparseResidency];
    let formats = select(Format::all().collect::<Vec<_>>());
    (formats, geometry, select(tilings.to_vec()), 1..=12u32, 1..4u32).prop_map(
        |(format, (dimensions, extent, samples), tiling, levels, layers)| {
            let extent = extent.into();
            ImageShape { format, dimensions, extent, levels, layers, samples, tiling }
        },
    )
}

/// Every combination that a profile can give.
fn rules() -> impl Strategy<Value = SparseRules> {
    let shapes = select(vec![BlockShapes::Standard, BlockShapes::Tall]);
    (shapes, any::<[bool; 3]>()).prop_map(
        |(shapes, [aligned_mip_size, single_mip_tail, metadata])| SparseRules {
            shapes,
            aligned_mip_size,
            single_mip_tail,
            metadata,
        },
    )
}

/// The whole image, then each plane, which a disjoint image binds on its own.
fn sizes(shape: ImageShape, rules: SparseRules) -> Vec<u64> {
    let Some(image) = ImageLayout::with_rules(shape, rules) else { return Vec::new() };
    std::iter::once(image.size.0).chain(image.planes.iter().map(|plane| plane.size.0)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ac0a),
        failure_persistence: None,
        ..ProptestConfig::with_cases(5000)
    })]

    #[test]
    fn sizes_never_shrink_as_an_extent_grows(shape in shape(), rules in rules()) {
        for axis in 0..shape.dimensions as usize {
            let (mut sides, mut smaller) = (shape.extent.to_array(), sizes(shape, rules));
            for _ in 0..8 {
                sides[axis] += 1;
                let larger = sizes(ImageShape { extent: sides.into(), ..shape }, rules);
                prop_assert_eq!(smaller.len(), larger.len());
                let grows = smaller.iter().zip(&larger).all(|(before, after)| before <= after);
                prop_assert!(grows, "{:?} became {:?} at {:?}", smaller, larger, sides);
                smaller = larger;
            }
        }
    }
}
