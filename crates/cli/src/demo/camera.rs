//! The flight path, and the pages that can be seen from it.

use std::cmp::Reverse;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::page::{Page, Paging};
use super::terrain::{Terrain, fjord_x};

const HALF_FIELD_OF_VIEW: f32 = 0.62;
const PITCH: f32 = -0.055;

/// A viewpoint, in metres, with y up.
pub struct Camera {
    /// Where it is.
    pub eye: Vec3,
    /// The unit vector that it looks along.
    pub forward: Vec3,
    /// From the picture's centre to its right edge, at unit distance.
    pub right: Vec3,
    /// From the picture's centre to its bottom edge, at unit distance.
    pub down: Vec3,
    /// The width of a pixel at unit distance.
    pub pixel: f32,
}

impl Camera {
    /// The view at `progress` from 0 to 1 along the flight, for a picture of this size.
    pub fn on_flight(progress: f32, [width, height]: [u32; 2]) -> Self {
        let remaining = 1.0 - progress.min(1.0);
        let z = 4200.0 - 3700.0 * remaining;
        let eye = Vec3::new(fjord_x(z), 520.0 + 540.0 * remaining, z);
        let heading = 0.2 + 0.7 * (remaining * 5.0).sin();
        let forward = Vec3::new(heading.sin(), PITCH.tan(), heading.cos()).normalize();
        let right = Vec3::Y.cross(forward).normalize() * HALF_FIELD_OF_VIEW.tan();
        let down = right.cross(forward) * height as f32 / width as f32;
        Self { eye, forward, right, down, pixel: 2.0 * right.length() / width as f32 }
    }

    /// The pages that the picture may sample: coarse before fine, then near before far.
    pub fn wanted_pages(&self, paging: Paging, terrain: &Terrain) -> Vec<Page> {
        let mut wanted: Vec<_> = paging.roots().collect();
        let mut next = 0;
        while let Some(&page) = wanted.get(next) {
            wanted.extend(paging.children(page).filter(|child| self.wants(*child, terrain)));
            next += 1;
        }
        let distance = |page: &Page| page.centre().distance(self.eye.xz()) as u32;
        wanted.sort_by_key(|page| (Reverse(page.level), distance(page)));
        wanted
    }

    fn wants(&self, page: Page, terrain: &Terrain) -> bool {
        let Vec2 { x, y: z } = page.centre();
        let offset = Vec3::new(x, terrain.surface(page.centre()), z) - self.eye;
        let radius = page.metres();
        let within = |edge: Vec3| {
            let slope = edge.length();
            let beyond = offset.dot(edge).abs() / slope - offset.dot(self.forward) * slope;
            beyond < radius * slope.hypot(1.0)
        };
        // Trilinear filtering reads a level until its texels are half a pixel wide.
        let reach = (2 << page.level) as f32 / self.pixel;
        offset.length() - radius < reach && within(self.right) && within(self.down)
    }
}
