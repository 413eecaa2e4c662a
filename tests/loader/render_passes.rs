//! Render pass objects, and what dynamic rendering does with its attachments.

use vk::{AttachmentLoadOp as Load, ImageLayout as Layout};

use crate::support::*;

const SIDE: u32 = 80;

fn description(samples: vk::SampleCountFlags, load: Load) -> vk::AttachmentDescription {
    vk::AttachmentDescription::default()
        .format(RGBA8)
        .samples(samples)
        .load_op(load)
        .initial_layout(Layout::GENERAL)
        .final_layout(Layout::GENERAL)
}

fn reference(attachment: u32) -> [vk::AttachmentReference; 1] {
    [vk::AttachmentReference { attachment, layout: Layout::GENERAL }]
}

/// Runs `draw` in a render pass over `area`, with green as every clear colour.
fn run_pass(
    gpu: &Gpu,
    pass: vk::RenderPass,
    targets: &[&Canvas],
    area: vk::Rect2D,
    draw: impl FnOnce(&Recorder<'_>),
) -> Result<()> {
    let views: Vec<_> = targets.iter().map(|canvas| canvas.view.raw()).collect();
    let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
    let framebuffer = gpu.create_framebuffer(&info.width(SIDE).height(SIDE).layers(1))?;
    let clears =
        vec![vk::ClearValue { color: vk::ClearColorValue { float32: unorm(GREEN) } }; views.len()];
    let begin = vk::RenderPassBeginInfo::default()
        .render_pass(pass)
        .framebuffer(*framebuffer)
        .render_area(area)
        .clear_values(&clears);
    Ok(gpu.run(|rec| rec.render_pass(&begin, || draw(rec)))?)
}

fn rect([left, top, right, bottom]: [u32; 4]) -> vk::Rect2D {
    vk::Rect2D {
        offset: vk::Offset2D { x: left as i32, y: top as i32 },
        extent: vk::Extent2D { width: right - left, height: bottom - top },
    }
}

#[test]
fn clears_keep_to_the_render_area_and_their_rectangle() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    canvas.image.upload(canvas.image.level(0), &words((SIDE * SIDE) as usize))?;
    let (attachments, color) =
        ([description(vk::SampleCountFlags::TYPE_1, Load::CLEAR)], reference(0));
    let subpasses = [vk::SubpassDescription::default().color_attachments(&color)];
    let pass = gpu.create_render_pass(
        &vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses),
    )?;
    let (area, patch) = ([3, 9, 71, 66], [20, 21, 67, 30]);
    run_pass(&gpu, *pass, &[&canvas], rect(area), |rec| rec.clear_rect(rect(patch), unorm(RED)))?;
    check_2d(&canvas.pixels()?, SIDE, |x, y| match (inside(patch, x, y), inside(area, x, y)) {
        (true, _) => RED,
        (_, true) => GREEN,
        _ => word((y * SIDE + x) as usize).to_le_bytes(),
    });
    Ok(())
}

#[test]
fn a_subpass_reads_what_the_one_before_resolved() -> Result<()> {
    use vk::SampleCountFlags as Samples;
    let gpu = Gpu::new()?;
    let desc = ImageDesc::d2(RGBA8, [SIDE; 2]).attachment();
    let samples = Canvas::new(&gpu, desc.samples(Samples::TYPE_4))?;
    let between = Canvas::new(&gpu, desc.usage(vk::ImageUsageFlags::INPUT_ATTACHMENT))?;
    let result = Canvas::new(&gpu, desc)?;
    let plain = description(Samples::TYPE_1, Load::DONT_CARE);
    let attachments = [description(Samples::TYPE_4, Load::CLEAR), plain, plain];
    let references = [0, 1, 2].map(reference);
    let subpass = vk::SubpassDescription::default();
    let subpasses = [
        subpass.color_attachments(&references[0]).resolve_attachments(&references[1]),
        subpass.input_attachments(&references[1]).color_attachments(&references[2]),
    ];
    let dependencies = [vk::SubpassDependency::default()
        .dst_subpass(1)
        .src_stage_mask(vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT)
        .src_access_mask(vk::AccessFlags::COLOR_ATTACHMENT_WRITE)
        .dst_stage_mask(vk::PipelineStageFlags::FRAGMENT_SHADER)
        .dst_access_mask(vk::AccessFlags::INPUT_ATTACHMENT_READ)];
    let info = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
    let pass = gpu.create_render_pass(&info.dependencies(&dependencies))?;

    let (none, input) = (gpu.bindings(&[])?, gpu.bindings(&[Binding::Input(&between.view)])?);
    let first = GraphicsDesc { subpass: Some((*pass, 0)), ..colored().samples(Samples::TYPE_4) };
    let first = gpu.graphics_pipeline(&first, &none)?;
    let vertex = glsl::vertex(glsl::FULLSCREEN);
    let fragment = glsl::fragment(
        "layout(input_attachment_index = 0, binding = 0) uniform subpassInput before;
        layout(location = 0) out vec4 result;
        void main() { result = subpassLoad(before).brga; }",
    );
    let second =
        GraphicsDesc { subpass: Some((*pass, 1)), ..GraphicsDesc::new(&vertex, &fragment) };
    let second = gpu.graphics_pipeline(&second, &input)?;
    let patch = [10, 20, 70, 50];
    let vertices = gpu.buffer_with(&rectangle(SIDE, patch, 0.0, BLUE))?;
    run_pass(&gpu, *pass, &[&samples, &between, &result], rect([0, 0, SIDE, SIDE]), |rec| {
        rec.bind(&first, &none);
        draw_all(rec, &vertices);
        rec.next_subpass();
        rec.bind(&second, &input);
        rec.draw(0..3);
    })?;
    check_2d(&result.pixels()?, SIDE, |x, y| if inside(patch, x, y) { RED } else { BLUE });
    Ok(())
}

#[test]
fn attachments_of_different_formats_are_written_together() -> Result<()> {
    let gpu = Gpu::new()?;
    let formats =
        [vk::Format::R16G16_SINT, vk::Format::A2B10G10R10_UNORM_PACK32, vk::Format::R16G16_SFLOAT];
    let targets = formats
        .iter()
        .map(|&it| Canvas::target(&gpu, it, [SIDE; 2]))
        .collect::<Result<Vec<_>>>()?;
    let vertex = glsl::vertex(glsl::FULLSCREEN);
    let fragment = glsl::fragment(
        "layout(location = 0) out ivec2 integers;
        layout(location = 1) out vec4 tens;
        layout(location = 2) out vec2 halves;
        void main() {
            integers = -ivec2(gl_FragCoord.xy);
            tens = vec4(floor(gl_FragCoord.x) / 1023.0, 2.0, -1.0, 1.0);
            halves = vec2(1.5, -2.0);
        }",
    );
    let colors: Vec<_> = targets.iter().map(|it| Attachment::clear(&it.view, [0.0; 4])).collect();
    let desc = GraphicsDesc { colors: &formats, ..GraphicsDesc::new(&vertex, &fragment) };
    gpu.draw(Pass { colors: &colors, depth_stencil: None }, &desc, &[], |rec| rec.draw(0..3))?;
    check_2d(&targets[0].read::<[i16; 2]>()?, SIDE, |x, y| [-(x as i16), -(y as i16)]);
    check_2d(&targets[1].read::<u32>()?, SIDE, |x, _| x | 1023 << 10 | 3 << 30);
    check(&targets[2].read::<[u16; 2]>()?, |_| [0x3e00, 0xc000]);
    Ok(())
}

#[test]
fn a_view_of_one_level_and_layer_touches_nothing_else() -> Result<()> {
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(RGBA8, [SIDE; 2]).levels(3).layers(3).attachment())?;
    gpu.run(|rec| rec.clear_color(&image, vk::ClearColorValue { float32: unorm(BLUE) }))?;
    let range = image.range().base_mip_level(1).level_count(1).base_array_layer(2).layer_count(1);
    let view = image.view_from(&image.view_info().subresource_range(range))?;
    let patch = [5, 6, 30, 39];
    let vertices = gpu.buffer_with(&rectangle(SIDE / 2, patch, 0.0, RED))?;
    let pass = Pass { colors: &[Attachment::load(&view)], depth_stencil: None };
    gpu.draw(pass, &colored(), &[], |rec| draw_all(rec, &vertices))?;
    for level in 0..3 {
        let side = SIDE >> level;
        check_2d(&image.download::<[u8; 4]>(image.level(level))?, side, |x, row| {
            if (level, row / side) == (1, 2) && inside(patch, x, row % side) { RED } else { BLUE }
        });
    }
    Ok(())
}
