//! Input that the driver must refuse, with a reason and without harm.

use crate::support::*;

/// `OpBuildNDRange` belongs to OpenCL, so no Vulkan driver will ever compile it.
const OPENCL_INSTRUCTION: &str = r#"
    OpCapability Shader
    OpMemoryModel Logical GLSL450
    OpEntryPoint GLCompute %main "main"
    OpExecutionMode %main LocalSize 1 1 1
    %void = OpTypeVoid
    %signature = OpTypeFunction %void
    %uint = OpTypeInt 32 0
    %one = OpConstant %uint 1
    %pointer = OpTypePointer Workgroup %uint
    %shared = OpVariable %pointer Workgroup
    %main = OpFunction %void None %signature
    %entry = OpLabel
    %range = OpBuildNDRange %uint %one %one %one
    OpStore %shared %range
    OpReturn
    OpFunctionEnd"#;

fn assert_still_works(gpu: &Gpu) -> Result<()> {
    check(&gpu.evaluate::<u32>("", &[], [8, 1], ("int", "p.x * 3"))?, |index| index as u32 * 3);
    Ok(())
}

#[test]
fn an_unknown_instruction_fails_the_pipeline_and_is_named() -> Result<()> {
    lacuna_only!();
    if in_child() {
        let gpu = Gpu::unvalidated(&[], Vec::new())?;
        let spirv = glsl::assemble(OPENCL_INSTRUCTION);
        let error = gpu.compute_pipeline(&spirv, &[], &gpu.bindings(&[])?).err();
        assert!(matches!(error, Some(Error::Vulkan { call, .. }) if call.ends_with("Pipelines")));
        return assert_still_works(&gpu);
    }
    let stderr = text(&rerun_in_child(&[])?.stderr);
    assert_eq!(stderr.lines().filter(|line| line.contains("BuildNDRange")).count(), 1, "{stderr}");
    Ok(())
}

#[test]
fn an_input_that_its_stage_lacks_fails_the_pipeline_and_not_a_draw() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let bindings = gpu.bindings(&[])?;
    for (decoration, is_valid) in [("Component 0", true), ("Patch", false), ("Index 1", false)] {
        let vertex = &glsl::assemble(&format!(
            r#"OpCapability Shader OpMemoryModel Logical GLSL450 OpEntryPoint Vertex %main "main" %in
            OpDecorate %in Location 0 OpDecorate %in {decoration}
            %void = OpTypeVoid %signature = OpTypeFunction %void %float = OpTypeFloat 32
            %pointer = OpTypePointer Input %float %in = OpVariable %pointer Input
            %main = OpFunction %void None %signature %entry = OpLabel
            %value = OpLoad %float %in OpReturn OpFunctionEnd"#
        ));
        let pipeline = gpu.graphics_pipeline(&GraphicsDesc { vertex, ..colored() }, &bindings);
        assert_eq!(pipeline.is_ok(), is_valid, "{decoration}");
    }
    Ok(())
}

#[test]
fn truncated_spirv_is_an_error_not_a_crash() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let spirv = glsl::compute("shared uint n; void main() { for (n = 0; n < 9; n++) barrier(); }");
    let bindings = gpu.bindings(&[])?;
    for length in [1, 5, 9, spirv.len() / 2, spirv.len() - 4] {
        let result = gpu.compute_pipeline(&spirv[..length], &[], &bindings);
        assert!(result.is_err(), "{length} of {} words compiled", spirv.len());
    }
    assert_still_works(&gpu)
}

#[test]
fn a_feature_that_is_not_offered_is_refused() -> Result<()> {
    lacuna_only!();
    let instance = bare_instance()?;
    assert_eq!(instance.features().v11.protected_memory, vk::FALSE);
    let mut protected = vk::PhysicalDeviceProtectedMemoryFeatures::default().protected_memory(true);
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let info =
        vk::DeviceCreateInfo::default().queue_create_infos(&queues).push_next(&mut protected);
    // SAFETY: the instance is live, and `info` borrows what it points at.
    let result = unsafe { instance.raw().create_device(instance.physical(), &info, None) };
    assert_eq!(result.err(), Some(vk::Result::ERROR_FEATURE_NOT_PRESENT));
    Ok(())
}
