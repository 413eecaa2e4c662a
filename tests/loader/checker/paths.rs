//! Every way in which the device reaches a buffer or an image. Each is a correct use of the first
//! 256 bytes of a buffer whose words are small, or of the first 4 x 4 texels of an RGBA8 image.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use ash::ext;

use crate::support::*;

/// One path to memory.
pub struct Path<T> {
    /// The command that a report must name.
    pub command: &'static str,
    pub reads: bool,
    pub run: fn(&Gpu, &T) -> Result<()>,
}

const fn reads<T>(command: &'static str, run: fn(&Gpu, &T) -> Result<()>) -> Path<T> {
    Path { command, reads: true, run }
}

const fn writes<T>(command: &'static str, run: fn(&Gpu, &T) -> Result<()>) -> Path<T> {
    Path { command, reads: false, run }
}

/// Each path runs on several devices, and compiling takes most of its time.
fn spirv(stage: &str, source: &str) -> Vec<u32> {
    static KNOWN: LazyLock<Mutex<HashMap<String, Vec<u32>>>> = LazyLock::new(Mutex::default);
    let compile = || glsl::compile(stage, "vulkan1.2", source);
    KNOWN.lock().unwrap().entry(format!("{stage} {source}")).or_insert_with(compile).clone()
}

/// Runs `statement` in one invocation, which has `result` to store to.
pub fn compute(gpu: &Gpu, declaration: &str, statement: &str, binding: Binding<'_>) -> Result<()> {
    let source = format!(
        "#extension GL_EXT_buffer_reference2 : require
        {declaration};
        layout(binding = 1) buffer Result {{ uint result; }};
        void main() {{ {statement}; }}"
    );
    let result = gpu.zeroed(1)?;
    let resources = [binding, Binding::Storage(&result)];
    gpu.dispatch(&spirv("comp", &source), &resources, |rec| rec.dispatch([1; 3]))
}

pub fn through_address(gpu: &Gpu, address: u64, statement: &str) -> Result<()> {
    let declaration = "layout(buffer_reference) buffer Words { uint words[]; };
        layout(binding = 0) buffer Pointer { Words data; }";
    compute(gpu, declaration, statement, Binding::Storage(&gpu.buffer_with(&[address])?))
}

pub fn storage(gpu: &Gpu, buffer: &Buffer, statement: &str) -> Result<()> {
    let declaration = "layout(binding = 0) buffer Words { uint words[]; }";
    compute(gpu, declaration, statement, Binding::Storage(buffer))
}

const SOLID: &str = "layout(location = 0) out vec4 color; void main() { color = vec4(1); }";

pub fn draw(gpu: &Gpu, record: impl FnOnce(&Recorder<'_>)) -> Result<()> {
    let (vertex, fragment) = (spirv("vert", glsl::FULLSCREEN), spirv("frag", SOLID));
    let desc = GraphicsDesc::new(&vertex, &fragment);
    Canvas::target(gpu, RGBA8, [4; 2])?.paint(gpu, &desc, &[], record)
}

/// Draws with an attribute of four floats, and a second one that the shader does not read.
pub fn draw_vertices(gpu: &Gpu, buffer: &Buffer, count: u32) -> Result<()> {
    let vertex = "layout(location = 0) in vec4 position; void main() { gl_Position = position; }";
    let (vertex, fragment) = (spirv("vert", vertex), spirv("frag", SOLID));
    let attributes = &[(RGBA32F, 0), (RGBA32F, 1024)];
    let desc = GraphicsDesc { stride: 16, attributes, ..GraphicsDesc::new(&vertex, &fragment) };
    Canvas::target(gpu, RGBA8, [4; 2])?.paint(gpu, &desc, &[], |rec| {
        rec.vertices(buffer, 0);
        rec.draw(0..count);
    })
}

/// Draws through all five stages, of which `reader` reads a uniform block.
fn in_stage(gpu: &Gpu, buffer: &Buffer, reader: &str) -> Result<()> {
    let [vertex, control, evaluation, geometry, fragment] = [
        ("vert", "void main() { gl_Position = VALUE; }"),
        (
            "tesc",
            "layout(vertices = 1) out;
            void main() {
                gl_out[gl_InvocationID].gl_Position = VALUE;
                gl_TessLevelOuter = float[](1, 1, 1, 1);
                gl_TessLevelInner = float[](1, 1);
            }",
        ),
        ("tese", "layout(triangles) in; void main() { gl_Position = VALUE; }"),
        (
            "geom",
            "layout(triangles) in;
            layout(triangle_strip, max_vertices = 3) out;
            void main() {
                for (int i = 0; i < 3; i++) {
                    gl_Position = vec4(i % 2 * 4 - 1, i / 2 * 4 - 1, 0, 1) + VALUE;
                    EmitVertex();
                }
            }",
        ),
        ("frag", "layout(location = 0) out vec4 color; void main() { color = VALUE; }"),
    ]
    .map(|(stage, source)| {
        let value = if stage == reader { "value" } else { "vec4(0)" };
        let source = source.replace("VALUE", value);
        spirv(stage, &format!("layout(binding = 0) uniform Block {{ vec4 value; }};\n{source}"))
    });
    let origin = vk::TessellationDomainOrigin::UPPER_LEFT;
    let tessellation =
        TessellationDesc { control: &control, evaluation: &evaluation, patch_size: 1, origin };
    let plain = GraphicsDesc::new(&vertex, &fragment);
    let desc = GraphicsDesc {
        tessellation: Some(tessellation),
        geometry: Some(&geometry),
        assembly: plain.assembly.topology(vk::PrimitiveTopology::PATCH_LIST),
        ..plain
    };
    let canvas = Canvas::target(gpu, RGBA8, [4; 2])?;
    canvas.paint(gpu, &desc, &[Binding::Uniform(buffer)], |rec| rec.draw(0..1))
}

fn feedback(gpu: &Gpu, buffer: &Buffer) -> Result<()> {
    let vertex = "layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out uint record;
        void main() { record = 1; gl_Position = vec4(0); }";
    let (vertex, fragment) = (spirv("vert", vertex), spirv("frag", SOLID));
    let functions = ext::transform_feedback::Device::new(gpu.instance().raw(), gpu.raw());
    let (functions, buffer, none) = (functions.fp(), buffer.raw(), std::ptr::null());
    let canvas = Canvas::target(gpu, RGBA8, [4; 2])?;
    // SAFETY: the command buffer is recording, and each array has its one element.
    canvas.paint(gpu, &GraphicsDesc::new(&vertex, &fragment), &[], |rec| unsafe {
        (functions.cmd_bind_transform_feedback_buffers_ext)(rec.raw(), 0, 1, &buffer, &0, &256);
        (functions.cmd_begin_transform_feedback_ext)(rec.raw(), 0, 0, none, std::ptr::null());
        rec.draw(0..3);
        (functions.cmd_end_transform_feedback_ext)(rec.raw(), 0, 0, none, std::ptr::null());
    })
}

fn query_results(gpu: &Gpu, buffer: &Buffer) -> Result<()> {
    let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION);
    let pool = gpu.create_query_pool(&info.query_count(1))?;
    Ok(gpu.run(|rec| {
        rec.query(*pool, 0, || {});
        rec.copy_query(*pool, 0, buffer, 0);
    })?)
}

fn with_other_image(gpu: &Gpu, record: impl FnOnce(&Recorder<'_>, &Image, Region)) -> Result<()> {
    let other = gpu.image(ImageDesc::d2(RGBA8, [4; 2]))?;
    Ok(gpu.run(|rec| record(rec, &other, other.level(0)))?)
}

fn with_other_buffer(gpu: &Gpu, record: impl FnOnce(&Recorder<'_>, &Buffer)) -> Result<()> {
    let other = gpu.zeroed(64)?;
    Ok(gpu.run(|rec| record(rec, &other))?)
}

pub const BUFFERS: &[Path<Buffer>] = &[
    reads("vkCmdDispatch", |gpu, it| storage(gpu, it, "result = words[2]")),
    reads("vkCmdDispatch", |gpu, it| storage(gpu, it, "atomicAdd(words[2], 1)")),
    writes("vkCmdDispatch", |gpu, it| storage(gpu, it, "words[2] = 1")),
    reads("vkCmdDispatch", |gpu, it| through_address(gpu, it.address(), "result = data.words[2]")),
    writes("vkCmdDispatch", |gpu, it| through_address(gpu, it.address(), "data.words[2] = 1")),
    reads("vkCmdDispatch", |gpu, it| {
        let (declaration, view) = ("layout(binding = 0) uniform utextureBuffer t", it.view(R32UI)?);
        compute(gpu, declaration, "result = texelFetch(t, 2).x", Binding::UniformTexels(*view))
    }),
    writes("vkCmdDispatch", |gpu, it| {
        let declaration = "layout(binding = 0, r32ui) uniform uimageBuffer t";
        compute(
            gpu,
            declaration,
            "imageStore(t, 2, uvec4(1))",
            Binding::StorageTexels(*it.view(R32UI)?),
        )
    }),
    reads("vkCmdDraw ", |gpu, it| in_stage(gpu, it, "vert")),
    reads("vkCmdDraw ", |gpu, it| in_stage(gpu, it, "tesc")),
    reads("vkCmdDraw ", |gpu, it| in_stage(gpu, it, "tese")),
    reads("vkCmdDraw ", |gpu, it| in_stage(gpu, it, "geom")),
    reads("vkCmdDraw ", |gpu, it| in_stage(gpu, it, "frag")),
    reads("vkCmdDraw ", |gpu, it| draw_vertices(gpu, it, 3)),
    reads("vkCmdDrawIndexed", |gpu, it| {
        draw(gpu, |rec| {
            rec.indices(it, 0, vk::IndexType::UINT32);
            rec.draw_indexed(0..3, 0);
        })
    }),
    reads("vkCmdDrawIndirect", |gpu, it| draw(gpu, |rec| rec.draw_indirect(it, 0, 1))),
    reads("vkCmdDispatchIndirect", |gpu, it| {
        gpu.dispatch(&spirv("comp", "void main() {}"), &[], |rec| rec.dispatch_indirect(it, 0))
    }),
    writes("vkCmdEndTransformFeedbackEXT", feedback),
    writes("vkCmdCopyQueryPoolResults", query_results),
    writes("vkCmdFillBuffer", |gpu, it| Ok(gpu.run(|rec| rec.fill_buffer(it, 0, 256, 1))?)),
    writes("vkCmdUpdateBuffer", |gpu, it| Ok(gpu.run(|rec| rec.update_buffer(it, 0, &[1_u32]))?)),
    reads("vkCmdCopyBuffer", |gpu, it| {
        with_other_buffer(gpu, |rec, other| rec.copy_buffer(it, 0, other, 0, 256))
    }),
    writes("vkCmdCopyBuffer", |gpu, it| {
        with_other_buffer(gpu, |rec, other| rec.copy_buffer(other, 0, it, 0, 256))
    }),
    reads("vkCmdCopyBufferToImage", |gpu, it| {
        with_other_image(gpu, |rec, other, all| rec.copy_buffer_to_image(it, 0, other, all))
    }),
    writes("vkCmdCopyImageToBuffer", |gpu, it| {
        with_other_image(gpu, |rec, other, all| rec.copy_image_to_buffer(other.raw(), all, it))
    }),
];

/// An image that every path accepts.
pub fn image_desc(size: [u32; 2]) -> ImageDesc {
    ImageDesc::d2(RGBA8, size).sampled().storage().attachment()
}

pub fn sample(gpu: &Gpu, view: &View, expression: &str) -> Result<()> {
    let (sampler, statement) =
        (gpu.sampler(vk::Filter::LINEAR)?, format!("result = uint({expression}.x)"));
    compute(
        gpu,
        "layout(binding = 0) uniform sampler2D t",
        &statement,
        Binding::Sampled(view, *sampler),
    )
}

fn storage_image(gpu: &Gpu, canvas: &Canvas, statement: &str) -> Result<()> {
    let declaration = "layout(binding = 0, rgba8) uniform image2D t";
    compute(gpu, declaration, statement, Binding::StorageImage(&canvas.view))
}

fn pass(gpu: &Gpu, attachment: Attachment<'_>) -> Result<()> {
    Ok(gpu.run(|rec| rec.render(Pass { colors: &[attachment], depth_stencil: None }, || {}))?)
}

fn multisampled(gpu: &Gpu, like: &Canvas) -> Result<Canvas> {
    let [width, height, _] = like.image.level(0).extent;
    let desc = ImageDesc::d2(RGBA8, [width, height]).attachment();
    Canvas::new(gpu, desc.samples(vk::SampleCountFlags::TYPE_4))
}

const NEAREST: vk::Filter = vk::Filter::NEAREST;

pub const IMAGES: &[Path<Canvas>] = &[
    reads("vkCmdDispatch", |gpu, it| sample(gpu, &it.view, "textureLod(t, vec2(0), 0)")),
    reads("vkCmdDispatch", |gpu, it| sample(gpu, &it.view, "textureGather(t, vec2(0))")),
    reads("vkCmdDispatch", |gpu, it| sample(gpu, &it.view, "texelFetch(t, ivec2(1), 0)")),
    reads("vkCmdDispatch", |gpu, it| {
        storage_image(gpu, it, "result = uint(imageLoad(t, ivec2(1)).x)")
    }),
    writes("vkCmdDispatch", |gpu, it| storage_image(gpu, it, "imageStore(t, ivec2(1), vec4(1))")),
    reads("vkCmdBeginRendering", |gpu, it| pass(gpu, Attachment::load(&it.view))),
    writes("vkCmdBeginRendering", |gpu, it| pass(gpu, Attachment::clear(&it.view, [0.0; 4]))),
    writes("vkCmdBeginRendering", |gpu, it| {
        pass(gpu, Attachment::clear(&multisampled(gpu, it)?.view, [0.0; 4]).resolve(&it.view))
    }),
    writes("vkCmdResolveImage", |gpu, it| {
        let source = multisampled(gpu, it)?;
        Ok(gpu.run(|rec| rec.resolve(&source.image, &it.image))?)
    }),
    writes("vkCmdClearColorImage", |gpu, it| {
        Ok(gpu.run(|rec| rec.clear_color(&it.image, Default::default()))?)
    }),
    reads("vkCmdCopyImage", |gpu, it| {
        with_other_image(gpu, |rec, other, all| rec.copy_image(&it.image, all, other.raw(), all))
    }),
    writes("vkCmdCopyImage", |gpu, it| {
        with_other_image(gpu, |rec, other, all| rec.copy_image(other, all, it.image.raw(), all))
    }),
    reads("vkCmdBlitImage", |gpu, it| {
        with_other_image(gpu, |rec, other, all| rec.blit(&it.image, all, other, all, NEAREST))
    }),
    writes("vkCmdBlitImage", |gpu, it| {
        with_other_image(gpu, |rec, other, all| rec.blit(other, all, &it.image, all, NEAREST))
    }),
    reads("vkCmdCopyImageToBuffer", |gpu, it| {
        let corner = it.image.level(0).rect([0, 0], [4, 4]);
        with_other_buffer(gpu, |rec, other| rec.copy_image_to_buffer(it.image.raw(), corner, other))
    }),
    writes("vkCmdCopyBufferToImage", |gpu, it| {
        let corner = it.image.level(0).rect([0, 0], [4, 4]);
        with_other_buffer(gpu, |rec, other| rec.copy_buffer_to_image(other, 0, &it.image, corner))
    }),
];
