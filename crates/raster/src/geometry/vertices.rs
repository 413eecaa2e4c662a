//! Listing a job's primitives, and the vertices that they share.

use std::ops::Range;

use ash::vk::PrimitiveTopology as Kind;
use lacuna_stage::{GeometryPrimitive, VertexId};
use lacuna_tasks::Reach;

use crate::assembly::Topology;
use crate::buffers::GeometryBuffers;
use crate::chunk::Job;

impl GeometryBuffers {
    /// Lists the job's primitives, and the vertices that they need.
    pub(super) fn assemble(
        &mut self,
        reach: &Reach<'_>,
        job: &Job,
        topology: Topology,
        provoking_last: bool,
    ) {
        self.vertices.clear();
        self.primitives.clear();
        let (per_instance, mut rest) = (u64::from(job.per_instance), job.primitives.clone());
        while !rest.is_empty() {
            let instance = job.first_instance.wrapping_add((rest.start / per_instance) as u32);
            let first = (rest.start % per_instance) as u32;
            let numbers =
                first..job.per_instance.min(first.saturating_add((rest.end - rest.start) as u32));
            rest.start += numbers.len() as u64;

            let hub = self.vertices.len() as u32;
            if topology.0 == Kind::TRIANGLE_FAN && first > 0 {
                self.list_vertices(reach, job, instance, 0..1);
            }
            let window = topology.positions_of(&numbers, job.per_instance);
            self.list_vertices(reach, job, instance, window.clone());
            let places = &self.indices;
            let primitive = |vertices, number: u32| GeometryPrimitive {
                vertices,
                id: job.first_id.wrapping_add(number),
                invocation: 0,
                emitted: 0,
            };
            if topology.0 == Kind::TRIANGLE_LIST {
                let triangles = places.as_chunks().0.iter().zip(numbers);
                self.primitives.extend(
                    triangles.map(|(&[a, b, c], number)| primitive([a, b, c, 0, 0, 0], number)),
                );
                continue;
            }
            let place = |position: u32| {
                *places.get(position.wrapping_sub(window.start) as usize).unwrap_or(&hub)
            };
            self.primitives.extend(numbers.map(|number| {
                primitive(
                    topology.positions(number, job.per_instance, provoking_last).map(place),
                    number,
                )
            }));
        }
    }

    /// Lists the vertices at some positions of the strip, and leaves their places in `indices`.
    fn list_vertices(
        &mut self,
        reach: &Reach<'_>,
        job: &Job,
        instance: u32,
        positions: Range<u32>,
    ) {
        let Self { indices, cache, vertices, .. } = self;
        let at = |position: u32| job.first_position.saturating_add(position);
        let positions = at(positions.start)..at(positions.end);
        if let Some(buffer) = &job.indices {
            buffer.read(reach, positions, indices);
            let base = job.draw.vertex_offset.unwrap_or(0).cast_unsigned();
            cache.share(indices, base, instance, vertices);
        } else {
            indices.clear();
            indices.extend(vertices.len() as u32..(vertices.len() + positions.len()) as u32);
            vertices.extend(positions.map(|vertex| VertexId { vertex, instance }));
        }
    }
}
