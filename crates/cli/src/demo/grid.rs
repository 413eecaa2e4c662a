//! Square grids that wrap around, and the fractal noise that subdividing them makes.

use std::ops::{Add, Mul};

use glam::{IVec2, Vec2};
use rayon::prelude::*;

/// What a grid can hold and interpolate.
pub trait Value: Copy + Send + Sync + Add<Output = Self> + Mul<f32, Output = Self> {}
impl<T: Copy + Send + Sync + Add<Output = T> + Mul<f32, Output = T>> Value for T {}

/// A periodic grid whose side is a power of two.
#[derive(Clone)]
pub struct Grid<T> {
    side: u32,
    /// The values, row by row.
    pub cells: Vec<T>,
}

impl<T: Value> Grid<T> {
    /// Evaluates `value` at every cell.
    pub fn from_fn(side: u32, value: impl Fn(IVec2) -> T + Sync) -> Self {
        assert!(side.is_power_of_two());
        let shift = side.ilog2();
        let cell = |index: u32| IVec2::new((index & (side - 1)) as i32, (index >> shift) as i32);
        let cells = (0..side * side).into_par_iter().map(|index| value(cell(index))).collect();
        Self { side, cells }
    }

    /// The number of cells along a side.
    pub fn side(&self) -> u32 {
        self.side
    }

    /// The position of a cell in [`Self::cells`].
    pub fn index(&self, cell: IVec2) -> usize {
        let wrapped = cell.as_uvec2() & (self.side - 1);
        (wrapped.y * self.side + wrapped.x) as usize
    }

    /// The value of a cell.
    pub fn at(&self, cell: IVec2) -> T {
        self.cells[self.index(cell)]
    }

    /// Interpolates bilinearly, where a period is one unit of `position`, which is not negative.
    pub fn sample(&self, position: Vec2) -> T {
        let position = position * self.side as f32;
        let cell = position.as_ivec2();
        let weight = position - cell.as_vec2();
        let row = |cell| self.at(cell) * (1.0 - weight.x) + self.at(cell + IVec2::X) * weight.x;
        row(cell) * (1.0 - weight.y) + row(cell + IVec2::Y) * weight.y
    }

    /// Half the resolution, by averaging.
    pub fn halved(&self) -> Self {
        let row = |cell| self.at(cell) + self.at(cell + IVec2::X);
        Self::from_fn(self.side / 2, |cell| (row(cell * 2) + row(cell * 2 + IVec2::Y)) * 0.25)
    }
}

impl Grid<f32> {
    /// Noise with features from `1 / coarsest` of the period down to one cell.
    ///
    /// Each octave has `gain` times the amplitude of the one before, and the first has one.
    pub fn fractal(coarsest: u32, side: u32, gain: f32, seed: u32) -> Self {
        let mut grid = Self::from_fn(coarsest, |cell| random(cell, seed));
        let mut amplitude = 1.0;
        while grid.side < side {
            amplitude *= gain;
            grid = grid.doubled(|cell, value| value + amplitude * random(cell, seed + grid.side));
        }
        grid
    }

    /// Twice the resolution, by cubic interpolation, with `finish` applied to each new cell.
    pub fn doubled(&self, finish: impl Fn(IVec2, f32) -> f32 + Sync) -> Self {
        let cubic = |at: i32, value: &dyn Fn(i32) -> f32| {
            let base = at >> 1;
            match at & 1 {
                0 => value(base),
                _ => {
                    (9.0 * (value(base) + value(base + 1)) - value(base - 1) - value(base + 2))
                        / 16.0
                }
            }
        };
        Self::from_fn(self.side * 2, |cell| {
            finish(cell, cubic(cell.y, &|y| cubic(cell.x, &|x| self.at(IVec2::new(x, y)))))
        })
    }

    /// The change per cell along each axis.
    pub fn gradient(&self, cell: IVec2) -> Vec2 {
        let along = |axis| (self.at(cell + axis) - self.at(cell - axis)) / 2.0;
        Vec2::new(along(IVec2::X), along(IVec2::Y))
    }
}

/// A value from -1 to 1 that depends only on the arguments.
pub fn random(cell: IVec2, seed: u32) -> f32 {
    let key = u64::from(seed) << 32 | (cell.y as u64) << 16 | cell.x as u64;
    fastrand::Rng::with_seed(key.wrapping_mul(0x9e37_79b9_7f4a_7c15)).f32() * 2.0 - 1.0
}

/// Rises smoothly from 0 at `from` to 1 at `to`, either of which may be the greater.
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
