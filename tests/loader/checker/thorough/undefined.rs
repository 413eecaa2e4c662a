//! Uses of what nothing has defined.

use super::super::paths;
use super::*;

const KIND: &str = "undefined-data";

/// Samples every texel of an image of 8 x 8.
fn sample(gpu: &Gpu, canvas: &Canvas) -> Result<()> {
    let (sampler, sums) = (gpu.sampler(vk::Filter::NEAREST)?, gpu.zeroed(64)?);
    let source = "layout(local_size_x = 8, local_size_y = 8) in;
        layout(binding = 0) uniform sampler2D picture; layout(binding = 1) buffer Sums { float sums[]; };
        void main() { sums[gl_LocalInvocationIndex] = textureLod(picture, (gl_LocalInvocationID.xy + 0.5) / textureSize(picture, 0), 0).x; }";
    gpu.compute(
        source,
        &[Binding::Sampled(&canvas.view, *sampler), Binding::Storage(&sums)],
        [1; 3],
    )
}

fn desc() -> ImageDesc {
    ImageDesc::d2(RGBA8, [8; 2]).sampled().attachment()
}

#[test]
fn the_host_defines_only_what_it_stores_to() -> Result<()> {
    ["native", "mobile"].into_iter().try_for_each(|profile| {
        with_all(profile, || {
            expect(
                KIND,
                &[
                    "invocation (63, 0, 0)",
                    "bytes 252..256",
                    "nothing has written them",
                    "was created by",
                ],
                |gpu, version| {
                    let buffer = gpu.buffer(256)?;
                    buffer.write(0, &vec![0_u32; version.pick(64, 63)]);
                    let reader = Kernel::on(gpu, &buffer, READ)?;
                    Ok(gpu.run(|rec| reader.run(rec, 1))?)
                },
            )
        })
    })
}

#[test]
fn a_component_that_is_loaded_and_not_used_may_be_undefined() -> Result<()> {
    with_all("native", || {
        expect(KIND, &["bytes 12..16"], |gpu, version| {
            let buffer = gpu.buffer(16)?;
            buffer.write(0, &[1_u32; 3]);
            let statement =
                format!("uvec4 all = value; result = all.x + all.{}", version.pick("z", "w"));
            paths::compute(
                gpu,
                "layout(binding = 0) uniform Block { uvec4 value; }",
                &statement,
                Binding::Uniform(&buffer),
            )
        })
    })
}

#[test]
fn copies_carry_it_and_are_not_reported() -> Result<()> {
    with_all("native", || {
        expect(
            KIND,
            &["invocation (7, 7, 0)", "vkCmdCopyBufferToImage", "copied them from undefined bytes"],
            |gpu, version| {
                let (staging, between, canvas) =
                    (gpu.buffer(512)?, gpu.buffer(1024)?, Canvas::new(gpu, desc())?);
                staging.write(0, &vec![0_u32; version.pick(64, 63)]);
                gpu.run(|rec| {
                    rec.copy_buffer(&staging, 0, &between, 100, 512);
                    rec.barrier();
                    rec.copy_buffer_to_image(&between, 100, &canvas.image, canvas.image.level(0));
                })?;
                sample(gpu, &canvas)
            },
        )
    })
}

#[test]
fn a_transition_from_undefined_and_dont_care_discard() -> Result<()> {
    with_all("native", || {
        expect(KIND, &["its old layout is UNDEFINED"], |gpu, version| {
            let canvas = Canvas::texture(gpu, desc(), &[0_u32; 64])?;
            let old =
                version.pick(vk::ImageLayout::TRANSFER_DST_OPTIMAL, vk::ImageLayout::UNDEFINED);
            gpu.run(|rec| {
                rec.transition(
                    canvas.image.raw(),
                    canvas.image.range(),
                    [old, vk::ImageLayout::GENERAL],
                )
            })?;
            sample(gpu, &canvas)
        })?;
        expect(KIND, &["the store operation of vkCmdEndRendering", "DONT_CARE"], |gpu, version| {
            let canvas = Canvas::new(gpu, desc())?;
            let cleared = || Attachment::clear(&canvas.view, [0.0; 4]);
            let colors = &[version.pick(cleared(), cleared().discard())];
            gpu.run(|rec| rec.render(Pass { colors, depth_stencil: None }, || {}))?;
            sample(gpu, &canvas)
        })
    })
}

#[test]
fn blending_uses_the_attachment_unless_the_fragment_is_opaque() -> Result<()> {
    with_all("native", || {
        expect(KIND, &["vkCmdDraw", "for blending"], |gpu, version| {
            let (canvas, vertex) = (Canvas::new(gpu, desc())?, glsl::vertex(glsl::FULLSCREEN));
            let alpha = version.pick(1.0, 0.5);
            let fragment = glsl::fragment(&format!(
                "layout(location = 0) out vec4 color; void main() {{ color = vec4({alpha}); }}"
            ));
            let desc =
                GraphicsDesc { blend: alpha_blend(), ..GraphicsDesc::new(&vertex, &fragment) };
            let pass = Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None };
            gpu.draw(pass, &desc, &[], |rec| rec.draw(0..3))?;
            sample(gpu, &canvas)
        })
    })
}

#[test]
fn vertex_and_index_fetches_are_uses() -> Result<()> {
    with_all("native", || {
        expect(KIND, &["vertex 2", "bytes 32..48", "as a vertex attribute"], |gpu, version| {
            let buffer = gpu.buffer(48)?;
            buffer.write(0, &vec![0_f32; version.pick(12, 8)]);
            paths::draw_vertices(gpu, &buffer, 3)
        })?;
        expect(KIND, &["bytes 8..12", "as indices"], |gpu, version| {
            let buffer = gpu.buffer(12)?;
            buffer.write(0, &vec![0_u32; version.pick(3, 2)]);
            paths::draw(gpu, |rec| {
                rec.indices(&buffer, 0, vk::IndexType::UINT32);
                rec.draw_indexed(0..3, 0);
            })
        })
    })
}

#[test]
fn a_write_through_an_alias_spoils_an_image() -> Result<()> {
    with_all("native", || {
        expect(KIND, &["through another resource"], |gpu, version| {
            let (image, alias) = (gpu.unbound_image(desc())?, gpu.unbound_image(desc())?);
            let memory = gpu.pool(image.requirements(), Memory::DEVICE)?;
            for image in [&image, &alias] {
                image.bind(memory.at(0))?;
                image.make_general()?;
            }
            version
                .pick([&alias, &image], [&image, &alias])
                .iter()
                .try_for_each(|image| image.upload(image.level(0), &[0_u32; 64]))?;
            sample(gpu, &Canvas { view: image.view()?, image })
        })
    })
}

#[test]
fn a_sparse_page_that_is_bound_anew_is_undefined() -> Result<()> {
    with_all("native", || {
        expect(KIND, &["the memory that is bound to that page"], |gpu, version| {
            let buffer = gpu.sparse_buffer(PAGE_SIZE)?;
            let (memory, reader) =
                (gpu.pages(buffer.requirements(), 2)?, Kernel::on(gpu, &buffer, READ)?);
            // An unbound page reads as zeros.
            gpu.run(|rec| reader.run(rec, 1))?;
            gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, memory.at(0)))?;
            gpu.run(|rec| rec.fill_buffer(&buffer, 0, PAGE_SIZE, 1))?;
            gpu.bind_sparse(SparseBinds::new().page(
                &buffer,
                0,
                memory.at(version.pick(0, PAGE_SIZE)),
            ))?;
            Ok(gpu.run(|rec| reader.run(rec, 1))?)
        })
    })
}
