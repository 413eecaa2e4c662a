//! Primitive assembly, clipping, rasterisation and interpolation.

use std::hash::{DefaultHasher, Hash, Hasher};

use vk::PrimitiveTopology as Topology;

use crate::support::*;

/// Wider than a tile of any likely size, and a multiple of none.
const SIDE: u32 = 150;

fn draw(desc: &GraphicsDesc<'_>, vertices: &[Vertex]) -> Result<Vec<[u8; 4]>> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    canvas.paint_vertices(&gpu, desc, vertices)?;
    canvas.pixels()
}

fn additive() -> GraphicsDesc<'static> {
    let blend = (alpha_blend().src_color_blend_factor(vk::BlendFactor::ONE))
        .dst_color_blend_factor(vk::BlendFactor::ONE);
    GraphicsDesc { blend, ..colored() }
}

/// The centre of a pixel in normalised device coordinates.
fn centre(pixel: u32) -> f32 {
    (pixel as f32 + 0.5) / SIDE as f32 * 2.0 - 1.0
}

fn random_triangles(count: u32, seed: u64) -> Vec<([[i32; 2]; 3], [u8; 4])> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut triangle = |index: u32| {
        let reach = if index.is_multiple_of(50) { 400 } else { 24 };
        let [x, y] = [(); 2].map(|()| rng.i32(0..SIDE as i32 * 4));
        let corners = [(); 3].map(|()| [x, y].map(|at| at + rng.i32(-reach..reach)));
        (corners, word(index as usize).to_le_bytes())
    };
    (0..count).map(&mut triangle).collect()
}

fn vertices_of(triangles: &[([[i32; 2]; 3], [u8; 4])], side: u32) -> Vec<Vertex> {
    let vertex =
        |corner: [i32; 2], color| Vertex::at(side, corner.map(|at| at as f32 / 4.0), 0.5, color);
    triangles.iter().flat_map(|(corners, color)| corners.map(|at| vertex(at, *color))).collect()
}

/// The top-left rule, in quarter pixels.
fn covers(corners: [[i32; 2]; 3], [x, y]: [i32; 2]) -> bool {
    let [a, b, c] = corners;
    let winding = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum();
    winding != 0
        && [(a, b), (b, c), (c, a)].iter().all(|(from, to)| {
            let (dx, dy) = ((to[0] - from[0]) * winding, (to[1] - from[1]) * winding);
            let side = dx * (y - from[1]) - dy * (x - from[0]);
            side > 0 || (side == 0 && (dy < 0 || (dy == 0 && dx > 0)))
        })
}

#[test]
fn thousands_of_triangles_follow_the_fill_rule_in_order() -> Result<()> {
    // A power of two makes the corners exact, and none is far enough out to be clipped.
    const WIDE: u32 = 256;
    let mut triangles = random_triangles(3000, 1);
    triangles.retain(|(corners, _)| corners.as_flattened().iter().all(|at| (0..1024).contains(at)));
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [WIDE; 2])?;
    canvas.paint_vertices(&gpu, &colored(), &vertices_of(&triangles, WIDE))?;
    check_2d(&canvas.pixels()?, WIDE, |x, y| {
        let sample = [x as i32 * 4 + 2, y as i32 * 4 + 2];
        let last = triangles.iter().rev().find(|(corners, _)| covers(*corners, sample));
        last.map_or(BLANK, |(_, color)| *color)
    });
    Ok(())
}

#[test]
fn long_slivers_and_the_clear_around_them_are_exact_on_a_large_target() -> Result<()> {
    const WIDE: u32 = 1024;
    const ROWS: std::ops::Range<u32> = 200..824;
    const DIAGONALS: u32 = 300;
    let color = |diagonal: u32| word(diagonal as usize).to_le_bytes();
    let sliver = |diagonal: u32| {
        let (top, bottom) = (ROWS.start as f32, ROWS.end as f32);
        let corners = [(-0.5, top), (0.5, top), (-0.5, bottom), (0.5, bottom)];
        [0, 1, 2, 2, 1, 3].map(|corner| {
            let (beside, y) = corners[corner];
            Vertex::at(WIDE, [y + diagonal as f32 - 150.0 + beside, y], 0.5, color(diagonal))
        })
    };
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [WIDE; 2])?;
    // So many empty triangles come first in the second pass that it cannot be drawn in one go.
    for (empty, background) in [(0, GREEN), (50_000, BLUE)] {
        let mut vertices = vec![Vertex::at(WIDE, [0.0; 2], 0.5, RED); 3 * empty];
        vertices.extend((0..DIAGONALS).flat_map(sliver));
        let (vertices, colors) =
            (gpu.buffer_with(&vertices)?, &[Attachment::clear(&canvas.view, unorm(background))]);
        let pass = Pass { colors, depth_stencil: None };
        gpu.draw(pass, &colored(), &[], |rec| draw_all(rec, &vertices))?;
        check_2d(&canvas.pixels()?, WIDE, |x, y| {
            let diagonal = (x + 150).wrapping_sub(y);
            if ROWS.contains(&y) && diagonal < DIAGONALS { color(diagonal) } else { background }
        });
    }
    Ok(())
}

#[test]
fn the_picture_is_the_same_for_any_threads_tier_and_instruction_set() -> Result<()> {
    lacuna_only!();
    if in_child() {
        // The last vertices fill only part of a subgroup, and are fetched one by one.
        let mut vertices = vertices_of(&random_triangles(2002, 2), SIDE);
        for (index, vertex) in vertices.iter_mut().enumerate() {
            vertex.color = unorm(word(index).to_le_bytes());
        }
        let pixels = draw(&GraphicsDesc { blend: alpha_blend(), ..colored() }, &vertices)?;
        assert!(pixels.iter().filter(|pixel| **pixel != BLANK).count() > pixels.len() / 2);
        let mut hasher = DefaultHasher::new();
        pixels.hash(&mut hasher);
        eprintln!("picture {:x}", hasher.finish());
        return Ok(());
    }
    let picture = |threads, tier, more: &[(&str, &str)]| -> Result<String> {
        let settings = [&[("LACUNA_THREADS", threads), ("LACUNA_TIER", tier)], more].concat();
        let stderr = text(&rerun_in_child(&settings)?.stderr);
        Ok(stderr.lines().find(|line| line.starts_with("picture")).unwrap().to_owned())
    };
    let reference = picture("1", "interpret", &[])?;
    assert_eq!(picture("5", "interpret", &[])?, reference);
    assert_eq!(picture("2", "compile", &[])?, reference);
    assert_eq!(picture("3", "compile", &[("LACUNA_ISA", "avx2")])?, reference);
    Ok(())
}

#[test]
fn a_clipped_fan_covers_each_pixel_once() -> Result<()> {
    let rim = (0..=37).map(|step| (step % 37) as f32 / 37.0 * std::f32::consts::TAU);
    let points = rim.map(|angle| [angle.cos(), angle.sin()].map(|along| along * 1e5));
    let vertices: Vec<_> = std::iter::once([61.3, 80.9])
        .chain(points)
        .map(|point| Vertex::at(SIDE, point, 0.5, [10, 0, 0, 255]))
        .collect();
    let desc = GraphicsDesc { blend: additive().blend, ..colored_as(Topology::TRIANGLE_FAN) };
    check(&draw(&desc, &vertices)?, |_| [10, 0, 0, 255]);
    Ok(())
}

#[test]
fn the_near_and_far_planes_clip() -> Result<()> {
    // Depth runs from -1 at the left edge to 2 at the right.
    let mut vertices = rectangle(SIDE, [0, 0, SIDE, SIDE], 0.0, RED);
    vertices.iter_mut().for_each(|vertex| vertex.position[2] = vertex.position[0] * 1.5 + 0.5);
    check_2d(&draw(&colored(), &vertices)?, SIDE, |x, _| if x / 50 == 1 { RED } else { BLANK });
    Ok(())
}

#[test]
fn a_floor_that_passes_behind_the_eye_is_interpolated_in_perspective() -> Result<()> {
    let corner = |x: f32, z: f32| Vertex {
        position: [x, 1.0, z * 0.5 - 0.05, z],
        color: [z / 10.0, 0.5 + x / 40.0, 0.0, 1.0],
    };
    let vertices = [corner(-20.0, -3.0), corner(20.0, -3.0), corner(-20.0, 8.0), corner(20.0, 8.0)];
    check_2d(&draw(&colored_as(Topology::TRIANGLE_STRIP), &vertices)?, SIDE, |x, y| {
        let z = 1.0 / centre(y);
        match z {
            0.0..8.0 => Near([z / 10.0, 0.5 + centre(x) * z / 40.0, 0.0, 1.0], 2.0 * ONE_STEP),
            _ => Near([0.0; 4], 0.0),
        }
    });
    Ok(())
}

#[test]
fn clip_distances_cut_a_triangle() -> Result<()> {
    let vertex = glsl::vertex(
        "out float gl_ClipDistance[2];
        void main() {
            vec2 at = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0;
            gl_Position = vec4(at, 0.0, 1.0);
            gl_ClipDistance[0] = at.x + 0.2;
            gl_ClipDistance[1] = 0.6 - at.y;
        }",
    );
    let fragment = glsl::fragment("layout(location = 0) out vec4 c; void main() { c = vec4(1); }");
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    canvas.paint(&gpu, &GraphicsDesc::new(&vertex, &fragment), &[], |rec| rec.draw(0..3))?;
    check_2d(&canvas.pixels()?, SIDE, |x, y| if x >= 60 && y < 120 { [255; 4] } else { BLANK });
    Ok(())
}

#[test]
fn culling_follows_the_winding() -> Result<()> {
    let clockwise = rectangle(SIDE, [0, 0, 75, SIDE], 0.0, RED);
    let mut counter_clockwise = rectangle(SIDE, [75, 0, SIDE, SIDE], 0.0, GREEN);
    counter_clockwise.reverse();
    for (front, left, right) in
        [(vk::FrontFace::CLOCKWISE, RED, BLANK), (vk::FrontFace::COUNTER_CLOCKWISE, BLANK, GREEN)]
    {
        let raster = colored().raster.cull_mode(vk::CullModeFlags::BACK).front_face(front);
        let pixels =
            draw(&GraphicsDesc { raster, ..colored() }, &[clockwise, counter_clockwise].concat())?;
        check_2d(&pixels, SIDE, |x, _| if x < 75 { left } else { right });
    }
    Ok(())
}

#[test]
fn a_flipped_viewport_and_a_scissor_both_apply() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let top_half = gpu.buffer_with(&rectangle(2, [0, 0, 2, 1], 0.0, BLUE))?;
    canvas.paint(&gpu, &colored(), &[], |rec| {
        rec.viewport(vk::Viewport::default().x(10.0).y(140.0).width(100.0).height(-120.0));
        let extent = vk::Extent2D { width: 120, height: 133 };
        rec.scissor(vk::Rect2D { offset: vk::Offset2D { x: 23, y: 0 }, extent });
        draw_all(rec, &top_half);
    })?;
    check_2d(
        &canvas.pixels()?,
        SIDE,
        |x, y| if inside([23, 80, 110, 133], x, y) { BLUE } else { BLANK },
    );
    Ok(())
}

#[test]
fn strips_restart_and_add_their_base_vertex() -> Result<()> {
    let bounds = [[5, 5, 70, 40], [80, 60, 140, 149]];
    let corners = |bounds| [0, 1, 2, 5].map(|index| rectangle(SIDE, bounds, 0.0, GREEN)[index]);
    let gpu = Gpu::new()?;
    let vertices = gpu.buffer_with(&[[0, 0, SIDE, SIDE], bounds[0], bounds[1]].map(corners))?;
    let indices = gpu.buffer_with(&[9, 0, 1, 2, 3, u16::MAX, 4, 5, 6, 7])?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let assembly = colored_as(Topology::TRIANGLE_STRIP).assembly.primitive_restart_enable(true);
    canvas.paint(&gpu, &GraphicsDesc { assembly, ..colored() }, &[], |rec| {
        rec.vertices(&vertices, 0);
        rec.indices(&indices, 0, vk::IndexType::UINT16);
        rec.draw_indexed(1..10, 4);
    })?;
    check_2d(&canvas.pixels()?, SIDE, |x, y| {
        if bounds.iter().any(|&bounds| inside(bounds, x, y)) { GREEN } else { BLANK }
    });
    Ok(())
}

#[test]
fn points_and_lines_light_their_pixels() -> Result<()> {
    let at = |x, y| Vertex::at(SIDE, [x, y], 0.0, RED);
    let points = draw(&colored_as(Topology::POINT_LIST), &[at(3.5, 4.5), at(149.5, 64.5)])?;
    check_2d(&points, SIDE, |x, y| if [(3, 4), (149, 64)].contains(&(x, y)) { RED } else { BLANK });

    let ends = [at(10.0, 20.5), at(140.0, 20.5), at(70.5, 30.0), at(70.5, 130.0)];
    check_2d(&draw(&colored_as(Topology::LINE_LIST), &ends)?, SIDE, |x, y| match (x, y) {
        // Drivers may differ on the pixels at the ends.
        (9 | 10 | 139 | 140, 20) | (70, 29 | 30 | 129 | 130) => None,
        (11..139, 20) | (70, 31..129) => Some(RED),
        _ => Some(BLANK),
    });
    Ok(())
}

#[test]
fn instances_fetch_packed_attributes_and_pass_them_flat() -> Result<()> {
    let vertex = glsl::vertex(
        "layout(location = 0) in vec2 corner;
        layout(location = 1) in uvec4 tag;
        layout(location = 0) flat out uint value;
        void main() {
            gl_Position = vec4((corner.x + gl_InstanceIndex) / 4.0 - 1.0, corner.y, 0.0, 1.0);
            value = tag.x * 100 + tag.w * 10 + gl_InstanceIndex;
        }",
    );
    let fragment = glsl::fragment(
        "layout(location = 0) flat in uint value;
        layout(location = 0) out uint result;
        void main() { result = value; }",
    );
    let gpu = Gpu::new()?;
    let (low, high) = (-i16::MAX, i16::MAX);
    let vertices = [[0, low, 1, 0], [high, low, 2, 0], [0, high, 3, 0], [high, high, 4, 0]];
    let vertices = gpu.buffer_with(&vertices)?;
    let desc = GraphicsDesc {
        stride: 8,
        attributes: &[(vk::Format::R16G16_SNORM, 0), (vk::Format::R8G8_UINT, 4)],
        assembly: colored_as(Topology::TRIANGLE_STRIP).assembly,
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let canvas = Canvas::target(&gpu, R32UI, [64, 8])?;
    canvas.paint(&gpu, &desc, &[], |rec| {
        rec.vertices(&vertices, 0);
        rec.draw_instanced(0..4, 2..7);
    })?;
    // A missing fourth component reads as one, and each triangle's first vertex provokes it.
    check_2d(&canvas.read::<u32>()?, 64, |x, y| match x / 8 {
        instance @ 2..7 => (if x % 8 + y < 7 { 110 } else { 210 }) + instance,
        _ => 0,
    });
    Ok(())
}

#[test]
fn derivatives_survive_beside_discarded_fragments() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA32F, [33, 17])?;
    let fragment = "
        #extension GL_EXT_demote_to_helper_invocation : require
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;
        void main() {
            if (int(gl_FragCoord.x) % 3 == 0) demote;
            result = vec4(dFdx(uv.x) * 33.0, dFdy(uv.y * 2.0) * 17.0, gl_FragCoord.xy);
            if (int(gl_FragCoord.y) == 5) discard;
        }";
    canvas.shade(&gpu, fragment, &[])?;
    check_2d(&canvas.read::<[f32; 4]>()?, 33, |x, y| match (x % 3, y) {
        (0, _) | (_, 5) => Near([0.0; 4], 0.0),
        _ => Near([1.0, 2.0, x as f32 + 0.5, y as f32 + 0.5], 1e-3),
    });
    Ok(())
}

#[test]
fn a_large_point_covers_its_square_with_its_own_coordinates() -> Result<()> {
    let vertex =
        glsl::vertex("void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 8.0; }");
    let fragment = glsl::fragment(
        "layout(location = 0) out uint result;
        void main() { result = 100 + uint(gl_PointCoord.x * 8.0) * 10 + uint(gl_PointCoord.y * 8.0); }",
    );
    let assembly = colored_as(Topology::POINT_LIST).assembly;
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, R32UI, [16; 2])?;
    canvas.paint(
        &gpu,
        &GraphicsDesc { assembly, ..GraphicsDesc::new(&vertex, &fragment) },
        &[],
        |rec| rec.draw(0..1),
    )?;
    check_2d(&canvas.read::<u32>()?, 16, |x, y| {
        if inside([4, 4, 12, 12], x, y) { 100 + (x - 4) * 10 + (y - 4) } else { 0 }
    });
    Ok(())
}

#[test]
fn a_wide_line_stays_inside_the_viewport() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let vertices = gpu.buffer_with(&[0.0, 16.0].map(|x| Vertex::at(16, [x, 8.0], 0.0, RED)))?;
    let lines = colored_as(Topology::LINE_LIST);
    let desc = GraphicsDesc { raster: lines.raster.line_width(64.0), ..lines };
    let canvas = Canvas::target(&gpu, RGBA8, [16; 2])?;
    canvas.paint(&gpu, &desc, &[], |rec| {
        let viewport = vk::Viewport::default().width(16.0).height(6.0);
        // SAFETY: the command buffer is recording.
        unsafe { gpu.raw().cmd_set_viewport(rec.raw(), 0, &[viewport]) };
        draw_all(rec, &vertices);
    })?;
    check_2d(&canvas.pixels()?, 16, |_, y| if y < 6 { RED } else { BLANK });
    Ok(())
}

#[test]
fn frag_coord_is_the_pixel_centre_even_when_decorated_centroid() -> Result<()> {
    lacuna_only!();
    let fragment = glsl::assemble(
        r#"OpCapability Shader
        OpMemoryModel Logical GLSL450
        OpEntryPoint Fragment %main "main" %coord %color
        OpExecutionMode %main OriginUpperLeft
        OpDecorate %coord BuiltIn FragCoord
        OpDecorate %coord Centroid
        OpDecorate %color Location 0
        %void = OpTypeVoid
        %signature = OpTypeFunction %void
        %float = OpTypeFloat 32
        %vec4 = OpTypeVector %float 4
        %in = OpTypePointer Input %vec4
        %out = OpTypePointer Output %vec4
        %coord = OpVariable %in Input
        %color = OpVariable %out Output
        %main = OpFunction %void None %signature
        %entry = OpLabel
        %value = OpLoad %vec4 %coord
        OpStore %color %value
        OpReturn
        OpFunctionEnd"#,
    );
    let (gpu, four) = (Gpu::new()?, vk::SampleCountFlags::TYPE_4);
    let desc = ImageDesc::d2(vk::Format::R32_SFLOAT, [1; 2]).attachment();
    let (samples, resolved) = (Canvas::new(&gpu, desc.samples(four))?, Canvas::new(&gpu, desc)?);
    // The top half of the pixel holds two of its four samples.
    let vertex = glsl::vertex(
        "void main() { gl_Position = vec4(vec2[](vec2(-9, 0), vec2(9, 0), vec2(0, -9))[gl_VertexIndex], 0, 1); }",
    );
    samples.paint(&gpu, &GraphicsDesc::new(&vertex, &fragment).samples(four), &[], |rec| {
        rec.draw(0..3)
    })?;
    gpu.run(|rec| rec.resolve(&samples.image, &resolved.image))?;
    assert_eq!(resolved.read::<f32>()?, [0.5 / 2.0]);
    Ok(())
}
