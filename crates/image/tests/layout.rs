//! Layouts never overlap, and sparse blocks match the specification's tables.

use ash::vk;
use lacuna_image::*;
use lacuna_memory::Bytes;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn block_shapes_are_the_standard_ones() {
    use Dimensions::{Three, Two};
    let table = [
        (
            Two,
            Samples::X1,
            [[256, 256, 1], [256, 128, 1], [128, 128, 1], [128, 64, 1], [64, 64, 1]],
        ),
        (Two, Samples::X2, [[128, 256, 1], [128, 128, 1], [64, 128, 1], [64, 64, 1], [32, 64, 1]]),
        (Two, Samples::X4, [[128, 128, 1], [128, 64, 1], [64, 64, 1], [64, 32, 1], [32, 32, 1]]),
        (Two, Samples::X8, [[64, 128, 1], [64, 64, 1], [32, 64, 1], [32, 32, 1], [16, 32, 1]]),
        (Two, Samples::X16, [[64, 64, 1], [64, 32, 1], [32, 32, 1], [32, 16, 1], [16, 16, 1]]),
        (Three, Samples::X1, [[64, 32, 32], [32, 32, 32], [32, 32, 16], [32, 16, 16], [16; 3]]),
    ];
    for (dimensions, samples, shapes) in table {
        for (size, expected) in [1, 2, 4, 8, 16].into_iter().zip(shapes) {
            let shape = standard_block_shape(Bytes(size), dimensions, samples);
            assert_eq!(shape, Some(expected.into()), "{size} bytes, {dimensions:?}, {samples:?}");
        }
    }
}

#[test]
fn channels_lie_where_the_name_says() {
    let bits = |format, component| {
        let channel = Format::from_vk(format).unwrap().channel(component).unwrap();
        (channel.shift, channel.bits)
    };
    assert_eq!(bits(vk::Format::B8G8R8A8_UNORM, Component::R), (16, 8));
    assert_eq!(bits(vk::Format::A2B10G10R10_UNORM_PACK32, Component::A), (30, 2));
    assert_eq!(bits(vk::Format::R5G6B5_UNORM_PACK16, Component::R), (11, 5));
    assert_eq!(bits(vk::Format::X8_D24_UNORM_PACK32, Component::Depth), (0, 24));
    assert_eq!(bits(vk::Format::R10X6G10X6_UNORM_2PACK16, Component::G), (22, 10));
}

fn shape() -> impl Strategy<Value = ImageShape> {
    let formats: Vec<Format> = Format::all().collect();
    let tilings = vec![Tiling::Linear, Tiling::Optimal, Tiling::SparseResidency];
    let geometry = prop_oneof![
        (1..600u32).prop_map(|w| (Dimensions::One, [w, 1, 1], Samples::X1)),
        (1..600u32, 1..300u32).prop_map(|(w, h)| (Dimensions::Two, [w, h, 1], Samples::X1)),
        (1..150u32, 1..150u32, prop::sample::select(Samples::ALL.to_vec()))
            .prop_map(|(w, h, samples)| (Dimensions::Two, [w, h, 1], samples)),
        (1..80u32, 1..50u32, 1..40u32).prop_map(|(w, h, d)| (
            Dimensions::Three,
            [w, h, d],
            Samples::X1
        )),
    ];
    (prop::sample::select(formats), geometry, prop::sample::select(tilings), 1..6u32, 1..3u32)
        .prop_map(|(format, (dimensions, extent, samples), tiling, levels, layers)| {
            let samples = if tiling == Tiling::Linear { Samples::X1 } else { samples };
            let extent = extent.into();
            ImageShape { format, dimensions, extent, levels, layers, samples, tiling }
        })
}

fn elements(level: &LevelLayout) -> impl Iterator<Item = (Offset<Elements>, u32)> + use<> {
    let ([width, height, depth], samples) = (level.elements.to_array(), level.samples.count());
    (0..width * height * depth * samples).map(move |i| {
        let (sample, i) = (i % samples, i / samples);
        (Offset::new(i % width, i / width % height, i / width / height), sample)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ac0a),
        failure_persistence: None,
        ..ProptestConfig::with_cases(300)
    })]

    #[test]
    fn elements_never_overlap_and_sit_in_their_blocks(shape in shape()) {
        let Some(image) = ImageLayout::new(shape) else {
            prop_assert_eq!(shape.tiling, Tiling::SparseResidency);
            return Ok(());
        };
        let mut taken = vec![false; image.size.as_usize()];
        for plane in &image.planes {
            for (layer, (level, index)) in
                (0..shape.layers).flat_map(|l| plane.levels.iter().zip(0..).map(move |p| (l, p)))
            {
                let base = plane.offset + plane.layer_pitch * layer;
                for (at, sample) in elements(level) {
                    let start = base + level.element_offset(at, sample);
                    let bytes = &mut taken[start.as_usize()..][..level.element_size.as_usize()];
                    prop_assert!(!bytes.contains(&true), "{:?} overlaps in level {}", at, index);
                    bytes.fill(true);

                    let Some(tail) = plane.mip_tail else { continue };
                    if index >= tail.first_level {
                        let tail_start = tail.offset + tail.stride * layer;
                        prop_assert!((tail_start..tail_start + tail.size).contains(&start));
                        continue;
                    }
                    let block =
                        sparse_granularity(plane.format, shape.dimensions, shape.samples).unwrap();
                    let element = plane.format.element_extent();
                    let offset = Offset::new(
                        at.x * element.width / block.width * block.width,
                        at.y * element.height / block.height * block.height,
                        at.z / block.depth * block.depth,
                    );
                    let region = Region { offset, extent: block }.clip(level.texels);
                    let run = plane.pages_of(index, layer, region).unwrap().next().unwrap();
                    prop_assert_eq!(run.first, start.pages_floor());
                }
            }
        }
    }
}

#[test]
fn a_thin_level_keeps_its_blocks() {
    let shape = ImageShape {
        format: Format::from_vk(vk::Format::R8_UNORM).unwrap(),
        dimensions: Dimensions::Two,
        extent: Extent::new(1000, 100, 1),
        levels: 10,
        layers: 1,
        samples: Samples::X1,
        tiling: Tiling::SparseResidency,
    };
    let tail = ImageLayout::new(shape).unwrap().planes[0].mip_tail.unwrap();
    // Four and two blocks of 256 x 256, then 250 x 25 texels.
    assert_eq!((tail.first_level, tail.offset), (2, Bytes(6 << 16)));
}
