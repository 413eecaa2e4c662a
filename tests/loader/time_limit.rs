//! A shader that never ends loses its device, and no other.

use crate::support::*;

const SPIN: &str = "
    layout(binding = 0) readonly buffer Step { uint step; };
    uint spin(uint start) { uint at = start; while (at < 1000000u) at += step; return at; }";

/// Runs `endless` on each tier, with a step of zero and then on a new device with a large one.
fn expect_loss(endless: fn(&Gpu, &[Binding<'_>]) -> Result<()>) -> Result<()> {
    lacuna_only!();
    if !in_child() {
        for tier in ["interpret", "auto", "compile"] {
            let output =
                rerun_in_child(&[("LACUNA_SHADER_TIMEOUT", "0.5"), ("LACUNA_TIER", tier)])?;
            assert!(
                text(&output.stderr)
                    .contains("ran for more than 500ms, which LACUNA_SHADER_TIMEOUT sets")
            );
        }
        return Ok(());
    }
    let instance = bare_instance()?;
    let run = |step: u32| {
        let gpu = Gpu::on(&instance)?;
        endless(
            &gpu,
            &[Binding::Storage(&gpu.buffer_with(&[step])?), Binding::Storage(&gpu.zeroed(1)?)],
        )
    };
    let error = run(0).unwrap_err();
    assert_eq!(error.downcast_ref().and_then(Error::code), Some(vk::Result::ERROR_DEVICE_LOST));
    run(300_000)
}

#[test]
fn in_a_compute_shader() -> Result<()> {
    expect_loss(|gpu, resources| {
        let main = "layout(local_size_x = 8) in; layout(binding = 1) buffer Out { uint sum; };
            void main() { atomicAdd(sum, spin(gl_GlobalInvocationID.x)); }";
        gpu.compute(&format!("{SPIN} {main}"), resources, [1000, 1, 1])
    })
}

#[test]
fn in_a_loop_around_a_barrier() -> Result<()> {
    expect_loss(|gpu, resources| {
        let main = "layout(local_size_x = 64) in;
            void main() { for (uint at = 0; at < 1000000u; at += step) barrier(); }";
        gpu.compute(&format!("{SPIN} {main}"), resources, [100, 1, 1])
    })
}

#[test]
fn in_a_vertex_shader() -> Result<()> {
    expect_loss(|gpu, resources| {
        let vertex = glsl::vertex(&format!(
            "{SPIN} void main() {{ gl_Position = vec4(spin(gl_VertexIndex)); }}"
        ));
        let fragment =
            glsl::fragment("layout(location = 0) out vec4 color; void main() { color = vec4(1); }");
        let desc = GraphicsDesc::new(&vertex, &fragment);
        Canvas::target(gpu, RGBA8, [64; 2])?.paint(gpu, &desc, resources, |rec| rec.draw(0..30_000))
    })
}

#[test]
fn in_a_fragment_shader() -> Result<()> {
    expect_loss(|gpu, resources| {
        let main = "layout(location = 0) out vec4 color; void main() { color = vec4(spin(uint(gl_FragCoord.x))); }";
        Canvas::target(gpu, RGBA8, [512; 2])?.shade(gpu, &format!("{SPIN} {main}"), resources)
    })
}
