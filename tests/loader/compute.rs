//! Shader execution: control flow, arithmetic, shared memory and atomics.

use crate::support::*;

/// Not a multiple of any vector width, so that the last lanes are idle.
const COUNT: u32 = 203;

/// Compares `uint f(uint)` in GLSL with its twin in Rust.
#[track_caller]
fn check_function(source: &str, twin: impl Fn(u32) -> u32) -> Result<()> {
    let results = Gpu::new()?.evaluate::<u32>(source, &[], [COUNT, 1], ("uint", "f(p.x)"))?;
    check(&results, |index| twin(index as u32));
    Ok(())
}

#[test]
fn lanes_leave_a_loop_at_different_times() -> Result<()> {
    let source = "uint f(uint i) {
        uint steps = 0;
        for (uint n = i + 1; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        return steps;
    }";
    check_function(source, |i| {
        let next = |&n: &u32| (n != 1).then(|| if n % 2 == 0 { n / 2 } else { 3 * n + 1 });
        std::iter::successors(Some(i + 1), next).count() as u32 - 1
    })
}

#[test]
fn nested_loops_break_continue_and_return() -> Result<()> {
    let source = "uint f(uint i) {
        uint sum = 0;
        for (uint a = 0; a < i % 11; a++) {
            if ((a + i) % 3 == 0) continue;
            uint b = 0;
            do {
                if (a * b > i) break;
                if (sum > 150) return sum + 1000;
                sum += a + b;
            } while (++b < 6);
            sum ^= b;
        }
        return sum;
    }";
    check_function(source, |i| {
        let mut sum = 0;
        for a in (0..i % 11).filter(|a| (a + i) % 3 != 0) {
            let mut b = 0;
            while b < 6 && a * b <= i {
                if sum > 150 {
                    return sum + 1000;
                }
                sum += a + b;
                b += 1;
            }
            sum ^= b;
        }
        sum
    })
}

#[test]
fn a_uniform_counter_is_kept_by_each_lane_that_leaves() -> Result<()> {
    let source =
        "uint f(uint i) { uint n = 0; while (true) { n += 3; if (n > i) break; } return n; }";
    check_function(source, |i| i / 3 * 3 + 3)
}

#[test]
fn a_switch_falls_through_and_continues_its_loop() -> Result<()> {
    let source = "uint f(uint i) {
        uint sum = 0;
        for (uint k = 0; k < 3; k++) {
            switch ((i + k) % 7) {
                case 0: sum += 1;
                case 4: sum += 10; break;
                case 1: case 2: continue;
                default: sum += 100;
                case 5: sum += 1000;
            }
            sum *= 2;
        }
        return sum;
    }";
    check_function(source, |i| {
        (0..3).fold(0, |sum, k| match (i + k) % 7 {
            0 => (sum + 11) * 2,
            4 => (sum + 10) * 2,
            1 | 2 => sum,
            5 => (sum + 1000) * 2,
            _ => (sum + 1100) * 2,
        })
    })
}

#[test]
fn calls_pass_structures_arrays_and_references() -> Result<()> {
    let source = "
    struct Pair { uint low; uint high; };
    uint calls = 0;
    bool split(uint value, out Pair pair) {
        calls++;
        pair = Pair(value & 7, value >> 3);
        if (pair.low == 0) return false;
        pair.high += 1;
        return true;
    }
    void add(inout uint table[8], Pair pair) { table[pair.low] += pair.high; }
    uint f(uint i) {
        uint table[8] = { 1, 2, 3, 4, 5, 6, 7, 8 };
        Pair pair;
        if (split(i, pair) && split(i * 3, pair)) add(table, pair);
        return table[i * 3 % 8] * 10 + calls;
    }";
    check_function(source, |i| match i % 8 {
        0 => 11,
        _ => (i * 3 % 8 + 1 + (i * 3 / 8 + 1)) * 10 + 2,
    })
}

#[test]
fn a_guarded_division_by_zero_is_harmless() -> Result<()> {
    let source =
        "uint f(uint i) { if (i % 4 == 0) return 7; return 1000 / (i % 4) + 1000 % (i % 4); }";
    check_function(source, |i| 1000_u32.checked_div(i % 4).map_or(7, |q| q + 1000 % (i % 4)))
}

#[test]
fn integer_and_bit_operations() -> Result<()> {
    let source = "uint f(uint i) {
        uint x = i * 0x9e3779b1u, high, low;
        int s = int(x);
        umulExtended(x, x, high, low);
        return bitfieldReverse(x) ^ high ^ uint(bitCount(x) + findMSB(x) + findLSB(x))
            ^ uint(s >> 7 ^ s / 13 ^ bitfieldExtract(s, 5, 9) ^ clamp(s, -99, 99));
    }";
    check_function(source, |i| {
        let x = i.wrapping_mul(0x9e37_79b1);
        let s = x.cast_signed();
        let ends = if x == 0 { -2 } else { (x.ilog2() + x.trailing_zeros()).cast_signed() };
        let signed = (x.count_ones().cast_signed() + ends)
            ^ (s >> 7)
            ^ (s / 13)
            ^ (s << 18 >> 23)
            ^ s.clamp(-99, 99);
        x.reverse_bits() ^ (u64::from(x).pow(2) >> 32) as u32 ^ signed.cast_unsigned()
    })
}

#[test]
fn floating_point_functions_are_accurate() -> Result<()> {
    type Twin = fn(f32) -> [f32; 4];
    let cases: [(&str, Twin); 5] = [
        ("sin(x), cos(x), atan(x, 0.7), tanh(x)", |x| [x.sin(), x.cos(), x.atan2(0.7), x.tanh()]),
        ("exp(x), exp2(x), log(a), pow(a, 1.3)", |x| {
            [x.exp(), x.exp2(), (x.abs() + 0.5).ln(), (x.abs() + 0.5).powf(1.3)]
        }),
        ("floor(x), roundEven(x), fract(x), sign(x)", |x| {
            [
                x.floor(),
                x.round_ties_even(),
                x - x.floor(),
                f32::from(i8::from(x > 0.0) - i8::from(x < 0.0)),
            ]
        }),
        ("sqrt(a), inversesqrt(a), length(vec2(x, 2)), mix(1.0, 5.0, x)", |x| {
            let a = x.abs() + 0.5;
            [a.sqrt(), a.sqrt().recip(), x.hypot(2.0), 1.0 + 4.0 * x]
        }),
        (
            "mat2(1, 2, x, 4) * vec2(x, 1), determinant(mat2(1, 2, x, 4)),
            cross(vec3(x, 1, 0), vec3(2, x, 0)).z",
            |x| [2.0 * x, 2.0 * x + 4.0, 4.0 - 2.0 * x, x * x - 2.0],
        ),
    ];
    let gpu = Gpu::new()?;
    for (list, twin) in cases {
        let source = format!("vec4 f(float x) {{ float a = abs(x) + 0.5; return vec4({list}); }}");
        let results =
            gpu.evaluate::<[f32; 4]>(&source, &[], [81, 1], ("vec4", "f(p.x / 16.0 - 2.5)"))?;
        check(&results, |index| Near(twin(index as f32 / 16.0 - 2.5), 1e-3));
    }
    Ok(())
}

#[test]
fn barriers_in_a_loop_order_shared_memory_in_each_spirv_version() -> Result<()> {
    const GROUP: usize = 100;
    let source = "
        layout(local_size_x = 100) in;
        layout(binding = 0) buffer Data { uint data[]; };
        shared uint sums[100];
        void main() {
            uint i = gl_LocalInvocationIndex;
            sums[i] = data[gl_GlobalInvocationID.x];
            for (uint stride = 1; stride < 100; stride *= 2) {
                barrier();
                uint before = i >= stride ? sums[i - stride] : 0;
                barrier();
                sums[i] += before;
            }
            data[gl_GlobalInvocationID.x] = sums[i];
        }";
    let gpu = Gpu::new()?;
    for target in ["vulkan1.0", "vulkan1.1", "vulkan1.3"] {
        let data = gpu.buffer_with(&words(GROUP * 9))?;
        let spirv = glsl::compile("comp", target, source);
        gpu.dispatch(&spirv, &[Binding::Storage(&data)], |rec| rec.dispatch([9, 1, 1]))?;
        check(&data.read::<u32>(), |at| {
            (at / GROUP * GROUP..=at).map(word).fold(0, u32::wrapping_add)
        });
    }
    Ok(())
}

#[test]
fn atomics_lose_no_update() -> Result<()> {
    const TOTAL: u32 = 64 * 500;
    let gpu = Gpu::new()?;
    let totals = gpu.buffer_with(&[0, u32::MAX, 0, 0, 0, 0, 0])?;
    let tickets = gpu.zeroed(TOTAL as usize)?;
    let source = "
        layout(local_size_x = 64) in;
        layout(binding = 0) buffer Totals { uint next, least, most, bits, groups, slot, winners; };
        layout(binding = 1) buffer Tickets { uint tickets[]; };
        shared uint odd;
        void main() {
            uint i = gl_GlobalInvocationID.x;
            tickets[i] = atomicAdd(next, 1);
            atomicMin(least, i + 5);
            atomicMax(most, i);
            atomicOr(bits, 1u << (i % 20));
            if (atomicCompSwap(slot, 0, 1) == 0) atomicAdd(winners, 1);
            if (gl_LocalInvocationIndex == 0) odd = 0;
            barrier();
            if (i % 2 == 1) atomicAdd(odd, 1);
            barrier();
            if (gl_LocalInvocationIndex == 63) atomicAdd(groups, odd);
        }";
    gpu.compute(source, &[Binding::Storage(&totals), Binding::Storage(&tickets)], [500, 1, 1])?;
    assert_eq!(totals.read::<u32>(), [TOTAL, 5, TOTAL - 1, 0xf_ffff, TOTAL / 2, 1, 1]);
    let mut tickets = tickets.read::<u32>();
    tickets.sort_unstable();
    check(&tickets, |index| index as u32);
    Ok(())
}

#[test]
fn every_invocation_of_a_3d_grid_knows_its_place() -> Result<()> {
    let gpu = Gpu::new()?;
    let places = gpu.zeroed(6 * 15 * 8 * 2)?;
    let source = "
        layout(local_size_x = 3, local_size_y = 5, local_size_z = 2) in;
        layout(binding = 0) buffer Places { uvec2 places[]; };
        void main() {
            uvec3 id = gl_GlobalInvocationID, size = gl_NumWorkGroups * gl_WorkGroupSize;
            uint group = gl_WorkGroupID.x + 10 * gl_WorkGroupID.y + 100 * gl_WorkGroupID.z;
            places[(id.z * size.y + id.y) * size.x + id.x] = uvec2(group, gl_LocalInvocationIndex);
        }";
    gpu.compute(source, &[Binding::Storage(&places)], [2, 3, 4])?;
    check_2d(&places.read::<[u32; 2]>(), 6, |x, row| {
        let (y, z) = (row % 15, row / 15);
        [x / 3 + 10 * (y / 5) + 100 * (z / 2), x % 3 + 3 * (y % 5) + 15 * (z % 2)]
    });
    Ok(())
}

#[test]
fn constants_arrive_by_every_route() -> Result<()> {
    let gpu = Gpu::new()?;
    let (uniforms, data) = (gpu.buffer_with(&words(16))?, gpu.zeroed(256)?);
    let source = "
        layout(local_size_x_id = 0) in;
        layout(constant_id = 1) const uint SCALE = 1;
        layout(push_constant) uniform Push { uint pushed[2]; };
        layout(binding = 0) uniform Table { uint table[4]; };
        layout(binding = 1) buffer Window { uint window[]; };
        void main() {
            uint i = gl_LocalInvocationIndex;
            window[i] = table[i % 4] ^ (pushed[i % 2] * (SCALE + 1) + window.length());
        }";
    let bindings =
        gpu.bindings(&[Binding::Uniform(&uniforms), Binding::StorageRange(&data, 256, 80)])?;
    let pipeline = gpu.compute_pipeline(&glsl::compute(source), &[20, 6], &bindings)?;
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.push(&bindings, &[100_u32, 200]);
        rec.dispatch([1; 3]);
    })?;
    // Each element of a uniform array takes 16 bytes.
    check(&data.read::<u32>(), |index| match index {
        64..84 => word(index % 4 * 4) ^ ([700, 1400][index % 2] + 20),
        _ => 0,
    });
    Ok(())
}

#[test]
fn a_shader_follows_device_addresses() -> Result<()> {
    let gpu = Gpu::new()?;
    let nodes = gpu.zeroed(4 * 20)?;
    for index in 0..20 {
        let next = if index == 19 { 0 } else { nodes.address() + (index + 1) * 16 };
        nodes.write(index * 16, &[next, index + 1]);
    }
    let head = gpu.buffer_with(&[nodes.address()])?;
    let source = "
        #extension GL_EXT_buffer_reference2 : require
        #extension GL_EXT_buffer_reference_uvec2 : require
        layout(buffer_reference, buffer_reference_align = 16) buffer Node {
            uvec2 next;
            uint value;
        };
        layout(binding = 0) buffer Head { Node head; };
        uint sum_from(int start) {
            uint sum = 0;
            for (Node node = head[start]; uvec2(node) != uvec2(0); node = Node(node.next)) {
                sum += node.value;
            }
            return sum;
        }";
    let sums = gpu.evaluate::<u32>(
        source,
        &[Binding::Storage(&head)],
        [20, 1],
        ("uint", "sum_from(p.x)"),
    )?;
    check(&sums, |start| (start as u32 + 1..=20).sum::<u32>());
    Ok(())
}

#[test]
fn ldexp_takes_a_large_number_all_the_way_down() -> Result<()> {
    let source = "uint f(uint i) { return floatBitsToUint(ldexp(3.0e38, -2 * int(i))); }";
    check_function(source, |i| {
        ((f64::from(3.0e38f32) * 0.25f64.powi(i.cast_signed())) as f32).to_bits()
    })
}

#[test]
fn an_empty_structure_takes_no_place_among_its_siblings() -> Result<()> {
    let spirv = glsl::assemble(
        r#"OpCapability Shader
        OpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main "main"
        OpExecutionMode %main LocalSize 1 1 1
        OpDecorate %data DescriptorSet 0
        OpDecorate %data Binding 0
        OpDecorate %block Block
        OpMemberDecorate %block 0 Offset 0
        OpMemberDecorate %block 1 Offset 4
        OpMemberDecorate %block 2 Offset 8
        %void = OpTypeVoid
        %function = OpTypeFunction %void
        %uint = OpTypeInt 32 0
        %empty = OpTypeStruct
        %block = OpTypeStruct %uint %empty %uint
        %pointer = OpTypePointer StorageBuffer %block
        %data = OpVariable %pointer StorageBuffer
        %main = OpFunction %void None %function
        %start = OpLabel
        %old = OpLoad %block %data
        %last = OpCompositeExtract %uint %old 2
        %new = OpCompositeInsert %block %last %old 0
        OpStore %data %new
        OpReturn
        OpFunctionEnd"#,
    );
    let gpu = Gpu::new()?;
    let data = gpu.buffer_with(&[1_u32, 2, 3])?;
    gpu.dispatch(&spirv, &[Binding::Storage(&data)], |rec| rec.dispatch([1; 3]))?;
    assert_eq!(data.read::<u32>(), [3, 2, 3]);
    Ok(())
}
