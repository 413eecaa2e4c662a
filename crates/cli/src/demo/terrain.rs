//! The shape of the world: an island of mountains that a fjord cuts through.

use glam::{IVec2, Vec2, Vec3, Vec4};

use super::erosion;
use super::grid::{Grid, random, smoothstep};
use super::page::TEXTURE_SIZE;

/// The side of the world in metres.
pub const WORLD: f32 = TEXTURE_SIZE as f32;
/// Towards the evening sun. The sweep that casts shadows needs a positive z.
pub const SUN: Vec3 = Vec3::new(-0.85, 0.33, 0.41);

const SEED: u32 = 7;
const HIGHEST_PEAK: f32 = 1450.0;
/// The erosion steps at each resolution from 128 cells up, and the slope that ridges tend to.
const EROSION: [(u32, f32); 5] = [(100, 1.3), (36, 1.6), (14, 1.8), (5, 1.9), (1, 1.9)];

/// Where the middle of the fjord is, at a distance `z` up it.
pub fn fjord_x(z: f32) -> f32 {
    WORLD / 2.0 + 750.0 * (z / 1250.0 + 0.9).sin() + 0.12 * (z - 4000.0)
}

/// The land and the light on it, at a resolution well below the texture's.
pub struct Terrain {
    /// The height in metres, its slope along x and z, and how much of the sun is seen.
    pub relief: Grid<Vec4>,
    /// The height averaged over about 60 m, against which gullies and ridges stand out.
    pub smoothed: Grid<f32>,
}

impl Terrain {
    /// Builds the world, which is the same every time.
    pub fn generate() -> Self {
        let uplift = uplift();
        let position = |cell: IVec2, side: u32| cell.as_vec2() / side as f32;
        let mut height = Grid::from_fn(128, |cell| uplift.sample(position(cell, 128)) * 300.0);
        for (stage, (steps, slope)) in (0..).zip(EROSION) {
            let side = 128 << stage;
            let metres = WORLD / side as f32;
            if stage > 0 {
                height = height.doubled(|cell, height| match uplift.sample(position(cell, side)) {
                    sea @ ..=0.0 => sea * 300.0,
                    land => height.max(0.1) + (random(cell, side) + 1.0) * land * metres * 0.2,
                });
            }
            for step in 0..steps {
                erosion::step(&mut height, &uplift, slope * metres, side + step / 4);
            }
        }
        let scale = HIGHEST_PEAK / height.cells.iter().copied().fold(0.0, f32::max);
        height.cells.iter_mut().for_each(|height| *height *= scale);

        let metres = WORLD / height.side() as f32;
        let shadow = shadow_heights(&height, metres);
        let relief = Grid::from_fn(height.side(), |cell| {
            let slope = height.gradient(cell) / metres;
            let sun = smoothstep(-22.0, 2.0, height.at(cell).max(0.0) - shadow.at(cell));
            Vec4::new(height.at(cell), slope.x, slope.y, sun)
        });
        Self { relief, smoothed: height.halved().halved().halved() }
    }

    /// The height of the land or the sea at a point of the world.
    pub fn surface(&self, point: Vec2) -> f32 {
        self.relief.sample(point / WORLD).x.max(0.0)
    }
}

/// How fast the land rises: about 1 under the highest ranges, and negative under the sea.
fn uplift() -> Grid<f32> {
    const SIDE: u32 = 512;
    let coast = Grid::fractal(16, SIDE, 0.48, SEED);
    let ranges = Grid::fractal(8, SIDE, 0.5, SEED + 1);
    Grid::from_fn(SIDE, |cell| {
        let point = cell.as_vec2() * (WORLD / SIDE as f32);
        let from_edge = point.min(WORLD - point).min_element();
        let width = 1000.0 - 750.0 * smoothstep(4000.0, 13000.0, point.y);
        let from_fjord = (point.x - fjord_x(point.y)).abs() - width;
        let inland = from_fjord.min(from_edge - 1500.0) + 900.0 * coast.at(cell);
        if inland > 0.0 {
            let range = 0.25 + 0.12 * ranges.at(cell) + 0.5 * smoothstep(5000.0, 10000.0, point.y);
            (inland / 600.0).min(0.3) + smoothstep(0.0, 2200.0, inland) * range
        } else {
            inland.max(-1200.0) / 2500.0
        }
    })
}

/// The height below which each cell is in shadow, found by sweeping away from the sun.
fn shadow_heights(height: &Grid<f32>, metres: f32) -> Grid<f32> {
    let side = height.side() as i32;
    let (shift, drop) = (SUN.x / SUN.z, SUN.y / SUN.z * metres);
    let (whole, fraction) = (shift.floor() as i32, shift - shift.floor());
    let mut shadow = height.clone();
    for y in (0..side - 1).rev() {
        for x in 0..side {
            let top = |x| shadow.at(IVec2::new(x, y + 1)).max(height.at(IVec2::new(x, y + 1)));
            let cast = top(x + whole) * (1.0 - fraction) + top(x + whole + 1) * fraction - drop;
            shadow.cells[height.index(IVec2::new(x, y))] = cast;
        }
    }
    shadow
}
