//! Binding pipelines, shader objects, descriptor sets, push constants and buffers.

use std::sync::Arc;

use ash::vk;
use lacuna_engine::{BindPoint, Command, IndexType};

use crate::pipeline::Executable;
use crate::{
    BufferSpan, DescriptorSet, Error, Pipeline, PipelineLayout, Recorder, SetWriter, ShaderObject,
    room,
};

fn bind_point(point: vk::PipelineBindPoint) -> BindPoint {
    if point == vk::PipelineBindPoint::COMPUTE { BindPoint::Compute } else { BindPoint::Graphics }
}

/// The bind points that have one of `stages`.
pub fn bind_points(stages: vk::ShaderStageFlags) -> impl Iterator<Item = vk::PipelineBindPoint> {
    [
        (vk::ShaderStageFlags::ALL_GRAPHICS, vk::PipelineBindPoint::GRAPHICS),
        (vk::ShaderStageFlags::COMPUTE, vk::PipelineBindPoint::COMPUTE),
    ]
    .into_iter()
    .filter_map(move |(its_stages, point)| stages.intersects(its_stages).then_some(point))
}

impl Recorder {
    /// Binds a pipeline at its own bind point, in place of any shader objects there.
    pub fn bind_pipeline(&mut self, pipeline: &Pipeline) {
        match &pipeline.executable {
            Executable::Graphics(pipeline) => {
                self.shaders = None;
                self.push(Command::BindGraphicsPipeline(Arc::clone(pipeline)));
            }
            Executable::Compute(pipeline) => {
                self.push(Command::BindComputePipeline(Arc::clone(pipeline)));
            }
            Executable::Library(_) => self.fail(Error::Invalid("a pipeline library is bound")),
        }
    }

    /// Binds a shader object to `stage`, or leaves the stage without one.
    pub fn bind_shader(&mut self, stage: vk::ShaderStageFlags, shader: Option<&Arc<ShaderObject>>) {
        if shader.is_some_and(|shader| shader.stage() != stage) {
            return self
                .fail(Error::Invalid("a shader object is bound to another stage than its own"));
        }
        if let Some(pipeline) = shader.and_then(|shader| shader.as_compute()) {
            self.push(Command::BindComputePipeline(Arc::clone(pipeline)));
        } else if vk::ShaderStageFlags::ALL_GRAPHICS.intersects(stage) {
            self.shaders.get_or_insert_default().bind(stage, shader);
        }
    }

    /// Binds consecutive sets, each of which takes its share of `dynamic_offsets`. A missing set leaves
    /// its number as it was.
    pub fn bind_descriptor_sets<'a>(
        &mut self,
        point: vk::PipelineBindPoint,
        first: u32,
        sets: impl Iterator<Item = Option<&'a DescriptorSet>>,
        dynamic_offsets: &[u32],
    ) {
        let mut offsets = dynamic_offsets.iter().copied();
        for (set, index) in sets.zip(first..) {
            let Some(set) = set else { continue };
            let count = set.layout.for_shaders.dynamic_offsets() as usize;
            self.push(Command::BindDescriptorSet {
                bind_point: bind_point(point),
                index,
                descriptors: set.address,
                dynamic_offsets: offsets.by_ref().take(count).collect(),
            });
        }
    }

    /// Binds a new set that holds the descriptors pushed so far, as changed by `write`.
    pub fn push_descriptors(
        &mut self,
        point: vk::PipelineBindPoint,
        layout: &PipelineLayout,
        index: u32,
        write: impl FnOnce(&mut SetWriter),
    ) {
        self.attempt(|recorder| {
            Error::check_index("the layout's set", index, layout.sets.len())?;
            let set = DescriptorSet::new(&layout.sets[index as usize], 0, None)?;
            let position = recorder.pushed_sets.len();
            if let Some(earlier) =
                recorder.latest_push[bind_point(point) as usize].replace(position)
            {
                set.inherit(&recorder.pushed_sets[earlier]);
            }
            write(&mut set.writer());
            recorder.bind_descriptor_sets(point, index, [Some(&set)].into_iter(), &[]);
            room::try_push(&mut recorder.pushed_sets, set)
        });
    }

    /// Changes the push constants of each bind point that has one of `stages`.
    pub fn push_constants(&mut self, stages: vk::ShaderStageFlags, offset: u32, bytes: &[u8]) {
        for bind_point in bind_points(stages).map(bind_point) {
            self.push(Command::PushConstants { bind_point, offset, bytes: bytes.into() });
        }
    }

    /// Binds the indices of later draws.
    pub fn bind_index_buffer(&mut self, span: BufferSpan, index_type: vk::IndexType) {
        let index_type = match index_type {
            vk::IndexType::UINT8_KHR => IndexType::U8,
            vk::IndexType::UINT16 => IndexType::U16,
            _ => IndexType::U32,
        };
        self.push(Command::BindIndexBuffer { range: span.range(), index_type });
    }

    /// Binds one vertex buffer.
    pub fn bind_vertex_buffer(&mut self, binding: u32, span: BufferSpan) {
        self.push(Command::BindVertexBuffer { binding, range: span.range() });
    }

    /// Binds one transform feedback buffer.
    pub fn bind_feedback_buffer(&mut self, buffer: u32, span: BufferSpan) {
        self.push(Command::BindFeedbackBuffer { buffer, range: span.range() });
    }
}
