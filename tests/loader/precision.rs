//! Results at the edges of their ranges.

use crate::support::*;

#[test]
fn sine_and_cosine_never_pass_one() -> Result<()> {
    let angle = "float(p.x) * 1e-6";
    let both = format!("vec2(cos({angle}), sin({angle} - 1.5708))");
    let results = Gpu::new()?.evaluate::<[f32; 2]>("", &[], [512, 1], ("vec2", &both))?;
    assert!(
        results
            .iter()
            .all(|[cos, sin]| (0.999..=1.0).contains(cos) && (-1.0..=-0.999).contains(sin))
    );
    Ok(())
}

#[test]
fn a_stored_integer_that_does_not_fit_its_channel_saturates() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let canvas = Canvas::new(&gpu, ImageDesc::d2(vk::Format::R8G8B8A8_SINT, [1; 2]).storage())?;
    let source = "
        layout(binding = 0, rgba8i) uniform iimage2D image;
        void main() { imageStore(image, ivec2(0), ivec4(128, -129, -5, 1000)); }";
    gpu.compute(source, &[Binding::StorageImage(&canvas.view)], [1; 3])?;
    assert_eq!(canvas.read::<[i8; 4]>()?, [[127, -128, -5, 127]]);
    Ok(())
}
