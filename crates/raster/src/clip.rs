//! Clipping in homogeneous space.
//!
//! At the sides only a guard band is clipped to, so that fixed-point coordinates stay in range. The
//! viewport itself is applied as a scissor.

use smallvec::SmallVec;

use crate::limits::MAX_IMAGE_SIDE;
use crate::viewport::Viewport;

/// The screen coordinates that vertices are kept between.
pub(crate) const GUARD_BAND: [f32; 2] = [-2048.0, MAX_IMAGE_SIDE as f32 + 2048.0];
/// Keeps `w` away from zero when there is no near plane to do so.
const LEAST_W: f64 = 1e-12;

/// A point on a primitive.
#[derive(Clone, Copy)]
pub(crate) struct ClipVertex {
    pub position: [f64; 4],
    /// The weights there of the primitive's second and third vertex.
    pub weights: [f64; 2],
}

impl ClipVertex {
    pub fn new(position: [f32; 4], weights: [f64; 2]) -> Self {
        Self { position: position.map(f64::from), weights }
    }
}

/// Each plane gives the distance to a point as a dot product, plus a constant.
pub(crate) struct Volume(SmallVec<[([f64; 4], f64); 7]>);

impl Volume {
    /// The guard band. With `exact_sides`, the view volume itself.
    pub fn new(viewport: &Viewport, clips_depth: bool, exact_sides: bool) -> Self {
        let mut planes = SmallVec::new();
        if clips_depth {
            let near = f64::from(viewport.near);
            planes.extend([([0.0, 0.0, 1.0, -near], 0.0), ([0.0, 0.0, -1.0, 1.0], 0.0)]);
        }
        planes.push(([0.0, 0.0, 0.0, 1.0], -LEAST_W));
        for (axis, (sign, limit)) in [0, 1]
            .into_iter()
            .flat_map(|axis| [1.0, -1.0].into_iter().zip(GUARD_BAND).map(move |side| (axis, side)))
        {
            let mut plane = [0.0, 0.0, 0.0, 1.0];
            plane[axis] = sign;
            if !exact_sides {
                (plane[axis], plane[3]) = (
                    sign * f64::from(viewport.scale[axis]),
                    sign * f64::from(viewport.centre[axis] - limit),
                );
            }
            planes.push((plane, 0.0));
        }
        Self(planes)
    }

    /// The part of a point, a line or a convex polygon that is inside.
    pub fn clip(&self, vertices: &[ClipVertex]) -> SmallVec<[ClipVertex; 10]> {
        let is_polygon = vertices.len() > 2;
        let mut kept = SmallVec::from_slice(vertices);
        for (plane, constant) in &self.0 {
            let distance = |vertex: &ClipVertex| {
                plane.iter().zip(vertex.position).map(|(a, b)| a * b).sum::<f64>() + constant
            };
            let outline: SmallVec<[ClipVertex; 10]> = std::mem::take(&mut kept);
            for (index, from) in outline.iter().enumerate() {
                let is_inside = distance(from) >= 0.0;
                kept.extend(is_inside.then_some(*from));
                let Some(to) = outline.get(index + 1).or(outline.first().filter(|_| is_polygon))
                else {
                    continue;
                };
                if is_inside != (distance(to) >= 0.0) {
                    // Going from the inside out gives an edge that two triangles share one crossing.
                    let (inner, outer) = if is_inside { (from, to) } else { (to, from) };
                    let share = distance(inner) / (distance(inner) - distance(outer));
                    let mix = |a: f64, b: f64| a + (b - a) * share;
                    kept.push(ClipVertex {
                        position: std::array::from_fn(|axis| {
                            mix(inner.position[axis], outer.position[axis])
                        }),
                        weights: std::array::from_fn(|axis| {
                            mix(inner.weights[axis], outer.weights[axis])
                        }),
                    });
                }
            }
        }
        kept
    }
}
