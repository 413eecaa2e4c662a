//! Where on the screen a draw goes.

use ash::vk;

use crate::state::GraphicsState;
use crate::surface::Rect;

/// A viewport with its scissor.
pub(crate) struct Viewport {
    pub scale: [f32; 3],
    pub centre: [f32; 3],
    pub depth_range: [f32; 2],
    /// `z / w` at the near plane.
    pub near: f32,
    /// The pixels that points may touch.
    pub scissor: Rect,
    /// Those that lines and triangles may touch. Scissoring them saves clipping at the sides.
    pub bounds: Rect,
}

impl Viewport {
    pub fn new(viewport: &vk::Viewport, scissor: Rect, state: &GraphicsState) -> Self {
        let &vk::Viewport { x, y, width, height, min_depth, max_depth } = viewport;
        let pixels =
            |a: f32, b: f32| (a.min(b) - 0.5).ceil() as u32..(a.max(b) - 0.5).ceil() as u32;
        let near = if state.depth_from_minus_one { -1.0 } else { 0.0 };
        let depth_scale = (max_depth - min_depth) / (1.0 - near);
        Self {
            scale: [width / 2.0, height / 2.0, depth_scale],
            centre: [x + width / 2.0, y + height / 2.0, min_depth - near * depth_scale],
            near,
            depth_range: if state.depth_clamp {
                [min_depth.min(max_depth), min_depth.max(max_depth)]
            } else {
                [0.0, 1.0]
            },
            bounds: scissor.intersect(&Rect { x: pixels(x, x + width), y: pixels(y, y + height) }),
            scissor,
        }
    }
}
