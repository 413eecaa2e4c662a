//! Shaders from source, by way of glslangValidator and spirv-as.

use std::fs;
use std::process::Command;

use super::output_of;

/// A triangle that covers the viewport, with `uv` from 0 to 1 across it.
pub const FULLSCREEN: &str = "
    layout(location = 0) out vec2 uv;
    void main() {
        uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2.0;
        gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
    }";

/// Compiles a vertex shader.
pub fn vertex(source: &str) -> Vec<u32> {
    compile("vert", "vulkan1.2", source)
}

/// Compiles a geometry shader.
pub fn geometry(source: &str) -> Vec<u32> {
    compile("geom", "vulkan1.2", source)
}

/// Compiles a fragment shader.
pub fn fragment(source: &str) -> Vec<u32> {
    compile("frag", "vulkan1.2", source)
}

/// Compiles a compute shader.
pub fn compute(source: &str) -> Vec<u32> {
    compile("comp", "vulkan1.2", source)
}

/// The same, with its source lines.
pub fn compute_with_lines(source: &str) -> Vec<u32> {
    translate(&["glslangValidator", "-g"], "comp", "vulkan1.2", &format!("#version 460\n{source}"))
}

/// Compiles GLSL 4.60, less its `#version` line, to the SPIR-V of a Vulkan version.
pub fn compile(stage: &str, target: &str, source: &str) -> Vec<u32> {
    translate(&["glslangValidator"], stage, target, &format!("#version 460\n{source}"))
}

/// Assembles SPIR-V text, valid or not.
pub fn assemble(source: &str) -> Vec<u32> {
    translate(&["spirv-as"], "spvasm", "vulkan1.1", source)
}

fn translate(tool: &[&str], extension: &str, target: &str, source: &str) -> Vec<u32> {
    let run = || -> anyhow::Result<Vec<u8>> {
        let directory = tempfile::tempdir()?;
        let input = directory.path().join("shader").with_extension(extension);
        let output = input.with_extension("spv");
        fs::write(&input, source)?;
        output_of(
            Command::new(tool[0])
                .args(&tool[1..])
                .args(["--target-env", target, "-o"])
                .args([&output, &input]),
        )?;
        Ok(fs::read(output)?)
    };
    let bytes = run().unwrap_or_else(|error| panic!("{error:#}\n{source}"));
    bytes.as_chunks().0.iter().copied().map(u32::from_ne_bytes).collect()
}
