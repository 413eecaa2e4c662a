//! No count of allocations uses up the process's mappings or files, and no limit on files ends it.

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use vk::ExternalMemoryHandleTypeFlags as Handle;

use super::*;

fn limit(resource: Resource, most: u64) -> Result<()> {
    Ok(setrlimit(resource, Rlimit { current: Some(most), ..getrlimit(resource) })?)
}

fn mappings() -> Result<usize> {
    Ok(fs::read_to_string("/proc/self/maps")?.lines().count())
}

/// What the program and the driver must still be able to do.
fn carry_on(gpu: &Gpu) -> Result<()> {
    let files = (0..500).map(|_| fs::File::open("/dev/null")).collect::<Result<Vec<_>, _>>()?;
    thread::Builder::new().spawn(move || drop(files))?.join().expect("it only closes files");
    work(gpu, 2).map(drop)
}

#[test]
fn holes_among_many_small_allocations_cost_no_mappings() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[]).map(drop);
    }
    for gpu in [open()?, Gpu::sharing(false)?] {
        let (before, info) = (mappings()?, gpu.host_memory_info(64)?);
        let all = (0..150_000).map(|_| gpu.memory_from(&info)).collect::<Result<Vec<_>, _>>()?;
        let mut kept: Vec<_> = all.into_iter().step_by(2).collect();
        kept.iter_mut().try_for_each(Memory::map)?;
        assert!(mappings()? < before + 200);
        carry_on(&gpu)?;
    }
    Ok(())
}

#[test]
fn the_advertised_count_holds_for_every_kind_under_the_usual_limit_on_files() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        for profile in ["mobile", "hostile"].map(|name| ("LACUNA_PROFILE", name)) {
            rerun_in_child(&[profile])?;
            rerun_in_child(&[profile, NO_USERFAULTFD])?;
        }
        return Ok(());
    }
    limit(Resource::Nofile, 1024)?;
    let (plain, placing, importer) = (open()?, Gpu::sharing(true)?, Gpu::sharing(false)?);
    let info = plain.cached_memory_info(4096)?;
    let mapped = |memory: Result<Memory>, gpu: &Gpu, number: u32| {
        let mut memory = memory?;
        memory.map()?;
        memory.write(0, &[number]);
        gpu.flush(&memory, 0, vk::WHOLE_SIZE).map(|()| memory)
    };
    // The rest of the count is for the work.
    let numbers = 0..4090;
    let new = |gpu: &Gpu| -> Result<Vec<_>> {
        numbers.clone().map(|number| mapped(Ok(gpu.memory_from(&info)?), gpu, number)).collect()
    };
    for gpu in [&plain, &placing] {
        let _all = new(gpu)?;
        carry_on(gpu)?;
    }
    let exported = numbers.clone().map(|number| mapped(placing.exportable(info), &placing, number));
    let exported = exported.collect::<Result<Vec<_>>>()?;
    let imported = exported.iter().map(|memory| importer.import(info, placing.export(memory)?));
    let imported = imported.collect::<Result<Vec<_>>>()?;
    carry_on(&placing)?;
    drop(exported);
    for (memory, number) in imported.iter().zip(numbers).step_by(97) {
        let buffer = importer.buffer_over(memory, Handle::OPAQUE_FD)?;
        assert_eq!(buffer.download::<u32>(0, 1)?, [number]);
    }
    Ok(())
}

#[test]
fn a_limit_on_the_size_of_files_gives_errors_and_no_signal() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[("LACUNA_PROFILE", "hostile")]).map(drop);
    }
    limit(Resource::Fsize, 4096)?;
    let gpu = Gpu::sharing(true)?;
    let refusal = code(gpu.exportable(gpu.host_memory_info(1 << 20)?));
    assert_eq!(refusal, Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    // Nothing else needs a file.
    for gpu in [gpu, open()?] {
        let mut memory = gpu.memory_from(&gpu.cached_memory_info(16 << 20)?)?;
        memory.map()?;
        memory.write(12 << 20, &[5_u32]);
        gpu.flush(&memory, 0, vk::WHOLE_SIZE)?;
        assert_eq!(gpu.buffer_over(&memory, Handle::empty())?.download::<u32>(12 << 20, 1)?, [5]);
    }
    Ok(())
}

#[test]
fn a_line_on_a_closed_pipe_raises_no_signal() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[("LACUNA_PROFILE", "discrete")]).map(drop);
    }
    let (gpu, (_, unread)) = (open()?, std::io::pipe()?);
    // SAFETY: the default is what a C program has, and this process runs no other test.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
    rustix::stdio::dup2_stderr(&unread)?;
    let mut unmappable = gpu.memory_from(&gpu.host_memory_info(64)?.memory_type_index(0))?;
    assert_eq!(code(unmappable.map()), Some(vk::Result::ERROR_MEMORY_MAP_FAILED));
    Ok(())
}
