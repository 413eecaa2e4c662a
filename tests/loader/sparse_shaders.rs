//! Shaders on sparse images: what they read, what they write, and the residency codes.

use ash::ext;
use vk::Filter;

use crate::support::*;

const SIZE: [u32; 2] = [300, 200];

/// Declares `probe(p)`, which returns the first channel of a sparse read and its residency.
fn probe(image: &str, texel: &str, read: &str) -> String {
    format!(
        "#extension GL_ARB_sparse_texture2 : require
        layout(binding = 0{image};
        uvec2 probe(ivec2 p) {{
            {texel} texel;
            bool resident = sparseTexelsResidentARB({read});
            return uvec2(texel.x, resident);
        }}"
    )
}

fn check_probes(
    gpu: &Gpu,
    source: &str,
    binding: Binding<'_>,
    expected: impl Fn(u32, u32) -> (bool, u32),
) -> Result<()> {
    let results = gpu.evaluate::<[u32; 2]>(source, &[binding], SIZE, ("uvec2", "probe(p)"))?;
    let (values, codes): (Vec<_>, Vec<_>) =
        results.iter().map(|&[value, code]| (value, code == 1)).unzip();
    check_2d(&codes, SIZE[0], |x, y| expected(x, y).0);
    check_2d(&values, SIZE[0], |x, y| if_resident(expected(x, y).0, expected(x, y).1));
    Ok(())
}

#[test]
fn fetches_samples_and_loads_report_residency() -> Result<()> {
    let gpu = Gpu::new()?;
    let (canvas, board) =
        Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, SIZE).sampled().storage())?;
    canvas.image.upload(canvas.image.level(0), &words(300 * 200))?;
    let sampler = gpu.sampler(Filter::NEAREST)?;
    let sampled = (") uniform usampler2D image", Binding::Sampled(&canvas.view, *sampler));
    let storage = (", r32ui) uniform uimage2D image", Binding::StorageImage(&canvas.view));
    for ((image, binding), read) in [
        (sampled, "sparseTexelFetchARB(image, p, 0, texel)"),
        (sampled, "sparseTextureLodARB(image, (p + 0.5) / vec2(300, 200), 0.0, texel)"),
        (
            sampled,
            "sparseTextureGradARB(image, (p + 0.5) / vec2(300, 200), vec2(0), vec2(0), texel)",
        ),
        (storage, "sparseImageLoadARB(image, p, texel)"),
    ] {
        eprintln!("{read}");
        let source = probe(image, "uvec4", read);
        check_probes(&gpu, &source, binding, |x, y| {
            (board.has(x, y), word((y * 300 + x) as usize))
        })?;
    }
    Ok(())
}

#[test]
fn a_footprint_is_resident_only_if_all_of_it_is() -> Result<()> {
    let gpu = Gpu::new()?;
    let (canvas, board) = Checkerboard::canvas(&gpu, ImageDesc::d2(RGBA8, [384, 256]).sampled())?;
    canvas.image.upload(canvas.image.level(0), &vec![[255_u8; 4]; 384 * 256])?;
    let sampler = gpu.sampler(Filter::LINEAR)?;
    let source = "#extension GL_ARB_sparse_texture2 : require
        layout(binding = 0) uniform sampler2D image;
        vec4 probe(vec2 uv) {
            vec4 filtered, gathered;
            bool by_filter = sparseTexelsResidentARB(sparseTextureLodARB(image, uv, 0.0, filtered));
            bool by_gather = sparseTexelsResidentARB(sparseTextureGatherARB(image, uv, gathered));
            return vec4(by_filter, by_gather, filtered.x, dot(gathered, vec4(0.25)));
        }";
    let resources = [Binding::Sampled(&canvas.view, *sampler)];
    let results = gpu.evaluate::<[f32; 4]>(
        source,
        &resources,
        SIZE,
        ("vec4", "probe((p + 1.0) / vec2(384, 256))"),
    )?;
    check_2d(&results, SIZE[0], |x, y| {
        let footprint = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)];
        let count = footprint.iter().filter(|&&(x, y)| board.has(x, y)).count();
        // Each missing texel counts as zero, and the others keep their weight.
        let share = if count == 4 || is_lacuna() { count as f32 / 4.0 } else { f32::NAN };
        let resident = f32::from(count == 4);
        Near([resident, resident, share, share], 2.0 * ONE_STEP)
    });
    Ok(())
}

#[test]
fn a_fragment_shader_falls_back_to_the_level_that_is_there() -> Result<()> {
    let gpu = Gpu::new()?;
    let texture = Canvas::new(&gpu, ImageDesc::d2(RGBA8, [512; 2]).levels(3).sampled().sparse())?;
    let image = &texture.image;
    let mut boards = Vec::new();
    for (level, color) in (0..).zip([RED, GREEN, BLUE]) {
        boards.push(Checkerboard::bind(&gpu, image, image.level(level))?);
        image.upload(image.level(level), &vec![color; image.level(level).texels()])?;
    }
    let sampler = gpu.sampler(Filter::NEAREST)?;
    let canvas = Canvas::target(&gpu, RGBA8, [512; 2])?;
    let fragment = "#extension GL_ARB_sparse_texture2 : require
        layout(binding = 0) uniform sampler2D image;
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;
        void main() {
            vec4 texel;
            int code = sparseTextureARB(image, uv, texel);
            for (float lod = 1.0; !sparseTexelsResidentARB(code) && lod < 3.0; lod++) {
                code = sparseTextureLodARB(image, uv, lod, texel);
            }
            result = texel;
        }";
    canvas.shade(&gpu, fragment, &[Binding::Sampled(&texture.view, *sampler)])?;
    check_2d(&canvas.pixels()?, 512, |x, y| {
        [RED, GREEN, BLUE][(0..3).find(|&level| boards[level].has(x >> level, y >> level)).unwrap()]
    });
    Ok(())
}

#[test]
fn a_hole_in_a_format_without_alpha_reads_as_opaque_black() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let texture =
        Canvas::new(&gpu, ImageDesc::d2(vk::Format::R8G8_UNORM, [512; 2]).sampled().sparse())?;
    let sampler = gpu.sampler(Filter::LINEAR)?;
    let results = gpu.evaluate::<[f32; 4]>(
        "layout(binding = 0) uniform sampler2D image;",
        &[Binding::Sampled(&texture.view, *sampler)],
        [8; 2],
        ("vec4", "textureLod(image, p / 8.0, 0.0)"),
    )?;
    check(&results, |_| [0.0, 0.0, 0.0, 1.0]);
    Ok(())
}

#[test]
fn stores_and_atomics_to_holes_are_discarded() -> Result<()> {
    let gpu = Gpu::new()?;
    let (canvas, board) = Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, SIZE).storage())?;
    let source = "layout(binding = 0, r32ui) coherent uniform uimage2D image;
        uint update(ivec2 p) {
            imageStore(image, p, uvec4(p.y * 1000 + p.x));
            memoryBarrierImage();
            return imageAtomicAdd(image, p, 5);
        }";
    let seen = gpu.evaluate::<u32>(
        source,
        &[Binding::StorageImage(&canvas.view)],
        SIZE,
        ("uint", "update(p)"),
    )?;
    check_2d(&seen, 300, |x, y| board.expect(x, y, y * 1000 + x));
    check_2d(&canvas.read::<u32>()?, 300, |x, y| board.expect(x, y, y * 1000 + x + 5));
    Ok(())
}

#[test]
fn sixty_four_bit_atomics_carry_between_their_halves() -> Result<()> {
    let extensions = [ext::shader_image_atomic_int64::NAME];
    require!(offers(&extensions)?);
    let mut features = vk::PhysicalDeviceShaderImageAtomicInt64FeaturesEXT::default()
        .shader_image_int64_atomics(true)
        .sparse_image_int64_atomics(true);
    let gpu = Gpu::with(&extensions, vec![&mut features])?;
    let (canvas, board) =
        Checkerboard::canvas(&gpu, ImageDesc::d2(vk::Format::R64_UINT, [200, 100]).storage())?;
    canvas.image.upload(canvas.image.level(0), &vec![1_u64 << 40; 200 * 100])?;
    let source = "#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
        #extension GL_EXT_shader_image_int64 : require
        layout(local_size_x = 4, local_size_y = 4, local_size_z = 3) in;
        layout(binding = 0, r64ui) uniform u64image2D image;
        void main() {
            uvec3 id = gl_GlobalInvocationID;
            imageAtomicAdd(image, ivec2(id.xy), 0xffff0000ul + id.x);
        }";
    gpu.compute(source, &[Binding::StorageImage(&canvas.view)], [50, 25, 2])?;
    check_2d(&canvas.read::<u64>()?, 200, |x, y| {
        board.expect(x, y, (1 << 40) + 6 * (0xffff_0000 + u64::from(x)))
    });
    Ok(())
}

#[test]
fn multisampled_storage_images_have_standard_blocks_and_residency() -> Result<()> {
    let gpu = Gpu::new()?;
    require!(gpu.features().sparse_residency16_samples == vk::TRUE);
    for (count, shape) in [(2, [64, 128, 1]), (4, [64, 64, 1]), (8, [32, 64, 1]), (16, [32, 32, 1])]
    {
        let desc =
            ImageDesc::d2(R32UI, SIZE).storage().samples(vk::SampleCountFlags::from_raw(count));
        let (canvas, board) = Checkerboard::canvas(&gpu, desc)?;
        assert_eq!(block_shape(&canvas.image, vk::ImageAspectFlags::COLOR), shape);
        let binding = Binding::StorageImage(&canvas.view);
        let store = "layout(local_size_x = 10, local_size_y = 10) in;
            layout(binding = 0, r32ui) uniform uimage2DMS image;
            void main() {
                uvec3 id = gl_GlobalInvocationID;
                imageStore(image, ivec2(id.xy), int(id.z), uvec4((id.y * 300 + id.x) * 100 + id.z));
            }";
        gpu.compute(store, &[binding], [30, 20, count])?;
        let read = "sparseImageLoadARB(image, p, (p.x + p.y) % imageSamples(image), texel)";
        let source = probe(", r32ui) uniform uimage2DMS image", "uvec4", read);
        check_probes(&gpu, &source, binding, |x, y| {
            (board.has(x, y), (y * 300 + x) * 100 + (x + y) % count)
        })?;
    }
    Ok(())
}

#[test]
fn a_multisampled_attachment_resolves_its_holes_to_zero() -> Result<()> {
    let gpu = Gpu::new()?;
    require!(gpu.features().sparse_residency4_samples == vk::TRUE);
    let desc = ImageDesc::d2(RGBA8, SIZE).attachment();
    let (samples, board) = Checkerboard::canvas(&gpu, desc.samples(vk::SampleCountFlags::TYPE_4))?;
    samples.shade(&gpu, "layout(location = 0) out vec4 c; void main() { c = vec4(1); }", &[])?;
    let resolved = Canvas::new(&gpu, desc)?;
    gpu.run(|rec| rec.resolve(&samples.image, &resolved.image))?;
    check_2d(&resolved.pixels()?, 300, |x, y| board.expect(x, y, [255; 4]));
    Ok(())
}
