//! One draw for several layers, with `gl_ViewIndex` in every stage.

use crate::support::*;

const SIDE: u32 = 16;
const LAYERS: u32 = 5;
const VIEWS: u32 = 0b10110;
const UNTOUCHED: u32 = 0xffff_ffff;

// Each stage appends its view to `digits`. The vertex shader also moves the left edge of the picture.
const VERTEX: &str = "
    layout(location = 0) out uint digits;
    void main() {
        vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0;
        gl_Position = vec4(corner.x + gl_ViewIndex / 8.0, corner.y, 0.0, 1.0);
        digits = gl_ViewIndex;
    }";
const CONTROL: &str = "
    layout(vertices = 3) out;
    layout(location = 0) in uint before[];
    layout(location = 0) out uint digits[];
    void main() {
        gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
        digits[gl_InvocationID] = before[gl_InvocationID] * 10 + gl_ViewIndex;
        for (int i = 0; i < 3; i++) gl_TessLevelOuter[i] = 1.0;
        gl_TessLevelInner[0] = 1 + gl_ViewIndex;
    }";
const EVALUATION: &str = "
    layout(triangles) in;
    layout(location = 0) in uint before[];
    layout(location = 0) out uint digits;
    void main() {
        gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord;
        digits = before[0] * 10 + gl_ViewIndex;
    }";
const GEOMETRY: &str = "
    layout(triangles) in;
    layout(triangle_strip, max_vertices = 3) out;
    layout(location = 0) in uint before[];
    layout(location = 0) out uint digits;
    void main() {
        for (int i = 0; i < 3; i++) {
            gl_Position = gl_in[i].gl_Position;
            digits = before[i] * 10 + gl_ViewIndex;
            EmitVertex();
        }
    }";
const FRAGMENT: &str = "
    layout(location = 0) flat in uint before;
    layout(location = 0) out uint digits;
    void main() { digits = before * 10 + gl_ViewIndex; }";

fn compile(stage: &str, source: &str) -> Vec<u32> {
    glsl::compile(stage, "vulkan1.2", &format!("#extension GL_EXT_multiview : require\n{source}"))
}

#[test]
fn every_stage_knows_its_view_and_other_layers_are_left_alone() -> Result<()> {
    let gpu = Gpu::new()?;
    let [vertex, control, evaluation, geometry, fragment] = [
        ("vert", VERTEX),
        ("tesc", CONTROL),
        ("tese", EVALUATION),
        ("geom", GEOMETRY),
        ("frag", FRAGMENT),
    ]
    .map(|(stage, source)| compile(stage, source));
    let plain = GraphicsDesc {
        colors: &[R32UI],
        view_mask: VIEWS,
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let origin = vk::TessellationDomainOrigin::UPPER_LEFT;
    let patches =
        TessellationDesc { control: &control, evaluation: &evaluation, patch_size: 3, origin };
    let tessellated = GraphicsDesc {
        tessellation: Some(patches),
        assembly: colored_as(vk::PrimitiveTopology::PATCH_LIST).assembly,
        ..plain
    };
    let canvas = Canvas::new(&gpu, ImageDesc::d2(R32UI, [SIDE; 2]).layers(LAYERS).attachment())?;
    let bindings = gpu.bindings(&[])?;
    for (desc, ones) in [
        (plain, 11),
        (GraphicsDesc { geometry: Some(&geometry), ..plain }, 111),
        (tessellated, 1111),
        (GraphicsDesc { geometry: Some(&geometry), ..tessellated }, 11111),
    ] {
        let pipeline = gpu.graphics_pipeline(&desc, &bindings)?;
        gpu.run(|rec| {
            rec.clear_color(&canvas.image, vk::ClearColorValue { uint32: [UNTOUCHED; 4] });
            rec.barrier();
            let colors = &[Attachment::clear(&canvas.view, [0.0; 4])];
            let draw = || {
                rec.bind(&pipeline, &bindings);
                rec.draw(0..3);
            };
            rec.render_with(
                Pass { colors, depth_stencil: None },
                |info| info.view_mask(VIEWS),
                draw,
            );
        })?;
        check_2d(&canvas.read::<u32>()?, SIDE, |x, row| match row / SIDE {
            view if VIEWS >> view & 1 == 0 => UNTOUCHED,
            view if x < view => 0,
            view => view * ones,
        });
    }
    Ok(())
}
