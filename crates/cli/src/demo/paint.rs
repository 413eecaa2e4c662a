//! Paints the texture's pages: forest, meadow, rock, snow and sea bed, with the light baked in.

use glam::{IVec2, UVec2, Vec2, Vec3, Vec4, Vec4Swizzles, vec3};

use super::grid::{Grid, smoothstep};
use super::page::{LEVELS, Page};
use super::terrain::{SUN, Terrain, WORLD};

/// The brightest radiance that a texel can hold. The shaders know it too.
const RADIANCE_RANGE: f32 = 3.0;
const SUNLIGHT: Vec3 = vec3(5.2, 3.35, 1.75);
const SKYLIGHT: Vec3 = vec3(0.34, 0.47, 0.72);

const SAND: Vec3 = vec3(0.36, 0.31, 0.21);
const MEADOW: Vec3 = vec3(0.125, 0.16, 0.035);
const HEATH: Vec3 = vec3(0.23, 0.18, 0.065);
const FOREST: Vec3 = vec3(0.026, 0.056, 0.02);
const ROCK: Vec3 = vec3(0.15, 0.125, 0.11);
const SNOW: Vec3 = vec3(0.82, 0.84, 0.88);
const SHALLOWS: Vec3 = vec3(0.035, 0.27, 0.25);
const DEEPS: Vec3 = vec3(0.002, 0.022, 0.036);

/// Turns the terrain into texels.
pub struct Painter<'a> {
    terrain: &'a Terrain,
    /// Noise, its gradient and finer noise, with a cell for each texel of each level.
    grain: Vec<Grid<Vec4>>,
}

impl<'a> Painter<'a> {
    /// Prepares the noise that stands in for detail finer than the terrain's cells.
    pub fn new(terrain: &'a Terrain) -> Self {
        const SIDE: u32 = 512;
        let (rough, fine) = (Grid::fractal(16, SIDE, 0.62, 1), Grid::fractal(128, SIDE, 0.6, 2));
        let finest = Grid::from_fn(SIDE, |cell| {
            let gradient = rough.gradient(cell);
            Vec4::new(rough.at(cell), gradient.x, gradient.y, fine.at(cell))
        });
        let grain = std::iter::successors(Some(finest), |grid| Some(grid.halved()));
        Self { terrain, grain: grain.take(LEVELS as usize).collect() }
    }

    /// The texels of a page. RGB is the square root of radiance, and alpha marks water.
    pub fn paint(&self, page: Page) -> Vec<[u8; 4]> {
        let metres = (1 << page.level) as f32;
        let coarse = &self.grain[page.level.saturating_sub(3) as usize];
        (0..page.size.element_product())
            .map(|index| {
                let texel = page.origin + UVec2::new(index % page.size.x, index / page.size.x);
                let point = (texel.as_vec2() + 0.5) * metres;
                let near = self.grain[page.level as usize].at(texel.as_ivec2());
                // Turned and scaled, so that the two periods never line up.
                let turned = Vec2::new(0.8, 0.6).rotate(point) + WORLD;
                let (radiance, water) = self.shade(point, near, coarse.sample(turned / 3700.0));
                let [r, g, b] = (radiance / RADIANCE_RANGE).to_array().map(f32::sqrt);
                [r, g, b, water].map(|value| (value * 255.0 + 0.5) as u8)
            })
            .collect()
    }

    fn shade(&self, point: Vec2, near: Vec4, far: Vec4) -> (Vec3, f32) {
        let relief = self.terrain.relief.sample(point / WORLD);
        let (height, sun) = (relief.x + 0.4 * far.x, relief.w);
        if height < 0.0 {
            let bed = SAND.lerp(SHALLOWS, smoothstep(1.0, -5.0, height));
            let colour = DEEPS.lerp(bed, (1.0 + height / 60.0).max(0.0).powi(3));
            let light = SUNLIGHT * SUN.y * (0.2 + 0.8 * sun) + SKYLIGHT;
            return (colour * light, smoothstep(0.0, -1.0, height));
        }

        // Averaging moves a cell's centre by almost half of the new cell.
        let smoothed = self.terrain.smoothed.sample((point - 28.0).max(Vec2::ZERO) / WORLD);
        let ridge = ((relief.x - smoothed) / 22.0).clamp(-1.0, 1.0);
        let steep = relief.yz().length() + 0.14 * near.x + 0.1 * far.x;
        let altitude = height + 70.0 * far.x + 25.0 * near.x;

        let rock = smoothstep(1.1, 1.45, steep + altitude / 1700.0 + 0.15 * ridge - 0.2);
        let wooded = 0.45 - altitude / 650.0 + 0.5 * far.x - 0.5 * ridge + 0.3 * near.w;
        let forest = smoothstep(-0.12, 0.08, wooded + steep.min(0.5) - 0.3) * (1.0 - rock);
        let snow = smoothstep(520.0, 580.0, altitude - 130.0 * ridge - 210.0 * (steep - 0.8));
        let strata = self.grain[0].at(IVec2::new((height * 0.35 + 4.0 * far.x) as i32, 0)).w;
        let albedo = MEADOW
            .lerp(HEATH, smoothstep(60.0, 620.0, altitude + 120.0 * far.w))
            .lerp(FOREST * (1.0 + 0.55 * near.w), forest)
            .lerp(ROCK * (1.0 + 0.2 * strata + 0.2 * near.w + 0.2 * near.x), rock)
            .lerp(SNOW, snow)
            .lerp(SAND, smoothstep(2.2, 0.9, height));

        let bumps = (near.yz() * 3.0 + far.yz() * 3.0) * (0.25 + rock + 0.7 * forest);
        let slope = relief.yz() + bumps * (1.0 - 0.7 * snow);
        let normal = vec3(-slope.x, 1.0, -slope.y).normalize();
        let sky = (0.55 + 0.45 * normal.y) * (1.0 + 0.35 * ridge);
        (albedo * (SUNLIGHT * normal.dot(SUN).max(0.0) * sun + SKYLIGHT * sky), 0.0)
    }
}
