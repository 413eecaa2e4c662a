//! Translates each shader under `filetests/`, and compares its reflection and its IR, or its error.
//!
//! The first line of a file names a stage as glslang does, and may add options. It starts with `//` if
//! GLSL follows, and with `;` if SPIR-V assembly does. GLSL gets its `#version` line here. Assembly that
//! has no `OpMemoryModel` is the inside of a compute shader: see [`complete`].
//!
//! | Option | Effect |
//! |---|---|
//! | `N=V` | Specialises constant `N`. |
//! | `calls` | Inlines nothing. |
//! | `sites` | Shows source sites, and compiles GLSL with `OpLine`. |
//! | `entry=NAME` | Asks for another entry point than `main`. |
//!
//! Every set has bindings 0 to 3, of which the last has four descriptors. Set 0 has buffers, set 1
//! images and samplers, set 2 dynamic buffers and set 3 inline uniform blocks.

use std::fmt::Write;
use std::process::Command;
use std::sync::Arc;

use lacuna_ir::Module;
use lacuna_ir::passes::Inlining;
use lacuna_memory::Bytes;
use lacuna_spirv::{
    BindingKind, BindingLayout, EntrySelection, PipelineLayout, SetLayout, ShaderInfo,
    Specialization, SpirvModule, Stage, Translation,
};

const STAGES: [(&str, Stage); 6] = [
    ("vert", Stage::Vertex),
    ("tesc", Stage::TessellationControl),
    ("tese", Stage::TessellationEvaluation),
    ("geom", Stage::Geometry),
    ("frag", Stage::Fragment),
    ("comp", Stage::Compute),
];

fn layout() -> PipelineLayout {
    let set = |kind: fn(u32) -> BindingKind| {
        let binding = |number: u32| {
            let kind = kind(number);
            let count = match kind {
                BindingKind::InlineBlock => 64,
                _ if number == 3 => 4,
                _ => 1,
            };
            (number, BindingLayout { kind, offset: Bytes(64) * number, count, is_partial: false })
        };
        Arc::new(SetLayout((0..4).map(binding).collect()))
    };
    PipelineLayout(vec![
        set(|_| BindingKind::Buffers),
        set(|_| BindingKind::Handles),
        set(|first_offset| BindingKind::DynamicBuffers { first_offset }),
        set(|_| BindingKind::InlineBlock),
    ])
}

/// Makes a module of declarations, then `---`, then the body of `main`, and after another `---` more
/// functions. They may use the types and constants below, and `%x`, which is a number that differs between
/// lanes. `%out` points at a word of a buffer.
fn complete(source: &str) -> String {
    if source.contains("OpMemoryModel") {
        return source.into();
    }
    let mut parts = source.split("---\n");
    let [declarations, body, functions] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let is = |ops: &'static [&str]| move |line: &&str| ops.iter().any(|op| line.contains(op));
    let (imports, rest): (Vec<_>, Vec<_>) =
        declarations.lines().partition(is(&["OpCapability", "OpExtension", "OpExtInstImport"]));
    let (early, late): (Vec<_>, Vec<_>) = rest.into_iter().partition(is(&["OpString", "Decorate"]));
    let [imports, early, late] = [imports, early, late].map(|lines| lines.join("\n"));
    format!(
        "OpCapability Shader\n{imports}\nOpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main \"main\" %index %buffer
        OpExecutionMode %main LocalSize 16 1 1\n{early}
        OpDecorate %index BuiltIn LocalInvocationIndex
        OpDecorate %Buffer Block\nOpMemberDecorate %Buffer 0 Offset 0
        OpDecorate %buffer DescriptorSet 0\nOpDecorate %buffer Binding 0
        %void = OpTypeVoid\n%fn = OpTypeFunction %void\n%bool = OpTypeBool
        %uint = OpTypeInt 32 0\n%float = OpTypeFloat 32\n%uvec2 = OpTypeVector %uint 2
        %zero = OpConstant %uint 0\n%one = OpConstant %uint 1\n%two = OpConstant %uint 2
        %Buffer = OpTypeStruct %uint\n%buffer_ptr = OpTypePointer StorageBuffer %Buffer
        %word_ptr = OpTypePointer StorageBuffer %uint\n%local_ptr = OpTypePointer Function %uint
        %index_ptr = OpTypePointer Input %uint\n%index = OpVariable %index_ptr Input
        %buffer = OpVariable %buffer_ptr StorageBuffer\n{late}
        %main = OpFunction %void None %fn\n%start = OpLabel\n%local = OpVariable %local_ptr Function
        %x = OpLoad %uint %index\n%out = OpAccessChain %word_ptr %buffer %zero
        {body}\nOpReturn\nOpFunctionEnd\n{functions}"
    )
}

fn compile(input: &str, stage: &str, has_lines: bool) -> Vec<u32> {
    let folder = tempfile::tempdir().unwrap();
    let (source, mut command) = if input.starts_with(';') {
        (complete(input), Command::new("spirv-as"))
    } else {
        let mut command = Command::new("glslangValidator");
        command.arg("-V").args(has_lines.then_some("-g"));
        (input.replacen("//", "#version 460 //", 1), command)
    };
    let name = format!("test.{stage}");
    std::fs::write(folder.path().join(&name), source).unwrap();
    command.args(["--target-env", "vulkan1.3", "-o", "test.spv", &name]).current_dir(&folder);
    let output = command.output().expect("spirv-as and glslangValidator are installed");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
    );
    let bytes = std::fs::read(folder.path().join("test.spv")).unwrap();
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
}

/// A line for each field that is not as in an empty shader.
fn reflection(info: &ShaderInfo) -> String {
    let (mut text, empty) = (String::new(), ShaderInfo::default());
    macro_rules! show {
        ($($field:ident)*) => {
            // A new field fails to compile until it is shown.
            let ShaderInfo { outputs: _, bindings: _, captures: _, $($field),* } = info;
            $(if format!("{:?}", $field) != format!("{:?}", empty.$field) {
                writeln!(text, "; {}: {:?}", stringify!($field), $field).unwrap();
            })*
        };
    }
    show!(attributes writes_any_binding uses_addresses has_side_effects sees_subgroup scratch workgroup_size
        shared zeroes_shared has_barrier discards reads_attachments early_tests per_sample tessellation
        geometry capture_strides sites narrowest_writes);
    if !info.outputs.is_empty() {
        let slots = Vec::from_iter(info.outputs.iter().map(|word| word.slot.to_string()));
        writeln!(text, "; outputs: {}", slots.join(" ")).unwrap();
    }
    for (point, used) in &info.bindings {
        let [array, written] = [(used.is_array, ", array"), (used.is_written, ", written")]
            .map(|(holds, text)| if holds { text } else { "" });
        writeln!(text, "; {point}: {:?}{array}{written}", used.kind).unwrap();
    }
    for it in &info.captures {
        writeln!(
            text,
            "; {} of stream {} goes to buffer {} at {}",
            it.slot, it.stream, it.buffer, it.offset
        )
        .unwrap();
    }
    text
}

fn output_of(input: &str) -> String {
    let options = Vec::from_iter(input.lines().next().unwrap().split_whitespace().skip(1));
    let &(extension, stage) = STAGES.iter().find(|(name, _)| *name == options[0]).expect("a stage");
    let settings = || options.iter().filter_map(|option| option.split_once('='));
    let constants =
        settings().filter_map(|(id, bits)| Some((id.parse().ok()?, bits.parse().unwrap())));
    let specialization = &Specialization(constants.collect());
    let name = settings().find(|&(key, _)| key == "entry").map_or("main", |(_, name)| name);
    let inlining = if options.contains(&"calls") { Inlining::Never } else { Inlining::default() };
    let shows_sites = options.contains(&"sites");

    let module = SpirvModule::new(&compile(input, extension, shows_sites));
    let entry = EntrySelection {
        stage,
        name,
        specialization,
        layout: &layout(),
        instrumentation: Default::default(),
    };
    let translation = match Translation::with_inlining(&module, entry, inlining) {
        Ok(translation) => translation,
        Err(error) => return format!("error: {error}"),
    };
    let text = translation.ir().to_string();
    let parsed: Module = text.parse().expect("the text parses back, and passes the verifier");
    assert_eq!(parsed.to_string(), text);
    let shown = |line: &str| match line.split_once(" @ ") {
        Some((code, _)) if !shows_sites => {
            format!("{code}{}\n", if line.ends_with('{') { " {" } else { "" })
        }
        _ => format!("{line}\n"),
    };
    reflection(translation.info()) + &String::from_iter(text.lines().map(shown))
}

#[test]
fn shaders_translate_as_their_files_say() {
    // Nearly all the time goes into starting the tools, so the families run side by side.
    let families = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/filetests")).unwrap();
    std::thread::scope(|scope| {
        for family in families {
            scope.spawn(|| lacuna_filetest::run(family.unwrap().path(), output_of));
        }
    });
}

#[test]
fn a_key_follows_all_that_a_shader_depends_on_and_nothing_else() {
    let source = "// comp\nlayout(constant_id = 0) const uint N = 1;
        layout(set = 2, binding = 1) buffer B { uint word; };\nvoid main() { word = N; }";
    let translate = |source: &str, bits: u64, layout: &PipelineLayout| {
        let specialization = &Specialization([(0, bits)].into());
        let entry = EntrySelection {
            stage: Stage::Compute,
            name: "main",
            specialization,
            layout,
            instrumentation: Default::default(),
        };
        let made =
            Translation::new(&SpirvModule::new(&compile(source, "comp", false)), entry).unwrap();
        (made.key(), made.ir().to_string())
    };
    let (whole, mut alone, mut moved) = (layout(), layout(), layout());
    alone.0[..2].fill(Arc::default());
    moved.0[2] = Arc::clone(&whole.0[0]);
    let original = translate(source, 5, &whole);
    assert_eq!(translate(source, 5, &alone), original);
    assert_ne!(translate(source, 5, &moved).0, original.0);
    assert_ne!(translate(source, 6, &whole).0, original.0);
    assert_ne!(translate(&source.replace("= N", "= N + 1"), 5, &whole).0, original.0);
}
