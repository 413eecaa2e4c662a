//! Subgroup operations, and numbers of other widths than 32 bits.

use crate::support::*;

const LANES: usize = 64;

fn enable(extensions: &[&str]) -> String {
    extensions.iter().map(|name| format!("#extension GL_{name} : require\n")).collect()
}

#[test]
fn subgroup_operations_see_exactly_the_active_invocations() -> Result<()> {
    let gpu = Gpu::new()?;
    let extensions = enable(&[
        "KHR_shader_subgroup_arithmetic",
        "KHR_shader_subgroup_ballot",
        "KHR_shader_subgroup_shuffle",
        "KHR_shader_subgroup_vote",
    ]);
    let source = format!(
        "{extensions}
        layout(local_size_x = {LANES}) in;
        layout(binding = 0) buffer Words {{ uint words[]; }};
        layout(binding = 1) buffer Results {{ uint results[][8]; }};
        void main() {{
            uint at = gl_SubgroupID * gl_SubgroupSize + gl_SubgroupInvocationID, word = words[at];
            uint neighbour = subgroupShuffleXor(word, 3);
            if (at % 3 != 0) {{
                results[at] = uint[](
                    neighbour, subgroupAdd(word), subgroupExclusiveXor(word), subgroupInclusiveMax(word),
                    subgroupBroadcastFirst(word), subgroupBallot((word & 4) != 0).x,
                    uint(subgroupElect()), uint(subgroupAny(at == 20)));
            }}
        }}"
    );
    let (inputs, results) = (gpu.buffer_with(&words(LANES))?, gpu.zeroed(8 * LANES)?);
    gpu.compute(&source, &[Binding::Storage(&inputs), Binding::Storage(&results)], [1; 3])?;
    let subgroups: vk::PhysicalDeviceSubgroupProperties<'_> = gpu.instance().extended_properties();
    let size = subgroups.subgroup_size as usize;
    check(&results.read::<[u32; 8]>(), |at| {
        let start = at / size * size;
        let active: Vec<_> = (start..start + size).filter(|other| other % 3 != 0).collect();
        let Some(rank) = active.iter().position(|&other| other == at) else { return [0; 8] };
        let values: Vec<_> = active.iter().copied().map(word).collect();
        [
            word(at ^ 3),
            values.iter().copied().fold(0, u32::wrapping_add),
            values[..rank].iter().fold(0, |all, value| all ^ value),
            values[..=rank].iter().copied().fold(0, u32::max),
            values[0],
            active.iter().map(|&other| (word(other) >> 2 & 1) << (other - start)).sum(),
            (rank == 0).into(),
            active.contains(&20).into(),
        ]
    });
    Ok(())
}

#[test]
fn narrow_stores_wrap_and_leave_their_neighbours_alone() -> Result<()> {
    let gpu = Gpu::new()?;
    let source = enable(&["EXT_shader_explicit_arithmetic_types"])
        + "layout(local_size_x = 50) in;
        layout(binding = 0) buffer Bytes { int8_t bytes[]; };
        layout(binding = 1) buffer Shorts { uint16_t shorts[]; };
        void main() {
            uint at = 2 * gl_LocalInvocationIndex + 1;
            bytes[at] = (bytes[at] >> 1) * int8_t(7);
            shorts[at] = (shorts[at] + uint16_t(40000)) / uint16_t(3);
        }";
    let (byte, short) = (|at| word(at) as i8, |at| word(at) as u16);
    let bytes = gpu.buffer_with(&(0..100).map(byte).collect::<Vec<_>>())?;
    let shorts = gpu.buffer_with(&(0..100).map(short).collect::<Vec<_>>())?;
    gpu.compute(&source, &[Binding::Storage(&bytes), Binding::Storage(&shorts)], [1; 3])?;
    check(&bytes.read::<i8>(), |at| [byte(at), (byte(at) >> 1).wrapping_mul(7)][at % 2]);
    check(&shorts.read::<u16>(), |at| [short(at), short(at).wrapping_add(40000) / 3][at % 2]);
    Ok(())
}

#[test]
fn halves_round_to_eleven_bits_and_wide_numbers_keep_all_theirs() -> Result<()> {
    let gpu = Gpu::new()?;
    let inputs = gpu.buffer_with(&words(LANES))?;
    let declarations = enable(&["EXT_shader_explicit_arithmetic_types"])
        + "layout(binding = 0) buffer Words { uint words[]; };";
    let evaluate = |typed_expression| {
        let resources = [Binding::Storage(&inputs)];
        gpu.evaluate::<u64>(&declarations, &resources, [LANES as u32, 1], typed_expression)
    };
    let square = "uint64_t(words[p.x]) * words[p.x] / 1000003ul";
    check(&evaluate(("uint64_t", square))?, |at| u64::from(word(at)).pow(2) / 1_000_003);
    let scaled = "double(words[p.x]) * 1048576.0lf + 0.5lf";
    check(&evaluate(("double", scaled))?, |at| (f64::from(word(at)) * 1_048_576.0 + 0.5).to_bits());
    // From 2048 up halves are two apart, and a tie goes to a multiple of four.
    let sum = "uint64_t(float16_t(p.x) + 2048.0hf)";
    check(&evaluate(("uint64_t", sum))?, |at| {
        2048 + 2 * (at as f64 / 2.0).round_ties_even() as u64
    });
    Ok(())
}
