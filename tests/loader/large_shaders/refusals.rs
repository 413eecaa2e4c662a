//! Modules that must be refused. Those that ask for much time or memory are tried under a cap on both.

use rustix::process::{Resource, Rlimit, setrlimit};

use super::create;
use super::shapes::*;
use crate::support::*;

/// Far more than any refusal takes, and far less than obeying the module would.
const PROCESSOR_SECONDS: u64 = 60;
const AMPLE_MEMORY: u64 = 4 << 30;

/// Checks that a module is refused with `words`, by a process that may grow by `room` bytes.
fn refuses_within(room: u64, words: &str, module: impl FnOnce() -> Vec<u32>) -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let stderr = text(&rerun_in_child(&[])?.stderr);
        assert!(stderr.contains(words), "no {words:?} in:\n{stderr}");
        return Ok(());
    }
    let (gpu, spirv) = (Gpu::unvalidated(&[], Vec::new())?, module());
    let buffer = gpu.zeroed(1)?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    let cap = |resource, most| setrlimit(resource, Rlimit { current: Some(most), maximum: None });
    cap(Resource::As, own_memory("VmSize")? + room)?;
    cap(Resource::Cpu, PROCESSOR_SECONDS)?;
    let error = create(&gpu, &spirv, &bindings).err().expect("the module is refused");
    eprintln!("{:?}", error.downcast_ref().and_then(Error::code));
    super::check_shape(&gpu, &STRAIGHT, 1).map(drop)
}

fn refuses(words: &str, source: impl FnOnce() -> Source) -> Result<()> {
    refuses_within(AMPLE_MEMORY, words, || source().assemble(2000))
}

/// Each function calls the next `calls` times, and the last one runs `leaf`.
fn call_tree(depth: u32, calls: u32, leaf: &str) -> Source {
    let function = |i, body: &str| {
        format!(
            "%f{i} = OpFunction %void None %procedure %l{i} = OpLabel {body} OpReturn OpFunctionEnd"
        )
    };
    let call = |i| each(calls, |call| format!("%c{i}_{call} = OpFunctionCall %void %f{}", i + 1));
    Source {
        functions: each(depth, |i| function(i, &call(i))) + &function(depth, leaf),
        ..Source::of_body("%call = OpFunctionCall %void %f0".into())
    }
}

/// Declares `%t{depth}`, which is so many structures or arrays around `%t0`, and a variable of it.
fn nested_type(depth: u32, around: impl Fn(u32) -> String) -> String {
    "%t0 = OpTypeInt 32 1 ".to_owned()
        + &each(depth, |i| format!("%t{} = {}", i + 1, around(i)))
        + &format!(
            "%to_nest = OpTypePointer Workgroup %t{depth} %nest = OpVariable %to_nest Workgroup"
        )
}

/// `%big`, a constant with as many scalars as a value may have.
const BIG: &str = "%row = OpTypeArray %uint %512 %square = OpTypeArray %row %512
    %big = OpConstantNull %square ";

#[test]
fn a_module_that_is_too_long() -> Result<()> {
    refuses_within(AMPLE_MEMORY, "exceeds the limit of 64 MiB", || vec![0; (16 << 20) + 1])
}

#[test]
fn calls_that_double_at_each_level() -> Result<()> {
    refuses("limit of 2097152 instructions after inlining", || call_tree(60, 2, ""))
}

#[test]
fn a_large_shader_in_a_process_with_little_memory() -> Result<()> {
    refuses_within(300 << 20, "ERROR_OUT_OF_HOST_MEMORY", || {
        (STRAIGHT.source)(150_000).assemble(150_000)
    })
}

#[test]
fn a_function_that_calls_itself() -> Result<()> {
    refuses("limit of 256 nested", || call_tree(0, 0, "%self = OpFunctionCall %void %f0"))
}

#[test]
fn branches_that_nest_too_deeply() -> Result<()> {
    refuses("limit of 256 nested", || (NESTING.source)(256))
}

#[test]
fn types_that_nest_too_deeply() -> Result<()> {
    let declarations = nested_type(256, |i| format!("OpTypeStruct %t{i}"));
    refuses("limit of 255 levels of nested types", || Source { declarations, ..Source::default() })
}

#[test]
fn a_type_that_doubles_at_each_level() -> Result<()> {
    refuses("limit of 262144 scalars in one value", || Source {
        declarations: "%t0 = OpTypeStruct ".to_owned()
            + &each(60, |i| format!("%t{} = OpTypeStruct %t{i} %t{i}", i + 1)),
        ..Source::of_body("%value = OpUndef %t60".into())
    })
}

#[test]
fn the_deepest_type_in_the_deepest_call_ends_in_an_error_of_its_own() -> Result<()> {
    refuses("OpBuildNDRange", || Source {
        declarations: nested_type(255, |i| format!("OpTypeStruct %t{i}")),
        ..call_tree(254, 1, "%value = OpLoad %t255 %nest %range = OpBuildNDRange %uint %1 %1 %1")
    })
}

#[test]
fn many_copies_of_a_large_value() -> Result<()> {
    refuses("limit of 33554432 scalars read and written", || Source {
        declarations: BIG.into(),
        ..Source::of_body(each(200, |i| format!("%c{i} = OpCompositeInsert %square %1 %big 0 0")))
    })
}

#[test]
fn arithmetic_on_a_large_value() -> Result<()> {
    refuses("is not a scalar, a vector or a matrix", || Source {
        declarations: BIG.into(),
        ..Source::of_body("%product = OpOuterProduct %square %big %big".into())
    })
}

#[test]
fn many_large_variables() -> Result<()> {
    refuses("limit of 2097152 instructions after inlining", || Source {
        declarations: "%t0 = OpTypeInt 32 1 ".to_owned()
            + &each(18, |i| format!("%t{} = OpTypeStruct %t{i} %t{i}", i + 1))
            + "%to_tree = OpTypePointer Private %t18 "
            + &each(2000, |i| format!("%v{i} = OpVariable %to_tree Private")),
        ..Source::default()
    })
}

/// Each case sets a variable of its own, and so carries all of them to the end of the switch.
#[test]
fn many_variables_on_many_branches() -> Result<()> {
    refuses("limit of 2097152 values that branches carry", || Source {
        body: format!(
            "OpSelectionMerge %merge None OpSwitch %first %merge {} {} %merge = OpLabel {}",
            each(2000, |i| format!("{i} %case{i}")),
            each(2000, |i| format!("%case{i} = OpLabel OpStore %v{i} %first OpBranch %merge")),
            each(2000, |i| format!("%got{i} = OpLoad %uint %v{i} OpStore %own %got{i}")),
        ),
        ..(VARIABLES.source)(2000)
    })
}

#[test]
fn operands_that_would_lead_out_of_bounds() -> Result<()> {
    lacuna_only!();
    let bodies = [
        ("%wild = OpAccessChain %to_private %buffer %0 %index", "changes the storage class"),
        ("%pair = OpUndef %pair_type OpStore %x %pair", "does not fit its pointer"),
        ("OpEmitStreamVertex %4", "limit of 4 vertex streams"),
    ];
    if !in_child() {
        let stderr = text(&rerun_in_child(&[])?.stderr);
        assert!(bodies.iter().all(|(_, words)| stderr.contains(words)), "{stderr}");
        return Ok(());
    }
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let buffer = gpu.zeroed(1)?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    for (body, _) in bodies {
        let declarations = "%pair_type = OpTypeVector %uint 2".into();
        let spirv = Source { declarations, ..Source::of_body(body.into()) }.assemble(0);
        assert!(create(&gpu, &spirv, &bindings).is_err(), "{body}");
    }
    Ok(())
}
