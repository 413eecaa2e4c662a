//! Secondary and nested command buffers, conditional rendering and timestamps.

use ash::ext;
use vk::CommandBufferUsageFlags as Usage;

use crate::support::*;

const SIDE: u32 = 16;
/// Changes a word in a way that tells which steps ran, and in which order.
const STEP: &str = "
    layout(binding = 0) buffer State { uint state; };
    layout(push_constant) uniform Step { uint number; };
    void main() { state = state * 31 + number; }";

fn after_steps(numbers: impl IntoIterator<Item = u32>) -> u32 {
    numbers.into_iter().fold(0, |state, number| state.wrapping_mul(31).wrapping_add(number))
}

struct Steps {
    pipeline: Pipeline,
    bindings: Bindings,
    state: Buffer,
}

impl Steps {
    fn new(gpu: &Gpu) -> Result<Self> {
        let state = gpu.zeroed(1)?;
        let bindings = gpu.bindings(&[Binding::Storage(&state)])?;
        let pipeline = gpu.compute_pipeline(&glsl::compute(STEP), &[], &bindings)?;
        Ok(Self { pipeline, bindings, state })
    }

    fn record(&self, rec: &Recorder<'_>, number: u32) {
        rec.bind(&self.pipeline, &self.bindings);
        rec.push(&self.bindings, &number);
        rec.dispatch([1; 3]);
        rec.barrier();
    }
}

fn secondary(gpu: &Gpu, record: impl FnOnce(&Recorder<'_>)) -> Result<Commands> {
    Ok(gpu.universal_queue()?.record_secondary(Usage::empty(), &Default::default(), record)?)
}

/// The validation layer is older than nesting.
fn nesting_gpu() -> Result<Gpu> {
    let mut features = vk::PhysicalDeviceNestedCommandBufferFeaturesEXT::default()
        .nested_command_buffer(true)
        .nested_command_buffer_rendering(true)
        .nested_command_buffer_simultaneous_use(true);
    Gpu::unvalidated(&[ext::nested_command_buffer::NAME], vec![&mut features])
}

#[test]
fn a_secondary_buffer_runs_each_time_it_is_named() -> Result<()> {
    let gpu = Gpu::new()?;
    let steps = Steps::new(&gpu)?;
    let first = secondary(&gpu, |rec| steps.record(rec, 1))?;
    gpu.run(|rec| {
        rec.execute(&first);
        steps.record(rec, 2);
        rec.execute(&first);
    })?;
    assert_eq!(steps.state.read::<u32>(), [after_steps([1, 2, 1])]);
    Ok(())
}

#[test]
fn buffers_nest_as_deeply_as_the_limit_says_and_run_in_order() -> Result<()> {
    require!(offers(&[ext::nested_command_buffer::NAME])?);
    let gpu = nesting_gpu()?;
    let limits: vk::PhysicalDeviceNestedCommandBufferPropertiesEXT<'_> =
        gpu.instance().extended_properties();
    let depth = limits.max_command_buffer_nesting_level.min(1000);
    let steps = Steps::new(&gpu)?;
    let mut chain = vec![secondary(&gpu, |rec| steps.record(rec, 0))?];
    for level in 1..=depth {
        let outer = secondary(&gpu, |rec| {
            steps.record(rec, level);
            rec.execute(&chain[level as usize - 1]);
            steps.record(rec, 5000 + level);
        })?;
        chain.push(outer);
    }
    gpu.run(|rec| (0..2).for_each(|_| rec.execute(&chain[depth as usize])))?;
    let once = (0..=depth).rev().chain(5001..=5000 + depth);
    assert_eq!(steps.state.read::<u32>(), [after_steps(once.clone().chain(once))]);
    Ok(())
}

#[test]
fn nested_draws_and_inline_ones_share_a_pass_in_order() -> Result<()> {
    require!(offers(&[ext::nested_command_buffer::NAME])?);
    let gpu = nesting_gpu()?;
    let (canvas, bindings) = (Canvas::target(&gpu, RGBA8, [SIDE; 2])?, gpu.bindings(&[])?);
    let pipeline = gpu.graphics_pipeline(&colored(), &bindings)?;
    // Each covers all but the first three columns of the one before.
    let color = |step: u32| word(step as usize).to_le_bytes();
    let steps = [0, 1, 2, 3, 4].map(|at| rectangle(SIDE, [3 * at, 0, SIDE, SIDE], 0.0, color(at)));
    let vertices = gpu.buffer_with(&steps)?;
    let draw = |rec: &Recorder<'_>, step: u32| {
        rec.cover(vk::Extent2D { width: SIDE, height: SIDE });
        rec.bind(&pipeline, &bindings);
        rec.vertices(&vertices, 0);
        rec.draw(6 * step..6 * step + 6);
    };
    let mut formats = vk::CommandBufferInheritanceRenderingInfo::default()
        .flags(vk::RenderingFlags::CONTENTS_INLINE_EXT)
        .color_attachment_formats(&[RGBA8])
        .rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let inheritance = vk::CommandBufferInheritanceInfo::default().push_next(&mut formats);
    let (queue, usage) = (gpu.universal_queue()?, Usage::RENDER_PASS_CONTINUE);
    let inner = queue.record_secondary(usage, &inheritance, |rec| draw(rec, 2))?;
    let outer = queue.record_secondary(usage, &inheritance, |rec| {
        draw(rec, 1);
        rec.execute(&inner);
        draw(rec, 3);
    })?;
    gpu.run(|rec| {
        let pass = Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None };
        let mixed = vk::RenderingFlags::CONTENTS_INLINE_EXT
            | vk::RenderingFlags::CONTENTS_SECONDARY_COMMAND_BUFFERS;
        let record = || {
            draw(rec, 0);
            rec.execute(&outer);
            draw(rec, 4);
        };
        rec.render_with(pass, |info| info.flags(mixed), record);
    })?;
    check_2d(&canvas.pixels()?, SIDE, |x, _| color((x / 3).min(4)));
    Ok(())
}

#[test]
fn a_condition_is_read_when_it_runs_and_reaches_secondary_buffers() -> Result<()> {
    use vk::ConditionalRenderingFlagsEXT as Flags;
    let mut features: vk::PhysicalDeviceConditionalRenderingFeaturesEXT<'_> =
        bare_instance()?.extended_features();
    require!(features.inherited_conditional_rendering == vk::TRUE);
    let gpu = Gpu::with(&[ext::conditional_rendering::NAME], vec![&mut features])?;
    let functions = ext::conditional_rendering::Device::new(gpu.instance().raw(), gpu.raw());
    let usage = vk::BufferUsageFlags::CONDITIONAL_RENDERING_EXT;
    let condition =
        gpu.unbound_buffer(&transfer_buffer_info(8).usage(usage))?.with_memory(Memory::HOST)?;
    let (steps, queue) = (Steps::new(&gpu)?, gpu.universal_queue()?);
    let mut inherits = vk::CommandBufferInheritanceConditionalRenderingInfoEXT::default()
        .conditional_rendering_enable(true);
    let inheritance = vk::CommandBufferInheritanceInfo::default().push_next(&mut inherits);
    let inner = queue.record_secondary(Usage::empty(), &inheritance, |rec| steps.record(rec, 9))?;
    let commands = queue.record(|rec| {
        for (flags, number) in [(Flags::empty(), 1), (Flags::INVERTED, 2)] {
            let info = vk::ConditionalRenderingBeginInfoEXT::default().buffer(condition.raw());
            let info = info.offset(4).flags(flags);
            // SAFETY: the command buffer is recording, and the buffer outlives its execution.
            unsafe { (functions.fp().cmd_begin_conditional_rendering_ext)(rec.raw(), &info) };
            steps.record(rec, number);
            rec.execute(&inner);
            // SAFETY: conditional rendering is active.
            unsafe { (functions.fp().cmd_end_conditional_rendering_ext)(rec.raw()) };
            steps.record(rec, 3);
        }
    })?;
    for (words, expected) in [([0, 0x100], [1, 9, 3, 3]), ([1, 0_u32], [3, 2, 9, 3])] {
        condition.write(0, &words);
        steps.state.write(0, &[0_u32]);
        queue.submit_and_wait(&commands)?;
        assert_eq!(steps.state.read::<u32>(), [after_steps(expected)], "with {words:?}");
    }
    Ok(())
}

#[test]
fn timestamps_advance_and_are_unavailable_after_a_reset_on_the_host() -> Result<()> {
    let gpu = Gpu::new()?;
    let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP);
    let (pool, device) = (gpu.create_query_pool(&info.query_count(2))?, gpu.raw());
    // SAFETY: the pool has two queries, and no work on them is pending.
    let reset = || unsafe { device.reset_query_pool(*pool, 0, 2) };
    let read = || {
        let mut ticks = [0_u64; 2];
        // SAFETY: the pool has two queries.
        unsafe {
            device.get_query_pool_results(*pool, 0, &mut ticks, vk::QueryResultFlags::TYPE_64)
        }
        .map(|()| ticks)
    };
    reset();
    for query in 0..2 {
        let stage = vk::PipelineStageFlags2::ALL_COMMANDS;
        // SAFETY: the command buffer is recording, and the query has been reset.
        gpu.run(|rec| unsafe { device.cmd_write_timestamp2(rec.raw(), stage, *pool, query) })?;
    }
    let [first, second] = read()?;
    assert!(first < second, "{first} is not before {second}");
    reset();
    assert_eq!(read(), Err(vk::Result::NOT_READY));
    Ok(())
}

#[test]
fn constants_pushed_for_drawing_leave_those_of_dispatches_alone() -> Result<()> {
    // The layer keeps one set of constants for both bind points.
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let (result, vertex) = (gpu.zeroed(1)?, vk::ShaderStageFlags::VERTEX);
    let bindings = gpu.bindings(&[Binding::Storage(&result)])?;
    let shader = glsl::compute(
        "layout(push_constant) uniform Given { uint given; };
        layout(binding = 0) buffer Result { uint result; };
        void main() { result = given; }",
    );
    let pipeline = gpu.compute_pipeline(&shader, &[], &bindings)?;
    let ranges = [vk::PushConstantRange::default().stage_flags(vertex).size(4)];
    let info = vk::PipelineLayoutCreateInfo::default().push_constant_ranges(&ranges);
    let drawing = gpu.create_pipeline_layout(&info)?;
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.push(&bindings, &7_u32);
        // SAFETY: the buffer is recording, and the layout has this range.
        unsafe { gpu.raw().cmd_push_constants(rec.raw(), *drawing, vertex, 0, &[9; 4]) };
        rec.dispatch([1; 3]);
    })?;
    assert_eq!(result.read::<u32>(), [7]);
    Ok(())
}
