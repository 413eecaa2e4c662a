//! River erosion by the stream power law, which carves branching valleys between sharp ridges.
//!
//! Each cell drains to a lower neighbour, and sinks towards it at a rate that grows with the area
//! upstream. Solving from the sea upwards makes a step stable however large it is.

use glam::{IVec2, Vec2};
use rayon::prelude::*;

use super::grid::{Grid, random};

/// The share of its height above its outlet that a cell with nothing upstream loses in a step.
const ERODIBILITY: f32 = 0.12;

/// Below the textbook half, so that valleys climb and the ranges are massive, not spiky.
const AREA_EXPONENT: f32 = 0.36;
/// The share of the way to its neighbours' mean that a summit crumbles in a step.
const CRUMBLING: f32 = 0.22;

const NEIGHBOURS: [(i32, i32, f32); 8] = {
    let diagonal = std::f32::consts::FRAC_1_SQRT_2;
    [
        (1, 0, 1.0),
        (-1, 0, 1.0),
        (0, 1, 1.0),
        (0, -1, 1.0),
        (1, 1, diagonal),
        (1, -1, diagonal),
        (-1, 1, diagonal),
        (-1, -1, diagonal),
    ]
};

/// Raises and erodes the land for one step.
///
/// Ridges tend towards a drop of `steepness` times `uplift` per cell. Where `uplift` is not
/// positive lies the sea, which is left alone.
pub fn step(height: &mut Grid<f32>, uplift: &Grid<f32>, steepness: f32, seed: u32) {
    let side = height.side() as i32;
    let outlets: Vec<_> = (0..side * side)
        .into_par_iter()
        .map(|index| outlet(height, IVec2::new(index % side, index / side), seed))
        .collect();

    let mut inflows = vec![0_u8; outlets.len()];
    for (cell, &outlet) in (0..).zip(&outlets) {
        inflows[outlet as usize] += u8::from(outlet != cell);
    }
    // Follow each stream from its source, for as long as everything upstream has been seen.
    const SEEN: u8 = u8::MAX;
    let mut area = vec![1.0_f32; outlets.len()];
    let mut downstream = Vec::with_capacity(outlets.len());
    for mut cell in 0..outlets.len() {
        while inflows[cell] == 0 {
            inflows[cell] = SEEN;
            downstream.push(cell as u32);
            let outlet = outlets[cell] as usize;
            if outlet != cell {
                area[outlet] += area[cell];
                inflows[outlet] -= 1;
                cell = outlet;
            }
        }
    }

    for cell in downstream.into_iter().rev() {
        let position = Vec2::new((cell % side as u32) as f32, (cell / side as u32) as f32);
        let uplift = uplift.sample(position / side as f32);
        if uplift > 0.0 {
            let cell = cell as usize;
            let rate = ERODIBILITY * area[cell].powf(AREA_EXPONENT);
            let raised = height.cells[cell] + uplift * steepness * ERODIBILITY;
            let base = height.cells[outlets[cell] as usize].max(0.0);
            height.cells[cell] = (raised + rate * base) / (1.0 + rate);
        }
    }

    *height = Grid::from_fn(height.side(), |cell| {
        let around = IVec2::AXES.map(|axis| height.at(cell + axis) + height.at(cell - axis));
        let excess = height.at(cell) - (around[0] + around[1]) / 4.0;
        height.at(cell) - excess * if excess > 0.0 { CRUMBLING } else { CRUMBLING / 3.0 }
    });
}

/// The index of the neighbour that a cell drains to, or its own if it has no lower one.
fn outlet(height: &Grid<f32>, cell: IVec2, seed: u32) -> u32 {
    let here = height.at(cell);
    let mut best = (0.0, cell);
    if here > 0.0 {
        // A random lean keeps the streams from following the grid's axes.
        let lean = Vec2::new(random(cell, seed), random(cell, !seed)) * 0.45;
        for (x, y, closeness) in NEIGHBOURS {
            let step = IVec2::new(x, y);
            let favour = 1.0 + lean.dot(step.as_vec2()) * closeness;
            let slope = (here - height.at(cell + step)) * closeness * favour;
            if slope > best.0 {
                best = (slope, cell + step);
            }
        }
    }
    height.index(best.1) as u32
}
