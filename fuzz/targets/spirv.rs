//! SPIR-V modules. One that pipeline creation accepts must give a routine that passes the verifier, and
//! a share of those go through LLVM too. Then the driver that the environment names must run it.

#![cfg_attr(fuzzing, no_main)]

#[path = "../../tests/loader/malformed/rig.rs"]
mod rig;

use std::cell::RefCell;
use std::process::Command;
use std::sync::{Arc, LazyLock};

use ash::vk;
use fastrand::Rng;
use lacuna_client::{Instance, InstanceOptions};
use lacuna_image::{Arrangement, Format, Samples};
use lacuna_jit::{Compiler, Isa, Routine, TierPolicy};
use lacuna_memory::Bytes;
use lacuna_spirv::{
    BindingKind, BindingLayout, PipelineLayout, Reason, SetLayout, ShaderError, Specialization,
    SpirvModule, Stage,
};
use lacuna_stage::fragment::{ColorKey, DepthKey, FragmentKey};
use lacuna_stage::{
    Linked, Linker, PatchLayout, Probes, RecordLayout, RoutineKind, Shader, VertexAttribute,
    VertexInput, VertexKey,
};
use lacuna_texel::{PlaneKey, Scrutiny};

use self::rig::{BINDINGS, Resource, Rig};

lacuna_fuzz::target!(run, lacuna_fuzz::mutate_spirv);

/// LLVM takes about this many times as long as all the rest.
const RUNS_FOR_EACH_COMPILE: u32 = 64;
/// Larger routines would take the time of thousands of inputs.
const MAX_COMPILED_SIZE: usize = 5000;

/// In the order of their execution models.
const STAGES: [Stage; 6] = [
    Stage::Vertex,
    Stage::TessellationControl,
    Stage::TessellationEvaluation,
    Stage::Geometry,
    Stage::Fragment,
    Stage::Compute,
];

static COMPILERS: LazyLock<[Compiler; 2]> = LazyLock::new(|| {
    [Isa::Avx2, Isa::Avx512].map(|isa| Compiler::new(TierPolicy::Compile, Some(isa)))
});

thread_local! {
    static RIG: RefCell<Rig> = {
        let instance = Instance::new(InstanceOptions::default()).expect("there is a driver");
        assert!(instance.device_name().contains("Lacuna"), "VK_DRIVER_FILES must name Lacuna");
        Rig::new(&instance, compile).expect("the device can be set up").into()
    };
}

fn compile(stage: &str, source: &str) -> Vec<u32> {
    let run = || -> std::io::Result<Vec<u8>> {
        let file = tempfile::Builder::new().suffix(&format!(".{stage}")).tempfile()?;
        std::fs::write(&file, format!("#version 460\n{source}"))?;
        Command::new("glslangValidator").args(["-V", "-o"]).args([file.path(); 2]).output()?;
        std::fs::read(&file)
    };
    let words: Vec<u32> = bytemuck::pod_collect_to_vec(&run().expect("glslangValidator runs"));
    assert_eq!(words[0], spirv::MAGIC_NUMBER, "the shader compiles");
    words
}

/// The set that the driver is given, and two more for the kinds of binding that it is not.
fn layout(resources: &[Resource; BINDINGS]) -> PipelineLayout {
    let set = |bindings: [(BindingKind, u32); BINDINGS]| {
        let binding = |(number, (kind, count)): (u32, _)| {
            (number, BindingLayout { kind, offset: Bytes(64) * number, count, is_partial: false })
        };
        Arc::new(SetLayout((0..).zip(bindings).map(binding).collect()))
    };
    let first = resources.map(|resource| match resource {
        Resource::Buffer => (BindingKind::Buffers, 4),
        Resource::Image(_) => (BindingKind::Handles, 4),
    });
    let dynamic = (BindingKind::DynamicBuffers { first_offset: 0 }, 1);
    PipelineLayout([first, [dynamic; _], [(BindingKind::InlineBlock, 64); _]].map(set).into())
}

fn run(data: &[u8]) {
    let words: Vec<u32> = bytemuck::pod_collect_to_vec(data);
    // The state around the shader follows from the input, so that a finding can be repeated.
    let random = &mut Rng::with_seed(xxhash_rust::xxh3::xxh3_64(data));
    let (module, stage) = (SpirvModule::new(&words), stage_of(&words));
    let module =
        if random.u8(..16) == 0 { module.with_view_index_from_device_index() } else { module };
    let specialization = Specialization([(random.u32(..16), random.u64(..5))].into());
    let mut set = [Resource::Buffer; BINDINGS];
    let shader = loop {
        match Shader::new(&module, STAGES[stage], "main", &specialization, &layout(&set)) {
            Ok(shader) => break shader,
            Err(ShaderError::Instruction {
                reason: Reason::WrongBinding { set: 0, binding },
                ..
            }) if matches!(set[binding as usize], Resource::Buffer) => {
                // The kinds are in the order that the seeds have, but any must do no harm.
                let kind = if random.u8(..4) == 0 { random.usize(..) } else { binding as usize };
                set[binding as usize] = Resource::Image(kind);
            }
            Err(error) => return assert!(!error.to_string().contains(char::is_control)),
        }
    };
    let routine = match routine(&shader, random) {
        Ok(routine) => routine,
        // Its stage can take a shader that is near a limit past it.
        Err(error) if error.to_string().contains("exceeds the limit") => return,
        Err(error) => panic!("a shader was accepted, and would fail when it is used: {error}"),
    };
    let function = routine.program();
    assert_eq!(function.verify(), Ok(()));
    let compiler = &COMPILERS[random.usize(..COMPILERS.len())];
    if random.u32(..RUNS_FOR_EACH_COMPILE) == 0 && function.size() <= MAX_COMPILED_SIZE {
        assert_eq!(compiler.routine(function.clone()).is_compiled(), compiler.isa().is_some());
    }
    // Only the checker stops a wild buffer device address.
    if !shader.info().uses_addresses || std::env::var_os("LACUNA_CHECK").is_some_and(|it| it == "1")
    {
        RIG.with_borrow_mut(|rig| rig.run(rig::STAGES[stage], &words, set)).expect("no call fails");
    }
}

/// The number of the stage of what looks like the first entry point.
fn stage_of(words: &[u32]) -> usize {
    let is_entry = |word: u32| word & 0xffff == spirv::Op::EntryPoint as u32 && word >> 16 > 3;
    let model = words.windows(2).find(|pair| is_entry(pair[0])).map_or(0, |pair| pair[1]);
    model as usize % STAGES.len()
}

/// The shader's routine. It stands in for its own neighbours, whose outputs it may read.
fn routine(shader: &Shader, random: &mut Rng) -> Result<Arc<Routine>, ShaderError> {
    let probes =
        Probes { tracks: false, checks: random.u8(..4) == 0, logs_writes: random.u8(..4) == 0 };
    let linker = Linker::new(Compiler::new(TierPolicy::Interpret, None), probes);
    let (records, paged) = (RecordLayout::of(shader), random.u8(..4) == 0);
    let patches =
        || PatchLayout::of(shader, shader.info().tessellation.output_vertices.unwrap_or(3));
    Ok(match shader.stage() {
        Stage::Vertex => {
            let format = format(vk::Format::R32G32B32A32_SFLOAT);
            let attribute = |location| VertexAttribute { location, binding: 0, format, offset: 0 };
            let attributes = (0..4).map(attribute).collect();
            let input = Arc::new(VertexInput { bindings: Vec::new(), attributes });
            code(linker.vertex_routine(shader, &records, &VertexKey { input, paged })?)
        }
        Stage::TessellationControl => {
            code(linker.control_routine(shader, &records, &patches(), paged)?)
        }
        Stage::TessellationEvaluation => {
            code(linker.evaluation_routine(shader, &patches(), &records, paged)?)
        }
        Stage::Geometry => code(linker.geometry_routine(shader, [&records; 2], paged)?),
        Stage::Fragment => {
            let key = FragmentKey { paged, ..fragment_key(random) };
            code(linker.fragment_routine(Some(shader), &records, &key)?)
        }
        Stage::Compute => code(linker.compute_routine(shader, paged)?),
    })
}

fn code(linked: Linked<impl RoutineKind>) -> Arc<Routine> {
    Arc::clone(linked.routine())
}

fn format(format: vk::Format) -> Format {
    Format::from_vk(format).expect("the driver has the format")
}

fn fragment_key(random: &mut Rng) -> FragmentKey {
    let samples = if random.u8(..4) == 0 { Samples::X4 } else { Samples::X1 };
    let plane = |name| PlaneKey {
        format: format(name),
        arrangement: Arrangement::Tiled,
        samples,
        paged: false,
        wide: false,
        volume: false,
        loose: false,
        scrutiny: Scrutiny::None,
        tracks: false,
    };
    let write_mask = vk::ColorComponentFlags::RGBA;
    let color = ColorKey { plane: plane(vk::Format::R8G8B8A8_UNORM), blend: None, write_mask };
    let (plane, compare) = (plane(vk::Format::D32_SFLOAT), vk::CompareOp::LESS);
    FragmentKey {
        colors: std::array::from_fn(|location| (location < 2).then_some(color)),
        depth: random.bool().then_some(DepthKey {
            plane,
            compare,
            write: true,
            bounds_test: false,
        }),
        samples,
        smooth_lines: random.u8(..8) == 0,
        alpha_to_coverage: random.u8(..8) == 0,
        ..FragmentKey::default()
    }
}
