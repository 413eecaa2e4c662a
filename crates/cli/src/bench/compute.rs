//! Compute workloads.

use anyhow::Result;
use lacuna_client::Binding;

use super::fixtures::open;
use super::output::Output;
use super::timer::Timer;
use crate::shaders::bench as spirv;

/// The Mandelbrot set, where neighbours leave the loop at different times.
pub fn divergent(timer: &mut Timer) -> Result<Output> {
    const SIDE: u32 = 1024;
    dispatch(timer, spirv::DIVERGENT_COMP, 0, SIDE * SIDE, [SIDE / 8, SIDE / 8, 1])
}

/// A matrix product in tiles of 16 x 16, with two barriers for each.
pub fn matrix(timer: &mut Timer) -> Result<Output> {
    const SIDE: u32 = 512;
    dispatch(timer, spirv::MATRIX_COMP, 2, SIDE * SIDE, [SIDE / 16, SIDE / 16, 1])
}

/// One load, multiply, add and store for each invocation.
pub fn stream(timer: &mut Timer) -> Result<Output> {
    const FLOATS: u32 = 8 << 20;
    timer.like_copying(FLOATS as usize * size_of::<f32>());
    dispatch(timer, spirv::STREAM_COMP, 1, FLOATS, [FLOATS / 256, 1, 1])
}

/// Two workgroups whose invocations loop for so long that they must change tiers as they run.
fn long(measure: impl FnOnce(&mut dyn FnMut() -> Result<()>) -> Result<()>) -> Result<Output> {
    let device = open()?;
    let values = device.buffer_with(&[0f32; 2048])?;
    let (bindings, mut pipeline) = (device.bindings(&[Binding::Storage(&values)])?, None);
    measure(&mut || {
        let pipeline = match &mut pipeline {
            Some(pipeline) => pipeline,
            none => none.insert(device.compute_pipeline(spirv::LONG_COMP, &[], &bindings)?),
        };
        values.write(0, &[0f32; 2048]);
        Ok(device.run(|rec| {
            rec.bind(pipeline, &bindings);
            rec.dispatch([2, 1, 1]);
        })?)
    })?;
    Ok(Output::Floats(values.read()))
}

/// The first time, with all compiling.
pub fn long_first(timer: &mut Timer) -> Result<Output> {
    long(|work| timer.once(work))
}

/// Every later time.
pub fn long_again(timer: &mut Timer) -> Result<Output> {
    long(|work| timer.repeat(work))
}

/// Times a shader that reads `inputs` arrays of `length` random floats, and writes one more.
fn dispatch(
    timer: &mut Timer,
    shader: &[u32],
    inputs: usize,
    length: u32,
    groups: [u32; 3],
) -> Result<Output> {
    let device = open()?;
    let mut rng = fastrand::Rng::with_seed(4);
    let buffers = (0..=inputs)
        .map(|_| device.buffer_with(&(0..length).map(|_| rng.f32()).collect::<Vec<_>>()))
        .collect::<Result<Vec<_>, _>>()?;
    let bindings = device.bindings(&buffers.iter().map(Binding::Storage).collect::<Vec<_>>())?;
    let pipeline = device.compute_pipeline(shader, &[], &bindings)?;
    timer.commands(&device, |rec| {
        rec.bind(&pipeline, &bindings);
        rec.push(&bindings, &[1.5_f32, 0.25]);
        rec.dispatch(groups);
    })?;
    Ok(Output::Floats(buffers[inputs].read()))
}
