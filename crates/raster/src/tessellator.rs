//! The tessellator: from a patch's levels to points in its domain, and the primitives between them.
//!
//! Coordinates are worked out in fixed point. So `1 - x` is exact, and two patches that share an edge
//! divide it at the very same points.

use lacuna_spirv::{Domain, Spacing, Winding};

use crate::limits::MAX_TESSELLATION_LEVEL;

/// A coordinate of 1. Every smaller whole number is exact as an `f32`.
const ONE: u32 = 1 << 23;
/// Keeps the points of an edge apart however little its level passes a whole number.
const SHORTEST_SEGMENT: u32 = 1 << 4;

/// The four outer levels, then the two inner ones.
pub(crate) type Levels = [f32; 6];

/// How patches are divided.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tessellator {
    pub domain: Domain,
    pub spacing: Spacing,
    /// As seen with the domain's origin at the upper left.
    pub winding: Winding,
    pub point_mode: bool,
}

/// How one edge is divided.
#[derive(Clone, Copy)]
struct Division {
    /// The level, clamped. With equal spacing it is also rounded.
    level: f32,
    segments: u32,
}

impl Division {
    fn new(level: f32, spacing: Spacing) -> Self {
        let most = MAX_TESSELLATION_LEVEL as f32;
        // Unlike `clamp`, this gives a number for NaN.
        let within = |low: f32, high: f32| level.max(low).min(high);
        let level = match spacing {
            Spacing::Equal => within(1.0, most).ceil(),
            Spacing::FractionalEven => within(2.0, most),
            Spacing::FractionalOdd => within(1.0, most - 1.0),
        };
        let whole = level.ceil() as u32;
        let segments = match spacing {
            Spacing::Equal => whole,
            Spacing::FractionalEven => whole.next_multiple_of(2),
            Spacing::FractionalOdd => whole | 1,
        };
        Self { level, segments }
    }

    /// An inner level. One counts as barely more than one, so that the patch has an inner ring.
    fn inner(level: f32, spacing: Spacing) -> Self {
        match (Self::new(level, spacing), spacing) {
            // The ring then lies on the outer edges.
            (Self { segments: 1, level }, Spacing::FractionalOdd) => Self { level, segments: 3 },
            (Self { segments: 1, .. }, _) => Self::new(2.0, spacing),
            (division, _) => division,
        }
    }

    /// Where point `index` lies. The two short segments are those beside the middle.
    fn position(self, index: u32) -> u32 {
        let (long, half) = (f64::from(ONE) / f64::from(self.level), self.segments / 2);
        let whole_steps = |count: u32| (long * f64::from(count)).round() as u32;
        let middle = match self.segments % 2 {
            0 => ONE / 2,
            _ => ((f64::from(ONE) - long) / 2.0).round() as u32,
        };
        match index {
            0 => 0,
            _ if index > half => ONE - self.position(self.segments - index),
            _ if index < half => whole_steps(index).min(middle - SHORTEST_SEGMENT),
            _ if self.level == 1.0 => 0,
            _ => middle.max(SHORTEST_SEGMENT),
        }
    }
}

/// A divided patch.
#[derive(Default)]
pub(crate) struct Mesh {
    points: Vec<[u32; 3]>,
    /// The points of each primitive in turn.
    pub corners: Vec<u32>,
}

/// The points on each side of a polygon, clockwise. A side includes both its ends.
type Ring = Vec<Vec<u32>>;

impl Mesh {
    /// `TessCoord` of each point.
    pub fn coordinates(&self) -> impl Iterator<Item = [f32; 3]> {
        self.points.iter().map(|point| point.map(|fixed| fixed as f32 / ONE as f32))
    }

    fn add(&mut self, point: [u32; 3]) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    /// A polygon with this many segments on each side. `locate` takes a side and a step along it.
    fn ring(&mut self, segments: &[u32], locate: impl Fn(usize, u32) -> [u32; 3]) -> Ring {
        let first = self.points.len() as u32;
        let side = |(side, &count): (usize, &u32)| {
            let mut points: Vec<_> = (0..count).map(|step| self.add(locate(side, step))).collect();
            points.push(if side + 1 < segments.len() { self.points.len() as u32 } else { first });
            points
        };
        segments.iter().enumerate().map(side).collect()
    }

    /// Fills the gap between two rings. Each triangle has a segment of one and a point of the other.
    fn stitch(&mut self, outer: &Ring, inner: &Ring) {
        for (outer, inner) in outer.iter().zip(inner) {
            let (outer_end, inner_end) = (outer.len() - 1, inner.len() - 1);
            let (mut o, mut i) = (0, 0);
            while o < outer_end || i < inner_end {
                // Segments go by their middles, as if the inner side had one more at each end.
                let order = ((2 * o + 1) * (inner_end + 2)).cmp(&((2 * i + 3) * outer_end));
                // Ties make diagonals that lean towards the middle of the side.
                let outer_is_next = order.then(outer_end.cmp(&(2 * o + 1))).is_le();
                if i == inner_end || o < outer_end && outer_is_next {
                    self.corners.extend([outer[o], outer[o + 1], inner[i]]);
                    o += 1;
                } else {
                    self.corners.extend([outer[o], inner[i + 1], inner[i]]);
                    i += 1;
                }
            }
        }
    }

    fn triangles(&mut self, levels: &Levels, spacing: Spacing) {
        // A side leads from the corner where its own coordinate is 1 to that of the next.
        let on_side = |side: usize, along: u32, third: u32| {
            let mut point = [ONE - along - third, along - third, 2 * third];
            point.rotate_right(side);
            point
        };
        let sides = [2, 0, 1].map(|level| Division::new(levels[level], spacing));
        let mut outer = self.ring(&sides.map(|side| side.segments), |side, step| {
            on_side(side, sides[side].position(step), 0)
        });
        if self.points.len() == 3 && Division::new(levels[4], spacing).segments == 1 {
            return self.corners.extend([0, 1, 2]);
        }
        let division = Division::inner(levels[4], spacing);
        for depth in 1..=division.segments / 2 {
            let (segments, third) = (division.segments - 2 * depth, division.position(depth) / 3);
            let locate = |side, step| on_side(side, division.position(depth + step), third);
            let inner = match segments {
                0 => vec![vec![self.add(locate(0, 0))]; 3],
                _ => self.ring(&[segments; 3], locate),
            };
            self.stitch(&outer, &inner);
            outer = inner;
        }
        if division.segments % 2 == 1 {
            self.corners.extend(outer.iter().map(|side| side[0]));
        }
    }

    fn quads(&mut self, levels: &Levels, spacing: Spacing) {
        let sides = [1, 2, 3, 0].map(|level| Division::new(levels[level], spacing));
        let outer = self.ring(&sides.map(|side| side.segments), |side, step| {
            let along = sides[side].position(step);
            [[along, 0, 0], [ONE, along, 0], [ONE - along, ONE, 0], [0, ONE - along, 0]][side]
        });
        let is_whole = |&level: &f32| Division::new(level, spacing).segments == 1;
        if levels.iter().all(is_whole) {
            return self.corners.extend([0, 1, 2, 0, 2, 3]);
        }
        let [across, down] = [4, 5].map(|level| Division::inner(levels[level], spacing));
        let (columns, rows, first) =
            (across.segments - 1, down.segments - 1, self.points.len() as u32);
        for row in 1..=rows {
            let point = |column| [across.position(column), down.position(row), 0];
            self.points.extend((1..=columns).map(point));
        }
        let at = |column: u32, row: u32| first + row * columns + column;
        let inner = vec![
            (0..columns).map(|column| at(column, 0)).collect(),
            (0..rows).map(|row| at(columns - 1, row)).collect(),
            (0..columns).rev().map(|column| at(column, rows - 1)).collect(),
            (0..rows).rev().map(|row| at(0, row)).collect(),
        ];
        self.stitch(&outer, &inner);
        for (x, y) in (1..rows).flat_map(|y| (1..columns).map(move |x| (x, y))) {
            let [a, b, c, d] = [at(x - 1, y - 1), at(x, y - 1), at(x, y), at(x - 1, y)];
            // Diagonals point at the centre, so the mesh is as symmetric as its levels.
            let is_falling = (2 * x < columns) == (2 * y < rows);
            self.corners.extend(if is_falling { [a, b, c, a, c, d] } else { [a, b, d, b, c, d] });
        }
    }

    fn isolines(&mut self, levels: &Levels, spacing: Spacing) {
        let (lines, along) =
            (Division::new(levels[0], Spacing::Equal), Division::new(levels[1], spacing));
        for line in 0..lines.segments {
            for step in 0..=along.segments {
                let point = self.add([along.position(step), lines.position(line), 0]);
                if step > 0 {
                    self.corners.extend([point - 1, point]);
                }
            }
        }
    }
}

impl Tessellator {
    /// Replaces `mesh`. A patch that is discarded leaves it empty.
    pub fn divide(&self, levels: &Levels, mesh: &mut Mesh) {
        mesh.points.clear();
        mesh.corners.clear();
        let (outer_levels, fill): (usize, fn(&mut Mesh, &Levels, Spacing)) = match self.domain {
            Domain::Isolines => (2, Mesh::isolines),
            Domain::Triangles => (3, Mesh::triangles),
            Domain::Quads => (4, Mesh::quads),
        };
        if levels[..outer_levels].iter().all(|&level| level > 0.0) {
            fill(mesh, levels, self.spacing);
        }
        if self.point_mode {
            mesh.corners.clear();
            mesh.corners.extend(0..mesh.points.len() as u32);
        } else if self.domain != Domain::Isolines && self.winding == Winding::CounterClockwise {
            mesh.corners.chunks_exact_mut(3).for_each(|triangle| triangle.swap(1, 2));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    const SPACINGS: [Spacing; 3] =
        [Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd];
    const LEVELS: [f32; 9] = [0.5, 1.0, 1.000_001, 2.0, 2.7, 3.000_001, 8.0, 33.3, 100.0];

    fn divide(domain: Domain, spacing: Spacing, levels: Levels) -> Mesh {
        let mut mesh = Mesh::default();
        Tessellator { domain, spacing, winding: Winding::Clockwise, point_mode: false }
            .divide(&levels, &mut mesh);
        mesh
    }

    fn each_mesh(mut check: impl FnMut(Domain, Spacing, Levels, Mesh)) {
        for (domain, spacing) in
            [Domain::Triangles, Domain::Quads].into_iter().flat_map(|d| SPACINGS.map(|s| (d, s)))
        {
            for (outer, inner) in LEVELS.into_iter().flat_map(|o| LEVELS.map(|i| (o, i))) {
                for levels in [
                    [outer, outer, outer, outer, inner, inner],
                    [outer, 5.5, 1.0, 2.0, inner, outer],
                ] {
                    check(domain, spacing, levels, divide(domain, spacing, levels));
                }
            }
        }
    }

    #[test]
    fn triangles_wind_one_way_and_cover_the_domain_once() {
        each_mesh(|domain, spacing, levels, mesh| {
            let area = |triangle: &[u32]| {
                let [a, b, c] =
                    [0, 1, 2].map(|at| mesh.points[triangle[at] as usize].map(i64::from));
                (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
            };
            let areas: Vec<_> = mesh.corners.chunks(3).map(area).collect();
            let whole = i64::from(ONE).pow(2) * if domain == Domain::Quads { 2 } else { 1 };
            assert!(areas.iter().all(|&area| area >= 0), "{domain:?} {spacing:?} {levels:?}");
            assert_eq!(areas.iter().sum::<i64>(), whole, "{domain:?} {spacing:?} {levels:?}");
        });
    }

    #[test]
    fn an_outer_edge_is_symmetric_and_depends_on_its_own_level_alone() {
        each_mesh(|_, spacing, levels, mesh| {
            if spacing == Spacing::FractionalOdd && levels[4] <= 1.0 {
                // Inner points lie on the edge too.
                return;
            }
            let edge: BTreeSet<_> =
                mesh.points.iter().filter(|p| p[0] == 0).map(|p| p[1]).collect();
            let line = divide(Domain::Isolines, spacing, [1.0, levels[0], 0.0, 0.0, 0.0, 0.0]);
            assert_eq!(edge, line.points.iter().map(|point| ONE - point[0]).collect());
        });
    }

    #[test]
    fn an_outer_level_of_zero_or_nan_discards_the_patch_if_the_domain_has_it() {
        for bad in [0.0, -1.0, f32::NAN] {
            let levels = [2.0, 2.0, 2.0, bad, bad, bad];
            assert!(divide(Domain::Quads, Spacing::Equal, levels).points.is_empty());
            assert_eq!(divide(Domain::Triangles, Spacing::Equal, levels).corners.len(), 6 * 3);
        }
    }
}
