//! Render passes and draws.

use std::ops::Range;

use ash::vk;

use crate::commands::command;
use crate::{Buffer, Recorder, View};

/// An attachment of a [`Pass`].
#[derive(Clone, Copy)]
pub struct Attachment<'a> {
    view: &'a View,
    info: vk::RenderingAttachmentInfo<'static>,
}

impl<'a> Attachment<'a> {
    /// Keeps what the image holds.
    pub fn load(view: &'a View) -> Self {
        let info = vk::RenderingAttachmentInfo::default()
            .image_view(view.raw())
            .image_layout(vk::ImageLayout::GENERAL)
            .load_op(vk::AttachmentLoadOp::LOAD)
            .store_op(vk::AttachmentStoreOp::STORE);
        Self { view, info }
    }

    /// Starts from a colour.
    pub fn clear(view: &'a View, float32: [f32; 4]) -> Self {
        Self::clear_to(view, vk::ClearValue { color: vk::ClearColorValue { float32 } })
    }

    /// Starts from a depth and a stencil value.
    pub fn clear_depth(view: &'a View, depth: f32, stencil: u32) -> Self {
        let depth_stencil = vk::ClearDepthStencilValue { depth, stencil };
        Self::clear_to(view, vk::ClearValue { depth_stencil })
    }

    fn clear_to(view: &'a View, value: vk::ClearValue) -> Self {
        Self {
            view,
            info: Self::load(view).info.load_op(vk::AttachmentLoadOp::CLEAR).clear_value(value),
        }
    }

    /// Averages the samples into `target` when the pass ends.
    pub fn resolve(self, target: &'a View) -> Self {
        let info = (self.info.resolve_mode(vk::ResolveModeFlags::AVERAGE))
            .resolve_image_view(target.raw())
            .resolve_image_layout(vk::ImageLayout::GENERAL);
        Self { info, ..self }
    }

    /// Lets the contents be lost when the pass ends.
    pub fn discard(self) -> Self {
        Self { info: self.info.store_op(vk::AttachmentStoreOp::DONT_CARE), ..self }
    }
}

/// The attachments of a dynamic render pass, which covers the whole of the first of them.
#[derive(Clone, Copy, Default)]
pub struct Pass<'a> {
    /// The colour attachments.
    pub colors: &'a [Attachment<'a>],
    /// The depth and stencil attachment.
    pub depth_stencil: Option<Attachment<'a>>,
}

impl Recorder<'_> {
    /// Records `draw` inside a dynamic render pass, with a viewport and scissor that cover it.
    ///
    /// # Panics
    ///
    /// If the pass has no attachment.
    pub fn render(&self, pass: Pass<'_>, draw: impl FnOnce()) {
        self.render_with(pass, |info| info, draw);
    }

    /// The same, after `adjust` has changed the description, such as its flags or its view mask.
    pub fn render_with(
        &self,
        pass: Pass<'_>,
        adjust: impl FnOnce(vk::RenderingInfo<'_>) -> vk::RenderingInfo<'_>,
        draw: impl FnOnce(),
    ) {
        let first = pass.colors.first().or(pass.depth_stencil.as_ref());
        let view = first.expect("a pass needs an attachment").view;
        let colors: Vec<_> = pass.colors.iter().map(|attachment| attachment.info).collect();
        let mut info = vk::RenderingInfo::default()
            .render_area(view.extent.into())
            .layer_count(view.range.layer_count)
            .color_attachments(&colors);
        if let Some(attachment) = &pass.depth_stencil {
            let aspects = attachment.view.range.aspect_mask;
            if aspects.contains(vk::ImageAspectFlags::DEPTH) {
                info = info.depth_attachment(&attachment.info);
            }
            if aspects.contains(vk::ImageAspectFlags::STENCIL) {
                info = info.stencil_attachment(&attachment.info);
            }
        }
        command!(self.cmd_begin_rendering(&adjust(info)));
        self.cover(view.extent);
        draw();
        command!(self.cmd_end_rendering());
    }

    /// Records `draw` inside a render pass object, with a viewport and scissor that cover it.
    pub fn render_pass(&self, info: &vk::RenderPassBeginInfo<'_>, draw: impl FnOnce()) {
        command!(self.cmd_begin_render_pass(info, vk::SubpassContents::INLINE));
        self.cover(info.render_area.extent);
        draw();
        command!(self.cmd_end_render_pass());
    }

    /// Moves to the next subpass.
    pub fn next_subpass(&self) {
        command!(self.cmd_next_subpass(vk::SubpassContents::INLINE));
    }

    /// Sets a viewport and a scissor that cover a target.
    pub fn cover(&self, extent: vk::Extent2D) {
        let viewport = vk::Viewport::default().max_depth(1.0);
        self.viewport(viewport.width(extent.width as f32).height(extent.height as f32));
        self.scissor(extent.into());
    }

    /// Sets the viewport.
    pub fn viewport(&self, viewport: vk::Viewport) {
        command!(self.cmd_set_viewport(0, &[viewport]));
    }

    /// Sets the scissor.
    pub fn scissor(&self, rect: vk::Rect2D) {
        command!(self.cmd_set_scissor(0, &[rect]));
    }

    /// Clears a rectangle of the first colour attachment.
    pub fn clear_rect(&self, rect: vk::Rect2D, float32: [f32; 4]) {
        let attachment = vk::ClearAttachment::default()
            .aspect_mask(vk::ImageAspectFlags::COLOR)
            .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32 } });
        let rect = vk::ClearRect { rect, base_array_layer: 0, layer_count: 1 };
        command!(self.cmd_clear_attachments(&[attachment], &[rect]));
    }

    /// Binds the vertex buffer from byte `offset`.
    pub fn vertices(&self, buffer: &Buffer, offset: u64) {
        command!(self.cmd_bind_vertex_buffers(0, &[buffer.raw()], &[offset]));
    }

    /// Binds the index buffer from byte `offset`.
    pub fn indices(&self, buffer: &Buffer, offset: u64, index_type: vk::IndexType) {
        command!(self.cmd_bind_index_buffer(buffer.raw(), offset, index_type));
    }

    /// Draws a range of vertices once.
    pub fn draw(&self, vertices: Range<u32>) {
        self.draw_instanced(vertices, 0..1);
    }

    /// Draws a range of vertices for each of a range of instances.
    pub fn draw_instanced(&self, vertices: Range<u32>, instances: Range<u32>) {
        let (count, copies) = (vertices.len() as u32, instances.len() as u32);
        command!(self.cmd_draw(count, copies, vertices.start, instances.start));
    }

    /// Draws a range of indices, each with `base` added.
    pub fn draw_indexed(&self, indices: Range<u32>, base: i32) {
        self.draw_indexed_instanced(indices, base, 0..1);
    }

    /// The same for each of `instances`.
    pub fn draw_indexed_instanced(&self, indices: Range<u32>, base: i32, instances: Range<u32>) {
        let (count, copies) = (indices.len() as u32, instances.len() as u32);
        command!(self.cmd_draw_indexed(count, copies, indices.start, base, instances.start));
    }

    /// Runs `count` packed `VkDrawIndirectCommand`s from byte `offset` of a buffer.
    pub fn draw_indirect(&self, buffer: &Buffer, offset: u64, count: u32) {
        let stride = size_of::<vk::DrawIndirectCommand>() as u32;
        command!(self.cmd_draw_indirect(buffer.raw(), offset, count, stride));
    }
}
