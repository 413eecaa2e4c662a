//! Cooperative matrices. The assembler may be older than they are, so their opcodes are numbers here.

use ash::khr::cooperative_matrix;
use vk::ComponentTypeKHR as Component;

use crate::support::*;

const SIDE: usize = 16;
/// The elements from one row or column of a matrix in memory to the next.
const STRIDE: usize = 48;
const ROW_MAJOR: usize = 0;
const COLUMN_MAJOR: usize = 1;

fn gpu() -> Result<Gpu> {
    let mut features =
        vk::PhysicalDeviceCooperativeMatrixFeaturesKHR::default().cooperative_matrix(true);
    Gpu::unvalidated(&[cooperative_matrix::NAME], vec![&mut features])
}

/// The type as SPIR-V declares it, and its bytes.
fn declare(component: Component) -> (&'static str, usize) {
    match component {
        Component::FLOAT16 => ("OpTypeFloat 16", 2),
        Component::FLOAT32 => ("OpTypeFloat 32", 4),
        Component::SINT8 => ("OpTypeInt 8 1", 1),
        Component::UINT8 => ("OpTypeInt 8 0", 1),
        Component::SINT32 | Component::UINT32 => ("OpTypeInt 32 1", 4),
        other => panic!("{other:?} needs a case here"),
    }
}

fn encode(component: Component, numbers: impl Iterator<Item = i32>) -> Vec<u8> {
    let bits = |number: i32| match component {
        Component::FLOAT16 => half::f16::from_f32(number as f32).to_bits().into(),
        Component::FLOAT32 => (number as f32).to_bits(),
        _ => number.cast_unsigned(),
    };
    numbers
        .flat_map(|number| bits(number).to_le_bytes().into_iter().take(declare(component).1))
        .collect()
}

/// `c = a * b + c + c * 1`, where `c` starts at element `first` of its buffer.
fn shader(
    factors: Component,
    sum: Component,
    [a_layout, b_layout, c_layout]: [usize; 3],
    first: usize,
) -> Vec<u32> {
    let opcode = |words: u32, opcode: u32| format!("!{:#x}", words << 16 | opcode);
    let [matrix, load, store, multiply] =
        [(7, 4456), (6, 4457), (5, 4458), (7, 4459)].map(|(words, op)| opcode(words, op));
    let signs = if factors == Component::SINT8 { 15 } else { 0 };
    let add = if declare(sum).0.contains("Float") { "OpFAdd" } else { "OpIAdd" };
    let buffers = [("a", factors), ("b", factors), ("c", sum)].into_iter().zip(0..);
    let (mut decorations, mut declarations) = (String::new(), String::new());
    for ((name, component), index) in buffers {
        let (scalar, size) = declare(component);
        decorations += &format!(
            "OpDecorate %{name}_all ArrayStride {size} OpDecorate %{name}_block Block
            OpMemberDecorate %{name}_block 0 Offset 0
            OpDecorate %{name}_buffer DescriptorSet 0 OpDecorate %{name}_buffer Binding {index}\n"
        );
        declarations += &format!(
            "%{name}_scalar = {scalar} %{name}_all = OpTypeRuntimeArray %{name}_scalar
            %{name}_block = OpTypeStruct %{name}_all %to_{name}_block = OpTypePointer StorageBuffer %{name}_block
            %to_{name} = OpTypePointer StorageBuffer %{name}_scalar
            %{name}_buffer = OpVariable %to_{name}_block StorageBuffer OpNop
            {matrix} %{name}_matrix %{name}_scalar %3 %side %side %{index}\n"
        );
    }
    glsl::assemble(&format!(
        r#"OpCapability Shader OpCapability !6022 OpCapability Float16 OpCapability Int8
        OpCapability VulkanMemoryModel OpExtension "SPV_KHR_cooperative_matrix"
        OpMemoryModel Logical Vulkan OpEntryPoint GLCompute %main "main"
        OpExecutionMode %main LocalSize {SIDE} 1 1 {decorations}
        %void = OpTypeVoid %procedure = OpTypeFunction %void %uint = OpTypeInt 32 0
        %0 = OpConstant %uint 0 %1 = OpConstant %uint 1 %2 = OpConstant %uint 2 %3 = OpConstant %uint 3
        %side = OpConstant %uint {SIDE} %stride = OpConstant %uint {STRIDE} %first = OpConstant %uint {first}
        {declarations} %one = OpConstant %c_scalar 1
        %main = OpFunction %void None %procedure %entry = OpLabel
        %at_a = OpAccessChain %to_a %a_buffer %0 %0 %at_b = OpAccessChain %to_b %b_buffer %0 %0
        %at_c = OpAccessChain %to_c %c_buffer %0 %first OpNop
        {load} %a_matrix %a %at_a %{a_layout} %stride
        {load} %b_matrix %b %at_b %{b_layout} %stride
        {load} %c_matrix %c %at_c %{c_layout} %stride
        {multiply} %c_matrix %product %a %b %c !{signs}
        %scaled = OpMatrixTimesScalar %c_matrix %c %one
        %result = {add} %c_matrix %product %scaled OpNop
        {store} %at_c %result %{c_layout} %stride
        OpReturn OpFunctionEnd"#
    ))
}

fn position(layout: usize, row: usize, column: usize) -> usize {
    if layout == ROW_MAJOR { row * STRIDE + column } else { column * STRIDE + row }
}

#[test]
fn every_offered_product_is_exact_in_both_layouts() -> Result<()> {
    lacuna_only!();
    let gpu = gpu()?;
    let functions = cooperative_matrix::Instance::new(gpu.instance().entry(), gpu.instance().raw());
    // SAFETY: the physical device belongs to the instance.
    let offered = unsafe {
        functions.get_physical_device_cooperative_matrix_properties(gpu.instance().physical())?
    };
    assert_eq!(offered.len(), 5);
    for product in offered {
        let (factors, sum) = (product.a_type, product.c_type);
        assert_eq!([product.m_size, product.n_size, product.k_size], [SIDE as u32; 3]);
        let number = |seed: usize, at: usize| match (word(seed * 5000 + at) >> 8) as i32 {
            random if factors == Component::UINT8 => random % 256,
            random if factors == Component::SINT8 => random % 256 - 128,
            random => random % 15 - 7,
        };
        let all = |seed| (0..SIDE * STRIDE).map(move |at| number(seed, at));
        for layouts in
            [[ROW_MAJOR, COLUMN_MAJOR, ROW_MAJOR], [COLUMN_MAJOR, ROW_MAJOR, COLUMN_MAJOR]]
        {
            let (a, b) = (
                gpu.buffer_with(&encode(factors, all(0)))?,
                gpu.buffer_with(&encode(factors, all(1)))?,
            );
            let c = gpu.buffer_with(&encode(sum, all(2)))?;
            let bindings = [&a, &b, &c].map(Binding::Storage);
            gpu.dispatch(&shader(factors, sum, layouts, 0), &bindings, |rec| rec.dispatch([1; 3]))?;

            let mut expected = Vec::from_iter(all(2));
            let element =
                |matrix: usize, row, column| number(matrix, position(layouts[matrix], row, column));
            for (row, column) in (0..SIDE * SIDE).map(|at| (at / SIDE, at % SIDE)) {
                let product: i32 =
                    (0..SIDE).map(|k| element(0, row, k) * element(1, k, column)).sum();
                expected[position(layouts[2], row, column)] = product + 2 * element(2, row, column);
            }
            assert!(
                c.read::<u8>() == encode(sum, expected.into_iter()),
                "{product:?} in {layouts:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_matrix_may_lie_across_the_edge_of_a_hole() -> Result<()> {
    lacuna_only!();
    let gpu = gpu()?;
    let ones = gpu.buffer_with(&[1u8; SIDE * STRIDE])?;
    for layout in [ROW_MAJOR, COLUMN_MAJOR] {
        let (holey, first) = (HoleyBuffer::filled(&gpu)?, PAGE_WORDS - 7 * STRIDE - 8);
        let spirv = shader(Component::UINT8, Component::UINT32, [layout; 3], first);
        gpu.dispatch(&spirv, &[&ones, &ones, &holey.buffer].map(Binding::Storage), |rec| {
            rec.dispatch([1; 3])
        })?;
        check(&holey.read()?, |index| {
            let is_inside =
                index.checked_sub(first).is_some_and(|at| at / STRIDE < SIDE && at % STRIDE < SIDE);
            let updated = word(index).wrapping_mul(2).wrapping_add(SIDE as u32);
            HoleyBuffer::expect(index, if is_inside { updated } else { word(index) })
        });
    }
    Ok(())
}
