//! Depth, stencil, blending and multisampling.

use vk::{BlendFactor as Factor, BlendOp, CompareOp, ImageAspectFlags as Aspect, StencilOp};

use crate::support::*;

const SIDE: u32 = 96;
const ALL: [u32; 4] = [0, 0, SIDE, SIDE];
const DEPTH_STENCIL: vk::Format = vk::Format::D32_SFLOAT_S8_UINT;

/// A colour target and a depth target, which start at zero and at a depth of a half.
struct Targets {
    color: Canvas,
    depth: Canvas,
}

impl Targets {
    fn new(gpu: &Gpu, format: vk::Format, stencil: u32) -> Result<Self> {
        let (color, depth) =
            (Canvas::target(gpu, RGBA8, [SIDE; 2])?, Canvas::target(gpu, format, [SIDE; 2])?);
        gpu.run(|rec| {
            rec.clear_color(&color.image, Default::default());
            rec.clear_depth_stencil(&depth.image, 0.5, stencil);
        })?;
        Ok(Self { color, depth })
    }

    fn draw(&self, gpu: &Gpu, desc: GraphicsDesc<'_>, vertices: &[Vertex]) -> Result<()> {
        let vertices = gpu.buffer_with(vertices)?;
        let depth_format = self.depth.image.desc().info().format;
        let stencil_format =
            if depth_format == DEPTH_STENCIL { depth_format } else { Default::default() };
        let pass = Pass {
            colors: &[Attachment::load(&self.color.view)],
            depth_stencil: Some(Attachment::load(&self.depth.view)),
        };
        gpu.draw(pass, &GraphicsDesc { depth_format, stencil_format, ..desc }, &[], |rec| {
            draw_all(rec, &vertices)
        })
    }

    fn aspect<T: bytemuck::Pod>(&self, aspect: Aspect) -> Result<Vec<T>> {
        Ok(self.depth.image.download(self.depth.image.level(0).aspect(aspect))?)
    }
}

#[test]
fn each_depth_comparison_passes_the_right_fragments() -> Result<()> {
    let gpu = Gpu::new()?;
    let depths = [0.25, 0.5, 0.75];
    let bands = [0, 1, 2]
        .map(|at| rectangle(SIDE, [at * 32, 0, at * 32 + 32, SIDE], depths[at as usize], RED));
    // The operators' numbers are masks of less, equal and greater.
    for mask in 0..8 {
        let targets = Targets::new(&gpu, vk::Format::D32_SFLOAT, 0)?;
        let desc =
            GraphicsDesc { depth_stencil: depth_test(CompareOp::from_raw(mask)), ..colored() };
        targets.draw(&gpu, desc, bands.as_flattened())?;
        let passes = |x: u32| mask >> (x / 32) & 1 == 1;
        check_2d(&targets.color.pixels()?, SIDE, |x, _| if passes(x) { RED } else { BLANK });
        let stored = targets.aspect::<f32>(Aspect::DEPTH)?;
        check_2d(&stored, SIDE, |x, _| if passes(x) { depths[x as usize / 32] } else { 0.5 });
    }
    Ok(())
}

#[test]
fn sloping_surfaces_intersect_in_sixteen_bit_depth() -> Result<()> {
    let gpu = Gpu::new()?;
    let targets = Targets::new(&gpu, vk::Format::D16_UNORM, 0)?;
    let slope = |color, tilt: f32| {
        rectangle(SIDE, ALL, 0.0, color).map(|mut vertex| {
            vertex.position[2] = 0.25 + vertex.position[0] * tilt;
            vertex
        })
    };
    let desc = GraphicsDesc { depth_stencil: depth_test(CompareOp::LESS), ..colored() };
    targets.draw(&gpu, desc, &[slope(RED, 0.2), slope(GREEN, -0.2)].concat())?;
    check_2d(&targets.color.pixels()?, SIDE, |x, _| if x < SIDE / 2 { RED } else { GREEN });
    let stored: Vec<_> = targets
        .aspect::<u16>(Aspect::DEPTH)?
        .iter()
        .map(|&z| [f32::from(z) / 65535.0; 4])
        .collect();
    check_2d(&stored, SIDE, |x, _| {
        Near([0.25 - 0.2 * ((x as f32 + 0.5) / 48.0 - 1.0).abs(); 4], 3e-5)
    });
    Ok(())
}

#[test]
fn a_shader_that_writes_depth_or_discards_is_tested_late() -> Result<()> {
    let gpu = Gpu::new()?;
    let targets = Targets::new(&gpu, vk::Format::D32_SFLOAT, 0)?;
    let fragment = glsl::fragment(
        "layout(location = 0) in vec4 color;
        layout(location = 0) out vec4 result;
        void main() {
            if (gl_FragCoord.y < 10.0) discard;
            gl_FragDepth = gl_FragCoord.x < 40.0 ? 0.125 : 0.875;
            result = color;
        }",
    );
    let desc = GraphicsDesc {
        fragment: &fragment,
        depth_stencil: depth_test(CompareOp::LESS),
        ..colored()
    };
    targets.draw(&gpu, desc, &rectangle(SIDE, ALL, 0.75, BLUE))?;
    let drawn = |x, y| inside([0, 10, 40, SIDE], x, y);
    check_2d(&targets.color.pixels()?, SIDE, |x, y| if drawn(x, y) { BLUE } else { BLANK });
    check_2d(
        &targets.aspect::<f32>(Aspect::DEPTH)?,
        SIDE,
        |x, y| if drawn(x, y) { 0.125 } else { 0.5 },
    );
    Ok(())
}

#[test]
fn stencil_operations_follow_both_tests_and_the_masks() -> Result<()> {
    let gpu = Gpu::new()?;
    let targets = Targets::new(&gpu, DEPTH_STENCIL, 0xf0)?;
    let with = |face: vk::StencilOpState| {
        let tests = depth_test(CompareOp::LESS).depth_write_enable(false).stencil_test_enable(true);
        GraphicsDesc { depth_stencil: tests.front(face).back(face), ..colored() }
    };
    let mark =
        vk::StencilOpState::default().compare_op(CompareOp::ALWAYS).pass_op(StencilOp::REPLACE);
    let left = rectangle(SIDE, [0, 0, 50, SIDE], 0.0, RED);
    targets.draw(&gpu, with(mark.reference(0x33).write_mask(0x0f)), &left)?;

    let test = vk::StencilOpState {
        fail_op: StencilOp::INVERT,
        pass_op: StencilOp::INCREMENT_AND_CLAMP,
        depth_fail_op: StencilOp::DECREMENT_AND_WRAP,
        compare_op: CompareOp::EQUAL,
        compare_mask: 0x0f,
        write_mask: 0xff,
        reference: 0x03,
    };
    let near_top = rectangle(SIDE, [0, 0, SIDE, 30], 0.25, GREEN);
    let far_bottom = rectangle(SIDE, [0, 30, SIDE, SIDE], 0.75, GREEN);
    targets.draw(&gpu, with(test), &[near_top, far_bottom].concat())?;
    let expected = |x, y| match (x < 50, y < 30) {
        (true, true) => (GREEN, 0xf4),
        (true, false) => (RED, 0xf2),
        (false, _) => (BLANK, 0x0f),
    };
    check_2d(&targets.color.pixels()?, SIDE, |x, y| expected(x, y).0);
    check_2d(&targets.aspect::<u8>(Aspect::STENCIL)?, SIDE, |x, y| expected(x, y).1);
    Ok(())
}

#[test]
fn an_occlusion_query_counts_the_samples_that_pass() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let vertices = gpu.buffer_with(&rectangle(SIDE, [3, 5, 90, 70], 0.0, RED))?;
    let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION);
    let pool = gpu.create_query_pool(&info.query_count(1))?;
    let bindings = gpu.bindings(&[])?;
    let pipeline = gpu.graphics_pipeline(&colored(), &bindings)?;
    // The result goes to a sparse buffer, since that is one more path through the page table.
    let results = HoleyBuffer::new(&gpu)?;
    gpu.run(|rec| {
        rec.query(*pool, 0, || {
            let pass =
                Pass { colors: &[Attachment::clear(&canvas.view, [0.0; 4])], depth_stencil: None };
            rec.render(pass, || {
                rec.bind(&pipeline, &bindings);
                draw_all(rec, &vertices);
            });
        });
        rec.copy_query(*pool, 0, &results.buffer, 2 * PAGE_SIZE);
        rec.copy_query(*pool, 0, &results.buffer, 3 * PAGE_SIZE);
    })?;
    let read = results.read()?;
    check(&[read[2 * PAGE_WORDS], read[3 * PAGE_WORDS]], |page| if_resident(page == 1, 87 * 65));
    Ok(())
}

/// What one colour makes of a target that holds [`words`].
fn over_words(gpu: &Gpu, desc: &GraphicsDesc<'_>, color: [u8; 4]) -> Result<Vec<[u8; 4]>> {
    let vertices = gpu.buffer_with(&rectangle(SIDE, ALL, 0.0, color))?;
    let canvas = Canvas::target(gpu, RGBA8, [SIDE; 2])?;
    canvas.image.upload(canvas.image.level(0), &words((SIDE * SIDE) as usize))?;
    let pass = Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None };
    gpu.draw(pass, desc, &[], |rec| draw_all(rec, &vertices))?;
    canvas.pixels()
}

#[test]
fn blend_equations_match_their_definitions() -> Result<()> {
    type Formula = fn(f32, f32, f32, f32) -> f32;
    let cases: [(Factor, BlendOp, Factor, Formula); 6] = [
        (Factor::SRC_ALPHA, BlendOp::ADD, Factor::ONE_MINUS_SRC_ALPHA, |s, sa, d, _| {
            s * sa + d * (1.0 - sa)
        }),
        (Factor::ONE, BlendOp::ADD, Factor::ONE, |s, _, d, _| s + d),
        (Factor::DST_COLOR, BlendOp::SUBTRACT, Factor::ZERO, |s, _, d, _| s * d),
        (Factor::ONE_MINUS_DST_ALPHA, BlendOp::REVERSE_SUBTRACT, Factor::ONE, |s, _, d, da| {
            d - s * (1.0 - da)
        }),
        (Factor::ZERO, BlendOp::MIN, Factor::ZERO, |s, _, d, _| s.min(d)),
        (Factor::ZERO, BlendOp::MAX, Factor::ZERO, |s, _, d, _| s.max(d)),
    ];
    let gpu = Gpu::new()?;
    let source = [200, 90, 30, 100];
    for (from, op, to, formula) in cases {
        let blend = vk::PipelineColorBlendAttachmentState {
            blend_enable: vk::TRUE,
            src_color_blend_factor: from,
            dst_color_blend_factor: to,
            color_blend_op: op,
            src_alpha_blend_factor: from,
            dst_alpha_blend_factor: to,
            alpha_blend_op: op,
            color_write_mask: vk::ColorComponentFlags::RGBA ^ vk::ColorComponentFlags::G,
        };
        check(&over_words(&gpu, &GraphicsDesc { blend, ..colored() }, source)?, |index| {
            let (s, d) = (unorm(source), unorm(word(index).to_le_bytes()));
            let blended = |at: usize| formula(s[at], s[3], d[at], d[3]).clamp(0.0, 1.0);
            Near([blended(0), d[1], blended(2), blended(3)], 1.5 * ONE_STEP)
        });
    }
    Ok(())
}

#[test]
fn a_second_source_colour_weighs_the_destination() -> Result<()> {
    let gpu = Gpu::new()?;
    let fragment = glsl::fragment(
        "layout(location = 0, index = 0) out vec4 first;
        layout(location = 0, index = 1) out vec4 second;
        void main() { first = vec4(0.1); second = vec4(0.2, 0.4, 0.6, 0.75); }",
    );
    let blend = (alpha_blend().src_color_blend_factor(Factor::ONE))
        .dst_color_blend_factor(Factor::SRC1_COLOR)
        .dst_alpha_blend_factor(Factor::ONE_MINUS_SRC1_ALPHA);
    let desc = GraphicsDesc { fragment: &fragment, blend, ..colored() };
    check(&over_words(&gpu, &desc, RED)?, |index| {
        let (old, weights) = (unorm(word(index).to_le_bytes()), [0.2, 0.4, 0.6, 0.25]);
        Near(std::array::from_fn(|at| 0.1 + old[at] * weights[at]), 1.5 * ONE_STEP)
    });
    Ok(())
}

#[test]
fn each_logical_operation_follows_its_truth_table() -> Result<()> {
    let gpu = Gpu::new()?;
    let source = [0xf0, 0x3c, 0x55, 0x81];
    for table in 0..16 {
        let desc = GraphicsDesc { logic_op: Some(vk::LogicOp::from_raw(table)), ..colored() };
        check(&over_words(&gpu, &desc, source)?, |index| {
            // The number of an operation is its truth table.
            let (s, d) = (u32::from_le_bytes(source), word(index));
            let rows = (0..).zip([s & d, s & !d, !s & d, !s & !d]);
            rows.filter(|(row, _)| table >> row & 1 == 1)
                .map(|(_, bits)| bits)
                .sum::<u32>()
                .to_le_bytes()
        });
    }
    Ok(())
}

#[test]
fn depth_bounds_test_the_stored_depth_and_not_the_fragments() -> Result<()> {
    let gpu = Gpu::new()?;
    require!(gpu.features().depth_bounds == vk::TRUE);
    let targets = Targets::new(&gpu, vk::Format::D32_SFLOAT, 0)?;
    let steps =
        [0, 1, 2, 3].map(|at| rectangle(SIDE, [24 * at, 0, SIDE, SIDE], at as f32 / 4.0, RED));
    let depth_stencil = depth_test(CompareOp::ALWAYS);
    targets.draw(&gpu, GraphicsDesc { depth_stencil, ..colored() }, steps.as_flattened())?;
    let depth_stencil =
        depth_stencil.depth_bounds_test_enable(true).min_depth_bounds(0.25).max_depth_bounds(0.5);
    targets.draw(
        &gpu,
        GraphicsDesc { depth_stencil, ..colored() },
        &rectangle(SIDE, ALL, 0.9, GREEN),
    )?;
    check_2d(&targets.color.pixels()?, SIDE, |x, _| [RED, GREEN, GREEN, RED][x as usize / 24]);
    Ok(())
}

#[test]
fn an_srgb_target_blends_in_linear_light() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, vk::Format::B8G8R8A8_SRGB, [SIDE; 2])?;
    let layers = [RED, [0, 0, 255, 51]].map(|color| rectangle(SIDE, ALL, 0.0, color));
    canvas.paint_vertices(
        &gpu,
        &GraphicsDesc { blend: alpha_blend(), ..colored() },
        layers.as_flattened(),
    )?;
    let encode = |linear: f32| 1.055 * linear.powf(1.0 / 2.4) - 0.055;
    check(&canvas.pixels()?, |_| Near([encode(0.2), 0.0, encode(0.8), 1.0], ONE_STEP));
    Ok(())
}

#[test]
fn both_kinds_of_resolve_average_the_standard_sample_positions() -> Result<()> {
    const POSITIONS: [[f32; 2]; 4] =
        [[0.375, 0.125], [0.875, 0.375], [0.125, 0.625], [0.625, 0.875]];
    let four = vk::SampleCountFlags::TYPE_4;
    let gpu = Gpu::new()?;
    let samples = Canvas::new(&gpu, ImageDesc::d2(RGBA8, [128; 2]).attachment().samples(four))?;
    let resolved = [Canvas::target(&gpu, RGBA8, [128; 2])?, Canvas::target(&gpu, RGBA8, [128; 2])?];
    let corners = [[10.25, 7.5], [110.5, 7.5], [10.25, 107.75]];
    let vertices = gpu.buffer_with(&corners.map(|corner| Vertex::at(128, corner, 0.0, RED)))?;
    let colors = &[Attachment::clear(&samples.view, unorm(BLUE)).resolve(&resolved[0].view)];
    let pass = Pass { colors, depth_stencil: None };
    gpu.draw(pass, &colored().samples(four), &[], |rec| draw_all(rec, &vertices))?;
    gpu.run(|rec| rec.resolve(&samples.image, &resolved[1].image))?;
    for canvas in &resolved {
        check_2d(&canvas.pixels()?, 128, |x, y| {
            let points = POSITIONS.map(|[dx, dy]| (x as f32 + dx, y as f32 + dy));
            let hits = points.iter().filter(|(x, y)| *x > 10.25 && *y > 7.5 && x + y < 118.0);
            let share = hits.count() as f32 / 4.0;
            Near([share, 0.0, 1.0 - share, 1.0], ONE_STEP)
        });
    }
    Ok(())
}

#[test]
fn sample_shading_gives_each_sample_its_own_value() -> Result<()> {
    let gpu = Gpu::new()?;
    let desc = ImageDesc::d2(R32UI, [20, 12]).attachment().sampled();
    let canvas = Canvas::new(&gpu, desc.samples(vk::SampleCountFlags::TYPE_4))?;
    let fragment = "layout(location = 0) out uint result;
        void main() { result = uint(gl_FragCoord.x) * 10 + gl_SampleID; }";
    canvas.shade(&gpu, fragment, &[])?;
    let sampler = gpu.sampler(vk::Filter::NEAREST)?;
    let values = gpu.evaluate::<u32>(
        "layout(binding = 0) uniform usampler2DMS image;",
        &[Binding::Sampled(&canvas.view, *sampler)],
        [80, 12],
        ("uint", "texelFetch(image, ivec2(p.x / 4, p.y), p.x % 4).x"),
    )?;
    check_2d(&values, 80, |x, _| x / 4 * 10 + x % 4);
    Ok(())
}
