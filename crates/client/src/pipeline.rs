//! Compute and graphics pipelines.

use ash::prelude::VkResult;
use ash::vk::{self, GraphicsPipelineLibraryFlagsEXT as Parts};

use crate::{Bindings, Device, Owned, Result};

/// A compute or graphics pipeline.
pub struct Pipeline {
    raw: Owned<vk::Pipeline>,
    pub(crate) bind_point: vk::PipelineBindPoint,
}

impl Pipeline {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Pipeline {
        *self.raw
    }
}

/// The tessellation stages of a graphics pipeline.
#[derive(Clone, Copy)]
pub struct TessellationDesc<'a> {
    /// The control shader's SPIR-V.
    pub control: &'a [u32],
    /// The evaluation shader's SPIR-V.
    pub evaluation: &'a [u32],
    /// The vertices of an input patch.
    pub patch_size: u32,
    /// Where the domain's origin lies.
    pub origin: vk::TessellationDomainOrigin,
}

/// The description of a graphics pipeline. The viewport and the scissor are dynamic.
#[derive(Clone, Copy)]
pub struct GraphicsDesc<'a> {
    /// The vertex shader's SPIR-V.
    pub vertex: &'a [u32],
    /// The tessellation shaders, which need the topology to be a patch list.
    pub tessellation: Option<TessellationDesc<'a>>,
    /// The geometry shader's SPIR-V.
    pub geometry: Option<&'a [u32]>,
    /// The fragment shader's SPIR-V.
    pub fragment: &'a [u32],
    /// The values of the specialisation constants 0, 1 and so on, for every stage.
    pub constants: &'a [u32],
    /// The distance between vertices in the vertex buffer, in bytes.
    pub stride: u32,
    /// The format and byte offset of each attribute, by location.
    pub attributes: &'a [(vk::Format, u32)],
    /// How vertices make primitives.
    pub assembly: vk::PipelineInputAssemblyStateCreateInfo<'static>,
    /// Culling and the rest of rasterisation.
    pub raster: vk::PipelineRasterizationStateCreateInfo<'static>,
    /// The sample count and the rest of multisampling.
    pub multisample: vk::PipelineMultisampleStateCreateInfo<'static>,
    /// The depth and stencil tests.
    pub depth_stencil: vk::PipelineDepthStencilStateCreateInfo<'static>,
    /// Blending, for every colour attachment.
    pub blend: vk::PipelineColorBlendAttachmentState,
    /// The logical operation that takes the place of blending.
    pub logic_op: Option<vk::LogicOp>,
    /// The number of viewports, and of scissors.
    pub viewports: u32,
    /// The views to draw with dynamic rendering, or zero for no multiview.
    pub view_mask: u32,
    /// What else is dynamic.
    pub dynamic: &'a [vk::DynamicState],
    /// The formats of the colour attachments.
    pub colors: &'a [vk::Format],
    /// The format of the depth attachment, or `UNDEFINED`.
    pub depth_format: vk::Format,
    /// The format of the stencil attachment, or `UNDEFINED`.
    pub stencil_format: vk::Format,
    /// The render pass and subpass, in place of dynamic rendering.
    pub subpass: Option<(vk::RenderPass, u32)>,
}

impl<'a> GraphicsDesc<'a> {
    /// Opaque, unculled triangle lists with no vertex buffer, drawn to one RGBA8 attachment.
    pub fn new(vertex: &'a [u32], fragment: &'a [u32]) -> Self {
        Self {
            vertex,
            tessellation: None,
            geometry: None,
            fragment,
            constants: &[],
            stride: 0,
            attributes: &[],
            assembly: vk::PipelineInputAssemblyStateCreateInfo::default()
                .topology(vk::PrimitiveTopology::TRIANGLE_LIST),
            raster: vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0),
            multisample: vk::PipelineMultisampleStateCreateInfo::default()
                .rasterization_samples(vk::SampleCountFlags::TYPE_1),
            depth_stencil: Default::default(),
            blend: vk::PipelineColorBlendAttachmentState::default()
                .color_write_mask(vk::ColorComponentFlags::RGBA),
            logic_op: None,
            viewports: 1,
            view_mask: 0,
            dynamic: &[],
            colors: &[vk::Format::R8G8B8A8_UNORM],
            depth_format: vk::Format::UNDEFINED,
            stencil_format: vk::Format::UNDEFINED,
            subpass: None,
        }
    }

    /// Sets the number of samples per pixel.
    pub fn samples(self, samples: vk::SampleCountFlags) -> Self {
        Self { multisample: self.multisample.rasterization_samples(samples), ..self }
    }
}

/// Blending of the source over the destination, by the source's alpha.
pub fn alpha_blend() -> vk::PipelineColorBlendAttachmentState {
    vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(true)
        .src_color_blend_factor(vk::BlendFactor::SRC_ALPHA)
        .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
        .src_alpha_blend_factor(vk::BlendFactor::ONE)
        .dst_alpha_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
        .color_write_mask(vk::ColorComponentFlags::RGBA)
}

/// A depth test that writes the depth of fragments which pass.
pub fn depth_test(compare: vk::CompareOp) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
    vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(true)
        .depth_write_enable(true)
        .depth_compare_op(compare)
}

impl Device {
    /// A compute pipeline, given the values of the specialisation constants 0, 1 and so on.
    pub fn compute_pipeline(
        &self,
        spirv: &[u32],
        constants: &[u32],
        bindings: &Bindings,
    ) -> Result<Pipeline> {
        self.cached_compute_pipeline(spirv, constants, bindings, vk::PipelineCache::null())
    }

    /// The same, through a pipeline cache.
    pub fn cached_compute_pipeline(
        &self,
        spirv: &[u32],
        constants: &[u32],
        bindings: &Bindings,
        cache: vk::PipelineCache,
    ) -> Result<Pipeline> {
        let module = self.module(spirv)?;
        let entries = constant_entries(constants);
        let specialization = specialization(&entries, constants);
        let infos = [vk::ComputePipelineCreateInfo::default()
            .stage(stage(vk::ShaderStageFlags::COMPUTE, *module, &specialization))
            .layout(*bindings.layout)];
        // SAFETY: `infos` borrows what it points at, and the new pipeline has no other owner.
        let raw = unsafe {
            Owned::new(self, only(self.raw().create_compute_pipelines(cache, &infos, None)))
        }?;
        Ok(Pipeline { raw, bind_point: vk::PipelineBindPoint::COMPUTE })
    }

    /// A graphics pipeline.
    pub fn graphics_pipeline(
        &self,
        desc: &GraphicsDesc<'_>,
        bindings: &Bindings,
    ) -> Result<Pipeline> {
        self.graphics_parts(desc, bindings, None)
    }

    /// A library of some parts of a graphics pipeline, for [`Self::link_libraries`].
    pub fn graphics_library(
        &self,
        desc: &GraphicsDesc<'_>,
        bindings: &Bindings,
        parts: Parts,
    ) -> Result<Pipeline> {
        self.graphics_parts(desc, bindings, Some(parts))
    }

    /// The pipeline that some libraries make together.
    pub fn link_libraries(&self, libraries: &[&Pipeline], bindings: &Bindings) -> Result<Pipeline> {
        let libraries: Vec<_> = libraries.iter().map(|library| library.raw()).collect();
        let mut libraries = vk::PipelineLibraryCreateInfoKHR::default().libraries(&libraries);
        let info = vk::GraphicsPipelineCreateInfo::default().layout(*bindings.layout);
        self.create_graphics(info.push_next(&mut libraries))
    }

    fn graphics_parts(
        &self,
        desc: &GraphicsDesc<'_>,
        bindings: &Bindings,
        parts: Option<Parts>,
    ) -> Result<Pipeline> {
        let is_wanted = |kind| {
            let is_fragment = kind == vk::ShaderStageFlags::FRAGMENT;
            let part =
                if is_fragment { Parts::FRAGMENT_SHADER } else { Parts::PRE_RASTERIZATION_SHADERS };
            parts.is_none_or(|parts| parts.contains(part))
        };
        let modules = [
            (vk::ShaderStageFlags::VERTEX, Some(desc.vertex)),
            (vk::ShaderStageFlags::TESSELLATION_CONTROL, desc.tessellation.map(|it| it.control)),
            (
                vk::ShaderStageFlags::TESSELLATION_EVALUATION,
                desc.tessellation.map(|it| it.evaluation),
            ),
            (vk::ShaderStageFlags::GEOMETRY, desc.geometry),
            (vk::ShaderStageFlags::FRAGMENT, Some(desc.fragment)),
        ]
        .into_iter()
        .filter(|&(kind, _)| is_wanted(kind))
        .filter_map(|(kind, spirv)| Some(self.module(spirv?).map(|module| (kind, module))))
        .collect::<Result<Vec<_>>>()?;
        let entries = constant_entries(desc.constants);
        let specialization = specialization(&entries, desc.constants);
        let stages: Vec<_> =
            modules.iter().map(|(kind, module)| stage(*kind, **module, &specialization)).collect();

        let attributes: Vec<_> = (0..)
            .zip(desc.attributes)
            .map(|(location, &(format, offset))| vk::VertexInputAttributeDescription {
                location,
                binding: 0,
                format,
                offset,
            })
            .collect();
        let buffers = [vk::VertexInputBindingDescription::default().stride(desc.stride)];
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(if attributes.is_empty() { &[] } else { &buffers })
            .vertex_attribute_descriptions(&attributes);
        let viewport = vk::PipelineViewportStateCreateInfo::default()
            .viewport_count(desc.viewports)
            .scissor_count(desc.viewports);
        let blends = vec![desc.blend; desc.colors.len()];
        let blend = vk::PipelineColorBlendStateCreateInfo::default()
            .attachments(&blends)
            .logic_op_enable(desc.logic_op.is_some())
            .logic_op(desc.logic_op.unwrap_or_default());
        let dynamic =
            [&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR], desc.dynamic].concat();
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&dynamic);
        let mut origin = vk::PipelineTessellationDomainOriginStateCreateInfo::default()
            .domain_origin(desc.tessellation.map(|it| it.origin).unwrap_or_default());
        let tessellation = vk::PipelineTessellationStateCreateInfo::default()
            .patch_control_points(desc.tessellation.map_or(1, |it| it.patch_size))
            .push_next(&mut origin);
        let mut formats = vk::PipelineRenderingCreateInfo::default()
            .view_mask(desc.view_mask)
            .color_attachment_formats(desc.colors)
            .depth_attachment_format(desc.depth_format)
            .stencil_attachment_format(desc.stencil_format);
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&desc.assembly)
            .tessellation_state(&tessellation)
            .viewport_state(&viewport)
            .rasterization_state(&desc.raster)
            .multisample_state(&desc.multisample)
            .depth_stencil_state(&desc.depth_stencil)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(*bindings.layout);
        let mut library =
            vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(parts.unwrap_or_default());
        let info = match parts {
            Some(_) => info.flags(vk::PipelineCreateFlags::LIBRARY_KHR).push_next(&mut library),
            None => info,
        };
        self.create_graphics(match desc.subpass {
            Some((render_pass, subpass)) => info.render_pass(render_pass).subpass(subpass),
            None => info.push_next(&mut formats),
        })
    }

    fn create_graphics(&self, info: vk::GraphicsPipelineCreateInfo<'_>) -> Result<Pipeline> {
        let (cache, infos) = (vk::PipelineCache::null(), [info]);
        // SAFETY: `infos` borrows what it points at, and the new pipeline has no other owner.
        let raw = unsafe {
            Owned::new(self, only(self.raw().create_graphics_pipelines(cache, &infos, None)))
        }?;
        Ok(Pipeline { raw, bind_point: vk::PipelineBindPoint::GRAPHICS })
    }

    fn module(&self, spirv: &[u32]) -> Result<Owned<vk::ShaderModule>> {
        self.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(spirv))
    }
}

fn constant_entries(constants: &[u32]) -> Vec<vk::SpecializationMapEntry> {
    (0..constants.len() as u32)
        .map(|id| vk::SpecializationMapEntry { constant_id: id, offset: id * 4, size: 4 })
        .collect()
}

fn specialization<'a>(
    entries: &'a [vk::SpecializationMapEntry],
    constants: &'a [u32],
) -> vk::SpecializationInfo<'a> {
    vk::SpecializationInfo::default().map_entries(entries).data(bytemuck::cast_slice(constants))
}

fn stage<'a>(
    kind: vk::ShaderStageFlags,
    module: vk::ShaderModule,
    specialization: &'a vk::SpecializationInfo<'a>,
) -> vk::PipelineShaderStageCreateInfo<'a> {
    vk::PipelineShaderStageCreateInfo::default()
        .stage(kind)
        .module(module)
        .name(c"main")
        .specialization_info(specialization)
}

type Created = std::result::Result<Vec<vk::Pipeline>, (Vec<vk::Pipeline>, vk::Result)>;

fn only(created: Created) -> VkResult<vk::Pipeline> {
    created.map(|pipelines| pipelines[0]).map_err(|(_, result)| result)
}
