//! Images to draw on, and a pipeline for coloured vertices.

use bytemuck::{Pod, Zeroable};

use super::*;

/// The default colour format.
pub const RGBA8: vk::Format = vk::Format::R8G8B8A8_UNORM;
/// A colour format that does not round.
pub const RGBA32F: vk::Format = vk::Format::R32G32B32A32_SFLOAT;
/// The format whose texels are [`word`]s.
pub const R32UI: vk::Format = vk::Format::R32_UINT;

/// What [`Canvas::paint`] clears to.
pub const BLANK: [u8; 4] = [0; 4];
/// A colour that survives conversion exactly.
pub const RED: [u8; 4] = [255, 0, 0, 255];
/// A colour that survives conversion exactly.
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
/// A colour that survives conversion exactly.
pub const BLUE: [u8; 4] = [0, 0, 255, 255];

/// An image with a view of all of it.
pub struct Canvas {
    /// The view.
    pub view: View,
    /// The image.
    pub image: Image,
}

impl Canvas {
    /// Any image.
    pub fn new(gpu: &Gpu, desc: ImageDesc) -> Result<Self> {
        let image = gpu.image(desc)?;
        Ok(Self { view: image.view()?, image })
    }

    /// A 2D attachment.
    pub fn target(gpu: &Gpu, format: vk::Format, size: [u32; 2]) -> Result<Self> {
        Self::new(gpu, ImageDesc::d2(format, size).attachment())
    }

    /// A sampled image whose first level holds `texels`.
    pub fn texture<T: Pod>(gpu: &Gpu, desc: ImageDesc, texels: &[T]) -> Result<Self> {
        let canvas = Self::new(gpu, desc.sampled())?;
        canvas.image.upload(canvas.image.level(0), texels)?;
        Ok(canvas)
    }

    /// Clears the image to zero, and runs `record` with a pipeline bound.
    pub fn paint(
        &self,
        gpu: &Gpu,
        desc: &GraphicsDesc<'_>,
        resources: &[Binding<'_>],
        record: impl FnOnce(&Recorder<'_>),
    ) -> Result<()> {
        let pass = Pass { colors: &[Attachment::clear(&self.view, [0.0; 4])], depth_stencil: None };
        let desc = GraphicsDesc { colors: &[self.image.desc().info().format], ..*desc };
        gpu.draw(pass, &desc, resources, record)
    }

    /// Runs a fragment shader over the whole image.
    pub fn shade(&self, gpu: &Gpu, fragment: &str, resources: &[Binding<'_>]) -> Result<()> {
        let (vertex, fragment) = (glsl::vertex(glsl::FULLSCREEN), glsl::fragment(fragment));
        let desc = GraphicsDesc::new(&vertex, &fragment).samples(self.image.desc().info().samples);
        self.paint(gpu, &desc, resources, |rec| rec.draw(0..3))
    }

    /// Clears the image to zero, and draws all of `vertices`.
    pub fn paint_vertices(
        &self,
        gpu: &Gpu,
        desc: &GraphicsDesc<'_>,
        vertices: &[Vertex],
    ) -> Result<()> {
        let buffer = gpu.buffer_with(vertices)?;
        self.paint(gpu, desc, &[], |rec| draw_all(rec, &buffer))
    }

    /// The texels of the first level.
    pub fn read<T: Pod>(&self) -> Result<Vec<T>> {
        Ok(self.image.download(self.image.level(0))?)
    }

    /// The texels of the first level of an RGBA8 image.
    pub fn pixels(&self) -> Result<Vec<[u8; 4]>> {
        self.read()
    }
}

/// A vertex in clip space, with a colour.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// Where it is.
    pub position: [f32; 4],
    /// Its colour.
    pub color: [f32; 4],
}

impl Vertex {
    /// A vertex at a point in pixels of a square target `side` across.
    pub fn at(side: u32, [x, y]: [f32; 2], depth: f32, color: [u8; 4]) -> Self {
        let clip = |pixels: f32| pixels / side as f32 * 2.0 - 1.0;
        Self { position: [clip(x), clip(y), depth, 1.0], color: unorm(color) }
    }
}

/// Two clockwise triangles that cover `[left, top, right, bottom]`, in pixels.
pub fn rectangle(side: u32, bounds: [u32; 4], depth: f32, color: [u8; 4]) -> [Vertex; 6] {
    let [left, top, right, bottom] = bounds.map(|pixels| pixels as f32);
    [[left, top], [right, top], [left, bottom], [left, bottom], [right, top], [right, bottom]]
        .map(|corner| Vertex::at(side, corner, depth, color))
}

/// Whether a pixel is within `[left, top, right, bottom]`.
pub fn inside([left, top, right, bottom]: [u32; 4], x: u32, y: u32) -> bool {
    (left..right).contains(&x) && (top..bottom).contains(&y)
}

/// Draws a whole buffer of [`Vertex`].
pub fn draw_all(rec: &Recorder<'_>, vertices: &Buffer) {
    rec.vertices(vertices, 0);
    rec.draw(0..(vertices.size() as usize / size_of::<Vertex>()) as u32);
}

/// The description of a pipeline that draws [`Vertex`] with interpolated colours.
pub fn colored() -> GraphicsDesc<'static> {
    static SHADERS: std::sync::LazyLock<[Vec<u32>; 2]> = std::sync::LazyLock::new(|| {
        let vertex = "
            layout(location = 0) in vec4 position;
            layout(location = 1) in vec4 color_in;
            layout(location = 0) out vec4 color;
            void main() { gl_Position = position; gl_PointSize = 1.0; color = color_in; }";
        let fragment = "
            layout(location = 0) in vec4 color;
            layout(location = 0) out vec4 result;
            void main() { result = color; }";
        [glsl::vertex(vertex), glsl::fragment(fragment)]
    });
    GraphicsDesc {
        stride: size_of::<Vertex>() as u32,
        attributes: &[(RGBA32F, 0), (RGBA32F, 16)],
        ..GraphicsDesc::new(&SHADERS[0], &SHADERS[1])
    }
}

/// [`colored`], with another topology.
pub fn colored_as(topology: vk::PrimitiveTopology) -> GraphicsDesc<'static> {
    GraphicsDesc { assembly: colored().assembly.topology(topology), ..colored() }
}
