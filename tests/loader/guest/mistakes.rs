//! A program's mistake gets one line that names the call and the cause.

use std::ptr;

use super::*;

const UNKNOWN: vk::Result = vk::Result::ERROR_UNKNOWN;

/// Runs `program` in a child, where the driver must print exactly `lines`.
fn expect_lines(lines: &[&str], program: fn(&Gpu) -> Result<()>) -> Result<()> {
    lacuna_only!();
    if in_child() {
        return program(&open()?);
    }
    let stderr = text(&rerun_in_child(&[("LACUNA_CHECK", "0")])?.stderr);
    let printed: Vec<_> = stderr.lines().filter_map(|line| line.strip_prefix("lacuna: ")).collect();
    assert_eq!(printed, lines);
    Ok(())
}

#[test]
fn a_null_or_an_index_out_of_range_fails_only_its_call() -> Result<()> {
    let lines = [
        "vkBindBufferMemory: invalid use of Vulkan: a VkDeviceMemory is VK_NULL_HANDLE, where the \
         call needs a valid one",
        "vkCreateFence: invalid use of Vulkan: pCreateInfo is NULL",
        "vkCreateFence: invalid use of Vulkan: pFence is NULL",
        "vkResetFences: invalid use of Vulkan: pFences is NULL",
        "vkCreatePipelineLayout: invalid use of Vulkan: VkPipelineLayoutCreateInfo::pSetLayouts is \
         NULL",
        "vkCreateRenderPass: invalid use of Vulkan: attachment 2 is named, but there are only 0",
    ];
    expect_lines(&lines, |gpu| {
        let (device, buffer) = (gpu.raw(), gpu.unbound_buffer(&transfer_buffer_info(64))?);
        let (raw, functions, mut fence) = (device.handle(), device.fp_v1_0(), vk::Fence::null());
        let layout = vk::PipelineLayoutCreateInfo { set_layout_count: 1, ..Default::default() };
        let colors = [vk::AttachmentReference::default().attachment(2)];
        let subpasses = [vk::SubpassDescription::default().color_attachments(&colors)];
        let pass = vk::RenderPassCreateInfo::default().subpasses(&subpasses);
        // SAFETY: the calls are wrong on purpose, in ways that Lacuna refuses.
        let codes = unsafe {
            [
                (functions.bind_buffer_memory)(raw, buffer.raw(), vk::DeviceMemory::null(), 0),
                (functions.create_fence)(raw, ptr::null(), ptr::null(), &raw mut fence),
                (functions.create_fence)(raw, &Default::default(), ptr::null(), ptr::null_mut()),
                (functions.reset_fences)(raw, 1, ptr::null()),
                device.create_pipeline_layout(&layout, None).unwrap_err(),
                device.create_render_pass(&pass, None).unwrap_err(),
            ]
        };
        assert_eq!(codes, [UNKNOWN; 6]);
        work(gpu, 1).map(drop)
    })
}

#[test]
fn a_wrong_command_is_named_and_fails_its_buffer() -> Result<()> {
    let lines = [
        "vkCmdBindPipeline: invalid use of Vulkan: a VkPipeline is VK_NULL_HANDLE, where the call \
         needs a valid one",
        "vkEndCommandBuffer: vkCmdCopyBuffer could not be recorded: invalid use of Vulkan: a range \
         reaches past the end of its buffer",
    ];
    expect_lines(&lines, |gpu| {
        let (buffer, point) = (gpu.buffer(64)?, vk::PipelineBindPoint::COMPUTE);
        // SAFETY: the call is wrong on purpose, in a way that Lacuna refuses.
        let null = gpu.run(|rec| unsafe {
            gpu.raw().cmd_bind_pipeline(rec.raw(), point, vk::Pipeline::null());
        });
        let overrun = gpu.run(|rec| rec.copy_buffer(&buffer, 0, &buffer, 48, 32));
        assert_eq!([null, overrun].map(|it| it.unwrap_err().code()), [Some(UNKNOWN); 2]);
        work(gpu, 1).map(drop)
    })
}

#[test]
fn a_call_that_cannot_fail_loses_the_device() -> Result<()> {
    let lines = ["vkGetBufferMemoryRequirements: invalid use of Vulkan: a VkBuffer is \
                  VK_NULL_HANDLE, where the call needs a valid one; the device is lost"];
    expect_lines(&lines, |gpu| {
        // SAFETY: the call is wrong on purpose, in a way that Lacuna refuses.
        _ = unsafe { gpu.raw().get_buffer_memory_requirements(vk::Buffer::null()) };
        assert_eq!(gpu.run(|_| {}).unwrap_err().code(), Some(vk::Result::ERROR_DEVICE_LOST));
        Ok(())
    })
}
