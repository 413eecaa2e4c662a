//! Shaders that can be made any size, each with its twin in Rust.

use crate::support::glsl;

/// A compute shader that replaces each word `x` of a buffer. Its parts are SPIR-V text.
#[derive(Default)]
pub struct Source {
    pub decorations: String,
    pub declarations: String,
    pub functions: String,
    /// It may use the variables `%x` and `%y`, and `%own`, which points to the word.
    pub body: String,
}

impl Source {
    pub fn of_body(body: String) -> Self {
        Self { body, ..Self::default() }
    }

    /// The module, in which `%0` to `%{constants}` are those numbers.
    pub fn assemble(&self, constants: u32) -> Vec<u32> {
        let Self { decorations, declarations, functions, body } = self;
        let constants = each(constants + 8, |i| format!("%{i} = OpConstant %uint {i}"));
        glsl::assemble(&format!(
            r#"OpCapability Shader OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %main "main" %lane OpExecutionMode %main LocalSize 32 1 1
            OpDecorate %lane BuiltIn LocalInvocationIndex OpDecorate %words ArrayStride 4
            OpDecorate %block Block OpMemberDecorate %block 0 Offset 0
            OpDecorate %buffer DescriptorSet 0 OpDecorate %buffer Binding 0
            {decorations}
            %void = OpTypeVoid %bool = OpTypeBool %uint = OpTypeInt 32 0
            %procedure = OpTypeFunction %void %function = OpTypeFunction %uint %uint
            %words = OpTypeRuntimeArray %uint %block = OpTypeStruct %words
            %to_block = OpTypePointer StorageBuffer %block %to_word = OpTypePointer StorageBuffer %uint
            %to_input = OpTypePointer Input %uint %to_private = OpTypePointer Private %uint
            %buffer = OpVariable %to_block StorageBuffer %lane = OpVariable %to_input Input
            %x = OpVariable %to_private Private %y = OpVariable %to_private Private
            {constants} {declarations} {functions}
            %main = OpFunction %void None %procedure %entry = OpLabel
            %index = OpLoad %uint %lane %own = OpAccessChain %to_word %buffer %0 %index
            %first = OpLoad %uint %own OpStore %x %first
            OpControlBarrier %2 %2 %0
            {body}
            %last = OpLoad %uint %x OpStore %own %last OpReturn OpFunctionEnd"#
        ))
    }
}

/// The text for each number below `count`.
pub fn each(count: u32, text: impl Fn(u32) -> String) -> String {
    (0..count).map(|i| text(i) + "\n").collect()
}

fn mix(x: u32, with: u32) -> u32 {
    (x ^ with).wrapping_mul(5)
}

/// `target = mix(x, with)`, with IDs that start with `name`.
fn mix_into(target: &str, name: &str, with: &str) -> String {
    format!(
        "%{name}_x = OpLoad %uint %x %{name}_xor = OpBitwiseXor %uint %{name}_x %{with}
        %{name} = OpIMul %uint %{name}_xor %5 OpStore %{target} %{name} "
    )
}

fn step(i: u32) -> String {
    mix_into("x", &format!("step{i}"), &i.to_string())
}

fn steps(count: u32, x: u32) -> u32 {
    (0..count).fold(x, mix)
}

/// Opens `if (x % 8 != value)`. `OpBranch %end{i} %end{i} = OpLabel` closes it.
fn unless(i: u32, value: u32) -> String {
    format!(
        "%old{i} = OpLoad %uint %x %low{i} = OpBitwiseAnd %uint %old{i} %7
        %test{i} = OpINotEqual %bool %low{i} %{value}
        OpSelectionMerge %end{i} None OpBranchConditional %test{i} %then{i} %end{i} %then{i} = OpLabel "
    )
}

fn end(i: u32) -> String {
    format!("OpBranch %end{i} %end{i} = OpLabel ")
}

/// A loop that runs `body` `rounds` times, which is at least once.
fn repeat(i: u32, rounds: &str, body: &str) -> String {
    format!(
        "OpStore %y %0 OpBranch %head{i} %head{i} = OpLabel
        OpLoopMerge %after{i} %next{i} None OpBranch %round{i} %round{i} = OpLabel {body}
        OpBranch %next{i} %next{i} = OpLabel
        %count{i} = OpLoad %uint %y %more{i} = OpIAdd %uint %count{i} %1 OpStore %y %more{i}
        %again{i} = OpULessThan %bool %count{i} %{rounds}
        OpBranchConditional %again{i} %head{i} %after{i} %after{i} = OpLabel "
    )
}

fn variables(count: u32) -> String {
    each(count, |i| format!("%v{i} = OpVariable %to_private Private %0"))
}

/// Mixes every variable into `x`.
fn gather(count: u32) -> String {
    each(count, |i| {
        format!(
            "%got{i} = OpLoad %uint %v{i} {}",
            mix_into("x", &format!("sum{i}"), &format!("got{i}"))
        )
    })
}

/// One way for a shader to be large.
pub struct Shape {
    pub name: &'static str,
    pub source: fn(size: u32) -> Source,
    pub twin: fn(size: u32, x: u32) -> u32,
}

pub const STRAIGHT: Shape =
    Shape { name: "straight code", source: |size| Source::of_body(each(size, step)), twin: steps };

/// All are alive at once.
pub const VARIABLES: Shape = Shape {
    name: "variables",
    source: |size| Source {
        declarations: variables(size),
        body: unless(0, 0)
            + &each(size, |i| step(i) + &format!("OpStore %v{i} %step{i}"))
            + &end(0)
            + &gather(size),
        ..Source::default()
    },
    twin: |size, x| {
        let (mut x, mut values) = (x, vec![0; size as usize]);
        if x % 8 != 0 {
            for (i, value) in (0..).zip(&mut values) {
                x = mix(x, i);
                *value = x;
            }
        }
        values.into_iter().fold(x, mix)
    },
};

pub const BRANCHES: Shape = Shape {
    name: "branches",
    source: |size| Source::of_body(each(size, |i| unless(i, i % 8) + &step(i) + &end(i))),
    twin: |size, x| (0..size).fold(x, |x, i| if x % 8 == i % 8 { x } else { mix(x, i) }),
};

/// One inside another.
pub const NESTING: Shape = Shape {
    name: "nested branches",
    source: |size| {
        let step = |i| mix_into("x", &format!("step{i}"), "0");
        Source::of_body(
            each(size, |i| unless(i, 0) + &step(i)) + &each(size, |i| end(size - 1 - i)),
        )
    },
    twin: |size, x| if x % 8 == 0 { x } else { (0..size).fold(x, |x, _| mix(x, 0)) },
};

pub const LOOPS: Shape = Shape {
    name: "loops",
    source: |size| Source::of_body(each(size, |i| repeat(i, "index", &step(i)))),
    twin: |size, x| (0..size).fold(x, |mixed, i| (0..=x).fold(mixed, |mixed, _| mix(mixed, i))),
};

/// Each is followed by a return that some lane may take.
pub const FUNCTIONS: Shape = Shape {
    name: "functions and returns",
    source: |size| Source {
        functions: each(size, |i| {
            format!(
                "%f{i} = OpFunction %uint None %function %with{i} = OpFunctionParameter %uint
                %start{i} = OpLabel {} {} OpReturnValue %mixed{i}
                %end{i} = OpLabel OpReturnValue %with{i} OpFunctionEnd",
                unless(i, 0),
                mix_into("y", &format!("mixed{i}"), &format!("with{i}")),
            )
        }),
        body: each(size, |i| {
            format!(
                "%result{i} = OpFunctionCall %uint %f{i} %{i} OpStore %x %result{i}
                %done{i} = OpIEqual %bool %result{i} %5
                OpSelectionMerge %on{i} None OpBranchConditional %done{i} %out{i} %on{i}
                %out{i} = OpLabel OpStore %own %{i} OpReturn %on{i} = OpLabel"
            )
        }),
        ..Source::default()
    },
    twin: |size, x| {
        let call = |x, i| Some(if x % 8 == 0 { i } else { mix(x, i) }).filter(|&x| x != 5).ok_or(i);
        (0..size).try_fold(x, call).unwrap_or_else(|i| i)
    },
};

pub const CASES: Shape = Shape {
    name: "cases of a switch",
    source: |size| {
        Source::of_body(format!(
            "OpSelectionMerge %merge None OpSwitch %first %merge {} {}
            %merge = OpLabel %chosen = OpPhi %uint %7 %entry {} OpStore %x %chosen",
            each(size, |i| format!("{} %case{i}", 3 * i)),
            each(size, |i| format!("%case{i} = OpLabel {} OpBranch %merge", step(i))),
            each(size, |i| format!("%step{i} %case{i}")),
        ))
    },
    twin: |size, x| if x % 3 == 0 && x / 3 < size { mix(x, x / 3) } else { 7 },
};

/// Each takes the value of the next in every round of a loop, and the last takes `x`.
pub const ROTATION: Shape = Shape {
    name: "variables in a loop",
    source: |size| {
        let shift = |i| {
            let next = if i + 1 < size { format!("v{}", i + 1) } else { "x".into() };
            format!("%moved{i} = OpLoad %uint %{next} OpStore %v{i} %moved{i}")
        };
        let body = repeat(0, "2", &each(size, shift)) + &gather(size);
        Source { declarations: variables(size), body, ..Source::default() }
    },
    twin: |size, x| (0..size).fold(x, |sum, i| mix(sum, if i + 3 < size { 0 } else { x })),
};

/// A table is taken apart, and also copied to memory and indexed.
pub const CONSTANTS: Shape = Shape {
    name: "constants in an array",
    source: |size| {
        Source {
        declarations: format!(
            "%array = OpTypeArray %uint %{size} %table = OpConstantComposite %array {}
            %to_array = OpTypePointer Private %array %copy = OpVariable %to_array Private %table",
            each(size, |i| format!("%{}", size - i))
        ),
        body: "%at = OpAccessChain %to_private %copy %first %found = OpLoad %uint %at OpStore %x %found"
            .to_owned()
            + &each(size, |i| {
                format!(" %part{i} = OpCompositeExtract %uint %table {i} ")
                    + &mix_into("x", &format!("step{i}"), &format!("part{i}"))
            }),
        ..Source::default()
    }
    },
    twin: |size, x| (0..size).fold(size - x, |x, i| mix(x, size - i)),
};

pub const ACCESSES: Shape = Shape {
    name: "loads and stores",
    source: |size| {
        Source::of_body(each(size, |i| {
            mix_into("own", &format!("step{i}"), &i.to_string())
                + &format!("%back{i} = OpLoad %uint %own OpStore %x %back{i}")
        }))
    },
    twin: steps,
};

/// Those that no limit keeps small.
pub const WIDE: [Shape; 9] =
    [STRAIGHT, VARIABLES, BRANCHES, LOOPS, FUNCTIONS, CASES, ROTATION, CONSTANTS, ACCESSES];
