//! Under a cap on memory every call succeeds or gives a Vulkan error. None aborts the process.

use std::ptr;

use rustix::mm::{MapFlags, ProtFlags, mmap_anonymous, munmap};
use rustix::process::{Resource, Rlimit, setrlimit};

use super::*;

/// The kind of cap and the mebibytes that it leaves a child, such as `data 200`.
const CAP: &str = "LACUNA_TEST_CAP";
/// This much is enough for all the [`ORDINARY`] steps. The page table alone takes half of it.
const PLENTY: u64 = 1200;

type Step = (&'static str, fn(&Gpu) -> Result<()>);

/// What any program does. Each result is checked.
const ORDINARY: [Step; 4] = [
    ("compute", |gpu| work(gpu, 1).map(drop)),
    ("drawing", draw),
    ("sparse", |gpu| {
        check(&HoleyBuffer::filled(gpu)?.read()?, |at| HoleyBuffer::expect(at, word(at)));
        Ok(())
    }),
    ("every queue", |gpu| {
        let takes_commands = |queue: &Queue<'_>| queue.flags() != vk::QueueFlags::SPARSE_BINDING;
        Ok(gpu.queues().filter(takes_commands).try_for_each(|queue| queue.run(|_| {}))?)
    }),
];

/// What cannot fit under any cap of the test. Each must end in an error.
const GREEDY: [Step; 9] = [
    ("device memory", |gpu| {
        let mut held = Vec::from_iter(std::iter::from_fn(|| gpu.buffer(32 << 20).ok()));
        held.extend(std::iter::from_fn(|| gpu.buffer(1 << 20).ok()));
        Ok(gpu.buffer(1 << 20).map(drop)?)
    }),
    ("small commands", |gpu| {
        let buffer = gpu.buffer(64)?;
        Ok(gpu.run(|rec| (0..5_000_000).for_each(|_| rec.fill_buffer(&buffer, 0, 4, 0)))?)
    }),
    ("large commands", |gpu| {
        let (buffer, data) = (gpu.buffer(1 << 16)?, words(1 << 14));
        Ok(gpu.run(|rec| (0..20_000).for_each(|_| rec.update_buffer(&buffer, 0, &data)))?)
    }),
    ("large descriptor sets", |gpu| descriptor_sets(gpu, 1 << 19, 1)),
    ("query pool", |gpu| {
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION);
        Ok(gpu.create_query_pool(&info.query_count(u32::MAX)).map(drop)?)
    }),
    ("shader modules", |gpu| {
        let (code, mut held) = (vec![0; 1 << 20], Vec::new());
        loop {
            held.push(
                gpu.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code))?,
            );
        }
    }),
    ("private memory", |gpu| {
        let buffer = gpu.zeroed(1)?;
        gpu.dispatch(&HOARDER, &[Binding::Storage(&buffer)], |rec| rec.dispatch([1; 3]))
    }),
    // These come last, because the heap keeps the addresses that small objects have had.
    ("command buffers", |gpu| {
        let pool = gpu.create_command_pool(&Default::default())?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(*pool);
        loop {
            // SAFETY: only this thread knows the pool, which frees the buffers.
            unsafe { gpu.raw().allocate_command_buffers(&info.command_buffer_count(1000)) }?;
        }
    }),
    ("small descriptor sets", |gpu| descriptor_sets(gpu, 1, 1000)),
];

/// A workgroup whose private arrays take 2 GiB.
static HOARDER: LazyLock<Vec<u32>> = LazyLock::new(|| {
    glsl::compute(
        "layout(local_size_x = 1024) in;
        layout(binding = 0) buffer Index { uint index; };
        void main() { uint own[1 << 19]; own[index] = 1; barrier(); index = own[index + 1]; }",
    )
});

fn descriptor_sets(gpu: &Gpu, descriptors: u32, at_a_time: usize) -> Result<()> {
    let ty = vk::DescriptorType::STORAGE_BUFFER;
    let bindings = [vk::DescriptorSetLayoutBinding::default()
        .descriptor_type(ty)
        .descriptor_count(descriptors)];
    let layout = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    let layout = gpu.create_descriptor_set_layout(&layout)?;
    let sizes = [vk::DescriptorPoolSize { ty, descriptor_count: u32::MAX }];
    let pool = vk::DescriptorPoolCreateInfo::default().max_sets(u32::MAX).pool_sizes(&sizes);
    let (pool, layouts) = (gpu.create_descriptor_pool(&pool)?, vec![*layout; at_a_time]);
    let info =
        vk::DescriptorSetAllocateInfo::default().descriptor_pool(*pool).set_layouts(&layouts);
    loop {
        // SAFETY: only this thread knows the pool, which frees the sets.
        unsafe { gpu.raw().allocate_descriptor_sets(&info) }?;
    }
}

/// Runs `step` on a new device, and says whether it succeeded. Any error must be for want of
/// memory. Work that has been submitted can report that only by losing the device.
fn attempt(gpu: Result<Gpu>, (name, step): Step) -> bool {
    use vk::Result as Code;
    eprintln!("step: {name}");
    let Err(error) = gpu.and_then(|gpu| step(&gpu)) else { return true };
    let code = error.downcast_ref().and_then(Error::code).or(error.downcast_ref().copied());
    let allowed = [
        Code::ERROR_OUT_OF_HOST_MEMORY,
        Code::ERROR_OUT_OF_DEVICE_MEMORY,
        Code::ERROR_MEMORY_MAP_FAILED,
        Code::ERROR_DEVICE_LOST,
    ];
    assert!(allowed.map(Some).contains(&code), "{name}: {error}");
    eprintln!("{error}");
    false
}

fn set_cap(kind: &str, room: u64) -> Result<()> {
    let (resource, used) = match kind {
        "data" => (Resource::Data, "VmData"),
        _ => (Resource::As, "VmSize"),
    };
    let current = Some(own_memory(used)? + (room << 20));
    Ok(setrlimit(resource, Rlimit { current, maximum: None })?)
}

/// Runs `program` under each of `caps`, in a child for each, with the mebibytes that it has.
fn under_caps(caps: &[&str], compile_shaders: fn(), program: fn(u64)) -> Result<()> {
    lacuna_only!();
    let Ok(cap) = std::env::var(CAP) else {
        return caps.iter().try_for_each(|cap| rerun_in_child(&[COMPILE[0], (CAP, cap)]).map(drop));
    };
    let (kind, room) = cap.split_once(' ').expect("a kind and a size");
    // The shaders and the libraries come first. The driver stays loaded without its instance.
    compile_shaders();
    let _loader = bare_instance()?.entry().clone();
    set_cap(kind, room.parse()?)?;
    program(room.parse()?);
    Ok(())
}

#[test]
fn an_ordinary_program_gets_its_results_or_an_error() -> Result<()> {
    let caps = ["address 8", "address 110", "address 260", "address 1200", "data 140"];
    under_caps(
        &caps,
        || _ = (&*SCALE, colored()),
        |room| {
            let outcomes = ORDINARY.map(|step| attempt(open(), step));
            assert!(room < PLENTY || outcomes == [true; ORDINARY.len()], "{outcomes:?}");
            assert!(room > 64 || outcomes == [false; ORDINARY.len()], "{outcomes:?}");
        },
    )
}

#[test]
fn a_greedy_program_gets_errors_and_can_go_on() -> Result<()> {
    under_caps(
        &["address 400", "data 250"],
        || _ = (&*SCALE, &*HOARDER),
        |_| {
            let open = || Ok(open().expect("the step before has given its memory back"));
            assert_eq!(GREEDY.map(|step| attempt(open(), step)), [false; GREEDY.len()]);
            assert!(attempt(open(), ORDINARY[0]));
        },
    )
}

#[test]
fn work_that_grows_in_the_driver_gets_errors() -> Result<()> {
    under_caps(
        &["address 900"],
        || _ = &*TESSELLATOR,
        |_| {
            let steps: [Step; 2] = [("sparse binds", unbind_often), ("tessellation", tessellate)];
            assert_eq!(steps.map(|step| attempt(open(), step)), [false; 2]);
        },
    )
}

#[test]
fn a_cap_that_slows_work_down_is_told_of_once() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let one_heap = ("GLIBC_TUNABLES", "glibc.malloc.arena_max=1");
        let child = rerun_in_child(&[COMPILE[0], ("LACUNA_THREADS", "200"), one_heap])?;
        let stderr = text(&child.stderr);
        for words in ["stays interpreted", "too little memory left to compile", "of 200 threads"] {
            assert_eq!(stderr.matches(words).count(), 1, "{words:?} in:\n{stderr}");
        }
        return Ok(());
    }
    let (instance, _) = (bare_instance()?, &*SCALE);
    set_cap("address", 110)?;
    (1..3).try_for_each(|factor| work(&Gpu::on(&instance)?, factor).map(drop))
}

/// Each bind is a few bytes for the program, and a run of pages for each of its 256 rows of blocks.
fn unbind_often(gpu: &Gpu) -> Result<()> {
    let image = gpu.unbound_image(ImageDesc::d2(RGBA32F, [16384; 2]).sparse());
    let (image, mut binds) = (image.expect("the page table fits"), SparseBinds::new());
    for _ in 0..50_000 {
        binds.blocks(&image, image.level(0), Backing::NONE);
    }
    Ok(gpu.bind_sparse(&binds)?)
}

/// The stages of a draw in which each patch becomes 8,192 triangles with many outputs.
static TESSELLATOR: LazyLock<[Vec<u32>; 4]> = LazyLock::new(|| {
    let control = "layout(vertices = 1) out;
        void main() { gl_TessLevelOuter = float[](64, 64, 64, 64); gl_TessLevelInner = float[](64, 64); }";
    let evaluation = "layout(quads) in; layout(location = 0) out vec4 data[24];
        void main() {
            gl_Position = vec4(gl_TessCoord.xy, 0, 1);
            for (int at = 0; at < 24; at++) data[at] = gl_Position * at;
        }";
    let fragment = "layout(location = 0) in vec4 data[24]; layout(location = 0) out vec4 color;
        void main() { color = data[int(gl_FragCoord.x) % 24]; }";
    [("vert", "void main() {}"), ("tesc", control), ("tese", evaluation), ("frag", fragment)]
        .map(|(stage, source)| glsl::compile(stage, "vulkan1.2", source))
});

/// Draws with most of the memory taken.
fn tessellate(gpu: &Gpu) -> Result<()> {
    let [vertex, control, evaluation, fragment] = &*TESSELLATOR;
    let mut desc = GraphicsDesc::new(vertex, fragment);
    let origin = vk::TessellationDomainOrigin::UPPER_LEFT;
    desc.tessellation = Some(TessellationDesc { control, evaluation, patch_size: 1, origin });
    desc.assembly.topology = vk::PrimitiveTopology::PATCH_LIST;
    let (canvas, bindings) = (Canvas::target(gpu, RGBA8, [64; 2])?, gpu.bindings(&[])?);
    let pipeline = gpu.graphics_pipeline(&desc, &bindings)?;
    let pass = Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None };
    let draw = |patches| {
        gpu.run(|rec| {
            rec.render(pass, || {
                rec.bind(&pipeline, &bindings);
                rec.draw(0..patches);
            });
        })
    };
    draw(1).expect("one patch fits");
    let _held = Vec::from_iter(std::iter::from_fn(|| gpu.buffer(8 << 20).ok()));
    Ok(draw(256)?)
}

/// Takes every page and every block of the heap that the process can get, while `starved` runs.
fn with_no_memory<T>(starved: impl FnOnce() -> T) -> T {
    let (mut pages, mut blocks) = (Vec::with_capacity(1 << 10), Vec::with_capacity(1 << 20));
    set_cap("address", 16).expect("a cap can be lowered");
    for size in (12..30).rev().map(|shift| 1 << shift) {
        // SAFETY: the kernel chooses a fresh range.
        let map = || unsafe {
            mmap_anonymous(ptr::null_mut(), size, ProtFlags::empty(), MapFlags::PRIVATE)
        };
        pages.extend(std::iter::from_fn(|| map().ok()).map(|start| (start, size)));
    }
    for size in [1 << 20, 1 << 12].into_iter().chain((8..1100).rev().step_by(8)) {
        let take = || {
            let mut block = Vec::<u8>::new();
            block.try_reserve_exact(size).ok().map(|()| block)
        };
        blocks.extend(std::iter::from_fn(take));
    }
    let outcome = starved();
    drop(std::hint::black_box(blocks));
    // SAFETY: these are the mappings from above.
    pages.into_iter().for_each(|(start, size)| _ = unsafe { munmap(start, size) });
    setrlimit(Resource::As, Rlimit { current: None, maximum: None }).expect("the cap is soft");
    outcome
}

#[test]
fn a_program_that_takes_all_memory_itself_gets_errors() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[("LACUNA_TIER", "interpret")]).map(drop);
    }
    let gpu = open()?;
    work(&gpu, 1)?;
    let (device, image) = (gpu.raw(), ImageDesc::d2(RGBA8, [256; 2]).all_levels());
    let query = vk::DeviceImageMemoryRequirements::default().create_info(image.info());
    let mut requirements = vk::MemoryRequirements2::default();
    // SAFETY: the descriptions are valid, and nothing is created.
    let created = with_no_memory(|| unsafe {
        // This call has no way to fail, and needs the heap.
        device.get_device_image_memory_requirements(&query, &mut requirements);
        device.create_image(image.info(), None)
    });
    assert_eq!(created, Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY));
    assert!(requirements.memory_requirements.size >= 4 * 256 * 256);
    work(&gpu, 2).map(drop)
}
