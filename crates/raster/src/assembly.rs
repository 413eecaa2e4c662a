//! Indices, and which vertices make up each primitive.

use std::ops::Range;

use ash::vk::PrimitiveTopology as Kind;
use lacuna_memory::{Bytes, DeviceRange};
use lacuna_tasks::Reach;
use smallvec::SmallVec;

use crate::draw::IndexType;

#[derive(Clone, Copy, Default)]
pub(crate) struct IndexBuffer {
    range: DeviceRange,
    index_type: IndexType,
}

impl IndexBuffer {
    /// # Safety
    ///
    /// The range must be alive whenever the result or a copy of it is read.
    pub unsafe fn new(range: DeviceRange, index_type: IndexType) -> Self {
        Self { range, index_type }
    }

    /// Replaces `indices` with those at `positions`. Past the end of the buffer they are zero.
    pub fn read(&self, reach: &Reach<'_>, positions: Range<u32>, indices: &mut Vec<u32>) {
        let size = self.index_type as usize;
        let bytes = |count: u32| Bytes(size as u64) * count;
        let present = self.range.slice(bytes(positions.start), bytes(positions.len() as u32));
        let count = present.size.as_usize() / size;
        indices.clear();
        indices.resize(positions.len(), 0);
        // SAFETY: the promise made to `new`.
        let buffer = unsafe { reach.live(self.range) };
        buffer.read(present.address, &mut bytemuck::cast_slice_mut(indices)[..count * size]);
        // Widening from the back overwrites only what has been widened.
        for position in (0..count).rev().filter(|_| self.index_type != IndexType::U32) {
            indices[position] = match self.index_type {
                IndexType::U8 => bytemuck::cast_slice::<_, u8>(indices)[position].into(),
                _ => bytemuck::cast_slice::<_, u16>(indices)[position].into(),
            };
        }
    }

    /// The stretches of `positions` between restart indices.
    pub fn split_at_restarts(
        &self,
        reach: &Reach<'_>,
        positions: Range<u32>,
    ) -> SmallVec<[Range<u32>; 1]> {
        const PIECE: u32 = 4096;
        let restart = u32::MAX >> (32 - 8 * self.index_type as u32);
        let (mut strips, mut indices, mut start) = (SmallVec::new(), Vec::new(), positions.start);
        for first in positions.clone().step_by(PIECE as usize) {
            self.read(reach, first..positions.end.min(first.saturating_add(PIECE)), &mut indices);
            for (_, position) in indices.iter().zip(first..).filter(|&(&index, _)| index == restart)
            {
                strips.push(start..position);
                start = position + 1;
            }
        }
        strips.push(start..positions.end);
        strips
    }
}

/// Positions in a strip, or numbers of records: as many as a primitive has vertices.
pub(crate) type Corners = [u32; 6];

#[derive(Clone, Copy)]
pub(crate) struct Topology(pub Kind);

impl Topology {
    /// The vertices of the first primitive, and how many more each further one takes.
    pub fn vertex_counts(self) -> (u32, u32) {
        match self.0 {
            Kind::LINE_LIST => (2, 2),
            Kind::LINE_STRIP => (2, 1),
            Kind::TRIANGLE_LIST => (3, 3),
            Kind::TRIANGLE_STRIP | Kind::TRIANGLE_FAN => (3, 1),
            Kind::LINE_LIST_WITH_ADJACENCY => (4, 4),
            Kind::LINE_STRIP_WITH_ADJACENCY => (4, 1),
            Kind::TRIANGLE_LIST_WITH_ADJACENCY => (6, 6),
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY => (6, 2),
            _ => (1, 1),
        }
    }

    pub fn is_line_strip(self) -> bool {
        matches!(self.0, Kind::LINE_STRIP | Kind::LINE_STRIP_WITH_ADJACENCY)
    }

    pub fn primitive_count(self, vertices: u32) -> u32 {
        let (first, step) = self.vertex_counts();
        vertices.checked_sub(first).map_or(0, |rest| rest / step + 1)
    }

    /// The positions that some primitives out of `count` reach, apart from the hub of a fan.
    pub fn positions_of(self, numbers: &Range<u32>, count: u32) -> Range<u32> {
        let (corners, step) = self.vertex_counts();
        let (start, end) = (numbers.start * step, (numbers.end - 1) * step + corners);
        match self.0 {
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY => {
                start.saturating_sub(2)..end + u32::from(numbers.end < count)
            }
            _ => start..end,
        }
    }

    /// The positions of the vertices of primitive `number` out of `count`. The provoking vertex is the
    /// first, or with `provoking_last` the last, of those that are not merely adjacent.
    #[inline]
    pub fn positions(self, number: u32, count: u32, provoking_last: bool) -> Corners {
        let (n, is_odd) = (number * self.vertex_counts().1, number % 2 == 1);
        match self.0 {
            Kind::TRIANGLE_STRIP if is_odd && provoking_last => [n + 1, n, n + 2, 0, 0, 0],
            Kind::TRIANGLE_STRIP if is_odd => [n, n + 2, n + 1, 0, 0, 0],
            Kind::TRIANGLE_FAN if provoking_last => [0, n + 1, n + 2, 0, 0, 0],
            Kind::TRIANGLE_FAN => [n + 1, n + 2, 0, 0, 0, 0],
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY => {
                let (before, after) = (
                    if number == 0 { 1 } else { n - 2 },
                    if number + 1 == count { n + 5 } else { n + 6 },
                );
                match (is_odd, provoking_last) {
                    (false, _) => [n, before, n + 2, after, n + 4, n + 3],
                    (true, false) => [n, n + 3, n + 4, after, n + 2, before],
                    (true, true) => [n + 2, before, n, n + 3, n + 4, after],
                }
            }
            _ => [0, 1, 2, 3, 4, 5].map(|corner| n.wrapping_add(corner)),
        }
    }

    /// The corners that are drawn, and how many those are.
    #[inline]
    pub fn without_adjacency(self, corners: &Corners) -> ([u32; 3], usize) {
        match self.vertex_counts().0 {
            4 => ([corners[1], corners[2], 0], 2),
            6 => ([corners[0], corners[2], corners[4]], 3),
            count => ([corners[0], corners[1], corners[2]], count as usize),
        }
    }
}
