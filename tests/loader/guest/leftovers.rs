//! The driver leaves no thread, file descriptor, mapping or signal handler behind.

use std::time::Duration;

use ash::{ext, khr};

use super::*;
use crate::presentation::{Presenter, SIZE, UNORM, Window, wayland_presenter};
use crate::support::weston::Weston;
use crate::threads::threads_named;

#[derive(Debug, PartialEq)]
struct Holdings {
    threads: String,
    caught_signals: String,
    blocked_signals: String,
    descriptors: usize,
    code_mappings: usize,
    memory_file_mappings: usize,
}

impl Holdings {
    fn now() -> Result<Self> {
        let own_thread = fs::read_to_string("/proc/thread-self/status")?;
        Ok(Self {
            threads: own_status("Threads")?,
            caught_signals: own_status("SigCgt")?,
            blocked_signals: own_thread.lines().filter(|it| it.starts_with("SigBlk")).collect(),
            descriptors: fs::read_dir("/proc/self/fd")?.count(),
            code_mappings: code_mappings()?,
            memory_file_mappings: fs::read_to_string("/proc/self/maps")?.matches("/memfd:").count(),
        })
    }
}

/// Runs the test again with `settings`, and without the stacks and arenas that the C library would keep
/// for later threads.
fn rerun_with_plain_heap(settings: &[(&str, &str)]) -> Result<()> {
    let plain = ("GLIBC_TUNABLES", "glibc.malloc.arena_max=1:glibc.pthread.stack_cache_size=0");
    rerun_in_child(&[&[COMPILE[0], plain], settings].concat()).map(drop)
}

/// The address space, less what the heap holds idle. That depends on how many compiles have overlapped.
fn size_in_use() -> Result<u64> {
    // SAFETY: this only reads the C library's lists, under its own locks.
    Ok(own_memory("VmSize")? - unsafe { libc::mallinfo2() }.fordblks as u64)
}

fn assert_leaves_nothing(cycle: impl Fn(u16) -> Result<()>) -> Result<()> {
    _ = (&*SCALE, colored());
    let before = Holdings::now()?;
    cycle(1)?;
    let first_size = size_in_use()?;
    (2..8).try_for_each(&cycle)?;
    let last_size = size_in_use()?;
    assert!(last_size < first_size + (2 << 20), "it grew from {first_size} to {last_size}");
    // A thread is still counted for a moment after it has been joined.
    for _ in 0..1000 {
        if Holdings::now()? == before {
            break;
        }
        thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(Holdings::now()?, before);
    Ok(())
}

/// Maps and writes memory of every type that allows it.
fn map_every_type(gpu: &Gpu) -> Result<Vec<Memory>> {
    let properties = gpu.instance().memory_properties();
    let visible = vk::MemoryPropertyFlags::HOST_VISIBLE;
    let types = (0..).zip(properties.memory_types_as_slice());
    let map = |(index, _)| {
        let info = vk::MemoryAllocateInfo::default().allocation_size(1 << 20);
        let mut memory = gpu.memory_from(&info.memory_type_index(index))?;
        memory.map()?;
        memory.write(0, &words(4096));
        Ok(memory)
    };
    types.filter(|(_, it)| it.property_flags.contains(visible)).map(map).collect()
}

/// Starts every kind of thread that the driver has.
fn use_everything(gpu: &Gpu, factor: u16) -> Result<Vec<Memory>> {
    work(gpu, factor)?;
    draw(gpu)?;
    HoleyBuffer::filled(gpu)?;
    map_every_type(gpu)
}

#[test]
fn after_loading_and_unloading_under_any_settings() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let directory = tempfile::tempdir()?;
        let [log, trace] =
            ["log", "trace"].map(|it| directory.path().join(it).display().to_string());
        let lab = [("LACUNA_CHECK", "1"), ("LACUNA_CHECK_LOG", &log), ("LACUNA_TRACE", &trace)];
        rerun_with_plain_heap(&[])?;
        rerun_with_plain_heap(&[("LACUNA_PROFILE", "mobile"), ("LACUNA_THREADS", "5")])?;
        return rerun_with_plain_heap(&[&lab[..], &[("LACUNA_PROFILE", "hostile")]].concat());
    }
    assert_leaves_nothing(|factor| use_everything(&open()?, factor).map(drop))
}

#[test]
fn after_a_lost_device() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_with_plain_heap(&[(
            "LACUNA_FAULTS",
            "device-lost@9,device-lost@10,device-lost@13,device-lost@17",
        )]);
    }
    let losses = std::cell::Cell::new(0);
    assert_leaves_nothing(|factor| {
        losses.set(losses.get() + u32::from(use_everything(&open()?, factor).is_err()));
        Ok(())
    })?;
    assert!(losses.get() > 0);
    Ok(())
}

#[test]
fn after_presenting_to_each_kind_of_surface() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_with_plain_heap(&[]);
    }
    let (x11, weston) = (Window::open(&[])?, Weston::start(SIZE)?);
    let wayland = weston.window()?;
    let extensions = [
        khr::surface::NAME,
        ext::headless_surface::NAME,
        khr::xcb_surface::NAME,
        khr::wayland_surface::NAME,
    ];
    assert_leaves_nothing(|frame| {
        let options = DeviceOptions { extensions: &[khr::swapchain::NAME], chain: Vec::new() };
        let gpu = Gpu::build(false, &extensions, |instance| Ok(Device::new(instance, options)?))?;
        for mut presenter in
            [Presenter::headless(&gpu)?, x11.presenter(&gpu)?, wayland_presenter(&gpu, &wayland)?]
        {
            presenter.configure(UNORM, SIZE)?;
            assert!(presenter.present(frame.into())?);
        }
        Ok(())
    })
}

#[test]
fn the_drivers_threads_take_no_signal_that_is_sent_to_the_process() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_with_plain_heap(&[("LACUNA_PROFILE", "mobile"), ("LACUNA_THREADS", "3")]);
    }
    let gpu = open()?;
    let _mapped = use_everything(&gpu, 1)?;
    let mut checked = 0;
    for task in fs::read_dir("/proc/self/task")? {
        let status = fs::read_to_string(task?.path().join("status"))?;
        let field = |name| status.lines().find_map(|line| line.strip_prefix(name)).map(str::trim);
        let name = field("Name:").unwrap_or_default();
        if name.starts_with("lacuna-") {
            let mask = u64::from_str_radix(field("SigBlk:").unwrap_or_default(), 16)?;
            let blocks = |signal: i32| mask >> (signal - 1) & 1 == 1;
            assert!(
                [libc::SIGINT, libc::SIGTERM, libc::SIGCHLD].map(blocks) == [true; 3],
                "{name}"
            );
            assert!(!blocks(libc::SIGSEGV), "{name}");
            checked += 1;
        }
    }
    assert!(checked >= 4, "only {checked} threads are the driver's");
    Ok(())
}

#[test]
fn a_forked_child_can_have_an_instance_of_its_own() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_with_plain_heap(&[("LACUNA_PROFILE", "mobile")]);
    }
    let gpu = open()?;
    let _mapped = use_everything(&gpu, 1)?;
    assert_eq!(forks::in_fork(|| use_everything(&open()?, 2).map(drop)), 0);
    use_everything(&gpu, 3).map(drop)
}

#[test]
fn no_thread_outlives_a_device_whose_objects_are_leaked() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_with_plain_heap(&[("LACUNA_THREADS", "3"), ("LACUNA_PROFILE", "mobile")]);
    }
    let (instance, code) = (bare_instance()?, glsl::compute("void main() {}"));
    for factor in 1..4 {
        let gpu = Gpu::on(&instance)?;
        let (layout, device) = (gpu.create_pipeline_layout(&Default::default())?, gpu.raw());
        let module = vk::ShaderModuleCreateInfo::default().code(&code);
        let module = gpu.create_shader_module(&module)?;
        let stage = vk::PipelineShaderStageCreateInfo::default().module(*module).name(c"main");
        let info = vk::ComputePipelineCreateInfo::default().layout(*layout);
        let infos = [info.stage(stage.stage(vk::ShaderStageFlags::COMPUTE))];
        // SAFETY: the descriptions are valid, and what is made is never used.
        unsafe {
            let cache = device.create_pipeline_cache(&Default::default(), None)?;
            device.create_compute_pipelines(cache, &infos, None).map_err(|(_, code)| code)?;
            let memory = device.allocate_memory(&gpu.cached_memory_info(4096)?, None)?;
            device.map_memory(memory, 0, vk::WHOLE_SIZE, Default::default())?;
        }
        drop(use_everything(&gpu, factor)?);
        for name in ["lacuna-jit", "lacuna-worker", "lacuna-watchdog"] {
            assert!(!threads_named(name)?.is_empty(), "round {factor} has no {name}");
        }
        drop((module, layout, gpu));
        // A thread is still listed for a moment after it has been joined.
        let remain = || threads_named("lacuna-").is_ok_and(|all| !all.is_empty());
        (0..1000).take_while(|_| remain()).for_each(|_| thread::sleep(Duration::from_millis(5)));
        assert_eq!(threads_named("lacuna-")?, [""; 0]);
    }
    Ok(())
}
