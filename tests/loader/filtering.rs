//! Trilinear filtering of 8-bit textures at many angles and scales, against arithmetic on the host.
//!
//! Nearby taps are loaded one way and scattered ones another, so the scales and the seams matter.

use vk::SamplerAddressMode as Wrap;

use crate::support::*;

const SIDE: u32 = 48;
const LEVELS: u32 = 3;

fn texel(level: u32, x: u32, y: u32) -> [u8; 4] {
    word((level << 20 | y << 10 | x) as usize).to_le_bytes()
}

fn wrapped(index: i32, size: u32, wrap: Wrap) -> u32 {
    let size = size.cast_signed();
    let mirrored = index.rem_euclid(2 * size);
    (match wrap {
        Wrap::REPEAT => index.rem_euclid(size),
        Wrap::MIRRORED_REPEAT => mirrored.min(2 * size - 1 - mirrored),
        _ => index.clamp(0, size - 1),
    })
    .cast_unsigned()
}

fn trilinear(size: [u32; 2], wrap: Wrap, at: [f32; 2], lod: f32) -> [f32; 4] {
    let mut sum = [0.0; 4];
    for corner in 0..8 {
        let share = |value: f32, bit: i32| {
            if corner >> bit & 1 == 1 {
                value - value.floor()
            } else {
                1.0 - (value - value.floor())
            }
        };
        let level = lod as u32 + (corner >> 2) as u32;
        let size = size.map(|side| side >> level);
        let position = [0, 1].map(|axis| at[axis] * size[axis] as f32 - 0.5);
        let [x, y] = [0, 1].map(|axis| {
            wrapped(position[axis].floor() as i32 + (corner >> axis & 1), size[axis], wrap)
        });
        let weight = share(position[0], 0) * share(position[1], 1) * share(lod, 2);
        sum.iter_mut().zip(unorm(texel(level, x, y))).for_each(|(sum, own)| *sum += own * weight);
    }
    sum
}

#[test]
fn every_footprint_gives_the_weighted_sum_of_its_texels() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let target = Canvas::target(&gpu, RGBA32F, [SIDE; 2])?;
    let vertex = glsl::vertex(glsl::FULLSCREEN);
    let fragment = glsl::fragment(
        "layout(binding = 0) uniform sampler2D image;
        layout(binding = 1) uniform Walk { vec2 step; vec2 lods; };
        layout(location = 0) out vec4 color;
        void main() {
            vec2 at = mat2(step, -step.y, step.x) * gl_FragCoord.xy - 0.25;
            color = textureLod(image, at, lods[int(gl_FragCoord.x) % 2]);
        }",
    );
    let desc = GraphicsDesc::new(&vertex, &fragment);
    for (size, wrap) in [
        ([64, 32], Wrap::REPEAT),
        ([50, 37], Wrap::REPEAT),
        ([50, 37], Wrap::MIRRORED_REPEAT),
        ([21, 6], Wrap::CLAMP_TO_EDGE),
    ] {
        let texture = Canvas::new(&gpu, ImageDesc::d2(RGBA8, size).levels(LEVELS).sampled())?;
        for level in 0..LEVELS {
            let [width, height] = size.map(|side| side >> level);
            let texels: Vec<_> =
                (0..width * height).map(|at| texel(level, at % width, at / width)).collect();
            texture.image.upload(texture.image.level(level), &texels)?;
        }
        let sampler = gpu.create_sampler(&sampler_info(vk::Filter::LINEAR, wrap))?;
        for [x_step, y_step, even, odd] in [
            [0.007, 0.0, 0.0, 0.0],
            [0.021, 0.013, 0.3, 0.6],
            [-0.05, 0.04, 1.5, 1.5],
            [0.02, 0.01, 0.5, 1.25],
            [0.3, 0.17, 0.5, 0.5],
        ] {
            let walk = gpu.buffer_with(&[x_step, y_step, even, odd])?;
            let resources = [Binding::Sampled(&texture.view, *sampler), Binding::Uniform(&walk)];
            target.paint(&gpu, &desc, &resources, |rec| rec.draw(0..3))?;
            check_2d(&target.read::<[f32; 4]>()?, SIDE, |column, row| {
                let [x, y] = [column, row].map(|pixel| pixel as f32 + 0.5);
                let at = [x_step * x - y_step * y - 0.25, y_step * x + x_step * y - 0.25];
                // Each axis rounds its position to the nearest of 256 steps.
                let tolerance = 2.0 * 0.5 / 256.0 + 5e-4;
                Near(trilinear(size, wrap, at, if column % 2 == 0 { even } else { odd }), tolerance)
            });
        }
    }
    Ok(())
}

#[test]
fn a_flat_colour_is_filtered_to_exactly_itself() -> Result<()> {
    let gpu = Gpu::new()?;
    let texture = Canvas::texture(&gpu, ImageDesc::d2(RGBA8, [8; 2]), &[[255_u8, 0, 77, 255]; 64])?;
    let sampler = gpu.sampler(vk::Filter::LINEAR)?;
    let differences = gpu.evaluate::<[f32; 4]>(
        "layout(binding = 0) uniform sampler2D image;",
        &[Binding::Sampled(&texture.view, *sampler)],
        [SIDE; 2],
        ("vec4", "textureLod(image, vec2(p) / 47.3, 0.0) - texelFetch(image, ivec2(0), 0)"),
    )?;
    check(&differences, |_| Near([0.0; 4], 0.0));
    Ok(())
}

/// Lanes that all lie on centres take one tap. Beside a lane that does not, they take four.
#[test]
fn the_centre_of_a_texel_gives_that_texel_whatever_lies_beside_it() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let value = |x: u32, y: u32| if x % 2 == 1 { f32::INFINITY } else { (x + 100 * y) as f32 };
    let texels = Vec::from_iter((0..SIDE * SIDE).map(|at| [value(at % SIDE, at / SIDE); 4]));
    let texture = Canvas::texture(&gpu, ImageDesc::d2(RGBA32F, [SIDE; 2]), &texels)?;
    let sampler = gpu.sampler(vk::Filter::LINEAR)?;
    let sampled = gpu.evaluate::<f32>(
        "layout(binding = 0) uniform sampler2D image;",
        &[Binding::Sampled(&texture.view, *sampler)],
        [SIDE / 2, SIDE],
        ("float", "textureLod(image, (vec2(2 * p.x, p.y) + vec2(0.5, p.y == 9 ? 0.75 : 0.5)) / 48.0, 0.0).x"),
    )?;
    check_2d(&sampled, SIDE / 2, |x, y| value(2 * x, y) + if y == 9 { 25.0 } else { 0.0 });
    Ok(())
}

/// Vulkan defines an implicit level of detail by the plain derivatives, whichever kind those are.
#[test]
fn the_plain_derivatives_are_the_gradients_that_sampling_takes() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let target = Canvas::target(&gpu, RGBA32F, [SIDE; 2])?;
    let sampler = gpu.create_sampler(&sampler_info(vk::Filter::LINEAR, Wrap::REPEAT))?;
    let flat = ImageDesc::d2(RGBA8, [32; 2]).all_levels().sampled();
    for (kind, view_type, layers, axes) in
        [("2D", vk::ImageViewType::TYPE_2D, 1, "xy"), ("Cube", vk::ImageViewType::CUBE, 6, "xyz")]
    {
        let image = gpu.image(flat.layers(6).flags(vk::ImageCreateFlags::CUBE_COMPATIBLE))?;
        for (level, layer) in (0..36).map(|at| (at / 6, at % 6)) {
            let region = image.level(level).layer(layer);
            image.upload(region, &vec![texel(level, 0, 0); region.texels()])?;
        }
        let mut info = image.view_info().view_type(view_type);
        info.subresource_range.layer_count = layers;
        let view = image.view_from(&info)?;
        let fragment = format!(
            "layout(binding = 0) uniform sampler{kind} image;
            layout(location = 0) in vec2 uv;
            layout(location = 0) out vec4 color;
            void main() {{
                vec3 p = vec3(uv * uv.yx * 9.0 - 2.0, 1.0 - uv.x) / (uv.x + uv.y + 0.1);
                vec4 implicit = texture(image, p.{axes});
                color = implicit - textureGrad(image, p.{axes}, dFdx(p.{axes}), dFdy(p.{axes}));
                color.w = fwidth(p.x) - (abs(dFdx(p.x)) + abs(dFdy(p.x)));
            }}"
        );
        target.shade(&gpu, &fragment, &[Binding::Sampled(&view, *sampler)])?;
        check(&target.read::<[f32; 4]>()?, |_| Near([0.0; 4], 0.0));
    }
    Ok(())
}
