//! Command recording.

use ash::vk;
use ash::vk::ImageLayout as Layout;
use bytemuck::Pod;

use crate::{Bindings, Buffer, Device, During, Event, Image, Owned, Pipeline, Region, Result};

const EVERY_STAGE: vk::PipelineStageFlags2 = vk::PipelineStageFlags2::from_raw(
    vk::PipelineStageFlags2::ALL_COMMANDS.as_raw() | vk::PipelineStageFlags2::HOST.as_raw(),
);
const EVERY_ACCESS: vk::AccessFlags2 = vk::AccessFlags2::from_raw(
    vk::AccessFlags2::MEMORY_READ.as_raw() | vk::AccessFlags2::MEMORY_WRITE.as_raw(),
);

/// A recorded command buffer; see [`Queue::record`](crate::Queue::record).
pub struct Commands {
    raw: vk::CommandBuffer,
    _pool: Owned<vk::CommandPool>,
}

impl Commands {
    /// Records a secondary command buffer if `begin` has inheritance, and else a primary one.
    pub(crate) fn record(
        device: &Device,
        family: u32,
        begin: &vk::CommandBufferBeginInfo<'_>,
        record: impl FnOnce(&Recorder<'_>),
    ) -> Result<Self> {
        let pool = device.create_command_pool(
            &vk::CommandPoolCreateInfo::default().queue_family_index(family),
        )?;
        let device = device.raw();
        let level = match begin.p_inheritance_info.is_null() {
            true => vk::CommandBufferLevel::PRIMARY,
            false => vk::CommandBufferLevel::SECONDARY,
        };
        let info = vk::CommandBufferAllocateInfo::default().command_pool(*pool).level(level);
        // SAFETY: the pool is new, and only this thread knows it.
        let raw = unsafe { device.allocate_command_buffers(&info.command_buffer_count(1)) }
            .during("vkAllocateCommandBuffers")?[0];
        // SAFETY: the command buffer is in its initial state, and `begin` borrows what it points at.
        unsafe { device.begin_command_buffer(raw, begin) }.during("vkBeginCommandBuffer")?;
        record(&Recorder { device, raw });
        // SAFETY: the command buffer is recording.
        unsafe { device.end_command_buffer(raw) }.during("vkEndCommandBuffer")?;
        Ok(Self { raw, _pool: pool })
    }

    /// The Vulkan handle.
    pub fn raw(&self) -> vk::CommandBuffer {
        self.raw
    }
}

/// A command buffer that is recording.
pub struct Recorder<'d> {
    pub(crate) device: &'d ash::Device,
    pub(crate) raw: vk::CommandBuffer,
}

/// Records one command, given as the `ash` call without its command buffer.
macro_rules! command {
    ($recorder:ident.$call:ident($($argument:expr),* $(,)?)) => {
        // SAFETY: a `Recorder` exists only while its command buffer is recording, and the
        // arguments borrow whatever they point at.
        unsafe { $recorder.device.$call($recorder.raw, $($argument),*) }
    };
}
pub(crate) use command;

impl Recorder<'_> {
    /// The Vulkan handle, for commands that have no method here.
    pub fn raw(&self) -> vk::CommandBuffer {
        self.raw
    }

    /// Runs a secondary command buffer; see [`Queue::record_secondary`](crate::Queue::record_secondary).
    pub fn execute(&self, secondary: &Commands) {
        command!(self.cmd_execute_commands(&[secondary.raw]));
    }

    /// Makes everything before visible to everything after, the host included.
    pub fn barrier(&self) {
        let barriers = [vk::MemoryBarrier2::default()
            .src_stage_mask(EVERY_STAGE)
            .src_access_mask(EVERY_ACCESS)
            .dst_stage_mask(EVERY_STAGE)
            .dst_access_mask(EVERY_ACCESS)];
        let dependency = vk::DependencyInfo::default().memory_barriers(&barriers);
        command!(self.cmd_pipeline_barrier2(&dependency));
    }

    /// Changes an image's layout from the first of `layouts` to the second.
    pub fn transition(
        &self,
        image: vk::Image,
        range: vk::ImageSubresourceRange,
        layouts: [Layout; 2],
    ) {
        let barriers = [vk::ImageMemoryBarrier2::default()
            .src_stage_mask(EVERY_STAGE)
            .src_access_mask(EVERY_ACCESS)
            .dst_stage_mask(EVERY_STAGE)
            .dst_access_mask(EVERY_ACCESS)
            .old_layout(layouts[0])
            .new_layout(layouts[1])
            .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .image(image)
            .subresource_range(range)];
        let dependency = vk::DependencyInfo::default().image_memory_barriers(&barriers);
        command!(self.cmd_pipeline_barrier2(&dependency));
    }

    /// Sets an event once everything before has finished.
    pub fn set_event(&self, event: &Event) {
        command!(self.cmd_set_event(event.raw(), vk::PipelineStageFlags::ALL_COMMANDS));
    }

    /// Resets an event once everything before has finished.
    pub fn reset_event(&self, event: &Event) {
        command!(self.cmd_reset_event(event.raw(), vk::PipelineStageFlags::ALL_COMMANDS));
    }

    /// Waits for an event that is set from the stages `source`.
    pub fn wait_event(&self, event: &Event, source: vk::PipelineStageFlags) {
        let barriers = [vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
            .dst_access_mask(vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE)];
        let target = vk::PipelineStageFlags::ALL_COMMANDS;
        command!(self.cmd_wait_events(&[event.raw()], source, target, &barriers, &[], &[]));
    }

    /// Copies `size` bytes between buffers.
    pub fn copy_buffer(
        &self,
        from: &Buffer,
        src_offset: u64,
        to: &Buffer,
        dst_offset: u64,
        size: u64,
    ) {
        let copy = vk::BufferCopy { src_offset, dst_offset, size };
        command!(self.cmd_copy_buffer(from.raw(), to.raw(), &[copy]));
    }

    /// Fills `size` bytes of a buffer with a word.
    pub fn fill_buffer(&self, buffer: &Buffer, offset: u64, size: u64, word: u32) {
        command!(self.cmd_fill_buffer(buffer.raw(), offset, size, word));
    }

    /// Writes up to 64 KiB of inline data to a buffer.
    pub fn update_buffer<T: Pod>(&self, buffer: &Buffer, offset: u64, data: &[T]) {
        command!(self.cmd_update_buffer(buffer.raw(), offset, bytemuck::cast_slice(data)));
    }

    /// Copies tightly packed texels from byte `offset` of a buffer to a region.
    pub fn copy_buffer_to_image(&self, from: &Buffer, offset: u64, to: &Image, region: Region) {
        let copies = [packed(region).buffer_offset(offset)];
        command!(self.cmd_copy_buffer_to_image(from.raw(), to.raw(), Layout::GENERAL, &copies));
    }

    /// Copies a region to the start of a buffer, tightly packed.
    pub fn copy_image_to_buffer(&self, from: vk::Image, region: Region, to: &Buffer) {
        command!(self.cmd_copy_image_to_buffer(from, Layout::GENERAL, to.raw(), &[packed(region)]));
    }

    /// Copies `source` to the start of `target`.
    pub fn copy_image(&self, from: &Image, source: Region, to: vk::Image, target: Region) {
        let copy = vk::ImageCopy {
            src_subresource: source.subresource(),
            src_offset: source.start(),
            dst_subresource: target.subresource(),
            dst_offset: target.start(),
            extent: source.size(),
        };
        command!(self.cmd_copy_image(from.raw(), Layout::GENERAL, to, Layout::GENERAL, &[copy]));
    }

    /// Scales `source` onto `target`.
    pub fn blit(
        &self,
        from: &Image,
        source: Region,
        to: &Image,
        target: Region,
        filter: vk::Filter,
    ) {
        let blits = [vk::ImageBlit {
            src_subresource: source.subresource(),
            src_offsets: [source.start(), source.end()],
            dst_subresource: target.subresource(),
            dst_offsets: [target.start(), target.end()],
        }];
        let layout = Layout::GENERAL;
        command!(self.cmd_blit_image(from.raw(), layout, to.raw(), layout, &blits, filter));
    }

    /// Fills every level after the first by a linear blit from the one before.
    pub fn generate_mips(&self, image: &Image) {
        for level in 1..image.range().level_count {
            self.barrier();
            self.blit(image, image.level(level - 1), image, image.level(level), vk::Filter::LINEAR);
        }
    }

    /// Resolves a multisampled image to another of the same size.
    pub fn resolve(&self, from: &Image, to: &Image) {
        let region = from.level(0);
        let resolves = [vk::ImageResolve::default()
            .src_subresource(region.subresource())
            .dst_subresource(region.subresource())
            .extent(region.size())];
        let layout = Layout::GENERAL;
        command!(self.cmd_resolve_image(from.raw(), layout, to.raw(), layout, &resolves));
    }

    /// Clears every level and layer of a colour image.
    pub fn clear_color(&self, image: &Image, value: vk::ClearColorValue) {
        let ranges = [image.range()];
        command!(self.cmd_clear_color_image(image.raw(), Layout::GENERAL, &value, &ranges));
    }

    /// Clears every level and layer of a depth or stencil image.
    pub fn clear_depth_stencil(&self, image: &Image, depth: f32, stencil: u32) {
        let (value, ranges) = (vk::ClearDepthStencilValue { depth, stencil }, [image.range()]);
        command!(self.cmd_clear_depth_stencil_image(image.raw(), Layout::GENERAL, &value, &ranges));
    }

    /// Binds a pipeline and its resources.
    pub fn bind(&self, pipeline: &Pipeline, bindings: &Bindings) {
        command!(self.cmd_bind_pipeline(pipeline.bind_point, pipeline.raw()));
        self.bind_resources(pipeline, bindings);
    }

    /// Binds other resources for the pipeline that is bound.
    pub fn bind_resources(&self, pipeline: &Pipeline, bindings: &Bindings) {
        let (point, layout) = (pipeline.bind_point, *bindings.layout);
        command!(self.cmd_bind_descriptor_sets(point, layout, 0, &[bindings.set], &[]));
    }

    /// Sets the push constants, from their start.
    pub fn push<T: Pod>(&self, bindings: &Bindings, constants: &T) {
        let bytes = bytemuck::bytes_of(constants);
        command!(self.cmd_push_constants(*bindings.layout, vk::ShaderStageFlags::ALL, 0, bytes));
    }

    /// Dispatches a grid of workgroups.
    pub fn dispatch(&self, [x, y, z]: [u32; 3]) {
        command!(self.cmd_dispatch(x, y, z));
    }

    /// Dispatches the grid that is stored at byte `offset` of a buffer.
    pub fn dispatch_indirect(&self, buffer: &Buffer, offset: u64) {
        command!(self.cmd_dispatch_indirect(buffer.raw(), offset));
    }

    /// Resets an occlusion query, and runs it precisely around the commands of `record`.
    pub fn query(&self, pool: vk::QueryPool, query: u32, record: impl FnOnce()) {
        self.query_with(pool, query, vk::QueryControlFlags::PRECISE, record);
    }

    /// The same for any type of query.
    pub fn query_with(
        &self,
        pool: vk::QueryPool,
        query: u32,
        flags: vk::QueryControlFlags,
        record: impl FnOnce(),
    ) {
        self.reset_queries(pool, query..query + 1);
        self.during_query(pool, query, flags, record);
    }

    /// Makes queries ready for use. This cannot be done inside a render pass.
    pub fn reset_queries(&self, pool: vk::QueryPool, queries: std::ops::Range<u32>) {
        command!(self.cmd_reset_query_pool(pool, queries.start, queries.len() as u32));
    }

    /// Notes when all earlier commands have ended, in a query that has been reset.
    pub fn write_timestamp(&self, pool: vk::QueryPool, query: u32) {
        command!(self.cmd_write_timestamp(vk::PipelineStageFlags::BOTTOM_OF_PIPE, pool, query));
    }

    /// Records commands under a query that has been reset.
    pub fn during_query(
        &self,
        pool: vk::QueryPool,
        query: u32,
        flags: vk::QueryControlFlags,
        record: impl FnOnce(),
    ) {
        command!(self.cmd_begin_query(pool, query, flags));
        record();
        command!(self.cmd_end_query(pool, query));
    }

    /// Waits for a query, and copies its 32-bit result to byte `offset` of a buffer.
    pub fn copy_query(&self, pool: vk::QueryPool, query: u32, to: &Buffer, offset: u64) {
        let flags = vk::QueryResultFlags::WAIT;
        command!(self.cmd_copy_query_pool_results(pool, query, 1, to.raw(), offset, 4, flags));
    }
}

fn packed(region: Region) -> vk::BufferImageCopy {
    vk::BufferImageCopy::default()
        .image_subresource(region.subresource())
        .image_offset(region.start())
        .image_extent(region.size())
}
