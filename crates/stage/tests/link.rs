//! Shaders are linked and run here without a device.

use std::process::Command;
use std::sync::Arc;

use lacuna_ir::Register;
use lacuna_jit::{Compiler, TierPolicy};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_spirv::{
    BindingKind, BindingLayout, PipelineLayout, SetLayout, ShaderError, Specialization,
    SpirvModule, Stage,
};
use lacuna_stage::fragment::FragmentKey;
use lacuna_stage::{
    Barrier, Bindings, ComputeBatch, ComputeState, Descriptor, HostMut, HostPtr, Linker, MemoryUse,
    Probes, RecordLayout, RoutineThread, Shader,
};

/// Set 1 has two dynamic buffers. The layout of set 0 is not known.
fn layout(is_partial: bool) -> PipelineLayout {
    let binding = |number: u32| {
        let (kind, offset) =
            (BindingKind::DynamicBuffers { first_offset: number }, Descriptor::SIZE * number);
        (number, BindingLayout { kind, offset, count: 1, is_partial })
    };
    PipelineLayout(vec![Arc::default(), Arc::new(SetLayout([0, 1].map(binding).into()))])
}

fn shader(stage: Stage, extension: &str, source: &str, layout: &PipelineLayout) -> Shader {
    let file = tempfile::Builder::new().suffix(extension).tempfile().unwrap();
    std::fs::write(&file, format!("#version 460\n{source}")).unwrap();
    let output = Command::new("glslangValidator")
        .args(["-V", "-o"])
        .args([file.path(); 2])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    let bytes = std::fs::read(&file).unwrap();
    let words = Vec::from_iter(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)));
    Shader::new(&SpirvModule::new(&words), stage, "main", &Specialization::default(), layout)
        .unwrap()
}

fn compute(source: &str, is_partial: bool) -> Shader {
    let buffers = "layout(local_size_x = 16) in;
        layout(set = 1, binding = 0) buffer Source { uint source[]; };
        layout(set = 1, binding = 1) buffer Destination { uint destination[]; };";
    shader(Stage::Compute, ".comp", &format!("{buffers}\n{source}"), &layout(is_partial))
}

const COPY: &str =
    "void main() { destination[gl_LocalInvocationIndex] = source[gl_LocalInvocationIndex]; }";

fn linker() -> Arc<Linker> {
    Linker::new(Compiler::new(TierPolicy::Interpret, None), Probes::default())
}

/// Runs one workgroup on 64 words, of which the source is the second 16 and the destination the last.
fn run(shader: &Shader) -> Vec<u32> {
    let mut words = Vec::from_iter(0..64u32);
    let range = DeviceRange { address: DeviceAddress::direct(words.as_mut_ptr()), size: Bytes(64) };
    let (set, mut bindings) = ([Descriptor::buffer(range); 2], Bindings::default());
    bindings.bind_set(0, HostPtr::NULL, &[4, 8, 12]);
    bindings.bind_set(1, HostPtr::first(&set), &[64, 192]);
    let mut scratch = vec![Register::default(); shader.info().scratch.as_usize().div_ceil(64)];
    let mut batch = ComputeBatch {
        shared: HostMut::NULL,
        scratch: HostMut::first(&mut scratch),
        barrier: Barrier::NONE,
        group: [0; 3],
        group_count: 1,
        subgroup: 0,
    };
    let linker = linker();
    let routine = linker.compute_routine(shader, false).unwrap();
    // SAFETY: both buffers lie in `words`, and the shaders here have no workgroup memory.
    unsafe {
        routine.run(
            &RoutineThread::new(linker),
            &bindings,
            &ComputeState { groups: [1; 3] },
            &mut batch,
        )
    };
    words.split_off(48)
}

#[test]
fn dynamic_offsets_do_not_depend_on_other_sets() {
    assert_eq!(run(&compute(COPY, false)), Vec::from_iter(16..32));
}

#[test]
fn functions_that_stay_calls_reach_inputs_buffers_globals_and_private_memory() {
    // The last function would have over a hundred thousand instructions if all were inlined.
    let first = "uint calls;
        void f0(inout uint x) {
            uint own[40];
            own[gl_LocalInvocationIndex] = source[gl_LocalInvocationIndex];
            if (x % 2 == 1) { x = x * 3 + own[gl_LocalInvocationIndex]; calls++; return; }
            x = x / 2 + 1;
        }";
    let level = |n: u32| {
        format!("void f{}(inout uint x) {{ f{n}(x); f{n}(x); f{n}(x); f{n}(x); }}\n", n + 1)
    };
    let main = "void main() {
        uint kept[40], x = gl_LocalInvocationIndex;
        kept[x] = 1000 * x;
        calls = 0;
        f6(x);
        destination[gl_LocalInvocationIndex] = x + calls + kept[gl_LocalInvocationIndex];
    }";
    let shader = compute(&format!("{first}{}{main}", String::from_iter((0..6).map(level))), false);
    let text = linker().compute_routine(&shader, false).unwrap().routine().program().to_string();
    assert!(text.contains("Invoke"), "a call is left");
    let expected = |lane: u32| {
        let step = |(x, calls): (u32, u32), _| match x % 2 {
            1 => (x.wrapping_mul(3).wrapping_add(16 + lane), calls + 1),
            _ => (x / 2 + 1, calls),
        };
        let (x, calls) = (0..4096).fold((lane, 0), step);
        x.wrapping_add(calls + 1000 * lane)
    };
    assert_eq!(run(&shader), Vec::from_iter((0..16).map(expected)));
}

#[test]
fn a_shader_says_which_memory_it_reaches() {
    let words = [0u32; 64];
    let range = |first: usize| DeviceRange {
        address: DeviceAddress::direct(&raw const words[first]),
        size: Bytes(64),
    };
    let (set, mut bindings) = ([Descriptor::buffer(range(0)); 2], Bindings::default());
    bindings.bind_set(1, HostPtr::first(&set), &[64, 192]);
    let reached = |shader: Shader| {
        let mut all = Vec::new();
        // SAFETY: the set and its offsets are alive.
        unsafe { shader.visit_memory(&bindings, |range, how| all.push((range, how))) };
        all
    };
    let expected = [(Some(range(16)), MemoryUse::Read), (Some(range(48)), MemoryUse::Write)];
    assert_eq!(reached(compute(COPY, false)), expected);
    assert_eq!(reached(compute(COPY, true)), expected.map(|(_, how)| (None, how)));
}

#[test]
fn a_shader_keeps_one_routine_for_each_state_and_neighbour() {
    let vertex = |location: u32| {
        let source =
            format!("layout(location = {location}) out float o; void main() {{ o = 1.0; }}");
        RecordLayout::of(&shader(Stage::Vertex, ".vert", &source, &layout(false)))
    };
    let source =
        "layout(location = 0) in float i; layout(set = 1, binding = 0) buffer B { float f; };
        void main() { f = i; }";
    let (fragment, linker) = (shader(Stage::Fragment, ".frag", source, &layout(false)), linker());
    let link = |shader: &Shader, records: &RecordLayout, paged: bool| {
        let key = FragmentKey { paged, ..FragmentKey::default() };
        Arc::downgrade(linker.fragment_routine(Some(shader), records, &key).unwrap().routine())
    };
    let (matching, lacking) = (vertex(0), vertex(1));
    let first = link(&fragment, &matching, false);
    assert!(first.ptr_eq(&link(&fragment.clone(), &matching.clone(), false)));
    assert!(!first.ptr_eq(&link(&fragment, &lacking, false)));
    assert!(!first.ptr_eq(&link(&fragment, &matching, true)));

    let wrong = ShaderError::WrongStage { made_for: Stage::Fragment, used_for: Stage::Compute };
    assert_eq!(linker.compute_routine(&fragment, false).err(), Some(wrong));
    assert_eq!(first.strong_count(), 1);
    drop(fragment);
    assert_eq!(first.strong_count(), 0);
}
