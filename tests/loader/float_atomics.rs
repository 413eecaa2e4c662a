//! Atomics on floats: in buffers, in workgroup memory, in images and across the holes of sparse buffers.

use ash::ext::{shader_atomic_float, shader_atomic_float2};

use crate::support::*;

const HEADER: &str = "#extension GL_EXT_shader_atomic_float : require
    #extension GL_EXT_shader_atomic_float2 : require
    #extension GL_EXT_shader_explicit_arithmetic_types : require
    #extension GL_KHR_memory_scope_semantics : require
    layout(local_size_x = 64) in;";

fn gpu() -> Result<Gpu> {
    let instance = bare_instance()?;
    let mut first: vk::PhysicalDeviceShaderAtomicFloatFeaturesEXT<'_> =
        instance.extended_features();
    let mut second: vk::PhysicalDeviceShaderAtomicFloat2FeaturesEXT<'_> =
        instance.extended_features();
    Gpu::with(
        &[shader_atomic_float::NAME, shader_atomic_float2::NAME],
        vec![&mut first, &mut second],
    )
}

#[test]
fn many_workgroups_lose_no_term_of_any_width() -> Result<()> {
    let gpu = gpu()?;
    let source = format!(
        "{HEADER}
        layout(binding = 0) buffer Singles {{ float singles[]; }};
        layout(binding = 1) buffer Doubles {{ double doubles[]; }};
        layout(binding = 2) buffer Halves {{ float16_t halves[]; }};
        shared float own;
        void main() {{
            uint at = gl_GlobalInvocationID.x;
            if (at % 64 == 0) own = 0.0;
            barrier();
            atomicAdd(own, float(at % 64));
            barrier();
            if (at % 64 == 0) atomicAdd(singles[3], own);
            atomicAdd(singles[at % 3], 0.5);
            atomicAdd(doubles[0], double(at) * 1048576.0LF);
            if (at % 64 == 7) atomicAdd(halves[1], float16_t(1));
        }}"
    );
    let [singles, doubles, halves] = [gpu.zeroed(4)?, gpu.zeroed(2)?, gpu.zeroed(1)?];
    gpu.compute(&source, &[&singles, &doubles, &halves].map(Binding::Storage), [1536, 1, 1])?;
    assert_eq!(singles.read::<f32>(), [16384.0, 16384.0, 16384.0, 1536.0 * 2016.0]);
    assert_eq!(doubles.read::<f64>(), [98304.0 * 98303.0 / 2.0 * 1_048_576.0]);
    assert_eq!(halves.read::<u16>(), [0, 0x6600], "1,536 as a half, and its neighbour untouched");
    Ok(())
}

#[test]
fn minima_and_maxima_pass_over_a_nan_and_order_the_zeros() -> Result<()> {
    let gpu = gpu()?;
    let source = format!(
        "{HEADER}
        layout(binding = 0) buffer Ends {{ float ends[]; }};
        layout(binding = 1) buffer Terms {{ float terms[]; }};
        void main() {{
            float term = terms[gl_LocalInvocationIndex % 4];
            atomicMin(ends[0], term);
            atomicMax(ends[1], term);
            atomicMin(ends[2], term * 0.0);
            atomicMax(ends[3], term * 0.0);
        }}"
    );
    let ends = gpu.buffer_with(&[f32::NAN, -9.0, 0.0, -0.0])?;
    let terms = gpu.buffer_with(&[2.0, f32::NAN, -3.0, 1.0])?;
    gpu.compute(&source, &[&ends, &terms].map(Binding::Storage), [1; 3])?;
    assert_eq!(ends.read::<u32>(), [-3.0, 2.0, -0.0, 0.0].map(f32::to_bits));
    Ok(())
}

#[test]
fn an_image_takes_sums() -> Result<()> {
    let gpu = gpu()?;
    let image = gpu.image(ImageDesc::d2(vk::Format::R32_SFLOAT, [3, 1]).storage())?;
    image.upload(image.level(0), &[1f32, 2.0, 3.0])?;
    let source = format!(
        "{HEADER}
        layout(binding = 0, r32f) uniform image2D sums;
        void main() {{ imageAtomicAdd(sums, ivec2(gl_LocalInvocationIndex % 2, 0), 0.25); }}"
    );
    gpu.compute(&source, &[Binding::StorageImage(&image.view()?)], [10, 1, 1])?;
    assert_eq!(image.download::<f32>(image.level(0))?, [81.0, 82.0, 3.0]);
    Ok(())
}

#[test]
fn the_holes_of_a_sparse_buffer_take_nothing() -> Result<()> {
    let gpu = gpu()?;
    let holey = HoleyBuffer::new(&gpu)?;
    gpu.run(|rec| {
        rec.fill_buffer(&holey.buffer, 0, HoleyBuffer::WORDS as u64 * 4, 1f32.to_bits())
    })?;
    let source = format!(
        "{HEADER}
        layout(binding = 0) buffer Sums {{ float sums[]; }};
        void main() {{ atomicAdd(sums[gl_GlobalInvocationID.x / 2], 0.75); }}"
    );
    gpu.compute(
        &source,
        &[Binding::Storage(&holey.buffer)],
        [HoleyBuffer::WORDS as u32 / 32, 1, 1],
    )?;
    check(&holey.read()?, |index| HoleyBuffer::expect(index, 2.5f32.to_bits()));
    Ok(())
}
