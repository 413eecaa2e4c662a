//! Sharing the vertices that indices name more than once.

use std::hint::select_unpredictable;

use lacuna_stage::VertexId;

const CACHE_ENTRIES: usize = 2048;

/// Remembers which vertices have been listed lately.
#[derive(Default)]
pub(crate) struct VertexCache {
    /// A vertex, and the serial number that it was listed under.
    entries: Vec<[u32; 2]>,
    /// Entries from before the current call are told by their numbers, so they need no clearing.
    next_serial: u32,
}

impl VertexCache {
    /// Replaces each index with the place of its vertex in `vertices`, and lists those that are new.
    pub fn share(
        &mut self,
        indices: &mut [u32],
        base: u32,
        instance: u32,
        vertices: &mut Vec<VertexId>,
    ) {
        if self.entries.is_empty() || self.next_serial > u32::MAX / 2 {
            (self.entries, self.next_serial) = (vec![[0; 2]; CACHE_ENTRIES], 1);
        }
        let (entries, first_serial, first_place) =
            (&mut self.entries[..CACHE_ENTRIES], self.next_serial, vertices.len());
        vertices.resize(first_place + indices.len(), VertexId { vertex: 0, instance });
        let (listed, mut count) = (&mut vertices[first_place..], 0);
        for index in indices {
            let vertex = index.wrapping_add(base);
            let entry = &mut entries[vertex as usize % CACHE_ENTRIES];
            let is_known = (entry[0] == vertex) & (entry[1] >= first_serial);
            *entry = [vertex, select_unpredictable(is_known, entry[1], first_serial + count)];
            listed[count as usize].vertex = vertex;
            count += u32::from(!is_known);
            *index = first_place as u32 + (entry[1] - first_serial);
        }
        vertices.truncate(first_place + count as usize);
        self.next_serial += count;
    }
}
