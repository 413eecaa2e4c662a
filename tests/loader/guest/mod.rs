//! The driver is a guest in someone else's process. Each test has a process of its own.

mod caps;
mod forks;
mod leftovers;
mod mistakes;
mod supplies;

use std::arch::asm;
use std::path::Path;
use std::sync::LazyLock;
use std::{fs, thread};

use crate::support::*;

const COMPILE: [(&str, &str); 1] = [("LACUNA_TIER", "compile")];
const COUNT: usize = 4096;

/// Multiplies floats by a specialisation constant.
static SCALE: LazyLock<Vec<u32>> = LazyLock::new(|| {
    glsl::compute(
        "layout(local_size_x = 64) in;
        layout(constant_id = 0) const float FACTOR = 1.0;
        layout(binding = 0) buffer Numbers { float numbers[]; };
        void main() { numbers[gl_GlobalInvocationID.x] *= FACTOR / 3.0; }",
    )
});

fn open() -> Result<Gpu> {
    Gpu::unvalidated(&[], Vec::new())
}

/// The bits of `inputs` after a dispatch, and its pipeline.
fn scaled(gpu: &Gpu, inputs: &[u32], factor: f32) -> Result<(Vec<u32>, Pipeline)> {
    let buffer = gpu.buffer_with(inputs)?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    let pipeline = gpu.compute_pipeline(&SCALE, &[factor.to_bits()], &bindings)?;
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.dispatch([inputs.len() as u32 / 64, 1, 1]);
    })?;
    Ok((buffer.read(), pipeline))
}

fn work(gpu: &Gpu, factor: u16) -> Result<Pipeline> {
    let (results, pipeline) = scaled(gpu, &[2f32.to_bits(); COUNT], 3.0 * f32::from(factor))?;
    check(&results, |_| (2.0 * f32::from(factor)).to_bits());
    Ok(pipeline)
}

/// Covers an image of several tiles, many times over.
fn draw(gpu: &Gpu) -> Result<()> {
    const SIDE: u32 = 128;
    let canvas = Canvas::target(gpu, RGBA8, [SIDE; 2])?;
    let mut vertices = rectangle(SIDE, [0, 0, 4, 4], 0.0, RED).repeat(2000);
    vertices.extend(rectangle(SIDE, [0, 0, SIDE, SIDE], 0.0, GREEN));
    canvas.paint_vertices(gpu, &colored(), &vertices)?;
    check(&canvas.pixels()?, |_| GREEN);
    Ok(())
}

/// The permissions of each mapping that is not of a file.
fn anonymous_mappings() -> Result<Vec<String>> {
    let maps = fs::read_to_string("/proc/self/maps")?;
    let fields = maps.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    Ok(fields.filter(|all| all.len() == 5).map(|all| all[1].to_owned()).collect())
}

fn code_mappings() -> Result<usize> {
    let all = anonymous_mappings()?;
    assert!(!all.iter().any(|permissions| permissions.starts_with("rwx")));
    Ok(all.iter().filter(|permissions| permissions.starts_with("r-x")).count())
}

#[test]
fn machine_code_is_never_writable_and_goes_with_its_pipeline() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&COMPILE).map(drop);
    }
    let gpu = open()?;
    let before = code_mappings()?;
    let pipelines = (1..4).map(|factor| work(&gpu, factor)).collect::<Result<Vec<_>>>()?;
    assert!(code_mappings()? > before);
    drop(pipelines);
    gpu.run(|_| {})?;
    assert_eq!(code_mappings()?, before);
    Ok(())
}

#[test]
fn many_threads_can_each_have_instances() -> Result<()> {
    let user =
        |first: u16| (first..first + 3).try_for_each(|factor| work(&open()?, factor).map(drop));
    let users: Vec<_> = (1..9).map(|first| thread::spawn(move || user(first))).collect();
    users.into_iter().try_for_each(|user| user.join().expect("a thread panicked"))
}

#[test]
fn a_program_can_exit_while_shaders_run_and_compile() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return (0..5).try_for_each(|_| rerun_in_child(&COMPILE).map(drop));
    }
    let (started, start) = std::sync::mpsc::channel();
    for _ in 0..4 {
        let started = started.clone();
        thread::spawn(move || -> Result<()> {
            let gpu = open()?;
            (1..u16::MAX).try_for_each(|factor| Ok(started.send(work(&gpu, factor).is_ok())?))
        });
    }
    assert!(start.iter().take(12).all(|is_right| is_right));
    std::process::exit(0)
}

#[test]
fn lavapipe_and_its_llvm_can_share_the_process() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&COMPILE).map(drop);
    }
    let manifests = ["lvp_icd.json", "lvp_icd.x86_64.json"]
        .map(|name| Path::new("/usr/share/vulkan/icd.d").join(name));
    let lavapipe =
        manifests.iter().find(|path| path.exists()).expect("mesa-vulkan-drivers is installed");
    let flags = libloading::os::unix::RTLD_GLOBAL | libloading::os::unix::RTLD_NOW;
    // SAFETY: the library has no initialiser with preconditions. Being global, its LLVM is offered to all.
    let _global = unsafe { libloading::os::unix::Library::open(Some("libvulkan_lvp.so"), flags) }?;
    let ours = open()?;
    // SAFETY: this process runs no other test, and the driver has not started a thread.
    unsafe { std::env::set_var("VK_DRIVER_FILES", lavapipe) };
    let theirs = open()?;
    assert_ne!(ours.instance().device_name(), theirs.instance().device_name());
    (1..4).try_for_each(|factor| {
        [&ours, &theirs].into_iter().try_for_each(|gpu| work(gpu, factor).map(drop))
    })
}

/// Sets MXCSR, and gives its old value.
fn swap_float_mode(mode: u32) -> u32 {
    let mut old = 0;
    // SAFETY: the test does no arithmetic of its own while the mode is not the standard one.
    unsafe { asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut old, in(reg) &raw const mode) };
    old
}

#[test]
fn the_programs_floating_point_mode_changes_no_result_and_survives() -> Result<()> {
    /// Flushes denormals, rounds towards zero, and traps invalid operations.
    const ODD: u32 = 0xff40;
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[]).map(drop);
    }
    LazyLock::force(&SCALE);
    let inputs: Vec<_> = (0..COUNT)
        .map(|index| if index == 0 { 0x7f80_0001 } else { word(index) >> (2 + index % 16) })
        .collect();
    let standard = swap_float_mode(ODD);
    let results = scaled(&open()?, &inputs, 1.0)?.0;
    // The low bits only record exceptions, which the loader raises too.
    assert_eq!(swap_float_mode(standard) & !0x3f, ODD);
    check(&results, |index| {
        (index > 0).then(|| (f32::from_bits(inputs[index]) * (1.0 / 3.0)).to_bits())
    });
    Ok(())
}
