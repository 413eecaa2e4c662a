//! Malformed SPIR-V is refused by name. Whatever is accepted runs without harm.

mod rig;

use self::rig::{BINDINGS, Outcome, Resource, Rig, STAGES};
use crate::support::*;

/// Takes the place of [`STRIDE`], and leaves the tier alone. `1` changes every bit.
const OWN_STRIDE: &str = "LACUNA_TEST_BIT_STRIDE";
/// One bit in this many is changed. It is odd, and so comes to each bit of a word in turn.
const STRIDE: usize = 53;

/// A valid module with every sort of handle. Each case replaces a piece of it.
const VALID: &str = r#"OpCapability Shader OpCapability ImageQuery OpMemoryModel Logical GLSL450
    OpEntryPoint GLCompute %main "main" OpExecutionMode %main LocalSize 1 1 1
    OpDecorate %block Block OpMemberDecorate %block 0 Offset 0
    OpDecorate %buffer DescriptorSet 0 OpDecorate %buffer Binding 1
    OpDecorate %texture DescriptorSet 0 OpDecorate %texture Binding 0
    %void = OpTypeVoid %bool = OpTypeBool %uint = OpTypeInt 32 0 %float = OpTypeFloat 32
    %long = OpTypeInt 64 0 %procedure = OpTypeFunction %void %block = OpTypeStruct %uint
    %image = OpTypeImage %float 2D 0 0 0 1 Unknown %to_image = OpTypePointer UniformConstant %image
    %to_block = OpTypePointer StorageBuffer %block %to_word = OpTypePointer StorageBuffer %uint
    %function = OpTypeFunction %uint %image
    %zero = OpConstant %uint 0 %wild = OpConstant %long 8 %half = OpConstant %float 0.5
    %buffer = OpVariable %to_block StorageBuffer %texture = OpVariable %to_image UniformConstant
    %main = OpFunction %void None %procedure %entry = OpLabel
    %word = OpAccessChain %to_word %buffer %zero %old = OpLoad %uint %word
    %view = OpLoad %image %texture %is_zero = OpIEqual %bool %old %zero
    OpSelectionMerge %merge None OpBranchConditional %is_zero %then %merge
    %then = OpLabel %count = OpFunctionCall %uint %levels %view OpBranch %merge
    %merge = OpLabel %new = OpPhi %uint %count %then %old %entry OpStore %word %new
    OpReturn OpFunctionEnd
    %levels = OpFunction %uint None %function %given = OpFunctionParameter %image %start = OpLabel
    %result = OpImageQueryLevels %uint %given OpReturnValue %result OpFunctionEnd"#;

/// A piece of [`VALID`], what takes its place, and words of the message.
const CASES: [[&str; 3]; 24] = [
    ["OpVariable", "OpConstant", "not an integer or floating-point type"],
    ["OpVariable %to_block StorageBuffer", "OpConstantTrue %to_block", "the Boolean type"],
    ["OpVariable %to_block StorageBuffer", "OpVariable %to_block Private", "not that of its type"],
    ["OpLoad %image %texture", "OpBitcast %image %wild", "that this instruction can give"],
    ["OpLoad %image %texture", "OpCompositeConstruct %image %wild", "not a composite"],
    ["OpLoad %image %texture", "OpCopyObject %image %wild", "the type that is needed"],
    ["OpLoad %image %texture", "OpLoad %image %word", "the type of the result"],
    ["%levels %view", "%levels %wild", "the type that is needed"],
    ["%levels %view", "%levels", "not as many as the function's parameters"],
    ["Levels %uint %given", "Levels %uint %wild", "not an image"],
    ["Levels %uint %given", "Levels %uint %view", "of this function"],
    ["OpAccessChain %to_word", "OpAccessChain %to_block", "what the indices select"],
    ["OpIEqual %bool %old %zero", "OpIEqual %bool %half %half", "an integer type"],
    ["OpIEqual %bool %old %zero", "OpIEqual %bool %old %uint", "not a value"],
    ["OpStore %word %new", "OpStore %word %count", "on every path"],
    ["OpStore %word %new", "OpStore %texture %view", "writable memory"],
    ["%count %then %old %entry", "%count %then", "its parents are not"],
    ["%view OpBranch %merge", "%view", "has no terminator"],
    ["%view OpBranch %merge", "%view OpBranch %then OpBranch %merge", "outside any block"],
    ["OpReturn OpFunctionEnd", "OpReturn", "has no OpFunctionEnd"],
    ["OpReturn OpFunctionEnd", "OpBranch %merge OpFunctionEnd", "heads no loop"],
    ["OpReturnValue %result", "OpReturn", "must return a value"],
    ["%buffer Binding 1", "%buffer Binding 0", "another type of descriptor"],
    ["%texture Binding 0", "%texture Binding 1", "another type of descriptor"],
];

fn rig() -> Result<Rig> {
    Ok(Rig::new(&bare_instance()?, |stage, source| glsl::compile(stage, "vulkan1.1", source))?)
}

/// A set whose first bindings are `images`.
fn set_with(images: usize) -> [Resource; BINDINGS] {
    std::array::from_fn(|at| if at < images { Resource::Image(at) } else { Resource::Buffer })
}

/// Runs the test in a child, and gives the driver's lines.
fn complaints(settings: &[(&str, &str)]) -> Result<Vec<String>> {
    let stderr = text(&rerun_in_child(settings)?.stderr);
    assert!(!stderr.contains("internal error"), "{stderr}");
    Ok(stderr.lines().filter(|line| line.starts_with("lacuna: ")).map(str::to_owned).collect())
}

#[test]
fn each_fault_is_refused_by_name() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let lines = complaints(&[])?;
        assert_eq!(lines.len(), CASES.len(), "{lines:#?}");
        for (line, [_, new, words]) in lines.iter().zip(CASES) {
            assert!(line.contains(words), "{new}: {line}");
        }
        return Ok(());
    }
    let (mut rig, valid) = (rig()?, glsl::assemble(VALID));
    assert_eq!(rig.run("comp", &valid, set_with(1))?, Outcome::Ran);
    // The assembler makes no constant of a pointer type.
    let mut constant = valid.clone();
    let variable = constant.iter().position(|&word| word == 0x4_003b);
    constant[variable.expect("there is an OpVariable")] = 0x4_002b;
    let others = CASES[1..].iter().map(|[old, new, _]| glsl::assemble(&VALID.replace(old, new)));
    for (spirv, [_, new, _]) in std::iter::once(constant).chain(others).zip(CASES) {
        assert_eq!(rig.run("comp", &spirv, set_with(1))?, Outcome::Refused, "{new}");
    }
    Ok(())
}

#[test]
fn a_module_that_is_cut_anywhere_is_refused() -> Result<()> {
    lacuna_only!();
    let valid = glsl::assemble(VALID);
    if !in_child() {
        let lines = complaints(&[])?;
        assert_eq!(lines.len(), valid.len() - 1);
        assert!(lines[lines.len() - 1].ends_with("its last function has no OpFunctionEnd"));
        return Ok(());
    }
    let mut rig = rig()?;
    for length in 1..valid.len() {
        assert_eq!(rig.run("comp", &valid[..length], set_with(1))?, Outcome::Refused, "{length}");
    }
    Ok(())
}

#[test]
fn a_module_with_one_changed_bit_is_refused_or_runs() -> Result<()> {
    macro_rules! seeds {
        ($($name:literal: $images:literal),*) => {
            [$(($name, $images, include_str!(concat!("../../../fuzz/shaders/", $name)))),*]
        };
    }
    lacuna_only!();
    wrong_on_purpose!();
    let own_stride = std::env::var(OWN_STRIDE).ok();
    if !in_child() {
        let settings = [("LACUNA_SHADER_TIMEOUT", "0.1"), ("LACUNA_TIER", "interpret")];
        return complaints(&settings[..if own_stride.is_some() { 1 } else { 2 }]).map(drop);
    }
    let (mut rig, stride) = (rig()?, own_stride.map_or(Ok(STRIDE), |text| text.parse())?);
    let seeds = seeds!(
        "feedback.vert": 0, "patch.tesc": 0, "patch.tese": 0, "streams.geom": 0,
        "images.frag": 7, "memory.comp": 0
    );
    let seeds = seeds.into_iter().zip(STAGES).map(|((name, images, source), stage)| {
        (
            name,
            stage,
            images,
            glsl::compile(stage, "vulkan1.1", &source.replace("#version 460", "")),
        )
    });
    for (name, stage, images, valid) in seeds.chain([("handles", "comp", 1, glsl::assemble(VALID))])
    {
        let (mut refused, mut accepted) = (0, 0);
        assert_ne!(rig.run(stage, &valid, set_with(images))?, Outcome::Refused, "{name}");
        for bit in (0..32 * valid.len()).step_by(stride) {
            let mut spirv = valid.clone();
            spirv[bit / 32] ^= 1 << (bit % 32);
            eprintln!("{name}: bit {} of word {}", bit % 32, bit / 32);
            match rig.run(stage, &spirv, set_with(images))? {
                Outcome::Refused => refused += 1,
                Outcome::Ran | Outcome::Stopped => accepted += 1,
            }
        }
        println!("{name}: {refused} refused, {accepted} run");
        assert!(refused > 0 && accepted > 0);
    }
    Ok(())
}
