//! Races and overruns inside one dispatch.

use super::*;

const MODEL: &str =
    "#pragma use_vulkan_memory_model\n#extension GL_KHR_memory_scope_semantics : require";

/// Runs `body` in `groups` workgroups of 64. `FIX` in it is `fix` in the correct version, and else `bug`.
#[track_caller]
fn expect_in(
    kind: &str,
    words: &[&str],
    (head, body): (&str, &str),
    [fix, bug]: [&str; 2],
    groups: u32,
) -> Result<()> {
    expect(kind, words, |gpu, version| {
        let buffer = victim(gpu, 1024)?;
        let image = Canvas::texture(gpu, ImageDesc::d2(R32UI, [64, 4]).storage(), &[0_u32; 256])?;
        let source = format!(
            "#extension GL_KHR_shader_subgroup_basic : require
            {head}
            layout(local_size_x = 64) in; layout(binding = 0) coherent buffer Words {{ uint words[]; }};
            layout(binding = 1, r32ui) uniform uimage2D picture; shared uint tile[64], rows[8][8];
            void main() {{ uint i = gl_LocalInvocationIndex, g = gl_WorkGroupID.x; {body}; }}"
        );
        let source = source.replace("FIX", version.pick(fix, bug));
        let kernel = Kernel::new(
            gpu,
            &source,
            &[Binding::Storage(&buffer), Binding::StorageImage(&image.view)],
        )?;
        Ok(gpu.run(|rec| kernel.run(rec, groups))?)
    })
}

#[test]
fn workgroup_memory_needs_a_barrier_on_both_sides_of_a_read() -> Result<()> {
    with_all("native", || {
        let (kind, words) = (
            "workgroup-race",
            &["through \"tile\"", "of workgroup memory", "put barrier() between them"],
        );
        expect_in(
            kind,
            words,
            ("", "tile[i] = 0; barrier(); words[64 * g + i] = tile[63 - i]; FIX; tile[i] = 1"),
            ["barrier()", ""],
            1,
        )?;
        let body = "tile[i] = i; FIX; words[64 * g + i] = tile[i ^ 1]";
        expect_in(kind, words, ("", body), ["barrier()", "memoryBarrierShared()"], 3)
    })
}

#[test]
fn lanes_of_one_subgroup_race_too() -> Result<()> {
    with_all("native", || {
        let body = "tile[i] = i; FIX; words[i] = tile[i ^ 1]";
        expect_in(
            "workgroup-race",
            &["invocation (0, 0, 0)", "invocation (1, 0, 0)", "reads byte 4"],
            ("", body),
            ["subgroupBarrier()", ""],
            1,
        )?;
        let body = "if (i == 0) tile[0] = 0; barrier(); FIX";
        expect_in(
            "workgroup-race",
            &["writes byte 0"],
            ("", body),
            ["atomicAdd(tile[0], 1)", "tile[0] = i"],
            1,
        )
    })
}

#[test]
fn invocations_race_in_buffers_and_images() -> Result<()> {
    with_all("native", || {
        let words = ["bytes 0..4 of buffer \"victim\"", "no barrier orders two workgroups"];
        expect_in(
            "dispatch-race",
            &words,
            ("", "if (i == 0) FIX"),
            ["atomicAdd(words[0], 1)", "words[0] = g"],
            2,
        )?;
        let body = "if (i == 0) words[0] = 0; FIX; atomicAdd(words[0], 1)";
        expect_in(
            "dispatch-race",
            &["atomically updates", "memoryBarrier() and barrier()"],
            ("", body),
            ["memoryBarrierBuffer(); barrier()", "barrier()"],
            1,
        )?;
        expect_in(
            "dispatch-race",
            &["through \"picture\""],
            ("", "imageStore(picture, ivec2(i, FIX), uvec4(1))"),
            ["g", "0"],
            2,
        )
    })
}

#[test]
fn a_release_and_an_acquire_order_two_workgroups() -> Result<()> {
    let body = |release: &str, acquire: &str| {
        let storage = "gl_ScopeDevice, gl_StorageSemanticsBuffer";
        format!(
            "if (i == 0) {{ words[1 + g] = g; if (atomicAdd(words[0], 1, {storage}, {release}) == 7) {{
                memoryBarrier({acquire});
                for (int other = 0; other < 8; other++) words[100] += words[1 + other];
            }} }}"
        ).replace(&format!("{storage}, gl_SemanticsRelaxed"), "gl_ScopeDevice, 0, 0")
    };
    let (release, acquire) =
        ("gl_SemanticsRelease", "gl_ScopeDevice, gl_StorageSemanticsBuffer, gl_SemanticsAcquire");
    with_all("native", || {
        [
            body("gl_SemanticsRelaxed", acquire),
            body(release, &acquire.replace("Acquire", "Release")),
        ]
        .iter()
        .try_for_each(|bug| {
            expect_in(
                "dispatch-race",
                &["reads bytes", "writes the same"],
                (MODEL, "FIX"),
                [&body(release, acquire), bug],
                8,
            )
        })
    })
}

#[test]
fn workgroup_memory_starts_undefined() -> Result<()> {
    with_all("native", || {
        let body = "if (i < FIX) tile[i] = i; barrier(); words[64 * g + i] = tile[i]";
        expect_in(
            "undefined-data",
            &["invocation (60, 0, 0)", "byte 240 of workgroup memory"],
            ("", body),
            ["64", "60"],
            1,
        )
    })
}

#[test]
fn an_index_must_stay_inside_its_own_array() -> Result<()> {
    let cases = [
        ("tile[i + FIX] = 1", "byte 256 of a variable of 256 bytes"),
        ("rows[i / 8][i % 8 + FIX * uint(i == 7)] = 1", "through \"rows\""),
        (
            "uint small[4] = uint[](1, 2, 3, 4); words[i] = small[i % 4 + FIX]",
            "index 4 of an array of 4",
        ),
        ("uint large[64]; large[i + FIX] = 1", "through \"large\""),
    ];
    with_all("native", || {
        cases.into_iter().try_for_each(|(body, words)| {
            expect_in("array-overrun", &[words], ("", body), ["0", "1"], 1)
        })
    })
}

#[test]
fn an_overrun_that_robustness_hides_is_a_kind_of_its_own() -> Result<()> {
    with_all("native", || {
        expect_in(
            "robust-overrun",
            &["texel (64, 0)"],
            ("", "words[i] = imageLoad(picture, ivec2(i + FIX, 0)).x"),
            ["0", "1"],
            1,
        )?;
        let gpu = Watched::from(Device::robust)?;
        let buffer = victim(&gpu, 64)?;
        for statement in ["words[i] = 1", "words[i + 1] = 1"] {
            gpu.reports.expect_no_more();
            let kernel = Kernel::on(&gpu, &buffer, statement)?;
            gpu.run(|rec| kernel.run(rec, 1))?;
        }
        gpu.reports.expect("robust-overrun", &["invocation (63, 0, 0)", "writes bytes 256..260"]);
        Ok(())
    })
}
