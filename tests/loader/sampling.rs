//! Filtering, addressing, mip selection and the other ways to read an image.

use ash::ext;
use vk::{Filter, SamplerAddressMode as Address};

use crate::support::*;

const SAMPLER_2D: &str = "layout(binding = 0) uniform sampler2D image;";
/// Vulkan lets filter weights have as few as four bits; the tests' weights need no more.
const FILTER_ERROR: f32 = 2.0 * ONE_STEP;

fn texel(index: i32) -> [f32; 4] {
    unorm(word(index as usize).to_le_bytes())
}

fn mix(from: [f32; 4], to: [f32; 4], weight: f32) -> [f32; 4] {
    std::array::from_fn(|at| from[at] + (to[at] - from[at]) * weight)
}

/// Linear filtering along one axis, at a position in texels.
fn lerp(position: f32, fetch: impl Fn(i32) -> [f32; 4]) -> [f32; 4] {
    let first = (position - 0.5).floor();
    mix(fetch(first as i32), fetch(first as i32 + 1), position - 0.5 - first)
}

fn sample(
    gpu: &Gpu,
    (declaration, view): (&str, &View),
    sampler: &vk::SamplerCreateInfo<'_>,
    size: [u32; 2],
    expression: &str,
) -> Result<Vec<[f32; 4]>> {
    let sampler = gpu.create_sampler(sampler)?;
    gpu.evaluate(declaration, &[Binding::Sampled(view, *sampler)], size, ("vec4", expression))
}

/// An image of 64 x 64 texels whose red is an eighth of the level.
fn numbered_levels(gpu: &Gpu) -> Result<Canvas> {
    let canvas = Canvas::new(gpu, ImageDesc::d2(RGBA8, [64; 2]).all_levels().sampled())?;
    for level in 0..7 {
        let region = canvas.image.level(level);
        canvas.image.upload(region, &vec![[level as u8 * 32, 0, 0, 255]; region.texels()])?;
    }
    Ok(canvas)
}

fn level(lod: f32) -> Near {
    Near([lod.clamp(0.0, 6.0) * 32.0 / 255.0, 0.0, 0.0, 1.0], 3.0 * ONE_STEP)
}

#[test]
fn both_filters_follow_each_address_mode() -> Result<()> {
    type Wrap = fn(i32, i32) -> Option<i32>;
    let modes: [(Address, Wrap); 5] = [
        (Address::MIRROR_CLAMP_TO_EDGE, |at, size| Some(at.max(-1 - at).min(size - 1))),
        (Address::REPEAT, |at, size| Some(at.rem_euclid(size))),
        (Address::CLAMP_TO_EDGE, |at, size| Some(at.clamp(0, size - 1))),
        (Address::CLAMP_TO_BORDER, |at, size| (0..size).contains(&at).then_some(at)),
        (Address::MIRRORED_REPEAT, |at, size| {
            Some(at.rem_euclid(2 * size).min((-1 - at).rem_euclid(2 * size)))
        }),
    ];
    let gpu = Gpu::new()?;
    let texture = Canvas::texture(&gpu, ImageDesc::d2(RGBA8, [8, 5]), &words(40))?;
    let expression = "textureLod(image, (vec2(p) * 0.25 - 9.875) / vec2(8, 5), 0.0)";
    for (address, wrap) in modes {
        let fetch = |x, y| wrap(x, 8).zip(wrap(y, 5)).map_or([1.0; 4], |(x, y)| texel(y * 8 + x));
        for filter in [Filter::NEAREST, Filter::LINEAR] {
            let sampler =
                sampler_info(filter, address).border_color(vk::BorderColor::FLOAT_OPAQUE_WHITE);
            let results =
                sample(&gpu, (SAMPLER_2D, &texture.view), &sampler, [110, 90], expression)?;
            check_2d(&results, 110, |x, y| {
                let [u, v] = [x, y].map(|at| at as f32 * 0.25 - 9.875);
                match filter {
                    Filter::NEAREST => Near(fetch(u.floor() as i32, v.floor() as i32), 1e-4),
                    _ => Near(lerp(v, |y| lerp(u, |x| fetch(x, y))), FILTER_ERROR),
                }
            });
        }
    }
    Ok(())
}

#[test]
fn a_border_colour_is_completed_by_the_format_and_then_swizzled() -> Result<()> {
    use vk::{BorderColor as Border, ComponentSwizzle as Swizzle};
    const CUSTOM: [f32; 4] = [0.2, 0.4, 0.6, 0.8];
    let extensions = [ext::custom_border_color::NAME, ext::border_color_swizzle::NAME];
    let mut custom = vk::PhysicalDeviceCustomBorderColorFeaturesEXT::default()
        .custom_border_colors(true)
        .custom_border_color_without_format(true);
    let mut swizzle = vk::PhysicalDeviceBorderColorSwizzleFeaturesEXT::default()
        .border_color_swizzle(true)
        .border_color_swizzle_from_image(true);
    let gpu = Gpu::with(&extensions, vec![&mut custom, &mut swizzle])?;
    let components =
        vk::ComponentMapping { r: Swizzle::A, g: Swizzle::R, b: Swizzle::ONE, a: Swizzle::B };
    let swizzled = |[r, _, b, a]: [f32; 4]| [a, r, 1.0, b];
    for (format, border, color, inside) in [
        (RGBA8, Border::FLOAT_OPAQUE_BLACK, [0.0, 0.0, 0.0, 1.0], [1.0; 4]),
        (RGBA8, Border::FLOAT_CUSTOM_EXT, CUSTOM, [1.0; 4]),
        (
            vk::Format::R8G8_UNORM,
            Border::FLOAT_CUSTOM_EXT,
            [0.2, 0.4, 0.0, 1.0],
            [1.0, 1.0, 0.0, 1.0],
        ),
    ] {
        let texture = Canvas::texture(&gpu, ImageDesc::d2(format, [1; 2]), &[u32::MAX])?;
        let view = texture.image.view_from(&texture.image.view_info().components(components))?;
        // The sampler may repeat the view's mapping, and need not.
        for repeats in [false, true] {
            let mut value = vk::SamplerCustomBorderColorCreateInfoEXT::default()
                .custom_border_color(vk::ClearColorValue { float32: CUSTOM });
            let mut mapping = vk::SamplerBorderColorComponentMappingCreateInfoEXT::default()
                .components(components);
            let sampler = sampler_info(Filter::LINEAR, Address::CLAMP_TO_BORDER);
            let sampler = sampler.border_color(border).push_next(&mut value);
            let sampler = if repeats { sampler.push_next(&mut mapping) } else { sampler };
            let outwards = "textureLod(image, vec2(0.5 + p.x * 0.25, 0.5), 0.0)";
            check(&sample(&gpu, (SAMPLER_2D, &view), &sampler, [6, 1], outwards)?, |x| {
                Near(swizzled(mix(inside, color, (x as f32 * 0.25).min(1.0))), FILTER_ERROR)
            });
        }
    }
    Ok(())
}

#[test]
fn an_explicit_level_is_blended_and_clamped() -> Result<()> {
    let gpu = Gpu::new()?;
    let texture = numbered_levels(&gpu)?;
    let image = (SAMPLER_2D, &texture.view);
    let trilinear = sampler_info(Filter::LINEAR, Address::REPEAT);
    let lod = |index: usize| index as f32 * 0.25 - 0.875;
    let by_lod = "textureLod(image, vec2(0.3), p.x * 0.25 - 0.875)";
    check(&sample(&gpu, image, &trilinear, [36, 1], by_lod)?, |at| level(lod(at)));
    let limited = trilinear.mip_lod_bias(1.0).min_lod(1.5).max_lod(4.0);
    check(&sample(&gpu, image, &limited, [36, 1], by_lod)?, |at| {
        level((lod(at) + 1.0).clamp(1.5, 4.0))
    });
    let nearest = sampler_info(Filter::NEAREST, Address::REPEAT);
    check(&sample(&gpu, image, &nearest, [36, 1], by_lod)?, |at| level(lod(at).round()));
    let by_gradient =
        "textureGrad(image, vec2(0.3), vec2(0, exp2(float(p.x)) / 64.0), vec2(0.001, 0))";
    check(&sample(&gpu, image, &trilinear, [8, 1], by_gradient)?, |at| level(at as f32));
    Ok(())
}

#[test]
fn a_fragment_shader_picks_its_level_from_derivatives() -> Result<()> {
    let gpu = Gpu::new()?;
    let (texture, sampler) = (numbered_levels(&gpu)?, gpu.sampler(Filter::LINEAR)?);
    let canvas = Canvas::target(&gpu, RGBA8, [32; 2])?;
    let fragment = "
        layout(binding = 0) uniform sampler2D image;
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;
        void main() {
            vec4 plain = texture(image, uv * vec2(1, 4)), biased = texture(image, uv, 1.5);
            result = uv.x < 0.5 ? plain : biased;
        }";
    canvas.shade(&gpu, fragment, &[Binding::Sampled(&texture.view, *sampler)])?;
    check_2d(&canvas.pixels()?, 32, |x, _| level(if x < 16 { 3.0 } else { 2.5 }));
    Ok(())
}

#[test]
fn a_shader_can_set_a_minimum_level() -> Result<()> {
    let gpu = Gpu::new()?;
    require!(gpu.features().shader_resource_min_lod == vk::TRUE);
    let texture = numbered_levels(&gpu)?;
    let declaration = format!("#extension GL_ARB_sparse_texture_clamp : require\n{SAMPLER_2D}");
    let expression =
        "textureGradClampARB(image, vec2(0.3), vec2(4.0 / 64.0, 0), vec2(0), p.x * 0.5)";
    let sampler = sampler_info(Filter::LINEAR, Address::REPEAT);
    let results = sample(&gpu, (&declaration, &texture.view), &sampler, [12, 1], expression)?;
    check(&results, |at| level((at as f32 * 0.5).max(2.0)));
    Ok(())
}

#[test]
fn reduction_takes_the_least_or_greatest_of_the_footprint() -> Result<()> {
    use vk::SamplerReductionMode as Mode;
    let gpu = Gpu::new()?;
    let values: Vec<_> = (0..64).map(|index| texel(index)[1]).collect();
    let texture = Canvas::texture(&gpu, ImageDesc::d2(vk::Format::R32_SFLOAT, [8; 2]), &values)?;
    for (mode, pick) in [(Mode::MIN, f32::min as fn(f32, f32) -> f32), (Mode::MAX, f32::max)] {
        let mut reduction = vk::SamplerReductionModeCreateInfo::default().reduction_mode(mode);
        let sampler =
            sampler_info(Filter::LINEAR, Address::CLAMP_TO_EDGE).push_next(&mut reduction);
        let expression = "textureLod(image, (vec2(p) + 0.75) / 8.0, 0.0).rrrr";
        check_2d(
            &sample(&gpu, (SAMPLER_2D, &texture.view), &sampler, [7; 2], expression)?,
            7,
            |x, y| {
                let [a, b, c, d] = [0, 1, 8, 9].map(|step| values[(y * 8 + x + step) as usize]);
                [pick(pick(a, b), pick(c, d)); 4]
            },
        );
    }
    Ok(())
}

#[test]
fn fetches_gathers_offsets_and_swizzles() -> Result<()> {
    use vk::ComponentSwizzle as Take;
    let gpu = Gpu::new()?;
    let texture = Canvas::texture(&gpu, ImageDesc::d2(RGBA8, [16, 8]).levels(2), &words(128))?;
    let sampler = sampler_info(Filter::NEAREST, Address::REPEAT);
    let read = |view, expression| sample(&gpu, (SAMPLER_2D, view), &sampler, [16, 8], expression);
    let at = |x: u32, y: u32| texel((y % 8 * 16 + x % 16) as i32);

    let offset =
        read(&texture.view, "textureLodOffset(image, (p + 0.5) / vec2(16, 8), 0.0, ivec2(3, -1))")?;
    check_2d(&offset, 16, |x, y| Near(at(x + 3, y + 7), 1e-4));
    let gathered = read(&texture.view, "textureGather(image, (p + 1.0) / vec2(16, 8), 2)")?;
    check_2d(&gathered, 16, |x, y| {
        Near([(0, 1), (1, 1), (1, 0), (0, 0)].map(|(dx, dy)| at(x + dx, y + dy)[2]), 1e-4)
    });

    let swizzle = vk::ComponentMapping { r: Take::A, g: Take::ONE, b: Take::R, a: Take::ZERO };
    let swizzled = texture.image.view_from(&texture.image.view_info().components(swizzle))?;
    let fetched = read(&swizzled, "texelFetch(image, p, 0)")?;
    check_2d(&fetched, 16, |x, y| Near([at(x, y)[3], 1.0, at(x, y)[0], 0.0], 1e-4));
    Ok(())
}

#[test]
fn each_invocation_can_ask_for_the_size_of_another_level() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let texture = numbered_levels(&gpu)?;
    let sampler = sampler_info(Filter::NEAREST, Address::REPEAT);
    let expression = "vec4(textureSize(image, p.x), textureQueryLevels(image), 0)";
    let sizes = sample(&gpu, (SAMPLER_2D, &texture.view), &sampler, [7, 1], expression)?;
    check(&sizes, |level| [64 >> level, 64 >> level, 7, 0].map(|size: u8| f32::from(size)));
    Ok(())
}

#[test]
fn volumes_arrays_and_cubes_find_their_texels() -> Result<()> {
    let gpu = Gpu::new()?;
    let linear = sampler_info(Filter::LINEAR, Address::CLAMP_TO_EDGE);
    let volume = Canvas::texture(&gpu, ImageDesc::d3(RGBA8, [4; 3]), &words(64))?;
    let image = ("layout(binding = 0) uniform sampler3D image;", &volume.view);
    let expression = "textureLod(image, vec3(1.25, 2.75, 0.5 + p.x * 0.25) / 4.0, 0.0)";
    check(&sample(&gpu, image, &linear, [12, 1], expression)?, |at| {
        let slice = |z: i32| lerp(2.75, |y| lerp(1.25, |x| texel(z * 16 + y * 4 + x)));
        Near(lerp(0.5 + at as f32 * 0.25, slice), FILTER_ERROR)
    });

    let desc = ImageDesc::d2(RGBA8, [2; 2]).layers(6).flags(vk::ImageCreateFlags::CUBE_COMPATIBLE);
    let layers = Canvas::texture(&gpu, desc, &words(24))?;
    let image = ("layout(binding = 0) uniform sampler2DArray image;", &layers.view);
    let results = sample(
        &gpu,
        image,
        &linear,
        [8, 1],
        "textureLod(image, vec3(0.75, 0.25, p.x - 1.3), 0.0)",
    )?;
    check(&results, |at| Near(texel((at as i32 - 1).clamp(0, 5) * 4 + 1), FILTER_ERROR));

    let cube =
        layers.image.view_from(&layers.image.view_info().view_type(vk::ImageViewType::CUBE))?;
    let declaration = "layout(binding = 0) uniform samplerCube image;
        vec3 towards(int face) { vec3 v = vec3(0.5); v[face / 2] = 1 - face % 2 * 2; return v; }";
    let results = sample(
        &gpu,
        (declaration, &cube),
        &linear,
        [6, 1],
        "textureLod(image, towards(p.x), 0.0)",
    )?;
    // The quadrant of each face in which both other coordinates are positive.
    check(&results, |face| Near(texel(face as i32 * 4 + [0, 1, 3, 1, 1, 0][face]), FILTER_ERROR));
    Ok(())
}

#[test]
fn a_shadow_sampler_compares_depths() -> Result<()> {
    let gpu = Gpu::new()?;
    let depths: Vec<_> = (0..16).map(|index| index * 4096 + 2048).collect::<Vec<u16>>();
    let texture = Canvas::texture(&gpu, ImageDesc::d2(vk::Format::D16_UNORM, [16, 1]), &depths)?;
    let sampler = (sampler_info(Filter::NEAREST, Address::CLAMP_TO_EDGE).compare_enable(true))
        .compare_op(vk::CompareOp::LESS);
    let image = ("layout(binding = 0) uniform sampler2DShadow image;", &texture.view);
    let expression = "vec4(textureLod(image, vec3((p.x + 0.5) / 16.0, 0.5, p.y / 16.0), 0.0))";
    check_2d(&sample(&gpu, image, &sampler, [16; 2], expression)?, 16, |x, y| {
        [f32::from(y <= x); 4]
    });
    Ok(())
}

#[test]
fn formats_decode_to_their_values() -> Result<()> {
    use vk::Format as F;
    let linear = |byte: f32| ((byte / 255.0 + 0.055) / 1.055).powf(2.4);
    let cases: [(F, &[u8], [f32; 4]); 10] = [
        (F::A4R4G4B4_UNORM_PACK16, &0x35af_u16.to_le_bytes(), [1.0 / 3.0, 2.0 / 3.0, 1.0, 0.2]),
        (F::A4B4G4R4_UNORM_PACK16, &0x35af_u16.to_le_bytes(), [1.0, 2.0 / 3.0, 1.0 / 3.0, 0.2]),
        (F::R8_UNORM, &[51], [0.2, 0.0, 0.0, 1.0]),
        (F::R8G8_SNORM, &[0x80, 0x7f], [-1.0, 1.0, 0.0, 1.0]),
        (F::B8G8R8A8_SRGB, &[64, 128, 200, 51], [linear(200.0), linear(128.0), linear(64.0), 0.2]),
        (F::R5G6B5_UNORM_PACK16, &0xfaa0_u16.to_le_bytes(), [1.0, 1.0 / 3.0, 0.0, 1.0]),
        (
            F::A2B10G10R10_UNORM_PACK32,
            &0x4005_57ff_u32.to_le_bytes(),
            [1.0, 1.0 / 3.0, 0.0, 1.0 / 3.0],
        ),
        (F::R16G16_SFLOAT, &[0x00, 0x3e, 0x00, 0xc0], [1.5, -2.0, 0.0, 1.0]),
        (F::B10G11R11_UFLOAT_PACK32, &0x7020_03e0_u32.to_le_bytes(), [1.5, 2.0, 0.5, 1.0]),
        (F::E5B9G9R9_UFLOAT_PACK32, &0x8001_0100_u32.to_le_bytes(), [1.0, 0.5, 0.0, 1.0]),
    ];
    let gpu = Gpu::new()?;
    let sampler = sampler_info(Filter::LINEAR, Address::REPEAT);
    for (format, bytes, value) in cases {
        eprintln!("{format:?}");
        let texture = Canvas::texture(&gpu, ImageDesc::d2(format, [1; 2]), bytes)?;
        let results = sample(
            &gpu,
            (SAMPLER_2D, &texture.view),
            &sampler,
            [1; 2],
            "textureLod(image, vec2(0.3), 0.0)",
        )?;
        check(&results, |_| Near(value, ONE_STEP));
    }
    Ok(())
}
