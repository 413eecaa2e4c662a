//! Shaders that are large or deep work up to the limits, and are refused past them.

mod refusals;
mod shapes;
mod unwanted;

use std::thread;

use self::shapes::*;
use crate::pipeline_caches::{cache_with, data_of};
use crate::support::*;

const INVOCATIONS: u32 = 32;
/// What a thread of musl has, and about the least that programs give one.
const SMALL_STACK: usize = 128 << 10;

/// Creates a pipeline on a thread with little stack.
fn create(gpu: &Gpu, spirv: &[u32], bindings: &Bindings) -> Result<Pipeline> {
    let device: &Device = gpu;
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(SMALL_STACK);
        let thread =
            builder.spawn_scoped(scope, || device.compute_pipeline(spirv, &[], bindings))?;
        Ok(thread.join().expect("creating a pipeline does not panic")?)
    })
}

/// The time that the process has run for, in milliseconds.
fn processor_time() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes only `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &raw mut time) };
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
}

/// Checks what a shader computes, and gives the time that its pipeline took to create.
fn check_shape(gpu: &Gpu, shape: &Shape, size: u32) -> Result<f64> {
    let spirv = (shape.source)(size).assemble(size);
    let buffer = gpu.buffer_with(&Vec::from_iter(0..INVOCATIONS))?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    let start = processor_time();
    let pipeline = create(gpu, &spirv, &bindings)?;
    let time = processor_time() - start;
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.dispatch([1; 3]);
    })?;
    let expected = Vec::from_iter((0..INVOCATIONS).map(|x| (shape.twin)(size, x)));
    assert_eq!(buffer.read::<u32>(), expected, "{size} {}", shape.name);
    Ok(time)
}

#[test]
fn each_shape_computes_what_its_twin_does() -> Result<()> {
    let gpu = Gpu::new()?;
    WIDE.iter().try_for_each(|shape| check_shape(&gpu, shape, 40).map(drop))
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() -> Result<()> {
    lacuna_only!();
    check_shape(&Gpu::unvalidated(&[], Vec::new())?, &NESTING, 255).map(drop)
}

/// As machine code, these would take more than the whole stack of a subgroup that has barriers.
#[test]
fn many_live_values_overflow_no_stack() -> Result<()> {
    lacuna_only!();
    check_shape(&Gpu::unvalidated(&[], Vec::new())?, &VARIABLES, 20_000).map(drop)
}

/// Each return would carry each function's result, if those were thought to outlive their use.
#[test]
fn many_calls_and_returns_stay_within_the_limits() -> Result<()> {
    lacuna_only!();
    check_shape(&Gpu::unvalidated(&[], Vec::new())?, &FUNCTIONS, 4000).map(drop)
}

/// A routine that stays interpreted says so on stderr, and has no code for the cache.
#[test]
fn a_shader_of_200_000_instructions_reaches_machine_code() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let output = rerun_in_child(&[("LACUNA_TIER", "compile")])?;
        assert_eq!(text(&output.stderr), "");
        return Ok(());
    }
    const STEPS: u32 = 70_000;
    let (gpu, spirv) =
        (Gpu::unvalidated(&[], Vec::new())?, (STRAIGHT.source)(STEPS).assemble(STEPS));
    let starts = std::iter::successors(Some(5), |&at| Some(at + (*spirv.get(at)? >> 16) as usize));
    assert!(starts.count() > 200_000);
    let (buffer, cache) =
        (gpu.buffer_with(&Vec::from_iter(0..INVOCATIONS))?, cache_with(&gpu, &[])?);
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    let pipeline = gpu.cached_compute_pipeline(&spirv, &[], &bindings, *cache)?;
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.dispatch([1; 3]);
    })?;
    check(&buffer.read::<u32>(), |x| (STRAIGHT.twin)(STEPS, x as u32));
    assert!(data_of(&gpu, *cache)?.len() > 4 * STEPS as usize);
    Ok(())
}

#[test]
#[ignore = "measures the table in docs/limits.md"]
fn growth() -> Result<()> {
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    check_shape(&gpu, &STRAIGHT, 1)?;
    let wide = WIDE.iter().map(|shape| (shape, [100, 1000, 10_000].as_slice()));
    for (shape, sizes) in wide.chain([(&NESTING, [25, 250].as_slice())]) {
        let time = |&size| Ok(format!("{size}: {:.1} ms", check_shape(&gpu, shape, size)?));
        let times = sizes.iter().map(time).collect::<Result<Vec<_>>>()?;
        println!("{}: {}", shape.name, times.join(", "));
    }
    Ok(())
}
