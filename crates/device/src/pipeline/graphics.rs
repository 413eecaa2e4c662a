//! Graphics pipelines and their libraries: which of the four parts a description gives, and which of its
//! members each part reads.

use std::sync::Arc;

use ash::vk::{
    self, DynamicState as Dynamic, GraphicsPipelineLibraryFlagsEXT as Subsets,
    PipelineCreateFlags2KHR as Flags, ShaderStageFlags as Stages,
};
use lacuna_engine::StateChange as Set;
use lacuna_spirv::Stage;
use lacuna_stage::Shader;

use super::{
    Executable, GraphicsMembers, NewShaders, Pipeline, PipelineRequest, dynamic, fixed_function,
    link,
};
use crate::{Error, Result, room};

/// The arguments of `vkCreateGraphicsPipelines` for one pipeline.
pub struct GraphicsInfo<'a> {
    /// What `VkGraphicsPipelineLibraryCreateInfoEXT` says, if it is there.
    pub subsets: Option<Subsets>,
    /// The libraries to link.
    pub libraries: &'a [&'a Pipeline],
    /// The state that is dynamic.
    pub dynamic: &'a [Dynamic],
    /// All the rest.
    pub members: &'a dyn GraphicsMembers,
}

/// The shaders of one subset of a pipeline's state, and what of that state is static.
struct Part {
    shaders: Vec<Shader>,
    state: Vec<Set>,
}

/// Some or all of a graphics pipeline.
#[derive(Default)]
pub(crate) struct GraphicsParts {
    vertex_input: Option<Arc<Part>>,
    pre_rasterization: Option<Arc<Part>>,
    fragment_shader: Option<Arc<Part>>,
    fragment_output: Option<Arc<Part>>,
    /// Known wherever there is a fragment output part.
    targets: Option<Targets>,
}

/// The kinds of attachment that a pipeline draws to.
#[derive(Clone, Copy, Default)]
struct Targets {
    color: bool,
    depth_stencil: bool,
}

impl GraphicsParts {
    fn or(self, other: &Self) -> Self {
        Self {
            vertex_input: self.vertex_input.or_else(|| other.vertex_input.clone()),
            pre_rasterization: self.pre_rasterization.or_else(|| other.pre_rasterization.clone()),
            fragment_shader: self.fragment_shader.or_else(|| other.fragment_shader.clone()),
            fragment_output: self.fragment_output.or_else(|| other.fragment_output.clone()),
            targets: self.targets.or(other.targets),
        }
    }

    /// Both fragment parts may give the sample shading, and that of the shader's part comes last.
    fn each(&self) -> impl Iterator<Item = &Arc<Part>> + Clone {
        [&self.vertex_input, &self.pre_rasterization, &self.fragment_output, &self.fragment_shader]
            .into_iter()
            .flatten()
    }
}

/// Whether `state` switches rasterisation off for good.
fn discards(state: &[Set]) -> bool {
    state.iter().any(|change| matches!(change, Set::RasterizerDiscard(true)))
}

impl Pipeline {
    /// A graphics pipeline or library. Binding a pipeline applies all its state that is not dynamic.
    pub fn graphics(request: PipelineRequest, info: &GraphicsInfo) -> Result<Self> {
        let is_library = request.flags.contains(Flags::LIBRARY);
        let mut parts = GraphicsParts::default();
        for library in info.libraries {
            let Executable::Library(library) = &library.executable else {
                return Err(Error::Invalid("a pipeline that is linked is not a library"));
            };
            parts = parts.or(library);
        }
        let is_whole = !is_library && info.libraries.is_empty();
        let gives = |subset, linked: &Option<Arc<Part>>| {
            linked.is_none() && info.subsets.map_or(is_whole, |given| given.contains(subset))
        };
        let has_input = gives(Subsets::VERTEX_INPUT_INTERFACE, &parts.vertex_input);
        let has_geometry = gives(Subsets::PRE_RASTERIZATION_SHADERS, &parts.pre_rasterization);
        // SAFETY: the description gives this subset.
        let geometry = has_geometry.then(|| unsafe { info.rasterization() });
        let linked_geometry = parts.pre_rasterization.as_ref().map(|part| &part.state);
        let rasterizes =
            !geometry.as_ref().or(linked_geometry).is_some_and(|state| discards(state));
        let has_fragment = rasterizes && gives(Subsets::FRAGMENT_SHADER, &parts.fragment_shader);
        let has_output =
            rasterizes && gives(Subsets::FRAGMENT_OUTPUT_INTERFACE, &parts.fragment_output);

        let stages = match (has_geometry, has_fragment) {
            (true, true) => Stages::ALL,
            (true, false) => Stages::ALL ^ Stages::FRAGMENT,
            (false, true) => Stages::FRAGMENT,
            (false, false) => Stages::empty(),
        };
        // SAFETY: the description gives the subsets of these stages.
        let mut new = unsafe { info.translate(&request, stages) }?;
        let (fragment, earlier): (Vec<_>, Vec<_>) =
            new.shaders.drain(..).partition(|shader| shader.stage() == Stage::Fragment);
        let part =
            |shaders, state| Some(Arc::new(Part { shaders, state: info.keep_static(state) }));

        // SAFETY: each subset is read only if the description gives it, and no library does. The
        // fragment subsets also need rasterisation to be possible.
        unsafe {
            if has_input {
                parts.vertex_input = part(Vec::new(), info.vertex_input()?);
            }
            if let Some(mut state) = geometry {
                let tessellates = earlier.iter().any(|it| it.stage() == Stage::TessellationControl);
                state.extend(info.tessellation(tessellates));
                state.extend(if rasterizes { info.viewports()? } else { Vec::new() });
                parts.pre_rasterization = part(earlier, state);
            }
            if has_output {
                let targets = *parts.targets.insert(info.output_targets()?);
                parts.fragment_output = part(Vec::new(), info.fragment_output(targets)?);
            }
            if has_fragment {
                parts.fragment_shader = part(fragment, info.fragment_tests(parts.targets)?);
            }
        }
        let executable = if is_library {
            Executable::Library(parts)
        } else {
            let state = room::gather(parts.each().flat_map(|part| part.state.iter().cloned()))?;
            let shaders = parts.each().flat_map(|part| &part.shaders);
            Executable::Graphics(link(request.device.engine(), shaders, state)?)
        };
        Ok(request.finish(executable, &new))
    }
}

/// Each `unsafe` method needs the description to give the subset that it names.
impl GraphicsInfo<'_> {
    fn is_static(&self, names: &[Dynamic]) -> bool {
        !names.iter().any(|name| self.dynamic.contains(name))
    }

    fn keep_static(&self, mut state: Vec<Set>) -> Vec<Set> {
        state.retain(|change| self.is_static(dynamic::names(change)));
        state
    }

    /// For the subsets that have `stages`.
    unsafe fn translate(&self, request: &PipelineRequest, stages: Stages) -> Result<NewShaders> {
        if stages.is_empty() {
            return Ok(NewShaders::default());
        }
        // SAFETY: both shader subsets use both members.
        let (stages, layout) =
            unsafe { (self.members.shaders(stages)?, self.members.pipeline_layout()) };
        if stages.iter().any(|stage| stage.entry.stage == Stages::COMPUTE) {
            return Err(Error::Invalid("a graphics pipeline has a compute shader"));
        }
        match layout {
            _ if stages.is_empty() => Ok(NewShaders::default()),
            Some(layout) => request.translate(stages, layout),
            None => Err(Error::Invalid("a pipeline has shaders, and its layout is VK_NULL_HANDLE")),
        }
    }

    /// For the vertex input subset.
    unsafe fn vertex_input(&self) -> Result<Vec<Set>> {
        let has_layout = self.is_static(&[Dynamic::VERTEX_INPUT_EXT]);
        // SAFETY: dynamic vertex input makes Vulkan ignore the first. The second may only be null.
        let (layout, assembly) = unsafe {
            (
                has_layout.then(|| self.members.vertex_layout()).flatten(),
                self.members.input_assembly(),
            )
        };
        let layout = layout.transpose()?.into_iter().flat_map(|layout| layout.into_changes());
        room::gather(layout.chain(assembly.into_iter().flat_map(fixed_function::input_assembly)))
    }

    /// For the pre-rasterisation subset. It is only what is static.
    unsafe fn rasterization(&self) -> Vec<Set> {
        // SAFETY: the member may only be null.
        let info = unsafe { self.members.rasterization() };
        self.keep_static(fixed_function::rasterization(&info.unwrap_or_default()))
    }

    /// For the pre-rasterisation subset, which `tessellates` if it has those shaders.
    unsafe fn tessellation(&self, tessellates: bool) -> impl Iterator<Item = Set> + use<> {
        // SAFETY: the member is in use with those shaders.
        let info = tessellates.then(|| unsafe { self.members.tessellation() }).flatten();
        let origin = info.as_ref().and_then(|info| info.domain_origin).unwrap_or_default();
        let size = info.map(|info| Set::PatchControlPoints(info.patch_control_points));
        size.into_iter().chain([Set::DomainOrigin(origin)])
    }

    /// For a pre-rasterisation subset that can rasterise.
    unsafe fn viewports(&self) -> Result<Vec<Set>> {
        let has_viewports = self.is_static(&[Dynamic::VIEWPORT, Dynamic::VIEWPORT_WITH_COUNT]);
        let has_scissors = self.is_static(&[Dynamic::SCISSOR, Dynamic::SCISSOR_WITH_COUNT]);
        // SAFETY: rasterisation uses the state, and each list if that is static.
        let (info, viewports, scissors) = unsafe {
            (
                self.members.viewport(),
                if has_viewports { self.members.viewport_list() } else { &[] },
                if has_scissors { self.members.scissor_list() } else { &[] },
            )
        };
        let from_minus_one = info.and_then(|info| info.negative_one_to_one).unwrap_or(false);
        let viewports = (0..).zip(viewports).map(|(index, &one)| Set::Viewport(index, one));
        let scissors = (0..).zip(scissors).map(|(index, &one)| Set::Scissor(index, one));
        room::gather(viewports.chain(scissors).chain([Set::DepthFromMinusOne(from_minus_one)]))
    }

    /// For either fragment subset. It is `None` with dynamic rendering.
    unsafe fn subpass_targets(&self) -> Result<Option<Targets>> {
        // SAFETY: only the vertex input subset ignores the render pass.
        let Some((pass, index)) = (unsafe { self.members.pass_and_subpass() }) else {
            return Ok(None);
        };
        let subpass = pass.subpasses.get(index as usize);
        let subpass = subpass.ok_or(Error::Invalid("the render pass has no such subpass"))?;
        let color = subpass.colors.iter().any(Option::is_some);
        Ok(Some(Targets { color, depth_stencil: subpass.depth_stencil.is_some() }))
    }

    /// For the fragment output subset.
    unsafe fn output_targets(&self) -> Result<Targets> {
        // SAFETY: the caller's promise.
        if let Some(targets) = unsafe { self.subpass_targets() }? {
            return Ok(targets);
        }
        // SAFETY: without a render pass, this subset uses the formats.
        let formats = unsafe { self.members.attachment_formats() };
        Ok(formats.map_or_else(Targets::default, |formats| Targets {
            color: formats.colors.iter().any(|&format| format != vk::Format::UNDEFINED),
            depth_stencil: [formats.depth, formats.stencil] != [vk::Format::UNDEFINED; 2],
        }))
    }

    /// For the fragment shader subset. `output` is from the fragment output subset, if there is one.
    unsafe fn fragment_tests(&self, output: Option<Targets>) -> Result<Vec<Set>> {
        // SAFETY: the caller's promise.
        let targets = unsafe { self.subpass_targets() }?.or(output);
        let may_test = targets.is_none_or(|targets| targets.depth_stencil);
        // SAFETY: the first is ignored only where it is known that there is no attachment to test. The
        // second may only be null.
        let (tests, multisample) = unsafe {
            (may_test.then(|| self.members.depth_stencil()).flatten(), self.members.multisample())
        };
        let mut state = fixed_function::depth_stencil(&tests.copied().unwrap_or_default());
        state.extend(multisample.map(fixed_function::sample_shading));
        Ok(state)
    }

    /// For the fragment output subset, which has these `targets`.
    unsafe fn fragment_output(&self, targets: Targets) -> Result<Vec<Set>> {
        let members = self.members;
        let has_attachments = [
            Dynamic::COLOR_BLEND_ENABLE_EXT,
            Dynamic::COLOR_BLEND_EQUATION_EXT,
            Dynamic::COLOR_WRITE_MASK_EXT,
        ]
        .iter()
        .any(|name| !self.dynamic.contains(name));
        let has_writes = self.is_static(&[Dynamic::COLOR_WRITE_ENABLE_EXT]);
        let has_mask = self.is_static(&[Dynamic::SAMPLE_MASK_EXT]);
        // SAFETY: blending is in use with colour attachments, and each list if some of it is static.
        let (multisample, mask, blend, attachments, writes) = unsafe {
            (
                members.multisample(),
                has_mask.then(|| members.sample_mask()).flatten(),
                targets.color.then(|| members.color_blend()).flatten(),
                if targets.color && has_attachments { members.blend_attachments() } else { &[] },
                if targets.color && has_writes { members.color_write_enables() } else { &[] },
            )
        };
        let counted = multisample.filter(|_| self.is_static(&[Dynamic::RASTERIZATION_SAMPLES_EXT]));
        let samples = counted.map(fixed_function::rasterization_samples);
        let coverage = fixed_function::coverage(&multisample.copied().unwrap_or_default(), mask);
        let blend = fixed_function::blend(&blend.copied().unwrap_or_default(), attachments, writes);
        room::gather(samples.transpose()?.into_iter().chain(coverage).chain(blend))
    }
}
