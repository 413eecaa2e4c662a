//! Tessellation shaders and the tessellator.

use ash::ext;
use vk::{QueryPipelineStatisticFlags as Statistic, TessellationDomainOrigin as Origin};

use crate::support::*;

const SIDE: u32 = 32;
const NUMBERED: &str =
    "layout(location = 0) out int number; void main() { number = gl_VertexIndex; }";
const WHITE: &str = "layout(location = 0) out vec4 result; void main() { result = vec4(1.0); }";
const SPREAD: &str = "gl_Position = vec4(gl_TessCoord.xy * 2.0 - 1.0, 0.0, 1.0);";

struct Shaders([Vec<u32>; 4]);

impl Shaders {
    fn new(control: &str, evaluation: &str, fragment: &str) -> Self {
        let [control, evaluation] = [("tesc", control), ("tese", evaluation)]
            .map(|(stage, source)| glsl::compile(stage, "vulkan1.2", source));
        Self([glsl::vertex(NUMBERED), control, evaluation, glsl::fragment(fragment)])
    }

    fn desc(&self, patch_size: u32, origin: Origin) -> GraphicsDesc<'_> {
        let [vertex, control, evaluation, fragment] = &self.0;
        GraphicsDesc {
            tessellation: Some(TessellationDesc { control, evaluation, patch_size, origin }),
            assembly: colored_as(vk::PrimitiveTopology::PATCH_LIST).assembly,
            ..GraphicsDesc::new(vertex, fragment)
        }
    }
}

/// A control shader that gives every outer and every inner level one value.
fn with_levels(outer: f32, inner: f32) -> String {
    format!(
        "layout(vertices = 1) out;
        layout(location = 0) in int number[];
        void main() {{
            for (int i = 0; i < 4; i++) gl_TessLevelOuter[i] = {outer:?};
            for (int i = 0; i < 2; i++) gl_TessLevelInner[i] = {inner:?};
        }}"
    )
}

#[test]
fn control_points_read_each_other_after_a_barrier_in_small_and_large_patches() -> Result<()> {
    let gpu = Gpu::new()?;
    for size in [3, 21] {
        let control = format!(
            "layout(vertices = {size}) out;
            layout(location = 0) in int number[];
            layout(location = 0) out int own[];
            layout(location = 1) out int mirrored[];
            layout(location = 2) patch out int size;
            void main() {{
                own[gl_InvocationID] = 100 * number[gl_InvocationID % 5] + gl_InvocationID;
                barrier();
                mirrored[gl_InvocationID] = own[{size} - 1 - gl_InvocationID];
                size = gl_PatchVerticesIn;
                gl_TessLevelOuter[0] = 1.0;
                gl_TessLevelOuter[1] = {size} - 1;
            }}"
        );
        // Each control point becomes one pixel, in the row of its patch.
        let evaluation = "
            layout(isolines, point_mode) in;
            layout(location = 0) in int own[];
            layout(location = 1) in int mirrored[];
            layout(location = 2) patch in int size;
            layout(location = 0) flat out uint value;
            void main() {
                int point = int(round(gl_TessCoord.x * (gl_PatchVerticesIn - 1)));
                value = mirrored[point] + 100000 * size;
                gl_Position = vec4((vec2(point, gl_PrimitiveID) + 0.5) / 16.0 - 1.0, 0.0, 1.0);
                gl_PointSize = 1.0;
            }";
        let fragment = "
            layout(location = 0) flat in uint value;
            layout(location = 0) out uint result;
            void main() { result = value; }";
        let shaders = Shaders::new(&control, evaluation, fragment);
        let canvas = Canvas::target(&gpu, R32UI, [SIDE; 2])?;
        // The last two vertices do not make a patch.
        canvas.paint(&gpu, &shaders.desc(5, Origin::UPPER_LEFT), &[], |rec| rec.draw(0..152))?;
        check_2d(&canvas.read::<u32>()?, SIDE, |x, y| match (size - 1u32).checked_sub(x) {
            Some(source) if y < 30 => 500_000 + 100 * (5 * y + source % 5) + source,
            _ => 0,
        });
    }
    Ok(())
}

#[test]
fn the_winding_and_the_origin_decide_which_way_a_patch_faces() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    for (winding, is_clockwise) in [("cw", true), ("ccw", false)] {
        let evaluation = format!(
            "layout(quads, fractional_odd_spacing, {winding}) in; void main() {{ {SPREAD} }}"
        );
        let shaders = Shaders::new(&with_levels(3.4, 6.2), &evaluation, WHITE);
        for origin in [Origin::UPPER_LEFT, Origin::LOWER_LEFT] {
            let raster = colored().raster.cull_mode(vk::CullModeFlags::BACK);
            let raster = raster.front_face(vk::FrontFace::CLOCKWISE);
            let desc = GraphicsDesc { raster, ..shaders.desc(1, origin) };
            canvas.paint(&gpu, &desc, &[], |rec| rec.draw(0..1))?;
            let is_front = is_clockwise == (origin == Origin::UPPER_LEFT);
            check(&canvas.pixels()?, |_| if is_front { [255; 4] } else { BLANK });
        }
    }
    Ok(())
}

#[test]
fn queries_count_the_primitives_of_each_domain_and_spacing() -> Result<()> {
    let mut feature = vk::PhysicalDevicePrimitivesGeneratedQueryFeaturesEXT::default()
        .primitives_generated_query(true);
    let extensions = [ext::transform_feedback::NAME, ext::primitives_generated_query::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut feature])?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    // It passes on the first two vertices of a triangle, as points.
    let geometry = glsl::geometry(
        "layout(triangles) in;
        layout(points, max_vertices = 2) out;
        void main() {
            for (int i = 0; i < 2; i++) {
                gl_Position = gl_in[i].gl_Position;
                gl_PointSize = 1.0;
                EmitVertex();
            }
        }",
    );
    let info = vk::QueryPoolCreateInfo::default().query_count(1);
    let generated =
        gpu.create_query_pool(&info.query_type(vk::QueryType::PRIMITIVES_GENERATED_EXT))?;
    let info = info.query_type(vk::QueryType::PIPELINE_STATISTICS);
    let patches = gpu.create_query_pool(
        &info.pipeline_statistics(Statistic::TESSELLATION_CONTROL_SHADER_PATCHES),
    )?;
    for (modes, outer, geometry, primitives) in [
        ("isolines, fractional_even_spacing", 2.5, None, 3 * 4),
        ("triangles, equal_spacing", 2.5, None, 9 + 3 + 1),
        ("triangles, equal_spacing", 2.5, Some(&geometry[..]), 2 * 13),
        ("triangles, equal_spacing", 0.0, None, 0),
        ("quads, fractional_even_spacing", 2.5, None, 2 * 4 * 4),
        ("quads, fractional_odd_spacing, point_mode", 3.5, None, 4 * 5 + 4),
    ] {
        let evaluation =
            format!("layout({modes}) in; void main() {{ {SPREAD} gl_PointSize = 1.0; }}");
        let shaders = Shaders::new(&with_levels(outer, 2.5), &evaluation, WHITE);
        let bindings = gpu.bindings(&[])?;
        let desc = GraphicsDesc { geometry, ..shaders.desc(2, Origin::UPPER_LEFT) };
        let (pipeline, counts) = (gpu.graphics_pipeline(&desc, &bindings)?, gpu.zeroed(4)?);
        gpu.run(|rec| {
            let pass = Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None };
            let draw = || {
                rec.bind(&pipeline, &bindings);
                rec.draw_instanced(0..14, 0..3);
            };
            let flags = vk::QueryControlFlags::empty();
            rec.query_with(*generated, 0, flags, || {
                rec.query_with(*patches, 0, flags, || rec.render(pass, draw));
            });
            rec.copy_query(*generated, 0, &counts, 0);
            rec.copy_query(*patches, 0, &counts, 8);
        })?;
        assert_eq!(counts.read::<u64>(), [21 * primitives, 21], "{modes} at level {outer}");
    }
    Ok(())
}
