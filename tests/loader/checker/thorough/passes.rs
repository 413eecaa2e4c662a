//! Hazards of attachments, layout transitions, subpasses and presentation.

use vk::{AccessFlags as OldAccess, ImageLayout as Layout, PipelineStageFlags as OldStage};

use super::*;
use crate::presentation::{Presenter, SIZE, UNORM};

const COLOR_WRITE: Scope = (Stage::COLOR_ATTACHMENT_OUTPUT, Access::COLOR_ATTACHMENT_WRITE);

fn transition(
    gpu: &Gpu,
    rec: &Recorder<'_>,
    image: vk::Image,
    [from, to]: [Scope; 2],
    [old, new]: [Layout; 2],
) {
    let range = vk::ImageSubresourceRange::default()
        .aspect_mask(vk::ImageAspectFlags::COLOR)
        .level_count(1)
        .layer_count(1);
    let barrier = (vk::ImageMemoryBarrier2::default()
        .image(image)
        .subresource_range(range)
        .old_layout(old)
        .new_layout(new))
    .src_stage_mask(from.0)
    .src_access_mask(from.1)
    .dst_stage_mask(to.0)
    .dst_access_mask(to.1);
    depend(gpu, rec, &vk::DependencyInfo::default().image_memory_barriers(&[barrier]));
}

fn clear(rec: &Recorder<'_>, canvas: &Canvas) {
    rec.render(
        Pass { colors: &[Attachment::clear(&canvas.view, [1.0; 4])], depth_stencil: None },
        || {},
    );
}

#[test]
fn load_and_store_operations_are_accesses() -> Result<()> {
    with_all("native", || {
        expect(
            "read-after-write",
            &[
                "the load operation of vkCmdBeginRendering",
                "the store operation of vkCmdEndRendering",
            ],
            |gpu, version| {
                let canvas = Canvas::target(gpu, RGBA8, [10, 7])?;
                Ok(gpu.run(|rec| {
                    clear(rec, &canvas);
                    let reads = version.pick(Access::COLOR_ATTACHMENT_READ, Access::NONE);
                    barrier(gpu, rec, COLOR_WRITE, (COLOR_WRITE.0, COLOR_WRITE.1 | reads));
                    rec.render(
                        Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None },
                        || {},
                    );
                })?)
            },
        )
    })
}

#[test]
fn a_transition_is_a_write_with_the_scopes_of_its_barrier() -> Result<()> {
    let cases = [
        (
            "write-after-write",
            [NOTHING, TRANSFER_READ],
            "give this barrier srcStageMask COLOR_ATTACHMENT_OUTPUT and srcAccessMask COLOR_ATTACHMENT_WRITE",
        ),
        (
            "read-after-write",
            [COLOR_WRITE, COMPUTE_READ],
            "give the barrier of that transition dstStageMask TRANSFER",
        ),
    ];
    with_all("native", || {
        cases.into_iter().try_for_each(|(kind, wrong, fix)| {
            expect(
                kind,
                &["the layout transition of vkCmdPipelineBarrier2", fix],
                |gpu, version| {
                    let (canvas, copy) = (Canvas::target(gpu, RGBA8, [8; 2])?, gpu.zeroed(64)?);
                    Ok(gpu.run(|rec| {
                        clear(rec, &canvas);
                        let layouts = [Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::GENERAL];
                        transition(
                            gpu,
                            rec,
                            canvas.image.raw(),
                            version.pick([COLOR_WRITE, TRANSFER_READ], wrong),
                            layouts,
                        );
                        rec.copy_image_to_buffer(canvas.image.raw(), canvas.image.level(0), &copy);
                    })?)
                },
            )
        })
    })
}

#[test]
fn an_input_attachment_needs_a_subpass_dependency() -> Result<()> {
    let words = [
        "pixel (0, 0) of the fragment shader",
        "through \"before\"",
        "a dependency from subpass 0 to subpass 1",
        "INPUT_ATTACHMENT_READ",
    ];
    with_all("native", || {
        expect("read-after-write", &words, |gpu, version| {
            let desc = ImageDesc::d2(RGBA8, [20; 2])
                .attachment()
                .usage(vk::ImageUsageFlags::INPUT_ATTACHMENT);
            let (between, result) = (Canvas::new(gpu, desc)?, Canvas::new(gpu, desc)?);
            let attachment = vk::AttachmentDescription::default()
                .format(RGBA8)
                .samples(vk::SampleCountFlags::TYPE_1);
            let attachments = [attachment
                .load_op(vk::AttachmentLoadOp::DONT_CARE)
                .initial_layout(Layout::GENERAL)
                .final_layout(Layout::GENERAL); 2];
            let references = [0, 1].map(|attachment| {
                [vk::AttachmentReference { attachment, layout: Layout::GENERAL }]
            });
            let subpass = vk::SubpassDescription::default();
            let subpasses = [
                subpass.color_attachments(&references[0]),
                subpass.input_attachments(&references[0]).color_attachments(&references[1]),
            ];
            let dependencies = [(vk::SubpassDependency::default().dst_subpass(1))
                .src_stage_mask(OldStage::COLOR_ATTACHMENT_OUTPUT)
                .src_access_mask(OldAccess::COLOR_ATTACHMENT_WRITE)
                .dst_stage_mask(OldStage::FRAGMENT_SHADER)
                .dst_access_mask(OldAccess::INPUT_ATTACHMENT_READ)];
            let info =
                vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
            let pass =
                gpu.create_render_pass(&info.dependencies(version.pick(&dependencies[..], &[])))?;
            let views = [between.view.raw(), result.view.raw()];
            let info = vk::FramebufferCreateInfo::default().render_pass(*pass).attachments(&views);
            let framebuffer = gpu.create_framebuffer(&info.width(20).height(20).layers(1))?;

            let (vertex, bindings) =
                (glsl::vertex(glsl::FULLSCREEN), gpu.bindings(&[Binding::Input(&between.view)])?);
            let pipeline = |subpass, color| {
                let fragment = glsl::fragment(&format!(
                    "layout(input_attachment_index = 0, binding = 0) uniform subpassInput before;
                    layout(location = 0) out vec4 result; void main() {{ result = {color}; }}"
                ));
                gpu.graphics_pipeline(
                    &GraphicsDesc {
                        subpass: Some((*pass, subpass)),
                        ..GraphicsDesc::new(&vertex, &fragment)
                    },
                    &bindings,
                )
            };
            let (first, second) = (pipeline(0, "vec4(1)")?, pipeline(1, "subpassLoad(before)")?);
            let area = vk::Extent2D { width: 20, height: 20 }.into();
            let begin = vk::RenderPassBeginInfo::default()
                .render_pass(*pass)
                .framebuffer(*framebuffer)
                .render_area(area);
            Ok(gpu.run(|rec| {
                rec.render_pass(&begin, || {
                    rec.bind(&first, &bindings);
                    rec.draw(0..3);
                    rec.draw(0..3);
                    rec.next_subpass();
                    rec.bind(&second, &bindings);
                    rec.draw(0..3);
                });
            })?)
        })
    })
}

/// What a frame does wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slip {
    None,
    /// Its first barrier does not start from the stage at which it waits for the image.
    EarlyTransition,
    NoWaitInPresent,
    NothingDrawn,
}

fn present_frames(gpu: &Gpu, slip: Slip) -> Result<()> {
    let mut presenter = Presenter::headless(gpu)?;
    presenter.configure(UNORM, SIZE)?;
    let ((functions, swapchain), queue) = (presenter.swapchain(), gpu.universal_queue()?);
    for _ in 0..8 {
        let (acquired, drawn) = (gpu.semaphore()?, gpu.semaphore()?);
        // SAFETY: the swapchain is live, the queue is locked, and it is idle before anything is dropped.
        unsafe {
            let (index, _) = functions.acquire_next_image(
                swapchain,
                u64::MAX,
                acquired.raw(),
                vk::Fence::null(),
            )?;
            let image = functions.get_swapchain_images(swapchain)?[index as usize];
            let commands = queue.record_bare(|rec| {
                let first = if slip == Slip::EarlyTransition {
                    NOTHING
                } else {
                    (Stage::TRANSFER, Access::NONE)
                };
                transition(
                    gpu,
                    rec,
                    image,
                    [first, TRANSFER_WRITE],
                    [Layout::UNDEFINED, Layout::GENERAL],
                );
                let range = vk::ImageSubresourceRange::default()
                    .aspect_mask(vk::ImageAspectFlags::COLOR)
                    .level_count(1)
                    .layer_count(1);
                if slip != Slip::NothingDrawn {
                    gpu.raw().cmd_clear_color_image(
                        rec.raw(),
                        image,
                        Layout::GENERAL,
                        &Default::default(),
                        &[range],
                    );
                }
                transition(
                    gpu,
                    rec,
                    image,
                    [TRANSFER_WRITE, NOTHING],
                    [Layout::GENERAL, Layout::PRESENT_SRC_KHR],
                );
            })?;
            let (waits, signals, buffers) = ([acquired.raw()], [drawn.raw()], [commands.raw()]);
            let submit = vk::SubmitInfo::default()
                .wait_semaphores(&waits)
                .wait_dst_stage_mask(&[OldStage::TRANSFER]);
            gpu.raw().queue_submit(
                *queue.lock(),
                &[submit.command_buffers(&buffers).signal_semaphores(&signals)],
                vk::Fence::null(),
            )?;
            let (swapchains, indices) = ([swapchain], [index]);
            let info =
                vk::PresentInfoKHR::default().swapchains(&swapchains).image_indices(&indices);
            functions.queue_present(
                *queue.lock(),
                &info.wait_semaphores(if slip == Slip::NoWaitInPresent { &[] } else { &signals }),
            )?;
            queue.wait_idle()?;
        }
    }
    Ok(())
}

#[test]
fn presenting_is_a_read_by_another_queue() -> Result<()> {
    let cases = [
        (Slip::EarlyTransition, "write-after-read", "the semaphore of vkAcquireNextImageKHR"),
        (Slip::NoWaitInPresent, "read-after-write", "make the present wait"),
        (Slip::NothingDrawn, "undefined-data", "vkQueuePresentKHR uses bytes"),
    ];
    with_all("native", || {
        cases.into_iter().try_for_each(|(slip, kind, words)| {
            let gpu = Watched::presenting()?;
            present_frames(&gpu, Slip::None)?;
            gpu.reports.expect_no_more();
            present_frames(&gpu, slip)?;
            gpu.reports.expect(kind, &[words]);
            Ok(())
        })
    })
}
